// The shapes of the server's answers. A figure that the trace cannot give is null.
import type { Exact } from "./exact";

export interface RunStatus {
  trace: string;
  model: string;
  loaded: boolean;
  /** Null for a trace that grows. */
  events: number | null;
  events_loaded: number;
  damage: string;
  control: Control | null;
}

export interface Control {
  paused: boolean;
  ended: boolean;
  events: number;
  reason: string;
  pauses: number;
  breakpoints: { number: number; text: string }[];
}

export interface Nogoods {
  count: number;
  nogoods: { node: number; uses: number; text: string; places: Place[] }[];
  arrays: { name: string; share: number }[];
  patterns: { text: string; nogoods: number; places: number; example: string }[];
}

/** What `why` says of a learning solver's failure. */
export interface LearntFailure {
  text: string;
  nogood: string | null;
  decisions: { node: number; text: string; forced: boolean; sets_literal: boolean | null }[];
  /** A line that is only behind an earlier nogood has no steps. */
  places: (Place & { steps: number | null })[];
  used_nogoods: number[];
  unknown_steps: number | null;
}

export interface Progress {
  seconds: number;
  objective: Exact | null;
  bound: Exact | null;
}

export interface Compilation {
  minizinc_seconds: number;
  cached: boolean;
  finished: boolean;
}

export interface CompiledLine extends Place {
  seconds: number;
  variables: number | null;
  constraints: number | null;
  text: string;
}

export interface CompileProfile {
  compilation: Compilation;
  lines: CompiledLine[];
}

export interface WallTime {
  seconds: number;
  loading_seconds: number;
  posting_seconds: number;
  search_seconds: number;
  checking_seconds: number;
}

export interface Info {
  trace: string;
  model: string;
  solver: string;
  solver_version: string;
  level: string;
  goal: string;
  status: string;
  checked: "confirmed" | "refuted" | "unchecked";
  statistics: Record<string, unknown>;
  objective: Exact | null;
  stopped_by: string | null;
  events: number;
  ports: Record<string, number>;
  variables: number | null;
  constraints: number | null;
  nodes: number | null;
  failures: number | null;
  solutions: number;
  solve_seconds: number | null;
  bound: Exact | null;
  /** Of a solver that ran as a program of its own: what it cannot give, as a sentence. */
  unreported: string | null;
  progress?: Progress[];
  compilation: Compilation | null;
  wall: WallTime | null;
  complete: boolean;
  notes: string[];
  answer: string | null;
  running?: boolean;
  /** Each of the user's files, with the short name that tells it from the others. */
  file_labels?: [string, string][];
  /** Of a report that was written with --no-data. */
  data_left_out?: boolean;
}

export interface Milestone {
  solution: number;
  node: number;
  objective: Exact | null;
  nodes: number;
  seconds: number | null;
}

export interface Summary {
  nodes: number;
  failures: number;
  solutions: number;
  seconds: number | null;
  ports: Record<string, number>;
  /** Of the run, of which the other figures may cover a slice. */
  whole: { nodes: number; seconds: number | null };
  objective: Milestone[];
  depths: { depth: number; nodes: number; failures: number; solutions: number }[];
  variables: { name: string; decisions: number; failures: number }[];
  to_best: { nodes: number } | null;
  after_best: { nodes: number } | null;
}

export interface Place {
  file?: string;
  line?: number;
  /** Missing for a line of the model itself. */
  file_label?: string;
}

export interface Cost {
  seconds: number | null;
  time_share: number | null;
  /** An estimate. */
  copying_share: number | null;
  conflict_share: number | null;
  /** Only a whole line has one. */
  compile_seconds?: number | null;
  wakeups: number | null;
  useful_wakeups: number | null;
  firings?: number | null;
  reductions: number | null;
  failures: number | null;
}

export interface ProfileRow extends Cost, Place {
  name?: string;
  text?: string;
  indices?: string;
  constraints?: number;
}

export interface Profile {
  rows: ProfileRow[];
  row_count: number;
  measure: "none" | "seconds" | "wakeups" | "reductions" | "conflict_share";
  learning: Record<"exact_share" | "shared_share" | "unknown_share", number | null> | null;
  unreported: string | null;
  /** Of all the constraints. */
  whole: Cost;
  counts_partial: boolean;
  time: {
    samples: number;
    solver_seconds: number;
    search_share: number;
    copying_share: number;
  } | null;
  /** Of a slice. */
  events?: number;
  partial?: boolean;
}

export interface SourceRow extends Cost {
  line: number;
  last_line: number;
}

export interface SourcePage {
  file: string;
  files: string[];
  first_line: number;
  pages: number;
  lines: string[];
  rows: SourceRow[];
  /** The lines with no constraint, and those inside predicates. */
  other_rows: SourceRow[];
  inner_rows: SourceRow[];
  whole?: Cost;
  partial?: boolean;
}

export interface CostNode extends Cost, Place {
  id: number;
  kind: "model" | "line" | "call" | "loop" | "index" | "constraint";
  name: string;
  constraints: number;
  children?: CostNode[];
  left_out?: number;
  failed_at?: number[];
}

export interface Measures {
  seconds: number;
  reductions: number;
  wakeups: number;
}

/** A subtree, or a run of siblings. It has the positions from `first` up to `end`. */
export interface Entry {
  id: number;
  first: number;
  end: number;
  kind: "choice-point" | "solution" | "failure" | "skipped";
  label: string;
  depth: number;
  size: number;
  failures: number;
  solutions: number;
  own: Measures;
  total: Measures;
  siblings?: number;
  /** Of a solution: its number, from 1. */
  solution?: number;
  side?: "both" | "a" | "b";
}

export interface Entries {
  size: number;
  entries: Entry[];
}

export interface PixelColumn {
  first: number;
  end: number;
  id: number;
  failures: number;
  solutions: number;
  total: Measures;
  first_row: number;
  counts: number[];
}

export interface Pixels {
  size: number;
  row_height: number;
  columns: PixelColumn[];
}

export interface NodeDetail extends Entry {
  /** It ends with the node itself. */
  path: { id: number; label: string }[];
  first_child: number | null;
  previous_sibling: number | null;
  next_sibling: number | null;
  objective?: Exact | null;
  nogood?: string;
  nogood_places?: Place[];
  first_event?: number;
  event?: number;
}

export interface Repeats {
  wasted: number;
  groups: { size: number; copies: number; wasted: number; nodes: { id: number }[] }[];
}

export interface NetworkNode extends Place {
  id: number;
  kind: "search" | "constraint" | "variable";
  name: string;
  constraint?: string;
  weight: number;
}

export interface Network {
  count: string;
  nodes: NetworkNode[];
  edges: { from: number; to: number; count: number }[];
  node_count: number;
  partial: boolean;
}

export interface SampledEvent extends Place {
  event: number;
  port: string;
  depth: number;
  constraint?: string;
  constraint_id?: number | null;
  text?: string;
  variable?: string;
  variable_id?: number;
  minimum?: number;
  size?: number;
}

export interface Events {
  count: number;
  partial: boolean;
  events: SampledEvent[];
}

export type Cell = string | Exact | null;

export interface Rows {
  columns: string[];
  rows: Cell[][];
  more: boolean;
}

export type Changes = Record<
  "seconds_change" | "wakeups_change" | "failures_change",
  number | null
>;

export interface ComparedLine extends Place {
  /** Only if the other run has no time to compare it with. */
  time_share: number | null;
  conflict_share: number | null;
  constraints: number;
}

export interface LineChange extends Changes {
  match: string;
  text: string;
  a: ComparedLine | null;
  b: ComparedLine | null;
  compile_seconds_change: number | null;
  /** If a run was cut short. */
  per_node?: Changes;
}

export interface ComparedRun extends Info {
  cut_short: boolean;
  solver_seconds: number | null;
}

export interface Comparison {
  same_tree: boolean | null;
  shared_nodes: number;
  parting_count: number;
  per_node: boolean;
  caution: string | null;
  a: ComparedRun;
  b: ComparedRun;
  rows: LineChange[];
  merged: Entry[];
}

export interface Finding {
  kind: string;
  share: number;
  share_of: string;
  message: string;
  advice: string;
  places: Place[];
  nodes: number[];
}

export interface Diagnosis {
  findings: Finding[];
  unchecked: string[];
  failed: { tool: string; error: string }[];
}

export interface ToolParameter {
  name: string;
  type: string;
  help: string;
  words: string[];
  default: string | null;
}

export interface ToolEntry {
  name: string;
  title: string;
  origin: string;
  /** The list in its answer that makes its table, or null if it has none. */
  table: string | null;
  parameters: ToolParameter[];
  /** Of a report that was written in a hurry. */
  left_out?: boolean;
}

export interface ToolList {
  tools: ToolEntry[];
  broken: string[];
}
