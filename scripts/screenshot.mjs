// Makes the README's picture: node scripts/screenshot.mjs
import { join } from "node:path";
import {
  cptrace,
  example,
  json,
  launch,
  newPage,
  root,
  serve,
  visit,
} from "../tests/browser/harness.mjs";

cptrace("record", example("jobshop.mzn"), "-o", "jobshop.cptrace");
const { nodes } = json("tree", "jobshop.cptrace", "--limit", "400");
const failure = nodes.findLast((node) => node.kind === "failure" && node.depth > 20);
const browser = await launch();
const page = await newPage(browser, { viewport: { width: 1440, height: 810 } });
await visit(page, (await serve("jobshop.cptrace")).address, { view: "state", node: failure.id });
await page.screenshot({ path: join(root, "docs/viewer.png") });
await browser.close();
