// An SVG picture that fills its place, with tips and with gestures.
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Gestures {
  /** `step` is the way since the last call. */
  drag?: (now: Point, start: Point, step: Point) => void;
  dragEnd?: (now: Point, start: Point) => void;
  zoom?: (at: Point, factor: number) => void;
  /** It may give a tip, for a picture whose marks have no `data-tip`. */
  hover?: (at: Point | undefined) => string | undefined;
  click?: (at: Point) => void;
}

/** Its ref goes on an element, and the size is then kept up to date. */
export function useSize(): [Size, (element: Element | null) => void] {
  const [size, setSize] = useState({ width: 0, height: 0 });
  const [element, setElement] = useState<Element | null>(null);
  useLayoutEffect(() => {
    if (!element) {
      return undefined;
    }
    const measure = (): void =>
      setSize({ width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return [size, setElement];
}

/** Gives its size to what it holds. */
export function Sized({ children }: { children: (size: Size) => ComponentChildren }): JSX.Element {
  const [size, ref] = useSize();
  return (
    <div class="sized" ref={ref}>
      {size.width > 0 && size.height > 0 && children(size)}
    </div>
  );
}

interface FigureProps extends Gestures {
  label: string;
  size: Size;
  children: ComponentChildren;
}

export function Figure({ label, size, children, ...on }: FigureProps): JSX.Element {
  const tip = useRef<HTMLDivElement>(null);
  const held = useRef<{ start: Point; last: Point; dragging: boolean } | undefined>(undefined);
  const pointOf = (event: MouseEvent): Point => {
    const box = (event.currentTarget as Element).getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  const showTip = (text: string | null | undefined, event: MouseEvent): void => {
    const box = tip.current;
    if (box) {
      box.hidden = !text;
      box.textContent = text ?? "";
      const left = Math.min(event.clientX + 14, innerWidth - box.offsetWidth - 8);
      const below = event.clientY + 18 + box.offsetHeight < innerHeight;
      const top = below ? event.clientY + 18 : event.clientY - box.offsetHeight - 10;
      box.style.translate = `${left}px ${top}px`;
    }
  };
  const move = (event: PointerEvent): void => {
    const now = pointOf(event);
    const grip = on.drag && event.buttons === 1 ? held.current : undefined;
    if (grip && (grip.dragging || Math.hypot(now.x - grip.start.x, now.y - grip.start.y) > 4)) {
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      on.drag?.(now, grip.start, { x: now.x - grip.last.x, y: now.y - grip.last.y });
      held.current = { start: grip.start, last: now, dragging: true };
      showTip(undefined, event);
    } else {
      const mark = (event.target as Element).closest("[data-tip]");
      showTip(on.hover?.(now) ?? mark?.getAttribute("data-tip"), event);
    }
  };
  return (
    <div class="figure">
      <svg
        role="img"
        aria-label={label}
        width={size.width}
        height={size.height}
        onPointerDown={(e) =>
          (held.current = { start: pointOf(e), last: pointOf(e), dragging: false })
        }
        onPointerMove={move}
        onPointerUp={(e) => held.current?.dragging && on.dragEnd?.(pointOf(e), held.current.start)}
        onPointerLeave={(e) => showTip(on.hover?.(undefined), e)}
        onClick={(e) => held.current?.dragging || on.click?.(pointOf(e))}
        onWheel={(e) => {
          if (on.zoom) {
            e.preventDefault();
            on.zoom(pointOf(e), 2 ** (-e.deltaY * (e.deltaMode === 0 ? 0.004 : 0.1)));
          }
        }}
      >
        {children}
      </svg>
      <div class="tip" ref={tip} hidden />
    </div>
  );
}

/** A rectangle, as a part of a path. */
export function box(x: number, y: number, width: number, height: number): string {
  const [left, top, wide, high] = [x, y, width, height].map((each) => each.toFixed(1));
  return `M${left} ${top}h${wide}v${high}H${left}z`;
}

/** Many marks of a few colours draw far faster as one path for each class. */
export class Paths {
  private readonly parts = new Map<string, string>();

  add(name: string, path: string): void {
    this.parts.set(name, (this.parts.get(name) ?? "") + path);
  }

  draw(): JSX.Element[] {
    return [...this.parts].map(([name, d]) => <path key={name} class={name} d={d} />);
  }
}
