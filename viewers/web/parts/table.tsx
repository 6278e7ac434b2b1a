import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

export interface Column<Row> {
  title: string;
  /** What it is sorted by. */
  value: (row: Row) => number | string | null | undefined;
  show?: (row: Row) => ComponentChildren;
  /** `wide` takes the spare width, and `word` is text. A column is otherwise a number. */
  kind?: "wide" | "word";
}

interface TableProps<Row> {
  columns: Column<Row>[];
  rows: Row[];
  selected?: (row: Row) => boolean;
  choose?: (row: Row) => void;
}

export function Table<Row>({ columns, rows, selected, choose }: TableProps<Row>): JSX.Element {
  const [order, setOrder] = useState<{ at: number; sign: number }>();
  const key = order && columns[order.at]?.value;
  const sorted = !key
    ? rows
    : rows.toSorted((a, b) => {
        const [first, second] = [key(a) ?? -Infinity, key(b) ?? -Infinity];
        return order.sign * (first < second ? -1 : first > second ? 1 : 0);
      });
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
        {sorted.map((row) => (
          <tr
            class={selected?.(row) ? "selected" : undefined}
            tabIndex={choose && 0}
            onClick={() => choose?.(row)}
            onKeyDown={(e) => e.key === "Enter" && choose?.(row)}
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
