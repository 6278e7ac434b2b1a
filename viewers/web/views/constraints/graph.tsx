// Constraints and variables, laid out by springs.
import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from "d3-force";
import { scaleLinear } from "d3-scale";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Network } from "../../answers";
import { counted, fittedName, largest, smallest } from "../../format";
import { samePlace } from "../../parts/controls";
import { Figure, type Point, type Size } from "../../parts/figure";
import { logShare } from "../../parts/legend";
import { select, useSelection } from "../../selection";
import { longName, shortName } from "./ordering";

function spread({ nodes, edges }: Network): Point[] {
  const points = nodes.map((): SimulationNodeDatum => ({}));
  forceSimulation(points)
    .force(
      "links",
      forceLink(edges.map(({ from, to }) => ({ source: from, target: to }))).distance(60),
    )
    .force("charge", forceManyBody().strength(-260))
    .force("room", forceCollide(24))
    .force("x", forceX().strength(0.05))
    .force("y", forceY().strength(0.08))
    .stop()
    .tick(250);
  return points.map(({ x = 0, y = 0 }) => ({ x, y }));
}

export function Graph({ network, size }: { network: Network; size: Size }): JSX.Element {
  const selection = useSelection();
  const points = useMemo(() => spread(network), [network]);
  const scaleFor = (key: "x" | "y", length: number, margin: number): ((at: number) => number) => {
    const values = points.map((point) => point[key]);
    const half = Math.min(length / 2 - margin, 70 * points.length);
    const scale = scaleLinear(
      [smallest(values), largest(values, -Infinity)],
      [length / 2 - half, length / 2 + half],
    );
    return (at) => scale(points[at]?.[key] ?? 0);
  };
  const [x, y] = [scaleFor("x", size.width, 80), scaleFor("y", size.height, 40)];
  const most = largest(network.nodes.map((node) => node.weight));
  const chosen = network.nodes.map((node) =>
    node.kind === "variable"
      ? [selection.variable, selection.variable?.split("[")[0]].includes(node.name)
      : samePlace(node, selection),
  );
  return (
    <Figure label="The graph of constraints and variables" size={size}>
      {network.edges.map(({ from, to, count }) => (
        <line
          class={chosen[from] || chosen[to] ? "tie on-path" : "tie"}
          x1={x(from)}
          y1={y(from)}
          x2={x(to)}
          y2={y(to)}
          stroke-width={0.7 + 4 * logShare(count, most) ** 4}
          data-tip={counted(count, "reduction")}
        />
      ))}
      {network.nodes.map((node, at) => {
        const r = 4 + 8 * logShare(node.weight, most) ** 2;
        const variable = node.kind === "variable";
        return (
          <g
            class="clickable"
            transform={`translate(${x(at)} ${y(at)})`}
            data-tip={`${longName(node)}\n${counted(node.weight, "reduction")}`}
            onClick={() =>
              select(
                variable && !node.name.startsWith("(introduced")
                  ? { variable: node.name }
                  : { file: node.file, line: node.line },
              )
            }
          >
            {variable ? (
              <circle class="solution" r={r} />
            ) : (
              <rect
                class={node.kind === "search" ? "choice" : "failure"}
                x={-r}
                y={-r}
                width={2 * r}
                height={2 * r}
                rx={2}
              />
            )}
            {chosen[at] && <circle class="ring" r={r + 6} />}
            <text class="middle halo" y={r + 10}>
              {fittedName(shortName(node), 190)}
            </text>
          </g>
        );
      })}
    </Figure>
  );
}
