// Colours, and what they mean.
import type { JSX } from "preact";
import { clamp } from "../format";

const heatSteps = 8;

/** The class that colours a share from 0 to 1. Only 0 itself is cold. */
export function heat(share: number): string {
  return `heat h${share > 0 ? clamp(Math.ceil(share * heatSteps), 1, heatSteps) : 0}`;
}

export function logShare(value: number, most: number): number {
  return most > 0 ? Math.log1p(value) / Math.log1p(most) : 0;
}

export function HeatLegend(props: { title: string; low: string; high: string }): JSX.Element {
  return (
    <span class="legend">
      {props.title}: {props.low}
      <span class="ramp">
        {Array.from({ length: heatSteps }, (_, at) => (
          <i class={heat((at + 1) / heatSteps)} />
        ))}
      </span>
      {props.high}
    </span>
  );
}

/** Each key is the classes of a swatch. */
export function Legend({ items }: { items: Record<string, string> }): JSX.Element {
  return (
    <>
      {Object.entries(items).map(([classes, text]) => (
        <span class="legend">
          <i class={`swatch ${classes}`} />
          {text}
        </span>
      ))}
    </>
  );
}

export function ShareBar({ share }: { share: number | null }): JSX.Element {
  return share === null ? (
    <span class="share-bar blank" />
  ) : (
    <span class="share-bar">
      <i class={heat(Math.sqrt(share))} style={{ width: `${100 * share}%` }} />
    </span>
  );
}
