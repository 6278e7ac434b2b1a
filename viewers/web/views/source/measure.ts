// The figure by which lines and constraints are weighed.
import type { Cost, Profile } from "../../answers";
import { brief, duration, percent } from "../../format";

export const costMeasures = {
  seconds: "time",
  wakeups: "wake-ups",
  reductions: "reductions",
  failures: "failures",
  conflict_share: "conflict analysis",
  copying_share: "copying (estimated)",
  compile_seconds: "compile time",
};

export type CostMeasure = keyof typeof costMeasures;

/** The one that `cptrace profile` ranks by. */
export function measureOf(profile?: Profile): CostMeasure {
  return profile && profile.measure !== "none" ? profile.measure : "seconds";
}

/** Whether a declaration can have some of it. */
export function isOfAnyLine(measure: CostMeasure): boolean {
  return measure === "copying_share" || measure === "compile_seconds";
}

/** Time, copying and conflict analysis come as shares. The rest are of their own totals. */
export function shareOf(whole: Cost | undefined, measure: CostMeasure, row: Cost): number | null {
  const part = row[measure] ?? null;
  if (measure === "seconds" || measure === "copying_share" || measure === "conflict_share") {
    return measure === "seconds" ? row.time_share : part;
  }
  return part && part / (whole?.[measure] || 1);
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
    cost.conflict_share !== null && `${percent(cost.conflict_share)} of the conflict analysis`,
    cost.copying_share && `An estimated ${percent(cost.copying_share)} more for copying its state`,
    cost.compile_seconds && `${duration(cost.compile_seconds)} to compile`,
  ]
    .filter(Boolean)
    .join("\n");
}
