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

  useLayoutEffect(() => {
    if (selected && !forest.reveal(selected.first)) {
      ask<Entries>("tree", { run, reveal: selected.id }).then(({ entries }) => {
        if (wanted.current?.id === selected.id) {
          forest.merge(entries);
          forest.reveal(selected.first);
          changed();
        }
      }, fail);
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
  return { forest, version, toggle };
}
