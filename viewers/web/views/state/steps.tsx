// The events that lead up to a node, to step through.
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { NodeDetail } from "../../answers";
import { useAnswer } from "../../api";
import { placeText } from "../../format";
import { samePlace, Toggle } from "../../parts/controls";
import { useKeys } from "../../parts/keys";
import { Panel, Shown } from "../../parts/panel";
import { select, useSelection } from "../../selection";
import type { Steps } from "./answers";

interface StepsProps {
  /** Missing for events after the last node. */
  node?: NodeDetail;
  event: number;
  lastEvent: number;
  /** The steps can then be read, but not gone to. */
  replayed: boolean;
}

export function StepsPanel({ node, event, lastEvent, replayed }: StepsProps): JSX.Element {
  const selection = useSelection();
  const [all, setAll] = useState(false);
  const asked = useAnswer<Steps>("steps", {
    event,
    from: node?.first_event,
    to: node?.event,
    all,
    replayed,
  });
  const steps = asked.data?.steps ?? [];
  const shown = replayed ? (steps.at(-1)?.event ?? event) : event;
  const go = (to: number): void => {
    const inside = node && (node.first_event ?? 0) <= to && to <= (node.event ?? 0);
    if (!replayed && to >= 0 && to <= lastEvent) {
      select({ node: inside ? node.id : undefined, event: to, why: selection.why });
    }
  };
  const back = (): void =>
    go(
      steps.findLast((step) => step.event < event)?.event ??
        Math.min(node?.first_event ?? event, event) - 1,
    );
  const forward = (): void => go(steps.find((step) => step.event > event)?.event ?? event + 1);
  const parent = node?.path.at(-2);
  const up = (): void => parent && select({ node: parent.id });
  useKeys({ ArrowLeft: back, ArrowRight: forward, u: up });
  const current = useRef<HTMLLIElement>(null);
  useLayoutEffect(() => current.current?.scrollIntoView({ block: "nearest" }), [asked.data]);
  return (
    <Panel
      name="steps"
      title={node ? `Node ${node.id}${replayed ? ", replayed" : ""}` : "Events"}
      tools={
        <span class="tabs">
          <button aria-label="Parent" title="The parent (u)" disabled={!parent} onClick={up}>
            ↑
          </button>
          <button aria-label="Step back" title="Step back (←)" disabled={replayed} onClick={back}>
            ←
          </button>
          <button
            aria-label="Step forward"
            title="Step forward (→)"
            disabled={replayed}
            onClick={forward}
          >
            →
          </button>
        </span>
      }
      footer={<Toggle label="Wake-ups and the like too" on={all} set={setAll} />}
    >
      <Shown asked={asked} still>
        {() => (
          <ol class="step-list">
            {steps.map((step) => (
              <li
                ref={step.event === shown ? current : undefined}
                class={step.event === shown ? "selected" : step.event > shown ? "future" : ""}
                title={step.text}
                onClick={() => go(step.event)}
              >
                <span class={`port port-${step.port}`}>{step.port}</span>
                {step.line && (
                  <span class={samePlace(step, selection) ? "strong" : "faint"}>
                    {" "}
                    {placeText(step)}
                  </span>
                )}
                <code>{step.text.replace(/^[cd]\d+:? | +\[[a-z, ]+\]$/g, "")}</code>
              </li>
            ))}
          </ol>
        )}
      </Shown>
    </Panel>
  );
}
