// Numbers for people. An unknown figure is a dash.
import type { Place } from "./answers";
import type { Exact } from "./exact";

type Figure = number | null | undefined;

function known(write: (value: number) => string): (value: Figure) => string {
  return (value) => (value === null || value === undefined ? "–" : write(value));
}

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const plain = new Intl.NumberFormat("en", { maximumFractionDigits: 6 });

/** One whose digits would be lost, or too many to read, without an exponent. */
function isExtreme(value: number): boolean {
  return value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e21);
}

function withExponent(value: number, digits: number): string {
  return Number(value.toPrecision(digits)).toExponential();
}

export const grouped = known((value) =>
  isExtreme(value) ? withExponent(value, 6) : plain.format(value),
);
export const brief = known((value) =>
  isExtreme(value)
    ? withExponent(value, 3)
    : Math.abs(value) < 10_000 && Number.isInteger(value)
      ? plain.format(value)
      : compact.format(value).replace("K", "k"),
);

/** With every digit, for a value of the user's own, such as an objective. */
export function exact(value: Exact | null | undefined): string {
  return typeof value === "bigint" || Number.isSafeInteger(value)
    ? plain.format(value ?? 0)
    : String(value ?? "–");
}

export const percent = known((share) => `${(100 * share).toFixed(1)}%`);

export const duration = known((seconds) => {
  const size = Math.abs(seconds);
  const [scale, unit] =
    size >= 1 || size === 0
      ? [1, "s"]
      : size >= 1e-3
        ? [1e3, "ms"]
        : size >= 1e-6
          ? [1e6, "µs"]
          : [1e9, "ns"];
  return `${Number((seconds * scale).toPrecision(3))} ${unit}`;
});

export function signed(value: Figure, write: (value: Figure) => string): string {
  return value ? (value > 0 ? "+" : "−") + write(Math.abs(value)) : write(value);
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** `12` in the model itself, and `rules.mzn:12` in another file. */
export function shortPlace({ file_label, line }: Place): string {
  return file_label ? `${file_label}:${line}` : String(line ?? "");
}

/** The same, with `line 12` for `12`. */
export function placeText(place: Place): string {
  return place.file_label || place.line === undefined ? shortPlace(place) : `line ${place.line}`;
}

export function fileLabel(labels: [string, string][] | undefined, file: string): string {
  return labels?.find(([name]) => name === file)?.[1] ?? baseName(file);
}

/** The width of a character in a figure's text, in pixels. */
export const letterWidth = 6.7;

/** Cuts a figure's text to a width in pixels. */
export function fitted(text: string, width: number): string {
  const most = Math.floor(width / letterWidth);
  return text.length <= most ? text : most < 3 ? "" : `${text.slice(0, most - 1)}…`;
}

/** Cuts a variable's name or a decision in the middle, since its end tells it from its like. */
export function fittedName(text: string, width: number): string {
  const most = Math.floor(width / letterWidth);
  if (text.length <= most || most < 8) {
    return fitted(text, width);
  }
  const end = text.slice(-Math.floor(most / 2));
  return `${text.slice(0, most - 1 - end.length)}…${end}`;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function largest(values: number[], least = 0): number {
  return values.reduce((a, b) => Math.max(a, b), least);
}

export function smallest(values: number[], most = Infinity): number {
  return values.reduce((a, b) => Math.min(a, b), most);
}

export function sum(values: number[]): number {
  return values.reduce((a, b) => a + b, 0);
}
