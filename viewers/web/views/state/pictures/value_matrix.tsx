// Variables against values, for alldifferent.
import type { JSX } from "preact";
import type { Ranges, Variable } from "../answers";
import { fittedName, largest, letterWidth, smallest } from "../../../format";
import { box, Figure, Paths, type Point } from "../../../parts/figure";
import { askWhy, fateOf, highOf, lowOf, valueText } from "../values";
import type { PictureProps } from "./tasks";

export function ValueMatrix({ parts, size }: PictureProps): JSX.Element {
  const variables = parts.value ?? [];
  const low = smallest(variables.map((each) => lowOf(each.declared)));
  const count =
    largest(
      variables.map((each) => highOf(each.declared)),
      low,
    ) -
    low +
    1;
  const left = Math.min(150, 14 + letterWidth * largest(variables.map((each) => each.name.length)));
  const row = Math.min(26, (size.height - 28) / variables.length);
  const column = Math.min(44, (size.width - left - 12) / count);
  const cells = new Paths();
  variables.forEach((variable, at) => {
    const add = (ranges: Ranges, fate: string): void => {
      for (const [from, to] of ranges) {
        const step = column >= 6 ? 1 : to - from + 1;
        for (let value = from; value <= to; value += step) {
          const width = Math.max(1, step * column - (column >= 6 ? 1.5 : 0));
          cells.add(
            fate,
            box(left + (value - low) * column, 22 + at * row, width, row > 6 ? row - 1.5 : row),
          );
        }
      }
    };
    add(variable.declared, "gone");
    add(variable.before ?? [], "removed");
    add(variable.domain, fateOf(variable, lowOf(variable.domain)));
  });
  const under = (at?: Point): [Variable, number] | undefined => {
    const variable = at && variables[Math.floor((at.y - 22) / row)];
    const offset = Math.floor(((at?.x ?? 0) - left) / column);
    return variable && offset >= 0 && offset < count ? [variable, low + offset] : undefined;
  };
  const name = (value: number): string => (variables[0] ? valueText(variables[0], value) : "");
  const stride = Math.ceil((letterWidth * (name(low + count - 1).length + 1.5)) / column);
  return (
    <Figure
      label="The values that each variable may take"
      size={size}
      hover={(at) => {
        const found = under(at);
        return found && `${found[0].name}, value ${valueText(...found)}: ${fateOf(...found)}`;
      }}
      click={(at) => {
        const found = under(at);
        return found && askWhy(...found);
      }}
    >
      {cells.draw().sort((a, b) => order.indexOf(String(a.key)) - order.indexOf(String(b.key)))}
      {Array.from({ length: Math.ceil(count / stride) }, (_, at) => (
        <text class="middle faint" x={left + (at * stride + 0.5) * column} y={12}>
          {name(low + at * stride)}
        </text>
      ))}
      {variables.map(
        (variable, at) =>
          at % Math.ceil(11 / row) === 0 && (
            <text class="end" x={left - 6} y={22 + (at + 0.5) * row}>
              {fittedName(variable.name, left - 8)}
            </text>
          ),
      )}
    </Figure>
  );
}

const order = ["gone", "removed", "left", "fixed"];
