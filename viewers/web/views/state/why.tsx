import type { JSX } from "preact";
import type { State, Why } from "./answers";
import { useAnswer } from "../../api";
import { LineLink, Link } from "../../parts/controls";
import { Notice, Panel, Shown } from "../../parts/panel";
import { select, useSelection } from "../../selection";

function Reasons({ why }: { why: Why }): JSX.Element {
  return (
    <div class="padded">
      <p class="verdict">{why.text}</p>
      <p class="actions">
        {why.places.map((place) => (
          <LineLink place={place} />
        ))}
      </p>
      {why.decisions.length > 0 && (
        <p class="decisions">
          {why.decisions.map(({ text, node }) => (
            <Link to={{ view: "tree", node: node ?? undefined }}>{text}</Link>
          ))}
        </p>
      )}
      <ol class="reasons">
        {why.steps.map((step) => (
          <li class={`step-${step.kind}`}>
            <Link
              to={
                why.replayed
                  ? { node: step.node ?? undefined }
                  : { node: undefined, event: step.event }
              }
            >
              {step.text}
            </Link>
          </li>
        ))}
      </ol>
    </div>
  );
}

/** It is there only while there is a question, so an earlier answer never comes back into sight. */
function Explanation({ state }: { state: State }): JSX.Element {
  const { variable, value, constraint } = useSelection();
  const id = state.arrays
    .flatMap((array) => array.variables)
    .find(({ name }) => name === variable)?.id;
  const why = useAnswer<Why>("why", { event: state.event, variable, id, value, constraint });
  return (
    <Shown asked={why} still>
      {(data) => <Reasons why={data} />}
    </Shown>
  );
}

/** Explains the selected variable or constraint or, with neither, a failure. */
export function WhyPanel({ state }: { state?: State }): JSX.Element {
  const { variable, constraint } = useSelection();
  const failed = state?.port === "failure" || state?.port === "reject";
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
      {state && ((variable ?? constraint) !== undefined || failed) ? (
        <Explanation state={state} />
      ) : (
        <Notice>
          Click a {state?.store_count ? "constraint or a variable" : "value that is gone"}, or
          select a failure, to see the reason.
        </Notice>
      )}
    </Panel>
  );
}
