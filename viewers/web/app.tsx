// The frame of the page: the bars at the top, and the chosen view.
import type { JSX } from "preact";
import { useErrorBoundary } from "preact/hooks";
import type { Info } from "./answers";
import { messageOf, Revision, useAnswer } from "./api";
import { useKeys } from "./parts/keys";
import { Notice, Shown } from "./parts/panel";
import { NewRun, Progress, RunName } from "./parts/runs";
import { SelectionBar } from "./parts/selection_bar";
import { SolverBar } from "./parts/solver_bar";
import { ThemeButton } from "./parts/theme";
import { canAsk } from "./report";
import { addressOf, select, Selected, useAddress } from "./selection";
import { useRevisions, useStatus, type Status } from "./status";
import { CompareView } from "./views/compare/compare";
import { ConstraintsView } from "./views/constraints/constraints";
import { EventsView } from "./views/events/events";
import { OverviewView } from "./views/overview/overview";
import { SourceView } from "./views/source/source";
import { StateView } from "./views/state/state";
import { ToolsView } from "./views/tools/tools";
import { TreeView } from "./views/tree/tree";

interface ViewEntry {
  name: string;
  View: (props: { info: Info }) => JSX.Element;
  /** A report that lacks this answer does not offer the view. */
  route: string;
  /** Whether it keeps to the selected subtree and range of events. */
  slices?: boolean;
  runs?: number;
}

const views: ViewEntry[] = [
  { name: "Overview", View: OverviewView, route: "overview", slices: true },
  { name: "Source", View: SourceView, route: "source", slices: true },
  { name: "Tree", View: TreeView, route: "tree" },
  { name: "State", View: StateView, route: "state" },
  { name: "Constraints", View: ConstraintsView, route: "network", slices: true },
  { name: "Events", View: EventsView, route: "events", slices: true },
  { name: "Compare", View: CompareView, route: "compare", runs: 2 },
  { name: "Tools", View: ToolsView, route: "tools" },
];

function Guarded({ View, info }: Pick<ViewEntry, "View"> & { info: Info }): JSX.Element {
  const [fault] = useErrorBoundary() as [unknown, unknown];
  return fault ? (
    <Notice error>This view cannot be drawn: {messageOf(fault)}</Notice>
  ) : (
    <View info={info} />
  );
}

/** All that belongs to one run. */
function RunPage(props: { status: Status; at: number; shown: ViewEntry }): JSX.Element {
  const { runs, listening, hurry } = props.status;
  const { name, View, slices = false } = props.shown;
  const run = runs[props.at];
  const waits = listening && runs.length === 0;
  const info = useAnswer<Info>(runs.length > 0 ? "overview" : undefined, {}, true);
  return (
    <>
      {run?.control && !run.control.ended && (
        <SolverBar control={run.control} loaded={run.events_loaded} info={info.data} sent={hurry} />
      )}
      <SelectionBar info={info.data} slices={slices} />
      {waits && <Notice>Waiting for a solver to connect.</Notice>}
      {run?.damage && (
        <Notice error>The trace is damaged: {run.damage}. This is the part before.</Notice>
      )}
      <main>
        {runs.length > 0 && (
          <Shown asked={info}>{(data) => <Guarded key={name} View={View} info={data} />}</Shown>
        )}
      </main>
    </>
  );
}

export function App(): JSX.Element {
  const selection = useAddress();
  const status = useStatus();
  const { runs, error, listening } = status;
  const at = selection.run ?? 0;
  const read =
    selection.view === "compare" || !listening ? runs.slice(0, 2) : runs.slice(at, at + 1);
  const revisions = useRevisions(read, status.contacts);
  const offered = views.filter((view) => (view.runs ?? 0) <= runs.length && canAsk(view.route));
  const wanted = selection.view ?? (runs.length > 1 && !at && !listening ? "compare" : "overview");
  const shown = offered.find((view) => view.name.toLowerCase() === wanted) ?? offered[0];
  useKeys(
    Object.fromEntries(
      offered.map((view, key) => [key + 1, () => select({ view: view.name.toLowerCase() })]),
    ),
  );
  // Compare shows both runs, so choosing one leaves it.
  const viewOfOne = wanted === "compare" ? "overview" : wanted;
  return (
    <Selected.Provider value={selection}>
      <header class="top">
        <span class="logo">cptrace</span>
        <RunName runs={runs} view={viewOfOne} />
        <nav aria-label="Views">
          {offered.map((view, key) => (
            <a
              href={addressOf({ view: view.name.toLowerCase() })}
              aria-current={view === shown ? "page" : undefined}
              title={`Key ${key + 1}`}
            >
              {view.name}
            </a>
          ))}
        </nav>
        <Progress runs={read} />
        <ThemeButton />
      </header>
      {listening && <NewRun runs={runs} view={viewOfOne} />}
      {error && <Notice error>{error}</Notice>}
      <Revision.Provider value={revisions}>
        {shown && <RunPage key={at} status={status} at={at} shown={shown} />}
      </Revision.Provider>
    </Selected.Provider>
  );
}
