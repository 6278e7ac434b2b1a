// The answer, how the search came to it, and where the time went.
import type { JSX } from "preact";
import type { Info, Profile, Summary } from "../../answers";
import { useAnswer } from "../../api";
import { brief, counted, duration, grouped, percent } from "../../format";
import { Facts } from "../../parts/controls";
import { Sized } from "../../parts/figure";
import { Legend } from "../../parts/legend";
import { Notice, Panel, Shown } from "../../parts/panel";
import { Table } from "../../parts/table";
import { select, useSelection } from "../../selection";
import { ProfileTable } from "../source/profile_table";
import { DepthChart, ProgressChart } from "./charts";
import { FindingsPanel } from "./findings";

export function outcomeOf(info: Info): string {
  const words: Partial<Record<string, string>> = {
    optimal: "Optimal",
    satisfiable: "Solved",
    unsatisfiable: "No solution exists",
  };
  const status = info.running ? "Searching" : (words[info.status] ?? "No solution found");
  const objective = info.objective === null ? "" : `, objective ${grouped(info.objective)}`;
  const range = info.statistics.depends_on_range ? " within the solver's range" : "";
  return status + range + objective;
}

function Headline({ info }: { info: Info }): JSX.Element {
  return (
    <section class="panel headline">
      <div>
        <h1>{outcomeOf(info)}</h1>
        <span class="faint">
          {info.solver} {info.solver_version} · level {info.level}
          {info.checked === "confirmed" && " · answer confirmed"}
          {info.checked === "refuted" && " · the solver's own verdict was refuted"}
          {info.stopped_by && ` · stopped by ${info.stopped_by.replace("-", " ")}`}
        </span>
      </div>
      <Facts
        facts={{
          Time: duration(info.solve_seconds),
          Nodes: grouped(info.nodes),
          Failures: grouped(info.failures),
          Solutions: grouped(info.solutions),
          Variables: grouped(info.variables),
          Constraints: grouped(info.constraints),
          Events: brief(info.events),
        }}
      />
    </section>
  );
}

function splitText({ to_best, after_best }: Summary): string | undefined {
  return to_best && after_best
    ? `${counted(to_best.nodes, "node")} up to the last solution, and ${grouped(after_best.nodes)} after it`
    : undefined;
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

export function OverviewView({ info }: { info: Info }): JSX.Element {
  const summary = useAnswer<Summary>("summary", {}, true);
  const profile = useAnswer<Profile>("profile", { by: "line" }, true);
  const progresses = info.objective !== null;
  return (
    <div class="view overview">
      <Headline info={info} />
      <div class="column">
        <FindingsPanel />
        <Panel name="hottest" title="Hottest lines">
          <Shown asked={profile}>
            {(data) => <ProfileTable profile={data} most={15} view="source" />}
          </Shown>
        </Panel>
        <Panel name="answer" title="Answer">
          {info.notes.map((note) => (
            <p class="banner">{note}</p>
          ))}
          {info.answer ? (
            <pre>{info.answer}</pre>
          ) : (
            <Notice>
              {info.solutions > 0
                ? info.running
                  ? "It comes when the search ends."
                  : "The trace holds no answer."
                : "There is none."}
            </Notice>
          )}
        </Panel>
      </div>
      <div class="column">
        {progresses && (
          <Panel
            name="objective"
            title="Objective"
            hasFigure
            footer={summary.data && splitText(summary.data)}
          >
            <Shown asked={summary}>
              {(data) => <Sized>{(size) => <ProgressChart summary={data} size={size} />}</Sized>}
            </Shown>
          </Panel>
        )}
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
        {!progresses && (
          <Panel name="branched" title="Most branched on">
            <Shown asked={summary}>{(data) => <Branched summary={data} />}</Shown>
          </Panel>
        )}
      </div>
    </div>
  );
}
