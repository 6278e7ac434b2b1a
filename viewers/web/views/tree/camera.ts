// Pan and zoom for a node-link tree. Its two directions have scales of their own.
import { useState } from "preact/hooks";
import { clamp } from "../../format";
import type { Point, Size } from "../../parts/figure";
import type { Layout } from "./layout";

/** A unit of the layout is `kx` by `ky` pixels, and its origin is at `x`, `y`. */
export interface Camera extends Point {
  kx: number;
  ky: number;
}

export interface CameraControl {
  camera: Camera;
  pan: (step: Point) => void;
  zoom: (at: Point, factor: number) => void;
  fit: () => void;
  /** Brings a point of the layout into sight, if the user has moved the camera. */
  follow: (point: Point) => void;
}

const widest = 110;
const tallest = 64;
export const tallestTriangle = 64;

function fitting({ width, depth }: Layout, size: Size): Camera {
  const kx = Math.min(widest, (size.width - 60) / Math.max(1, width));
  const ky = Math.min(tallest, (size.height - 50 - tallestTriangle) / Math.max(1, depth));
  return { kx, ky, x: (size.width - kx * width) / 2, y: 24 };
}

export function useCamera(layout: Layout, size: Size): CameraControl {
  const [moved, move] = useState<Camera>();
  const whole = fitting(layout, size);
  const change = (how: (now: Camera) => Camera): void => move((now) => how(now ?? whole));
  return {
    camera: moved ?? whole,
    fit: () => move(undefined),
    pan: (step) => change((now) => ({ ...now, x: now.x + step.x, y: now.y + step.y })),
    zoom: (at, factor) =>
      change((now) => {
        const kx = clamp(now.kx * factor, whole.kx, widest);
        const ky = clamp(now.ky * factor, whole.ky, tallest);
        const x = at.x - ((at.x - now.x) * kx) / now.kx;
        return { kx, ky, x, y: at.y - ((at.y - now.y) * ky) / now.ky };
      }),
    follow: (point) =>
      move((now) => {
        if (!now) {
          return now;
        }
        const [x, y] = [now.x + point.x * now.kx, now.y + point.y * now.ky];
        const seen = x > 30 && x < size.width - 30 && y > 15 && y < size.height - 40;
        return seen
          ? now
          : { ...now, x: now.x + size.width / 2 - x, y: now.y + size.height / 2 - y };
      }),
  };
}
