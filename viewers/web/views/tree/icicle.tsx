// Each subtree as a bar under its parent, as wide as it has nodes.
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Entries, Entry } from "../../answers";
import { fitted, largest } from "../../format";
import { box, Figure, Paths, type Point, type Size } from "../../parts/figure";
import { Shown } from "../../parts/panel";
import { nearestNode } from "../../report";
import { select } from "../../selection";
import { entryText, paint, perNode, scaleTop, type TreeMeasure } from "./paint";
import { StripAxes, topMargin } from "./strip_axes";
import { leftMargin, useWindow, type TreeWindow } from "./window";

export interface StripProps {
  size: Size;
  measure: TreeMeasure;
  selected?: Entry;
  /** It is told the top of the measure's scale. */
  scaled: (top: number) => void;
}

function Bars(props: StripProps & { entries: Entry[]; window: TreeWindow<Entries> }): JSX.Element {
  const { size, measure, selected, entries } = props;
  const { x, gestures, show } = props.window;
  const top =
    measure === "kind" ? 0 : scaleTop(entries.map((entry) => perNode(entry, measure, true)));
  useEffect(() => props.scaled(top), [top]);
  const deepest = largest(entries.map((entry) => entry.depth));
  const row = Math.min(34, (size.height - topMargin - 8) / (deepest + 1));
  const frame = ({ first, end, depth }: Entry): [number, number, number, number] => {
    const [left, right] = [Math.max(x(first), leftMargin), Math.min(x(end), size.width - 12)];
    return [left, topMargin + depth * row, right - left, row];
  };
  const [bars, texts] = [new Paths(), [] as JSX.Element[]];
  for (const entry of entries) {
    const [left, y, width] = frame(entry);
    const colour = paint(entry, true, measure, top);
    if (width > 0) {
      bars.add(colour, box(left, y, Math.max(0.7, width - 1), row > 5 ? row - 1 : row));
    }
    if (width > 34 && row >= 12) {
      texts.push(
        <text class={`on-${colour}`} x={left + 4} y={y + row / 2}>
          {fitted(entry.label || (entry.depth ? "" : "root"), width - 7)}
        </text>,
      );
    }
  }
  const under = (at?: Point): Entry | undefined =>
    at &&
    entries.find(
      ({ first, end, depth }) =>
        depth === Math.floor((at.y - topMargin) / row) && x(first) <= at.x && at.x < x(end),
    );
  const outline = selected && frame(selected);
  return (
    <Figure
      label="The search tree, as an icicle"
      size={size}
      {...gestures}
      hover={(at) => {
        const entry = under(at);
        return entry && entryText(entry);
      }}
      click={(at) => {
        const entry = under(at);
        return (
          entry &&
          (entry.id === selected?.id
            ? show(entry.first, entry.end)
            : select({ node: nearestNode(entry.id, entry.first) }))
        );
      }}
    >
      {bars.draw()}
      {texts}
      {outline && outline[2] > 0 && (
        <path class="ring" data-node={selected.id} d={box(...outline)} />
      )}
      <StripAxes x={x} depths={[0, deepest]} height={row * (deepest + 1)} />
    </Figure>
  );
}

export function Icicle(props: StripProps): JSX.Element {
  const window = useWindow<Entries>("icicle", props.size.width, props.selected);
  return (
    <Shown asked={window.asked}>
      {({ entries }) => <Bars {...props} entries={entries} window={window} />}
    </Shown>
  );
}
