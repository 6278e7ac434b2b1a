// Arrays of variables as grids, in which each domain shows what it has lost.
import type { JSX } from "preact";
import { grouped, largest } from "../../format";
import type { Cell, Variable, VariableArray } from "./answers";
import { Domain, fitsChips } from "./domain";
import { countOf } from "./ranges";

function Element({ cell, chips }: { cell: Cell | Variable; chips: boolean }): JSX.Element {
  return "domain" in cell ? (
    <Domain variable={cell} chips={chips} />
  ) : (
    <div
      class="domain missing"
      data-variable={cell.name}
      title={`The solver never had ${cell.name}. MiniZinc fixed it, found it equal to another variable, or found it unused. The trace does not have its value.`}
    >
      compiled away
    </div>
  );
}

/** Finds an element by its row and its column. */
function finderOf(array: VariableArray): (row: string, column: string) => Cell | undefined {
  const key = (row?: string, column?: string): string => `${row}\n${column}`;
  const cells = new Map(
    [...array.variables, ...array.missing].map((cell) => [key(cell.row, cell.column), cell]),
  );
  return (row, column) => cells.get(key(row, column));
}

/** The last index runs across, and the others down. */
function Grid({ array }: { array: VariableArray }): JSX.Element {
  const { variables, rows, columns } = array;
  const find = finderOf(array);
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
              const cell = find(row, column);
              return <td>{cell && <Element cell={cell} chips={chips} />}</td>;
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** An array of one dimension, or variables that are in none. */
function Flow({ array }: { array: VariableArray }): JSX.Element {
  const { variables, columns } = array;
  const indexed = columns.length > 0;
  const find = finderOf(array);
  const cells = indexed ? columns.flatMap((column) => find("", column) ?? []) : variables;
  const chips = !indexed || variables.every(fitsChips);
  return (
    <div class={indexed ? "flow indexed" : "flow"}>
      {cells.map((cell) => (
        <div>
          <span class="name" title={cell.name}>
            {cell.column ?? cell.name}
          </span>
          <Element cell={cell} chips={chips} />
        </div>
      ))}
    </div>
  );
}

export function ArrayOfDomains({ array }: { array: VariableArray }): JSX.Element {
  const { name, count, variables, rows } = array;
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
      {rows.some(Boolean) ? <Grid array={array} /> : <Flow array={array} />}
    </section>
  );
}
