import type { JSX } from "preact";
import type { Milestone, Summary } from "../../answers";
import { counted, duration, exact, largest, smallest } from "../../format";
import { Axes, chartScales } from "../../parts/axes";
import { Figure, type Size } from "../../parts/figure";
import { Notice } from "../../parts/panel";
import { canShowNode } from "../../report";
import { select } from "../../selection";

interface ChartProps {
  summary: Summary;
  size: Size;
}

/** Against time, unless the run is too short for its samples to tell. */
export function ProgressChart({ summary, size }: ChartProps): JSX.Element {
  const timed = (summary.whole.seconds ?? 0) > 0.05;
  const when = (each: Pick<Milestone, "seconds" | "nodes">): number =>
    timed ? (each.seconds ?? 0) : each.nodes;
  const points = summary.objective.filter((each) => each.objective !== null);
  if (points.length === 0) {
    return <Notice>No solution here has an objective.</Notice>;
  }
  const values = points.map((each) => Number(each.objective));
  const [low, high] = [smallest(values), largest(values, -Infinity)];
  const margin = (high - low || (Number.isInteger(high) ? 0 : Math.abs(high))) / 10;
  const [x, y] = chartScales(size, [0, when(summary.whole)], [low - margin, high + margin], 70);
  const steps = points.map(
    (each, at) => `${at ? "H" : "M"}${x(when(each))}${at ? "V" : " "}${y(Number(each.objective))}`,
  );
  return (
    <Figure label="The objective of each solution, over the search" size={size}>
      <Axes
        x={x}
        y={y}
        xTitle={timed ? "solver time" : "nodes"}
        yTitle="objective"
        xText={timed ? duration : undefined}
        yFractions={!values.every(Number.isInteger)}
      />
      {steps.length > 0 && <path class="trend" d={`${steps.join("")}H${x(when(summary.whole))}`} />}
      {points.map((each) => (
        <circle
          class={canShowNode(each.node) ? "solution clickable" : "solution"}
          cx={x(when(each))}
          cy={y(Number(each.objective))}
          r={values.length > 60 ? 2 : 4}
          data-tip={`Solution ${each.solution}: objective ${exact(each.objective)}\nafter ${counted(each.nodes, "node")}`}
          onClick={() => canShowNode(each.node) && select({ view: "tree", node: each.node })}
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
