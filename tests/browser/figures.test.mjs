// A figure means the same in every view and in the terminal, and an unknown one is not shown as 0.
import assert from "node:assert/strict";
import { cptrace, example, json, root, serve, visit, write } from "./harness.mjs";
import {
  assertShows,
  choose,
  click,
  factsIn,
  grouped,
  pageTest,
  rowsIn,
  selectionOf,
} from "./suite.mjs";

const shop = [example("jobshop.mzn"), "--node-limit"];
cptrace("record", ...shop, "6000", "-o", "long.cptrace");
cptrace("record", ...shop, "600", "-o", "short.cptrace");
const both = (await serve("long.cptrace", "short.cptrace")).address;

function secondsIn(text) {
  const [size, unit] = text.split(" ");
  return size * { s: 1, ms: 1e-3, µs: 1e-6 }[unit];
}

async function askSql(page, address, query) {
  await visit(page, address, { view: "events", mode: "sql" });
  await page.fill("textarea", query);
  await click(page, "button:text-is('Run')");
}

pageTest("Compare says that a run was cut short, and compares its lines per node", async (page) => {
  await visit(page, both);
  assert.match(await page.textContent(".compare"), /A was cut short \(node-limit\) and B was cut/);
  const [a, b] = ["long.cptrace", "short.cptrace"].map((trace) => json("profile", trace));
  for (const [place, , , , wakeups] of await rowsIn(page, ".changes")) {
    const perNode = ({ rows, nodes }) =>
      rows.find(({ line }) => place === `line ${line}`).wakeups / nodes;
    assertShows(wakeups, perNode(b) - perNode(a));
  }
});

pageTest("the solver's time is that of profile, in Compare and in the Overview", async (page) => {
  const { solver_seconds } = json("profile", "long.cptrace").time;
  for (const view of ["compare", "overview"]) {
    await visit(page, both, { view });
    const shown = (await factsIn(page, ".headline:first-child"))["Solver time"];
    assert.ok(Math.abs(secondsIn(shown) / solver_seconds - 1) < 0.006, `${view}: ${shown}`);
  }
});

/** Line 1 has the wake-ups, and line 2 the one sample, if there is one. */
function twoLines(...samples) {
  const events = (constraint, ...ports) => ports.map((port) => ({ port, constraint }));
  return [
    { header: { sampled: true } },
    { file: { id: 0, name: "m.mzn", text: "constraint often;\nconstraint slow;\n" } },
    ...[1, 2].flatMap((line) => [
      { port: "new-constraint", constraint: line, file: "m.mzn", line },
      ...events(line, "post", "suspend"),
    ]),
    ...[...Array(9).fill(1), 2].flatMap((line) => events(line, "awake", "suspend")),
    ...samples,
    { port: "solution" },
  ]
    .map((record) => `${JSON.stringify(record)}\n`)
    .join("");
}

pageTest("on a short run the page ranks the lines as profile does", async (page) => {
  const sample = { sample: { activity: "propagation", constraint: 2, microseconds: 900 } };
  const trace = write("one-sample.jsonl", twoLines(sample));
  assert.match(cptrace("profile", trace), /100\.0% .* 2 │ constraint slow/);
  await visit(page, (await serve(trace)).address);
  assert.deepEqual(
    (await rowsIn(page, ".hottest")).map(([line, , , time]) => [line, time]),
    [
      ["2", "100.0%"],
      ["1", "0.0%"],
    ],
  );
});

pageTest(
  "what a trace does not know is a dash",
  async (page) => {
    await visit(page, (await serve(write("no-sample.jsonl", twoLines()))).address);
    assert.deepEqual(
      (await rowsIn(page, ".hottest")).map(([line, , , time, wakeups, , failures]) => [
        line,
        time,
        wakeups,
        failures,
      ]),
      [
        ["1", "–", "9", "–"],
        ["2", "–", "1", "–"],
      ],
    );
    await visit(page, (await serve(`${root}/tests/fuzz/seeds/cpprofiler/learning.bin`)).address);
    const facts = await factsIn(page, ".headline");
    assert.deepEqual([facts["Solver time"], facts.Variables, facts.Constraints], ["–", "–", "–"]);
  },
  /status of 400/,
);

pageTest("small and large numbers keep their digits", async (page) => {
  write("tiny.mzn", "var 9e-8..1.0: x; solve minimize x;");
  const { objective } = json("record", "tiny.mzn", "-o", "tiny.cptrace");
  assert.ok(Math.abs(objective - 9e-8) < 1e-9);
  const { address } = await serve("tiny.cptrace");
  await visit(page, address);
  assert.equal(Number((await page.textContent("h1")).split("objective ")[1]), objective);
  await askSql(
    page,
    address,
    "SELECT 9007199254740993, -9223372036854775807, '12345678901234567 '",
  );
  assert.deepEqual(await rowsIn(page, ".listed"), [
    ["9007199254740993", "-9223372036854775807", "12345678901234567 "],
  ]);
});

pageTest("another run keeps the view, and none of the selection", async (page) => {
  const { file, line } = json("profile", "long.cptrace").rows[0];
  await visit(page, both, { view: "source", mode: "table", file, line, subtree: 3 });
  await choose(page, "Run", "B: short.cptrace");
  assert.deepEqual(selectionOf(page), { view: "source", mode: "table", run: "1" });
  await visit(page, both, { view: "compare", subtree: 3, node: 5000 });
  await click(page, ".changes tbody td:nth-child(2) a");
  assert.deepEqual(Object.keys(selectionOf(page)), ["file", "line", "run", "view"]);
});

pageTest("lines of two files of one name differ", async (page) => {
  write("a/rules.mzn", "constraint forall(i, j in 1..5 where i < j)(q[i] != q[j]);");
  write("b/rules.mzn", "constraint forall(i, j in 1..5 where i < j)(q[i] + i != q[j] + j);");
  write("main.mzn", `include "a/rules.mzn"; include "b/rules.mzn"; array[1..5] of var 1..5: q;`);
  cptrace("record", "main.mzn", "-a", "-o", "same.cptrace");
  const { address } = await serve("same.cptrace");
  const places = ["a/rules.mzn:1", "b/rules.mzn:1"];
  await visit(page, address);
  assert.deepEqual((await rowsIn(page, ".hottest")).map(([line]) => line).sort(), places);
  for (const selection of [
    { view: "source" },
    { view: "source", mode: "flame", measure: "wakeups" },
    { view: "constraints" },
    { view: "constraints", mode: "graph" },
  ]) {
    await visit(page, address, selection);
    const text = await page.textContent("main");
    assert.ok(
      places.every((place) => text.includes(place)),
      page.url(),
    );
  }
  for (const command of [["profile"], ["network"], ["diff", "same.cptrace"]]) {
    const text = cptrace(...command, "same.cptrace");
    assert.ok(
      places.every((place) => text.includes(place)),
      text,
    );
  }
});

pageTest("the Overview and Events keep to the selected subtree and range", async (page) => {
  const { nodes } = json("tree", "long.cptrace");
  const top = nodes.find(({ size }) => size > 50 && size < 500);
  const inside = nodes.filter(({ id }) => id >= top.id && id < top.id + top.size);
  await visit(page, both, { view: "overview", subtree: top.id });
  const facts = await factsIn(page, ".headline");
  assert.deepEqual([facts.Nodes, facts.Failures], [top.size, top.failures].map(grouped));
  const { rows } = json("profile", "long.cptrace", "--node", top.id);
  for (const [line, , , , wakeups] of await rowsIn(page, ".hottest")) {
    assertShows(wakeups, rows.find((row) => row.line === Number(line)).wakeups);
  }
  await visit(page, both, { view: "overview", from: inside[3].event, to: inside[9].event });
  assert.equal((await factsIn(page, ".headline")).Nodes, "7");

  await visit(page, both, { view: "events", subtree: top.id });
  const count = inside.flatMap(({ ports }) => Object.values(ports)).reduce((a, b) => a + b);
  assert.match(await page.textContent(".columns h2"), new RegExp(`${grouped(count)} events$`));
  for (const [number] of await rowsIn(page, ".listed")) {
    assert.ok(number > nodes[top.id - 1].event && number <= inside.at(-1).event);
  }
});

pageTest("Events keeps to a subtree that several threads searched", async (page) => {
  cptrace(
    "record",
    example("queens.mzn"),
    "-Dn=9",
    "-a",
    "-p",
    "2",
    "--level",
    "search",
    "-o",
    "p.cptrace",
  );
  const top = json("tree", "p.cptrace").nodes.find(({ size }) => size > 20 && size < 200);
  const { address } = await serve("p.cptrace");
  await visit(page, address, { view: "events" });
  const { events } = await (await fetch(`${address}api/events?subtree=${top.id}`)).json();
  assert.equal(events.filter(({ port }) => port === "failure").length, top.failures);
});
