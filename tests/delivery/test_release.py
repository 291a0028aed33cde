"""What was written against a release still works. Pickles and links have their own tests."""

import json
import os
import re
import subprocess
import sys
from functools import cache

import pytest
import yaml

from booktools import release
from tests import student

FIRST = "intro equilibria coordination opinions quadratic production minmax waterfilling star"
FIRST += " eleven-nodes us-economy correlated unequal your-network background departures"
NOTEBOOKS = {"5cb5d71": FIRST.split(), "f95eaa7": [*FIRST.split(), "dollars", "rewiring", "lab"]}
NOTEBOOKS["cbe76f6"] = [*NOTEBOOKS["f95eaa7"], "history", "project"]
SIGNATURES = """
import inspect, json
import shockprot_lib as sl
from shockprot_lib import book, explorers

def default(argument):
    if argument.default is argument.empty:
        return "required"
    plain = isinstance(argument.default, int | float | str | None)
    return repr(argument.default) if plain else "optional"

def describe(name, thing):
    run = thing.__init__ if inspect.isclass(thing) else thing
    arguments = inspect.signature(run).parameters.values() if inspect.isfunction(run) else []
    yield name, [[a.name, a.kind.name, default(a)] for a in arguments]
    if inspect.ismodule(thing) or inspect.isclass(thing):
        home = thing.__name__ if inspect.ismodule(thing) else "shockprot_lib"
        exported = getattr(thing, "__all__", [])
        for key in exported or dir(thing):
            part = getattr(thing, key)
            origin = getattr(getattr(part, "fget", part), "__module__", None) or ""
            if key in exported or (key[0] != "_" and origin.startswith(home)):
                yield from describe(f"{name}.{key}", part)

print(json.dumps({k: v for m in (sl, book, explorers) for k, v in describe(m.__name__, m)}))
"""
# A question may be reworded, but it keeps its place, its numbers and its answer.
EXAMS = r"""
import json, re
from booktools.course.exam import Exam

def figures(text):  # A subscript belongs to the wording.
    return re.findall(r"-?[0-9]+(?:\.[0-9]+)?", re.sub(r"_\{[0-9]+\}", "", text))

seeds = (0, 7, 2026, 10**39 + 1)
questions = [question for seed in seeds for question in Exam(seed, list(range(1, 16))).questions]
print(json.dumps([
    [problem.chapter, figures(numbers.given), numbers.answer]
    for problem, numbers in questions
]))
"""
# From cbe76f6 on, a paper has written questions too, and may have a length.
PAPERS = r"""
import json, re
from booktools.course.exam import Exam

def figures(text):
    return re.findall(r"-?[0-9]+(?:\.[0-9]+)?", re.sub(r"_\{[0-9]+\}", "", text))

def paper(seed, chapters, minutes):
    try:
        exam = Exam(seed, chapters, minutes)
    except ValueError:
        return None
    numeric = [[p.chapter, figures(n.given), f"{n.answer:.9g}"] for p, n in exam.questions]
    written = [[q.name, q.kind, [part.marks for part in q.parts]] for q in exam.written]
    return [exam.minutes, exam.marks, numeric, written]

whole = list(range(1, 17))
asked = [(7, whole, minutes) for minutes in range(21, 181, 3)]
for seed in (0, 2026, 10**39 + 1):
    for chapters in (whole, [1, 2, 3, 4, 5, 6, 7, 11], [6, 7, 8]):
        asked += [(seed, chapters, minutes) for minutes in (None, 45, 90, 240)]
print(json.dumps({str(request): paper(*request) for request in asked}))
"""


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """Gives the folder that holds a commit's files."""

    @cache
    def folder(commit):
        try:
            return release.unpack(commit, tmp_path_factory.mktemp(commit))
        except (LookupError, FileNotFoundError) as missing:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(missing))

    return folder


@cache
def printed(program, folder):
    variables = os.environ | {"PYTHONPATH": str(folder)}
    command = [sys.executable, "-c", program]
    return json.loads(subprocess.check_output(command, cwd=folder, env=variables))


def required(arguments):
    return {a for a, kind, default in arguments if default == "required" and "VAR" not in kind}


@pytest.mark.slow
@pytest.mark.parametrize("commit", release.COMMITS)
def test_every_released_name_and_argument_is_still_there(released, commit):
    before, now = printed(SIGNATURES, released(commit)), printed(SIGNATURES, student.ROOT)
    assert len(before) > 80
    assert before.keys() - now.keys() == set()
    for name, arguments in before.items():
        ordered = [a for a, kind, _ in arguments if kind == "POSITIONAL_OR_KEYWORD"]
        still_ordered = [a for a, kind, _ in now[name] if kind == "POSITIONAL_OR_KEYWORD"]
        assert still_ordered[: len(ordered)] == ordered, name
        assert required(now[name]) <= required(arguments), name
        defaults = {a: default for a, _, default in now[name]}
        for argument, _, default in arguments:
            assert argument in defaults, name
            if default != "required":  # A default may give way to None, which works it out.
                assert defaults[argument] in (default, "None"), (name, argument)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("commit", "chapter"), [(commit, c) for commit in release.COMMITS for c in NOTEBOOKS[commit]]
)
def test_a_released_notebook_runs_with_all_its_checks(released, commit, chapter):
    cells = student.cells(chapter, released(commit))
    if cells == student.cells(chapter):
        pytest.skip("Its cells are those of today's chapter, which the build runs.")
    assert student.run_cells(cells, moving=False).texts


@pytest.mark.slow
@pytest.mark.parametrize("commit", release.COMMITS[1:])  # The first had no exams.
def test_an_exam_seed_gives_the_released_questions(released, commit):
    before, now = printed(EXAMS, released(commit)), printed(EXAMS, student.ROOT)
    assert len(before) == 60
    for (*question, answer), (*today, todays_answer) in zip(before, now, strict=True):
        assert today == question
        assert todays_answer == pytest.approx(answer, rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("commit", release.COMMITS[2:])
def test_a_seed_and_a_length_give_the_released_paper(released, commit):
    before, now = printed(PAPERS, released(commit)), printed(PAPERS, student.ROOT)
    papers = {request: paper for request, paper in before.items() if paper}
    assert len(papers) > 80
    assert {request: now[request] for request in papers} == papers


def addresses(folder):
    """Each page's chapter number, or None, and the labels of its exercises in order."""
    toc = yaml.safe_load((folder / "_toc.yml").read_text("utf-8"))
    numbered = [
        page["file"] for part in toc["parts"] if part.get("numbered") for page in part["chapters"]
    ]
    found = {}
    for page in (folder / "chapters").glob("*.md"):
        file = f"chapters/{page.stem}"
        number = numbered.index(file) + 1 if file in numbered else None
        labels = re.findall(r"\{exercise(?:-start)?\}.*\n:label: (\S+)", page.read_text("utf-8"))
        found[page.stem] = (number, labels)
    return found


@pytest.mark.parametrize("commit", release.COMMITS)
def test_chapters_and_exercises_keep_their_numbers_and_addresses(released, commit):
    before, now = addresses(released(commit)), addresses(student.ROOT)
    assert sum(len(labels) for _, labels in before.values()) > 30
    for page, (number, labels) in before.items():
        assert now[page][0] == number, page
        assert now[page][1][: len(labels)] == labels, page
