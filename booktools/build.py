"""Build the book into ``_build/html``: ``python -m booktools.build``."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
NOTE = "Note: "  # An extension starts a line with this to be heard without failing the build.
_START = ROOT / "booktools" / "quick_start.py"
_FAILED_CELL = re.compile(r"CellExecutionError: (.*?)(\nThe above exception|$)", re.DOTALL)
_NOISE = re.compile(r"^\[IPKernelApp\] WARNING \| Kernel is running over TCP.*\n", re.MULTILINE)


def build(source: Path = ROOT) -> Path:
    """Run every cell and write the site, or exit with the cause. Any warning is a failure."""
    program = f"{_START.read_text('utf-8')}from jupyter_book.cli.main import main; main()"
    # --all, because Sphinx cannot tell that a page depends on the library.
    options = ["--all", "--quiet", "--warningiserror", "--nitpick", "--keep-going"]
    path = filter(None, [str(ROOT / "booktools" / "skipped"), os.environ.get("PYTHONPATH")])
    site = source / "_build" / "html"
    shutil.rmtree(site, ignore_errors=True)  # Or it would keep files that have lost their notice.
    variables = {"PYTHONPATH": os.pathsep.join(path), "PYTHONSTARTUP": str(_START)}
    # Chapters run side by side, so more threads for their small matrices only get in the way.
    variables["OMP_NUM_THREADS"] = "1"
    done = subprocess.run(
        [sys.executable, "-c", program, "build", *options, str(source)],
        cwd=ROOT,
        env=os.environ | variables,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if done.returncode:
        cell = _FAILED_CELL.search(done.stderr)
        raise SystemExit(f"{cell[1] if cell else _NOISE.sub('', done.stderr)}\nThe build failed.")
    for line in done.stderr.splitlines():
        if line.startswith(NOTE):
            print(line.removeprefix(NOTE), file=sys.stderr)
    return site


if __name__ == "__main__":
    print("Building the book, which runs every chapter…")
    print(f"The book is in {build()}")
