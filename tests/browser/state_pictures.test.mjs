// The State view's pictures show the constraint that the user wrote.
import assert from "node:assert/strict";
import { serve, visit } from "./harness.mjs";
import { fault, textsOf, viewed } from "./state_suite.mjs";
import { click, pageTest, press } from "./suite.mjs";

const sizes = await viewed("variable_sizes");

/** The stretches of the x axis that each of these paths covers, read against the axis's labels. */
function stretches(page, selector) {
  return page.$$eval(`.picture ${selector}`, (paths) => {
    const [[x0, v0], [x1, v1]] = [...document.querySelectorAll(".picture .axes text.middle")].map(
      (label) => [Number(label.getAttribute("x")), Number(label.textContent)],
    );
    const value = (x) => Math.round(v0 + ((x - x0) * (v1 - v0)) / (x1 - x0)) + 0;
    return paths.map((path) =>
      [...(path.getAttribute("d") ?? "").matchAll(/M(\S+) \S+?h([\d.]+)/g)].map(([, x, width]) => [
        value(Number(x)),
        value(Number(x) + Number(width)),
      ]),
    );
  });
}

const rewritten = await viewed(
  "rewritten",
  `array[1..2] of var {0, 10}: s; array[1..2] of var 0..3: d; array[1..2] of var 2..3: r;
   constraint cumulative(s, d, r, 5);
   array[1..2] of var opt 5..8: o; constraint disjunctive(o, [2, 3]);
   array[1..2] of var 0..9: t; constraint cumulative(t, [2, 3], [4, 4], 7);
   array[1..3] of var 0..5: x; var 0..2: w; constraint diffn(x, [0, 0, 0], [1, 2, w], [1, 1, 1]);
   enum Stop = {Quay, Mill, Barn}; array[Stop] of var Stop: next; constraint circuit(next);
   enum Many = M(1..70); array[1..2] of var Many: m; constraint alldifferent(m ++ [M(70)]);
   constraint let { array[2..3] of var 1..5: own } in alldifferent([own[2], own[3]]);`,
  "--node-limit=1",
);

pageTest("what may be covered reaches as far as the largest size", async (page) => {
  await visit(page, sizes, { view: "state", node: 0, line: 6 });
  assert.deepEqual(await stretches(page, "path.left"), Array(3).fill([[0, 4 + 10]]));
  await visit(page, sizes, { view: "state", node: 0, line: 9 });
  assert.deepEqual(await stretches(page, "path.reach"), Array(3).fill([[0, 4 + 8]]));
});

pageTest("a variable capacity is shown with both its bounds", async (page) => {
  await visit(page, sizes, { view: "state", node: 0, line: 6 });
  assert.match(await page.textContent(".picture svg"), /capacity 1 to 5 \(cap\)/);
});

pageTest("the fillers of the first release's library are not drawn", async (page) => {
  const { address } = await serve(fault("first_release.jsonl"));
  await visit(page, address, { view: "state", node: 1, line: 3 });
  assert.deepEqual(await textsOf(page, ".picture .clickable text"), ["s[1]", "s[2]"]);
  assert.match(await page.textContent(".picture svg"), /capacity 2 \(cap\)/);
  await visit(page, address, { view: "state", node: 1, line: 4 });
  assert.equal(await page.locator(".picture .clickable").count(), 2);
  assert.equal(await page.getAttribute('[data-variable="o[1]"]', "title"), "o[1]: absent");
  assert.match(await page.getAttribute('[data-variable="o[2]"]', "title"), /0 may mean absent/);
});

pageTest("tasks have the model's durations, usages and start times", async (page) => {
  await visit(page, rewritten, { view: "state", node: 0, line: 3 });
  const apart = [
    [0, 3],
    [10, 13],
  ];
  assert.deepEqual(await stretches(page, "path.left"), [apart, apart]);
  assert.match(
    await page.getAttribute(".picture .clickable", "data-tip"),
    /lasts \{0..3\}, uses \{2..3\}/,
  );
  await visit(page, rewritten, { view: "state", node: 0, line: 4 });
  assert.deepEqual(await stretches(page, "path.left"), [[[5, 10]], [[5, 11]]]);
});

pageTest(
  "a task that may use nothing has no sure part, and one that does not no bar",
  async (page) => {
    const address = await viewed(
      "idle",
      `array[1..3] of var 0..1: s; array[1..3] of var 0..2: r;
     constraint cumulative(s, [4, 4, 4], r, 3);
     solve :: seq_search([int_search([r[1]], input_order, indomain_min),
                          int_search([r[2]], input_order, indomain_max)]) satisfy;`,
    );
    await visit(page, address, { view: "state", node: 2 });
    assert.deepEqual(await stretches(page, "path.fixed"), [[], [[1, 4]], []]);
    assert.deepEqual(await stretches(page, "path.left"), [[], [[0, 5]], [[0, 5]]]);
  },
);

pageTest("a picture says how it differs from the model's constraint", async (page) => {
  await visit(page, rewritten, { view: "state", node: 0, line: 5 });
  assert.match(
    await page.textContent(".picture"),
    /one at a time.*disjunctive .* model's cumulative/,
  );
  await visit(page, rewritten, { view: "state", node: 0, line: 6 });
  assert.match(await page.textContent(".picture footer"), /size of 0.* may be missing/);
  await visit(page, sizes, { view: "state", node: 0, line: 12 });
  assert.deepEqual(await textsOf(page, ".picture .note"), []);
});

pageTest("pictures use the model's indices and enum values", async (page) => {
  await visit(page, sizes, { view: "state", node: 0, line: 10 });
  assert.deepEqual(await textsOf(page, ".picture svg text"), ["-1", "0", "1", "2", "3"]);
  await visit(page, rewritten, { view: "state", node: 0, line: 7 });
  assert.deepEqual(await textsOf(page, ".picture svg text"), ["Quay", "Mill", "Barn"]);
  await visit(page, rewritten, { view: "state", node: 0, line: 8 });
  assert.equal(await page.textContent(".picture svg text.middle"), "M(1)");
  assert.equal((await textsOf(page, ".picture svg text.end")).at(-1), "fixed: M(70)");
  await visit(page, rewritten, { view: "state", node: 0, line: 9 });
  const names = await textsOf(page, ".picture svg text.end");
  assert.deepEqual(names, ["own[2] {line 9}", "own[3] {line 9}"]);
});

pageTest("no lost value is drawn as possible, however many gaps a domain has", async (page) => {
  const address = await viewed(
    "gaps",
    `var {2 * i | i in 0..99}: a; var {2 * i | i in 0..99}: b; constraint alldifferent([a, b]);
     var {2 * i | i in 0..2999}: c; var 0..1: d; constraint alldifferent([c, d]);`,
    "--node-limit=1",
  );
  const possibleWidth = () =>
    page.$eval(".picture path.left", (path) => {
      const widths = [...path.getAttribute("d").matchAll(/M\S+ \S+?h([\d.]+)/g)];
      return widths.reduce((sum, [, width]) => sum + Number(width), 0) / path.getBBox().width;
    });
  await visit(page, address, { view: "state", node: 0, line: 2 });
  assert.ok(Math.abs((await possibleWidth()) - (2 * 100) / 199) < 0.01);
  await visit(page, address, { view: "state", node: 0, line: 3 });
  assert.ok((await possibleWidth()) < 0.51);
  assert.match(await page.textContent(".picture footer"), /too many gaps to draw/);
});

pageTest("the picture stays on one constraint while stepping", async (page) => {
  const address = await viewed(
    "two",
    `array[1..3] of var 1..3: a; array[1..3] of var 1..3: b;
     constraint alldifferent(a);
     constraint alldifferent(b);
     solve :: int_search([a[1], b[1]], input_order, indomain_min) satisfy;`,
  );
  const rows = () => textsOf(page, ".picture svg text.end");
  await visit(page, address, { view: "state", node: 2 });
  for (const key of ["ArrowLeft", "u", "u"]) {
    await press(page, key);
    assert.deepEqual(await rows(), ["b[1]", "b[2]", "b[3]"]);
  }
  await page.getByLabel("Picture", { exact: true }).selectOption({ index: 0 });
  await click(page, "[aria-label='Step back']");
  assert.deepEqual(await rows(), ["a[1]", "a[2]", "a[3]"]);
});
