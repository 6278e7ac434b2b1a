// Which constraints drive which, over the whole run or slice by slice.
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Info, Network } from "../../answers";
import { useAnswer } from "../../api";
import { brief, grouped, largest } from "../../format";
import { Menu, modeOf, Tabs, Toggle } from "../../parts/controls";
import { Sized } from "../../parts/figure";
import { HeatLegend, Legend } from "../../parts/legend";
import { Notice, Panel, Shown } from "../../parts/panel";
import { isReport } from "../../report";
import { isSliced, select, sliceOf, useSelection, useSetting, useSwitch } from "../../selection";
import { Graph } from "./graph";
import { Matrix } from "./matrix";
import { ordered, orders } from "./ordering";
import { Playback } from "./playback";

const modes = { matrix: "Influence matrix", graph: "Graph" };
const grains = { line: "line", constraint: "constraint" };
const links = { wakeups: "wake-ups", explanations: "explanations" };

function NetworkLegend({ network }: { network: Network }): JSX.Element {
  const { count, edges, nodes, node_count } = network;
  const title =
    count === "wakeups" ? "Times that the row woke the column" : "Explanations that have both";
  return (
    <>
      {count === "scopes" ? (
        <Legend items={{ failure: "constraint", "solution round": "variable", choice: "search" }} />
      ) : (
        <HeatLegend title={title} low="1" high={brief(largest(edges.map((edge) => edge.count)))} />
      )}
      {count === "scopes" && <span>Size and thickness: reductions</span>}
      {node_count > nodes.length && (
        <span>
          The busiest {nodes.length} of {grouped(node_count)}
        </span>
      )}
    </>
  );
}

export function ConstraintsView({ info }: { info: Info }): JSX.Element {
  const selection = useSelection();
  const mode = modeOf(modes, selection.mode);
  const [by, setBy] = useSetting("grain", isReport ? {} : grains);
  const [link, setLink] = useSetting("count", isReport ? {} : links);
  const [order = "model", setOrder] = useSetting("order", orders);
  const [lens, setLens] = useSwitch("lens", true);
  const graph = mode === "graph" && !isReport;
  const what = { by, count: graph ? "scopes" : link };
  const slice = sliceOf(selection);
  const sliced = isSliced(selection);
  const cheap = !graph && by !== "constraint" && link !== "explanations" && "awake" in info.ports;
  const whole = useAnswer<Network>(
    graph && sliced ? undefined : "network",
    what,
    cheap || "at rest",
  );
  const part = useAnswer<Network>(
    sliced ? "network" : undefined,
    {
      ...what,
      ...slice,
      limit: graph ? undefined : 400,
    },
    "at rest",
  );
  const shown = sliced ? { ...part, data: part.data ?? whole.data } : whole;
  const nodes = useMemo(() => (whole.data ? ordered(whole.data, order) : []), [whole.data, order]);
  // A matrix of one line would say nothing.
  const oneLine = !isReport && !graph && by === undefined && whole.data?.node_count === 1;
  useEffect(() => (oneLine ? setBy("constraint") : undefined), [oneLine]);
  const draw = (network: Network): JSX.Element =>
    (graph ? network.nodes : nodes).length === 0 ? (
      <Notice>No constraint had any effect on another.</Notice>
    ) : network.count === "scopes" && !graph && !shown.busy ? (
      <Notice>The trace has no propagation events. Record it again with --level full.</Notice>
    ) : (
      <Sized>
        {(size) =>
          network.count === "scopes" ? (
            <Graph network={network} size={size} />
          ) : (
            <Matrix {...{ nodes, network, lens, size }} />
          )
        }
      </Sized>
    );
  const tools = (
    <>
      {!isReport && <Menu label="By" value={by ?? "line"} options={grains} choose={setBy} />}
      {!isReport && !graph && (
        <Menu
          label="Count"
          value={link ?? modeOf(links, whole.data?.count)}
          options={links}
          choose={setLink}
        />
      )}
      {!graph && <Menu label="Order" value={order} options={orders} choose={setOrder} />}
      {!graph && <Toggle label="Lens" on={lens} set={setLens} />}
    </>
  );
  return (
    <div class="view constraints">
      <Panel
        name={graph ? "graph" : "matrix"}
        title={
          isReport ? (
            modes.matrix
          ) : (
            <Tabs label="Form" value={mode} options={modes} choose={(to) => select({ mode: to })} />
          )
        }
        tools={tools}
        hasFigure
        footer={
          <>
            {shown.data && <NetworkLegend network={shown.data} />}
            {!isReport && <Playback events={info.events} busy={shown.busy} />}
          </>
        }
      >
        <Shown asked={shown}>{draw}</Shown>
      </Panel>
    </div>
  );
}
