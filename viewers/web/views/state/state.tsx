// The domains at the selected node or event, with the steps to it and the reasons.
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Info, NodeDetail } from "../../answers";
import { useAnswer } from "../../api";
import { LineLink, Menu, Toggle } from "../../parts/controls";
import { Sized } from "../../parts/figure";
import { Legend } from "../../parts/legend";
import { Notice, Panel, Shown } from "../../parts/panel";
import { useSelection } from "../../selection";
import type { Constraint, State } from "./answers";
import { ArrayOfDomains } from "./domains";
import { Circuit } from "./pictures/circuit";
import { Rectangles } from "./pictures/rectangles";
import { Tasks } from "./pictures/tasks";
import { ValueMatrix } from "./pictures/value_matrix";
import { StepsPanel } from "./steps";
import { Store } from "./store";
import { WhyPanel } from "./why";

const fates = { fixed: "fixed", left: "possible", removed: "removed here", gone: "removed before" };
const places = { fixed: "sure to be covered", left: "may be covered", removed: "lost here" };
const shapes = {
  tasks: { Draw: Tasks, legend: { ...places, "outline solution": "at its earliest" } },
  values: { Draw: ValueMatrix, legend: fates },
  rectangles: {
    Draw: Rectangles,
    legend: {
      fixed: places.fixed,
      "outline solution": "at its lowest place",
      "outline left": places.left,
      "outline removed": "narrowed here",
    },
  },
  circuit: { Draw: Circuit, legend: { fixed: "chosen", left: fates.left, removed: fates.removed } },
};

function choiceText({ line, indices, text, constraint }: Constraint): string {
  return [line && `line ${line}`, indices, (text ?? constraint).slice(0, 60)]
    .filter(Boolean)
    .join(", ");
}

function PicturePanel({
  state,
  choose,
}: {
  state: State;
  choose: (id: string) => void;
}): JSX.Element | null {
  const { picture, pictures } = state;
  if (!picture) {
    return null;
  }
  const { Draw, legend } = shapes[picture.shape];
  const options = Object.fromEntries(pictures.map((each) => [each.constraint, choiceText(each)]));
  return (
    <Panel
      name={`picture ${picture.shape}`}
      title={<Menu label="Picture" value={picture.constraint} options={options} choose={choose} />}
      hasFigure
      footer={
        <>
          <Legend items={legend} />
          {picture.left_out > 0 && `${picture.left_out} more are not drawn`}
        </>
      }
    >
      <Sized>{(size) => <Draw parts={picture.parts} size={size} />}</Sized>
    </Panel>
  );
}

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

export function StateView({ info }: { info: Info }): JSX.Element {
  const { node, event, line } = useSelection();
  const [filter, setFilter] = useState("");
  const [changed, setChanged] = useState(false);
  const [introduced, setIntroduced] = useState(false);
  const [picture, setPicture] = useState<string>();
  const detail = useAnswer<NodeDetail>(
    "node",
    event === undefined && node !== undefined ? { node } : { event: event ?? 0 },
    true,
  );
  const moment = event !== undefined ? { event } : { node: node ?? detail.data?.id };
  const known = event !== undefined || moment.node !== undefined;
  const asked = useAnswer<State>(known ? "state" : undefined, {
    ...moment,
    filter,
    changed,
    introduced,
    picture,
    line,
  });
  const state = asked.data;
  const domains = useMemo(() => state && <Domains state={state} />, [state]);
  const drawing = useMemo(
    () => state && <PicturePanel state={state} choose={setPicture} />,
    [state],
  );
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
          footer={<Legend items={fates} />}
        >
          <Shown asked={{ ...asked, busy: asked.busy || !known }}>{() => domains}</Shown>
        </Panel>
        {drawing}
      </div>
      <WhyPanel state={state} />
    </div>
  );
}
