// Measures recording to a listener with a viewer attached. docs/performance.md gives the method.
import { addressPattern, ended, example, launch, newPage, start } from "../browser/harness.mjs";

const models = {
  "job shop": [example("jobshop.mzn")],
  "14 queens": [example("queens.mzn"), "-Dn=14", "-a", "--node-limit", "1000000"],
};
const browser = await launch();
const page = await newPage(browser);

async function seconds(words) {
  const begun = performance.now();
  const [solver] = await start(["record", "--json", ...words]);
  if ((await ended(solver)) !== 0) {
    throw new Error(`record ${words} failed`);
  }
  return (performance.now() - begun) / 1000;
}

for (const [name, model] of Object.entries(models)) {
  const times = { file: [], listener: [], viewer: [] };
  for (let round = 0; round < 3; ++round) {
    times.file.push(await seconds([...model, "-o", "t.cptrace"]));
    for (const attached of ["listener", "viewer"]) {
      const [listener, address, solvers] = await start(
        ["listen", "-o", "t.cptrace", "--port", "0", "--view", "--no-open"],
        addressPattern,
        /Listening on (\S+)\n/,
      );
      await page.goto(attached === "viewer" ? `${address}#view=tree` : "about:blank");
      times[attached].push(await seconds([...model, "--connect", solvers]));
      await page.goto("about:blank");
      listener.kill();
      await ended(listener);
    }
  }
  const [file, listener, viewer] = Object.values(times).map(
    (each) => each.sort((a, b) => a - b)[1],
  );
  console.log(
    `${name}: ${file.toFixed(2)} s to a file. To a listener ${(listener / file).toFixed(2)} times that, ` +
      `and with a page on the tree ${(viewer / file).toFixed(2)}.`,
  );
}
await browser.close();
