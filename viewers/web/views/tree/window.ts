// The stretch of a tree, in order of visit, that an icicle or a pixel tree shows.
import { scaleLinear } from "d3-scale";
import { useEffect, useState } from "preact/hooks";
import type { Entry } from "../../answers";
import { useAnswer, type Asked } from "../../api";
import { clamp } from "../../format";
import type { Scale } from "../../parts/axes";
import type { Gestures } from "../../parts/figure";
import { useKeys } from "../../parts/keys";
import { isReport } from "../../report";

export interface TreeWindow<T> {
  asked: Asked<T>;
  /** From positions to pixels. */
  x: Scale;
  gestures: Gestures;
  show: (first: number, end: number) => void;
}

export const leftMargin = 52;

/** The picture follows a gesture at once, and finer data comes after. A report has none finer. */
export function useWindow<T extends { size: number }>(
  route: string,
  width: number,
  selected?: Entry,
): TreeWindow<T> {
  const [span, setSpan] = useState<[number, number]>();
  const asked = useAnswer<T>(
    route,
    span && !isReport ? { first: Math.floor(span[0]), end: Math.ceil(span[1]) } : {},
    true,
  );
  const size = Math.max(1, asked.data?.size ?? 1);
  const [first, end] = span ?? [0, size];
  const x = scaleLinear([first, end], [leftMargin, width - 12]);
  const show = (from: number, to: number): void => {
    const length = clamp(to - from, Math.min(8, size), size);
    const start = clamp(from, 0, size - length);
    setSpan(length >= size ? undefined : [start, start + length]);
  };
  const zoom = (at: number, factor: number): void =>
    show(at - (at - first) / factor, at + (end - at) / factor);
  const centre = clamp(selected?.first ?? (first + end) / 2, first, end);
  useKeys({
    "+": () => zoom(centre, 2),
    "=": () => zoom(centre, 2),
    "-": () => zoom(centre, 0.5),
    f: () => show(0, size),
  });
  useEffect(() => {
    if (selected && (selected.end <= first || selected.first >= end)) {
      show(selected.first - (end - first) / 2, selected.first + (end - first) / 2);
    }
  }, [selected?.id]);
  const gestures: Gestures = {
    zoom: (at, factor) => zoom(x.invert(at.x), factor),
    drag: (_now, _start, step) => {
      const shift = x.invert(0) - x.invert(step.x);
      show(first + shift, end + shift);
    },
  };
  return { asked, x, gestures, show };
}
