// The State view's domains and explanations, in the model's own terms.
import assert from "node:assert/strict";
import { cptrace, example, json, listen, settled, start, visit } from "./harness.mjs";
import { textsOf, viewed } from "./state_suite.mjs";
import { click, pageTest, press, selectionOf } from "./suite.mjs";

const types = await viewed("types");
const array = (name) => `.array:has(h3:text-is("${name}"))`;
const cell = (name) => `[data-variable="${name}"]`;

/** The rows of `cptrace state`, as pairs of a name and a domain. */
function printed(trace, node) {
  const lines = cptrace("state", trace, "--node", String(node)).split("\n");
  return lines.filter((line) => line.startsWith("  ")).map((line) => line.trim().split(/ {2,}/));
}

const hidden = await viewed(
  "hidden",
  `array[1..3] of var opt 1..2: o; constraint occurs(o[1]) /\\ absent(o[2]) /\\ alldifferent(o);
   array[1..2] of var opt 0..1: z; constraint occurs(z[1]);
   array[0..3] of var 1..5: part; constraint part[0] = 2 /\\ part[1] < part[2] /\\ part[3] = 1;
   solve :: bool_search([occurs(z[2])], input_order, indomain_min) satisfy;
   output [show(o), show(z)];`,
);

const chain = await viewed(
  "chain",
  `array[1..300] of var 0..1000: x; constraint forall (i in 1..299) (x[i] < x[i + 1]);
   var 0..1000: y; var 500..501: z; constraint y != z;
   solve :: int_search([z, x[1]], input_order, indomain_max) satisfy;`,
  "--node-limit=3",
);

pageTest("a float model replays any number of times, and always alike", async (page) => {
  const address = await viewed("floats", undefined, "-a", "--level=search");
  // There are more requests than the server has threads.
  for (let round = 0; round < 24; ++round) {
    const state = await (await fetch(`${address}api/state?node=${1 + (round % 2)}`)).json();
    assert.equal(state.error, undefined);
    assert.deepEqual(state.arrays.at(-1).variables[0].declared, [[20.1, 20.9]]);
  }
  await visit(page, address, { view: "state", node: 8 });
  await press(page, "u");
  await press(page, "u");
  assert.equal(await page.locator("[role=alert]").count(), 0);
});

pageTest("arrays follow their index sets, and have the elements that are fixed", async (page) => {
  await visit(page, types, { view: "state", node: 0 });
  const [nurses, days] = [
    ["Zoe", "Ann", "Bob"],
    ["Mon", "Tue", "Wed"],
  ];
  assert.deepEqual(await textsOf(page, `${array("r")} th`), [...days, ...nurses]);
  assert.deepEqual(await textsOf(page, `${cell("r[Zoe,Mon]")} .fixed`), ["Off"]);
  assert.equal(await page.locator(`${array("r")} .domain`).count(), 9);
  const names = printed("types.cptrace", 0).map(([name]) => name);
  assert.deepEqual(names.filter((name) => name.startsWith("r[")).slice(0, 4), [
    "r[Zoe,Mon]",
    "r[Zoe,Tue]",
    "r[Ann,Mon]",
    "r[Ann,Tue]",
  ]);
});

pageTest("an index with a comma of its own stays whole", async (page) => {
  await visit(page, types, { view: "state", node: 0 });
  const members = [1, 2, 3].map((at) => `to_enum(W,${at})`);
  assert.deepEqual(await textsOf(page, `${array("anon")} .name`), members);
  assert.deepEqual(await textsOf(page, `${array("anon2")} tbody th`), members);
});

pageTest("a float is shown whole, and is marked once it is fixed", async (page) => {
  await visit(page, types, { view: "state", node: 0 });
  const overflow = (each) => each.scrollWidth - each.clientWidth;
  assert.match(await page.textContent(cell("free")), /^\{-6\.8\d*\.\.-4\.\d+\}$/);
  assert.equal(await page.$eval(`${cell("free")} .range`, overflow), 0);
  const node = json("info", "types.cptrace").nodes - 1;
  await visit(page, types, { view: "state", node });
  const fixed = (await textsOf(page, `${array("f")} .strong`)).map(Number);
  assert.equal(fixed.length, 3);
  assert.ok(Math.abs(fixed[0] + fixed[1] - 3.3) < 1e-9);
  assert.equal(Number(Object.fromEntries(printed("types.cptrace", node))["f[1]"]), fixed[0]);
});

pageTest("an optional reads as absent, and never as 0", async (page) => {
  await visit(page, hidden, { view: "state", node: 1 });
  const expected = {
    "o[1]": ["{1..2}", ["1", "2"]],
    "o[2]": ["absent", ["absent"]],
    "o[3]": ["{1..2} or absent", ["1", "2", "absent"]],
    "z[1]": ["{0..1}", ["0", "1"]],
    "z[2]": ["absent", ["absent"]],
  };
  const rows = Object.fromEntries(printed("hidden.cptrace", 1));
  for (const [name, [text, chips]] of Object.entries(expected)) {
    assert.deepEqual(await textsOf(page, `${cell(name)} :is(.left, .fixed)`), chips);
    assert.equal(rows[name], text);
  }
  const { variables } = json("state", "hidden.cptrace", "--node", "1", "--var", "z[2]");
  assert.equal(variables[0].presence, "absent");
});

pageTest("decisions and reasons say absent too", async (page) => {
  const address = await viewed(
    "decided",
    `var opt 1..3: p; var opt -2..2: q; constraint occurs(q) -> deopt(q) > 0;
     solve :: seq_search([bool_search([occurs(q)], input_order, indomain_min),
                          int_search([deopt(p)], input_order, indomain_min)]) satisfy;`,
  );
  const { nodes } = json("tree", "decided.cptrace");
  assert.equal(nodes[2].label, "p = absent");
  await visit(page, address, { view: "state", node: 2 });
  await click(page, `${cell("q")} .value:text-is("0")`);
  assert.match(await page.textContent(".verdict"), /occurs\(q\) is false/);
});

pageTest("an element that the solver never had keeps its place, with no value", async (page) => {
  await visit(page, hidden, { view: "state", node: 0 });
  assert.deepEqual(await textsOf(page, `${array("part")} .name`), ["0", "1", "2", "3"]);
  assert.equal(await page.textContent(cell("part[3]")), "compiled away");
  assert.match(Object.fromEntries(printed("hidden.cptrace", 0))["part[0]"], /MiniZinc fixed/);
});

pageTest("one removed value of a wide domain can be asked about", async (page) => {
  const verdict = (value) =>
    json("why", "chain.cptrace", "--node", "1", "--var", "y", "--value", value).text;
  await visit(page, chain, { view: "state", node: 1 });
  await click(page, `${cell("y")} .track`);
  assert.equal(selectionOf(page).value, "501");
  assert.equal(await page.textContent(".verdict"), verdict("501"));
  await page.getByLabel("Value", { exact: true }).fill("77");
  await press(page, "Enter");
  assert.equal(await page.textContent(".verdict"), verdict("77"));
});

const question = { view: "state", node: 2, variable: "x[300]", value: 999 };

pageTest("following a step keeps the explanation", async (page) => {
  await visit(page, chain, question);
  const explanation = () => textsOf(page, ".verdict, .reasons li");
  const before = await explanation();
  await click(page, ".reasons a >> nth=1");
  assert.ok(selectionOf(page).event);
  assert.deepEqual(await explanation(), before);
  await press(page, "ArrowLeft");
  assert.deepEqual(await explanation(), before);
});

pageTest("a fold unfolds into the steps of why --all", async (page) => {
  const words = ["--node", "2", "--var", "x[300]", "--value", "999", "--all"];
  const all = json("why", "chain.cptrace", ...words).steps.map((step) => step.text);
  await visit(page, chain, question);
  // The fold is too long for one answer.
  await click(page, ".step-folded > *");
  await click(page, ".step-folded > *");
  assert.deepEqual(await textsOf(page, ".reasons li"), all);
});

pageTest("before the first node of a live run, State shows what there is", async (page) => {
  const { address, solvers } = await listen("early.cptrace", "--paused");
  await start(["record", example("queens.mzn"), "-Dn=4", "--connect", solvers]);
  await page.goto(`${address}#view=source`);
  await page.waitForSelector("text=Paused after");
  await visit(page, address, { view: "state" });
  assert.deepEqual(await textsOf(page, "[role=alert]"), []);
  assert.match(await page.textContent("main"), /Domains|no events yet/);
});

pageTest("nothing of the State view is cut off in a small window", async (page) => {
  await visit(page, types, { view: "state", node: 3, variable: "big" });
  for (const [width, height] of [
    [800, 720],
    [1366, 650],
  ]) {
    await page.setViewportSize({ width, height });
    await settled(page);
    const faults = await page.$$eval(".state .panel", (panels) =>
      panels
        .filter((panel) => {
          const { right, bottom } = panel.getBoundingClientRect();
          const body = panel.querySelector(".body");
          const outside = right > innerWidth || bottom > innerHeight;
          const cut = panel.scrollWidth > panel.clientWidth || body.scrollWidth > body.clientWidth;
          return outside || cut || body.clientHeight < 120;
        })
        .map((panel) => panel.className),
    );
    assert.deepEqual(faults, []);
  }
});
