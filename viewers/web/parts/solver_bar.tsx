// Pauses and steps a running solver, and sets its breakpoints.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Control, Info } from "../answers";
import { command, messageOf } from "../api";
import { grouped } from "../format";
import type { Parameters } from "../parameters";
import { select, useSelection } from "../selection";

interface SolverBarProps {
  control: Control;
  /** The events that the server has read. */
  loaded: number;
  info?: Info;
  /** Called when a command has been sent. */
  sent: () => void;
}

function stateText({ paused, events, reason, breakpoints }: Control): string {
  const hit = breakpoints.find(({ number }) => reason === `breakpoint ${number}`);
  return paused ? `Paused after ${grouped(events)} events${hit ? `: ${hit.text}` : ""}` : "Running";
}

export function SolverBar({ control, loaded, info, sent }: SolverBarProps): JSX.Element {
  const { run, file, line, pause } = useSelection();
  const [text, setText] = useState("");
  const [complaint, complain] = useState("");
  const send = (what: Parameters): void =>
    void command("control", { run, ...what }).then(
      () => {
        complain("");
        setText("");
        sent();
      },
      (error: unknown) => complain(messageOf(error)),
    );
  const propagates = ["reduce", "awake"].some((port) => info && port in info.ports);
  const { paused, pauses, events, reason } = control;
  // The address keeps the number of the pause, so that only a new one moves the selection.
  useEffect(() => {
    if (paused && loaded >= events && pause !== pauses && reason !== "start") {
      const view = reason.startsWith("breakpoint") && { view: "state", variable: undefined };
      select({ node: undefined, event: events - 1, pause: pauses, ...view });
    }
  }, [paused, pauses, loaded >= events]);
  return (
    <div class="solver-bar" role="group" aria-label="Solver">
      <button class="main" onClick={() => send(paused ? { resume: true } : { pause: true })}>
        {paused ? "Resume" : "Pause"}
      </button>
      <span class="faint">Step</span>
      <span class="tabs">
        {(propagates ? ["event", "fixpoint", "node"] : ["event", "node"]).map((step) => (
          <button onClick={() => send({ step })}>{step}</button>
        ))}
      </span>
      <input
        type="search"
        aria-label="Add a breakpoint"
        placeholder={`Break at: ${propagates ? "line 6, fixed x, x != 3, " : ""}depth 4, solution`}
        value={text}
        onInput={(e) => setText(e.currentTarget.value)}
        onKeyDown={(e) => e.key === "Enter" && send({ break: text })}
      />
      {line !== undefined && propagates && (
        <button onClick={() => send({ break: `${file}:${line}` })}>
          Break when line {line} fails
        </button>
      )}
      {control.breakpoints.map((each) => (
        <button class="chip" title="Remove" onClick={() => send({ delete: each.number })}>
          {each.text} <span aria-hidden="true">×</span>
        </button>
      ))}
      <span role="status" class={complaint ? "complaint" : "strong"}>
        {complaint || stateText(control)}
      </span>
    </div>
  );
}
