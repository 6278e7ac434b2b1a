// A page of the model, with the heat of each item in the gutter.
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Cost, SourcePage, SourceRow } from "../../answers";
import { largest, percent } from "../../format";
import { heat, ShareBar } from "../../parts/legend";
import { Notice } from "../../parts/panel";
import { select, useSelection } from "../../selection";
import { highlighted } from "./highlight";
import { costText, isOfAnyLine, shareOf, type CostMeasure } from "./measure";

export function Listing(props: { page: SourcePage; measure: CostMeasure }): JSX.Element {
  const { file, first_line, lines, other_rows, inner_rows } = props.page;
  const inner = props.measure === "compile_seconds" ? [] : inner_rows;
  const others = isOfAnyLine(props.measure) ? other_rows.filter((row) => row[props.measure]) : [];
  const rows = [...props.page.rows, ...others, ...inner];
  const selection = useSelection();
  const code = useMemo(() => highlighted(file, lines), [file, lines]);
  const share = (row: Cost): number | null => shareOf(props.page.whole, props.measure, row);
  const items = new Map<number, SourceRow>();
  for (const row of rows.toSorted((a, b) => a.line - b.line)) {
    for (let line = row.line; line <= Math.min(row.last_line, first_line + lines.length); ++line) {
      items.set(line, row);
    }
    items.set(row.line, row);
  }
  const chosen = selection.file === file ? selection.line : undefined;
  const most = largest(rows.map((row) => share(row) ?? 0));
  const centred = chosen ?? rows.find((row) => share(row) === most)?.line;
  const own = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const row = own.current?.children[(centred ?? 0) - first_line];
    const frame = own.current?.closest(".body")?.getBoundingClientRect();
    const top = row?.getBoundingClientRect().top ?? 0;
    if (frame && (top < frame.top || top > frame.bottom - 60)) {
      row?.scrollIntoView({ block: "center", inline: "start" });
    }
  }, [centred, file, first_line]);
  if (lines.length === 0) {
    return <Notice>The trace names {file}, but does not hold its text.</Notice>;
  }
  return (
    <div class="listing" ref={own}>
      {code.map((parts, at) => {
        const line = first_line + at;
        const item = items.get(line);
        const starts = item?.line === line;
        const called = item !== undefined && inner.includes(item);
        const choose = item && ((): void => select({ file, line: item.line }));
        return (
          <div
            class={`row ${item ? "item" : ""} ${(item?.line ?? line) === chosen ? "selected" : ""}`}
            data-line={line}
            title={
              item && costText(item) + (called ? "\nIt counts in the line that calls it too." : "")
            }
            tabIndex={starts ? 0 : undefined}
            onClick={choose}
            onKeyDown={(e) => e.key === "Enter" && choose?.()}
          >
            <span class="gutter">
              <span class="share">{starts && (called ? "↳" : "") + percent(share(item))}</span>
              {starts ? <ShareBar share={share(item)} /> : <span class="share-bar blank" />}
              <span class="line-number">{line}</span>
              <i class={item ? `edge ${heat(Math.sqrt(share(item) ?? 0))}` : "edge"} />
            </span>
            <code>{parts}</code>
          </div>
        );
      })}
    </div>
  );
}
