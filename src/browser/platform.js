// How the desk reaches the audit in the browser edition: through Web Workers that it can end and replace.

/** For one file. The longest reports take some seconds, and a slow laptop needs several times as long. */
const TIME_LIMIT_SECONDS = 120;
const CRASHED = "rfaudit crashed on this file or ran out of memory; try to save it again, or use the rfaudit program";
const TOO_SLOW = `the file took more than ${TIME_LIMIT_SECONDS} s; the rfaudit program allows more time`;

/** @param {string} id */
const embedded = (id) => document.getElementById(id)?.textContent ?? "";

const compile = async () => {
  const text = atob(embedded("module"));
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
};
const compiled = compile();
const workerAddress = URL.createObjectURL(new Blob([embedded("web-worker")], { type: "text/javascript" }));
/** Those without a request. Pages are drawn in one while decisions are answered in another. */
const idleWorkers = [new Worker(workerAddress)];
// Without a request, a worker only prepares itself. A failure is reported when a file is dropped.
compiled.then((module) => idleWorkers[0]?.postMessage({ module })).catch(() => {});

/**
 * Gives a request to one Web Worker. It ends with the answer, or with the task in which the worker was lost.
 * @param {{module: WebAssembly.Module, request: ArrayBuffer, lost: Record<number, string>}} message
 * @param {AbortSignal} [signal]
 * @returns {Promise<{answer: string} | {task?: number, cause: string}>}
 */
const attempt = (message, signal) =>
  new Promise((resolve) => {
    const worker = idleWorkers.pop() ?? new Worker(workerAddress);
    const listening = new AbortController();
    /** @type {number | undefined} */
    let task;
    const lose = (/** @type {string} */ cause) => {
      listening.abort();
      worker.terminate();
      resolve({ task, cause });
    };
    const watch = () => setTimeout(() => lose(TOO_SLOW), TIME_LIMIT_SECONDS * 1000);
    let timer = watch();
    const hear = (/** @type {MessageEvent} */ { data }) => {
      clearTimeout(timer);
      if (data.answer === undefined) {
        task = data.task;
        timer = watch();
      } else {
        listening.abort();
        idleWorkers.push(worker);
        resolve(data);
      }
    };
    const crash = (/** @type {Event} */ event) => {
      event.preventDefault();
      lose(CRASHED);
    };
    const options = { signal: listening.signal };
    listening.signal.addEventListener("abort", () => clearTimeout(timer));
    signal?.addEventListener("abort", () => lose("cancelled"), options);
    worker.addEventListener("message", hear, options);
    worker.addEventListener("error", crash, options);
    worker.postMessage(message, [message.request]);
  });

/** @type {Platform} */
const platform = {
  async send(body, signal) {
    const module = await compiled.catch(() => {
      throw new Error("This browser cannot run rfaudit. Open the file in a current version of Edge or Chrome.");
    });
    /** @type {Record<number, string>} */
    const lost = {};
    for (;;) {
      const request = await body.arrayBuffer();
      signal?.throwIfAborted();
      const outcome = await attempt({ module, request, lost }, signal);
      signal?.throwIfAborted();
      if ("answer" in outcome) return JSON.parse(outcome.answer);
      if (outcome.task === undefined) throw new Error(`That could not be done: ${outcome.cause}.`);
      lost[outcome.task] = outcome.cause;
    }
  },

  openedFiles: async () => [],
  forLargerDrops: "use the rfaudit program",
};
