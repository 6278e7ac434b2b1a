// Beside the tree: the selected node, the bookmarks, and the repeated subtrees.
import type { JSX } from "preact";
import type { Info, NodeDetail, Nogoods, Repeats } from "../../answers";
import { useAnswer, type Asked } from "../../api";
import { brief, duration, exact, grouped, shortPlace } from "../../format";
import { Facts, Link, Menu } from "../../parts/controls";
import { Notice, Panel, Shown } from "../../parts/panel";
import { Table, type Column } from "../../parts/table";
import { canShowNode, isReport } from "../../report";
import { select, useSelection, useSetting, type Selection } from "../../selection";
import { isLeaf } from "./forest";
import { Learnt } from "./learnt";

export function bookmarksOf({ marks }: Selection): number[] {
  return marks?.match(/\d+/g)?.map(Number) ?? [];
}

export function toggleBookmark(selection: Selection, id: number): void {
  const marks = bookmarksOf(selection);
  select({
    marks: (marks.includes(id) ? marks.filter((each) => each !== id) : [...marks, id]).join("-"),
  });
}

function Detail({ node, info }: { node: NodeDetail; info: Info }): JSX.Element {
  const selection = useSelection();
  const inner = !isLeaf(node);
  return (
    <div class="padded">
      <Facts
        facts={{
          Kind: node.kind.replace("-", " "),
          Solution: node.solution && `${grouped(node.solution)} of ${grouped(info.solutions)}`,
          Objective: (node.objective ?? null) === null ? undefined : exact(node.objective),
          Depth: grouped(node.depth),
          Nodes: inner ? grouped(node.size) : undefined,
          Failures: inner ? grouped(node.failures) : undefined,
          Solutions: inner ? grouped(node.solutions) : undefined,
          "Solver time": node.total.seconds ? duration(node.total.seconds) : undefined,
          Reductions: node.total.reductions ? brief(node.total.reductions) : undefined,
        }}
      />
      {node.nogood !== undefined && <Learnt node={node} />}
      <p class="actions">
        {!isReport && !info.unreported && (
          <Link to={{ view: "state", node: node.id, variable: undefined }}>
            {node.kind === "failure" ? "Why it failed" : "Domains"}
          </Link>
        )}
        {!isReport && inner && <Link to={{ view: "source", subtree: node.id }}>Profile</Link>}
        <button
          aria-pressed={bookmarksOf(selection).includes(node.id)}
          onClick={() => toggleBookmark(selection, node.id)}
        >
          Bookmark
        </button>
      </p>
      <ol class="path" reversed start={node.depth}>
        {node.path.toReversed().map((step) => (
          <li>
            <Link to={{ node: step.id }}>{step.label || `node ${step.id}`}</Link>
          </li>
        ))}
      </ol>
    </div>
  );
}

const keys = {
  "↑ ↓ ← →": "move",
  Enter: "fold or unfold",
  "n, p": "next, previous solution",
  x: "next failure",
  b: "bookmark",
  "+, −, f": "zoom, fit",
};

export function NodePanel({ asked, info }: { asked: Asked<NodeDetail>; info: Info }): JSX.Element {
  const marks = bookmarksOf(useSelection());
  const wanted = asked.busy || asked.data !== undefined || asked.error !== undefined;
  return (
    <Panel
      name="node"
      title={asked.data ? `Node ${asked.data.id}` : "Node"}
      footer={
        marks.length > 0 && (
          <span class="bookmarks">
            Bookmarks:{" "}
            {marks.map((id) => (
              <Link to={{ node: id }}>{id}</Link>
            ))}
          </span>
        )
      }
    >
      {wanted ? (
        <Shown asked={asked}>{(node) => <Detail node={node} info={info} />}</Shown>
      ) : (
        <div class="padded keys">
          <p class="faint">
            Click a node, and again to unfold it. Drag to pan, and scroll to zoom.
          </p>
          <Facts facts={keys} />
        </div>
      )}
    </Panel>
  );
}

const likenesses = { labels: "decisions", shape: "shape" };

/** Each click on a group goes to its next copy. */
export function RepeatsPanel(): JSX.Element {
  const { node } = useSelection();
  const [by = "labels", setBy] = useSetting("alike", likenesses);
  const repeats = useAnswer<Repeats>("repeats", { shape: by === "shape" }, true);
  const copiesOf = (group: Repeats["groups"][number]): number[] =>
    group.nodes.map(({ id }) => id).filter(canShowNode);
  const copyAt = (group: Repeats["groups"][number]): number => copiesOf(group).indexOf(node ?? -1);
  return (
    <Panel
      name="repeats"
      title="Repeats"
      tools={<Menu label="Alike in" value={by} options={likenesses} choose={setBy} />}
    >
      <Shown asked={repeats}>
        {({ groups }) =>
          groups.length === 0 ? (
            <Notice>No subtree was searched twice.</Notice>
          ) : (
            <Table<Repeats["groups"][number]>
              rows={groups}
              selected={(group) => copyAt(group) >= 0}
              choose={(group) =>
                select({ node: copiesOf(group)[copyAt(group) + 1] ?? copiesOf(group)[0] })
              }
              can={(group) => copiesOf(group).length > 0}
              columns={(["size", "copies", "wasted"] as const).map((key) => ({
                title: { size: "Nodes", copies: "Copies", wasted: "Wasted" }[key],
                value: (group) => group[key],
                show: (group) => brief(group[key]),
              }))}
            />
          )
        }
      </Shown>
    </Panel>
  );
}

const linesColumn: Column<Nogoods["nogoods"][number]> = {
  title: "Lines",
  kind: "word",
  value: (row) => row.places.map(shortPlace).join(", "),
  show: (row) => row.places.slice(0, 2).map(shortPlace).join(", ") + (row.places[2] ? ", …" : ""),
};

export function NogoodsPanel(): JSX.Element {
  const { node } = useSelection();
  const asked = useAnswer<Nogoods>("nogoods", {}, true);
  return (
    <Panel name="nogoods" title="Nogoods, by use">
      <Shown asked={asked}>
        {({ nogoods }) => (
          <Table
            rows={nogoods}
            selected={(row) => row.node === node}
            choose={(row) => select({ node: row.node })}
            can={(row) => canShowNode(row.node)}
            columns={[
              { title: "Uses", value: (row) => row.uses },
              ...(nogoods.some((row) => row.places.length > 0) ? [linesColumn] : []),
              { title: "Nogood", kind: "wide", value: (row) => row.text },
            ]}
          />
        )}
      </Shown>
    </Panel>
  );
}
