// The influence matrix, with a lens that widens the rows and columns near the pointer.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Network, NetworkNode } from "../../answers";
import { brief, clamp, fitted, fittedName, grouped, largest, sum } from "../../format";
import { samePlace } from "../../parts/controls";
import { box, Figure, Paths, type Point, type Size } from "../../parts/figure";
import { heat, logShare } from "../../parts/legend";
import { select, useSelection } from "../../selection";
import { keyOf, longName, shortName } from "./ordering";

interface MatrixProps {
  /** The rows and the columns. */
  nodes: NetworkNode[];
  /** It may be of a slice, and so have other nodes. */
  network: Network;
  lens: boolean;
  size: Size;
}

const top = 64;

/** The edges of `count` bands. Those near the focus, from 0 to 1, grow towards `wanted` pixels. */
function bands(
  count: number,
  start: number,
  length: number,
  wanted: number,
  focus?: number,
): number[] {
  const boost = clamp((wanted * count) / length - 1, 0, 12) * 1.6;
  const weights = Array.from({ length: count }, (_, at) =>
    focus === undefined ? 1 : 1 + boost * Math.exp(-(((at + 0.5 - focus * count) / 2.5) ** 2)),
  );
  const unit = length / sum(weights);
  const edges = [start];
  weights.forEach((weight, at) => edges.push((edges[at] ?? 0) + weight * unit));
  return edges;
}

function bandAt(edges: number[], place: number): number {
  return edges.findIndex((edge) => edge > place) - 1;
}

export function Matrix({ nodes, network, lens, size }: MatrixProps): JSX.Element {
  const selection = useSelection();
  const [pointer, setPointer] = useState<Point>();
  const count = nodes.length;
  const height = Math.min(size.height - top - 10, 84 * count);
  const width = Math.min(0.62 * size.width - 50, Math.max(height, Math.min(110 * count, 700)));
  const labelWidth = Math.min(560, size.width - width - 60);
  const left = (size.width - width + labelWidth) / 2 - 20;
  const inside =
    pointer &&
    pointer.x > left &&
    pointer.x < left + width &&
    pointer.y > top &&
    pointer.y < top + height;
  const focus = lens && inside ? pointer : undefined;
  const xs = bands(count, left, width, 44, focus && (focus.x - left) / width);
  const ys = bands(count, top, height, 20, focus && (focus.y - top) / height);
  const band = (edges: number[], at: number): [number, number] => [
    edges[at] ?? 0,
    (edges[at + 1] ?? 0) - (edges[at] ?? 0),
  ];

  const places = new Map(nodes.map((node, at) => [keyOf(node), at]));
  const placeOf = network.nodes.map((node) => places.get(keyOf(node)));
  const counts = new Map<number, number>();
  for (const edge of network.edges) {
    const [row, column] = [placeOf[edge.from], placeOf[edge.to]];
    if (row !== undefined && column !== undefined) {
      counts.set(row * count + column, edge.count);
      if (network.count === "explanations") {
        counts.set(column * count + row, edge.count);
      }
    }
  }
  const most = largest([...counts.values()]);
  const [cells, figures] = [new Paths(), [] as JSX.Element[]];
  for (const [cell, value] of counts) {
    const [[x, wide], [y, high]] = [band(xs, cell % count), band(ys, Math.floor(cell / count))];
    const colour = heat(logShare(value, most) ** 2);
    cells.add(colour, box(x + 0.5, y + 0.5, wide - 1, high - 1));
    if (wide >= 36 && high >= 13) {
      figures.push(
        <text class={`middle count on-${colour}`} x={x + wide / 2} y={y + high / 2}>
          {brief(value)}
        </text>,
      );
    }
  }
  const tip = (at: Point): string | undefined => {
    const [row, column] = [bandAt(ys, at.y), bandAt(xs, at.x)];
    const [from, to] = [nodes[row], nodes[column]];
    const verb = network.count === "explanations" ? "stood in an explanation with" : "woke";
    return from && to
      ? `${longName(from)}\n${verb}\n${longName(to)}\n${grouped(counts.get(row * count + column) ?? 0)} times`
      : from && longName(from);
  };
  return (
    <Figure
      label="The influence matrix"
      size={size}
      hover={(at) => {
        setPointer(at);
        return at && tip(at);
      }}
      click={(at) => {
        const node = nodes[bandAt(ys, at.y)];
        return node && select({ file: node.file, line: node.line });
      }}
    >
      <path class="heat h0" d={box(left, top, width, height)} />
      {cells.draw()}
      {figures}
      {nodes.map((node, at) => {
        const [[x, wide], [y, high]] = [band(xs, at), band(ys, at)];
        const chosen = samePlace(node, selection);
        const shown = (extent: number): boolean => at % Math.ceil(11 / extent) === 0;
        return (
          <g class={chosen ? "strong" : ""}>
            {shown(high) && (
              <text class="end" x={left - 8} y={y + high / 2}>
                {fitted(longName(node), labelWidth - 10)}
              </text>
            )}
            {shown(wide / 1.4) && (
              <text
                class={wide > 60 ? "middle" : ""}
                transform={`translate(${x + wide / 2} ${top - 10}) rotate(${wide > 60 ? 0 : -45})`}
              >
                {fittedName(shortName(node), Math.max(62, wide - 6))}
              </text>
            )}
            {chosen && !node.constraint && <path class="ring" d={box(left, y, width, high)} />}
          </g>
        );
      })}
    </Figure>
  );
}
