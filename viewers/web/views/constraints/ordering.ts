// The orders in which a matrix can list its constraints.
import type { Network, NetworkNode } from "../../answers";
import { placeText, shortPlace } from "../../format";

export const orders = { model: "model", weight: "weight", cluster: "clusters" };
export type Order = keyof typeof orders;

/** From the heaviest on, each next is the one most tied to those just before it. */
function clustered({ nodes, edges }: Network): NetworkNode[] {
  const pull = new Map(nodes.toSorted((a, b) => b.weight - a.weight).map((node) => [node, 0]));
  const result: NetworkNode[] = [];
  while (pull.size > 0) {
    const [next] = [...pull].reduce((best, each) => (each[1] > best[1] ? each : best));
    result.push(next);
    pull.delete(next);
    pull.forEach((value, node) => pull.set(node, value * 0.7));
    for (const { from, to, count } of edges) {
      const other = nodes[from === next.id ? to : to === next.id ? from : -1];
      if (other && pull.has(other)) {
        pull.set(other, (pull.get(other) ?? 0) + count / Math.sqrt(next.weight * other.weight));
      }
    }
  }
  return result;
}

export function ordered(network: Network, order: Order): NetworkNode[] {
  return order === "cluster"
    ? clustered(network)
    : network.nodes.toSorted((a, b) => (order === "weight" ? b.weight - a.weight : 0));
}

/** The same in every slice of a trace, which an id is not. */
export function keyOf({ kind, file, line, constraint, name }: NetworkNode): string {
  return [kind, file, line, constraint, name].join("\n");
}

export function shortName(node: NetworkNode): string {
  return node.kind === "constraint"
    ? (node.constraint ?? (placeText(node) || node.name))
    : node.name;
}

export function longName(node: NetworkNode): string {
  return node.kind === "constraint" && node.line ? `${shortPlace(node)}: ${node.name}` : node.name;
}
