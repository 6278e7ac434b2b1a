// Draws the fates of a domain's values side by side.
import type { Paths } from "../../parts/figure";
import type { Variable } from "./answers";
import { byFate, stepOf } from "./values";

/** These are few, and must be seen. Any other has its true width, so that it hides no gap. */
const leastWidths: Partial<Record<string, number>> = { fixed: 2, removed: 1 };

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
    const least = ranges.length > 16 ? 0 : (leastWidths[fate] ?? 0);
    const boxes = cells.map(([low, high]) => {
      const width = Math.max(least, x(high + stepOf(variable)) - x(low) - (gap ?? 0)).toFixed(4);
      return `M${x(low).toFixed(4)} ${top.toFixed(1)}h${width}v${height.toFixed(1)}h-${width}z`;
    });
    paths.add(fate, boxes.join(""));
  }
}
