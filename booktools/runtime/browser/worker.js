// Runs Python away from the page. python.js sends it the files, and then the code to run.
const TICK = 50; // milliseconds
const SIGINT = 2;
const ZIP_ENTRY = 0x04034b50;
const PYODIDE = new URL("pyodide/", location.href).href; // Nothing is there: see `boot`.

let pyodide = null;
let packageFolder = null;
let nextTick = 0;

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
  pyodide = await Promise.race([loadPyodide({ ...options, fsInit, stdout() {}, stderr() {} }), refused]);
}

// Starting makes many objects and little garbage. packages.py switches the collector on again.
function fsInit(FS, { sitePackages }) {
  packageFolder = sitePackages;
  FS.writeFile(`${packageFolder}/sitecustomize.py`, "import gc; gc.disable()");
}

// The build's archives store each file uncompressed, after a header. Python's zipfile would copy
// and check every byte, which takes a tenth of the first wait.
function unpack(archive) {
  const view = new DataView(archive);
  for (let header = 0; view.getUint32(header, true) === ZIP_ENTRY; ) {
    const size = view.getUint32(header + 18, true);
    const name = new Uint8Array(archive, header + 30, view.getUint16(header + 26, true));
    const start = header + 30 + name.length + view.getUint16(header + 28, true);
    const path = `${packageFolder}/${new TextDecoder().decode(name)}`;
    pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    if (!path.endsWith("/")) pyodide.FS.writeFile(path, new Uint8Array(archive, start, size), { canOwn: true });
    header = start + size;
  }
}

async function install(files) {
  const opened = Object.entries(files).map(async ([name, file]) => [name, await unzipped(name, file)]);
  const { loader, glue, wasm, stdlib, lock, library, ...packages } = Object.fromEntries(await Promise.all(opened));
  if (!pyodide) {
    await boot({ loader, glue, wasm, stdlib, lock });
    unpack(library);
  }
  Object.values(packages).forEach(unpack);
  pyodide.runPython("import importlib; importlib.invalidate_caches()");
  pyodide.pyimport("shockprot_page.packages").preload(...Object.keys(packages));
  return {};
}

function run(request) {
  const runner = pyodide.pyimport("shockprot_page.runner");
  pyodide.setInterruptBuffer(clock);
  const reply = runner.answer(JSON.stringify(request), () => postMessage({ isWorking: true }));
  pyodide.setInterruptBuffer(undefined);
  return JSON.parse(reply);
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
