// The search tree in three forms, with the moves that are common to them.
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Entries, Info, NodeDetail } from "../../answers";
import { ask, messageOf, useAnswer } from "../../api";
import type { Parameters } from "../../parameters";
import { Menu, modeOf, Tabs } from "../../parts/controls";
import { Sized } from "../../parts/figure";
import { useKeys } from "../../parts/keys";
import { HeatLegend, Legend } from "../../parts/legend";
import { Notice, Panel, Shown } from "../../parts/panel";
import { select, useSelection } from "../../selection";
import { isRun, type Branch } from "./forest";
import { Icicle, type StripProps } from "./icicle";
import { layOut } from "./layout";
import { NodeLink } from "./node_link";
import { measureText, perNode, scaleTop, treeMeasures, type TreeMeasure } from "./paint";
import { PixelTree } from "./pixel_tree";
import { bookmarksOf, NodePanel, NogoodsPanel, RepeatsPanel, toggleBookmark } from "./side";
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

function useMoves({ forest, toggle }: HeldForest, selected?: NodeDetail): void {
  const here = (): Branch | undefined => selected && forest.holder(selected.first);
  const go = (to?: Branch): void => {
    const target = selected ? to : forest.tops[0];
    return target && (isRun(target.entry) ? toggle(target) : select({ node: target.entry.id }));
  };
  const sideways = (step: number): void => {
    const from = here();
    const siblings = from ? forest.siblingsOf(from) : [];
    go(from && siblings[siblings.indexOf(from) + step]);
  };
  useKeys({
    ArrowUp: () => go(here()?.parent),
    ArrowDown: () =>
      typeof selected?.first_child === "number"
        ? select({ node: selected.first_child })
        : go(here()?.children?.[0]),
    ArrowLeft: () => sideways(-1),
    ArrowRight: () => sideways(1),
    Enter: () => {
      const branch = here();
      return branch && toggle(branch);
    },
  });
}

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
  complain: (message: string) => void;
}

function TreePicture(props: PictureProps): JSX.Element {
  const mode = modeOf(modes, useSelection().mode);
  const held = useForest(props.whole, props.size.width / 16, props.selected, props.complain);
  useMoves(held, props.selected);
  return mode === "links" ? (
    <Links {...props} held={held} />
  ) : mode === "icicle" ? (
    <Icicle {...props} />
  ) : (
    <PixelTree {...props} />
  );
}

export function TreeView({ info }: { info: Info }): JSX.Element {
  const selection = useSelection();
  const { run, node, event } = selection;
  const mode = modeOf(modes, selection.mode);
  const whole = useAnswer<Entries>("tree", {}, true);
  const detail = useAnswer<NodeDetail>(
    (node ?? event) === undefined ? undefined : "node",
    node === undefined ? { event } : { node },
    true,
  );
  const selected = detail.data;
  const [measure, setMeasure] = useState<TreeMeasure>("kind");
  const [top, scaled] = useState(0);
  const [label, setLabel] = useState("");
  const [complaint, complain] = useState("");
  useEffect(() => complain(""), [node]);
  const find = (what: Parameters, lack: string): void =>
    void ask<{ node: number | null }>("find", { run, after: node, ...what }).then(
      (found) => (found.node === null ? complain(lack) : select({ node: found.node })),
      (error: unknown) => complain(messageOf(error)),
    );
  const next = (kind: string, backwards = false): void =>
    find({ kind, backwards }, `The tree has no ${kind}.`);
  useKeys({
    n: () => next("solution"),
    p: () => next("solution", true),
    x: () => next("failure"),
    b: () => selected && toggleBookmark(selection, selected.id),
  });
  const tools = (
    <>
      <Menu label="Colour" value={measure} options={treeMeasures} choose={setMeasure} />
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
                  <TreePicture {...{ size, measure, selected, scaled, complain }} whole={data} />
                )}
              </Sized>
            )
          }
        </Shown>
      </Panel>
      <div class="column">
        <NodePanel asked={detail} />
        {Boolean(info.ports.nogood) && <NogoodsPanel />}
        <RepeatsPanel />
      </div>
    </div>
  );
}
