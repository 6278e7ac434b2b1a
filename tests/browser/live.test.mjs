// The viewer on runs that are still going on.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import {
  addressPattern,
  cptrace,
  ended,
  example,
  folder,
  json,
  listen,
  root,
  serve,
  settled,
  start,
  visit,
} from "./harness.mjs";
import { assertShows, click, factsIn, grouped, pageTest, rowsIn, selectionOf } from "./suite.mjs";

const queens = [example("queens.mzn"), "-Dn=8", "-a"];
const endless = [example("queens.mzn"), "-Dn=20", "-a", "--json"];
cptrace("record", ...queens, "-o", "whole.cptrace");

pageTest(
  "a breakpoint on a line's failure stops the solver, shows the domains, and resumes",
  async (page) => {
    const { address, solvers } = await listen("live.cptrace", "--paused");
    await page.goto(address);
    await page.waitForSelector("text=Waiting for a solver");
    const [solver] = await start(["record", ...queens, "--connect", solvers]);
    await page.waitForSelector("text=Paused after");
    const { line } = json("profile", "whole.cptrace").rows.find((row) => row.failures > 0);
    await click(page, `.hottest tr:has(td:text-is("${line}"))`);
    await click(page, "button:has-text('Break when')");
    await page.waitForSelector(`.solver-bar .chip:has-text("line ${line} fails")`);
    await page.click("button:text-is('Resume')");
    await page.waitForSelector(".verdict");
    await settled(page);

    const [{ event }] = json("dump", "whole.cptrace", "--port", "reject", "--line", line).events;
    assert.equal(Number(selectionOf(page).event), event);
    assert.equal(
      await page.textContent(".solver-bar [role=status]"),
      `Paused after ${grouped(event + 1)} events: line ${line} fails`,
    );
    for (const { name, domain, introduced } of json("state", "whole.cptrace", "--event", event)
      .variables) {
      const shown = await page.locator(`[data-variable="${name}"] :is(.left, .fixed)`).count();
      assert.equal(
        shown,
        introduced ? 0 : domain.reduce((all, [low, high]) => all + high - low + 1, 0),
      );
    }
    assert.equal(solver.exitCode, null);
    assert.throws(
      () => json("info", "live.cptrace"),
      ({ stdout }) => JSON.parse(stdout).events === event + 1,
    );

    await page.click(".solver-bar button:text-is('node')");
    await page.waitForSelector(`text=Paused after ${grouped(event + 2)} events`);
    await page.click(".solver-bar .chip");
    await page.waitForSelector(".solver-bar .chip", { state: "detached" });
    await page.click("button:text-is('Resume')");
    assert.equal(await ended(solver), 0);
    await page.waitForSelector(".live", { state: "detached" });
    await visit(page, address, { view: "overview" });
    assertShows((await factsIn(page, ".headline")).Solutions, 92);
  },
  /status of 400/,
);

pageTest(
  "a viewer follows a growing file, and can leave and come back",
  async (page) => {
    const [solver, address] = await start(
      ["run", ...endless, "-o", "g.cptrace", "--live", "--no-open", "--no-report"],
      addressPattern,
    );
    const nodes = async () =>
      Number((await factsIn(page, ".headline")).Nodes?.replaceAll(",", "") ?? 0);
    const grows = async () => {
      for (const before = await nodes(); (await nodes()) <= before;) {
        await page.waitForTimeout(50);
      }
    };
    const follower = await serve("g.cptrace");
    for (const each of [follower.address, address]) {
      await page.goto(each);
      await grows();
      await grows();
    }
    follower.server.kill();
    await page.click("button:text-is('Pause')");
    await page.waitForSelector("text=Paused after");
    await page.goto("about:blank");
    await page.goto(`${address}#view=tree`);
    await page.waitForSelector(".glyph");
    await page.waitForSelector("button:text-is('Resume')");
    await page.goto("about:blank");
    solver.kill("SIGKILL");
  },
  /status of 400/,
);

test("a page from elsewhere cannot steer a solver, nor a stalled viewer hold one up", async () => {
  const { address, solvers } = await listen("guarded.cptrace", "--paused");
  const [solver] = await start(["record", ...queens, "--connect", solvers]);
  const control = async () => (await (await fetch(`${address}api/status`)).json()).runs[0]?.control;
  while (!(await control())?.paused) {
    await new Promise((done) => setTimeout(done, 20));
  }
  const resume = async (method, headers) => {
    const [response] = await once(
      request(address, { path: "/api/control?resume=1", method, headers, agent: false }).end(),
      "response",
    );
    return response.resume().statusCode;
  };
  assert.equal(await resume("POST", { origin: "http://example.org" }), 403);
  assert.equal(await resume("POST", {}), 405);
  assert.equal(await resume("GET", {}), 405);
  assert.equal((await control()).paused, true);

  const { host, port, origin } = new URL(address);
  const stalled = connect(port, "127.0.0.1").pause();
  stalled.write(`GET / HTTP/1.1\r\nHost: ${host}\r\n\r\n`.repeat(500));
  assert.equal(await resume("POST", { origin }), 200);
  assert.equal(await ended(solver), 0);
  assert.equal(json("info", "guarded.cptrace").solutions, 92);
  stalled.destroy();
});

pageTest("the viewer works on a Prolog program's trace, and on nogoods", async (page) => {
  const goal = "forall(cptrace(queens(8, Q), 'q.jsonl', [q=Q]), true)";
  const files = [join(root, "solvers/swipl/cptrace.pl"), example("puzzles.pl")];
  execFileSync("swipl", ["-q", "-g", goal, "-t", "halt", ...files], { cwd: folder });
  await visit(page, (await serve("q.jsonl")).address);
  await click(page, ".hottest tbody tr");
  await click(page, ".failed-at a");
  assert.equal(
    await page.textContent(".verdict"),
    json("why", "q.jsonl", "--node", selectionOf(page).node).text,
  );

  await visit(page, (await serve(join(root, "tests/fuzz/seeds/cpprofiler/learning.bin"))).address, {
    view: "tree",
  });
  assert.deepEqual(await rowsIn(page, ".nogoods"), [
    ["1", "x!=1"],
    ["0", "false"],
  ]);
  await click(page, ".nogoods tbody tr");
  assert.equal(await page.textContent(".nogood code"), "x!=1");
});

test("no route calls a growing trace whole, or damaged", async () => {
  const { address, solvers } = await listen("growing.cptrace");
  const [solver] = await start(["record", ...endless, "--connect", solvers]);
  const ask = async (route) => (await fetch(`${address}api/${route}`)).json();
  while (!((await ask("overview")).nodes > 10)) {
    await new Promise((resume) => setTimeout(resume, 20));
  }
  solver.kill("SIGSTOP");
  try {
    for (const route of ["overview", "tree", "tools/improvements", "tools/profile"]) {
      const { complete, stopped_by } = await ask(route);
      assert.deepEqual(
        { route, complete, stopped_by },
        { route, complete: false, stopped_by: null },
      );
    }
  } finally {
    solver.kill("SIGKILL");
  }
});
