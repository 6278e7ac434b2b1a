// The objective and its bound by the clock, as an outside solver gave them.
import type { JSX } from "preact";
import type { Progress } from "../../answers";
import { duration, exact, largest, smallest } from "../../format";
import { Axes, chartScales } from "../../parts/axes";
import { Figure, type Size } from "../../parts/figure";

interface BoundChartProps {
  progress: Progress[];
  /** Of the whole search. */
  seconds: number;
  size: Size;
}

export function BoundChart({ progress, seconds, size }: BoundChartProps): JSX.Element {
  const solutions = progress.filter(
    (each, at) => each.objective !== null && each.objective !== progress[at - 1]?.objective,
  );
  const bounds = progress.filter((each) => each.bound !== null);
  const values = [
    ...solutions.map((each) => Number(each.objective)),
    ...bounds.map((each) => Number(each.bound)),
  ];
  const [low, high] = [smallest(values), largest(values, -Infinity)];
  const margin = (high - low) / 10;
  const end = Math.max(seconds, progress.at(-1)?.seconds ?? 0);
  const [x, y] = chartScales(size, [0, end || 0.001], [low - margin, high + margin], 70);
  const steps = (points: Progress[], key: "objective" | "bound"): string =>
    points
      .map(
        (each, at) => `${at ? "H" : "M"}${x(each.seconds)}${at ? "V" : " "}${y(Number(each[key]))}`,
      )
      .join("") + `H${x(end)}`;
  return (
    <Figure label="The objective and its bound, over time" size={size}>
      <Axes
        x={x}
        y={y}
        xTitle="time by the clock"
        yTitle="objective"
        xText={duration}
        yFractions={!values.every(Number.isInteger)}
      />
      {bounds.length > 0 && <path class="trend bound" d={steps(bounds, "bound")} />}
      {solutions.length > 0 && <path class="trend" d={steps(solutions, "objective")} />}
      {solutions.map((each) => (
        <circle
          class="solution"
          cx={x(each.seconds)}
          cy={y(Number(each.objective))}
          r={solutions.length > 60 ? 2 : 4}
          data-tip={`Objective ${exact(each.objective)} after ${duration(each.seconds)}${each.bound === null ? "" : `\nbound ${exact(each.bound)}`}`}
        />
      ))}
    </Figure>
  );
}
