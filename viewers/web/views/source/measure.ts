// The figure by which lines and constraints are weighed.
import type { Cost } from "../../answers";
import { brief, duration, percent, sum } from "../../format";

export const costMeasures = {
  seconds: "time",
  wakeups: "wake-ups",
  reductions: "reductions",
  failures: "failures",
};

export type CostMeasure = keyof typeof costMeasures;

/** Time, unless the run was too short for enough samples. */
export function bestMeasure(rows: Cost[]): CostMeasure {
  const total = (measure: CostMeasure): number => sum(rows.map((row) => row[measure] ?? 0));
  return total("seconds") >= 0.01
    ? "seconds"
    : ((["wakeups", "reductions"] as const).find(total) ?? "seconds");
}

/** Time is a share of the solver's. A count is a share of that of all the rows. */
export function shareOf(rows: Cost[], measure: CostMeasure): (row: Cost) => number {
  const total = sum(rows.map((row) => row[measure] ?? 0));
  return (row) =>
    measure === "seconds" ? (row.time_share ?? 0) : (row[measure] ?? 0) / (total || 1);
}

export function usefulShare({ useful_wakeups, wakeups }: Cost): number | null {
  return wakeups ? (useful_wakeups ?? 0) / wakeups : null;
}

export function costText(cost: Cost): string {
  return (
    `${duration(cost.seconds)}, ${percent(cost.time_share)} of the time\n` +
    (cost.firings
      ? `${brief(cost.wakeups)} attempts, ${brief(cost.firings)} firings\n`
      : `${brief(cost.wakeups)} wake-ups, ${percent(usefulShare(cost))} useful\n`) +
    `${brief(cost.reductions)} reductions, ${brief(cost.failures)} failures`
  );
}
