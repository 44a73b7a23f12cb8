// Times the browser edition in Chromium: `node benches/browser.mjs PAGE PROGRAM PDF...`.
// The first PDF is the one that a new page is given. All of them are compared with the program.

import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const RUNS = 5;
const FLAGS = ["--headless", "--no-first-run", "--disable-background-networking", "--disable-component-update"];

const [page = "", program = "", ...paths] = process.argv.slice(2);
const pdfs = paths.map((path) => resolve(path));

/** @typedef {(method: string, params?: object) => Promise<any>} Call */

/**
 * Runs `action` on a blank tab of a new browser, which has nothing in its caches.
 * @template T
 * @param {(call: Call) => Promise<T>} action
 */
const inNewBrowser = async (action) => {
  const profile = mkdtempSync(join(tmpdir(), "rfaudit-"));
  const flags = [...FLAGS, "--remote-debugging-pipe", `--user-data-dir=${profile}`];
  if (process.getuid?.() === 0) flags.push("--no-sandbox");
  const browser = spawn("chromium", flags, { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
  /** @type {((message: any) => void)[]} */
  const waiting = [];
  let unread = "";
  browser.stdio[4]?.on("data", (/** @type {Buffer} */ bytes) => {
    const messages = (unread + bytes).split("\0");
    unread = messages.pop() ?? "";
    for (const message of messages.map((text) => JSON.parse(text))) waiting[message.id]?.(message);
  });
  const requests = /** @type {import("node:stream").Writable} */ (browser.stdio[3]);
  /** @type {string | undefined} */
  let sessionId;
  /** @type {Call} */
  const call = async (method, params = {}) => {
    const { result, error } = await new Promise((answer) => {
      requests.write(`${JSON.stringify({ id: waiting.push(answer) - 1, method, params, sessionId })}\0`);
    });
    if (error || result.exceptionDetails) throw new Error(JSON.stringify(error ?? result.exceptionDetails));
    return result;
  };
  try {
    const { targetId } = await call("Target.createTarget", { url: "about:blank" });
    ({ sessionId } = await call("Target.attachToTarget", { targetId, flatten: true }));
    // The browser's own start is no part of the page's.
    await new Promise((started) => setTimeout(started, 2000));
    return await action(call);
  } finally {
    await new Promise((ended) => browser.on("exit", ended).kill());
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  }
};

/** @param {() => unknown} action */
const seconds = async (action) => {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
};

/** @param {Call} call */
const timePage = async (call) => {
  const evaluate = (/** @type {string} */ expression) => call("Runtime.evaluate", { expression, awaitPromise: true });
  const waitFor = async (/** @type {string} */ condition) => {
    while (!(await evaluate(`Boolean(${condition})`)).result.value) await new Promise((go) => setTimeout(go, 10));
  };
  const choose = async (/** @type {string} */ input, /** @type {string[]} */ files) =>
    call("DOM.setFileInputFiles", { files, objectId: (await evaluate(input)).result.objectId });
  const usable = await seconds(async () => {
    await call("Page.navigate", { url: pathToFileURL(page).href });
    await waitFor("typeof ask === 'function' && !document.body.hasAttribute('aria-busy')");
    // The worker answers only when it has prepared itself.
    await evaluate("ask({ask: 'calculate', options: []}).catch(() => {})");
  });
  const first = await seconds(async () => {
    await choose("document.querySelector('#files')", pdfs.slice(0, 1));
    await waitFor("document.querySelector('.paper')");
  });
  await waitFor("!document.body.hasAttribute('aria-busy') && document.querySelector('.paper img')?.naturalWidth");
  await choose("window.list = Object.assign(document.createElement('input'), {type: 'file', multiple: true})", pdfs);
  const all = await seconds(() => evaluate("ask({ask: 'audit', apart: true}, [...list.files]).then(() => {})"));
  return { usable, first, all };
};

/** @type {{usable: number, first: number, all: number, native: number}[]} */
const runs = [];
while (runs.length < RUNS) {
  const native = await seconds(() => {
    const flags = ["check", "--no-config", "--ocr", "never", "--jobs", "1", "--format", "jsonl"];
    const { error } = spawnSync(program, [...flags, ...pdfs], { stdio: "ignore" });
    if (error) throw error;
  });
  runs.push({ ...(await inNewBrowser(timePage)), native });
}

/** @param {"usable" | "first" | "all" | "native"} name */
const median = (name) => runs.map((run) => run[name]).sort((a, b) => a - b)[RUNS >> 1] ?? Number.NaN;
const [all, native] = [median("all"), median("native")];
console.log(`| Measure | Target | Result |
|---|---|---|
| Size | < 15 MB | ${(statSync(page).size / 1e6).toFixed(1)} MB |
| Time until the page is usable | < 2 s | ${median("usable").toFixed(2)} s |
| Time until the first PDF's result is shown | < 1 s | ${median("first").toFixed(2)} s |
| Time for ${pdfs.length} PDFs over the program's | | ${(all / native).toFixed(1)} (${all.toFixed(1)} s and ${native.toFixed(1)} s) |`);
