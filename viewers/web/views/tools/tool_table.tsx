// A tool's answer as a table, whose rows are linked to the selection.
import type { JSX } from "preact";
import type { Rows, ToolEntry } from "../../answers";
import { counted, exact, grouped } from "../../format";
import { Table } from "../../parts/table";
import { canShowNode, isReport } from "../../report";
import { select, useSelection, type Selection } from "../../selection";

type Row = Rows["rows"][number];

/** It has `columns` and `rows`, or else the list of objects that its tool names. */
export type ToolAnswer = Partial<Rows> & { notes?: string[] } & Record<string, unknown>;

/** These columns hold identifiers, whose digits are not grouped. */
const places = ["line", "node", "event"] as const;

function isCell(value: unknown): value is Row[number] {
  return value === null || ["string", "number", "bigint"].includes(typeof value);
}

function tableIn(answer: ToolAnswer, list: string): Pick<Rows, "columns" | "rows"> {
  if (answer.columns) {
    return { columns: answer.columns, rows: answer.rows ?? [] };
  }
  const objects = answer[list] as Record<string, unknown>[];
  const keys = objects.flatMap((each) => Object.keys(each).filter((key) => isCell(each[key])));
  const columns = [...new Set(keys)];
  const rows = objects.map((each) => columns.map((key) => (isCell(each[key]) ? each[key] : null)));
  return { columns, rows };
}

function selectionIn(columns: string[], row: Row): Selection {
  const selection: Selection = {};
  for (const name of places) {
    const value = row[columns.indexOf(name)];
    const canShow = name === "line" || !isReport || (name === "node" && canShowNode(Number(value)));
    if (typeof value === "number" && canShow) {
      selection[name] = value;
    }
  }
  const [file, variable] = [row[columns.indexOf("file")], row[columns.indexOf("variable")]];
  return {
    ...selection,
    ...(selection.line !== undefined && { file: typeof file === "string" ? file : undefined }),
    ...(typeof variable === "string" && { variable }),
  };
}

export function ToolTable({ tool, answer }: { tool: ToolEntry; answer: ToolAnswer }): JSX.Element {
  const selection = useSelection();
  const { columns, rows } = tableIn(answer, tool.table ?? "rows");
  const parts = (row: Row): [string, unknown][] => Object.entries(selectionIn(columns, row));
  const isSelected = (row: Row): boolean =>
    parts(row).length > 0 &&
    parts(row).every(([name, value]) => selection[name as keyof Selection] === value);
  const shown = (title: string, cell: Row[number] | undefined): string =>
    typeof cell === "string" || (cell !== null && places.some((name) => name === title))
      ? String(cell)
      : typeof cell === "bigint"
        ? exact(cell)
        : grouped(cell);
  return (
    <>
      {answer.notes?.map((note) => (
        <p class="banner">{note}</p>
      ))}
      <Table<Row>
        rows={rows}
        columns={columns.map((title, at) => ({
          title,
          value: (row) => row[at],
          show: (row) => shown(title, row[at]),
          kind: rows.some((row) => typeof row[at] === "string") ? "word" : undefined,
        }))}
        selected={isSelected}
        choose={(row) => select(selectionIn(columns, row))}
        can={(row) => parts(row).length > 0}
      />
      <p class="small-print">
        {counted(rows.length, "row")}
        {tool.table !== "rows" && ` of ${tool.table}. cptrace ${tool.name} tells more.`}
        {answer.more && `. There are more, which cptrace ${tool.name} prints.`}
      </p>
    </>
  );
}
