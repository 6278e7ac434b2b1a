// What has become of a variable's values.
import type { Ranges, Variable } from "./answers";
import { sum } from "../../format";
import { select } from "../../selection";

export type Fate = "fixed" | "left" | "removed" | "gone";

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

export function isFixed({ domain, required }: Variable): boolean {
  return required ? countOf(required) === countOf(domain) : countOf(domain) === 1;
}

/** `removed` is by this node, and `gone` before it. A set's element is `fixed` if it must be in. */
export function fateOf(variable: Variable, value: number): Fate {
  if (!has(variable.domain, value)) {
    return has(variable.before, value) ? "removed" : "gone";
  }
  return isFixed(variable) || has(variable.required, value) ? "fixed" : "left";
}

export function valueText({ type, names }: Variable, value: number): string {
  return type === "bool" ? (value ? "T" : "F") : (names?.[value - 1] ?? String(value));
}

/** Asks why a value is gone or, with none, why all that are gone are. */
export function askWhy({ id, name }: Variable, value?: number): void {
  if (id !== undefined) {
    select({ variable: name, value: value?.toString() });
  }
}
