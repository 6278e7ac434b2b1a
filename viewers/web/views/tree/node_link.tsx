// A tree as nodes and links. A folded subtree is a triangle that is drawn to its size.
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { brief, clamp, fittedName, letterWidth } from "../../format";
import { box, Figure, Paths, type Point, type Size } from "../../parts/figure";
import { useKeys } from "../../parts/keys";
import { tallestTriangle, useCamera } from "./camera";
import { isRun, type Branch } from "./forest";
import type { Layout, Placed } from "./layout";
import { entryText, paint, type TreeMeasure } from "./paint";

interface NodeLinkProps {
  layout: Layout;
  size: Size;
  measure: TreeMeasure;
  /** Of the measure's scale. */
  top: number;
  selected?: number;
  marked?: number[];
  choose: (branch: Branch) => void;
}

interface Mark extends Point {
  each: Placed;
  /** Of a triangle. Both are 0 for a node. */
  half: number;
  height: number;
}

function glyph({ x, y, half, height, each }: Mark, radius: number): string {
  const { kind } = each.branch.entry;
  if (height > 0) {
    return `M${x} ${y}l${half} ${height}h${-2 * half}z`;
  }
  if (kind === "solution") {
    const r = radius * 1.3 + 1.5;
    return `M${x} ${y - r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`;
  }
  return kind === "choice-point"
    ? `M${x - radius} ${y}a${radius} ${radius} 0 1 0 0 -.01z`
    : box(x - radius, y - radius, 2 * radius, 2 * radius);
}

/** Labels, as far as they fit: the selected path's first, and then from the largest subtree down. */
function labels(marks: Mark[], path: Set<Placed>, radius: number, size: Size): JSX.Element[] {
  const taken = marks.map((m) => [
    m.x - m.half / 2 - radius,
    m.x + m.half / 2 + radius,
    m.y - radius,
    m.y + m.height + radius,
  ]);
  const texts: JSX.Element[] = [];
  const write = (text: string, centre: number, y: number, name: string): boolean => {
    const half = (text.length * letterWidth) / 2 + 2;
    const x = clamp(centre, half, size.width - half);
    const free = taken.every(
      ([left = 0, right = 0, top = 0, bottom = 0]) =>
        x + half < left || x - half > right || y + 6 < top || y - 6 > bottom,
    );
    if (free) {
      taken.push([x - half, x + half, y - 7, y + 7]);
      texts.push(
        <text class={`middle halo ${name}`} x={x} y={y}>
          {text}
        </text>,
      );
    }
    return free;
  };
  const rank = ({ each }: Mark): number =>
    path.has(each)
      ? 1e15 + each.y
      : each.branch.entry.size * (each.bulk ? 4 : each.branch.entry.solution ? 1e6 : 1);
  for (const { each, x, y, height } of marks
    .toSorted((a, b) => rank(b) - rank(a))
    .slice(0, radius > 3 ? 200 : path.size + 24)) {
    const { entry } = each.branch;
    if (height > 0) {
      write(brief(entry.size), x, y + height + radius + 7, "faint");
    }
    if (entry.solution && height === 0) {
      write(`#${entry.solution}`, x, y + 1.3 * radius + 11, "solution-number");
    }
    const text = fittedName(isRun(entry) ? `${entry.siblings} siblings` : entry.label, 190);
    const aside = (text.length * letterWidth) / 2 + radius + 5;
    const sign = each.x < (each.parent?.x ?? 0) ? -1 : 1;
    const name = path.has(each) ? "strong" : "";
    if (
      text &&
      !write(text, x, y - 1.3 * radius - 9, name) &&
      !write(text, x + sign * aside, y - 2, name)
    ) {
      write(text, x - sign * aside, y - 2, name);
    }
  }
  return texts;
}

export function NodeLink(props: NodeLinkProps): JSX.Element {
  const { layout, size, measure, top, selected, marked = [] } = props;
  const { camera, pan, zoom, fit, follow } = useCamera(layout, size);
  const { kx, ky } = camera;
  const radius = clamp(Math.min(kx, ky) * 0.3, 1.8, 6);
  const markOf = (each: Placed): Mark => ({
    each,
    x: Math.round(10 * (camera.x + each.x * kx)) / 10,
    y: Math.round(10 * (camera.y + each.y * ky)) / 10,
    half: each.bulk === undefined ? 0 : Math.min(0.45 * each.width * kx, 10 + 50 * each.bulk),
    height: each.bulk === undefined ? 0 : 10 + (tallestTriangle - 10) * each.bulk,
  });
  const chosen = layout.placed.find(
    ({ branch }) => branch.entry.id === selected && !isRun(branch.entry),
  );
  useEffect(() => chosen && follow(chosen), [chosen]);
  const centre = chosen ? markOf(chosen) : { x: size.width / 2, y: size.height / 3 };
  useKeys({
    "+": () => zoom(centre, 1.5),
    "=": () => zoom(centre, 1.5),
    "-": () => zoom(centre, 1 / 1.5),
    f: fit,
  });

  const path = new Set<Placed>();
  for (let each = chosen; each; each = each.parent) {
    path.add(each);
  }
  const [links, glyphs, marks] = [new Paths(), new Paths(), [] as Mark[]];
  for (const each of layout.placed) {
    const mark = markOf(each);
    const above = each.parent ? markOf(each.parent) : mark;
    if (
      Math.max(mark.x, above.x) < -70 ||
      Math.min(mark.x, above.x) > size.width + 70 ||
      mark.y < -70 ||
      above.y > size.height
    ) {
      continue;
    }
    links.add(
      path.has(each) ? "link on-path" : "link",
      `M${above.x} ${above.y}L${mark.x} ${mark.y}`,
    );
    glyphs.add(
      `glyph ${paint(each.branch.entry, mark.height > 0, measure, top)}`,
      glyph(mark, radius),
    );
    if (mark.x > -70 && mark.x < size.width + 70) {
      marks.push(mark);
    }
  }
  const nearest = (at?: Point): Branch | undefined => {
    const away = (m: Mark): number =>
      at
        ? Math.hypot(
            Math.max(0, Math.abs(at.x - m.x) - m.half / 2),
            at.y - clamp(at.y, m.y, m.y + m.height),
          )
        : Infinity;
    return marks.filter((mark) => away(mark) < 14).sort((a, b) => away(a) - away(b))[0]?.each
      .branch;
  };
  const inSight = marks.filter(({ x, y }) => x > 0 && x < size.width && y > 0 && y < size.height);
  return (
    <Figure
      label="The search tree, as nodes and links"
      size={size}
      drag={(_now, _start, step) => pan(step)}
      zoom={zoom}
      hover={(at) => {
        const found = nearest(at);
        return found && entryText(found.entry);
      }}
      click={(at) => {
        const found = nearest(at);
        return found && props.choose(found);
      }}
    >
      {links.draw()}
      {glyphs.draw()}
      {labels(inSight, path, radius, size)}
      {inSight
        .filter(({ each }) => marked.includes(each.branch.entry.id))
        .map(({ x, y }) => (
          <circle class="bookmark" cx={x} cy={y} r={radius + 7} />
        ))}
      {chosen && (
        <circle class="ring" data-node={selected} cx={centre.x} cy={centre.y} r={radius + 4} />
      )}
    </Figure>
  );
}
