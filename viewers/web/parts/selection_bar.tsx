import type { JSX } from "preact";
import { baseName, grouped } from "../format";
import { select, useSelection, type Selection } from "../selection";

export function SelectionBar(): JSX.Element {
  const { file, line, node, event, variable, value, constraint, from, to, subtree } =
    useSelection();
  const chips: [unknown, string, Selection][] = [
    [line, `${baseName(file ?? "")}:${line}`, { file: undefined, line: undefined }],
    [node, `node ${node}`, { node: undefined }],
    [event, `event ${grouped(event)}`, { event: undefined }],
    [variable, value ? `${variable}, value ${value}` : `${variable}`, { variable: undefined }],
    [constraint, `constraint ${constraint}`, { constraint: undefined }],
    [from, `only events ${grouped(from)} to ${grouped(to)}`, { from: undefined, to: undefined }],
    [subtree, `only below node ${subtree}`, { subtree: undefined }],
  ];
  const chosen = chips.filter(([part]) => part !== undefined);
  return (
    <div class="selection" aria-label="Selection" role="group">
      <span class="faint">
        {chosen.length > 0 ? "Selected" : "Click a line, a node or a variable. Every view follows."}
      </span>
      {chosen.map(([, text, without]) => (
        <button class="chip" title="Clear" onClick={() => select(without)}>
          {text} <span aria-hidden="true">×</span>
        </button>
      ))}
    </div>
  );
}
