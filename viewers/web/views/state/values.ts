// What has become of a variable's values.
import { select } from "../../selection";
import type { Ranges, State, Variable } from "./answers";
import { has, without } from "./ranges";

/** `removed` is by this node, and `gone` before it. A set's element is `fixed` if it must be in. */
export type Fate = "fixed" | "left" | "removed" | "gone" | "unlisted";

export const fateWords = {
  fixed: "fixed",
  left: "possible",
  removed: "removed here",
  gone: "removed before",
};

/** The legend's entry for the values that the server did not list, if these have any. */
export function unlistedLegend(variables: Variable[]): Record<string, string> {
  return variables.some((each) => each.unlisted) ? { unlisted: "too many gaps to draw" } : {};
}

/** The way from one value to the next. */
export function stepOf({ type }: Variable): number {
  return type === "float" ? 0 : 1;
}

export function fateOf(variable: Variable, value: number): Fate {
  if (variable.unlisted && has([variable.unlisted], value)) {
    return "unlisted";
  }
  if (!has(variable.domain, value)) {
    return has(variable.before, value) ? "removed" : "gone";
  }
  return variable.fixed || has(variable.required, value) ? "fixed" : "left";
}

/** The declared values by their fate, in the order in which to draw them. */
export function byFate(variable: Variable): Record<Fate, Ranges> {
  const { declared, domain, before = domain, required = [] } = variable;
  const unlisted = variable.unlisted ? [variable.unlisted] : [];
  const step = stepOf(variable);
  const listed = (ranges: Ranges, others: Ranges): Ranges =>
    without(without(ranges, others, step), unlisted, step);
  const fixed = variable.fixed ? domain : required;
  return {
    gone: listed(without(declared, before, step), domain),
    left: listed(domain, fixed),
    unlisted,
    removed: listed(before, domain),
    fixed: listed(fixed, []),
  };
}

/** The fate of an optional's being absent, as if that were one of its values. */
export function absenceOf({ presence, presence_before }: Variable): Fate | undefined {
  const lost: Fate = presence_before === "present" ? "gone" : "removed";
  const fates = { absent: "fixed", open: "left", present: lost, unknown: "unlisted" } as const;
  return presence && fates[presence];
}

export function valueText({ type, names }: Variable, value: number): string {
  return type === "bool" ? (value ? "T" : "F") : (names?.[value - 1] ?? String(value));
}

export function variablesIn(state: State): Variable[] {
  return [
    ...state.arrays.flatMap((array) => array.variables),
    ...Object.values(state.picture?.parts ?? {}).flatMap((part) => part ?? []),
  ];
}

/** Gives each variable of a large enum its names, which the answer holds only once. */
export function shareNames(state: State): State {
  for (const variable of variablesIn(state)) {
    variable.names ??= state.enumerations[variable.enumeration ?? ""];
  }
  return state;
}

/** Asks why a value is gone or, with none, why all that are gone are. */
export function askWhy(variable: Variable, value?: number | string): void {
  const { id, name, presence, absent_in } = variable;
  if (presence === "absent" && absent_in !== undefined && absent_in !== name) {
    // All its values are gone for one reason, whatever the solver holds in their place.
    select({ variable: absent_in });
  } else if (id !== undefined) {
    select({ variable: name, value: value?.toString() });
  }
}
