// The one selection that links the views, and their settings. Both live in the page's address.
import { createContext } from "preact";
import { useContext, useLayoutEffect, useState } from "preact/hooks";
import { encode, type Parameters } from "./parameters";

/** These mean something only in one run. */
const counts = [
  "run",
  "line",
  "node",
  "event",
  "from",
  "to",
  "subtree",
  "zoom",
  "pause",
  "why",
] as const;
const words = ["file", "variable", "value", "constraint", "marks", "open"] as const;
/** These stay when the run changes. */
const settings = [
  "view",
  "mode",
  "measure",
  "by",
  "colour",
  "alike",
  "grain",
  "count",
  "order",
  "lens",
  "sort",
  "split",
  "across",
  "up",
  "sql",
  "asked",
  "arguments",
] as const;

export type Setting = (typeof settings)[number];
export type Selection = Partial<
  Record<(typeof counts)[number], number> & Record<(typeof words)[number] | Setting, string>
>;

function parse(hash: string): Selection {
  const search = new URLSearchParams(hash.slice(1));
  const selection: Selection = {};
  for (const name of counts) {
    const text = search.get(name) ?? "";
    selection[name] = /^\d{1,15}$/.test(text) ? Number(text) : undefined;
  }
  for (const name of [...words, ...settings]) {
    selection[name] = search.get(name) ?? undefined;
  }
  selection.run ||= undefined;
  return selection;
}

/** `hash` is the browser's own, which may lag behind the selection. */
let latest = { hash: "", selection: parse("") };
const listeners = new Set<() => void>();

/** Unlike `useSelection`, it has a change that has not been drawn yet. */
export function currentSelection(): Selection {
  const { hash } = location;
  if (hash !== latest.hash) {
    latest = { hash, selection: parse(hash) };
  }
  return latest.selection;
}

/** A node stands in for any event, and another run, view, line or variable starts afresh. */
export function addressOf(change: Selection): string {
  const before = currentSelection();
  const changes = (name: keyof Selection): boolean =>
    name in change && (change[name] || undefined) !== before[name];
  return `#${encode({
    ...(changes("run") ? Object.fromEntries(settings.map((key) => [key, before[key]])) : before),
    ...("node" in change && { event: undefined }),
    ...("variable" in change && { value: undefined, constraint: undefined }),
    ...(("node" in change || "event" in change || "variable" in change) && { why: undefined }),
    ...(changes("line") && { open: undefined }),
    ...(changes("view") && { mode: undefined }),
    ...((changes("view") || changes("mode")) && { arguments: undefined }),
    ...change,
    ...(change.run === 0 && { run: undefined }),
  })}`;
}

/** Browsers ignore a page that changes its address some 200 times in 10 s, as a held key would. */
const [mostWrites, writingPeriod] = [150, 10_000];
let writes: number[] = [];
let lateWrite: ReturnType<typeof setTimeout> | undefined;

function writeAddress(): void {
  clearTimeout(lateWrite);
  const address = `#${encode(currentSelection())}`;
  writes = writes.filter((time) => time > performance.now() - writingPeriod);
  if (writes.length >= mostWrites) {
    lateWrite = setTimeout(writeAddress, 200);
    return;
  }
  writes.push(performance.now());
  history.replaceState(null, "", address);
  latest.hash = location.hash;
}

/** Only a change of view or of run adds a step to the browser's history. */
export function select(change: Selection): void {
  const address = addressOf(change);
  const [before, after] = [currentSelection(), parse(address)];
  if (after.view !== before.view || after.run !== before.run) {
    location.hash = address;
    return;
  }
  latest.selection = after;
  writeAddress();
  listeners.forEach((listener) => listener());
}

export function useAddress(): Selection {
  const [selection, setSelection] = useState(currentSelection);
  useLayoutEffect(() => {
    const update = (): void => setSelection(currentSelection());
    listeners.add(update);
    addEventListener("hashchange", update);
    return () => {
      listeners.delete(update);
      removeEventListener("hashchange", update);
    };
  }, []);
  return selection;
}

export const Selected = createContext<Selection>({});

export function useSelection(): Selection {
  return useContext(Selected);
}

/** A choice among options that outlasts a reload. It is undefined until one of them is chosen. */
export function useSetting<T extends string>(
  name: Setting,
  options: Partial<Record<T, string>>,
): [T | undefined, (value: T) => void] {
  const value = useSelection()[name];
  const chosen = (Object.keys(options) as T[]).find((key) => key === value);
  return [chosen, (next) => select({ [name]: next })];
}

/** The same for a check box. */
export function useSwitch(name: Setting, usual: boolean): [boolean, (on: boolean) => void] {
  const [value, set] = useSetting(name, { on: "", off: "" });
  return [value === undefined ? usual : value === "on", (on) => set(on ? "on" : "off")];
}

/** The part of the search that costs and counts are limited to. */
export function sliceOf({ subtree, from, to }: Selection): Parameters {
  return { subtree, from, to };
}

export function isSliced(selection: Selection): boolean {
  return encode(sliceOf(selection)) !== "";
}
