// The successors that each node of a circuit may still have.
import type { JSX } from "preact";
import { clamp, smallest } from "../../../format";
import { Figure, Paths, type Point } from "../../../parts/figure";
import { askWhy, fateOf, lowOf } from "../values";
import type { PictureProps } from "./tasks";

export function Circuit({ parts, size }: PictureProps): JSX.Element {
  const next = parts.next ?? [];
  const offset = parts.offset
    ? lowOf(parts.offset[0]?.domain)
    : smallest(next.map((each) => lowOf(each.declared)));
  const high = size.height / 2 - 18;
  const wide = Math.min(size.width / 2 - 18, 2 * high);
  const radius = clamp((2.6 * high) / next.length, 2, 12);
  const place = (at: number): Point => {
    const angle = (2 * Math.PI * at) / next.length;
    return {
      x: size.width / 2 + wide * Math.sin(angle),
      y: size.height / 2 - high * Math.cos(angle),
    };
  };
  const arcs = { left: new Paths(), removed: new Paths(), fixed: new Paths() };
  next.forEach((variable, from) =>
    next.forEach((_, to) => {
      const fate = fateOf(variable, to + offset);
      if (fate === "gone" || from === to) {
        return;
      }
      const [a, b] = [place(from), place(to)];
      const length = Math.hypot(b.x - a.x, b.y - a.y);
      const [dx, dy] = [(b.x - a.x) / length, (b.y - a.y) / length];
      const tip = `${b.x - dx * radius} ${b.y - dy * radius}`;
      const head = `l${-8 * dx + 4 * dy} ${-8 * dy - 4 * dx}M${tip}l${-8 * dx - 4 * dy} ${-8 * dy + 4 * dx}`;
      arcs[fate].add(`arc arc-${fate}`, `M${a.x} ${a.y}L${tip}${fate === "fixed" ? head : ""}`);
    }),
  );
  return (
    <Figure label="The graph of the circuit" size={size}>
      {Object.values(arcs).map((paths) => paths.draw())}
      {next.map((variable, at) => (
        <g
          class="clickable"
          data-tip={`${variable.name}: ${variable.text}`}
          onClick={() => askWhy(variable)}
        >
          <circle class="stop" cx={place(at).x} cy={place(at).y} r={radius} />
          {radius >= 7 && (
            <text class="middle" {...place(at)}>
              {at + offset}
            </text>
          )}
        </g>
      ))}
    </Figure>
  );
}
