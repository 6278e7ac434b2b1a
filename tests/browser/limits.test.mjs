// The report, traces that lack something, hostile text, and the server's guards.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync, truncateSync, writeFileSync, statSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { cptrace, ended, example, folder, json, root, serve, visit } from "./harness.mjs";
import { assertShows, click, factsIn, pageTest, press, rowsIn, selectionOf } from "./suite.mjs";

const everyView = [
  { view: "overview" },
  ...["drill", "table", "flame", "treemap"].map((mode) => ({ view: "source", mode })),
  ...["links", "icicle", "pixels"].map((mode) => ({ view: "tree", mode })),
  { view: "state" },
  ...["matrix", "graph"].map((mode) => ({ view: "constraints", mode })),
  { view: "events" },
];
const refusal = /status of 400/;
const queens = [example("queens.mzn"), "-Dn=8", "-a"];

pageTest("run writes a report that works from a file", async (page) => {
  assert.match(cptrace("run", ...queens, "-o", "q.cptrace"), /The report is q\.html/);
  const address = pathToFileURL(join(folder, "q.html")).href;
  await visit(page, address);
  assertShows((await factsIn(page, ".headline")).Solutions, 92);
  await click(page, ".hottest tbody tr");
  const row = json("profile", "q.cptrace").rows.find(
    ({ line }) => String(line) === selectionOf(page).line,
  );
  assertShows((await rowsIn(page, ".drill"))[0][3], row.wakeups);
  await press(page, "3");
  await press(page, "p");
  const last = json("tree", "q.cptrace").nodes.findLast((node) => node.kind === "solution");
  assert.equal(await page.getAttribute(".ring", "data-node"), String(last.id));
  await press(page, "4");
  assertShows(
    await page.locator("text.count").first().textContent(),
    json("network", "q.cptrace").edges[0].count,
  );
  for (const selection of everyView.filter(({ mode }) => mode !== "graph")) {
    await visit(page, address, selection);
    assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
  }
});

pageTest(
  "the findings lead to their lines and nodes, in the viewer and the report",
  async (page) => {
    const [finding] = json("run", example("exams.mzn"), "-o", "e.cptrace").findings;
    for (const address of [
      (await serve("e.cptrace")).address,
      pathToFileURL(join(folder, "e.html")).href,
    ]) {
      await visit(page, address);
      assert.equal(await page.locator(".finding p").first().textContent(), finding.message);
      await click(page, ".finding .line-link");
      assert.equal(
        Number(await page.getAttribute(".listing .selected", "data-line")),
        finding.lines[0],
      );
      await visit(page, address);
      await click(page, ".finding a:has-text('node')");
      assert.equal(Number(await page.getAttribute(".ring", "data-node")), finding.nodes[0]);
    }
  },
);

test("run leaves another page of the report's name alone", () => {
  writeFileSync(join(folder, "mine.html"), "<p>Mine");
  cptrace("run", ...queens, "-o", "mine.cptrace");
  assert.equal(readFileSync(join(folder, "mine.html"), "utf8"), "<p>Mine");
  cptrace("run", ...queens, "-o", "none.cptrace", "--no-report");
  assert.ok(!existsSync(join(folder, "none.html")));
});

pageTest("markup in a model stays text, in the viewer and in the report", async (page) => {
  const markup = "</script><img src=x onerror=alert(1)><!--<script>";
  writeFileSync(
    join(folder, "<b>.mzn"),
    `array[1..3] of var 1..3: '<script>'; % ${markup}
     constraint :: "${markup}" '<script>'[1] + 1 != '<script>'[2];
     constraint sum('<script>') = 6; output ["${markup}"];`,
  );
  cptrace("run", "<b>.mzn", "-o", "x.cptrace");
  for (const address of [
    (await serve("x.cptrace")).address,
    pathToFileURL(join(folder, "x.html")).href,
  ]) {
    for (const selection of everyView) {
      await visit(page, address, { ...selection, marks: markup });
      assert.equal(await page.locator("#app :is(img, script, b)").count(), 0);
    }
    await visit(page, address);
    assert.equal((await page.textContent(".answer pre")).trim(), markup);
  }
});

pageTest(
  "a view that the trace cannot feed says why",
  async (page) => {
    cptrace("record", ...queens, "--solver", "reference", "--level", "search", "-o", "s.cptrace");
    const { address } = await serve("s.cptrace");
    for (const view of ["state", "constraints"]) {
      await visit(page, address, { view });
      assert.match(await page.textContent("main"), /no propagation events.*--level full/);
    }
    await visit(page, address, { view: "tree", node: 99999 });
    assert.match(await page.textContent("[role=alert]"), /no node 99999/);
  },
  refusal,
);

pageTest(
  "every view copes with no events, no search, another solver, and damage",
  async (page) => {
    cptrace("record", ...queens, "--level", "none", "-o", "none.cptrace");
    writeFileSync(join(folder, "false.mzn"), "var 1..3: x; constraint x > 5;");
    cptrace("record", "false.mzn", "-o", "false.cptrace");
    cptrace("record", ...queens, "-o", "cut.jsonl");
    truncateSync(join(folder, "cut.jsonl"), statSync(join(folder, "cut.jsonl")).size >> 1);
    const others = ["tests/golden/every-port-1.jsonl", "tests/fuzz/seeds/jsonl/tree.jsonl"];
    for (const trace of [
      "none.cptrace",
      "false.cptrace",
      ...others.map((name) => join(root, name)),
      "cut.jsonl",
    ]) {
      const { address, server } = await serve(trace);
      for (const selection of everyView) {
        await visit(page, address, selection);
        const text = await page.innerHTML("#app");
        assert.doesNotMatch(
          text,
          /NaN|undefined|Infinity|cannot be drawn|internal error/,
          `${trace} ${page.url()}`,
        );
        assert.equal(text.includes("The trace is damaged"), trace === "cut.jsonl");
      }
      server.kill("SIGINT");
      assert.equal(await ended(server), trace === "cut.jsonl" ? 3 : 0);
    }
  },
  refusal,
);

test("the server answers only its own page, and bounds requests and queries", async () => {
  cptrace("record", ...queens, "-o", "g.cptrace");
  const { address } = await serve("g.cptrace", "--time-limit", "200");
  const { host, port } = new URL(address);
  const ask = async (path, headers = {}, method = "GET") => {
    const [response] = await once(
      request(address, { path, headers, method, agent: false }).end(),
      "response",
    );
    return [response.statusCode, (await response.toArray()).join("")];
  };
  const statusOf = async (...question) => (await ask(...question))[0];
  assert.equal(await statusOf("/api/overview", { origin: `http://${host}` }), 200);
  assert.equal(await statusOf("/api/overview", { host: `localhost:${port}` }), 200);
  for (const headers of [
    { host: `example.org:${port}` },
    { host: "localhost.example.org" },
    { origin: "http://example.org" },
    { origin: "null" },
    { "sec-fetch-site": "cross-site" },
  ]) {
    assert.equal(await statusOf("/api/overview", headers), 403);
  }
  assert.equal(await statusOf("/api/overview", {}, "DELETE"), 405);
  for (const path of ["/g.cptrace", "/api/../g.cptrace", "/api/overview?run=1"]) {
    assert.equal(await statusOf(path), 404);
  }
  assert.equal(await statusOf("/api/source?file=g.cptrace"), 400);
  assert.equal(await statusOf(`/api/sql?q=${"x".repeat(40_000)}`), 400);
  const sql = async (query) => (await ask(`/api/sql?q=${encodeURIComponent(query)}`))[1];
  const endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)";
  assert.match(await sql(`${endless} SELECT count(*) FROM n`), /stopped after 0.2 s/);
  assert.equal(JSON.parse(await sql(`${endless} SELECT i FROM n`)).rows.length, 1000);
  assert.match(await sql("ATTACH 'made.sqlite' AS made"), /only reading/);
  assert.throws(
    () => cptrace("view", "g.cptrace", "--no-open", "--port", port),
    /cannot listen on/,
  );
});
