// Where a task, or one side of a rectangle, lies along a line.
import type { Ranges, Variable } from "../answers";
import { covered, highOf, lowOf } from "../ranges";

export interface Extent {
  /** What it may cover: from any start, with its largest size. */
  reach: Ranges;
  reachBefore: Ranges;
  /** What it covers wherever it starts, with its least size. */
  sure: Ranges;
  /** From its least start, with its least size. */
  earliest: Ranges;
  /** The part of the line of which nothing is known, as the starts have too many gaps to list. */
  unlisted: Ranges;
}

export function extentOf(start: Variable, size: Variable): Extent {
  const possible = start.domain.length > 0 && size.domain.length > 0;
  const [first, least, most] = [lowOf(start.domain), lowOf(size.domain), highOf(size.domain)];
  const mostBefore = highOf(size.before ?? size.domain);
  const stretch = (from: number, to: number): Ranges => (possible && from < to ? [[from, to]] : []);
  return {
    reach: covered(start.domain, most),
    reachBefore: covered(start.before ?? start.domain, mostBefore),
    sure: stretch(highOf(start.domain), first + least),
    earliest: stretch(first, first + least),
    unlisted: covered(start.unlisted ? [start.unlisted] : [], mostBefore),
  };
}

/** The least and the greatest end of the stretches. */
export function spanOf(stretches: Ranges): [number, number] {
  return stretches.length === 0
    ? [0, 1]
    : stretches.reduce(([low, high], [from, to]) => [Math.min(low, from), Math.max(high, to)]);
}

/** A constant has no name of its own. */
export function labelOf({ id, name }: Variable): string {
  return id === undefined ? `fixed: ${name}` : name;
}
