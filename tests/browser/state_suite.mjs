// What the tests of the State view share.
import { join } from "node:path";
import { cptrace, root, serve, write } from "./harness.mjs";

export function fault(name) {
  return join(root, "tests/faults/viewer", name);
}

/** Records a model of tests/faults/viewer, or else this text, and gives the viewer's address. */
export async function viewed(name, text, ...options) {
  const model = text
    ? write(`${name}.mzn`, `include "globals.mzn";\n${text}`)
    : fault(`${name}.mzn`);
  cptrace("record", model, "--no-check", ...options, "-o", `${name}.cptrace`);
  return (await serve(`${name}.cptrace`)).address;
}

export function textsOf(page, selector) {
  return page.locator(selector).allTextContents();
}
