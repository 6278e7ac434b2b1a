// Rectangles that must not overlap: where each may lie, and what it is sure to cover.
import type { JSX } from "preact";
import { fittedName, largest, smallest } from "../../../format";
import { Axes, chartScales } from "../../../parts/axes";
import { box, Figure } from "../../../parts/figure";
import { askWhy, highOf, isFixed, lowOf } from "../values";
import type { PictureProps } from "./tasks";

export function Rectangles({ parts, size }: PictureProps): JSX.Element {
  const shapes = (parts.x ?? [])
    .map((left, at) => ({
      left,
      bottom: parts.y?.[at] ?? left,
      width: lowOf(parts.width?.[at]?.domain),
      height: lowOf(parts.height?.[at]?.domain),
    }))
    .filter(({ width, height }) => width > 0 && height > 0);
  const [x, y] = chartScales(
    size,
    [
      smallest(shapes.map((s) => lowOf(s.left.domain))),
      largest(shapes.map((s) => highOf(s.left.domain) + s.width)),
    ],
    [
      smallest(shapes.map((s) => lowOf(s.bottom.domain))),
      largest(shapes.map((s) => highOf(s.bottom.domain) + s.height)),
    ],
  );
  const area = (x0: number, x1: number, y0: number, y1: number): string =>
    x1 > x0 && y1 > y0 ? box(x(x0), y(y1), x(x1) - x(x0), y(y0) - y(y1)) : "";
  return (
    <Figure label="The rectangles" size={size}>
      <Axes x={x} y={y} xTitle="x" yTitle="y" />
      {shapes.map(({ left, bottom, width, height }) => {
        const [x0, x1, y0, y1] = [
          lowOf(left.domain),
          highOf(left.domain),
          lowOf(bottom.domain),
          highOf(bottom.domain),
        ];
        const placed = isFixed(left) && isFixed(bottom);
        return (
          <g
            class="clickable"
            data-tip={`${left.name}: ${left.text}\n${bottom.name}: ${bottom.text}\n${width} by ${height}`}
            onClick={() => askWhy(left)}
          >
            {!placed && (
              <path
                class={left.before || bottom.before ? "reach changed" : "reach"}
                d={area(x0, x1 + width, y0, y1 + height)}
              />
            )}
            {!placed && <path class="earliest" d={area(x0, x0 + width, y0, y0 + height)} />}
            <path class="fixed cell" d={area(x1, x0 + width, y1, y0 + height)} />
            {placed && y(0) - y(height) > 12 && (
              <text class="middle on-solution" x={x(x0 + width / 2)} y={y(y0 + height / 2)}>
                {fittedName(left.name, x(width) - x(0) - 4)}
              </text>
            )}
          </g>
        );
      })}
    </Figure>
  );
}
