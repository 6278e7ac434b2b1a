// The colours of a tree's nodes, and what is said of them.
import type { Entry, Measures } from "../../answers";
import { brief, counted, duration, grouped, largest } from "../../format";
import { heat } from "../../parts/legend";
import { isLeaf, isRun } from "./forest";

export const treeMeasures = {
  kind: "outcome",
  seconds: "time",
  reductions: "reductions",
  wakeups: "wake-ups",
};

export type TreeMeasure = keyof typeof treeMeasures;

export function measureText(measure: TreeMeasure, value: number): string {
  return measure === "seconds" ? duration(value) : brief(Math.round(value * 10) / 10);
}

/** For one node, or for the average node of its subtree. */
export function perNode(entry: Entry, measure: keyof Measures, whole: boolean): number {
  return whole ? entry.total[measure] / Math.max(1, entry.size) : entry.own[measure];
}

/** The top of a scale, which leaves out the few extremes, such as the root. */
export function scaleTop(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * 0.97)] || largest(values);
}

export function outcomeClass(entry: Entry, whole: boolean): string {
  if (entry.side && entry.side !== "both") {
    return `side-${entry.side}`;
  }
  if (whole && !isLeaf(entry)) {
    return entry.side ? "choice" : entry.solutions > 0 ? "solved" : "failed";
  }
  return entry.kind === "choice-point" || entry.side ? "choice" : entry.kind;
}

export function paint(entry: Entry, whole: boolean, measure: TreeMeasure, top: number): string {
  return measure === "kind"
    ? outcomeClass(entry, whole)
    : heat(perNode(entry, measure, whole) / top);
}

export function entryText(entry: Entry): string {
  const side = entry.side && entry.side !== "both" ? `Only in ${entry.side.toUpperCase()}\n` : "";
  const name = isRun(entry)
    ? `${entry.siblings} siblings, from node ${entry.id}`
    : `Node ${entry.id}: ${entry.label || (entry.depth === 0 ? "root" : entry.kind)}`;
  const size = isLeaf(entry)
    ? entry.kind + (entry.solution ? ` ${grouped(entry.solution)}` : "")
    : `${counted(entry.size, "node")}, ${counted(entry.failures, "failure")}, ${counted(entry.solutions, "solution")}`;
  return `${side}${name}\n${size}`;
}
