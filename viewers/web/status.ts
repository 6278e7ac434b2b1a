// Follows which runs the server has, and how far it has read them.
import { useEffect, useRef, useState } from "preact/hooks";
import type { RunStatus } from "./answers";
import { ask, messageOf } from "./api";

export interface Status {
  runs: RunStatus[];
  /** Whether more runs may come. */
  listening: boolean;
  error?: string;
  /** Asks again soon. */
  hurry: () => void;
}

export function useStatus(): Status {
  const [status, setStatus] = useState<Omit<Status, "hurry">>({ runs: [], listening: false });
  const timer = useRef<number | undefined>(undefined);
  const pollAfter = (delay: number): void => {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      ask<Status>("status").then(
        (latest) => {
          setStatus(latest);
          if (latest.listening || latest.runs.some((run) => !run.loaded)) {
            pollAfter(Math.min(700, delay + 40));
          }
        },
        (error: unknown) => setStatus((before) => ({ ...before, error: messageOf(error) })),
      );
    }, delay);
  };
  useEffect(() => pollAfter(0), []);
  return { ...status, hurry: () => pollAfter(20) };
}
