// Rectangles that must not overlap: where each may lie, and what it is sure to cover.
import type { JSX } from "preact";
import { fittedName, letterWidth } from "../../../format";
import { Axes, chartScales } from "../../../parts/axes";
import { box, Figure } from "../../../parts/figure";
import type { Ranges } from "../answers";
import { highOf, lowOf } from "../ranges";
import { askWhy } from "../values";
import { extentOf, labelOf, spanOf } from "./extent";
import type { PictureProps } from "./tasks";

/** A rectangle with more separate places than this is drawn as one area, of which little is said. */
const mostAreas = 400;

/** Where a name does not fit, its indices say the most. */
function inscription(name: string, width: number): string {
  const fits = name.length * letterWidth <= width;
  return fittedName(fits ? name : name.slice(Math.max(0, name.indexOf("["))), width);
}

export function Rectangles({ parts, size }: PictureProps): JSX.Element {
  const shapes = (parts.x ?? []).map((left, at) => {
    const [bottom = left, width = left, height = left] = [parts.y, parts.width, parts.height].map(
      (part) => part?.[at],
    );
    const sides = [left, bottom, width, height];
    return {
      subject: sides.find((side) => side.id !== undefined) ?? left,
      across: extentOf(left, width),
      up: extentOf(bottom, height),
      placed: sides.every((side) => side.fixed),
      changed: sides.some((side) => side.before),
      tip: `${labelOf(left)}\nx ${left.text}, y ${bottom.text}\n${width.text} by ${height.text}`,
    };
  });
  const [x, y] = chartScales(
    size,
    spanOf(shapes.flatMap((shape) => shape.across.reach)),
    spanOf(shapes.flatMap((shape) => shape.up.reach)),
  );
  const areas = (across: Ranges, up: Ranges): string =>
    across
      .flatMap(([x0, x1]) => up.map(([y0, y1]) => box(x(x0), y(y1), x(x1) - x(x0), y(y0) - y(y1))))
      .join("");
  return (
    <Figure label="The rectangles" size={size}>
      <Axes x={x} y={y} xTitle="x" yTitle="y" />
      {shapes.map(({ subject, across, up, placed, changed, tip }) => {
        const exact =
          across.reach.length * up.reach.length <= mostAreas &&
          across.unlisted.length + up.unlisted.length === 0;
        const [x0, x1] = [x(lowOf(across.sure)), x(highOf(across.sure))];
        const [y0, y1] = [y(lowOf(up.sure)), y(highOf(up.sure))];
        return (
          <g
            class="clickable"
            data-tip={exact ? tip : `${tip}\nIt has too many gaps to draw.`}
            onClick={() => askWhy(subject)}
          >
            {!placed && (
              <path
                class={`reach ${changed ? "changed" : ""} ${exact ? "" : "rough"}`}
                d={
                  exact
                    ? areas(across.reach, up.reach)
                    : areas([spanOf(across.reach)], [spanOf(up.reach)])
                }
              />
            )}
            {!placed && <path class="earliest" d={areas(across.earliest, up.earliest)} />}
            <path class="fixed cell" d={areas(across.sure, up.sure)} />
            {y0 - y1 > 12 && (
              <text class="middle on-solution" x={(x0 + x1) / 2} y={(y0 + y1) / 2}>
                {inscription(labelOf(subject), x1 - x0 - 4)}
              </text>
            )}
          </g>
        );
      })}
    </Figure>
  );
}
