// Each view, against what the command line says of the same trace.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cptrace, example, folder, json, serve, settled, visit } from "./harness.mjs";
import {
  assertShows,
  choose,
  click,
  drag,
  factsIn,
  grouped,
  pageTest,
  press,
  rowsIn,
  selectionOf,
} from "./suite.mjs";

const trace = "shop.cptrace";
cptrace("record", example("jobshop.mzn"), "--node-limit", "6000", "-o", trace);
const { address } = await serve(trace);
const info = json("info", trace);
const lines = json("profile", trace).rows;
const tree = json("tree", trace);

pageTest("the overview has the figures of info, profile and tree", async (page) => {
  await visit(page, address);
  assert.equal(await page.textContent("h1"), `Solved, objective ${info.objective}`);
  const facts = await factsIn(page, ".headline");
  for (const name of ["Nodes", "Failures", "Solutions", "Variables", "Constraints", "Events"]) {
    assertShows(facts[name], info[name.toLowerCase()]);
  }
  const rows = await rowsIn(page, ".hottest");
  assert.equal(rows.length, lines.length);
  for (const [line, , , time, wakeups, , failures] of rows) {
    const row = lines.find((each) => each.line === Number(line));
    assertShows(time, row.time_share);
    assertShows(wakeups, row.wakeups);
    assertShows(failures, row.failures);
  }
  assert.equal(await page.textContent(".answer pre"), info.answer);
  await click(page, ".objective circle >> nth=-1");
  assert.equal(Number(selectionOf(page).node), tree.summary.objective.at(-1).node);
});

pageTest(
  "a user goes from the hottest line to a failure that it caused, and to the reason",
  async (page) => {
    await visit(page, address);
    await click(page, ".hottest tbody tr");
    const line = await page.getAttribute(".listing .selected", "data-line");
    assert.equal(Number(line), lines[0].line);
    await click(page, ".failed-at a");
    const { node } = selectionOf(page);
    assert.equal(json("state", trace, "--node", node).rejected.line, lines[0].line);
    assert.match(await page.textContent(".rejected"), new RegExp(`line ${line} `));
    const why = json("why", trace, "--node", node);
    assert.equal(await page.textContent(".verdict"), why.text);
    assert.deepEqual(
      await page.locator(".reasons li").allTextContents(),
      why.steps.map((step) => step.text),
    );
    await page.reload();
    await settled(page);
    assert.equal(await page.textContent(".verdict"), why.text);
    await click(page, ".why .line-link");
    assert.equal(Number(await page.getAttribute(".listing .selected", "data-line")), why.lines[0]);
    await page.goBack();
    await page.waitForSelector(".verdict");
  },
);

pageTest(
  "the source view drills from a line to its constraints, and sorts and draws them",
  async (page) => {
    const { file, line } = lines[0];
    await visit(page, address, { view: "source", file, line });
    assertShows(await page.textContent(`[data-line="${line}"] .share`), lines[0].time_share);
    const own = json("profile", trace, "--by", "constraint").rows.filter(
      (row) => row.line === line,
    );
    const rows = (await rowsIn(page, ".drill")).slice(1);
    assert.equal(rows.length, own.length);
    for (const [name, , , wakeups] of rows) {
      assertShows(wakeups, own.find((row) => name.endsWith(row.indices)).wakeups);
    }
    await click(page, ".drill tbody tr >> nth=1");
    assert.equal(
      (await rowsIn(page, ".drill"))[2][0],
      own.find((row) => rows[0][0].endsWith(row.indices)).name,
    );

    await click(page, "button:text-is('Table')");
    await choose(page, "By", "variable");
    await click(page, "th button:text-is('Wake-ups')");
    const most = Math.max(
      ...json("profile", trace, "--by", "variable").rows.map((row) => row.wakeups),
    );
    assertShows((await rowsIn(page, ".costs"))[0][3], most);

    await choose(page, "Weigh by", "wake-ups");
    await click(page, "button:text-is('Flame graph')");
    const widthOf = (name) => page.getAttribute(`.costs g[data-tip^="${name}"] rect`, "width");
    const share = (await widthOf(`${line}:`)) / (await widthOf("the model"));
    assert.ok(Math.abs(share - lines[0].wakeups / info.ports.awake) < 1e-6);
    await click(page, "button:text-is('Treemap')");
    await click(page, `.costs g[data-tip^="${lines[1].line}:"]`, { position: { x: 8, y: 8 } });
    assert.equal(Number(selectionOf(page).line), lines[1].line);
  },
);

pageTest("the source view can be limited to a subtree", async (page) => {
  const { id } = tree.nodes.find((node) => node.size > 50 && node.size < 500);
  await visit(page, address, { view: "tree", node: id });
  await click(page, "a:text-is('Profile')");
  const rows = await rowsIn(page, ".drill");
  for (const row of json("profile", trace, "--node", id).rows) {
    assertShows(rows.find(([name]) => name.includes(`${row.line}: `))[3], row.wakeups);
  }
});

async function assertSelected(page, node) {
  assert.equal(Number(selectionOf(page).node), node.id);
  assert.equal(await page.getAttribute(".ring", "data-node"), String(node.id));
  const facts = await factsIn(page, ".node");
  assert.equal(facts.Depth, grouped(node.depth));
  assert.equal(facts.Nodes, node.size > 1 ? grouped(node.size) : undefined);
}

pageTest("keys, searches and bookmarks move through the tree", async (page) => {
  const childrenOf = (id) => tree.nodes.filter((node) => node.parent === id);
  const fork = tree.nodes.find((node) => childrenOf(node.id).length === 2);
  const [left, right] = childrenOf(fork.id);
  await visit(page, address, { view: "tree", node: fork.id });
  for (const [key, node] of [
    ["ArrowDown", left],
    ["ArrowRight", right],
    ["ArrowUp", fork],
  ]) {
    await press(page, key);
    await assertSelected(page, node);
  }
  const solutions = tree.nodes.filter((node) => node.kind === "solution");
  for (const [key, at] of [
    ["n", 0],
    ["n", 1],
    ["p", 0],
  ]) {
    await press(page, key);
    await assertSelected(page, solutions[at]);
  }
  await press(page, "b");
  const { label } = tree.nodes.at(-20);
  await page.fill("[type=search]", label.replaceAll(" ", ""));
  await press(page, "Enter");
  await assertSelected(
    page,
    tree.nodes.find((node) => node.id > solutions[0].id && node.label.includes(label)),
  );
  await click(page, ".bookmarks a");
  await assertSelected(page, solutions[0]);
  const [group] = json("tree", trace, "--repeats", "--limit", "0").repeats.labels.groups;
  await click(page, ".repeats tbody tr");
  assertShows((await rowsIn(page, ".repeats"))[0][2], group.wasted);
  await assertSelected(page, tree.nodes[group.nodes[0].id]);
});

pageTest(
  "the tree pans, zooms and unfolds, and a click selects in each of its forms",
  async (page) => {
    const folded = tree.nodes.findLast((node) => node.size === 5);
    await visit(page, address, { view: "tree", node: folded.id });
    const ring = () => page.locator(".ring").boundingBox();
    const before = await ring();
    await drag(page, ".search-tree svg", [0.5, 0.5], [0.45, 0.5]);
    const { width } = await page.locator(".search-tree svg").boundingBox();
    assert.ok(Math.abs(before.x - (await ring()).x - 0.05 * width) < 2);
    const drawn = () => page.getAttribute(".link:not(.on-path)", "d");
    for (const key of ["+", "f", "Enter"]) {
      const earlier = await drawn();
      await press(page, key);
      assert.notEqual(await drawn(), earlier);
    }
    await choose(page, "Colour", "reductions");
    assert.ok((await page.locator(".glyph.heat").count()) > 2);
    for (const form of ["Icicle", "Pixels"]) {
      await click(page, `button:text-is('${form}')`);
      await click(page, ".search-tree svg", { position: { x: width / 2, y: 30 } });
      const node = tree.nodes[selectionOf(page).node];
      await assertSelected(page, node);
      assert.ok(
        form === "Icicle" ? node.depth === 0 : Math.abs(node.id / info.nodes - 0.48) < 0.03,
      );
    }
  },
);

pageTest(
  "the state view shows the domains, steps through events, and explains a value",
  async (page) => {
    cptrace("record", example("queens.mzn"), "-Dn=8", "-o", "queens.cptrace");
    const queens = await serve("queens.cptrace");
    const valuesOf = (ranges) =>
      ranges.flatMap(([low, high]) => Array.from({ length: high - low + 1 }, (_, at) => low + at));
    const assertDomains = async (...moment) => {
      for (const { name, domain, before = [], introduced } of json(
        "state",
        "queens.cptrace",
        ...moment,
      ).variables) {
        const shown = async (fates) =>
          (await page.locator(`[data-variable="${name}"] :is(${fates})`).allTextContents()).map(
            Number,
          );
        if (!introduced) {
          assert.deepEqual(await shown(".left, .fixed"), valuesOf(domain));
          assert.deepEqual(
            await shown(".removed"),
            valuesOf(before).filter((value) => !valuesOf(domain).includes(value)),
          );
        }
      }
    };
    await visit(page, queens.address, { view: "state", node: 2 });
    await assertDomains("--node", "2");
    assert.equal(await page.locator(".picture.values svg").count(), 1);
    await click(page, ".value.removed >> nth=-1");
    const { variable, value } = selectionOf(page);
    const why = json("why", "queens.cptrace", "--node", "2", "--var", variable, "--value", value);
    assert.equal(why.outcome, "removed");
    assert.equal(await page.textContent(".verdict"), why.text);
    const { events } = json("dump", "queens.cptrace", "--node", "2", "--port", "reduce");
    for (const [key, at] of [
      ["ArrowLeft", -1],
      ["ArrowLeft", -2],
      ["ArrowRight", -1],
    ]) {
      await press(page, key);
      assert.equal(Number(selectionOf(page).event), events.at(at).event);
      await assertDomains("--event", selectionOf(page).event);
    }
  },
);

pageTest("long names that are cut to fit can still be told apart", async (page) => {
  const name = "the_position_of_each_guest_at_the_long_table";
  writeFileSync(
    join(folder, "long.mzn"),
    `include "globals.mzn"; array[1..4] of var 1..4: ${name}; constraint all_different(${name});
     solve :: int_search(${name}, input_order, indomain_min) satisfy;`,
  );
  cptrace("record", "long.mzn", "-o", "long.cptrace");
  const own = await serve("long.cptrace");
  for (const [view, texts, ends] of [
    ["tree", ".search-tree text.strong", ["[1] = 1", "[2] = 2", "[3] = 3"]],
    ["state", ".picture.values text.end", ["[1]", "[2]", "[3]", "[4]"]],
  ]) {
    await visit(page, own.address, { view, node: 3 });
    const shown = await page.locator(texts).allTextContents();
    assert.deepEqual(shown.map((text) => text.match(/^the_pos\w*…\w*(.*)$/)?.[1]).sort(), ends);
  }
});

pageTest("each kind of global constraint gets its picture", async (page) => {
  const models = {
    "tasks .choice": ["cumulative(x, [2,2,2,2], [1,2,1,2], 3)", 2],
    "rectangles .fixed": ["diffn(x, y, [1,2,1,2], [2,1,2,1])", 4],
    "circuit .stop": ["circuit(x)", 4],
  };
  for (const [marks, [constraint, least]] of Object.entries(models)) {
    writeFileSync(
      join(folder, "m.mzn"),
      `include "globals.mzn"; array[1..4] of var 1..4: x; array[1..4] of var 1..4: y; constraint ${constraint};`,
    );
    cptrace("record", "m.mzn", "-o", "m.cptrace");
    const own = await serve("m.cptrace");
    await visit(page, own.address, {
      view: "state",
      node: json("tree", "m.cptrace").nodes.at(-1).id,
    });
    assert.ok(
      (await page.locator(`.picture.${marks.replace(" ", " svg ")}`).count()) >= least,
      marks,
    );
    own.server.kill();
  }
});

pageTest("the matrix has the counts of network, for the run and for a slice", async (page) => {
  const assertCounts = async (...options) => {
    const shown = await page.locator(".matrix text.count").allTextContents();
    const { edges } = json("network", trace, ...options);
    assert.equal(shown.length, edges.length);
    edges.forEach((edge, at) => assertShows(shown[at], edge.count));
  };
  await visit(page, address, { view: "constraints" });
  await assertCounts();
  await choose(page, "Order", "weight");
  const heaviest = json("network", trace).nodes.sort((a, b) => b.weight - a.weight)[0];
  assert.match(
    await page.locator(".matrix text.end").first().textContent(),
    new RegExp(`^${heaviest.line}: `),
  );
  await page.getByLabel("Slice of the trace").fill("3");
  await settled(page);
  await assertCounts("--events", `${selectionOf(page).from}..${selectionOf(page).to}`);
  await click(page, "button:text-is('Play')");
  await page.waitForSelector("text=slice 5 of");
  await click(page, "button:text-is('Pause')");
  await click(page, ".chip");

  await choose(page, "By", "constraint");
  await choose(page, "Order", "clusters");
  assert.equal(await page.locator(".matrix text.count").count(), 0);
  await page.locator(".matrix .h0").hover({ position: { x: 6, y: 6 }, force: true });
  await page.waitForSelector(".matrix text.count");
  await choose(page, "By", "line");
  await click(page, "button:text-is('Graph')");
  assert.equal(
    await page.locator(".graph .tie").count(),
    json("network", trace, "--graph").edges.length,
  );
});

pageTest("events can be split, brushed, zoomed and asked about in SQL", async (page) => {
  await visit(page, address, { view: "events" });
  assert.equal(await page.textContent(".columns h2"), `2,000 of ${grouped(info.events)} events`);
  await drag(page, ".columns svg", [0.5, 0.5], [0.5, 0.52]);
  const rows = await rowsIn(page, ".listed");
  const [number, port] = rows[0];
  assert.ok(Math.abs(number / info.events - 0.47) < 0.03);
  assert.equal(json("dump", trace, "--from", number, "--limit", "1").events[0].port, port);
  await click(page, "button:has-text('Zoom to')");
  assert.deepEqual([selectionOf(page).from, selectionOf(page).to], [number, rows.at(-1)[0]]);
  await page.getByLabel("Split by port").check();
  await page.waitForSelector(".columns svg text:text-is('reduce')");
  await choose(page, "Plot", "size");
  await drag(page, ".scatter svg", [0.02, 0.02], [0.99, 0.95]);
  assert.deepEqual(
    [...new Set((await rowsIn(page, ".listed")).map((row) => row[1]))].filter(
      (each) => each !== "new-constraint",
    ),
    ["reduce"],
  );
  await click(page, "button:text-is('SQL')");
  const query = "SELECT kind, count(*) FROM nodes GROUP BY kind";
  await page.fill("textarea", query);
  await click(page, "button:text-is('Run')");
  assert.deepEqual(
    await rowsIn(page, ".listed"),
    json("sql", trace, query).rows.map((row) => row.map(String)),
  );
});

pageTest("two runs show the merged tree and the changes of diff", async (page) => {
  const edited = readFileSync(example("jobshop.mzn"), "utf8").replace("smallest", "first_fail");
  writeFileSync(join(folder, "other.mzn"), edited);
  cptrace("record", "other.mzn", "--node-limit", "500", "-o", "other.cptrace");
  const diff = json("diff", trace, "other.cptrace");
  await visit(page, (await serve(trace, "other.cptrace")).address);
  assert.match(
    await page.textContent(".merged-tree h2"),
    new RegExp(`share ${diff.shared_nodes} node.* ${diff.parting_count} place`),
  );
  const rows = await rowsIn(page, ".changes");
  assert.equal(rows.length, diff.rows.length);
  diff.rows.forEach((row, at) => assertShows(rows[at][4], row.per_node.wakeups_change));
  const { x, y, width, height } = await page.locator(".glyph.side-b").boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
  await settled(page);
  assert.deepEqual(selectionOf(page), {
    view: "tree",
    run: "1",
    node: String(diff.partings[0].b.node),
  });
});

pageTest("a picture is saved as SVG and as PNG, in the theme of the page", async (page) => {
  await visit(page, address, { view: "tree" });
  const saved = async (format) => {
    const download = page.waitForEvent("download");
    await page.click(`.export button:text-is('${format}')`);
    return readFileSync(await (await download).path());
  };
  const light = (await saved("SVG")).toString();
  assert.ok(light.includes(tree.nodes[1].label) && light.includes('fill="rgb(255, 255, 255)"'));
  assert.equal((await saved("PNG")).toString("latin1", 1, 4), "PNG");
  await click(page, "button.theme");
  assert.ok(!(await saved("SVG")).includes('fill="rgb(255, 255, 255)"'));
});

pageTest("a trace of rules shows its file, its store and a derivation", async (page) => {
  const query = "leq(A,B), leq(B,C), leq(C,D), D = C";
  const run = json(
    "rules",
    "run",
    example("rules/classics/leq.pl"),
    "-q",
    query,
    "-o",
    "r.cptrace",
  );
  const served = await serve("r.cptrace");
  await visit(page, served.address, { view: "source" });
  assert.match(await page.textContent("main"), /transitivity @ leq\(X, Y\)/);
  await visit(page, served.address, { view: "state", node: 0 });
  assert.deepEqual(await page.locator(".held").allTextContents(), run.answers[0].store);
  await click(page, ".held:has-text('leq(A,C)')");
  assert.match(await page.textContent(".reasons"), /\(rule transitivity\) gives leq\(A,[CD]\)/);
});

pageTest(
  "a trace of the search level shows a node's domains and reasons by replay",
  async (page) => {
    const record = ["record", example("jobshop.mzn"), "--node-limit", "6000", "--level", "search"];
    cptrace(...record, "-o", "thin.cptrace");
    const node = tree.nodes.findLast((each) => each.kind === "failure").id;
    const shown = [];
    for (const place of [address, (await serve("thin.cptrace")).address]) {
      await visit(page, place, { view: "state", node });
      const parts = [".arrays", ".verdict", ".step-list li:nth-last-child(2) code"];
      shown.push(await Promise.all(parts.map((part) => page.textContent(part))));
    }
    assert.deepEqual(shown[1], shown[0]);
    assert.match(await page.textContent("main"), /replayed/);
  },
);
