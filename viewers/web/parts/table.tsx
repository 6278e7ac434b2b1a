import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { Cell } from "../answers";

export interface Column<Row> {
  title: string;
  /** What it is sorted by. */
  value: (row: Row) => Cell | undefined;
  show?: (row: Row) => ComponentChildren;
  /** `wide` takes the spare width, and `word` is text. A column is otherwise a number. */
  kind?: "wide" | "word";
}

interface TableProps<Row> {
  columns: Column<Row>[];
  rows: Row[];
  selected?: (row: Row) => boolean;
  choose?: (row: Row) => void;
  /** Whether `choose` can take a row. By default it takes all. */
  can?: (row: Row) => boolean;
  /** It shows only so many rows, the first in the chosen order. */
  most?: number;
}

const collator = new Intl.Collator("en", { numeric: true });

/** Numbers come before text, and blanks are last in either direction. */
function compare(a: Cell | undefined, b: Cell | undefined, sign: number): number {
  const isBlank = (cell?: Cell): cell is null | undefined | "" => (cell ?? "") === "";
  if (isBlank(a) || isBlank(b)) {
    return Number(isBlank(a)) - Number(isBlank(b));
  }
  if (typeof a === "string" && typeof b === "string") {
    return sign * collator.compare(a, b);
  }
  const texts = Number(typeof a === "string") - Number(typeof b === "string");
  return sign * (texts || Number(a > b) - Number(a < b));
}

export function Table<Row>(props: TableProps<Row>): JSX.Element {
  const { columns, rows, selected, most } = props;
  const action = (row: Row): (() => void) | undefined =>
    props.choose && props.can?.(row) !== false ? () => props.choose?.(row) : undefined;
  const [order, setOrder] = useState<{ at: number; sign: number }>();
  const key = order && columns[order.at]?.value;
  const sorted = key ? rows.toSorted((a, b) => compare(key(a), key(b), order.sign)) : rows;
  const sortBy = (at: number): void =>
    setOrder({ at, sign: order?.at === at ? -order.sign : columns[at]?.kind ? 1 : -1 });
  return (
    <table class="data">
      <thead>
        <tr>
          {columns.map((column, at) => (
            <th
              class={column.kind}
              aria-sort={order?.at !== at ? undefined : order.sign > 0 ? "ascending" : "descending"}
            >
              <button onClick={() => sortBy(at)}>{column.title}</button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {sorted.slice(0, most).map((row) => (
          <tr
            class={selected?.(row) ? "selected" : undefined}
            tabIndex={action(row) && 0}
            onClick={action(row)}
            onKeyDown={(e) => e.key === "Enter" && action(row)?.()}
          >
            {columns.map((column) => (
              <td class={column.kind} title={column.kind && String(column.value(row) ?? "")}>
                {(column.show ?? column.value)(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
