"""A student may change any visible parameter. ``tests/edits/`` lists other values for each."""

import ast
import re
import runpy

import pytest

from booktools.contents import contents
from tests import student

CHAPTERS = [entry.name for entry in contents() if student.visible(entry.name)]
NUMBERED = [entry.name for entry in contents() if entry.number]
SETTING = re.compile(r"beta|C|budget|seed")


def edits_file(chapter):
    path = student.ROOT / "tests" / "edits" / f"{chapter.replace('-', '_')}.py"
    return runpy.run_path(str(path)) if path.exists() else {}


def edits(chapter):
    return edits_file(chapter).get("EDITS", {})


def is_number(node):
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)


def literal_settings(source):
    """Where a cell types a β, a budget or a seed."""
    tree = ast.parse(source)
    yield from (n for n, v in student.assignments(tree) if SETTING.fullmatch(n) and is_number(v))
    places = {"default_rng": 0, "protect": 0, "waterfill": 1, "cobb_douglas": 1, "with_beta": 0}
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        given = [word.value for word in call.keywords if SETTING.fullmatch(word.arg or "")]
        if (place := places.get(getattr(call.func, "attr", ""))) is not None:
            given += call.args[place : place + 1]
        if any(map(is_number, given)):
            yield ast.unparse(call)


def test_a_typed_setting_is_noticed():
    found = literal_settings("C = 2\nsl.waterfill(y, 3)\nf(seed=1)\nsl.waterfill(y, C)")
    assert list(found) == ["C", "sl.waterfill(y, 3)", "f(seed=1)"]


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_each_parameter_is_set_once_and_has_edits(chapter):
    names = student.parameters(chapter)
    assert names or chapter not in NUMBERED
    assert sorted(names) == sorted(name for name, values in edits(chapter).items() if values)
    others = [source for source, tags in student.visible(chapter) if "parameters" not in tags]
    assert [found for source in others for found in literal_settings(source)] == []
    later = [ast.parse(s) for s, tags in student.cells(chapter) if "parameters" not in tags]
    assert {name for tree in later for name, _ in student.assignments(tree)} & set(names) == set()


def faults(cells, plan):
    """What is wrong with each edit in `plan`, which has the names of a file in ``tests/edits/``."""
    values, not_drawn = plan["EDITS"], plan.get("NOT_DRAWN", ())
    fixed = tuple(plan.get("FIXED_FIGURES", ()))
    pairs = [(name, value) for name in values for value in values[name]]
    published, edited = student.run_edits(cells, pairs)
    for (name, value), shown in edited.items():
        edit = f"{name} = {value}"
        if isinstance(shown, AssertionError):
            yield f"{edit} stops the notebook:\n{shown}"
        elif alone := [c for c in shown.captions_alone(published) if not c.startswith(fixed)]:
            yield f"{edit} changes a caption, but not its drawing: {alone}"
        elif name in not_drawn and shown.texts == published.texts:
            yield f"{edit} changes no table, formula or printed text."
        elif name not in not_drawn and shown.pictures == published.pictures:
            yield f"{edit} changes no drawing and no explorer, and is not in NOT_DRAWN."


@pytest.mark.slow
@pytest.mark.parametrize("chapter", [chapter for chapter in CHAPTERS if edits(chapter)])
def test_an_edited_chapter_runs_and_its_pictures_follow(chapter):
    found = list(faults(student.cells(chapter), edits_file(chapter)))
    assert not found, "\n\n".join(found)


SMALL_CHAPTER = [
    ("import shockprot_lib as sl\nfrom shockprot_lib import book", set()),
    ("drawn, captioned, explored = 1, 1, 0.5", {"parameters"}),
    ("printed, unused, unread, divisor = 1, 1, 1, 1", {"parameters"}),
    ("ax = book.axes()\nax.plot([0, 2, drawn])", set()),
    ("book.figure(ax, caption=f'{drawn} and {captioned}', alt='A line')", set()),
    ("sl.explore(sl.cobb_douglas(sl.datasets.star(4), explored))", set()),
    ("print(printed)\nshare = 1 / divisor", set()),
]


@pytest.mark.slow
def test_a_picture_that_ignores_its_parameter_is_noticed():
    names = ["drawn", "captioned", "explored", "printed", "unused", "unread", "divisor"]
    values = {name: ["0"] for name in names}
    plan = {"EDITS": values, "NOT_DRAWN": ["printed", "unread"]}
    captioned, unused, unread, divisor = faults(SMALL_CHAPTER, plan)
    assert captioned.startswith("captioned = 0 changes a caption, but not its drawing")
    assert unused.startswith("unused = 0 changes no drawing")
    assert unread.startswith("unread = 0 changes no table")
    assert divisor.startswith("divisor = 0 stops") and "ZeroDivisionError" in divisor
