// The one selection that links the views. It lives in the page's address.
import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { encode, type Parameters } from "./parameters";

const counts = ["run", "line", "node", "event", "from", "to", "subtree", "why"] as const;
const words = ["view", "mode", "file", "variable", "value", "constraint", "marks"] as const;

export type Selection = Partial<
  Record<(typeof counts)[number], number> & Record<(typeof words)[number], string>
>;

function parse(hash: string): Selection {
  const search = new URLSearchParams(hash.slice(1));
  const selection: Selection = {};
  for (const name of counts) {
    const text = search.get(name) ?? "";
    selection[name] = /^\d{1,15}$/.test(text) ? Number(text) : undefined;
  }
  for (const name of words) {
    selection[name] = search.get(name) ?? undefined;
  }
  return selection;
}

let latest = { hash: "", selection: parse("") };

/** Each link on the page asks, so the answer is kept. */
function read(): Selection {
  const { hash } = location;
  if (hash !== latest.hash) {
    latest = { hash, selection: parse(hash) };
  }
  return latest.selection;
}

/** A node stands in for any event, and another view or variable starts afresh. */
export function addressOf(change: Selection): string {
  const before = read();
  return `#${encode({
    ...before,
    ...("node" in change && { event: undefined }),
    ...("variable" in change && { value: undefined, constraint: undefined }),
    ...(("node" in change || "event" in change || "variable" in change) && { why: undefined }),
    ...(change.view !== undefined && change.view !== before.view && { mode: undefined }),
    ...change,
  })}`;
}

/** Only a change of view adds a step to the browser's history. */
export function select(change: Selection): void {
  const address = addressOf(change);
  if (change.view !== undefined && change.view !== read().view) {
    location.hash = address;
  } else {
    location.replace(address);
  }
}

export function useAddress(): Selection {
  const [selection, setSelection] = useState(read);
  useEffect(() => {
    const update = (): void => setSelection(read());
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  return selection;
}

export const Selected = createContext<Selection>({});

export function useSelection(): Selection {
  return useContext(Selected);
}

/** The part of the search that costs and counts are limited to. */
export function sliceOf({ subtree, from, to }: Selection): Parameters {
  return { subtree, from, to };
}
