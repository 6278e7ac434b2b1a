// Lets answers that come at about the same time be drawn in one frame.
const longestWait = 40;

let underWay = 0;
let waiting: (() => void)[] = [];
let timer: ReturnType<typeof setTimeout> | undefined;

function release(): void {
  clearTimeout(timer);
  timer = undefined;
  const released = waiting;
  waiting = [];
  released.forEach((go) => go());
}

/** Gives the answer once no other is under way, or after a short wait. It must not reject. */
export async function together<T>(answer: Promise<T>): Promise<T> {
  ++underWay;
  const result = await answer;
  await new Promise<void>((go) => {
    waiting.push(go);
    if (--underWay === 0) {
      release();
    } else {
      timer ??= setTimeout(release, longestWait);
    }
  });
  return result;
}
