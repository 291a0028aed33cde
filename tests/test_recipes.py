"""What the page runs for an exercise is found in its chapter, by following names."""

import json

import pytest

from booktools.build import ROOT
from booktools.contents import contents
from booktools.exercises.names import names_in, names_in_draft
from booktools.exercises.recipes import recipes
from booktools.exercises.steps import needed, steps_of
from booktools.notebooks.editions import for_binder


def sliced(code, *names):
    steps = steps_of([code])
    return [steps[place].source for place in needed(steps, names)]


@pytest.mark.parametrize(
    ("code", "reads"),
    [
        ("def f(W):\n    return W * beta", ["beta"]),
        ("def f(y):\n    return [g(a) for a in y]\ndef g(a): ...", []),
        ("y = [1]\nprint(y)", ["print"]),
        ("W = W.copy()", ["W"]),
        ("squares = [k * k for k in sizes]", ["sizes"]),
    ],
)
def test_only_names_from_other_code_count_as_read(code, reads):
    assert names_in(code)["reads"] == reads


def test_a_draft_that_does_not_compile_has_no_names():
    assert names_in_draft("def f(:") is None


@pytest.mark.parametrize(
    "code",
    [
        "a = 1\nx = a\na = 2",
        "x = [0]\nother = 1\nx[0] = 2",
        "x = []\nfor i in range(3):\n    x.append(i)",
        "import numpy as np\nx = np.ones((2, 2))\nnp.fill_diagonal(x, 0)\nx = x.tolist()",
        "a = 1\ndef f():\n    return a\na = 2\nx = f()",
        "from random import Random\nrng = Random(1)\nfirst = rng.random()\nx = rng.random()",
    ],
)
def test_the_steps_of_a_name_give_it_the_value_that_the_whole_code_does(code):
    whole, part = {}, {}
    exec(code, whole)
    exec("\n".join(sliced(f"{code}\nunrelated = 1 / 0", "x")), part)
    assert part["x"] == whole["x"]


def test_one_name_of_an_import_does_not_bring_the_others():
    assert sliced("from math import pi, tau", "tau") == ["from math import tau"]


@pytest.fixture(scope="module")
def exercises():
    found = [recipe for entry in contents() for recipe in recipes(ROOT / f"{entry.file}.md")]
    return [recipe for recipe in found if recipe.kind == "exercise"]


def test_every_name_under_which_code_was_saved_still_has_one_box(exercises):
    names = [recipe.functions[0] for recipe in exercises if not recipe.lacking]
    stored = json.loads((ROOT / "tests/stored/code-1.json").read_bytes())["exercises"]
    assert sorted(names) == sorted(set(stored))


def test_three_exercises_need_the_notebook_and_three_a_further_download(exercises):
    assert {recipe.functions[0]: recipe.packages for recipe in exercises if recipe.packages} == {
        "adrift": ["networkx"],
        "impostor_errors": ["networkx"],
        "large_star": ["sympy"],
        "greedy_path": ["pandas"],
        "best_split": ["scipy"],
        "budget_slider": ["ipywidgets"],
    }


def test_the_notebook_leaves_out_the_cell_of_the_sites_slider(monkeypatch):
    monkeypatch.setattr("booktools.notebooks.inline.rewrite", lambda text, *_: text)
    project = next(entry for entry in contents() if entry.name == "project")
    waiting = [cell for cell in for_binder(ROOT, project, []).cells if "book.ready(" in cell.source]
    assert len(waiting) == 3 and not any("protections" in cell.source for cell in waiting)
