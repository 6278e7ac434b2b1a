// Draws the fates of a domain's values side by side.
import type { Paths } from "../../parts/figure";
import type { Variable } from "./answers";
import { byFate, stepOf } from "./values";

/** A few values must still be seen. Many ranges keep their true widths, so as to hide no gap. */
function leastWidth(fate: string, ranges: number): number {
  return fate === "gone" || ranges > (fate === "left" ? 1 : 16) ? 0 : fate === "fixed" ? 2 : 1;
}

export interface Strip {
  /** The left edge of a value. */
  x: (value: number) => number;
  top: number;
  height: number;
  /** If given, each value is a cell of its own, with this much room after it. */
  gap?: number;
}

export function addStrip(paths: Paths, variable: Variable, { x, top, height, gap }: Strip): void {
  for (const [fate, ranges] of Object.entries(byFate(variable))) {
    const cells = ranges.flatMap(([low, high]) =>
      gap
        ? Array.from({ length: high - low + 1 }, (_, at) => [low + at, low + at] as const)
        : [[low, high] as const],
    );
    const least = leastWidth(fate, ranges.length);
    const boxes = cells.map(([low, high]) => {
      const width = Math.max(least, x(high + stepOf(variable)) - x(low) - (gap ?? 0)).toFixed(4);
      return `M${x(low).toFixed(4)} ${top.toFixed(1)}h${width}v${height.toFixed(1)}h-${width}z`;
    });
    paths.add(fate, boxes.join(""));
  }
}
