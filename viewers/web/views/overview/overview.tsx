// The answer, how the search came to it, and where the time went.
import type { JSX } from "preact";
import type { Info, Profile, Summary } from "../../answers";
import { useAnswer } from "../../api";
import { brief, counted, grouped, percent } from "../../format";
import { Sized } from "../../parts/figure";
import { Legend } from "../../parts/legend";
import { Notice, Panel, Shown } from "../../parts/panel";
import { Table } from "../../parts/table";
import { canAsk } from "../../report";
import { isSliced, select, sliceOf, useSelection } from "../../selection";
import { CompileTable } from "../source/compile_table";
import { ProfileTable } from "../source/profile_table";
import { isTreeless } from "../tree/tree";
import { BoundChart } from "./bound_chart";
import { DepthChart, ProgressChart } from "./charts";
import { FindingsPanel } from "./findings";
import { Headline } from "./headline";
import { LearningPanel } from "./learning";

function splitText({ to_best, after_best }: Summary): string | undefined {
  return to_best && after_best
    ? `${counted(to_best.nodes, "node")} up to the last solution, and ${grouped(after_best.nodes)} after it`
    : undefined;
}

function lackOfAnswer({ solutions, running, status, data_left_out }: Info): string {
  if (solutions === 0) {
    const ended =
      status === "unsatisfiable" ? "There is none." : "None was found before the trace ends.";
    return running ? "There is none so far." : ended;
  }
  if (data_left_out) {
    return "This report leaves out the data and the solution.";
  }
  return running ? "It comes when the search ends." : "The trace holds no answer.";
}

function compilesLong({ compilation, solve_seconds }: Info): boolean {
  const least = solve_seconds ? Math.max(0.5, solve_seconds / 3) : 0;
  return compilation !== null && compilation.minizinc_seconds >= least;
}

function hasSearched({ compilation, stopped_by }: Info): boolean {
  return compilation?.finished !== false && stopped_by !== "compile-only";
}

function linesTitle(profile?: Profile): string {
  if (profile?.measure === "conflict_share") {
    return "Lines behind the conflicts";
  }
  return profile?.unreported ? "Largest lines" : "Hottest lines";
}

function Branched({ summary }: { summary: Summary }): JSX.Element {
  const { variable } = useSelection();
  return summary.variables.length === 0 ? (
    <Notice>The trace names no variable that the search branched on.</Notice>
  ) : (
    <Table
      rows={summary.variables}
      selected={(row) => row.name === variable}
      choose={(row) => select({ variable: row.name })}
      columns={[
        { title: "Variable", kind: "wide", value: (row) => row.name },
        { title: "Decisions", value: (row) => row.decisions, show: (row) => brief(row.decisions) },
        {
          title: "Failed",
          value: (row) => row.failures / row.decisions,
          show: (row) => percent(row.failures / row.decisions),
        },
      ]}
    />
  );
}

/** cptrace's own figures have an underscore, or are `checked`. */
function StatisticsPanel({ info }: { info: Info }): JSX.Element {
  const rows = Object.entries(info.statistics).filter(([name]) => !/_|^checked$/.test(name));
  return (
    <Panel name="statistics" title="The solver's statistics">
      {rows.length === 0 ? (
        <Notice>The solver gave none{info.running && " so far"}.</Notice>
      ) : (
        <Table<[string, unknown]>
          rows={rows}
          columns={[
            { title: "Name", kind: "wide", value: ([name]) => name },
            { title: "Value", value: ([, value]) => String(value) },
          ]}
        />
      )}
    </Panel>
  );
}

export function OverviewView({ info }: { info: Info }): JSX.Element {
  const selection = useSelection();
  const [slice, sliced] = [sliceOf(selection), isSliced(selection)];
  const hasTree = !isTreeless(info);
  const summary = useAnswer<Summary>(hasTree ? "summary" : undefined, slice, true);
  const profile = useAnswer<Profile>("profile", { by: "line", ...slice }, true);
  const ofRun = sliced ? ", of the whole run" : "";
  const progresses = info.objective !== null;
  const byClock = !sliced && info.progress?.length ? info.progress : undefined;
  const learns = Boolean(info.ports.nogood) && !sliced && canAsk("nogoods");
  return (
    <div class="view overview">
      <Headline
        info={info}
        summary={summary.busy ? undefined : summary.data}
        profile={profile.busy || profile.data?.partial ? undefined : profile.data}
      />
      <div class="column">
        <FindingsPanel
          title={`Findings${ofRun}`}
          isCut={!info.complete || info.status === "unknown"}
        />
        {compilesLong(info) && !sliced && (
          <Panel name="compiling" title="Slowest to compile">
            <CompileTable most={5} to={{ view: "source", measure: "compile_seconds" }} />
          </Panel>
        )}
        {hasSearched(info) && (
          <Panel name="hottest" title={linesTitle(profile.data)}>
            <Shown asked={profile}>
              {(data) => <ProfileTable profile={data} most={15} view="source" />}
            </Shown>
          </Panel>
        )}
        <Panel name="answer" title={`Answer${ofRun}`}>
          {info.notes.map((note) => (
            <p class="banner">{note}</p>
          ))}
          {info.answer ? <pre>{info.answer}</pre> : <Notice>{lackOfAnswer(info)}</Notice>}
        </Panel>
      </div>
      <div class="column">
        {byClock && (
          <Panel
            name="objective"
            title="Objective"
            hasFigure
            footer={<Legend items={{ solution: "solutions", skipped: "bound" }} />}
          >
            <Sized>
              {(size) => (
                <BoundChart progress={byClock} seconds={info.solve_seconds ?? 0} size={size} />
              )}
            </Sized>
          </Panel>
        )}
        {progresses && !byClock && hasTree && (
          <Panel
            name="objective"
            title={sliced ? "Objective in the selected part, on the whole run's axis" : "Objective"}
            hasFigure
            footer={summary.data && !sliced && splitText(summary.data)}
          >
            <Shown asked={summary}>
              {(data) => <Sized>{(size) => <ProgressChart summary={data} size={size} />}</Sized>}
            </Shown>
          </Panel>
        )}
        {hasTree ? (
          <Panel
            name="depths"
            title="Nodes by depth"
            hasFigure
            footer={
              <Legend items={{ choice: "choices", failure: "failures", solution: "solutions" }} />
            }
          >
            <Shown asked={summary}>
              {(data) => <Sized>{(size) => <DepthChart summary={data} size={size} />}</Sized>}
            </Shown>
          </Panel>
        ) : (
          <StatisticsPanel info={info} />
        )}
        {learns && <LearningPanel />}
        {!progresses && hasTree && !learns && (
          <Panel name="branched" title="Most branched on">
            <Shown asked={summary}>{(data) => <Branched summary={data} />}</Shown>
          </Panel>
        )}
      </div>
    </div>
  );
}
