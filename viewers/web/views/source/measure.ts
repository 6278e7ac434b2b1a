// The figure by which lines and constraints are weighed.
import type { Cost, Profile } from "../../answers";
import { brief, duration, percent } from "../../format";

export const costMeasures = {
  seconds: "time",
  wakeups: "wake-ups",
  reductions: "reductions",
  failures: "failures",
};

export type CostMeasure = keyof typeof costMeasures;

/** The one that `cptrace profile` ranks by. */
export function measureOf(profile?: Profile): CostMeasure {
  return profile && profile.measure !== "none" ? profile.measure : "seconds";
}

/** Time is a share of the solver's, and a count of that of all the constraints. */
export function shareOf(whole: Cost | undefined, measure: CostMeasure, row: Cost): number | null {
  const part = row[measure];
  return measure === "seconds" ? row.time_share : part && part / (whole?.[measure] || 1);
}

export function usefulShare({ useful_wakeups, wakeups }: Cost): number | null {
  return wakeups ? (useful_wakeups ?? 0) / wakeups : null;
}

export function costText(cost: Cost): string {
  return [
    cost.seconds !== null && `${duration(cost.seconds)}, ${percent(cost.time_share)} of the time`,
    cost.firings
      ? `${brief(cost.wakeups)} attempts, ${brief(cost.firings)} firings`
      : cost.wakeups !== null &&
        `${brief(cost.wakeups)} wake-ups, ${percent(usefulShare(cost))} useful`,
    cost.reductions !== null &&
      `${brief(cost.reductions)} reductions, ${brief(cost.failures)} failures`,
  ]
    .filter(Boolean)
    .join("\n");
}
