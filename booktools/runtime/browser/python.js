// The page's side of Python: it downloads the files, and keeps a worker that runs code.
// docs/python-on-the-page.md describes shockprotPython.
/* global BUILT */
globalThis.shockprotPython ??= (() => {
  const { worker: WORKER, files: FILES } = BUILT; // The build writes these in.
  const FOLDER = document.currentScript.src;
  const CORE = ["loader", "glue", "wasm", "lock", "stdlib", "numpy", "library"];
  const TIME_LIMIT = 10; // seconds
  // The worker stops a loop itself. This much later it is ended from here, as it cannot answer.
  const GRACE = 4;
  const SILENCE = 60; // A download that brings nothing for this long has failed.
  const LONGEST_START = 120;

  const TOO_OLD =
    "This browser is too old to run Python. Use a recent Chrome, Edge or Firefox, or Safari 16.4 or later.";
  const NO_WEBASSEMBLY = "Python needs WebAssembly, which is switched off or missing in this browser.";
  const ON_DISK = "Python cannot run here, because this page was opened from a folder and not from a web server.";
  const NOT_DOWNLOADED = "Python could not be downloaded. Check your connection, and try again.";
  const NOT_STARTED = "Python could not start in this browser. Try again, or use a more recent browser.";
  const CRASHED =
    "✗ Python crashed while it ran your code, perhaps because it ran out of memory. It starts afresh at the next check.";

  const downloads = new Map(); // They are kept, so that a new worker needs no connection.
  const received = new Map();
  const watchers = new Set();
  let worker = null;
  let installed = new Set();
  let queue = Promise.resolve();

  function unavailable() {
    if (location.protocol === "file:") return ON_DISK;
    if (!globalThis.WebAssembly) return NO_WEBASSEMBLY;
    // Safari gained DecompressionStream in 16.4, which is also the oldest that Pyodide supports.
    if (!globalThis.Worker || !globalThis.DecompressionStream || !globalThis.WebAssembly.Tag) return TOO_OLD;
    return null;
  }

  function filesFor(packages = []) {
    const unknown = packages.find((name) => !FILES[name]);
    if (unknown) throw new Error(`The package ${unknown} is not available on the page.`);
    return [...new Set([...CORE, ...packages])];
  }

  const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
  const size = (packages) => sum(filesFor(packages).map((name) => FILES[name].size));

  async function fetchFile(name, cache) {
    const stop = new AbortController();
    const wait = () => setTimeout(() => stop.abort(), SILENCE * 1000);
    let timer = wait();
    try {
      const response = await fetch(new URL(FILES[name].url, FOLDER), { signal: stop.signal, cache });
      if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
      const reader = response.body.getReader();
      const parts = [];
      for (let part = await reader.read(); !part.done; part = await reader.read()) {
        clearTimeout(timer);
        timer = wait();
        parts.push(part.value);
        received.set(name, Math.min(received.get(name) + part.value.length, FILES[name].size));
        watchers.forEach((report) => report());
      }
      return new Blob(parts);
    } finally {
      clearTimeout(timer);
    }
  }

  function download(name) {
    if (!downloads.has(name)) {
      const cache = received.has(name) ? "reload" : "default"; // The browser may have kept a bad copy.
      received.set(name, 0);
      const file = fetchFile(name, cache).catch((cause) => {
        downloads.delete(name);
        throw new Error(NOT_DOWNLOADED, { cause });
      });
      downloads.set(name, file);
    }
    return downloads.get(name);
  }

  async function downloadAll(packages, onProgress) {
    if (unavailable()) throw new Error(unavailable());
    const names = filesFor(packages);
    const files = names.map(async (name) => [name, await download(name)]);
    const report = () => onProgress?.({ loaded: sum(names.map((name) => received.get(name))), total: size(packages) });
    watchers.add(report);
    try {
      report();
      return await Promise.all(files);
    } finally {
      watchers.delete(report);
    }
  }

  function endWorker() {
    worker?.terminate();
    worker = null;
    installed = new Set();
  }

  // The worker's reply. One that ends the worker names its `fault`.
  function ask(message, seconds) {
    worker ??= new Worker(new URL(WORKER, FOLDER), { type: "module" });
    return new Promise((resolve) => {
      const wait = () => setTimeout(() => finish({ fault: "silent" }), seconds * 1000);
      let timer = wait();
      function finish(reply) {
        clearTimeout(timer);
        if (reply.isWorking) {
          timer = wait();
          return;
        }
        worker.onmessage = worker.onerror = null;
        if (reply.fault) endWorker();
        resolve(reply);
      }
      worker.onmessage = (event) => finish(event.data);
      worker.onerror = (event) => {
        event.preventDefault();
        finish({ fault: event.message ? "crashed" : "unreachable", cause: event.message });
      };
      worker.postMessage(message);
    });
  }

  async function install(files) {
    const fresh = files.filter(([name]) => !installed.has(name));
    if (!fresh.length) return;
    const { fault, cause } = await ask({ install: Object.fromEntries(fresh) }, LONGEST_START);
    if (fault === "damaged") downloads.delete(cause);
    if (fault) throw new Error(["damaged", "unreachable"].includes(fault) ? NOT_DOWNLOADED : NOT_STARTED, { cause });
    fresh.forEach(([name]) => installed.add(name));
  }

  // The worker is asked one thing at a time.
  function inTurn(work) {
    const done = queue.then(work);
    queue = done.catch(() => {});
    return done;
  }

  async function start({ packages, onProgress } = {}) {
    const files = await downloadAll(packages, onProgress);
    await inTurn(() => install(files));
  }

  function stopped(fault, seconds) {
    const tooLong = `✗ Your code was stopped, because it ran for more than ${seconds} seconds. Look for a loop that never ends.`;
    return { outcome: "stopped", text: fault === "crashed" ? CRASHED : tooLong, printed: "", line: null, value: null };
  }

  async function run(options) {
    const { packages = [], onProgress, setup = [], cells = [], then = "", exercise = null, seconds = TIME_LIMIT } = options;
    const files = await downloadAll(packages, onProgress);
    const reply = await inTurn(async () => {
      await install(files);
      return ask({ run: { setup, cells, then, exercise, seconds } }, seconds + GRACE);
    });
    if (reply.fault) return stopped(reply.fault, seconds);
    return reply.fetch ? run({ ...options, packages: [...packages, reply.fetch] }) : reply;
  }

  return { unavailable, size, start, run };
})();
