import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

/** The theme starts as the system's. */
export function ThemeButton(): JSX.Element {
  const [dark, setDark] = useState(matchMedia("(prefers-color-scheme: dark)").matches);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
  }, [dark]);
  return (
    <button class="theme" onClick={() => setDark(!dark)}>
      {dark ? "Light" : "Dark"} theme
    </button>
  );
}
