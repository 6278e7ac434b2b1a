// One variable's domain: a chip for each value, or a bar if it has many.
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Paths } from "../../parts/figure";
import { select, useSelection } from "../../selection";
import type { Variable } from "./answers";
import { countOf, highOf, lowOf, valuesOf } from "./ranges";
import { addStrip } from "./strip";
import { absenceOf, askWhy, byFate, fateOf, stepOf, valueText } from "./values";

const mostChips = 16;

export function fitsChips({ type, declared }: Variable): boolean {
  return type !== "float" && countOf(declared) <= mostChips;
}

function Absence({ variable }: { variable: Variable }): JSX.Element | null {
  const fate = absenceOf(variable);
  const { absent_in } = variable;
  const ask = (): void =>
    select({
      variable: absent_in,
      value: fate !== "fixed" ? "0" : undefined,
    });
  return fate ? (
    <button
      class={`value absence ${fate}`}
      aria-label={`${variable.name} absent ${fate === "unlisted" ? "unknown" : fate}`}
      title={
        fate === "unlisted"
          ? "The trace does not say whether it occurs"
          : absent_in
            ? undefined
            : "MiniZinc decided this while compiling"
      }
      disabled={!absent_in}
      onClick={ask}
    >
      {fate === "unlisted" ? "absent?" : "absent"}
    </button>
  ) : null;
}

function Chips({ variable, askedValue }: { variable: Variable; askedValue?: string }): JSX.Element {
  return (
    <span class="chips">
      {valuesOf(variable.declared).map((value) => {
        const fate = fateOf(variable, value);
        const asked = askedValue === String(value);
        return (
          <button
            class={`value ${fate} ${asked ? "asked" : ""}`}
            tabIndex={fate === "removed" ? 0 : -1}
            aria-label={`${variable.name} ${valueText(variable, value)} ${fate}`}
            onClick={() =>
              askWhy(variable, fate === "fixed" && !variable.required ? undefined : value)
            }
          >
            {valueText(variable, value)}
          </button>
        );
      })}
      <Absence variable={variable} />
    </span>
  );
}

/** The lost value that is nearest to a place, if one is within reach. */
function lostNear(variable: Variable, place: number, reach: number): number | undefined {
  const { removed, gone } = byFate(variable);
  const nearest = [...removed, ...gone]
    .map(([low, high]) => Math.max(low, Math.min(high, place)))
    .sort((a, b) => Math.abs(a - place) - Math.abs(b - place))[0];
  return nearest !== undefined && Math.abs(nearest - place) <= reach ? nearest : undefined;
}

function Track({ variable }: { variable: Variable }): JSX.Element {
  const low = lowOf(variable.declared);
  // The span of a float with no bounds is itself too large for a number, but its half is not.
  const half = (highOf(variable.declared) + stepOf(variable)) / 2 - low / 2 || 1;
  const paths = new Paths();
  addStrip(paths, variable, {
    x: (value) => 98 * ((value / 2 - low / 2) / half),
    top: 0,
    height: 1,
  });
  const pick = (event: MouseEvent): void => {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    const perPixel = (2 * half) / (0.98 * width);
    const place = Math.floor(low + (event.clientX - left) * perPixel);
    event.stopPropagation();
    askWhy(variable, stepOf(variable) ? lostNear(variable, place, 3 * perPixel) : undefined);
  };
  return (
    <svg class="track" viewBox="0 0 100 1" preserveAspectRatio="none" onClick={pick}>
      {paths.draw()}
    </svg>
  );
}

function Bar({ variable }: { variable: Variable }): JSX.Element {
  return (
    <button
      class={`range ${variable.type === "float" ? "whole" : ""}`}
      aria-label={`${variable.name} ${variable.text}`}
      onClick={() => askWhy(variable)}
    >
      <span class={variable.fixed ? "strong" : ""}>{variable.text}</span>
      {variable.type !== "term" && <Track variable={variable} />}
    </button>
  );
}

export function Domain({ variable, chips }: { variable: Variable; chips: boolean }): JSX.Element {
  const selection = useSelection();
  const chosen = selection.variable === variable.name;
  const askedValue = chosen ? selection.value : undefined;
  const values = useMemo(
    () =>
      chips && fitsChips(variable) ? (
        <Chips variable={variable} askedValue={askedValue} />
      ) : (
        <Bar variable={variable} />
      ),
    [variable, chips, askedValue],
  );
  return (
    <div
      class={`domain ${variable.before ? "changed" : ""} ${chosen ? "selected" : ""}`}
      data-variable={variable.name}
      title={`${variable.name}: ${variable.text}`}
    >
      {values}
    </div>
  );
}
