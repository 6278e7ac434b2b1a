// Follows which runs the server has, and how far it has read them.
import { useEffect, useRef, useState } from "preact/hooks";
import type { RunStatus } from "./answers";
import { ask, messageOf, type Revisions } from "./api";

export interface Status {
  runs: RunStatus[];
  /** Whether more runs may come. */
  listening: boolean;
  error?: string;
  /** How often the server has answered again after a failure. */
  contacts: number;
  /** Asks again soon. */
  hurry: () => void;
}

const slowestPoll = 700;

export function useStatus(): Status {
  const [status, setStatus] = useState<Omit<Status, "hurry">>({
    runs: [],
    listening: false,
    contacts: 0,
  });
  const timer = useRef<number | undefined>(undefined);
  const pollAfter = (delay: number): void => {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      ask<Status>("status").then(
        ({ runs, listening }) => {
          setStatus(({ contacts, error }) => ({
            runs,
            listening,
            contacts: contacts + (error ? 1 : 0),
          }));
          if (listening || runs.some((run) => !run.loaded)) {
            pollAfter(Math.min(slowestPoll, delay + 40));
          }
        },
        (error: unknown) => {
          setStatus((before) => ({ ...before, error: messageOf(error) }));
          pollAfter(2 * slowestPoll);
        },
      );
    }, delay);
  };
  useEffect(() => pollAfter(0), []);
  return { ...status, hurry: () => pollAfter(20) };
}

/** Of the runs that the page shows. */
export function useRevisions(runs: RunStatus[], contacts: number): Revisions {
  const grown = runs.map((run) => run.events ?? `${run.events_loaded}+`).join();
  const rests = ({ events, events_loaded, control }: RunStatus): boolean =>
    events !== null || (control !== null && control.paused && events_loaded >= control.events);
  const rested = useRef("");
  if (runs.every(rests)) {
    rested.current = grown;
  }
  const read = runs.map((run) => `${run.events_loaded} ${run.loaded}`).join();
  return { read, grown, rested: rested.current, contacts };
}
