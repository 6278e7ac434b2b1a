// What the browser tests share.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, newPage, settled } from "./harness.mjs";

const browser = await launch();
after(() => browser.close());

/** A test that is given a page, and fails on any console error but the expected ones. */
export function pageTest(name, body, expected = /^$/) {
  test(name, async () => {
    const page = await newPage(browser);
    await body(page);
    assert.deepEqual(
      page.faults.filter((fault) => !expected.test(fault)),
      [],
    );
    await page.close();
  });
}

export function selectionOf(page) {
  return Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)));
}

export async function press(page, key) {
  await page.keyboard.press(key);
  await settled(page);
}

export async function click(page, selector, options) {
  await page.locator(selector).first().click(options);
  await settled(page);
}

export async function choose(page, label, option) {
  await page.getByLabel(label, { exact: true }).selectOption({ label: option });
  await settled(page);
}

/** The terms and values of the lists of facts inside an element. */
export function factsIn(page, selector) {
  return page.$$eval(`${selector} .facts > div`, (rows) =>
    Object.fromEntries(rows.map((row) => [...row.children].map((cell) => cell.textContent))),
  );
}

export function rowsIn(page, selector) {
  return page.$$eval(`${selector} tbody tr`, (rows) =>
    rows.map((row) => [...row.children].map((cell) => cell.textContent)),
  );
}

export function grouped(count) {
  return count.toLocaleString("en");
}

/** Checks a figure such as `1,234`, `12.3k` or `45.6%`, to the digits that it shows. */
export function assertShows(text, value) {
  const [, sign, digits, unit] = text.replaceAll(",", "").match(/^([+−]?)([\d.]+)([kM%]?)$/);
  const scale = { k: 1e3, M: 1e6, "%": 0.01, "": 1 }[unit];
  const slack =
    unit === "" && Number.isInteger(value) ? 0 : unit === "%" ? 0.00051 : Math.abs(value) * 0.0051;
  const shown = (sign === "−" ? -1 : 1) * Number(digits) * scale;
  assert.ok(Math.abs(shown - value) <= slack, `${text} is shown for ${value}`);
}

/** Drags between two places of an element, each given as shares of its width and height. */
export async function drag(page, selector, from, to) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  await page.mouse.move(x + from[0] * width, y + from[1] * height);
  await page.mouse.down();
  await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 4 });
  await page.mouse.up();
  await settled(page);
}
