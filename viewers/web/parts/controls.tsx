import type { ComponentChildren, JSX } from "preact";
import type { Place } from "../answers";
import { placeText } from "../format";
import { addressOf, type Selection } from "../selection";

interface ChoiceProps<T extends string> {
  label: string;
  value: T;
  options: Partial<Record<T, string>>;
  choose: (value: T) => void;
}

export function Tabs<T extends string>(props: ChoiceProps<T>): JSX.Element {
  return (
    <span class="tabs" role="group" aria-label={props.label}>
      {(Object.keys(props.options) as T[]).map((key) => (
        <button aria-pressed={key === props.value} onClick={() => props.choose(key)}>
          {props.options[key]}
        </button>
      ))}
    </span>
  );
}

export function Menu<T extends string>(props: ChoiceProps<T>): JSX.Element {
  return (
    <label class="menu">
      {props.label}
      <select
        aria-label={props.label}
        value={props.value}
        onChange={(e) => props.choose(e.currentTarget.value as T)}
      >
        {(Object.keys(props.options) as T[]).map((key) => (
          <option value={key}>{props.options[key]}</option>
        ))}
      </select>
    </label>
  );
}

export function Toggle(props: {
  label: string;
  on: boolean;
  set: (on: boolean) => void;
}): JSX.Element {
  return (
    <label class="menu">
      <input type="checkbox" checked={props.on} onChange={() => props.set(!props.on)} />
      {props.label}
    </label>
  );
}

/** The option that the address names, or else the first. */
export function modeOf<T extends string>(options: Record<T, string>, mode?: string): T {
  const keys = Object.keys(options) as T[];
  return keys.find((key) => key === mode) ?? (keys[0] as T);
}

/** The options that can be had. */
export function pick<T extends string>(
  options: Record<T, string>,
  keeps: (key: T) => boolean,
): Partial<Record<T, string>> {
  const kept = Object.entries(options).filter(([key]) => keeps(key as T));
  return Object.fromEntries(kept) as Partial<Record<T, string>>;
}

export function Link(props: { to: Selection; children: ComponentChildren }): JSX.Element {
  return <a href={addressOf(props.to)}>{props.children}</a>;
}

export function LineLink({ place, run }: { place: Place; run?: number }): JSX.Element | null {
  const { file, line } = place;
  return line === undefined ? null : (
    <a
      class="line-link"
      title={file}
      href={addressOf({ view: "source", file, line, ...(run !== undefined && { run }) })}
    >
      {placeText(place)}
    </a>
  );
}

export function samePlace(place: Place, selection: Selection): boolean {
  return place.line !== undefined && place.line === selection.line && place.file === selection.file;
}

export function Facts({ facts }: { facts: Record<string, ComponentChildren> }): JSX.Element {
  return (
    <dl class="facts">
      {Object.entries(facts).map(
        ([name, value]) =>
          value !== undefined && (
            <div>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
