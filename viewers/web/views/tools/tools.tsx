// The tools that have no view of their own: a list of them, and the chosen one's table.
import type { JSX } from "preact";
import type { ToolEntry, ToolList } from "../../answers";
import { useAnswer } from "../../api";
import { encode, type Parameters } from "../../parameters";
import { Notice, Panel, Shown } from "../../parts/panel";
import { isReport } from "../../report";
import { addressOf, select, useSelection } from "../../selection";
import { ParameterForm } from "./parameter_form";
import { ToolTable, type ToolAnswer } from "./tool_table";

const origins = { sql: "Your plug-ins", shipped: "SQL tools", "built-in": "Built in" };

function Pictured(props: { text: string; picture: unknown; title: string }): JSX.Element {
  return (
    <div class="pictured">
      {typeof props.picture === "string" && (
        <img src={`data:image/svg+xml,${encodeURIComponent(props.picture)}`} alt={props.title} />
      )}
      <pre>{props.text}</pre>
    </div>
  );
}

function ToolPanel({ tool }: { tool: ToolEntry }): JSX.Element {
  const given = useSelection().arguments;
  const values = Object.fromEntries(new URLSearchParams(isReport ? "" : given));
  const asked = useAnswer<ToolAnswer>(`tools/${tool.name}`, values, "at rest");
  const submit = (next: Parameters): void => {
    select({ arguments: encode(next) });
    asked.again?.();
  };
  return (
    <Panel
      name="tool"
      title={tool.title}
      tools={
        !isReport && (
          <>
            <ParameterForm parameters={tool.parameters} values={values} submit={submit} />
            <button disabled={!asked.busy} onClick={asked.cancel}>
              Cancel
            </button>
          </>
        )
      }
    >
      <Shown asked={asked}>
        {(answer) =>
          typeof answer.text === "string" ? (
            <Pictured text={answer.text} picture={answer.picture} title={tool.title} />
          ) : (
            <ToolTable tool={tool} answer={answer} />
          )
        }
      </Shown>
    </Panel>
  );
}

function Tools({ list }: { list: ToolList }): JSX.Element {
  const { mode } = useSelection();
  const groups = Object.entries(origins).map(([origin, heading]) => ({
    heading,
    tools: list.tools.filter((tool) => tool.table !== null && tool.origin === origin),
  }));
  const all = groups.flatMap((group) => group.tools);
  const leftOut = list.tools.filter((tool) => tool.left_out).map((tool) => tool.name);
  const chosen = all.find((tool) => tool.name === mode) ?? all[0];
  return (
    <div class="view tools">
      <Panel name="toolbox" title="Tools">
        {groups
          .filter((group) => group.tools.length > 0)
          .map(({ heading, tools }) => (
            <>
              <h3>{heading}</h3>
              {tools.map((tool) => (
                <a href={addressOf({ mode: tool.name })} aria-current={tool === chosen}>
                  <span class="strong">{tool.name}</span>
                  <span class="faint">{tool.title}</span>
                </a>
              ))}
            </>
          ))}
        {leftOut.length > 0 && (
          <p class="small-print">
            For a trace this large, cptrace run leaves out {leftOut.join(", ")}. cptrace report
            includes them.
          </p>
        )}
        {list.broken.length > 0 && <h3>Cannot be used</h3>}
        {list.broken.map((message) => (
          <p class="small-print complaint">{message}</p>
        ))}
      </Panel>
      {chosen ? (
        <ToolPanel key={chosen.name} tool={chosen} />
      ) : (
        <Notice>No tool has a table here.</Notice>
      )}
    </div>
  );
}

export function ToolsView(): JSX.Element {
  return <Shown asked={useAnswer<ToolList>("tools")}>{(list) => <Tools list={list} />}</Shown>;
}
