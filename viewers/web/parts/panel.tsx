// The boxes that views are made of, and what they show while there is no answer.
import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Asked } from "../api";
import { saveFigure } from "./export";

interface PanelProps {
  /** Its class, and the name of its exported picture. */
  name: string;
  title: ComponentChildren;
  tools?: ComponentChildren;
  footer?: ComponentChildren;
  hasFigure?: boolean;
  children: ComponentChildren;
}

export function Panel({
  name,
  title,
  tools,
  footer,
  hasFigure,
  children,
}: PanelProps): JSX.Element {
  const own = useRef<HTMLElement>(null);
  const save = (format: "svg" | "png"): void => {
    const figure = own.current?.querySelector<SVGSVGElement>(".figure > svg");
    if (figure) {
      void saveFigure(figure, name, format);
    }
  };
  return (
    <section class={`panel ${name}`} ref={own}>
      <header>
        {typeof title === "string" ? <h2>{title}</h2> : title}
        {tools}
        {hasFigure && (
          <span class="export" role="group" aria-label="Save the picture">
            <button onClick={() => save("svg")}>SVG</button>
            <button onClick={() => save("png")}>PNG</button>
          </span>
        )}
      </header>
      <div class="body">{children}</div>
      {footer && <footer>{footer}</footer>}
    </section>
  );
}

export function Notice(props: { error?: boolean; children: ComponentChildren }): JSX.Element {
  return (
    <p class={props.error ? "notice error" : "notice"} role={props.error ? "alert" : undefined}>
      {props.children}
    </p>
  );
}

/** The answer, or why there is none. An earlier answer stays in sight until the next has come. */
export function Shown<T extends object>(props: {
  asked: Asked<T>;
  /** Leaves the earlier answer just as it was drawn, for one that is dear to draw. */
  still?: boolean;
  children: (data: T) => ComponentChildren;
}): JSX.Element {
  const { data, error, busy, pending, stale, again } = props.asked;
  const drawn = useRef<{ data?: T; content?: ComponentChildren }>({});
  if (data !== undefined && !(props.still && busy && drawn.current.data === data)) {
    drawn.current = { data, content: props.children(data) };
  }
  return (
    <div class="shown" aria-busy={busy}>
      {error !== undefined ? (
        <Notice error>{error}</Notice>
      ) : data === undefined ? (
        <p class="notice waiting">{pending ? "Waiting for the rest of the trace…" : "Working…"}</p>
      ) : (
        <>
          {"partial" in data && data.partial && (
            <p class="banner">Time ran out, so this covers only the start. Select fewer events.</p>
          )}
          {stale && (
            <p class="banner stale">
              The search has gone on since this was read. <button onClick={again}>Refresh</button>
            </p>
          )}
          {drawn.current.content}
        </>
      )}
    </div>
  );
}
