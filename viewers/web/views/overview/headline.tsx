// The verdict, and the main figures of the run or of the selected part of it.
import type { JSX } from "preact";
import type { Info, Profile, Summary } from "../../answers";
import { brief, duration, exact, grouped, sum } from "../../format";
import { Facts } from "../../parts/controls";
import { isSliced, useSelection } from "../../selection";
import { WallBar } from "./wall";

export function outcomeOf(info: Info): string {
  const words: Partial<Record<string, string>> = {
    optimal: "Optimal",
    satisfiable: "Solved",
    unsatisfiable: "No solution exists",
  };
  const unknown = info.stopped_by?.startsWith("compile") ? "Not solved" : "No solution found";
  const status = info.running ? "Searching" : (words[info.status] ?? unknown);
  const objective = info.objective === null ? "" : `, objective ${exact(info.objective)}`;
  const range = info.statistics.depends_on_range ? " within the solver's range" : "";
  return status + range + objective;
}

export function stopText({ stopped_by }: Info): string {
  if (stopped_by === "solver-failure") {
    return " · cut short: the solver failed";
  }
  return stopped_by ? ` · stopped by ${stopped_by.replaceAll("-", " ")}` : "";
}

/** A trace gives a time of 0 if it has none, and declares nothing if it lacks the ports. */
export function Headline(props: { info: Info; summary?: Summary; profile?: Profile }): JSX.Element {
  const { info, summary, profile } = props;
  const sliced = isSliced(useSelection());
  const counts = sliced ? summary : info;
  const declared = (port: string, count: number | null): string =>
    grouped(count || (port in info.ports && info.complete) ? count : null);
  const facts = {
    "Solver time": info.unreported
      ? undefined
      : duration((profile?.time ? profile.time.solver_seconds : summary?.seconds) || null),
    Bound: info.bound === null || info.status === "optimal" ? undefined : exact(info.bound),
    Elapsed: sliced || info.wall ? undefined : duration(info.solve_seconds || null),
    Nodes: grouped(counts?.nodes),
    Failures: grouped(counts?.failures),
    Solutions: grouped(counts?.solutions),
    Variables: sliced ? undefined : declared("new-variable", info.variables),
    Constraints: sliced ? undefined : declared("new-constraint", info.constraints),
    Events: brief(
      sliced ? (profile?.events ?? (summary && sum(Object.values(summary.ports)))) : info.events,
    ),
  };
  return (
    <section class="panel headline">
      <div>
        <h1>{outcomeOf(info)}</h1>
        <span class="faint">
          {info.solver} {info.solver_version} · level {info.level}
          {info.checked === "confirmed" && " · answer confirmed"}
          {info.checked === "refuted" && " · the solver's own verdict was refuted"}
          {stopText(info)}
        </span>
      </div>
      {sliced && <span class="strong part">In the selected part:</span>}
      <Facts facts={facts} />
      {info.wall && !sliced && <WallBar info={info} wall={info.wall} />}
    </section>
  );
}
