// An explanation: its verdict, the lines and decisions to blame, and its steps.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useAnswer } from "../../api";
import { counted } from "../../format";
import type { Parameters } from "../../parameters";
import { LineLink, Link } from "../../parts/controls";
import { Shown } from "../../parts/panel";
import { useSelection } from "../../selection";
import type { Why, WhyStep } from "./answers";

const [mostDecisions, lastDecisions] = [40, 10];

interface Context {
  question: Parameters & { event: number };
  replayed: boolean;
}

/** Its link moves the view to the step, and keeps the question where it was asked. */
function Step(props: Context & { step: WhyStep; position: number }): JSX.Element {
  const { step, position, question, replayed } = props;
  const { node, event, why } = useSelection();
  const to = replayed ? { node: step.node ?? undefined } : { node: undefined, event: step.event };
  const here = why !== undefined && (replayed ? node === step.node : event === step.event);
  return (
    <li value={position + 1} class={`step-${step.kind} ${here ? "selected" : ""}`}>
      <Link to={{ ...to, why: question.event }}>{step.text}</Link>
    </li>
  );
}

interface FoldProps extends Context {
  text: string;
  position: number;
  count: number;
}

/** The server unfolds only so many steps at once, and the rest are then a fold again. */
function Fold({ text, position, count, ...context }: FoldProps): JSX.Element {
  const [open, setOpen] = useState(false);
  const asked = useAnswer<Why>(open ? "why" : undefined, {
    ...context.question,
    unfold: position,
    count,
  });
  if (!asked.data) {
    return (
      <li class="step-folded">
        <button title="Unfold" disabled={open} onClick={() => setOpen(true)}>
          {text}
        </button>
        {open && <Shown asked={asked}>{() => null}</Shown>}
      </li>
    );
  }
  const { steps } = asked.data;
  const rest = count - steps.length;
  return (
    <>
      {steps.map((step, at) => (
        <Step {...context} step={step} position={position + at} />
      ))}
      {rest > 0 && (
        <Fold
          {...context}
          text={`… ${counted(rest, "more step")} …`}
          position={position + steps.length}
          count={rest}
        />
      )}
    </>
  );
}

export function Reasons({
  why,
  question,
}: {
  why: Why;
  question: Context["question"];
}): JSX.Element {
  const context = { question, replayed: why.replayed };
  const { decisions } = why;
  const hidden = decisions.length > mostDecisions ? decisions.length - lastDecisions : 0;
  let passed = 0;
  return (
    <div class="padded">
      <p class="verdict">{why.text}</p>
      <p class="actions">
        {why.places.map((place) => (
          <LineLink place={place} />
        ))}
      </p>
      {decisions.length > 0 && (
        <p class="decisions">
          {hidden > 0 && `${counted(hidden, "earlier decision")}, then`}
          {decisions.slice(hidden).map(({ text, node }) => (
            <Link to={{ view: "tree", node: node ?? undefined }}>{text}</Link>
          ))}
        </p>
      )}
      <ol class="reasons" key={JSON.stringify(question)}>
        {why.steps.map((step) => {
          const position = passed;
          passed += step.count;
          return step.kind === "folded" ? (
            <Fold {...context} text={step.text} position={position} count={step.count} />
          ) : (
            <Step {...context} step={step} position={position} />
          );
        })}
      </ol>
    </div>
  );
}
