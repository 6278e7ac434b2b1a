// The successors that each node of a circuit may still have.
import type { JSX } from "preact";
import { clamp, fitted, largest, letterWidth } from "../../../format";
import { Figure, Paths, type Point } from "../../../parts/figure";
import { lowOf } from "../ranges";
import { askWhy, fateOf } from "../values";
import type { PictureProps } from "./tasks";

/** With more nodes, a head on every possible arc would hide the picture. */
const mostWithHeads = 16;

export function Circuit({ parts, size }: PictureProps): JSX.Element {
  const next = parts.next ?? [];
  const offset = lowOf(parts.offset?.[0]?.domain);
  const names = next.find((each) => each.names)?.names;
  const labels = next.map((_, at) => names?.[at + offset - 1] ?? String(at + offset));
  const longest = letterWidth * largest(labels.map((label) => label.length));
  const high = size.height / 2 - 16;
  const roomy = clamp((2.6 * high) / next.length, 2, 12);
  // A name that does not fit inside its node stands beside it.
  const beside = longest > 2 * roomy;
  const radius = beside ? Math.min(roomy, 5) : roomy;
  const margin = beside ? Math.min(longest + 12, size.width / 4) : 14;
  const wide = Math.min(size.width / 2 - margin - 4, 2.5 * high);
  const labelAt = (at: number): Point & { class: string } => {
    const { x, y } = place(at);
    const right = 2 * at + 1 <= next.length;
    const side = { x: x + (right ? 8 : -8), y, class: right ? "halo" : "halo end" };
    return beside ? side : { x, y, class: "middle" };
  };
  const place = (at: number): Point => {
    const angle = (2 * Math.PI * (at + 0.5)) / next.length;
    return {
      x: size.width / 2 + wide * Math.sin(angle),
      y: size.height / 2 - high * Math.cos(angle),
    };
  };
  const arcs = { left: new Paths(), removed: new Paths(), fixed: new Paths() };
  next.forEach((variable, from) =>
    next.forEach((_, to) => {
      const fate = fateOf(variable, to + offset);
      if (fate === "gone" || fate === "unlisted" || from === to) {
        return;
      }
      const [a, b] = [place(from), place(to)];
      const length = Math.hypot(b.x - a.x, b.y - a.y);
      const [dx, dy] = [(b.x - a.x) / length, (b.y - a.y) / length];
      const tip = `${b.x - dx * radius} ${b.y - dy * radius}`;
      const head = `l${-8 * dx + 4 * dy} ${-8 * dy - 4 * dx}M${tip}l${-8 * dx - 4 * dy} ${-8 * dy + 4 * dx}`;
      arcs[fate].add(
        `arc arc-${fate}`,
        `M${a.x} ${a.y}L${tip}${fate === "fixed" || next.length <= mostWithHeads ? head : ""}`,
      );
    }),
  );
  return (
    <Figure label="The graph of the circuit" size={size}>
      {Object.values(arcs).map((paths) => paths.draw())}
      {next.map((variable, at) => (
        <g
          class="clickable"
          data-tip={`After ${labels[at]} comes ${variable.text}${variable.id === undefined ? "" : ` (${variable.name})`}`}
          onClick={() => askWhy(variable)}
        >
          <circle class="stop" cx={place(at).x} cy={place(at).y} r={radius} />
          {roomy >= 6 && (
            <text {...labelAt(at)}>{fitted(labels[at] ?? "", beside ? margin - 8 : Infinity)}</text>
          )}
        </g>
      ))}
    </Figure>
  );
}
