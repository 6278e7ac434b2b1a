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
import { select, sliceOf, useSelection, useSetting, useSwitch } from "../../selection";
import { attributes } from "./attributes";
import { Columns } from "./columns";
import { Scatter } from "./scatter";
import { SqlBox } from "./sql";

const modes = { list: "Events", sql: "SQL" };
const mostListed = 200;

function EventList({ events }: { events: SampledEvent[] }): JSX.Element {
  return (
    <>
      <Table
        rows={events}
        most={mostListed}
        choose={({ event }) => select({ view: "state", node: undefined, event })}
        columns={[
          { title: "Number", value: (row) => row.event },
          { title: "Port", kind: "word", value: (row) => row.port },
          { title: "Constraint", kind: "wide", value: (row) => row.text ?? row.constraint },
          { title: "Variable", kind: "word", value: (row) => row.variable },
        ]}
      />
      {events.length > mostListed && (
        <p class="small-print">
          These are the first {mostListed} of {grouped(events.length)}, in this order.
        </p>
      )}
    </>
  );
}

export function EventsView(): JSX.Element {
  const selection = useSelection();
  const { variable, line } = selection;
  const mode = modeOf(modes, selection.mode);
  const asked = useAnswer<Events>("events", sliceOf(selection), "at rest");
  const [order = "event", sort] = useSetting("sort", attributes);
  const [split, setSplit] = useSwitch("split", false);
  const [across = "event", setAcross] = useSetting("across", attributes);
  const [up = "depth", setUp] = useSetting("up", attributes);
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
          <Shown asked={{ ...asked, stale: false }}>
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
