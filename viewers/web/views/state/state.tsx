// The domains at the selected node or event, with the steps to it and the reasons.
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Info, NodeDetail } from "../../answers";
import { useAnswer } from "../../api";
import { LineLink, Toggle } from "../../parts/controls";
import { Legend } from "../../parts/legend";
import { Notice, Panel, Shown } from "../../parts/panel";
import { useSelection } from "../../selection";
import type { State } from "./answers";
import { ArrayOfDomains } from "./domains";
import { PicturePanel } from "./picture";
import { StepsPanel } from "./steps";
import { Store } from "./store";
import { useStateAnswer } from "./use_state_answer";
import { fateWords, unlistedLegend } from "./values";
import { WhyPanel } from "./why";

function Domains({ state }: { state: State }): JSX.Element {
  return (
    <>
      {state.rejected && (
        <p class="banner rejected">
          Fails on <LineLink place={state.rejected} /> <code>{state.rejected.text}</code>
        </p>
      )}
      {state.arrays.length + state.store_count === 0 && <Notice>No variable matches.</Notice>}
      <div class="arrays">
        {state.arrays.map((array) => (
          <ArrayOfDomains key={array.name} array={array} />
        ))}
        <Store state={state} />
      </div>
    </>
  );
}

function Panels({ info }: { info: Info }): JSX.Element {
  const { node, event: selected } = useSelection();
  const [filter, setFilter] = useState("");
  const [changed, setChanged] = useState(false);
  const [introduced, setIntroduced] = useState(false);
  // Until the search has a root, the latest event is the one to show.
  const event = selected ?? (info.nodes === 0 && node === undefined ? info.events - 1 : undefined);
  const detail = useAnswer<NodeDetail>(
    info.nodes !== 0 || event === undefined ? "node" : undefined,
    event === undefined && node !== undefined ? { node } : { event: event ?? 0 },
    true,
  );
  const moment = event !== undefined ? { event } : { node: node ?? detail.data?.id };
  const known = event !== undefined || moment.node !== undefined;
  const [asked, choose] = useStateAnswer(
    known ? { ...moment, filter, changed, introduced } : undefined,
  );
  const state = asked.data;
  const domains = useMemo(() => state && <Domains state={state} />, [state]);
  const drawing = useMemo(() => state && <PicturePanel state={state} choose={choose} />, [state]);
  if (!state && (asked.error ?? (!known && detail.error))) {
    return <Notice error>{asked.error ?? detail.error}</Notice>;
  }
  return (
    <div class="view state">
      {state ? (
        <StepsPanel
          node={detail.data}
          event={event ?? detail.data?.event ?? state.event}
          lastEvent={info.events - 1}
          replayed={state.replayed}
        />
      ) : (
        <div />
      )}
      <div class="column">
        <Panel
          name="domains"
          title="Domains"
          tools={
            <>
              <input
                type="search"
                aria-label="Filter"
                placeholder="Filter by name"
                value={filter}
                onInput={(e) => setFilter(e.currentTarget.value)}
              />
              <Toggle label="Changed" on={changed} set={setChanged} />
              <Toggle label="Introduced" on={introduced} set={setIntroduced} />
            </>
          }
          footer={
            <Legend
              items={{
                ...fateWords,
                ...unlistedLegend(state?.arrays.flatMap((array) => array.variables) ?? []),
              }}
            />
          }
        >
          <Shown asked={{ ...asked, busy: asked.busy || !known }}>{() => domains}</Shown>
        </Panel>
        {drawing}
      </div>
      <WhyPanel state={state} busy={asked.busy} />
    </div>
  );
}

export function StateView({ info }: { info: Info }): JSX.Element {
  if (info.unreported) {
    return <Notice>The domains are not known. {info.unreported}</Notice>;
  }
  if (info.nodes === 0 && info.level === "search") {
    return (
      <Notice>
        At this level the domains are replayed for a node, and the search has none
        {info.running ? " yet. They appear when it reaches its root." : "."}
      </Notice>
    );
  }
  return info.events > 0 ? (
    <Panels info={info} />
  ) : (
    <Notice>
      There are no events{info.running ? " yet. The domains appear after the first step." : "."}
    </Notice>
  );
}
