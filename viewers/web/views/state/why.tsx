// The panel that asks why, about the selected variable or constraint, or about a failure.
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { useAnswer } from "../../api";
import { grouped } from "../../format";
import { Link } from "../../parts/controls";
import { Notice, Panel, Shown } from "../../parts/panel";
import { select, useSelection } from "../../selection";
import type { State, Variable, Why } from "./answers";
import { Reasons } from "./reasons";
import { ValuePicker } from "./value_picker";
import { variablesIn } from "./values";

/** It is there only while there is a question, so an earlier answer never comes back into sight. */
function Explanation({ event, chosen }: { event: number; chosen?: Variable }): JSX.Element {
  const { variable, value, constraint } = useSelection();
  // A step may lead to a state that does not list the variable, which must not change the question.
  const known = useRef(chosen);
  known.current = chosen ?? (known.current?.name === variable ? known.current : undefined);
  const question = { event, variable, id: known.current?.id, value, constraint };
  const why = useAnswer<Why>("why", question);
  return (
    <Shown asked={why} still>
      {(data) => <Reasons why={data} question={question} />}
    </Shown>
  );
}

export function WhyPanel({ state, busy }: { state?: State; busy: boolean }): JSX.Element {
  const { variable, constraint, why } = useSelection();
  const failed = state?.port === "failure" || state?.port === "reject";
  const chosen = state && variablesIn(state).find(({ name }) => name === variable);
  // While the next state is on its way, the question stays where it was.
  const held = useRef<number>(undefined);
  const asks = (variable ?? constraint) !== undefined || failed;
  held.current = why ?? (busy ? held.current : asks ? state?.event : undefined);
  const event = held.current;
  return (
    <Panel
      name="why"
      title="Why"
      tools={
        failed &&
        (variable ?? constraint) && (
          <button onClick={() => select({ variable: undefined })}>Explain the failure</button>
        )
      }
    >
      {why !== undefined && why !== state?.event ? (
        <p class="banner">
          This explains event {grouped(why)}.{" "}
          <Link to={{ node: undefined, event: why }}>Go back there</Link>
        </p>
      ) : (
        chosen &&
        chosen.type !== "term" &&
        chosen.id !== undefined && <ValuePicker variable={chosen} />
      )}
      {event !== undefined ? (
        <Explanation event={event} chosen={chosen} />
      ) : (
        <Notice>
          Click a {state?.store_count ? "constraint or a variable" : "value that is gone"}, or
          select a failure, to see the reason.
        </Notice>
      )}
    </Panel>
  );
}
