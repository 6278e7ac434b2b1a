import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Rows } from "../../answers";
import { useAnswer } from "../../api";
import { counted } from "../../format";
import { Notice, Shown } from "../../parts/panel";
import { Table } from "../../parts/table";

const example = "SELECT depth, count(*) AS nodes FROM nodes GROUP BY depth";

export function SqlBox(): JSX.Element {
  const [draft, setDraft] = useState(example);
  const [query, setQuery] = useState<string>();
  const asked = useAnswer<Rows>(query === undefined ? undefined : "sql", { q: query });
  return (
    <>
      <div class="sql-box">
        <textarea
          aria-label="SQL"
          rows={2}
          spellcheck={false}
          value={draft}
          onInput={(e) => setDraft(e.currentTarget.value)}
          onKeyDown={(e) => e.key === "Enter" && (e.ctrlKey || e.metaKey) && setQuery(draft)}
        />
        <button title="Ctrl+Enter" onClick={() => setQuery(draft)}>
          Run
        </button>
      </div>
      {query === undefined ? (
        <Notice>The tables include events, nodes, constraints, variables and samples.</Notice>
      ) : (
        <Shown asked={asked}>
          {({ columns, rows, more }) => (
            <>
              <Table<Rows["rows"][number]>
                key={query}
                rows={rows}
                columns={columns.map((title, at) => ({
                  title,
                  value: (row) => row[at],
                  kind: rows.some((row) => typeof row[at] === "string") ? "word" : undefined,
                }))}
              />
              <p class="small-print">
                {counted(rows.length, "row")}
                {more && ". There are more, which cptrace sql prints."}
              </p>
            </>
          )}
        </Shown>
      )}
    </>
  );
}
