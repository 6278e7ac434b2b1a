// The load that tasks are sure to make, against their resource's capacity.
import { scaleLinear } from "d3-scale";
import type { JSX } from "preact";
import { fittedName, grouped, largest, sum } from "../../../format";
import type { Scale } from "../../../parts/axes";
import { box } from "../../../parts/figure";
import type { Ranges, Variable } from "../answers";
import { highOf, lowOf } from "../ranges";

export interface Usage {
  sure: Ranges;
  least: number;
  most: number;
}

interface LoadProps {
  usages: Usage[];
  /** With none, the tasks run one at a time. */
  capacity?: Variable;
  x: Scale;
  top: number;
  floor: number;
}

export function Load({ usages, capacity, x, top, floor }: LoadProps): JSX.Element {
  const [left = 0, right = 0] = x.range();
  const times = [...new Set(usages.flatMap(({ sure }) => sure.flat()))].sort((a, b) => a - b);
  const loads = times.map((time) =>
    sum(usages.map(({ sure, least }) => (lowOf(sure) <= time && time < highOf(sure) ? least : 0))),
  );
  const limits = capacity?.domain ?? [[1, 1]];
  const [low, high] = [lowOf(limits), highOf(limits)];
  // A capacity far above all that the tasks can use would flatten the load.
  const ceiling = largest([...loads, low, Math.min(high, sum(usages.map(({ most }) => most))), 1]);
  const y = scaleLinear([0, ceiling], [floor, top + 14]);
  const amount = low === high ? grouped(low) : `${grouped(low)} to ${grouped(high)}`;
  const named =
    capacity?.id === undefined || capacity.name === "capacity"
      ? ""
      : ` (${fittedName(capacity.name, 160)})`;
  return (
    <g class="load">
      {low < high && (
        <path
          class="lane"
          d={box(
            left,
            y(Math.min(high, ceiling)),
            right - left,
            y(low) - y(Math.min(high, ceiling)),
          )}
        />
      )}
      {loads.map((load, at) => {
        const [from = 0, to = from] = times.slice(at, at + 2);
        return (
          <path
            class={load > high && limits.length > 0 ? "failure crisp" : "choice crisp"}
            data-tip={`A load of at least ${load} from ${from} to ${to}`}
            d={box(x(from), y(load), x(to) - x(from), floor - y(load))}
          />
        );
      })}
      {[...new Set(limits.length > 0 ? [low, high] : [])].map(
        (limit) =>
          limit <= ceiling && (
            <line class="limit" x1={left} x2={right} y1={y(limit)} y2={y(limit)} />
          ),
      )}
      <text class="capacity faint halo" x={left} y={top + 6}>
        {!capacity ? "one at a time" : `capacity ${limits.length > 0 ? amount : "none"}${named}`}
      </text>
      <text class="end faint" x={left - 6} y={floor - 6}>
        sure load
      </text>
    </g>
  );
}
