// Sorting, keys, links, what a reload keeps, and small windows.
import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import { cptrace, example, json, serve, settled, visit, write } from "./harness.mjs";
import { choose, click, factsIn, pageTest, press, rowsIn, selectionOf } from "./suite.mjs";

const trace = "queens.cptrace";
cptrace("record", example("queens.mzn"), "-Dn=8", "-a", "-o", trace);
const { address } = await serve(trace);
const { nodes } = json("tree", trace);
const solutions = nodes.filter(({ kind }) => kind === "solution");

async function reload(page) {
  await page.reload();
  await settled(page);
}

pageTest("Events has the domains from the first time that it is opened", async (page) => {
  // Only of a trace this large does the server cache the start.
  cptrace("record", example("jobshop.mzn"), "--node-limit", "10000", "-o", "shop.cptrace");
  await visit(page, (await serve("shop.cptrace")).address, { view: "events" });
  const heading = await page.locator(".columns g[data-tip='Sort by size'] text").allTextContents();
  assert.match(heading[1], /^1…[1-9]/);
});

pageTest("the list of events is sorted before it is cut, with its blanks last", async (page) => {
  await visit(page, address, { view: "events" });
  const { events } = await (await fetch(`${address}api/events`)).json();
  await click(page, "th button:text-is('Number')");
  assert.equal(Number((await rowsIn(page, ".listed"))[0][0]), events.at(-1).event);
  const names = events.flatMap(({ variable }) => variable ?? []);
  names.sort(new Intl.Collator("en", { numeric: true }).compare);
  for (const expected of [names, names.toReversed()]) {
    await click(page, "th button:text-is('Variable')");
    assert.deepEqual(
      (await rowsIn(page, ".listed")).map((row) => row[3]),
      expected.slice(0, 200),
    );
  }
});

pageTest("no key press in the tree is lost, however quick", async (page) => {
  await visit(page, address, { view: "tree", node: 0 });
  const keys = [...Array(5).fill("ArrowDown"), "ArrowUp", "n", "n", "n", "p"];
  await page.evaluate(
    (all) => all.forEach((key) => dispatchEvent(new KeyboardEvent("keydown", { key }))),
    keys,
  );
  await press(page, "b");
  await page.waitForSelector(".bookmarks a");
  assert.equal(Number(selectionOf(page).marks), solutions[1].id);
});

pageTest("n goes on from a selected event, and a solution has its number", async (page) => {
  await visit(page, address, { view: "tree", event: solutions[1].event + 1 });
  await press(page, "n");
  await page.waitForSelector(`.ring[data-node="${solutions[2].id}"]`, { timeout: 5000 });
  assert.equal((await factsIn(page, ".node")).Solution, `3 of ${solutions.length}`);
});

pageTest("the graph tells the introduced variables of each line apart", async (page) => {
  write(
    "sums.mzn",
    `array[1..3] of var 1..9: x;
    constraint x[1] * x[2] < 20;\nconstraint x[1] * x[2] > x[3];
    constraint x[2] * x[3] < 30;\nconstraint x[2] * x[3] > x[1];`,
  );
  cptrace("record", "sums.mzn", "-o", "sums.cptrace");
  await visit(page, (await serve("sums.cptrace")).address, { view: "constraints", mode: "graph" });
  const names = await page.locator(".graph text:has-text('introduced')").allTextContents();
  assert.equal(new Set(names).size, 2, String(names));
});

pageTest("a finding about a declaration leads to its line", async (page) => {
  write(
    "free.mzn",
    "var int: x;\nvar 1..9: y;\nconstraint x * y >= 5;\nsolve :: int_search([y, x], input_order, indomain_max) satisfy;",
  );
  cptrace("run", "free.mzn", "-o", "free.cptrace");
  await visit(page, (await serve("free.cptrace")).address);
  await click(page, ".finding .line-link:text-is('line 1')");
  assert.equal(await page.getAttribute(".listing .selected", "data-line"), "1");
  assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
});

pageTest(
  "the measure, the drill-down, the SQL and the theme outlast a reload and Back",
  async (page) => {
    const { file, line } = json("profile", trace).rows[0];
    await visit(page, address, { view: "source", file, line });
    await choose(page, "Weigh by", "failures");
    await click(page, ".drill tbody tr >> nth=1");
    await click(page, "button.theme");
    const look = async () => ({
      measure: await page.getByLabel("Weigh by").inputValue(),
      rows: await rowsIn(page, ".drill"),
      theme: await page.getAttribute("html", "data-theme"),
    });
    const before = await look();
    await reload(page);
    assert.deepEqual(await look(), before);

    await click(page, "nav a:text-is('Events')");
    await click(page, "button:text-is('SQL')");
    await page.fill("textarea", "SELECT 6 * 7");
    await click(page, "button:text-is('Run')");
    await page.fill("textarea", "SELECT 'not yet run'");
    await reload(page);
    assert.equal(await page.inputValue("textarea"), "SELECT 'not yet run'");
    assert.deepEqual(await rowsIn(page, ".listed"), [["42"]]);
    await page.goBack();
    await settled(page);
    assert.deepEqual(await look(), before);
  },
);

pageTest(
  "no panel is cut off at 800 pixels, nor a finding's advice in a low window",
  async (page) => {
    await page.setViewportSize({ width: 800, height: 700 });
    for (const view of ["overview", "source", "tree", "state", "constraints", "events", "tools"]) {
      await visit(page, address, { view, node: 5 });
      const beyond = await page.$$eval(".panel, .panel > header > *, .top > *", (all) =>
        all
          .filter((each) => each.getBoundingClientRect().right > innerWidth)
          .map((each) => each.className),
      );
      assert.deepEqual(beyond, [], view);
    }
    cptrace("record", example("exams.mzn"), "-o", "exams.cptrace");
    await page.setViewportSize({ width: 1366, height: 450 });
    await visit(page, (await serve("exams.cptrace")).address);
    assert.equal(
      await page.$eval(".findings .body", (body) => body.scrollHeight - body.clientHeight),
      0,
    );
  },
);

pageTest("beyond loopback, the viewer answers only at its secret address", async (page) => {
  const [first, second] = [
    await serve(trace, "--bind", "0.0.0.0"),
    await serve(trace, "--bind", "0.0.0.0"),
  ];
  const { origin, pathname } = new URL(first.address);
  assert.match(pathname, /^\/[0-9a-f]{32}\/$/);
  await visit(page, first.address);
  assert.match(await page.textContent("h1"), /^Solved/);
  const statusOf = async (path, headers = {}) => {
    const [response] = await once(
      request(origin, { path, headers, agent: false }).end(),
      "response",
    );
    return response.resume().statusCode;
  };
  assert.equal(await statusOf(`${pathname}api/status`, { host: "box.example:8000" }), 200);
  assert.equal(await statusOf(`${pathname}api/status`, { origin: "http://example.org" }), 403);
  for (const path of ["/", "/api/status", `${new URL(second.address).pathname}api/status`]) {
    assert.equal(await statusOf(path), 403);
  }
  assert.equal(await statusOf(pathname.slice(0, -1)), 308);
  assert.equal(new URL(address).pathname, "/");
  assert.throws(
    () => cptrace("view", trace, "--no-open", "--bind", "nowhere"),
    /give an IP address/,
  );
});
