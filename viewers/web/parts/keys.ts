import { useLayoutEffect, useRef } from "preact/hooks";

/** Binds keys for as long as a view is shown. They leave fields and the browser's own keys alone. */
export function useKeys(actions: Partial<Record<string, () => void>>): void {
  const latest = useRef(actions);
  latest.current = actions;
  useLayoutEffect(() => {
    const press = (event: KeyboardEvent): void => {
      const busy =
        event.key === "Enter"
          ? "input, textarea, select, a, button"
          : "input:not([type=checkbox]), textarea, select";
      const action = latest.current[event.key];
      const taken = event.target instanceof Element && event.target.matches(busy);
      if (action && !taken && !event.ctrlKey && !event.metaKey && !event.altKey) {
        event.preventDefault();
        action();
      }
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, []);
}
