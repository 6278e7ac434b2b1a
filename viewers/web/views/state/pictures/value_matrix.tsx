// Variables against values, for alldifferent.
import type { JSX } from "preact";
import { fittedName, largest, letterWidth } from "../../../format";
import { Figure, Paths, type Point } from "../../../parts/figure";
import type { Variable } from "../answers";
import { has } from "../ranges";
import { addStrip } from "../strip";
import { askWhy, fateOf, fateWords, valueText } from "../values";
import { labelOf, spanOf } from "./extent";
import type { PictureProps } from "./tasks";

const mostMeasured = 500;

function fateText(variable: Variable, value: number): string {
  const words = { ...fateWords, unlisted: "not drawn" };
  return has(variable.declared, value) || fateOf(variable, value) === "unlisted"
    ? words[fateOf(variable, value)]
    : "never possible";
}

export function ValueMatrix({ parts, size }: PictureProps): JSX.Element {
  const variables = parts.value ?? [];
  const [low, high] = spanOf(variables.flatMap((each) => each.declared));
  const count = high - low + 1;
  const left = Math.min(
    Math.max(150, size.width / 3),
    14 + letterWidth * largest(variables.map((each) => labelOf(each).length)),
  );
  const row = Math.min(26, (size.height - 28) / variables.length);
  const named = variables.find((each) => each.names ?? each.type === "bool");
  const name = (value: number): string => (named ? valueText(named, value) : String(value));
  const measured = Array.from({ length: Math.min(count, mostMeasured) }, (_, at) => low + at);
  const label = letterWidth * (largest([...measured, high].map((each) => name(each).length)) + 1.5);
  const column = Math.min(Math.max(44, label), (size.width - left - 12) / count);
  const stride = Math.ceil(label / column);
  const cells = new Paths();
  variables.forEach((variable, at) =>
    addStrip(cells, variable, {
      x: (value) => left + (value - low) * column,
      top: 22 + at * row,
      height: row > 6 ? row - 1.5 : row,
      gap: column >= 6 ? 1.5 : undefined,
    }),
  );
  const under = (at?: Point): [Variable, number] | undefined => {
    const variable = at && variables[Math.floor((at.y - 22) / row)];
    const offset = Math.floor(((at?.x ?? 0) - left) / column);
    return variable && offset >= 0 && offset < count ? [variable, low + offset] : undefined;
  };
  return (
    <Figure
      label="The values that each variable may take"
      size={size}
      hover={(at) => {
        const found = under(at);
        return found && `${labelOf(found[0])}, value ${name(found[1])}: ${fateText(...found)}`;
      }}
      click={(at) => {
        const found = under(at);
        return found && askWhy(...found);
      }}
    >
      {cells.draw()}
      {Array.from({ length: Math.ceil(count / stride) }, (_, at) => {
        const x = left + (at * stride + 0.5) * column;
        return (
          x + label / 2 < size.width + letterWidth && (
            <text class="middle faint" x={x} y={12}>
              {name(low + at * stride)}
            </text>
          )
        );
      })}
      {variables.map(
        (variable, at) =>
          at % Math.ceil(11 / row) === 0 && (
            <text class="end" x={left - 6} y={22 + (at + 0.5) * row}>
              {fittedName(labelOf(variable), left - 8)}
            </text>
          ),
      )}
    </Figure>
  );
}
