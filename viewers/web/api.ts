// Asks the server, or the answers that a report holds.
import { createContext } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import { parseExactly } from "./exact";
import { answerFromReport, isReport } from "./report";
import { encode, type Parameters } from "./parameters";
import { useSelection } from "./selection";
import { together } from "./together";

/** The routes whose answers have an objective or a table, and so are typed with `Exact`. */
const exactRoutes = /^(overview|summary|node|compare|sql|tools\/.*)$/;

export async function ask<T>(
  route: string,
  parameters: Parameters = {},
  signal?: AbortSignal,
): Promise<T> {
  return isReport
    ? (answerFromReport(route, parameters) as T)
    : request(route, parameters, { signal });
}

export function command(route: string, parameters: Parameters): Promise<unknown> {
  return request(route, parameters, { method: "POST" });
}

async function request<T>(route: string, parameters: Parameters, how: RequestInit): Promise<T> {
  // The path is relative, so that it keeps any token of the page's address.
  const text = await fetch(`api/${route}?${encode(parameters)}`, how)
    .then((response) => response.text())
    .catch(() => {
      throw new Error(
        how.signal?.aborted
          ? "Cancelled."
          : "The server does not answer. Is cptrace still running?",
      );
    });
  const parse = exactRoutes.test(route) ? parseExactly : JSON.parse;
  const answer = (text.startsWith("{") ? parse(text) : { error: text }) as { error?: string };
  if (answer.error !== undefined) {
    throw new Error(answer.error);
  }
  return answer as T;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export interface Revisions {
  /** It changes as the server reads more of the trace. */
  read: string;
  /** The same, but only as the trace grows. */
  grown: string;
  /** It changes when a growing trace has come to rest: at a pause, or at its end. */
  rested: string;
  /** It changes when the server answers again after a failure. */
  contacts: number;
}

export const Revision = createContext<Revisions>({ read: "", grown: "", rested: "", contacts: 0 });

export interface Asked<T> {
  /** While `busy`, that of the question before. */
  data?: T;
  error?: string;
  busy: boolean;
  /** Whether the server can answer only once it has read the whole trace. */
  pending?: boolean;
  /** Whether the trace has grown since a question that waits for it to rest was asked. */
  stale?: boolean;
  again?: () => void;
  /** Makes the server give up the question that is under way. */
  cancel?: () => void;
}

type Held<T> = Partial<Asked<T> & Record<"question" | "wanted" | "grown", string>>;

/**
 * Asks about the selected run, unless there is no route. A `live` question is asked again as the
 * trace is read, and an expensive one only when it is "at rest". Only one is under way at a time,
 * and those that are overtaken are never sent.
 */
export function useAnswer<T>(
  route: string | undefined,
  parameters: Parameters = {},
  live: boolean | "at rest" = false,
): Asked<T> {
  const all = { ...parameters, run: useSelection().run };
  const { read, grown, rested, contacts } = useContext(Revision);
  const [round, setRound] = useState(0);
  const question = `${route}?${encode(all)} ${round}`;
  const wanted = `${question} ${contacts} ${live === "at rest" ? rested : live && read}`;
  const [held, hold] = useState<Held<T>>({});
  const asking = useRef<AbortController | undefined>(undefined);
  const cancel = (): void => asking.current?.abort();
  useLayoutEffect(() => cancel, []);
  useLayoutEffect(() => {
    if (route === undefined || asking.current || held.wanted === wanted) {
      return;
    }
    asking.current = new AbortController();
    const answer = ask<T & { pending?: boolean }>(route, all, asking.current.signal)
      .then((data) => ({ data: data.pending ? undefined : data, pending: data.pending }))
      .catch((error: unknown) => ({ error: messageOf(error) }));
    void together(answer).then((outcome) => {
      asking.current = undefined;
      hold({ question, wanted, grown, ...outcome });
    });
  }, [wanted, held]);
  if (route === undefined) {
    return { busy: false };
  }
  const current = held.question === question;
  return {
    data: held.data,
    pending: held.pending,
    error: current ? held.error : undefined,
    busy: !current || (held.data === undefined && held.error === undefined),
    stale: live === "at rest" && current && held.grown !== grown,
    again: () => {
      cancel();
      setRound(round + 1);
    },
    cancel,
  };
}
