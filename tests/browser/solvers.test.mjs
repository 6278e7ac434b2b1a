// The page shows runs of Chuffed and COIN-BC, and says what those solvers do not report.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { cptrace, example, folder, json, serve, visit, write } from "./harness.mjs";

if (spawnSync("minizinc", ["--solver-json", "chuffed"]).status !== 0) {
  console.log("needs a later MiniZinc, which has chuffed");
  process.exit(0);
}
const { assertShows, click, factsIn, grouped, pageTest, rowsIn } = await import("./suite.mjs");

const shop = example("jobshop.mzn");
cptrace("run", shop, "--solver", "chuffed", "--no-check", "-o", "chuffed.cptrace");
cptrace("record", shop, "--no-check", "-o", "gecode.cptrace");
const small = write(
  "m.mzn",
  "var 0..9: x; var 0..9: y;\nconstraint 2*x + 3*y >= 13;\nsolve minimize x + y;",
);
cptrace("run", small, "--solver", "coin-bc", "-o", "cbc.cptrace");
const both = (await serve("gecode.cptrace", "chuffed.cptrace")).address;
const [top] = json("profile", "chuffed.cptrace").rows;
const [mostUsed] = json("nogoods", "chuffed.cptrace").nogoods;

pageTest("the Overview ranks Chuffed's lines by conflicts, in the report too", async (page) => {
  const report = pathToFileURL(join(folder, "chuffed.html")).href;
  for (const [address, selection] of [
    [both, { view: "overview", run: 1 }],
    [report, {}],
  ]) {
    await visit(page, address, selection);
    const [[line, , , share]] = await rowsIn(page, ".hottest");
    assert.equal(line, String(top.line));
    assertShows(share, top.conflict_share);
    assert.match(await page.textContent(".learning"), /They mention start/);
    assert.equal(await page.locator(".objective circle").count(), 2);
    assert.equal(await page.locator(".objective .bound").count(), 1);
  }
});

pageTest("a failure shows its nogood with the lines behind it", async (page) => {
  await visit(page, both, { view: "tree", run: 1, node: mostUsed.node });
  const text = await page.textContent(".node");
  assert.ok(text.includes(json("why", "chuffed.cptrace", "--node", mostUsed.node).nogood));
  assert.match(text, /Its literals were set after/);
  await click(page, ".node .line-link");
  assertShows(await page.textContent(`[data-line='${top.line}'] .share`), top.conflict_share);
  await visit(page, both, { view: "state", run: 1 });
  assert.match(await page.textContent(".notice"), /Chuffed reports its search tree, but not/);
});

pageTest("Compare sets Gecode's time beside Chuffed's conflicts", async (page) => {
  await visit(page, both);
  const titles = await page.locator(".changes th").allTextContents();
  assert.deepEqual(titles.slice(3, 5), ["Time in A", "Conflicts in B"]);
  const [[, line, , , share]] = await rowsIn(page, ".changes");
  assert.equal(line, `line ${top.line}`);
  assertShows(share, top.conflict_share);
  const { nodes } = json("info", "chuffed.cptrace");
  assert.equal((await factsIn(page, ".headline:nth-of-type(2)")).Nodes, grouped(nodes));
});

pageTest("a figure that COIN-BC does not report is a dash", async (page) => {
  await visit(page, pathToFileURL(join(folder, "cbc.html")).href);
  assert.match(await page.textContent(".headline h1"), /Optimal, objective 5/);
  assert.equal((await factsIn(page, ".headline")).Failures, "–");
  assert.match(await page.textContent(".hottest"), /COIN-BC reports its solutions/);
});
