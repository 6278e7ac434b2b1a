import type { JSX } from "preact";
import { scaleLinear } from "d3-scale";
import { grouped } from "../../format";
import { ticksOf, type Scale } from "../../parts/axes";
import { leftMargin } from "./window";

export const topMargin = 26;

/** The nodes along the top of an icicle or a pixel tree, and the depths down its side. */
export function StripAxes(props: {
  x: Scale;
  depths: [number, number];
  height: number;
}): JSX.Element {
  const { x, depths, height } = props;
  const y = scaleLinear([depths[0] - 0.5, depths[1] + 0.5], [topMargin, topMargin + height]);
  const right = x.range()[1] ?? 0;
  return (
    <g class="axes">
      <rect class="ground" width={leftMargin} height="100%" />
      <text x={6} y={12}>
        depth
      </text>
      {ticksOf(x, 130)
        .filter((tick) => x(tick) < right - 130)
        .map((tick) => (
          <>
            <line class="axis" x1={x(tick)} x2={x(tick)} y1={8} y2={topMargin - 2} />
            <text x={x(tick) + 4} y={12}>
              {grouped(tick)}
            </text>
          </>
        ))}
      <text class="end" x={right} y={12}>
        nodes →
      </text>
      {ticksOf(y, 50).map((tick) => (
        <text class="end" x={leftMargin - 8} y={y(tick)}>
          {tick}
        </text>
      ))}
    </g>
  );
}
