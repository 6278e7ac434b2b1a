// Places the unfolded branches: leaves side by side, and each parent above its children.
import { largest } from "../../format";
import { isLeaf, type Branch } from "./forest";

export interface Placed {
  branch: Branch;
  parent?: Placed;
  /** In units of a leaf's width, and in levels. */
  x: number;
  y: number;
  /** For a folded subtree, from 0 to 1: how large it is beside the largest. */
  bulk?: number;
  width: number;
}

export interface Layout {
  /** Each comes before those below it. */
  placed: Placed[];
  width: number;
  depth: number;
}

export function layOut(tops: Branch[]): Layout {
  const placed: Placed[] = [];
  const left = tops.toReversed().map((branch): Placed => ({ branch, x: 0, y: 0, width: 1 }));
  for (let next = left.pop(); next; next = left.pop()) {
    placed.push(next);
    for (const branch of next.branch.open ? (next.branch.children ?? []).toReversed() : []) {
      left.push({ branch, parent: next, x: 0, y: next.y + 1, width: 1 });
    }
  }
  const ends = placed.filter(({ branch }) => !branch.open);
  const most = largest(
    ends.map(({ branch }) => branch.entry.size),
    60,
  );
  let width = 0;
  for (const end of ends) {
    if (!isLeaf(end.branch.entry)) {
      end.bulk = Math.sqrt(end.branch.entry.size / most);
      end.width = 1.2 + 3.8 * end.bulk;
    }
    end.x = width + end.width / 2;
    width += end.width;
  }
  const lastChild = new Map<Placed, number>();
  for (const { parent, x } of placed.toReversed()) {
    if (parent) {
      lastChild.set(parent, lastChild.get(parent) ?? x);
      parent.x = (x + (lastChild.get(parent) ?? x)) / 2;
    }
  }
  return { placed, width, depth: largest(placed.map((each) => each.y)) };
}
