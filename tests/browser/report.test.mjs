// What a report holds, what it keeps to itself, and that Firefox draws it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  cptrace,
  example,
  folder,
  json,
  launchFirefox,
  newPage,
  visit,
  write,
} from "./harness.mjs";
import { choose, click, pageTest, press, rowsIn } from "./suite.mjs";

const reportOf = (name) => pathToFileURL(join(folder, name)).href;
const textOf = (name) => readFileSync(join(folder, name), "utf8");

const model = write(
  "in here/code.mzn",
  `int: secret; var 0..30000: code; var 0..9: rest;
constraint 2 * code + 3 * rest = 2 * secret;
output ["the code is \\(code + 3 * rest div 2)"];`,
);
const data = write("in here/private.dzn", "% Strictly confidential\nsecret = 20417;");
cptrace("record", example("queens.mzn"), "-Dn=11", "-a", "-o", join(folder, "large.cptrace"));
cptrace("report", join(folder, "large.cptrace"), "-o", "large.html");

async function assertNoError(page) {
  assert.deepEqual(await page.getByRole("alert").allTextContents(), [], page.url());
}

pageTest("a report holds the only solution of a large tree", async (page) => {
  write(
    "last.mzn",
    `array[1..10] of var 1..10: x; var bool: late;
    constraint forall(i, j in 1..10 where i < j)(late \\/ x[i] != x[j]);
    constraint forall(i in 1..10)(late \\/ x[i] < 10);
    array[1..60] of var 1..2: y; constraint late -> sum(y) > 60;
    solve :: seq_search([bool_search([late], input_order, indomain_min),
                         int_search(x ++ y, input_order, indomain_min)]) satisfy;`,
  );
  cptrace("run", "last.mzn", "--level", "search", "--no-check", "-o", "last.cptrace");
  const { nodes, solutions } = json("info", "last.cptrace");
  assert.ok(nodes > 500_000 && solutions === 1);
  await visit(page, reportOf("last.html"), { view: "tree" });
  await press(page, "n");
  await assertNoError(page);
  assert.equal(Number(await page.getAttribute(".ring", "data-node")), nodes - 1);
});

pageTest("every link of a report leads to something that it holds", async (page) => {
  const address = reportOf("large.html");
  await visit(page, address, { view: "source" });
  assert.doesNotMatch(await page.textContent("main"), /Ask why/);
  const links = await page.$$eval(".failed-at a", (all) => all.map((link) => link.href));
  assert.ok(links.length > 0);
  for (const link of links) {
    await visit(page, address, new URLSearchParams(new URL(link).hash.slice(1)));
    await page.waitForSelector(".ring", { timeout: 3000 });
    await assertNoError(page);
  }
  await visit(page, address, { view: "source", mode: "table" });
  await choose(page, "By", "variable");
  assert.equal((await rowsIn(page, ".costs")).length, json("info", "large.cptrace").variables);
  await visit(page, address, { view: "tree" });
  await click(page, ".repeats tbody tr");
  await assertNoError(page);
  await visit(page, address, { view: "tree", mode: "pixels" });
  await click(page, ".search-tree svg", { position: { x: 400, y: 60 } });
  await assertNoError(page);
});

pageTest("a report has no absolute path, and can leave the data out", async (page) => {
  cptrace("run", model, data, "-o", join(folder, "whole.cptrace"));
  assert.match(textOf("whole.html"), /Strictly confidential/);
  assert.ok(!textOf("whole.html").includes(folder));
  assert.ok(
    !textOf("whole.html").includes(Buffer.from(folder).toString("hex").replace(/../g, "%$&")),
  );

  cptrace("report", "whole.cptrace", "--no-data", "-o", "bare.html");
  cptrace("run", model, data, "--no-data", "-o", "again.cptrace");
  for (const name of ["bare.html", "again.html"]) {
    assert.doesNotMatch(textOf(name), /Strictly confidential|\b20417\b[^.]/);
    await visit(page, reportOf(name));
    assert.match(await page.textContent(".answer"), /leaves out the data/);
    await click(page, ".hottest tbody tr");
    assert.match(await page.textContent(".listing"), /int: secret/);
    await assertNoError(page);
  }
});

pageTest("the report of run offers no table that it has left out", async (page) => {
  cptrace("run", example("queens.mzn"), "-Dn=10", "-a", "-o", "quick.cptrace");
  await visit(page, reportOf("quick.html"), { view: "tools" });
  assert.match(await page.textContent(".toolbox"), /leaves out .*branching/);
  await assertNoError(page);
});

test("a report does not replace a trace or a model", () => {
  write("mine.mzn", "solve satisfy;");
  assert.throws(() => cptrace("report", "large.cptrace", "-o", "mine.mzn"), /not a report/);
  assert.equal(textOf("mine.mzn"), "solve satisfy;");
});

test("a report opens and draws in Firefox", async () => {
  const browser = await launchFirefox();
  try {
    const page = await newPage(browser);
    for (const [selection, figure] of [
      [{ view: "overview" }, ".depths svg rect"],
      [{ view: "source", mode: "treemap", measure: "wakeups" }, ".costs svg .cell"],
      [{ view: "tree" }, ".search-tree svg .glyph"],
      [{ view: "constraints" }, ".matrix svg .heat"],
    ]) {
      await visit(page, reportOf("large.html"), selection);
      const areas = await page.$$eval(figure, (all) =>
        all.map((mark) => mark.getBoundingClientRect()).map(({ width, height }) => width * height),
      );
      assert.ok(Math.max(0, ...areas) > 100, selection.view);
      await assertNoError(page);
    }
    assert.deepEqual(page.faults, []);
  } finally {
    await browser.close();
  }
});
