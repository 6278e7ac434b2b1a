// The shapes of the answers that the State view asks for.
import type { Place } from "../../answers";

export type Ranges = [number, number][];

/** `open` is not decided yet, and `unknown` is not in the trace. */
export type Presence = "present" | "absent" | "open" | "unknown";

/** Where an element stands in its array. */
export interface Cell {
  name: string;
  row?: string;
  column?: string;
}

/** A constant has no id. The values of an optional are those that it may have if it occurs. */
export interface Variable extends Cell {
  id?: number;
  type?: string;
  text: string;
  domain: Ranges;
  declared: Ranges;
  before?: Ranges;
  required?: Ranges;
  required_before?: Ranges;
  fixed: boolean;
  /** The lists say nothing of the values in this span, as they were too long to send. */
  unlisted?: [number, number];
  names?: string[];
  /** In place of `names`: their key in the state's `enumerations`. */
  enumeration?: string;
  presence?: Presence;
  presence_before?: Presence;
  /** The variable whose value 0 means that this one is absent. */
  absent_in?: string;
}

export interface Constraint extends Place {
  constraint: string;
  text?: string;
  indices?: string;
  title?: string;
}

export interface Picture extends Constraint {
  shape: "tasks" | "values" | "rectangles" | "circuit";
  parts: Partial<Record<string, Variable[]>>;
  left_out: number;
  notes: string[];
}

export interface VariableArray {
  name: string;
  count: number;
  variables: Variable[];
  /** The elements that the compiler left out. */
  missing: Cell[];
  /** In order. Both are empty if the variables are in no array. */
  rows: string[];
  columns: string[];
}

export interface State {
  node: number | null;
  event: number;
  port: string;
  rejected: Constraint | null;
  /** The trace lacks the events here. Those that are shown have the numbers of a replay. */
  replayed: boolean;
  enumerations: Partial<Record<string, string[]>>;
  arrays: VariableArray[];
  store: (Constraint & { fresh: boolean })[];
  store_count: number;
  pictures: Constraint[];
  picture: Picture | null;
}

export interface Steps {
  event: number;
  steps: (Place & { event: number; port: string; text: string })[];
}

export interface WhyStep extends Place {
  kind: string;
  text: string;
  event: number;
  node: number | null;
  /** How many steps it stands for. */
  count: number;
}

export interface Why {
  text: string;
  places: Place[];
  decisions: { text: string; node: number | null }[];
  steps: WhyStep[];
  replayed: boolean;
}
