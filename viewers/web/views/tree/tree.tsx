// The search tree in three forms, with the moves that are common to them.
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Entries, Info, NodeDetail } from "../../answers";
import { useAnswer } from "../../api";
import { Menu, modeOf, pick, Tabs } from "../../parts/controls";
import { Sized } from "../../parts/figure";
import { useKeys } from "../../parts/keys";
import { HeatLegend, Legend } from "../../parts/legend";
import { Notice, Panel, Shown } from "../../parts/panel";
import { canAsk } from "../../report";
import { select, useSelection, useSetting } from "../../selection";
import { isRun } from "./forest";
import { Icicle, type StripProps } from "./icicle";
import { layOut } from "./layout";
import { useMoves, type Moves } from "./moves";
import { NodeLink } from "./node_link";
import { measureText, perNode, scaleTop, treeMeasures } from "./paint";
import { PixelTree } from "./pixel_tree";
import { bookmarksOf, NodePanel, NogoodsPanel, RepeatsPanel } from "./side";
import { useForest, type HeldForest } from "./use_forest";

const modes = { links: "Node-link", icicle: "Icicle", pixels: "Pixels" };
const legends = {
  links: {
    "choice round": "choice",
    failure: "failure",
    "solution diamond": "solution",
    "failed triangle": "failed subtree",
    "solved triangle": "subtree with a solution",
  },
  icicle: {
    failed: "no solution below",
    solved: "a solution below",
    failure: "failure",
    solution: "solution",
  },
  pixels: { pixel: "nodes at that depth", solution: "solutions" },
};

function Links({
  held,
  size,
  measure,
  selected,
  scaled,
}: StripProps & { held: HeldForest }): JSX.Element {
  const layout = useMemo(() => layOut(held.forest.tops), [held.forest, held.version]);
  const top = useMemo(
    () =>
      measure === "kind"
        ? 0
        : scaleTop(layout.placed.map(({ branch }) => perNode(branch.entry, measure, !branch.open))),
    [layout, measure],
  );
  useEffect(() => scaled(top), [top]);
  return (
    <NodeLink
      layout={layout}
      size={size}
      measure={measure}
      top={top}
      selected={selected?.id}
      marked={bookmarksOf(useSelection())}
      choose={(branch) =>
        isRun(branch.entry) || branch.entry.id === selected?.id
          ? held.toggle(branch)
          : select({ node: branch.entry.id })
      }
    />
  );
}

interface PictureProps extends StripProps {
  whole: Entries;
  selected?: NodeDetail;
  act: Moves["act"];
  complain: (message: string) => void;
}

function TreePicture(props: PictureProps): JSX.Element {
  const mode = modeOf(modes, useSelection().mode);
  const held = useForest(props.whole, props.size.width / 16, props.selected, props.complain);
  useKeys({ Enter: () => props.act(held.toggleAt) });
  return mode === "links" ? (
    <Links {...props} held={held} />
  ) : mode === "icicle" ? (
    <Icicle {...props} />
  ) : (
    <PixelTree {...props} />
  );
}

function SearchTree({ info }: { info: Info }): JSX.Element {
  const selection = useSelection();
  const { node, event } = selection;
  const mode = modeOf(modes, selection.mode);
  const whole = useAnswer<Entries>("tree", {}, true);
  const detail = useAnswer<NodeDetail>(
    (node ?? event) === undefined ? undefined : "node",
    node === undefined ? { event } : { node },
    true,
  );
  const selected = detail.data;
  const tops = whole.data?.entries.filter((entry) => entry.depth === 0) ?? [];
  const measures = pick(
    treeMeasures,
    (key) => key === "kind" || tops.some(({ total }) => total[key]),
  );
  const [measure = "kind", setMeasure] = useSetting("colour", measures);
  const [top, scaled] = useState(0);
  const [label, setLabel] = useState("");
  const [complaint, complain] = useState("");
  useEffect(() => complain(""), [node]);
  const { act, find, next } = useMoves(whole.data?.entries[0]?.id, complain);
  const tools = (
    <>
      <Menu label="Colour" value={measure} options={measures} choose={setMeasure} />
      <input
        type="search"
        aria-label="Find a decision"
        placeholder="Find a decision"
        value={label}
        onInput={(e) => setLabel(e.currentTarget.value)}
        onKeyDown={(e) => e.key === "Enter" && find({ label }, `No decision has “${label}”.`)}
      />
      <button onClick={() => next("solution")}>Next solution</button>
    </>
  );
  const legend =
    measure === "kind" ? (
      <Legend items={legends[mode]} />
    ) : (
      <HeatLegend
        title={`For each node, ${treeMeasures[measure]}`}
        low="0"
        high={measureText(measure, top)}
      />
    );
  return (
    <div class="view tree">
      <Panel
        name="search-tree"
        title={
          <Tabs label="Form" value={mode} options={modes} choose={(to) => select({ mode: to })} />
        }
        tools={tools}
        hasFigure
        footer={
          complaint ? (
            <span role="alert" class="complaint">
              {complaint}
            </span>
          ) : (
            legend
          )
        }
      >
        <Shown asked={whole}>
          {(data) =>
            data.size === 0 ? (
              <Notice>There are no nodes so far.</Notice>
            ) : (
              <Sized>
                {(size) => (
                  <TreePicture
                    {...{ size, measure, selected, scaled, act, complain }}
                    whole={data}
                  />
                )}
              </Sized>
            )
          }
        </Shown>
      </Panel>
      <div class="column">
        <NodePanel asked={detail} info={info} />
        {Boolean(info.ports.nogood) && canAsk("nogoods") && <NogoodsPanel />}
        {canAsk("repeats") && <RepeatsPanel />}
      </div>
    </div>
  );
}

export function isTreeless({ unreported, ports }: Info): boolean {
  return unreported !== null && !("choice-point" in ports);
}

export function TreeView({ info }: { info: Info }): JSX.Element {
  return isTreeless(info) ? (
    <Notice>The trace has no search tree. {info.unreported}</Notice>
  ) : (
    <SearchTree info={info} />
  );
}
