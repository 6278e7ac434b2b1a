// Stands in for the server in a report, from the answers that the file holds.
import type { CostNode, Entries, Entry, NodeDetail } from "./answers";
import { encode, type Parameters } from "./parameters";

const text = document.getElementById("answers")?.textContent ?? "";
export const isReport = text !== "";

const held = new Map<string, object>();
for (const [target, answer] of Object.entries(JSON.parse(text || "{}") as Record<string, object>)) {
  const [route, search] = target.split("?");
  held.set(`${route}?${encode(Object.fromEntries(new URLSearchParams(search)))}`, answer);
}

function entriesOf(route: string): Entry[] {
  return (held.get(`${route}?`) as Partial<Entries> | undefined)?.entries ?? [];
}

const entries = [
  ...new Map(
    [...entriesOf("tree"), ...entriesOf("icicle")].map((each) => [each.id, each]),
  ).values(),
].sort((a, b) => a.first - b.first);

function node({ node: id }: Parameters): NodeDetail | undefined {
  const own = entries.find((entry) => entry.id === id && (entry.siblings ?? 1) === 1);
  return (
    own && {
      ...own,
      path: entries.filter((entry) => entry.first <= own.first && own.first < entry.end),
      first_child: null,
    }
  );
}

function find({ after, kind, label, backwards }: Parameters): object | undefined {
  const plain = (words: string): string => words.replaceAll(" ", "").toLowerCase();
  const order = backwards ? entries.toReversed() : entries;
  const start = order.findIndex((entry) => entry.id === after) + 1;
  const found = [...order.slice(start), ...order.slice(0, start)].find((entry) =>
    kind ? entry.kind === kind : plain(entry.label).includes(plain(String(label))),
  );
  const whole = entries.length === (held.get("tree?") as Entries).size;
  return found || whole ? { node: found?.id ?? null } : undefined;
}

function costs({ id, file, line, subtree, from }: Parameters): CostNode | undefined {
  const left = subtree === undefined && from === undefined ? [held.get("costs?") as CostNode] : [];
  for (const part of left) {
    if (part.id === id || (part.kind === "line" && part.file === file && part.line === line)) {
      return part.children && part;
    }
    left.push(...(part.children ?? []));
  }
  return undefined;
}

const workedOut: Partial<Record<string, (parameters: Parameters) => object | undefined>> = {
  node,
  find,
  costs,
};

export function answerFromReport(route: string, parameters: Parameters): object {
  const answer = held.get(`${route}?${encode(parameters)}`) ?? workedOut[route]?.(parameters);
  if (answer === undefined) {
    throw new Error("This report does not hold that. Open the trace with cptrace view to see it.");
  }
  if ("error" in answer) {
    throw new Error(String(answer.error));
  }
  return answer;
}
