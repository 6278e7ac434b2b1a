// Parallel columns: each event is a thin row, and each attribute a column with a mark at its value.
import { scaleLinear } from "d3-scale";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SampledEvent } from "../../answers";
import { brief, clamp, fitted } from "../../format";
import { box, Figure, Paths, type Point, type Size } from "../../parts/figure";
import { attributes, eventText, extentOf, valueOf, type Attribute } from "./attributes";

export interface BrushProps {
  events: SampledEvent[];
  size: Size;
  /** The events to show in full colour. If there are none, all are. */
  marked: Set<SampledEvent>;
  brush: (events: SampledEvent[]) => void;
}

interface ColumnsProps extends BrushProps {
  order: Attribute;
  sort: (by: Attribute) => void;
  split: boolean;
}

export function markClass(event: SampledEvent, marked: Set<SampledEvent>): string {
  return `port-mark port-${event.port} ${marked.size > 0 && !marked.has(event) ? "dim" : ""}`;
}

const top = 42;
const names = Object.keys(attributes) as Attribute[];

/** With `split`, each port has a band, and even a rare one has room for its name. */
function rowsOf({
  events,
  order,
  split,
  size,
}: ColumnsProps): { event: SampledEvent; y: number; height: number }[] {
  const by = (key: Attribute, a: SampledEvent, b: SampledEvent): number =>
    (valueOf(a, key) ?? Number.MAX_VALUE) - (valueOf(b, key) ?? Number.MAX_VALUE);
  const sorted = events.toSorted((a, b) => (split ? by("port", a, b) : 0) || by(order, a, b));
  const counts = new Map<string, number>();
  events.forEach(({ port }) => counts.set(port, (counts.get(port) ?? 0) + 1));
  const reserved = split ? 16 : 0;
  const share = Math.min(18, (size.height - top - 8 - reserved * counts.size) / events.length);
  let y = top;
  return sorted.map((event, at) => {
    y += split && at > 0 && sorted[at - 1]?.port !== event.port ? 4 : 0;
    const height = share + (split ? 12 / (counts.get(event.port) ?? 1) : 0);
    y += height;
    return { event, y: y - height, height };
  });
}

export function Columns(props: ColumnsProps): JSX.Element {
  const { events, size, marked, order, split } = props;
  const [band, setBand] = useState<[number, number]>();
  const rows = rowsOf(props);
  const width = (size.width - 16) / names.length;
  const leftOf = (at: number): number => 8 + at * width;
  const marks = new Paths();
  const extents = names.map((name) => extentOf(events, name));
  names.forEach((name, at) => {
    const x = scaleLinear(extents[at] ?? [], [leftOf(at) + 4, leftOf(at) + width - 18]);
    for (const { event, y, height } of rows) {
      const value = valueOf(event, name);
      if (value !== undefined) {
        const [left, wide] = name === "port" ? [leftOf(at), split ? 8 : width - 8] : [x(value), 6];
        marks.add(
          markClass(event, marked),
          box(left, y, wide, name === "port" ? height + 0.3 : Math.max(1.6, height)),
        );
      }
    }
  });
  const under = (at?: Point): SampledEvent | undefined =>
    at && rows.find(({ y, height }) => y <= at.y && at.y < y + height)?.event;
  const between = (a: Point, b: Point): [number, number] => [
    clamp(Math.min(a.y, b.y), top, size.height),
    clamp(Math.max(a.y, b.y), top, size.height),
  ];
  return (
    <Figure
      label="The events, in parallel columns"
      size={size}
      hover={(at) => {
        const event = under(at);
        return event && eventText(event);
      }}
      click={(at) => at.y > top && props.brush([])}
      drag={(now, start) => setBand(between(now, start))}
      dragEnd={(now, start) => {
        const [from, to] = between(now, start);
        setBand(undefined);
        props.brush(
          rows.filter(({ y, height }) => y + height > from && y < to).map((row) => row.event),
        );
      }}
    >
      {names.map((name, at) => (
        <g
          class="clickable"
          data-tip={`Sort by ${attributes[name]}`}
          onClick={() => props.sort(name)}
        >
          <path class="lane" d={box(leftOf(at), 4, width - 8, size.height - 8)} />
          <text class={name === order ? "strong" : ""} x={leftOf(at) + 5} y={15}>
            {fitted(attributes[name] + (name === order ? " ↓" : ""), width - 10)}
          </text>
          {name !== "port" && (
            <text class="faint" x={leftOf(at) + 5} y={31}>
              {fitted(
                events.some((event) => valueOf(event, name) !== undefined)
                  ? (extents[at] ?? []).map(brief).join("…")
                  : "unknown",
                width - 10,
              )}
            </text>
          )}
        </g>
      ))}
      <g class="inert">{marks.draw()}</g>
      {rows.map(
        ({ event, y }, at) =>
          split &&
          rows[at - 1]?.event.port !== event.port && (
            <>
              <line class="axis" x1={8} x2={size.width - 16} y1={y - 2} y2={y - 2} />
              <text x={20} y={y + 6}>
                {fitted(event.port, width - 16)}
              </text>
            </>
          ),
      )}
      {band && <path class="brush" d={box(4, band[0], size.width - 16, band[1] - band[0])} />}
    </Figure>
  );
}
