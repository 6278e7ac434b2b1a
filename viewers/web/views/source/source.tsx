// The model with its heat, beside four ways to see what its parts cost.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { CostNode, Info, Profile, SourcePage } from "../../answers";
import { useAnswer } from "../../api";
import { counted, fileLabel } from "../../format";
import { Link, Menu, modeOf, pick, Tabs } from "../../parts/controls";
import { Sized } from "../../parts/figure";
import { HeatLegend } from "../../parts/legend";
import { Panel, Shown } from "../../parts/panel";
import { canAsk, canShowNode, isReport } from "../../report";
import { isSliced, select, sliceOf, useSelection, useSetting } from "../../selection";
import { Areas } from "./areas";
import { CompileTable } from "./compile_table";
import { Drill } from "./drill";
import { Listing } from "./listing";
import { costMeasures, measureOf, type CostMeasure } from "./measure";
import { ProfileTable } from "./profile_table";

const modes = { drill: "Drill down", table: "Table", flame: "Flame graph", treemap: "Treemap" };
const groupings = {
  line: "line",
  "inner-line": "inner line",
  constraint: "constraint",
  kind: "kind",
  variable: "variable",
};
const pageLines = 1000;

function ModeTabs(): JSX.Element {
  const mode = modeOf(modes, useSelection().mode);
  return <Tabs label="Costs" value={mode} options={modes} choose={(to) => select({ mode: to })} />;
}

function ModelPanel(props: {
  info: Info;
  measure: CostMeasure;
  measures: Partial<typeof costMeasures>;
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
  const pageNames = Array.from({ length: pages }, (_, at) => [
    at,
    `from ${at * pageLines + 1}`,
  ]).filter(([at]) => canAsk("source", { file: shown, page: at }));
  const label = (name: string): string => fileLabel(props.info.file_labels, name);
  const held = files.filter((name) => canAsk("source", { file: name, page: 0 }));
  return (
    <Panel
      name="model"
      title={
        held.length > 1 ? (
          <Menu
            label="File"
            value={shown}
            options={Object.fromEntries(held.map((name) => [name, label(name)]))}
            choose={(to) => select({ file: to, line: undefined })}
          />
        ) : (
          label(shown) || "Model"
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
            options={props.measures}
            choose={props.choose}
          />
        </>
      }
      footer={
        <HeatLegend
          title={
            props.measure === "copying_share"
              ? "Share of the time, in copying (estimated)"
              : `Share of the ${costMeasures[props.measure]}`
          }
          low="0"
          high="all"
        />
      }
    >
      <Shown asked={source}>{(data) => <Listing page={data} measure={props.measure} />}</Shown>
    </Panel>
  );
}

function Failures({ node }: { node: CostNode }): JSX.Element {
  const first = node.failed_at?.filter(canShowNode) ?? [];
  return (
    <span class="failed-at">
      {counted(node.constraints, "constraint")}
      {node.failures !== null && `, ${counted(node.failures, "failure")}`}
      {first.length > 0 && (isReport ? ". It failed at node " : ". Ask why it failed at node ")}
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
    { file: line && file, line, or_model: line !== undefined, ...sliceOf(selection) },
    true,
  );
  return (
    <Panel name="costs" title={<ModeTabs />} footer={costs.data && <Failures node={costs.data} />}>
      <Shown asked={costs}>
        {(data) => (
          <>
            {line !== undefined && data.kind === "model" && !costs.busy && (
              <p class="small-print">
                No constraint starts on line {line}, so this is the whole model.
              </p>
            )}
            <Drill node={data} measure={measure} />
          </>
        )}
      </Shown>
    </Panel>
  );
}

function TablePanel(): JSX.Element {
  const options = pick(groupings, (by) => canAsk("profile", { by }));
  const [by = "line", setBy] = useSetting("by", options);
  const profile = useAnswer<Profile>(
    "profile",
    { by, ...sliceOf(useSelection()) },
    by !== "variable" || "at rest",
  );
  return (
    <Panel
      name="costs"
      title={<ModeTabs />}
      tools={<Menu label="By" value={by} options={options} choose={setBy} />}
    >
      <Shown asked={profile}>
        {(data) => <ProfileTable profile={data} ofVariables={by === "variable"} />}
      </Shown>
    </Panel>
  );
}

function AreasPanel({ measure, flame }: { measure: CostMeasure; flame: boolean }): JSX.Element {
  const selection = useSelection();
  const id = selection.zoom;
  const costs = useAnswer<CostNode>("costs", { id, ...sliceOf(selection) }, true);
  const choose = ({ file, line, kind, id: own }: CostNode): void =>
    select({
      file,
      line,
      zoom: kind === "constraint" ? id : own === id ? undefined : own || undefined,
    });
  return (
    <Panel
      name="costs"
      title={<ModeTabs />}
      tools={id && <button onClick={() => select({ zoom: undefined })}>Zoom out</button>}
      hasFigure
      footer={
        <>
          <span>Size: {costMeasures[measure]}</span>
          {costs.data?.wakeups !== null && (
            <HeatLegend title="Wake-ups that did nothing" low="none" high="all" />
          )}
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

export function SourceView({ info }: { info: Info }): JSX.Element {
  const selection = useSelection();
  const mode = modeOf(modes, selection.mode);
  const lines = useAnswer<Profile>("profile", { by: "line", ...sliceOf(selection) }, true).data;
  const measures = pick(
    costMeasures,
    (key) => lines?.whole[key] !== null || key === measureOf(lines),
  );
  const unsolved = !info.ports.post && !info.running;
  const unmeasured = info.unreported !== null && lines?.measure === "none";
  const mostlyCompiled =
    !info.running &&
    (info.compilation?.minizinc_seconds ?? 0) > Math.max(0.5, info.solve_seconds ?? 0);
  const showsCompiling =
    info.compilation !== null &&
    (unsolved || unmeasured || (mostlyCompiled && !isSliced(selection)));
  const [measure = showsCompiling ? "compile_seconds" : measureOf(lines), choose] = useSetting(
    "measure",
    measures,
  );
  return (
    <div class="view source">
      <ModelPanel {...{ info, measure, measures, choose }} />
      {measure === "compile_seconds" ? (
        <Panel name="costs" title="Compiling, by line">
          <CompileTable />
        </Panel>
      ) : mode === "drill" ? (
        <DrillPanel measure={measure} />
      ) : mode === "table" ? (
        <TablePanel />
      ) : (
        <AreasPanel measure={measure} flame={mode === "flame"} />
      )}
    </div>
  );
}
