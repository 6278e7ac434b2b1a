// From a line down to its loop indices and its constraints.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { CostNode } from "../../answers";
import { useAnswer } from "../../api";
import { grouped } from "../../format";
import { ShareBar } from "../../parts/legend";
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
  const [open, setOpen] = useState(level === 0);
  const fetched = useAnswer<CostNode>(open && !node.children ? "costs" : undefined, {
    id: node.id,
    ...sliceOf(useSelection()),
  });
  const { children = [], left_out = 0 } = fetched.data ?? node;
  const opens = node.kind !== "constraint";
  const act = (): void =>
    node.kind === "line" && level > 0
      ? select({ file: node.file, line: node.line })
      : setOpen(!open);
  const indent = (more: number): string => `padding-left: ${8 + 16 * (level + more)}px`;
  const rest = fetched.error ?? (left_out > 0 && `and ${grouped(left_out)} more`);
  return (
    <>
      <tr
        tabIndex={opens ? 0 : undefined}
        onClick={act}
        onKeyDown={(e) => e.key === "Enter" && act()}
      >
        <td class="wide" style={indent(0)} title={node.name}>
          <span class="twisty">{opens && (open ? "▾" : "▸")}</span>
          {node.kind === "line" && node.line && <span class="faint">{node.line}: </span>}
          {node.name}
        </td>
        <td>
          <ShareBar share={(node[measure] ?? 0) / total} />
        </td>
        {costColumns.map((column) => (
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
          <td class="wide faint" colSpan={6} style={indent(2)}>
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
          <th class="wide">Line, loop index or constraint</th>
          <th />
          {costColumns.map((column) => (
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
