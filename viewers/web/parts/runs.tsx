// Which run the page shows, how far it has been read, and whether a later one has come.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { RunStatus } from "../answers";
import { baseName, brief, sum } from "../format";
import { select, useSelection } from "../selection";

interface RunsProps {
  runs: RunStatus[];
  /** The view in which another run opens. */
  view: string;
}

function runLabel(runs: RunStatus[], at: number): string {
  const { trace = "" } = runs[at] ?? {};
  const twins = runs.filter((other) => baseName(other.trace) === baseName(trace));
  return `${"AB"[at] ?? at + 1}: ${twins.length > 1 ? trace : baseName(trace)}`;
}

/** Of the runs that are being read. One that grows has no end yet. */
export function Progress({ runs }: { runs: RunStatus[] }): JSX.Element | null {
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

export function RunName({ runs, view }: RunsProps): JSX.Element {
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
  return (
    <select
      aria-label="Run"
      value={run}
      onChange={(e) => select({ run: Number(e.currentTarget.value), view })}
    >
      {runs.map((_, at) => (
        <option value={at}>{runLabel(runs, at)}</option>
      ))}
    </select>
  );
}

/** It stays until the user opens that run or dismisses it. */
export function NewRun({ runs, view }: RunsProps): JSX.Element | null {
  const { run = 0 } = useSelection();
  const [seen, setSeen] = useState(run);
  useEffect(() => setSeen(Math.max(seen, run)), [run]);
  const last = runs.length - 1;
  return last <= Math.max(seen, run) ? null : (
    <p class="banner new-run" role="status">
      A new run {runs[last]?.control?.paused ? "is waiting, paused" : "has come in"} (
      {runLabel(runs, last)}). <button onClick={() => select({ run: last, view })}>Open it</button>{" "}
      <button onClick={() => setSeen(last)}>Dismiss</button>
    </p>
  );
}
