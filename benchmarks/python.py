"""The wait for a verdict on the page, beside Pyodide and the wheels as they are published."""

import gzip
import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser

from booktools import runtime
from booktools.browser import QuietHandler, chromium, serve
from booktools.runtime import downloads

from .report import ROOT, Benchmark, Row, duration

_ROUNDS = 5
_SETUP = "import numpy as np\nimport shockprot_lib as sl\nfrom shockprot_lib import book"
_STUDENT = "def budget_for(y, target):\n    return np.sqrt(np.maximum(1, y**2 / target).sum())"
_MARKER = """book.mark(
    "budget_for",
    inputs=lambda rng, n: (rng.uniform(0.5, 4, n).round(1), round(rng.uniform(1, 6), 1)),
    answer=lambda y, target: np.linalg.norm(np.maximum(1, y / np.sqrt(target))),
    slips={},
)"""
_STOCK_WORKER = """
import { loadPyodide } from "./pyodide.mjs";
let pyodide;
onmessage = async ({ data: { wheel, code } }) => {
  if (!pyodide) {
    const library = fetch("library.zip").then((response) => response.arrayBuffer());
    pyodide = await loadPyodide({ packages: [new URL(wheel, location.href).href] });
    pyodide.unpackArchive(await library, "zip");
  }
  pyodide.setStdout({ batched: (text) => postMessage(text) });
  pyodide.runPython(code);
};"""
# Each gives a function that returns a verdict.
_OURS = """async ({ setup, student, marker }) => {
  const load = (src) => new Promise((onload) =>
    document.head.append(Object.assign(document.createElement("script"), { src, onload })));
  await Promise.all(["ours/python.js", "ours/editor.js"].map(load));
  const cells = [{ name: "budget_for", source: student }];
  const request = { setup: [setup], cells, then: marker, exercise: "budget_for" };
  return async () => (await shockprotPython.run(request)).text;
}"""
_STOCK = """({ setup, student, marker, wheel }) => {
  const worker = new Worker("stock/worker.js", { type: "module" });
  return () => new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.postMessage({ wheel, code: [setup, student, marker].join("\\n") });
  });
}"""
_TIMED = """async (inputs) => {
  let start = performance.now();
  const verdict = await (%s)(inputs);
  const seconds = [];
  while (seconds.length < 6) {
    const text = await verdict();
    if (!text.startsWith("✓")) throw new Error(text);
    seconds.push((performance.now() - start) / 1000);
    start = performance.now();
  }
  return [seconds[0], seconds.slice(1).sort((a, b) => a - b)[2]];
}"""


def _write_both(folder: Path) -> None:
    (folder / "index.html").write_text('<!doctype html><link rel="icon" href="data:,">')
    runtime.write(folder / "ours")
    stock = shutil.copytree(downloads.node_modules() / "pyodide", folder / "stock")
    shutil.copy(downloads.wheel("numpy"), stock)
    (stock / "worker.js").write_text(_STOCK_WORKER, encoding="utf-8")
    library = folder / "library" / "shockprot_lib"
    shutil.copytree(ROOT / library.name, library, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.make_archive(str(stock / "library"), "zip", library.parent)


def _visit(browser: Browser, address: str, starter: str) -> list[float]:
    """The seconds to the first verdict, with an empty cache, and the median of five more."""
    inputs = {"setup": _SETUP, "student": _STUDENT, "marker": _MARKER}
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(address)
        page.wait_for_timeout(1000)  # The last visit's process is still closing.
        return page.evaluate(_TIMED % starter, inputs | {"wheel": downloads.wheel("numpy").name})


def verdicts() -> Iterator[Row]:
    fetched: set[Path] = set()

    class Recording(QuietHandler):
        def do_GET(self) -> None:
            fetched.add(Path(self.translate_path(self.path)))
            super().do_GET()

    def weight(name: str) -> float:
        files = [file for file in fetched if file.parent.name == name]
        return sum(len(gzip.compress(file.read_bytes(), 6)) for file in files) / 1e6

    with TemporaryDirectory() as folder:
        _write_both(Path(folder))
        with serve(Path(folder), Recording) as address, chromium() as browser:
            rounds = [
                [*_visit(browser, address, _OURS), *_visit(browser, address, _STOCK)]
                for _ in range(_ROUNDS)
            ]
        size, stock_size = weight("ours"), weight("stock")
    first, later, stock_first, stock_later = map(min, zip(*rounds, strict=True))
    yield Row(
        "the first verdict on the page",
        duration(first),
        f"stock Pyodide and wheels: {duration(stock_first)}",
        f"{first / stock_first:.2f}×",
        "at most 0.5×",
        first <= stock_first / 2,
    )
    peer = f"the same: {duration(stock_later)}"
    yield Row("a later verdict", duration(later), peer, "", "at most 100 ms", later <= 0.1)
    yield Row(
        "what a NumPy exercise fetches, gzipped",
        f"{size:.1f} MB",
        f"the same, with no editor: {stock_size:.1f} MB",
        "",
        "at most 13 MB",
        size <= 13,
    )


ROWS: dict[str, Benchmark] = {"python": verdicts}
