// Runs Python away from the page. python.js sends it the files, and then the code to run.
const TICK = 50; // milliseconds
const SIGINT = 2;
const PYODIDE = new URL("pyodide/", location.href).href; // Nothing is there: see `boot`.

let pyodide = null;
let runner = null;
let nextTick = Infinity;

// Pyodide looks here for a signal as it runs. It expects memory shared with the page, which needs
// headers that most hosts cannot set. This signals at every tick, and limits.py decides what to do.
const clock = {
  get 0() {
    if (Date.now() < nextTick) return 0;
    nextTick = Date.now() + TICK;
    return SIGINT;
  },
  set 0(_cleared) {},
};

async function unzipped(name, file) {
  try {
    return await new Response(file.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  } catch {
    throw { fault: "damaged", cause: name };
  }
}

const importFrom = (bytes) => import(URL.createObjectURL(new Blob([bytes], { type: "text/javascript" })));

async function boot({ loader, glue, wasm, stdlib, lock }) {
  // Pyodide can only be told to fetch these two. It gets them from memory, and may fetch nothing else.
  const files = new Map([
    [`${PYODIDE}pyodide.asm.wasm`, new Response(wasm, { headers: { "Content-Type": "application/wasm" } })],
    [`${PYODIDE}python_stdlib.zip`, new Response(stdlib)],
  ]);
  globalThis.fetch = async (url) => {
    const response = files.get(String(url)) ?? Response.error();
    files.delete(String(url));
    return response;
  };
  // If the engine refuses the WebAssembly, Pyodide only warns, and would never finish.
  const refused = new Promise((_, reject) => {
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = (...inputs) => instantiate(...inputs).catch(reject);
  });
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([loader, glue].map(importFrom));
  const lockFileContents = new TextDecoder().decode(lock);
  const options = { indexURL: PYODIDE, packageBaseUrl: PYODIDE, lockFileContents, createPyodideModule };
  pyodide = await Promise.race([loadPyodide({ ...options, stdout() {}, stderr() {} }), refused]);
  pyodide.setInterruptBuffer(clock);
}

async function install(files) {
  const opened = Object.entries(files).map(async ([name, file]) => [name, await unzipped(name, file)]);
  const { loader, glue, wasm, stdlib, lock, library, ...packages } = Object.fromEntries(await Promise.all(opened));
  if (!pyodide) {
    await boot({ loader, glue, wasm, stdlib, lock });
    pyodide.unpackArchive(library, "zip", { extractDir: pyodide.runPython("import site; site.getsitepackages()[0]") });
  }
  for (const [name, bytes] of Object.entries(packages)) {
    pyodide.FS.writeFile(`/lib/${name}.zip`, new Uint8Array(bytes), { canOwn: true });
    pyodide.pyimport("shockprot_page.packages").install(name, `/lib/${name}.zip`);
  }
  if (!runner) {
    pyodide.runPython("import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)");
    runner = pyodide.pyimport("shockprot_page.runner");
  }
  return {};
}

function run(request) {
  nextTick = Date.now() + TICK;
  try {
    return JSON.parse(runner.answer(JSON.stringify(request)));
  } finally {
    nextTick = Infinity;
  }
}

onmessage = async ({ data }) => {
  try {
    postMessage(data.install ? await install(data.install) : run(data.run));
  } catch (error) {
    // limits.py ends the interpreter with this status when code ignores every interrupt.
    const fault = error.status === 124 ? "unstoppable" : "crashed";
    postMessage(error.fault ? error : { fault, cause: String(error) });
  }
};
