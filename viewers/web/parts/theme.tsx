import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

const key = "cptrace-theme";

/** A browser may refuse storage to a page, which then keeps its theme only while it is open. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** The theme is the system's, until the user chooses one. */
export function ThemeButton(): JSX.Element {
  const [theme, setTheme] = useState(
    () =>
      withStorage((storage) => storage.getItem(key)) ??
      (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light"),
  );
  useLayoutEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  const other = theme === "dark" ? "light" : "dark";
  const swap = (): void => {
    withStorage((storage) => storage.setItem(key, other));
    setTheme(other);
  };
  return (
    <button class="theme" onClick={swap}>
      {other === "light" ? "Light" : "Dark"} theme
    </button>
  );
}
