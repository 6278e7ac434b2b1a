// The model with its heat, beside four ways to see what its parts cost.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { CostNode, Profile, SourcePage } from "../../answers";
import { useAnswer } from "../../api";
import { baseName, counted } from "../../format";
import { Link, Menu, modeOf, Tabs } from "../../parts/controls";
import { Sized } from "../../parts/figure";
import { HeatLegend } from "../../parts/legend";
import { Panel, Shown } from "../../parts/panel";
import { isReport } from "../../report";
import { select, sliceOf, useSelection } from "../../selection";
import { Areas } from "./areas";
import { Drill } from "./drill";
import { Listing } from "./listing";
import { bestMeasure, costMeasures, type CostMeasure } from "./measure";
import { ProfileTable } from "./profile_table";

const modes = { drill: "Drill down", table: "Table", flame: "Flame graph", treemap: "Treemap" };
const groupings = { line: "line", constraint: "constraint", kind: "kind", variable: "variable" };
const pageLines = 1000;

function ModeTabs(): JSX.Element {
  const mode = modeOf(modes, useSelection().mode);
  return <Tabs label="Costs" value={mode} options={modes} choose={(to) => select({ mode: to })} />;
}

function ModelPanel(props: {
  measure: CostMeasure;
  choose: (to: CostMeasure) => void;
}): JSX.Element {
  const selection = useSelection();
  const { file, line } = selection;
  const [turned, turn] = useState<{ from?: number; page: number }>();
  const page =
    turned && turned.from === line ? turned.page : Math.floor(((line ?? 1) - 1) / pageLines);
  const source = useAnswer<SourcePage>(
    "source",
    { file, page: file && page, ...sliceOf(selection) },
    true,
  );
  const { files = [], pages = 1, file: shown = "" } = source.data ?? {};
  const pageNames = Array.from({ length: pages }, (_, at) => [at, `from ${at * pageLines + 1}`]);
  return (
    <Panel
      name="model"
      title={
        files.length > 1 ? (
          <Menu
            label="File"
            value={shown}
            options={Object.fromEntries(files.map((name) => [name, baseName(name)]))}
            choose={(to) => select({ file: to, line: undefined })}
          />
        ) : (
          baseName(shown) || "Model"
        )
      }
      tools={
        <>
          {pages > 1 && (
            <Menu
              label="Lines"
              value={String(page)}
              options={Object.fromEntries(pageNames) as Record<string, string>}
              choose={(to) => {
                turn({ from: line, page: Number(to) });
                select({ file: shown });
              }}
            />
          )}
          <Menu
            label="Weigh by"
            value={props.measure}
            options={costMeasures}
            choose={props.choose}
          />
        </>
      }
      footer={
        <HeatLegend title={`Share of the ${costMeasures[props.measure]}`} low="0" high="all" />
      }
    >
      <Shown asked={source}>{(data) => <Listing page={data} measure={props.measure} />}</Shown>
    </Panel>
  );
}

function Failures({ node }: { node: CostNode }): JSX.Element {
  const first = node.failed_at ?? [];
  return (
    <span class="failed-at">
      {counted(node.constraints, "constraint")}
      {node.failures !== null && `, ${counted(node.failures, "failure")}`}
      {first.length > 0 && ". Ask why it failed at node "}
      {first.map((id) => (
        <Link to={{ view: isReport ? "tree" : "state", node: id, variable: undefined }}>{id}</Link>
      ))}
    </span>
  );
}

function DrillPanel({ measure }: { measure: CostMeasure }): JSX.Element {
  const selection = useSelection();
  const { file, line } = selection;
  const costs = useAnswer<CostNode>(
    "costs",
    { file: line && file, line, ...sliceOf(selection) },
    true,
  );
  return (
    <Panel name="costs" title={<ModeTabs />} footer={costs.data && <Failures node={costs.data} />}>
      <Shown asked={costs}>{(data) => <Drill node={data} measure={measure} />}</Shown>
    </Panel>
  );
}

function TablePanel(): JSX.Element {
  const [by, setBy] = useState<keyof typeof groupings>("line");
  const profile = useAnswer<Profile>(
    "profile",
    { by, ...sliceOf(useSelection()) },
    by !== "variable",
  );
  return (
    <Panel
      name="costs"
      title={<ModeTabs />}
      tools={<Menu label="By" value={by} options={groupings} choose={setBy} />}
    >
      <Shown asked={profile}>
        {(data) => <ProfileTable profile={data} ofVariables={by === "variable"} />}
      </Shown>
    </Panel>
  );
}

function AreasPanel({ measure, flame }: { measure: CostMeasure; flame: boolean }): JSX.Element {
  const [id, setId] = useState<number>();
  const costs = useAnswer<CostNode>("costs", { id, ...sliceOf(useSelection()) }, true);
  const choose = (node: CostNode): void => {
    select({ file: node.file, line: node.line });
    setId(node.kind === "constraint" ? id : node.id === id ? undefined : node.id || undefined);
  };
  return (
    <Panel
      name="costs"
      title={<ModeTabs />}
      tools={id && <button onClick={() => setId(undefined)}>Zoom out</button>}
      hasFigure
      footer={
        <>
          <span>Size: {costMeasures[measure]}</span>
          <HeatLegend title="Wake-ups that did nothing" low="none" high="all" />
        </>
      }
    >
      <Shown asked={costs}>
        {(data) => (
          <Sized>
            {(size) => (
              <Areas node={data} measure={measure} flame={flame} size={size} choose={choose} />
            )}
          </Sized>
        )}
      </Shown>
    </Panel>
  );
}

export function SourceView(): JSX.Element {
  const mode = modeOf(modes, useSelection().mode);
  const lines = useAnswer<Profile>("profile", { by: "line" }, true);
  const [chosen, choose] = useState<CostMeasure>();
  const measure = chosen ?? bestMeasure(lines.data?.rows ?? []);
  return (
    <div class="view source">
      <ModelPanel measure={measure} choose={choose} />
      {mode === "drill" ? (
        <DrillPanel measure={measure} />
      ) : mode === "table" ? (
        <TablePanel />
      ) : (
        <AreasPanel measure={measure} flame={mode === "flame"} />
      )}
    </div>
  );
}
