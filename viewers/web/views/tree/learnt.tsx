// The nogood of a failure, with the decisions and the lines behind it.
import type { JSX } from "preact";
import type { LearntFailure, NodeDetail, Place } from "../../answers";
import { useAnswer } from "../../api";
import { LineLink, Link } from "../../parts/controls";
import { isReport } from "../../report";

const mostListed = 8;

function Listed({ title, items }: { title: string; items: JSX.Element[] }): JSX.Element | null {
  return items.length === 0 ? null : (
    <p class="nogood">
      {title}: {items.slice(0, mostListed).map((item, at) => [at > 0 && ", ", item])}
      {items.length > mostListed && ` and ${items.length - mostListed} more`}
    </p>
  );
}

function links(places: Place[]): JSX.Element[] {
  return places.map((place) => <LineLink place={place} />);
}

/** A report has only the start of the nogood, and its own lines. */
export function Learnt({ node }: { node: NodeDetail }): JSX.Element {
  const asked = useAnswer<LearntFailure>(isReport ? undefined : "tools/why", { node: node.id });
  const why = asked.busy ? undefined : asked.data;
  const decisions = why?.decisions.filter((each) => each.sets_literal) ?? [];
  return (
    <>
      <p class="nogood clause">
        Learnt: <code>{why?.nogood ?? (node.nogood || "…")}</code>
      </p>
      <Listed
        title="From"
        items={links(why?.places.filter((each) => each.steps !== null) ?? node.nogood_places ?? [])}
      />
      <Listed
        title="With the nogoods of nodes"
        items={why?.used_nogoods.map((id) => <Link to={{ node: id }}>{id}</Link>) ?? []}
      />
      <Listed
        title="Those also rest on"
        items={links(why?.places.filter((each) => each.steps === null) ?? [])}
      />
      <Listed
        title="Its literals were set after"
        items={decisions.map((each) => (
          <Link to={{ node: each.node }}>{each.text}</Link>
        ))}
      />
    </>
  );
}
