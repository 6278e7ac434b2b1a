// Where the clock's time went, as one bar.
import type { JSX } from "preact";
import type { Info, WallTime } from "../../answers";
import { duration } from "../../format";

function loadingWords({ compilation }: Info): string {
  return !compilation ? "reading" : compilation.cached ? "loading from the cache" : "compiling";
}

export function WallBar({ info, wall }: { info: Info; wall: WallTime }): JSX.Element {
  const parts = [
    { name: "loading", words: loadingWords(info), seconds: wall.loading_seconds },
    { name: "posting", words: "posting", seconds: wall.posting_seconds },
    { name: "searching", words: "searching", seconds: wall.search_seconds },
    {
      name: "checking",
      words: "checking and printing",
      seconds: wall.posting_seconds && wall.checking_seconds,
    },
  ].filter((part) => part.seconds > 0);
  return (
    <div class="wall">
      <span>
        Wall time <span class="strong">{duration(wall.seconds)}</span>
      </span>
      <span class="wall-bar">
        {parts.map(({ name, seconds }) => (
          <i class={name} style={`flex-grow: ${(100 * seconds) / wall.seconds}`} />
        ))}
      </span>
      {parts.map(({ name, words, seconds }) => (
        <span>
          <i class={`swatch ${name}`} /> {duration(seconds)} {words}
        </span>
      ))}
    </div>
  );
}
