// From a line down to its loop indices and its constraints.
import type { JSX } from "preact";
import type { CostNode } from "../../answers";
import { useAnswer } from "../../api";
import { grouped, shortPlace } from "../../format";
import { ShareBar } from "../../parts/legend";
import { isReport } from "../../report";
import { select, sliceOf, useSelection } from "../../selection";
import type { CostMeasure } from "./measure";
import { costColumns } from "./profile_table";

interface DrillProps {
  node: CostNode;
  measure: CostMeasure;
}

function Rows({
  node,
  measure,
  total,
  level,
}: DrillProps & { total: number; level: number }): JSX.Element {
  const selection = useSelection();
  const opens = node.kind !== "constraint" && (!isReport || node.children !== undefined);
  // The address lists the rows that are not as they start: the top open, and the others closed.
  const turned = selection.open?.split("-") ?? [];
  const isTurned = turned.includes(String(node.id));
  const open = opens && (level === 0) !== isTurned;
  const turn = (): void =>
    select({
      open: (isTurned ? turned.filter((id) => id !== String(node.id)) : [...turned, node.id]).join(
        "-",
      ),
    });
  const fetched = useAnswer<CostNode>(
    open && !node.children ? "costs" : undefined,
    { id: node.id, ...sliceOf(selection) },
    true,
  );
  const { children = [], left_out = 0 } = fetched.data ?? node;
  const isLink = node.kind === "line" && level > 0 && node.line !== undefined;
  const act = (): void =>
    isLink ? select({ file: node.file, line: node.line }) : opens ? turn() : undefined;
  const indent = (more: number): string => `padding-left: ${8 + 16 * (level + more)}px`;
  const rest = fetched.error ?? (left_out > 0 && `and ${grouped(left_out)} more`);
  return (
    <>
      <tr
        tabIndex={opens || isLink ? 0 : undefined}
        onClick={act}
        onKeyDown={(e) => e.key === "Enter" && act()}
      >
        <td class="wide" style={indent(0)} title={node.name}>
          <span class="twisty">{opens && (open ? "▾" : "▸")}</span>
          {node.kind !== "index" && node.kind !== "constraint" && node.line && (
            <span class="faint">{shortPlace(node)}: </span>
          )}
          {node.name}
        </td>
        <td>
          <ShareBar share={(node[measure] ?? null) && (node[measure] ?? 0) / total} />
        </td>
        {costColumns(node).map((column) => (
          <td>{column.show?.(node)}</td>
        ))}
      </tr>
      {open &&
        children
          .toSorted((a, b) => (b[measure] ?? 0) - (a[measure] ?? 0))
          .map((child) => (
            <Rows key={child.id} node={child} measure={measure} total={total} level={level + 1} />
          ))}
      {open && rest && (
        <tr>
          <td class="wide faint" colSpan={costColumns(node).length + 2} style={indent(2)}>
            {rest}
          </td>
        </tr>
      )}
    </>
  );
}

export function Drill({ node, measure }: DrillProps): JSX.Element {
  return (
    <table class="data drill">
      <thead>
        <tr>
          <th class="wide">Line, call, loop or constraint</th>
          <th />
          {costColumns(node).map((column) => (
            <th>{column.title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        <Rows key={node.id} node={node} measure={measure} total={node[measure] || 1} level={0} />
      </tbody>
    </table>
  );
}
