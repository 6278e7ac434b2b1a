// Stands in for the server in a report, from the answers that the file holds.
import type { CostNode, Entries, Entry, NodeDetail } from "./answers";
import { parseExactly } from "./exact";
import { encode, type Parameters } from "./parameters";

const text = document.getElementById("answers")?.textContent ?? "";
export const isReport = text !== "";

const held = new Map<string, object>();
for (const [target, answer] of Object.entries(parseExactly(text || "{}") as object)) {
  const [route, search] = target.split("?");
  held.set(`${route}?${encode(Object.fromEntries(new URLSearchParams(search)))}`, answer as object);
}

/** The outline of the whole tree, and then those that lead to single nodes. */
const outlines = [...held].flatMap(([target, answer]) =>
  target.startsWith("tree?") && "entries" in answer ? [answer as Entries] : [],
);
const isNode = ({ siblings = 1 }: Entry): boolean => siblings === 1;
const nodes = new Map(
  outlines.flatMap((outline) => outline.entries.filter(isNode)).map((each) => [each.id, each]),
);
const entries = [...nodes.values()].sort((a, b) => a.first - b.first);

function pathTo(position: number): Entry[] {
  return entries.filter((entry) => entry.first <= position && position < entry.end);
}

function node({ node: id }: Parameters): NodeDetail | undefined {
  const own = nodes.get(Number(id));
  if (!own) {
    return undefined;
  }
  const path = pathTo(own.first);
  const at = (depth: number, test: (entry: Entry) => boolean): number | null =>
    entries.find((entry) => entry.depth === depth && test(entry))?.id ?? null;
  return {
    ...own,
    path,
    first_child: at(own.depth + 1, ({ first }) => first === own.first + 1),
    previous_sibling: at(own.depth, ({ end }) => end === own.first),
    next_sibling: at(own.depth, ({ first }) => first === own.end),
  };
}

function tree({ reveal }: Parameters): Entries | undefined {
  return outlines.find((each) => each.entries.some((one) => one.id === reveal && isNode(one)));
}

function find({ after, kind, label, backwards }: Parameters): object | undefined {
  const plain = (words: string): string => words.replaceAll(" ", "").toLowerCase();
  const order = backwards ? entries.toReversed() : entries;
  const start = order.findIndex((entry) => entry.id === after) + 1;
  const found = [...order.slice(start), ...order.slice(0, start)].find((entry) =>
    kind ? entry.kind === kind : plain(entry.label).includes(plain(String(label))),
  );
  const noSolution = kind === "solution" && entries.every((entry) => entry.solutions === 0);
  const whole = noSolution || entries.length === outlines[0]?.size;
  return found || whole ? { node: found?.id ?? null } : undefined;
}

function costs({ id, file, line, subtree, from }: Parameters): CostNode | undefined {
  const model = held.get("costs?") as CostNode;
  const left = subtree === undefined && from === undefined ? [model] : [];
  for (const part of left) {
    if (part.id === id || (part.kind === "line" && part.file === file && part.line === line)) {
      return part;
    }
    left.push(...(part.children ?? []));
  }
  return left.length > 0 && line !== undefined && !model.left_out ? model : undefined;
}

const workedOut: Partial<Record<string, (parameters: Parameters) => object | undefined>> = {
  node,
  tree,
  find,
  costs,
};

function lookUp(route: string, parameters: Parameters): object | undefined {
  return held.get(`${route}?${encode(parameters)}`) ?? workedOut[route]?.(parameters);
}

/** Whether the page can get this answer. Only a report lacks any. */
export function canAsk(route: string, parameters: Parameters = {}): boolean {
  const answer = isReport ? lookUp(route, parameters) : {};
  return answer !== undefined && !("error" in answer);
}

export function canShowNode(id: number): boolean {
  return !isReport || nodes.has(id);
}

/** The node at a position or, if a report lacks it, the nearest that it has above it. */
export function nearestNode(id: number, position: number): number | undefined {
  return canShowNode(id) ? id : pathTo(position).at(-1)?.id;
}

export function answerFromReport(route: string, parameters: Parameters): object {
  const answer = lookUp(route, parameters);
  if (answer === undefined) {
    throw new Error("This report does not hold that. Open the trace with cptrace view to see it.");
  }
  if ("error" in answer) {
    throw new Error(String(answer.error));
  }
  return answer;
}
