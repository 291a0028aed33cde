"""Each exercise gets the same verdict on the page as in its notebook."""

import ast
import re
from functools import partial
from numbers import Number

import numpy as np
import pytest

from booktools.build import ROOT
from booktools.contents import contents
from booktools.exercises.names import names_in
from booktools.exercises.recipes import LOADABLE, recipes
from booktools.exercises.steps import needed, steps_of
from tests import marking, student
from tests.site.writing import Box, solution

pytestmark = pytest.mark.slow

CHAPTERS = [entry.name for entry in contents() if marking.starters(student.cells(entry.name))]
CHAPTERS.remove("rewiring")
# The solution uses the library's reader, which the page does not have.
RANKING = """import csv
def ranking(path, beta):
    (_, *names), *rows = csv.reader(Path(path).read_text().splitlines())
    sales = np.array([[float(cell or 0) for cell in row[1:]] for row in rows])
    return [names[i] for i in np.argsort(-sl.cobb_douglas(sales.T, beta).centrality("mean"))]"""


def on_the_page(chapter):
    found = recipes(ROOT / "chapters" / f"{chapter}.md")
    return [recipe for recipe in found if recipe.kind == "exercise" and not recipe.lacking]


def wrong(chapter, name):
    """The first slip in tests/exercises that needs no SciPy, or else 10% too much."""
    source = marking.answers_file(chapter).read_text(encoding="utf-8")
    steps = steps_of([source])
    table = dict(student.assignments(ast.parse(source)))["SLIPS"]
    for function in table.values[[key.value for key in table.keys].index(name)].values:
        line = f"{name} = {ast.unparse(function)}"
        used = [steps[place] for place in needed(steps, names_in(line)["reads"])]
        if all(step.packages <= LOADABLE for step in used):
            return "\n".join([*(step.source for step in used), line])
    too_much = f"{name} = lambda *arguments, right={name}: 1.1 * np.array(right(*arguments))"
    return f"{solution(chapter, name)}\n{too_much}"


def _verdicts(answers, notebook):
    from shockprot_lib.book.marker import EXERCISES

    verdicts = []
    for name, code in answers:
        names = dict(notebook)
        exec(code, names)
        verdicts.append(EXERCISES[name].judge(names[name])[:2])
    return verdicts


def _other_values(chapter, notebook):
    """The chapter's numbers and arrays to which the page would give another value."""
    recipe = on_the_page(chapter)[-1].for_page()
    others = []
    for name, setup in recipe["offered"].items():
        if isinstance(notebook.get(name), Number | np.ndarray) and {*setup["packages"]} <= LOADABLE:
            names = {}
            exec("\n".join(recipe["steps"][place] for place in setup["steps"]), names)
            if not np.array_equal(names[name], notebook[name]):
                others.append(name)
    return others


def _in_notebook(chapter, answers, notebook):
    return _verdicts(answers, notebook), _other_values(chapter, notebook)


def opening(text):
    """The verdict, the fault and the slip. The last digits of the numbers below them may differ."""
    words = " ".join(text.replace("`", "").split())
    return words.partition("The smallest input")[0].partition("It fails on an input")[0]


@pytest.fixture(scope="module")
def page(browser):
    """One tab for all chapters, without their explorers, which are slow."""
    with browser.new_context(reduced_motion="reduce") as context:
        context.route(re.compile(r"_static/explorer\.js"), lambda route: route.fulfill(body=""))
        yield context.new_page()


def test_twenty_exercises_are_compared():
    assert sum(len(on_the_page(chapter)) for chapter in CHAPTERS) == 20


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_page_and_the_notebook_agree(page, address, chapter):
    exercises = on_the_page(chapter)
    names = [recipe.functions[0] for recipe in exercises]
    answers = [(name, write(chapter, name)) for name in names for write in (wrong, solution)]
    if chapter == "your-network":
        answers = [("ranking", RANKING.replace("sales.T", "sales")), ("ranking", RANKING)]
    cells = student.cells(chapter)
    last = [source for source, _ in cells].index(exercises[-1].then)
    then = partial(_in_notebook, chapter, answers)
    expected, other_values = student.run_cells(cells[: last + 1], moving=False, then=then)
    assert [outcome for outcome, _ in expected] == ["failed", "passed"] * len(names)
    assert other_values == []

    page.goto(f"{address}/chapters/{chapter}.html#exercises")
    for (name, code), (outcome, text) in zip(answers, expected, strict=True):
        found, said = Box(page, name).check(code)
        assert (found, opening(said)) == (outcome, opening(text))
