// Measures the viewer on a large trace. docs/performance.md gives the method.
import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  cptrace,
  example,
  folder,
  json,
  launch,
  newPage,
  serve,
  settled,
  visit,
} from "../browser/harness.mjs";

const rounds = 200;
const trace = process.argv[2] ? resolve(process.argv[2]) : "t.cptrace";
if (!process.argv[2]) {
  json("record", example("queens.mzn"), "-Dn=16", "-a", "--node-limit", "10000000", "-o", trace);
}
const { nodes } = json("info", trace);
const browser = await launch();
const page = await newPage(browser);
const devtools = await page.context().newCDPSession(page);
let heap = 0;

/** Runs in the page: the time from an action until its effect has been painted. */
async function timeInPage([action, round, node]) {
  const figure = document.querySelector(".search-tree svg");
  const at = { clientX: 500, clientY: 300, bubbles: true, cancelable: true };
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const start = performance.now();
  if (action === "zoom") {
    figure.dispatchEvent(new WheelEvent("wheel", { ...at, deltaY: round % 20 < 12 ? -150 : 150 }));
  } else if (action === "pan") {
    const clientX = 500 + (round % 2 ? 60 : -40);
    figure.dispatchEvent(new PointerEvent("pointerdown", { ...at, pointerId: 1 }));
    figure.dispatchEvent(
      new PointerEvent("pointermove", { ...at, clientX, buttons: 1, pointerId: 1 }),
    );
  } else if (action === "select") {
    location.hash = location.hash.replace(/&node=\d+|$/, `&node=${node}`);
    const shown = () =>
      document.querySelector(`.ring[data-node="${node}"]`) ??
      (document.querySelector(".steps h2")?.textContent === `Node ${node}` &&
        !document.querySelector('[aria-busy="true"]'));
    await new Promise((done) => {
      const observer = new MutationObserver(() => shown() && done(observer.disconnect()));
      observer.observe(document.body, { subtree: true, childList: true, attributes: true });
    });
  }
  await painted();
  return performance.now() - start;
}

let seed = 1;
async function percentile(action) {
  const times = [];
  for (let round = 0; round < rounds; ++round) {
    seed = (seed * 48271) % 2147483647;
    times.push(await page.evaluate(timeInPage, [action, round, seed % nodes]));
    await settled(page);
    heap = Math.max(heap, (await devtools.send("Runtime.getHeapUsage")).totalSize);
  }
  return times.sort((a, b) => a - b)[Math.floor(rounds * 0.95)];
}

const start = performance.now();
const { address } = await serve(trace);
await page.goto(`${address}#view=tree`);
await page.waitForSelector(".glyph");
console.log(`${nodes} nodes. First picture after ${(performance.now() - start).toFixed(0)} ms.`);
await settled(page);
console.log(`Read in full after ${((performance.now() - start) / 1000).toFixed(1)} s.`);
const idle = await percentile("nothing");
console.log(
  `95th percentiles, and their ratios to a frame with no action (${idle.toFixed(0)} ms):`,
);
for (const [view, mode] of [
  ["tree", "links"],
  ["tree", "icicle"],
  ["tree", "pixels"],
  ["state", "domains"],
]) {
  await visit(page, address, { view, mode });
  for (const action of view === "tree" ? ["zoom", "pan", "select"] : ["select"]) {
    const time = await percentile(action);
    console.log(`  ${mode}, ${action}: ${time.toFixed(0)} ms, ${(time / idle).toFixed(1)}`);
  }
}
console.log(`Largest heap: ${(heap / 1e6).toFixed(0)} MB`);

cptrace("report", trace, "-o", "t.html");
await visit(page, pathToFileURL(join(folder, "t.html")).href, { view: "tree" });
await page.waitForSelector(".glyph");
console.log(
  `The report opens from a file, and has ${(statSync(join(folder, "t.html")).size / 1e6).toFixed(1)} MB.`,
);
console.log(`Console errors: ${page.faults.length}`, ...page.faults);
await browser.close();
