import type { JSX } from "preact";
import type { Milestone, Summary } from "../../answers";
import { brief, counted, duration, grouped, largest, smallest } from "../../format";
import { Axes, chartScales } from "../../parts/axes";
import { Figure, type Size } from "../../parts/figure";
import { Notice } from "../../parts/panel";
import { select } from "../../selection";

interface ChartProps {
  summary: Summary;
  size: Size;
}

/** Against time, unless the run is too short for its samples to tell. */
export function ProgressChart({ summary, size }: ChartProps): JSX.Element {
  const timed = (summary.seconds ?? 0) > 0.05;
  const when = (each: Pick<Milestone, "seconds" | "nodes">): number =>
    timed ? (each.seconds ?? 0) : each.nodes;
  const values = summary.objective.map((each) => each.objective ?? 0);
  const [low, high] = [smallest(values), largest(values, -Infinity)];
  const margin = (high - low) / 10;
  const [x, y] = chartScales(size, [0, when(summary)], [low - margin, high + margin], 70);
  const steps = summary.objective.map(
    (each, at) => `${at ? "H" : "M"}${x(when(each))}${at ? "V" : " "}${y(each.objective ?? 0)}`,
  );
  return (
    <Figure label="The objective of each solution, over the search" size={size}>
      <Axes
        x={x}
        y={y}
        xTitle={timed ? "time in the solver" : "nodes"}
        yTitle="objective"
        xText={timed ? duration : undefined}
        yText={values.every(Number.isInteger) ? undefined : brief}
      />
      {steps.length > 0 && <path class="trend" d={`${steps.join("")}H${x(when(summary))}`} />}
      {summary.objective.map((each) => (
        <circle
          class="solution clickable"
          cx={x(when(each))}
          cy={y(each.objective ?? 0)}
          r={values.length > 60 ? 2 : 4}
          data-tip={`Solution ${each.solution}: objective ${grouped(each.objective)}\nafter ${counted(each.nodes, "node")}`}
          onClick={() => select({ view: "tree", node: each.node })}
        />
      ))}
    </Figure>
  );
}

export function DepthChart({ summary, size }: ChartProps): JSX.Element {
  const { depths } = summary;
  if (depths.length === 0) {
    return (
      <Notice>
        {summary.nodes > 0 ? "This comes when all has been read." : "There are no nodes."}
      </Notice>
    );
  }
  const deepest = depths.at(-1)?.depth ?? 0;
  const most = largest(depths.map((each) => each.nodes));
  const [x, y] = chartScales(size, [-0.6, deepest + 0.6], [0, Math.max(most, 1)], 70);
  const width = Math.min(40, (0.85 * (x(deepest + 1) - x(0))) / Math.max(1, depths.length));
  return (
    <Figure label="The number of nodes at each depth" size={size}>
      <Axes x={x} y={y} xTitle="depth" yTitle="nodes" />
      {depths.map(({ depth, nodes, failures, solutions }) => (
        <g
          data-tip={`Depth ${depth}: ${counted(nodes, "node")}\n${counted(failures, "failure")}, ${counted(solutions, "solution")}`}
        >
          {Object.entries({ choice: nodes, solution: failures + solutions, failure: failures }).map(
            ([name, count]) => (
              <rect
                class={name}
                x={x(depth) - width / 2}
                y={y(count)}
                width={width}
                height={y(0) - y(count)}
              />
            ),
          )}
        </g>
      ))}
    </Figure>
  );
}
