// Sets of values, as ascending ranges that include their ends.
import { sum } from "../../format";
import type { Ranges } from "./answers";

export function has(ranges: Ranges | undefined, value: number): boolean {
  return ranges?.some(([low, high]) => low <= value && value <= high) ?? false;
}

export function countOf(ranges: Ranges): number {
  return sum(ranges.map(([low, high]) => high - low + 1));
}

export function valuesOf(ranges: Ranges): number[] {
  return ranges.flatMap(([low, high]) =>
    Array.from({ length: high - low + 1 }, (_, at) => low + at),
  );
}

export function lowOf(ranges: Ranges | undefined): number {
  return ranges?.[0]?.[0] ?? 0;
}

export function highOf(ranges: Ranges | undefined): number {
  return ranges?.at(-1)?.[1] ?? 0;
}

/** `step` is the way from one value to the next: 1, or 0 for floats. */
export function without(ranges: Ranges, others: Ranges, step = 1): Ranges {
  const left: Ranges = [];
  let next = 0;
  for (const [low, high] of ranges) {
    let from: number | undefined = low;
    for (let other = others[next]; other && other[0] <= high; other = others[++next]) {
      if (other[0] > from) {
        left.push([from, other[0] - step]);
      }
      if (other[1] >= high) {
        from = undefined;
        break;
      }
      from = Math.max(from, other[1] + step);
    }
    if (from !== undefined) {
      left.push([from, high]);
    }
  }
  return left;
}

/** The stretches of a line that something of this size may cover, if it starts at one of these. */
export function covered(starts: Ranges, size: number): Ranges {
  const stretches: Ranges = [];
  for (const [low, high] of size > 0 ? starts : []) {
    const last = stretches.at(-1);
    if (last && low <= last[1]) {
      last[1] = high + size;
    } else {
      stretches.push([low, high + size]);
    }
  }
  return stretches;
}
