"""The core stands alone: it runs on NumPy, and loads the rest only for a call that needs it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import shockprot_lib as sl

CALLS = Path(__file__).with_name("core_calls.py")
START = f"import json, runpy; calls = runpy.run_path({str(CALLS)!r})\n"
LOADED = "\nimport sys\nprint(*sys.modules)"
HEAVY = {"scipy", "pandas", "matplotlib", "altair", "ipywidgets", "IPython", "sympy", "openpyxl"}


def run(program):
    return subprocess.check_output([sys.executable, "-c", program], text=True).splitlines()


def folders(modules):
    ours = {name.split(".")[1] for name in modules if name.startswith("shockprot_lib.")}
    return ours & {"reading", "explorers", "book"}


def test_arrays_load_only_numpy_and_graphs_only_networkx_besides():
    steps = ["calls['on_arrays']()", "calls['on_graphs']()", "calls['marking']()"]
    printed = run(START + "\n".join(step + LOADED for step in steps))
    arrays, graphs, *_, marked = (set(line.split()) for line in printed)
    assert "shockprot_lib.correlated" in arrays
    assert not arrays & (HEAVY | {"networkx"}) and not marked & HEAVY
    assert (folders(arrays), folders(graphs), folders(marked)) == (set(), set(), {"book"})


def test_numpy_and_scipy_give_the_same_results():
    program = START + "print(json.dumps(calls['on_arrays']()))"
    by_scipy = "from shockprot_lib.support import matrix; matrix._TINY = 0\n"
    (ours,), (theirs, loaded) = run(program), run(by_scipy + program + LOADED)
    assert "scipy.linalg" in loaded.split()
    assert json.loads(ours) == pytest.approx(json.loads(theirs), rel=1e-9)


def test_every_public_name_exists_and_is_documented():
    assert all(getattr(sl, name).__doc__ for name in sl.__all__)
