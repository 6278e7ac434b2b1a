import type { JSX } from "preact";
import type { Diagnosis, Finding } from "../../answers";
import { useAnswer } from "../../api";
import { percent } from "../../format";
import { LineLink, Link } from "../../parts/controls";
import { Notice, Panel, Shown } from "../../parts/panel";

/** Text between backticks is code. */
function prose(text: string): (string | JSX.Element)[] {
  return text.split("`").map((part, at) => (at % 2 === 1 ? <code>{part}</code> : part));
}

function Card({ finding }: { finding: Finding }): JSX.Element {
  const { kind, share, share_of, message, advice, places, nodes } = finding;
  return (
    <article class="finding">
      <h3>
        {kind}{" "}
        {share_of && (
          <span class="faint">
            {percent(share)} of the {share_of}
          </span>
        )}
      </h3>
      <p>{prose(message)}</p>
      <p>
        <span class="strong">Try:</span> {prose(advice)}
      </p>
      <p class="actions">
        {places.map((place) => (
          <LineLink place={place} />
        ))}
        {nodes.map((node) => (
          <Link to={{ view: "tree", node }}>node {node}</Link>
        ))}
      </p>
    </article>
  );
}

export function FindingsPanel({ title, isCut }: { title: string; isCut: boolean }): JSX.Element {
  const asked = useAnswer<Diagnosis>("findings", {}, true);
  return (
    <Panel name="findings" title={title}>
      <Shown asked={asked}>
        {({ findings, unchecked, failed }) => (
          <>
            {findings.map((finding) => (
              <Card finding={finding} />
            ))}
            {findings.length === 0 && (
              <Notice>
                No known fault shows in {isCut ? "the part that was recorded" : "this run"}.
              </Notice>
            )}
            {failed.map(({ tool, error }) => (
              <p class="small-print complaint">
                The plug-in {tool} failed: {error}
              </p>
            ))}
            {unchecked.length > 0 && (
              <p class="small-print">
                The trace lacks the events to look for {unchecked.join(", ")}.
              </p>
            )}
          </>
        )}
      </Shown>
    </Panel>
  );
}
