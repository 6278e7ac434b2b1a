// The page accounts for compiling, for copying, and for the cost inside predicates.
import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { cptrace, folder, json, root, serve, visit } from "./harness.mjs";
import { assertShows, choose, click, pageTest, rowsIn, selectionOf } from "./suite.mjs";

const cost = (name) => join(root, "tests/faults/cost", name);
cptrace("run", cost("compile_time_hidden.mzn"), "-o", "slow.cptrace");
cptrace("record", cost("predicate/main.mzn"), "--node-limit", "20000", "-o", "shop.cptrace");
const slow = (await serve("slow.cptrace")).address;
const shop = (await serve("shop.cptrace")).address;

pageTest(
  "the Overview leads to the line that is slow to compile, in the report too",
  async (page) => {
    for (const address of [slow, pathToFileURL(join(folder, "slow.html")).href]) {
      await visit(page, address);
      assert.match(await page.textContent(".wall"), /Wall time .* compiling/);
      const [[line, , , , , constraints]] = await rowsIn(page, ".compiling");
      assert.deepEqual([line, constraints], ["7", "29"]);
      await click(page, ".compiling tbody tr");
      assert.equal(selectionOf(page).measure, "compile_seconds");
      const { lines, compilation } = json("compilation", "slow.cptrace");
      assertShows(
        await page.textContent("[data-line='7'] .share"),
        lines[0].seconds / compilation.minizinc_seconds,
      );
    }
  },
);

pageTest("a predicate's lines have heat, and its two loops over j stay apart", async (page) => {
  await visit(page, shop, { view: "source", file: cost("predicate/rules.mzn") });
  const [top] = json("profile", "shop.cptrace", "--by", "inner-line").rows;
  const shown = await page.textContent("[data-line='9'] .share");
  assertShows(shown.replace("↳", ""), top.time_share);

  await visit(page, shop, { view: "source", file: cost("predicate/main.mzn"), line: 7 });
  await click(page, ".drill tr:has-text('shop(…)')");
  const names = (await rowsIn(page, ".drill")).slice(2).map(([name]) => name.replace(/\s+/g, " "));
  assert.equal(names.length, 2);
  assert.match(names[0], /rules\.mzn:8: loop over j/);
  assert.match(names[1], /rules\.mzn:5: loop over j/);
});

pageTest("the lines can be weighed by their estimated copying", async (page) => {
  await visit(page, shop, { view: "source" });
  await choose(page, "Weigh by", "copying (estimated)");
  const row = json("profile", "shop.cptrace").rows.find(({ line }) => line === 7);
  assertShows(await page.textContent("[data-line='7'] .share"), row.copying_share);
});

pageTest("a slice's events are counted as in the Events view", async (page) => {
  await visit(page, shop, { view: "overview", from: 1000, to: 1999 });
  assert.match(await page.textContent(".headline"), /Events1,000/);
});

pageTest("State waits for a node at the search level, with no error", async (page) => {
  cptrace(
    "record",
    cost("predicate/main.mzn"),
    "--compile-only",
    "--level",
    "search",
    "-o",
    "c.cptrace",
  );
  await visit(page, (await serve("c.cptrace")).address, { view: "state" });
  assert.match(await page.textContent(".notice"), /replayed for a node/);
});
