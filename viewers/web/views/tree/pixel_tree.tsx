// The nodes in order of visit, each a pixel at its depth, above a chart of what they cost.
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { PixelColumn, Pixels } from "../../answers";
import { counted, grouped, largest } from "../../format";
import { box, Figure, Paths, type Point } from "../../parts/figure";
import { heat } from "../../parts/legend";
import { Shown } from "../../parts/panel";
import { nearestNode } from "../../report";
import { select } from "../../selection";
import type { StripProps } from "./icicle";
import { measureText, scaleTop, treeMeasures } from "./paint";
import { StripAxes, topMargin } from "./strip_axes";
import { leftMargin, useWindow, type TreeWindow } from "./window";

const chartHeight = 70;

function Columns(props: StripProps & { pixels: Pixels; window: TreeWindow<Pixels> }): JSX.Element {
  const { size, measure, selected } = props;
  const { columns, row_height } = props.pixels;
  const { x, gestures } = props.window;
  const charted =
    measure !== "kind"
      ? measure
      : columns.some(({ total }) => total.reductions)
        ? "reductions"
        : "seconds";
  const valueOf = (column: PixelColumn): number =>
    column.total[charted] / (column.end - column.first);
  const top = scaleTop(columns.map(valueOf));
  useEffect(() => props.scaled(top), [top]);
  const rows = largest(
    columns.map((column) => column.first_row + column.counts.length),
    1,
  );
  const row = Math.min(30, (size.height - topMargin - chartHeight - 50) / rows);
  const floor = size.height - 8;
  const [bands, pixels] = [new Paths(), new Paths()];
  for (const column of columns) {
    const [left, width] = [x(column.first), x(column.end) - x(column.first)];
    if (left + width < 0 || left > size.width) {
      continue;
    }
    const most = largest(column.counts);
    const colour = measure === "kind" ? "" : heat(valueOf(column) / top);
    const single = column.end - column.first === 1;
    const plain = !single
      ? "pixel"
      : column.failures
        ? "failure"
        : column.solutions
          ? "solution"
          : "choice";
    column.counts.forEach((count, at) => {
      if (count > 0) {
        const y = topMargin + (column.first_row + at) * row;
        pixels.add(
          `crisp ${colour || plain} d${Math.ceil((4 * count) / most)}`,
          box(left, y, width, row),
        );
      }
    });
    const bar = Math.min(1, valueOf(column) / (top || 1)) * chartHeight;
    pixels.add(`crisp ${colour || "choice"}`, box(left, floor - bar, width, bar));
    if (column.solutions > 0) {
      bands.add("solution crisp", box(left, topMargin + rows * row + 4, Math.max(2, width), 10));
    }
  }
  const under = (at?: Point): PixelColumn | undefined =>
    at && columns.find((column) => x(column.first) <= at.x && at.x < x(column.end));
  return (
    <Figure
      label="The search tree, as pixels"
      size={size}
      {...gestures}
      hover={(at) => {
        const column = under(at);
        return (
          column &&
          `${counted(column.end - column.first, "node")} from number ${grouped(column.first)}\n` +
            `${counted(column.failures, "failure")}, ${counted(column.solutions, "solution")}`
        );
      }}
      click={(at) => {
        const column = under(at);
        return column && select({ node: nearestNode(column.id, column.first) });
      }}
    >
      {bands.draw()}
      {pixels.draw()}
      {selected && (
        <path
          class="ring"
          data-node={selected.id}
          d={`M${x(selected.first + 0.5)} ${topMargin}V${floor}`}
        />
      )}
      <StripAxes x={x} depths={[0, rows * row_height - 1]} height={rows * row} />
      <text class="faint halo" x={leftMargin} y={floor - chartHeight - 12}>
        {top > 0 && `${treeMeasures[charted]} for each node, up to ${measureText(charted, top)}`}
      </text>
    </Figure>
  );
}

export function PixelTree(props: StripProps): JSX.Element {
  const window = useWindow<Pixels>("pixels", props.size.width, props.selected);
  return (
    <Shown asked={window.asked}>
      {(pixels) => <Columns {...props} pixels={pixels} window={window} />}
    </Shown>
  );
}
