import type { JSX } from "preact";
import type { Info } from "../answers";
import { fileLabel, grouped } from "../format";
import { isSliced, select, useSelection, type Selection } from "../selection";

/** `slices` says whether the view keeps to the selected subtree and range of events. */
export function SelectionBar({ info, slices }: { info?: Info; slices: boolean }): JSX.Element {
  const selection = useSelection();
  const { file, line, node, event, variable, value, constraint, from, to, subtree } = selection;
  const chips: [unknown, string, Selection][] = [
    [
      line,
      `${fileLabel(info?.file_labels, file ?? "")}:${line}`,
      { file: undefined, line: undefined },
    ],
    [node, `node ${node}`, { node: undefined }],
    [event, `event ${grouped(event)}`, { event: undefined }],
    [variable, value ? `${variable}, value ${value}` : `${variable}`, { variable: undefined }],
    [constraint, `constraint ${constraint}`, { constraint: undefined }],
    [
      from ?? to,
      `only events ${grouped(from ?? 0)} to ${to === undefined ? "the end" : grouped(to)}`,
      { from: undefined, to: undefined },
    ],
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
      {isSliced(selection) && !slices && <span class="faint">This view shows the whole run.</span>}
    </div>
  );
}
