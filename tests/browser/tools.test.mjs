// Plug-ins and other tools with no view of their own, in the viewer and in the report.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  addressPattern,
  cptrace,
  example,
  folder,
  json,
  serve,
  startProgram,
  visit,
} from "./harness.mjs";
import { click, pageTest, rowsIn, selectionOf } from "./suite.mjs";

const plugIns = join(folder, "cptrace/tools");
mkdirSync(plugIns, { recursive: true });
writeFileSync(
  join(plugIns, "deep.sql"),
  `-- title: Deep <b>failures</b>
-- ports: failure
-- parameter: min_depth integer = 5, From this depth
-- finding: Node {node} fails at depth {depth}.
-- advice: Look there.
SELECT node, depth, '<img src=x>' AS remark FROM nodes
WHERE kind = 'failure' AND depth >= :min_depth ORDER BY depth DESC, node;`,
);
writeFileSync(join(plugIns, "untitled.sql"), "SELECT 1;");
writeFileSync(join(plugIns, "faulty.sql"), "-- title: Faulty\n\nSELECT nothing_here FROM nodes;");

const trace = "queens.cptrace";
cptrace("record", example("queens.mzn"), "-Dn=7", "-a", "--node-limit", "80", "-o", trace);
const { nodes } = json("tree", trace);
const failuresFrom = (depth) =>
  nodes
    .filter((node) => node.kind === "failure" && node.depth >= depth)
    .sort((a, b) => b.depth - a.depth || a.id - b.id)
    .map((node) => [String(node.id), String(node.depth), "<img src=x>"]);
const { address } = await serve(trace);

async function assertShowsPlugIn(page, at) {
  assert.ok(failuresFrom(5).length > 0);
  await visit(page, at, { view: "tools", mode: "deep" });
  assert.equal(await page.textContent(".tool h2"), "Deep <b>failures</b>");
  assert.deepEqual(await rowsIn(page, ".tool"), failuresFrom(5));
  assert.match(await page.textContent(".tool .banner"), /stopped early \(node-limit\)/);
  assert.match(await page.textContent(".toolbox"), /untitled\.sql:1: a tool needs a title/);
  await click(page, ".tool tbody tr");
  assert.equal(selectionOf(page).node, failuresFrom(5)[0][0]);

  await visit(page, at, { view: "overview" });
  const [node, depth] = failuresFrom(5)[0];
  assert.ok(
    (await page.textContent(".findings")).includes(`Node ${node} fails at depth ${depth}.`),
  );
}

pageTest(
  "a SQL plug-in has a table in the viewer, with a field for its parameter",
  async (page) => {
    await assertShowsPlugIn(page, address);
    await visit(page, address, { view: "tools", mode: "deep" });
    await page.getByLabel("min-depth").fill("3");
    await click(page, ".parameters button");
    assert.ok(failuresFrom(3).length > failuresFrom(5).length);
    assert.deepEqual(await rowsIn(page, ".tool"), failuresFrom(3));
  },
);

pageTest("a SQL plug-in has its table and its finding in the report", async (page) => {
  cptrace("report", trace, "-o", "report.html");
  await assertShowsPlugIn(page, pathToFileURL(join(folder, "report.html")).href);
});

pageTest(
  "a faulty query shows its line, and the other tools still work",
  async (page) => {
    await visit(page, address, { view: "tools", mode: "faulty" });
    assert.match(
      await page.textContent(".toolbox"),
      /Cannot be used.*faulty\.sql:3: no such column/,
    );
    await click(page, ".toolbox a:has-text('improvements')");
    assert.deepEqual(
      (await rowsIn(page, ".tool")).map((row) => Number(row[1])),
      nodes.filter((node) => node.kind === "solution").map((node) => node.id),
    );
    await click(page, ".toolbox a:has-text('rules of the schema')");
    assert.match(await page.textContent(".tool"), /0 rows of violations/);
  },
  /400/,
);

pageTest("the architecture page's tool has a command, a route and both tables", async (page) => {
  const program = process.env.CPTRACE_RECIPE;
  const run = (...words) => execFileSync(program, words, { cwd: folder, encoding: "utf8" });
  // The same question in SQL: the variable of the last reduction before each failure.
  const { rows } = json(
    "sql",
    trace,
    `SELECT v.name, count(*) FROM (
       SELECT port, lag(port) OVER w AS earlier, lag(variable_id) OVER w AS id FROM events
       WHERE port IN ('reduce', 'failure', 'back-to') WINDOW w AS (ORDER BY event)) e
     JOIN variables v ON v.id = e.id WHERE port = 'failure' AND earlier = 'reduce'
     GROUP BY v.id ORDER BY 2 DESC, v.id`,
  );
  assert.ok(rows.length > 3);
  const answer = JSON.parse(run("suspects", trace, "--limit", "3", "--json"));
  assert.deepEqual(answer.rows, rows.slice(0, 3));
  assert.deepEqual([answer.complete, answer.stopped_by], [true, "node-limit"]);

  const [, served] = await startProgram(program, ["view", "--no-open", trace], addressPattern);
  assert.deepEqual((await (await fetch(`${served}api/tools/suspects`)).json()).rows, rows);
  run("report", trace, "-o", "recipe.html");
  for (const at of [served, pathToFileURL(join(folder, "recipe.html")).href]) {
    await visit(page, at, { view: "tools", mode: "suspects" });
    assert.deepEqual(
      await rowsIn(page, ".tool"),
      rows.map((row) => row.map(String)),
    );
  }
});

pageTest("solutions shows its picture and its islands", async (page) => {
  cptrace("record", example("answers/meeting.mzn"), "-a", "-o", "meeting.cptrace");
  const served = await serve("meeting.cptrace");
  await visit(page, served.address, { view: "tools", mode: "solutions" });
  assert.match(await page.textContent(".pictured pre"), /^10 solutions in 2 islands/);
  await page.waitForFunction(() => document.querySelector(".pictured img").naturalWidth > 0);
});
