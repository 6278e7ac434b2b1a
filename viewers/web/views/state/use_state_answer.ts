// Asks for a state, and keeps to one constraint's picture from one moment to the next.
import { useMemo, useRef, useState } from "preact/hooks";
import { useAnswer, type Asked } from "../../api";
import { encode, type Parameters } from "../../parameters";
import { useSelection } from "../../selection";
import type { State } from "./answers";
import { shareNames } from "./values";

/**
 * The server picks the picture at first, and again for another line. Each later question names the
 * one that is shown, or the one that was given to the function that this returns.
 */
export function useStateAnswer(question?: Parameters): [Asked<State>, (id: string) => void] {
  const { file, line } = useSelection();
  const place = encode({ file, line });
  const kept = useRef<{ place: string; picture?: string }>({ place });
  const [choices, setChoices] = useState(0);
  if (kept.current.place !== place) {
    kept.current = { place };
  }
  // Learning the server's pick must not make a new question.
  const picture = useMemo(() => kept.current.picture, [encode(question ?? {}), place, choices]);
  const asked = useAnswer<State>(question && "state", { ...question, file, line, picture });
  const data = useMemo(() => asked.data && shareNames(asked.data), [asked.data]);
  if (!asked.busy) {
    kept.current.picture ??= data?.picture?.constraint;
  }
  const choose = (id: string): void => {
    kept.current.picture = id;
    setChoices((count) => count + 1);
  };
  return [{ ...asked, data }, choose];
}
