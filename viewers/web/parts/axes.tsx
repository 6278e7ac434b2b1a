import { scaleLinear, type ScaleLinear } from "d3-scale";
import type { JSX } from "preact";
import { brief } from "../format";
import type { Size } from "./figure";

export type Scale = ScaleLinear<number, number>;
type Write = (value: number) => string;

/** The scales of a chart that leaves room for its axes. */
export function chartScales(size: Size, x: number[], y: number[], left = 58): [Scale, Scale] {
  const widened = ([low = 0, high = 0]: number[]): number[] =>
    low === high ? [low - 1, high + 1] : [low, high];
  return [
    scaleLinear(widened(x), [left, size.width - 22]),
    scaleLinear(widened(y), [size.height - 38, 22]),
  ];
}

export function ticksOf(scale: Scale, spacing: number, whole = true): number[] {
  const [start = 0, end = 0] = scale.range();
  return scale
    .ticks(Math.max(2, Math.abs(end - start) / spacing))
    .filter((tick) => !whole || Number.isInteger(tick));
}

/** Short if that still tells the ticks apart. */
function writerFor(ticks: number[]): Write {
  return new Set(ticks.map(brief)).size === ticks.length
    ? brief
    : (tick) => String(Number(tick.toPrecision(15)));
}

interface AxesProps {
  x: Scale;
  y: Scale;
  xTitle: string;
  yTitle: string;
  /** An axis that has one may have ticks between whole numbers. */
  xText?: Write;
  yText?: Write;
  /** So may one whose values are not whole. */
  yFractions?: boolean;
}

export function Axes({ x, y, xTitle, yTitle, xText, yText, yFractions }: AxesProps): JSX.Element {
  const [left = 0, right = 0] = x.range();
  const [bottom = 0, top = 0] = y.range();
  const across = ticksOf(x, 90, !xText);
  const up = ticksOf(y, 40, !yText && !yFractions);
  return (
    <g class="axes">
      {up.map((tick) => (
        <>
          <line class="grid" x1={left} x2={right} y1={y(tick)} y2={y(tick)} />
          <text class="end" x={left - 6} y={y(tick)}>
            {(yText ?? writerFor(up))(tick)}
          </text>
        </>
      ))}
      {across.map((tick) => (
        <text class="middle" x={x(tick)} y={bottom + 12}>
          {(xText ?? writerFor(across))(tick)}
        </text>
      ))}
      <line class="axis" x1={left} x2={right} y1={bottom} y2={bottom} />
      <text class="middle" x={(left + right) / 2} y={bottom + 28}>
        {xTitle}
      </text>
      <text x={8} y={top - 13}>
        {yTitle}
      </text>
    </g>
  );
}
