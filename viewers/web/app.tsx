// The frame of the page: the bars at the top, and the chosen view.
import type { JSX } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import type { Info, RunStatus } from "./answers";
import { messageOf, Revision, useAnswer } from "./api";
import { baseName, brief, sum } from "./format";
import { useKeys } from "./parts/keys";
import { Notice, Shown } from "./parts/panel";
import { SelectionBar } from "./parts/selection_bar";
import { SolverBar } from "./parts/solver_bar";
import { ThemeButton } from "./parts/theme";
import { isReport } from "./report";
import { addressOf, select, Selected, useAddress, useSelection } from "./selection";
import { useStatus } from "./status";
import { CompareView } from "./views/compare/compare";
import { ConstraintsView } from "./views/constraints/constraints";
import { EventsView } from "./views/events/events";
import { OverviewView } from "./views/overview/overview";
import { SourceView } from "./views/source/source";
import { StateView } from "./views/state/state";
import { ToolsView } from "./views/tools/tools";
import { TreeView } from "./views/tree/tree";

const views = [
  { name: "Overview", View: OverviewView },
  { name: "Source", View: SourceView },
  { name: "Tree", View: TreeView },
  { name: "State", View: StateView, needsServer: true },
  { name: "Constraints", View: ConstraintsView },
  { name: "Events", View: EventsView, needsServer: true },
  { name: "Compare", View: CompareView, runs: 2 },
  { name: "Tools", View: ToolsView },
];

/** Of the runs that are being read. One that grows has no end yet. */
function Progress({ runs }: { runs: RunStatus[] }): JSX.Element | null {
  const read = sum(runs.map((run) => run.events_loaded));
  const all = sum(runs.map((run) => run.events ?? 0));
  if (runs.every((run) => run.loaded)) {
    return null;
  }
  return runs.some((run) => run.events === null) ? (
    <span class="live">Live: {brief(read)} events</span>
  ) : (
    <span class="reading" role="status">
      <progress value={read} max={all} /> So far {brief(read)} of {brief(all)} events
    </span>
  );
}

function RunName({ runs }: { runs: RunStatus[] }): JSX.Element {
  const { run = 0 } = useSelection();
  const own = runs[run];
  const name = baseName(own?.model || (own?.trace ?? ""));
  useEffect(() => void (document.title = `${name} · cptrace`), [name]);
  if (runs.length < 2) {
    return (
      <span class="run-name" title={own?.trace}>
        {name}
      </span>
    );
  }
  const choose = (chosen: number): void =>
    location.assign(`#${new URLSearchParams(chosen ? { run: String(chosen) } : {})}`);
  return (
    <select aria-label="Run" value={run} onChange={(e) => choose(Number(e.currentTarget.value))}>
      {runs.map((each, at) => (
        <option value={at}>
          {"AB"[at] ?? at + 1}: {baseName(each.trace)}
        </option>
      ))}
    </select>
  );
}

function Content({ View }: { View: (props: { info: Info }) => JSX.Element }): JSX.Element {
  const info = useAnswer<Info>("overview", {}, true);
  const [fault] = useErrorBoundary() as [unknown, unknown];
  return fault ? (
    <Notice error>This view cannot be drawn: {messageOf(fault)}</Notice>
  ) : (
    <Shown asked={info}>{(data) => <View info={data} />}</Shown>
  );
}

export function App(): JSX.Element {
  const selection = useAddress();
  const { runs, error, listening, hurry } = useStatus();
  const run = runs[selection.run ?? 0];
  const read = selection.view === "compare" || !listening ? runs.slice(0, 2) : run ? [run] : [];
  const revision = read.map((each) => `${each.events_loaded} ${each.loaded}`).join();
  const offered = views.filter(
    (view) => (view.runs ?? 1) <= runs.length && !(isReport && view.needsServer),
  );
  const wanted =
    selection.view ?? (runs.length > 1 && !selection.run && !listening ? "compare" : "overview");
  const shown = offered.find((view) => view.name.toLowerCase() === wanted) ?? offered[0];
  useKeys(
    Object.fromEntries(
      offered.map((view, at) => [at + 1, () => select({ view: view.name.toLowerCase() })]),
    ),
  );
  const damage = run?.damage;
  return (
    <Selected.Provider value={selection}>
      <header class="top">
        <span class="logo">cptrace</span>
        <RunName runs={runs} />
        <nav aria-label="Views">
          {offered.map((view, at) => (
            <a
              href={addressOf({ view: view.name.toLowerCase() })}
              aria-current={view === shown ? "page" : undefined}
              title={`Key ${at + 1}`}
            >
              {view.name}
            </a>
          ))}
        </nav>
        <Progress runs={read} />
        <ThemeButton />
      </header>
      {run?.control && !run.control.ended && (
        <SolverBar
          key={selection.run}
          control={run.control}
          loaded={run.events_loaded}
          sent={hurry}
        />
      )}
      <SelectionBar />
      {listening && runs.length === 0 && <Notice>Waiting for a solver to connect.</Notice>}
      {error && <Notice error>{error}</Notice>}
      {damage && <Notice error>The trace is damaged: {damage}. This is the part before.</Notice>}
      <main>
        <Revision.Provider value={revision}>
          {shown && <Content key={`${shown.name} ${selection.run}`} View={shown.View} />}
        </Revision.Provider>
      </main>
    </Selected.Provider>
  );
}
