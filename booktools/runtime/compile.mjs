// Runs bytecode.py in Pyodide, since only that version of Python can write its bytecode.
// Usage: node compile.mjs PYODIDE_FOLDER ARCHIVE...
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";
import { pathToFileURL } from "node:url";

const [folder, ...archives] = argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const pyodide = await loadPyodide({ indexURL: folder });
pyodide.runPython(readFileSync(new URL("bytecode.py", import.meta.url), "utf8"));
for (const archive of archives) {
  pyodide.FS.writeFile("source.zip", readFileSync(archive));
  pyodide.runPython("compile_archive('source.zip', 'compiled.zip')");
  writeFileSync(archive, pyodide.FS.readFile("compiled.zip"));
}
