// Arrays of variables as grids, in which each domain shows what it has lost.
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Ranges, Variable, VariableArray } from "./answers";
import { grouped, largest } from "../../format";
import { useSelection } from "../../selection";
import { askWhy, countOf, fateOf, highOf, isFixed, lowOf, valuesOf, valueText } from "./values";

const mostChips = 16;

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
    </span>
  );
}

function Bar({ variable }: { variable: Variable }): JSX.Element {
  const low = lowOf(variable.declared);
  const step = variable.type === "float" ? 0 : 1;
  const span = highOf(variable.declared) - low + step || 1;
  const pieces = (ranges: Ranges, fate: string): JSX.Element[] =>
    ranges.map(([from, to]) => (
      <i
        class={fate}
        style={{
          left: `${(97 * (from - low)) / span}%`,
          width: `${(97 * (to - from + step)) / span}%`,
        }}
      />
    ));
  return (
    <button
      class="range"
      aria-label={`${variable.name} ${variable.text}`}
      onClick={() => askWhy(variable)}
    >
      <span class={isFixed(variable) ? "strong" : ""}>{variable.text}</span>
      {variable.type !== "term" && (
        <span class="track">
          {pieces(variable.before ?? [], "removed")}
          {pieces(variable.domain, isFixed(variable) ? "fixed" : "left")}
        </span>
      )}
    </button>
  );
}

function fitsChips({ type, declared }: Variable): boolean {
  return type !== "float" && countOf(declared) <= mostChips;
}

function Cell({ variable, chips }: { variable: Variable; chips: boolean }): JSX.Element {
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

function indicesOf({ name }: Variable): string[] {
  return name.slice(name.indexOf("[") + 1, -1).split(",");
}

function distinct(labels: string[]): string[] {
  return [...new Set(labels)].sort((a, b) => (/^[-\d,]+$/.test(a + b) ? compareIndices(a, b) : 0));
}

function compareIndices(a: string, b: string): number {
  const second = b.split(",");
  return (
    a
      .split(",")
      .map((part, at) => Number(part) - Number(second[at]))
      .find(Boolean) ?? 0
  );
}

/** The last index runs across, and the others down. */
function Grid({ variables }: { variables: Variable[] }): JSX.Element {
  const cells = new Map(variables.map((variable) => [indicesOf(variable).join(), variable]));
  const rows = distinct(variables.map((variable) => indicesOf(variable).slice(0, -1).join()));
  const columns = distinct(variables.map((variable) => indicesOf(variable).at(-1) ?? ""));
  const chips =
    variables.every(fitsChips) &&
    columns.length * largest(variables.map((each) => countOf(each.declared))) <= 100;
  return (
    <table class="grid">
      <thead>
        <tr>
          <td />
          {columns.map((column) => (
            <th>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr>
            <th>{row}</th>
            {columns.map((column) => {
              const variable = cells.get(`${row},${column}`);
              return <td>{variable && <Cell variable={variable} chips={chips} />}</td>;
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ArrayOfDomains({ array }: { array: VariableArray }): JSX.Element {
  const { name, count, variables } = array;
  const indexed = name !== "" && !name.startsWith("(");
  const label = (variable: Variable): string =>
    indexed ? indicesOf(variable).join() : variable.name;
  return (
    <section class="array">
      <h3>
        {name || "Single variables"}
        {count > variables.length && (
          <span class="faint">
            {" "}
            {grouped(variables.length)} of {grouped(count)}; filter by name for the rest
          </span>
        )}
      </h3>
      {indexed && variables.some((variable) => indicesOf(variable).length > 1) ? (
        <Grid variables={variables} />
      ) : (
        <div class={indexed ? "flow indexed" : "flow"}>
          {variables
            .toSorted((a, b) => (indexed ? compareIndices(label(a), label(b)) : 0))
            .map((variable) => (
              <div>
                <span class="name" title={variable.name}>
                  {label(variable)}
                </span>
                <Cell variable={variable} chips={!indexed || variables.every(fitsChips)} />
              </div>
            ))}
        </div>
      )}
    </section>
  );
}
