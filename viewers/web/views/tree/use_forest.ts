// Keeps a Forest in step with the server and with the selected node.
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Entries, Entry } from "../../answers";
import { ask, messageOf } from "../../api";
import { useSelection } from "../../selection";
import { branchesOf, Forest, isLeaf, isRun, type Branch } from "./forest";

export interface HeldForest {
  forest: Forest;
  /** It changes whenever the forest does. */
  version: object;
  toggle: (branch: Branch) => void;
  /** The same for a node that may not have been fetched yet. */
  toggleAt: (entry: Entry) => Promise<void>;
}

export function useForest(
  whole: Entries,
  leaves: number,
  selected: Entry | undefined,
  complain: (message: string) => void,
): HeldForest {
  const { run } = useSelection();
  const forest = useMemo(() => {
    const fresh = new Forest(branchesOf(whole.entries));
    fresh.unfold(leaves);
    return fresh;
  }, [whole]);
  const [version, setVersion] = useState({});
  const changed = (): void => setVersion({});
  const fail = (error: unknown): void => complain(messageOf(error));
  const wanted = useRef(selected);
  wanted.current = selected;

  const reveal = async (entry: Entry, isWanted: () => boolean): Promise<void> => {
    if (!forest.reveal(entry.first)) {
      const { entries } = await ask<Entries>("tree", { run, reveal: entry.id });
      if (isWanted()) {
        forest.merge(entries);
        forest.reveal(entry.first);
        changed();
      }
    }
  };
  useLayoutEffect(() => {
    if (selected) {
      reveal(selected, () => wanted.current?.id === selected.id).catch(fail);
    }
    changed();
  }, [forest, selected?.id]);

  const toggle = (branch: Branch): void => {
    const { entry } = branch;
    if (branch.children || isLeaf(entry)) {
      branch.open = !branch.open && !isLeaf(entry);
      changed();
      return;
    }
    const first = entry.first + (isRun(entry) ? 0 : 1);
    ask<Entries>("tree", { run, first, end: entry.end }).then(({ entries }) => {
      if (forest.siblingsOf(branch).includes(branch)) {
        forest.fill(branch, entries);
        branch.open = !isRun(entry);
        changed();
      }
    }, fail);
  };
  const toggleAt = async (entry: Entry): Promise<void> => {
    await reveal(entry, () => true);
    const branch = forest.holder(entry.first);
    return branch && toggle(branch);
  };
  return { forest, version, toggle, toggleAt };
}
