import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { select, useSelection } from "../../selection";

const most = 24;

/** Moves the selected range of events through the trace, in equal slices. */
export function Playback({ events, busy }: { events: number; busy: boolean }): JSX.Element {
  const { from } = useSelection();
  const [playing, setPlaying] = useState(false);
  const slices = Math.max(1, Math.min(most, Math.floor(events / 50)));
  const start = (slice: number): number => Math.floor((events * slice) / slices);
  const current = from === undefined ? 0 : Math.round((from * slices) / events) + 1;
  const go = (slice: number): void =>
    select(
      slice === 0
        ? { from: undefined, to: undefined }
        : { from: start(slice - 1), to: start(slice) - 1 },
    );
  useEffect(() => {
    if (!playing || busy) {
      return undefined;
    }
    const timer = setTimeout(() => {
      setPlaying(current < slices);
      go(current < slices ? current + 1 : 0);
    }, 500);
    return () => clearTimeout(timer);
  }, [playing, busy, current]);
  return (
    <span class="playback">
      <button onClick={() => setPlaying(!playing)}>{playing ? "Pause" : "Play"}</button>
      <input
        type="range"
        aria-label="Slice of the trace"
        min={0}
        max={slices}
        value={current}
        onInput={(e) => go(Number(e.currentTarget.value))}
      />
      {current === 0 ? "the whole run" : `slice ${current} of ${slices}`}
    </span>
  );
}
