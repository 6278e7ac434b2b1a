// What each line cost to compile, and how much FlatZinc it made.
import type { JSX } from "preact";
import type { CompiledLine, CompileProfile } from "../../answers";
import { useAnswer } from "../../api";
import { brief, duration, shortPlace } from "../../format";
import { samePlace } from "../../parts/controls";
import { ShareBar } from "../../parts/legend";
import { Shown } from "../../parts/panel";
import { Table } from "../../parts/table";
import { select, useSelection, type Selection } from "../../selection";

function basisText({ compilation }: CompileProfile): string {
  const time = duration(compilation.minizinc_seconds);
  if (!compilation.finished) {
    return `MiniZinc was stopped after ${time}, so these are the times until then.`;
  }
  return compilation.cached
    ? `The model came from the cache. MiniZinc had taken ${time} in all.`
    : `MiniZinc took ${time} in all.`;
}

/** `to` is what a click selects beside the line. */
export function CompileTable({ most, to }: { most?: number; to?: Selection }): JSX.Element {
  const selection = useSelection();
  const asked = useAnswer<CompileProfile>("tools/compilation", {}, true);
  return (
    <Shown asked={asked}>
      {(data) => {
        const share = (row: CompiledLine): number =>
          row.seconds / data.compilation.minizinc_seconds;
        const labelled = data.lines.some((row) => row.file_label);
        return (
          <>
            <Table<CompiledLine>
              rows={data.lines}
              most={most}
              can={(row) => row.line !== undefined}
              selected={(row) => samePlace(row, selection)}
              choose={({ file, line }) => select({ file, line, ...to })}
              columns={[
                { title: "Line", value: (row) => (labelled ? shortPlace(row) : row.line) },
                { title: "", value: share, show: (row) => <ShareBar share={share(row)} /> },
                { title: "Item", kind: "wide", value: (row) => row.text },
                {
                  title: "Compiling",
                  value: (row) => row.seconds,
                  show: (row) => (row.seconds > 0 ? duration(row.seconds) : "< 1 ms"),
                },
                {
                  title: "Variables",
                  value: (row) => row.variables,
                  show: (row) => brief(row.variables),
                },
                {
                  title: "Constraints",
                  value: (row) => row.constraints,
                  show: (row) => brief(row.constraints),
                },
              ]}
            />
            <p class="small-print">{basisText(data)}</p>
          </>
        );
      }}
    </Shown>
  );
}
