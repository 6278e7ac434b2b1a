// A sample of the events, to sort, split, brush and plot; and SQL for exact answers.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Events, SampledEvent } from "../../answers";
import { useAnswer } from "../../api";
import { counted, grouped, largest, smallest } from "../../format";
import { Menu, modeOf, samePlace, Tabs, Toggle } from "../../parts/controls";
import { Sized } from "../../parts/figure";
import { Legend } from "../../parts/legend";
import { Notice, Panel, Shown } from "../../parts/panel";
import { Table } from "../../parts/table";
import { select, useSelection } from "../../selection";
import { attributes, type Attribute } from "./attributes";
import { Columns } from "./columns";
import { Scatter } from "./scatter";
import { SqlBox } from "./sql";

const modes = { list: "Events", sql: "SQL" };
const mostListed = 200;

function EventList({ events }: { events: SampledEvent[] }): JSX.Element {
  return (
    <Table
      rows={events.slice(0, mostListed)}
      choose={({ event }) => select({ view: "state", node: undefined, event })}
      columns={[
        { title: "Number", value: (row) => row.event },
        { title: "Port", kind: "word", value: (row) => row.port },
        { title: "Constraint", kind: "wide", value: (row) => row.text ?? row.constraint },
        { title: "Variable", kind: "word", value: (row) => row.variable },
      ]}
    />
  );
}

export function EventsView(): JSX.Element {
  const selection = useSelection();
  const { from, to, variable, line } = selection;
  const mode = modeOf(modes, selection.mode);
  const asked = useAnswer<Events>("events", { from, to });
  const [order, sort] = useState<Attribute>("event");
  const [split, setSplit] = useState(false);
  const [across, setAcross] = useState<Attribute>("event");
  const [up, setUp] = useState<Attribute>("depth");
  const [brushed, brush] = useState<SampledEvent[]>([]);
  useEffect(() => brush([]), [asked.data]);
  const { events = [], count = 0 } = asked.data ?? {};
  const chosen = (event: SampledEvent): boolean =>
    (line === undefined || samePlace(event, selection)) &&
    (variable === undefined || [event.variable, event.variable?.split("[")[0]].includes(variable));
  const listed = brushed.length > 0 ? brushed : events.filter(chosen);
  const common = { events, marked: new Set(listed), brush };
  const numbers = brushed.map(({ event }) => event);
  const ports = Object.fromEntries(events.map(({ port }) => [`port-mark port-${port}`, port]));
  return (
    <div class="view events">
      <Panel
        name="columns"
        title={
          events.length < count
            ? `${grouped(events.length)} of ${counted(count, "event")}`
            : counted(count, "event")
        }
        tools={
          <>
            <Menu label="Sort" value={order} options={attributes} choose={sort} />
            <Toggle label="Split by port" on={split} set={setSplit} />
          </>
        }
        hasFigure
        footer={<Legend items={ports} />}
      >
        <Shown asked={asked}>
          {() =>
            count === 0 ? (
              <Notice>There are no events here. A trace at level none has none at all.</Notice>
            ) : (
              <Sized>{(size) => <Columns {...common} {...{ size, order, sort, split }} />}</Sized>
            )
          }
        </Shown>
      </Panel>
      <div class="column">
        <Panel
          name="scatter"
          title={<Menu label="Plot" value={up} options={attributes} choose={setUp} />}
          tools={<Menu label="against" value={across} options={attributes} choose={setAcross} />}
          hasFigure
        >
          <Shown asked={asked}>
            {() => <Sized>{(size) => <Scatter {...common} {...{ size, across, up }} />}</Sized>}
          </Shown>
        </Panel>
        <Panel
          name="listed"
          title={
            <Tabs
              label="Rows"
              value={mode}
              options={modes}
              choose={(next) => select({ mode: next })}
            />
          }
          tools={
            brushed.length > 0 ? (
              <button onClick={() => select({ from: smallest(numbers), to: largest(numbers) })}>
                Zoom to the {counted(brushed.length, "brushed event")}
              </button>
            ) : (
              <span class="faint">Drag over a picture to brush events</span>
            )
          }
        >
          {mode === "sql" ? <SqlBox /> : <EventList events={listed} />}
        </Panel>
      </div>
    </div>
  );
}
