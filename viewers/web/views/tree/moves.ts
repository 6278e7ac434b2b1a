// Moves the selection through the tree. Each move waits for those before it, so that none is lost.
import { useEffect, useRef } from "preact/hooks";
import type { NodeDetail } from "../../answers";
import { ask, messageOf } from "../../api";
import type { Parameters } from "../../parameters";
import { useKeys } from "../../parts/keys";
import { currentSelection, select } from "../../selection";
import { toggleBookmark } from "./side";

type Found = number | null | undefined | void;

/** It is given the selected node, and gives the one to select. It may throw an Error. */
export type Step = (here?: NodeDetail) => Found | Promise<Found>;

export interface Moves {
  move: (step: Step) => void;
  find: (what: Parameters, lack: string) => void;
  next: (kind: string, backwards?: boolean) => void;
}

/** An event stands for the node that it leads to, if there is one. */
async function selectedNode(): Promise<NodeDetail | undefined> {
  const { run, node, event } = currentSelection();
  return (node ?? event) === undefined
    ? undefined
    : ask<NodeDetail>("node", node === undefined ? { run, event } : { run, node }).catch(
        () => undefined,
      );
}

export function useMoves(root: number | undefined, complain: (message: string) => void): Moves {
  const queue = useRef(Promise.resolve());
  const shown = useRef(true);
  useEffect(() => () => void (shown.current = false), []);
  const move = (step: Step): void => {
    queue.current = queue.current
      .then(async () => {
        const node = shown.current ? await step(await selectedNode()) : undefined;
        if (typeof node === "number" && shown.current) {
          select({ node });
        }
      })
      .catch((error: unknown) => complain(messageOf(error)));
  };
  const search = async (what: Parameters, lack: string, here?: NodeDetail): Promise<number> => {
    const { run } = currentSelection();
    const { node } = await ask<{ node: number | null }>("find", { run, after: here?.id, ...what });
    if (node === null) {
      throw new Error(lack);
    }
    return node;
  };
  const next = (kind: string, backwards = false): void =>
    move((here) => {
      const { node, event = Infinity } = currentSelection();
      const liesAhead = node === undefined && here?.kind === kind && event < (here.event ?? 0);
      return liesAhead && !backwards
        ? here.id
        : search({ kind, backwards }, `The tree has no ${kind}.`, here);
    });
  const towards = (step: (here: NodeDetail) => Found) => (): void =>
    move((here) => (here ? step(here) : root));
  useKeys({
    ArrowUp: towards((here) => here.path.at(-2)?.id),
    ArrowDown: towards((here) => here.first_child),
    ArrowLeft: towards((here) => here.previous_sibling),
    ArrowRight: towards((here) => here.next_sibling),
    n: () => next("solution"),
    p: () => next("solution", true),
    x: () => next("failure"),
    b: () => move((here) => here && toggleBookmark(currentSelection(), here.id)),
  });
  return { move, next, find: (what, lack) => move((here) => search(what, lack, here)) };
}
