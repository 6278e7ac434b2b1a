// The constraints that a solver has derived, and still holds.
import type { JSX } from "preact";
import type { State } from "./answers";
import { grouped } from "../../format";
import { select, useSelection } from "../../selection";

export function Store({ state }: { state: State }): JSX.Element | null {
  const chosen = useSelection().constraint;
  const { store, store_count } = state;
  if (store_count === 0) {
    return null;
  }
  return (
    <section class="array store">
      <h3>
        Store
        {store_count > store.length && (
          <span class="faint">
            {" "}
            the newest {grouped(store.length)} of {grouped(store_count)}; filter for the rest
          </span>
        )}
      </h3>
      <div class="flow">
        {store.map(({ constraint, text, fresh }) => (
          <button
            class={`held ${fresh ? "fresh" : ""} ${chosen === constraint ? "selected" : ""}`}
            title={fresh ? "New here. Click for its derivation." : "Click for its derivation"}
            onClick={() => select({ variable: undefined, constraint })}
          >
            {text}
          </button>
        ))}
      </div>
    </section>
  );
}
