// Chooses the one value to ask about, for a domain too wide to show each.
import type { JSX } from "preact";
import { useSelection } from "../../selection";
import type { Variable } from "./answers";
import { askWhy, byFate, stepOf, valueText } from "./values";

const mostOffered = 12;

export function ValuePicker({ variable }: { variable: Variable }): JSX.Element {
  const { value = "" } = useSelection();
  const { removed, gone } = byFate(variable);
  const ends = (ranges: typeof gone, fate: string): [number, string][] =>
    [...new Set(ranges.flat())].map((each) => [each, fate]);
  const offered = stepOf(variable) ? [...ends(removed, "removed"), ...ends(gone, "gone")] : [];
  const ask = (event: Event): void => {
    const typed = new FormData(event.currentTarget as HTMLFormElement).get("value") as string;
    event.preventDefault();
    askWhy(variable, typed.trim() || undefined);
  };
  return (
    <form class="value-picker" onSubmit={ask}>
      <input
        key={`${variable.name} ${value}`}
        type="search"
        name="value"
        aria-label="Value"
        placeholder="One value"
        defaultValue={value}
      />
      <button>Ask</button>
      {offered.slice(0, mostOffered).map(([each, fate]) => (
        <button
          type="button"
          class={`value ${fate} ${value === String(each) ? "asked" : ""}`}
          onClick={() => askWhy(variable, each)}
        >
          {valueText(variable, each)}
        </button>
      ))}
    </form>
  );
}
