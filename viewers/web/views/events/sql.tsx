import type { JSX } from "preact";
import type { Cell, Rows } from "../../answers";
import { useAnswer } from "../../api";
import { counted } from "../../format";
import { Notice, Shown } from "../../parts/panel";
import { Table } from "../../parts/table";
import { currentSelection, isSliced, select, useSelection } from "../../selection";

const example = "SELECT depth, count(*) AS nodes FROM nodes GROUP BY depth";

function Result({ columns, rows, more }: Rows): JSX.Element {
  const sliced = isSliced(useSelection());
  return (
    <>
      <Table<Cell[]>
        rows={rows}
        columns={columns.map((title, at) => ({
          title,
          value: (row) => row[at],
          show: (row) => String(row[at] ?? ""),
          kind: rows.some((row) => typeof row[at] === "string") ? "word" : undefined,
        }))}
      />
      <p class="small-print">
        {counted(rows.length, "row")}
        {sliced && ", from the whole run"}
        {more && ". There are more, which cptrace sql prints. A heading sorts only these."}
      </p>
    </>
  );
}

/** The address has the query that was run as `asked`, and as `sql` any later edit of it. */
export function SqlBox(): JSX.Element {
  const { sql, asked: query } = useSelection();
  const asked = useAnswer<Rows>(query === undefined ? undefined : "sql", { q: query }, "at rest");
  const run = (): void => {
    select({ sql: undefined, asked: (currentSelection().sql ?? query ?? example).trim() || " " });
    asked.again?.();
  };
  return (
    <>
      <div class="sql-box">
        <textarea
          aria-label="SQL"
          rows={2}
          spellcheck={false}
          defaultValue={sql ?? query ?? example}
          onInput={(e) => select({ sql: e.currentTarget.value || " " })}
          onKeyDown={(e) => e.key === "Enter" && (e.ctrlKey || e.metaKey) && run()}
        />
        <button title="Ctrl+Enter" onClick={run}>
          Run
        </button>
        <button disabled={!asked.busy} onClick={asked.cancel}>
          Cancel
        </button>
      </div>
      {query === undefined ? (
        <Notice>The tables include events, nodes, constraints, variables and samples.</Notice>
      ) : (
        <Shown asked={asked}>{(rows) => <Result key={query} {...rows} />}</Shown>
      )}
    </>
  );
}
