// A live run stays true and under control: through reloads, slow queries, lost polls and new runs.
import assert from "node:assert/strict";
import { example, listen, settled, start, visit } from "./harness.mjs";
import { click, grouped, pageTest, rowsIn, selectionOf } from "./suite.mjs";

const queens = [example("queens.mzn"), "-Dn=8", "-a"];
const quickly = { timeout: 8000 };

/** A page on a solver that waits before its first constraint. */
async function pausedRun(page, name, ...options) {
  const { address, solvers } = await listen(`${name}.cptrace`, "--paused");
  await start(["record", ...queens, ...options, "--connect", solvers]);
  // The Overview never settles in a pause, since its findings wait for the end.
  await page.goto(`${address}#view=source`);
  await page.waitForSelector("text=Paused after");
  await settled(page);
  return { address, solvers };
}

/** Gives the number of events at the next pause. */
async function step(page) {
  const before = selectionOf(page).event;
  await page.click(".solver-bar button:text-is('node')");
  await page.waitForURL(() => selectionOf(page).event !== before, quickly);
  return Number(selectionOf(page).event) + 1;
}

pageTest("a reload in a pause keeps the selection", async (page) => {
  await pausedRun(page, "reload");
  await step(page);
  await step(page);
  await click(page, ".listing .item");
  await click(page, ".chip:has-text('event')");
  const before = selectionOf(page);
  assert.ok(before.line && !before.event);
  await page.reload();
  await page.waitForSelector("text=Paused after");
  await settled(page);
  assert.deepEqual(selectionOf(page), before);
});

pageTest("Events, SQL and the graph follow each pause, and Run asks again", async (page) => {
  const { address } = await pausedRun(page, "fresh");
  await visit(page, address, { view: "events", mode: "sql" });
  await page.fill("textarea", "SELECT count(*), random() FROM events");
  await click(page, "button:text-is('Run')");
  const events = await step(page);
  await page.waitForSelector(`.columns h2:text-is("${grouped(events)} events")`, quickly);
  await page.waitForSelector(`.listed td:text-is("${events}")`, quickly);
  const [before] = await rowsIn(page, ".listed");
  await click(page, "button:text-is('Run')");
  assert.notDeepEqual((await rowsIn(page, ".listed"))[0], before);

  await visit(page, address, { ...selectionOf(page), view: "constraints", mode: "graph" });
  const weights = () =>
    page.$$eval(".graph .tie", (all) => all.map((tie) => tie.dataset.tip).join());
  const earlier = await weights();
  await step(page);
  await page.waitForFunction(
    (old) =>
      [...document.querySelectorAll(".graph .tie")].map((tie) => tie.dataset.tip).join() !== old,
    earlier,
    quickly,
  );
});

pageTest(
  "a breakpoint that the level can never reach is refused",
  async (page) => {
    await pausedRun(page, "thin", "--level", "search");
    for (const text of ["fixed q", "q[1] != 2"]) {
      await page.fill(".solver-bar input", text);
      await page.keyboard.press("Enter");
      await page.waitForSelector(
        `.solver-bar .complaint:has-text("never stop when ${text.includes("!") ? "q[1]" : "q is"}")`,
        quickly,
      );
    }
    assert.equal(
      await page.locator(".solver-bar :is(.chip, button:text-is('fixpoint'))").count(),
      0,
    );
    await page.fill(".solver-bar input", "solution");
    await page.keyboard.press("Enter");
    await page.waitForSelector(".solver-bar .chip");
  },
  /status of 400/,
);

pageTest("a slow query leaves the solver free, and can be cancelled", async (page) => {
  const { address } = await pausedRun(page, "slow");
  await visit(page, address, { view: "events", mode: "sql" });
  const endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)";
  await page.fill("textarea", `${endless} SELECT count(*) FROM n`);
  let answered = 0;
  page.on("response", (response) => (answered += response.url().includes("api/sql") ? 1 : 0));
  await page.click("button:text-is('Run')");
  await step(page);
  // The server has six threads, so these would use them all if it did not give up each query.
  for (let round = 0; round < 7; ++round) {
    await page.click("button:text-is('Cancel')");
    await page.waitForSelector(".listed [role=alert]");
    const sent = page.waitForRequest(/api\/sql/);
    await page.click("button:text-is('Run')");
    await sent;
  }
  await step(page);
  assert.equal(answered, 0);
});

pageTest(
  "the page goes on after a failed poll, and tells of a new run",
  async (page) => {
    const { solvers } = await pausedRun(page, "first");
    await page.route("**/api/status*", (route) => route.abort(), { times: 1 });
    await page.waitForSelector("text=The server does not answer");
    await page.waitForSelector("text=The server does not answer", {
      state: "detached",
      ...quickly,
    });
    await start(["record", ...queens, "--connect", solvers]);
    await page.waitForSelector("text=A new run is waiting", quickly);
    await click(page, "button:text-is('Open it')");
    assert.equal(selectionOf(page).run, "1");
    assert.equal(await page.locator(".new-run").count(), 0);
  },
  /ERR_FAILED/,
);
