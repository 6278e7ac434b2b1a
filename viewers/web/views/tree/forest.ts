// The part of a search tree that the page holds, and which of it is unfolded.
import type { Entry } from "../../answers";

export interface Branch {
  entry: Entry;
  parent?: Branch;
  /** Missing until they are fetched. */
  children?: Branch[];
  open: boolean;
}

export function isRun({ siblings = 1 }: Entry): boolean {
  return siblings > 1;
}

export function isLeaf({ first, end }: Entry): boolean {
  return end - first === 1;
}

/** Entries come before those below them. Gives the tops. */
export function branchesOf(entries: Entry[], open = false): Branch[] {
  const tops: Branch[] = [];
  const path: Branch[] = [];
  for (const entry of entries) {
    while ((path.at(-1)?.entry.depth ?? -1) >= entry.depth) {
      path.pop();
    }
    const parent = path.at(-1);
    const branch = { entry, parent, open: false };
    if (parent) {
      parent.open = open;
    }
    (parent ? (parent.children ??= []) : tops).push(branch);
    path.push(branch);
  }
  return tops;
}

export class Forest {
  constructor(public tops: Branch[]) {}

  /** Unfolds the way to solutions, and then the largest subtrees, to about a number of leaves. */
  unfold(leaves: number): void {
    const size = this.tops.at(-1)?.entry.end ?? 0;
    const closed = [...this.tops];
    const open = (more: number, wanted: (entry: Entry) => boolean): void => {
      for (const most = closed.length + more; closed.length < most;) {
        const next = closed
          .filter(({ entry, children }) => children && wanted(entry))
          .sort((a, b) => b.entry.size - a.entry.size)[0];
        if (!next) {
          return;
        }
        next.open = true;
        closed.splice(closed.indexOf(next), 1, ...(next.children ?? []));
      }
    };
    open(size <= 2 * leaves ? size : 0, () => true);
    open(leaves, (entry) => entry.solutions > 0);
    open(Math.max(leaves / 4, leaves / 2 - closed.length), (entry) => entry.size > size / 40);
  }

  /** The deepest branch that holds a position. */
  holder(position: number): Branch | undefined {
    let found: Branch | undefined;
    for (let level: Branch[] | undefined = this.tops; level;) {
      const next: Branch | undefined = level.find(
        ({ entry }) => entry.first <= position && position < entry.end,
      );
      found = next ?? found;
      level = next?.children;
    }
    return found;
  }

  siblingsOf(branch: Branch): Branch[] {
    return branch.parent?.children ?? this.tops;
  }

  /** Takes the entries below a node, or those that a run of siblings stands for. */
  fill(branch: Branch, entries: Entry[]): void {
    const tops = branchesOf(entries);
    const parent = isRun(branch.entry) ? branch.parent : branch;
    tops.forEach((top) => (top.parent = parent));
    if (parent === branch) {
      branch.children = tops;
    } else {
      const siblings = this.siblingsOf(branch);
      siblings.splice(siblings.indexOf(branch), 1, ...tops);
    }
  }

  /** Takes a new outline of the whole tree, and keeps what was held below its entries. */
  merge(entries: Entry[]): void {
    const fresh = branchesOf(entries);
    const left: [Branch[], Branch[]][] = [[fresh, this.tops]];
    for (const [level, before] of left) {
      const known = new Map(before.map((branch) => [branch.entry.first, branch]));
      for (const branch of level) {
        const old = known.get(branch.entry.first);
        if (!old?.children || isRun(branch.entry)) {
          continue;
        }
        branch.open = old.open;
        if (branch.children) {
          left.push([branch.children, old.children]);
        } else if (old.entry.end === branch.entry.end) {
          branch.children = old.children;
          branch.children.forEach((child) => (child.parent = branch));
        } else {
          branch.open = false;
        }
      }
    }
    this.tops = fresh;
  }

  /** Unfolds down to a position, as far as it is held. Returns whether it is in sight. */
  reveal(position: number): boolean {
    const found = this.holder(position);
    for (let above = found?.parent; above; above = above.parent) {
      above.open = true;
    }
    return found?.entry.first === position && !isRun(found.entry);
  }
}
