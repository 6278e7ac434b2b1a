// Tasks on one resource: a Gantt chart, above the load that they are sure to make.
import { scaleLinear } from "d3-scale";
import type { JSX } from "preact";
import { brief, clamp, fittedName, largest, letterWidth } from "../../../format";
import { ticksOf } from "../../../parts/axes";
import { box, Figure, type Size } from "../../../parts/figure";
import type { Picture, Ranges, Variable } from "../answers";
import { has, highOf, lowOf, without } from "../ranges";
import { askWhy } from "../values";
import { extentOf, labelOf, spanOf, type Extent } from "./extent";
import { Load, type Usage } from "./load";

export interface PictureProps {
  parts: Picture["parts"];
  size: Size;
}

interface Task extends Extent, Usage {
  start: Variable;
  label: string;
  tip: string;
}

function tasksOf({ start: starts = [], duration, usage, present }: Picture["parts"]): Task[] {
  return starts.map((start, at): Task => {
    const [length = start, use, occurs] = [duration?.[at], usage?.[at], present?.[at]];
    const absent = start.presence === "absent" || (occurs && !has(occurs.domain, 1));
    const wasAbsent = occurs && !has(occurs.before ?? occurs.domain, 1);
    const certain = occurs ? !has(occurs.domain, 0) : (start.presence ?? "present") === "present";
    const extent = extentOf(start, length);
    const [least, most] = use ? [lowOf(use.domain), highOf(use.domain)] : [1, 1];
    // A task that uses none of the resource is not on it, and one that may use none is not sure.
    const idle = most === 0;
    const sure = certain && least > 0;
    const standing = absent ? "absent" : certain ? "" : "may be absent";
    return {
      ...extent,
      ...((absent || idle) && { reach: [], earliest: [], unlisted: [] }),
      ...((wasAbsent || (use && highOf(use.before ?? use.domain) === 0)) && { reachBefore: [] }),
      ...((absent || !sure) && { sure: [] }),
      start,
      least,
      most,
      label: labelOf(start) + (absent ? " absent" : idle ? " unused" : sure ? "" : " ?"),
      tip: [
        `${start.id === undefined ? "starts at" : `${start.name}:`} ${start.text}`,
        `lasts ${length.text}${use ? `, uses ${use.text}` : ""}`,
        start.presence ? "" : standing,
      ]
        .filter(Boolean)
        .join("\n"),
    };
  });
}

export function Tasks({ parts, size }: PictureProps): JSX.Element {
  const tasks = tasksOf(parts);
  const letters = largest(
    tasks.map((task) => task.label.length),
    9,
  );
  const left = Math.min(150, 14 + letterWidth * letters);
  const x = scaleLinear(spanOf(tasks.flatMap((task) => [...task.reach, ...task.reachBefore])), [
    left,
    size.width - 24,
  ]);
  const floor = size.height - 20;
  const top = floor - clamp(size.height / 4, 36, 96);
  const row = Math.min(26, (top - 8) / Math.max(1, tasks.length));
  const bars = (stretches: Ranges, at: number): string =>
    stretches
      .map(([from, to]) => box(x(from), 6 + (at + 0.12) * row, x(to) - x(from), 0.76 * row))
      .join("");
  return (
    <Figure label="A Gantt chart of the tasks, and their load" size={size}>
      {ticksOf(x, 70).map((tick) => (
        <g class="axes">
          <line class="grid" x1={x(tick)} x2={x(tick)} y1={4} y2={floor} />
          <text class="middle" x={x(tick)} y={floor + 11}>
            {brief(tick)}
          </text>
        </g>
      ))}
      {tasks.map((task, at) => (
        <g class="task clickable" data-tip={task.tip} onClick={() => askWhy(task.start)}>
          <path class="removed" d={bars(without(task.reachBefore, task.reach, 0), at)} />
          <path class="left" d={bars(task.reach, at)} />
          <path class="unlisted" d={bars(task.unlisted, at)} />
          <path class="fixed" d={bars(task.sure, at)} />
          <path class="earliest" d={bars(task.earliest, at)} />
          {row >= 9 && (
            <text class="end" x={left - 6} y={6 + (at + 0.5) * row}>
              {fittedName(task.label, left - 8)}
            </text>
          )}
        </g>
      ))}
      <Load usages={tasks} capacity={parts.capacity?.[0]} x={x} top={top} floor={floor} />
    </Figure>
  );
}
