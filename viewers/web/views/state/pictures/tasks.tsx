// Tasks on one resource: a Gantt chart, above the load that they are sure to make.
import { scaleLinear } from "d3-scale";
import type { JSX } from "preact";
import type { Picture, Variable } from "../answers";
import { brief, clamp, fittedName, largest, letterWidth, smallest, sum } from "../../../format";
import { ticksOf } from "../../../parts/axes";
import { box, Figure, type Size } from "../../../parts/figure";
import { askWhy, highOf, lowOf } from "../values";

export interface PictureProps {
  parts: Picture["parts"];
  size: Size;
}

interface Task {
  start: Variable;
  duration: number;
  usage: number;
  /** It covers this stretch wherever it starts. The end may be before the start. */
  sure: [number, number];
}

function tasksOf({ start = [], duration, usage, present }: Picture["parts"]): Task[] {
  return start
    .map((variable, at): Task => {
      const length = lowOf(duration?.[at]?.domain);
      const counts = !present || lowOf(present[at]?.domain) === 1;
      return {
        start: variable,
        duration: length,
        usage: !counts ? 0 : usage ? lowOf(usage[at]?.domain) : 1,
        sure: [highOf(variable.domain), lowOf(variable.domain) + length],
      };
    })
    .filter((_, at) => !present || highOf(present[at]?.domain) === 1);
}

export function Tasks({ parts, size }: PictureProps): JSX.Element {
  const tasks = tasksOf(parts);
  const capacity = parts.capacity ? highOf(parts.capacity[0]?.domain) : 1;
  const times = [...new Set(tasks.flatMap((task) => task.sure))].sort((a, b) => a - b);
  const loads = times.map((time) =>
    sum(tasks.map(({ sure, usage }) => (sure[0] <= time && time < sure[1] ? usage : 0))),
  );
  const reach = tasks.map(({ start }) => start.before ?? start.domain);
  const left = Math.min(
    140,
    14 +
      letterWidth *
        largest(
          tasks.map((task) => task.start.name.length),
          8,
        ),
  );
  const x = scaleLinear(
    [
      smallest(reach.map(lowOf)),
      largest(tasks.map((task, at) => highOf(reach[at]) + task.duration)),
    ],
    [left, size.width - 24],
  );
  const chart = clamp(size.height / 5, 26, 80);
  const floor = size.height - 20;
  const row = Math.min(26, (floor - chart - 16) / Math.max(1, tasks.length));
  const y = scaleLinear([0, largest(loads, Math.max(1, capacity))], [floor, floor - chart]);
  const bar = (from: number, to: number, at: number): string =>
    to > from ? box(x(from), 6 + (at + 0.12) * row, x(to) - x(from), 0.76 * row) : "";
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
      {tasks.map(({ start, duration, sure, usage }, at) => (
        <g
          class="clickable"
          data-tip={`${start.name}: ${start.text}\nlasts ${duration}, uses ${usage}`}
          onClick={() => askWhy(start)}
        >
          <path
            class="removed"
            d={start.before && bar(lowOf(start.before), highOf(start.before) + duration, at)}
          />
          <path class="left" d={bar(lowOf(start.domain), highOf(start.domain) + duration, at)} />
          {usage > 0 && <path class="fixed" d={bar(...sure, at)} />}
          <path class="earliest" d={bar(lowOf(start.domain), lowOf(start.domain) + duration, at)} />
          {row >= 10 && (
            <text class="end" x={left - 6} y={6 + (at + 0.5) * row}>
              {fittedName(start.name, left - 8)}
            </text>
          )}
        </g>
      ))}
      {loads.map((load, at) => {
        const [from = 0, to = from] = times.slice(at, at + 2);
        return (
          <path
            class={load > capacity ? "failure crisp" : "choice crisp"}
            data-tip={`A load of ${load} from ${from} to ${to}`}
            d={box(x(from), y(load), x(to) - x(from), floor - y(load))}
          />
        );
      })}
      <line class="limit" x1={left} x2={size.width - 24} y1={y(capacity)} y2={y(capacity)} />
      <text class="end faint" x={left - 6} y={y(capacity)}>
        limit {brief(capacity)}
      </text>
      <text class="end faint" x={left - 6} y={floor - 4}>
        load
      </text>
    </Figure>
  );
}
