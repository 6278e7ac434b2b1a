// Two runs: their merged tree, and what changed for each line.
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Changes, ComparedRun, Comparison, LineChange } from "../../answers";
import { useAnswer } from "../../api";
import { baseName, brief, counted, duration, grouped, percent, signed } from "../../format";
import { Facts, LineLink } from "../../parts/controls";
import { Sized } from "../../parts/figure";
import { Legend } from "../../parts/legend";
import { Notice, Panel, Shown } from "../../parts/panel";
import { Table, type Column } from "../../parts/table";
import { select } from "../../selection";
import { outcomeOf, stopText } from "../overview/headline";
import { branchesOf } from "../tree/forest";
import { layOut } from "../tree/layout";
import { NodeLink } from "../tree/node_link";

function RunCard(props: { side: string; info: ComparedRun; timed: boolean }): JSX.Element {
  const { side, info, timed } = props;
  return (
    <section class="panel headline">
      <div>
        <h1>
          <i class={`swatch side-${side}`} /> {side.toUpperCase()}: {baseName(info.trace)}
        </h1>
        <span class="faint">
          {info.solver} · {outcomeOf(info)}
          {stopText(info)}
        </span>
      </div>
      <Facts
        facts={{
          Elapsed: timed ? undefined : duration(info.solve_seconds || null),
          "Solver time": duration(info.solver_seconds),
          "Per node": duration(
            info.solver_seconds && info.nodes ? info.solver_seconds / info.nodes : null,
          ),
          MiniZinc: info.compilation?.finished
            ? duration(info.compilation.minizinc_seconds)
            : undefined,
          Nodes: grouped(info.nodes),
          Failures: grouped(info.failures),
        }}
      />
    </section>
  );
}

function change(title: string, key: keyof Changes, write: typeof brief): Column<LineChange> {
  const value = (row: LineChange): number | null => (row.per_node ?? row)[key];
  return {
    title,
    value,
    show: (row) => (
      <span class={["less", "faint", "more"][Math.sign(value(row) ?? 0) + 1]}>
        {signed(value(row), write)}
      </span>
    ),
  };
}

const lineColumns: Column<LineChange>[] = [
  ...(["a", "b"] as const).map((side, run): Column<LineChange> => ({
    title: side.toUpperCase(),
    value: (row) => row[side]?.line,
    show: (row) => (row[side] ? <LineLink place={row[side]} run={run} /> : "–"),
  })),
  {
    title: "Constraint",
    kind: "wide",
    value: (row) => (row.match === "same" ? "" : `(${row.match}) `) + row.text,
  },
];

const changeColumns: Column<LineChange>[] = [
  // A time that is just the same is that of a line with no sample in either run.
  change("Time", "seconds_change", (seconds) => duration(seconds || null)),
  change("Wake-ups", "wakeups_change", brief),
  change("Failures", "failures_change", brief),
];

/** For two solvers that measure different things: what each has, and no change. */
function sideBySide(rows: LineChange[]): Column<LineChange>[] {
  const figures = [
    ["Time", "time_share", percent],
    ["Conflicts", "conflict_share", percent],
    ["Constraints", "constraints", brief],
  ] as const;
  return figures.flatMap(([title, key, write]) =>
    (["a", "b"] as const)
      .filter((side) => rows.some((row) => (row[side]?.[key] ?? null) !== null))
      .map((side) => ({
        title: `${title} in ${side.toUpperCase()}`,
        value: (row: LineChange) => row[side]?.[key],
        show: (row: LineChange) => write(row[side]?.[key] ?? null),
      })),
  );
}

/** MiniZinc's time is never per node. */
const compiling: Column<LineChange> = {
  title: "Compiling, in all",
  value: (row) => row.compile_seconds_change,
  show: (row) => signed(row.compile_seconds_change || null, duration),
};

function Both({ comparison }: { comparison: Comparison }): JSX.Element {
  const { a, b, rows, merged, same_tree, shared_nodes, parting_count, per_node, caution } =
    comparison;
  const compiledLong = rows.some((row) => Math.abs(row.compile_seconds_change ?? 0) >= 0.05);
  const timed = a.solver_seconds !== null && b.solver_seconds !== null;
  const shown = a.unreported || b.unreported ? sideBySide(rows) : changeColumns;
  const layout = useMemo(() => layOut(branchesOf(merged, true)), [merged]);
  return (
    <div class="view compare">
      <RunCard side="a" info={a} timed={timed} />
      <RunCard side="b" info={b} timed={timed} />
      {caution && <p class="banner">{caution}</p>}
      <Panel
        name="merged-tree"
        title={
          same_tree === null
            ? "The trees are not compared"
            : same_tree
              ? "The trees are the same"
              : `The trees share ${counted(shared_nodes, "node")}, and part in ${counted(parting_count, "place")}`
        }
        hasFigure
        footer={
          <Legend
            items={{
              "choice triangle": "in both",
              "side-a triangle": "only in A",
              "side-b triangle": "only in B",
            }}
          />
        }
      >
        <Sized>
          {(size) => (
            <NodeLink
              layout={layout}
              size={size}
              measure="kind"
              top={0}
              choose={({ entry }) =>
                select({ view: "tree", run: entry.side === "b" ? 1 : undefined, node: entry.id })
              }
            />
          )}
        </Sized>
      </Panel>
      <Panel name="changes" title={`Changes by line${per_node ? ", per node" : ""}, from A to B`}>
        {rows.length > 0 ? (
          <Table
            rows={rows}
            columns={[...lineColumns, ...shown, ...(compiledLong ? [compiling] : [])]}
          />
        ) : (
          <Notice>
            {same_tree === null ? "The lines are not compared." : "One of the runs has no profile."}
          </Notice>
        )}
      </Panel>
    </div>
  );
}

export function CompareView(): JSX.Element {
  const asked = useAnswer<Comparison>("compare", {}, true);
  return <Shown asked={asked}>{(data) => <Both comparison={data} />}</Shown>;
}
