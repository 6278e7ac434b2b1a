import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Axes, chartScales } from "../../parts/axes";
import { box, Figure, Paths, type Point } from "../../parts/figure";
import { attributes, eventText, extentOf, portAt, valueOf, type Attribute } from "./attributes";
import { markClass, type BrushProps } from "./columns";

export function Scatter(props: BrushProps & { across: Attribute; up: Attribute }): JSX.Element {
  const { events, size, marked, across, up } = props;
  const [frame, setFrame] = useState<string>();
  const [x, y] = chartScales(
    size,
    extentOf(events, across),
    extentOf(events, up),
    up === "port" ? 110 : 62,
  );
  const points = events.flatMap((event) => {
    const [first, second] = [valueOf(event, across), valueOf(event, up)];
    return first === undefined || second === undefined ? [] : { event, x: x(first), y: y(second) };
  });
  const dots = new Paths();
  const side = points.length > 300 ? 3 : 6;
  points.forEach((point) =>
    dots.add(
      markClass(point.event, marked),
      box(point.x - side / 2, point.y - side / 2, side, side),
    ),
  );
  const within = (point: Point, a: Point, b: Point): boolean =>
    (point.x - a.x) * (point.x - b.x) <= 0 && (point.y - a.y) * (point.y - b.y) <= 0;
  return (
    <Figure
      label="A scatter plot of the events"
      size={size}
      hover={(at) => {
        const near = at && points.find((point) => Math.hypot(point.x - at.x, point.y - at.y) < 5);
        return near && eventText(near.event);
      }}
      click={() => props.brush([])}
      drag={(now, start) => setFrame(box(start.x, start.y, now.x - start.x, now.y - start.y))}
      dragEnd={(now, start) => {
        setFrame(undefined);
        props.brush(
          points.filter((point) => within(point, now, start)).map((point) => point.event),
        );
      }}
    >
      <Axes
        x={x}
        y={y}
        xTitle={attributes[across]}
        yTitle={attributes[up]}
        xText={across === "port" ? portAt : undefined}
        yText={up === "port" ? portAt : undefined}
      />
      {dots.draw()}
      {frame && <path class="brush" d={frame} />}
    </Figure>
  );
}
