// The shapes of the answers that the State view asks for.
import type { Place } from "../../answers";

export type Ranges = [number, number][];

/** A constant has no id. */
export interface Variable {
  name: string;
  id?: number;
  type?: string;
  text: string;
  domain: Ranges;
  declared: Ranges;
  before?: Ranges;
  required?: Ranges;
  required_before?: Ranges;
  names?: string[];
}

export interface Constraint extends Place {
  constraint: string;
  text?: string;
  indices?: string;
}

export interface Picture extends Constraint {
  shape: "tasks" | "values" | "rectangles" | "circuit";
  parts: Partial<Record<string, Variable[]>>;
  left_out: number;
}

export interface VariableArray {
  name: string;
  count: number;
  variables: Variable[];
}

export interface State {
  node: number | null;
  event: number;
  port: string;
  rejected: Constraint | null;
  /** The trace lacks the events here. Those that are shown have the numbers of a replay. */
  replayed: boolean;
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

export interface Why {
  text: string;
  places: Place[];
  decisions: { text: string; node: number | null }[];
  steps: (Place & { kind: string; text: string; event: number; node: number | null })[];
  replayed: boolean;
}
