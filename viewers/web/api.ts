// Asks the server, or the answers that a report holds.
import { createContext } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import { answerFromReport, isReport } from "./report";
import { encode, type Parameters } from "./parameters";
import { useSelection } from "./selection";
import { together } from "./together";

export async function ask<T>(route: string, parameters: Parameters = {}): Promise<T> {
  return isReport ? (answerFromReport(route, parameters) as T) : request("GET", route, parameters);
}

export function command(route: string, parameters: Parameters): Promise<unknown> {
  return request("POST", route, parameters);
}

async function request<T>(method: string, route: string, parameters: Parameters): Promise<T> {
  const response = await fetch(`/api/${route}?${encode(parameters)}`, { method }).catch(() => {
    throw new Error("The server does not answer. Is cptrace still running?");
  });
  const text = await response.text();
  const answer = (text.startsWith("{") ? JSON.parse(text) : { error: text }) as { error?: string };
  if (answer.error !== undefined) {
    throw new Error(answer.error);
  }
  return answer as T;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** It changes as the server reads more of the trace. */
export const Revision = createContext("");

export interface Asked<T> {
  /** While `busy`, that of the question before. */
  data?: T;
  error?: string;
  busy: boolean;
  /** Whether the server can answer only once it has read the whole trace. */
  pending?: boolean;
}

/**
 * Asks about the selected run, unless there is no route. A `live` question is asked again as the
 * trace is read. Only one is under way at a time, and those that are overtaken are never sent.
 */
export function useAnswer<T>(
  route: string | undefined,
  parameters: Parameters = {},
  live = false,
): Asked<T> {
  const all = { ...parameters, run: useSelection().run };
  const revision = useContext(Revision);
  const question = `${route}?${encode(all)}`;
  const wanted = live ? `${question} ${revision}` : question;
  const [held, hold] = useState<Partial<Asked<T>> & { question?: string; wanted?: string }>({});
  const asking = useRef(false);
  useLayoutEffect(() => {
    if (route === undefined || asking.current || held.wanted === wanted) {
      return;
    }
    asking.current = true;
    const answer = ask<T & { pending?: boolean }>(route, all)
      .then((data) => ({ data: data.pending ? undefined : data, pending: data.pending }))
      .catch((error: unknown) => ({ error: messageOf(error) }));
    void together(answer).then((outcome) => {
      asking.current = false;
      hold({ question, wanted, ...outcome });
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
  };
}
