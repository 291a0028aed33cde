"""`make lint` covers the scripts and chapters that are added, with nothing to register."""

import os
import shutil
import subprocess
import sys

import pytest

from booktools.build import ROOT
from scripts.lint_chapters import faults

CHAPTER = """\
---
kernelspec: {name: python3, display_name: Python 3}
---

# New

```{code-cell} ipython3
:tags: [hide-input]

import numpy as np

from shockprot_lib.book import num

x = np.ones(2)
x
```

The sum is {eval}`num(x.sum(),
2)`.

```{code-cell} ipython3
from math import pi

pi * x
```
"""


@pytest.mark.parametrize(
    ("right", "wrong", "expected"),
    [
        ("", "", []),
        ("pi * x", "pi * y", ["new.md:24: F821"]),
        ("pi * x", "x", ["new.md:22: F401"]),
        ("x.sum()", "y.sum()", ["new.md:18: F821"]),
        ("pi * x", "pi * * x", ["new.md:24: invalid-syntax"]),
    ],
)
def test_a_fault_in_a_chapter_is_given_by_its_line(tmp_path, right, wrong, expected):
    (tmp_path / "new.md").write_text(CHAPTER.replace(right, wrong))
    found = [" ".join(fault.split()[:2]) for fault in faults(tmp_path / "new.md")]
    assert found == [f"chapters/{fault}" for fault in expected]


def test_the_lock_file_names_no_registry():
    assert '"resolved"' not in (ROOT / "package-lock.json").read_text("utf-8")


@pytest.mark.clean_install
def test_make_lint_fails_on_a_bad_new_file_of_each_kind(checkout, tmp_path):
    copy = shutil.copytree(checkout, tmp_path / "copy")
    if (ROOT / "node_modules").exists():  # In CI, `make lint` has just installed ESLint afresh.
        (copy / "node_modules").symlink_to(ROOT / "node_modules")

    def lint():
        command = ["make", "lint", "--assume-old=.venv/dev-installed", f"RUN={sys.executable}"]
        variables = os.environ | {"PYTHONPATH": ""}
        done = subprocess.run(command, cwd=copy, env=variables, capture_output=True, text=True)
        assert done.returncode
        return done.stdout + done.stderr

    (copy / "chapters/new.md").write_text(CHAPTER.replace("pi * x", "pi * y"))
    assert "chapters/new.md:24: F821" in lint()

    (copy / "chapters/new.md").write_text(CHAPTER)
    static = copy / "shockprot_lib/explorers/static"
    (static / "lab/bad.js").write_text("document.title = misspelt;\n")
    (static / "good.js").write_text("export default { render: () => globalThis.shockprot };\n")
    (copy / "booktools/course/static/good.js").write_text(
        "/* global shared */\n/* exported mine */\nconst mine = shared(document);\n"
    )
    report = lint()
    assert "bad.js" in report and "'misspelt' is not defined" in report and "1 problem " in report
