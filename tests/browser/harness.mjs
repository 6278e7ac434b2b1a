// Runs cptrace and a headless browser, for the tests, the benchmark and the screenshot.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium, firefox } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
const program = process.env.CPTRACE_PROGRAM ?? join(root, "build/cptrace");

/** A scratch folder, in which the commands run. */
export const folder = mkdtempSync(join(tmpdir(), "cptrace-"));
// The user's own plug-ins must not change a result.
Object.assign(process.env, { XDG_CONFIG_HOME: folder, XDG_CACHE_HOME: folder, CPTRACE_TOOLS: "" });
const servers = [];
process.on("exit", () => {
  servers.forEach((server) => server.kill());
  rmSync(folder, { recursive: true, force: true });
});

export function example(name) {
  return join(root, "examples", name);
}

export function cptrace(...words) {
  return execFileSync(program, words, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 30 });
}

export function json(...words) {
  return JSON.parse(cptrace(...words, "--json"));
}

/** Starts a command, and gives its process once it has printed what each pattern's group matches. */
export function start(words, ...patterns) {
  return startProgram(program, words, ...patterns);
}

export async function startProgram(file, words, ...patterns) {
  const child = spawn(file, words, { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
  servers.push(child);
  let printed = "";
  const found = await new Promise((resolve, reject) => {
    const read = (bytes) => {
      printed = printed.slice(-10_000) + bytes;
      const groups = patterns.map((pattern) => printed.match(pattern)?.[1]);
      return groups.every(Boolean) && resolve(groups);
    };
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", read).unref();
    }
    child.on("exit", (code) => reject(new Error(`${words[0]} ended with ${code}: ${printed}`)));
    read("");
  });
  child.unref();
  return [child, ...found];
}

export const addressPattern = /(http:\S+\/)\n/;

/** Starts `cptrace view`, and gives its address and its process. */
export async function serve(...words) {
  const [server, address] = await start(["view", "--no-open", ...words], addressPattern);
  return { address, server };
}

/** Starts `cptrace listen` with its viewer, and gives the addresses for a browser and a solver. */
export async function listen(output, ...options) {
  const words = ["listen", "-o", output, "--port", "0", "--view", "--no-open", ...options];
  const [listener, address, solvers] = await start(words, addressPattern, /Listening on (\S+)\n/);
  return { listener, address, solvers };
}

/** Its exit code. */
export async function ended(child) {
  child.ref();
  return child.exitCode ?? (await once(child, "exit"))[0];
}

function onPath(...names) {
  return process.env.PATH.split(delimiter)
    .flatMap((place) => names.map((name) => join(place, name)))
    .find(existsSync);
}

export function launch() {
  const executablePath = onPath(process.env.CPTRACE_BROWSER ?? "chromium");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** The system's own Firefox, which Playwright drives through WebDriver BiDi. */
export function launchFirefox() {
  return firefox.launch({
    channel: "moz-firefox",
    executablePath: onPath("firefox-esr", "firefox"),
  });
}

/** Writes a file in the scratch folder, and gives its path. */
export function write(name, text) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

/** A page whose `faults` collects console errors, exceptions, and requests to any other place. */
export async function newPage(browser, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
  page.setDefaultTimeout(20_000);
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.stack));
  page.on("console", (line) => line.type() === "error" && page.faults.push(line.text()));
  page.on("request", (request) => {
    if (!/^(http:\/\/127\.0\.0\.1:|file:|blob:|data:)/.test(request.url())) {
      page.faults.push(`a request to ${request.url()}`);
    }
  });
  return page;
}

/** Waits until the trace is read, and nothing has been asked for some frames. */
export async function settled(page) {
  await page.evaluate(async () => {
    for (let calm = 0; calm < 6;) {
      await new Promise(requestAnimationFrame);
      const busy = document.querySelector('[aria-busy="true"], .reading');
      calm = busy || !document.querySelector("main > *, [role=alert]") ? 0 : calm + 1;
    }
  });
}

export async function visit(page, address, selection = {}) {
  await page.goto(`${address}#${new URLSearchParams(selection)}`);
  await settled(page);
}
