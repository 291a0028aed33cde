"""Each chapter has all the files that docs/writing.md lists. A failure says which one to edit."""

import re
from dataclasses import replace

import pytest

from booktools.build import ROOT
from booktools.contents import Entry, contents, pages
from booktools.course import exam_choice
from booktools.course.problems import PROBLEMS, problem_of
from booktools.course.written import QUESTIONS, figures

OWN_FILES = {
    "tests/edits": "other values for each parameter, in EDITS",
    "tests/exercises": "answers to each code exercise, in RIGHT and SLIPS",
    "tests/site/expected": "a function `expected` for the explorer's sentence",
}


def missing_function(file, name, job):
    function = name.replace("-", "_")
    if not re.search(rf"^{function} = |^def {function}\(", (ROOT / file).read_text("utf-8"), re.M):
        yield f"Add a function `{function}` to {file}, which {job}."


def missing_parts(chapter):
    try:
        problem_of(chapter)
    except ValueError as advice:
        yield str(advice)
    yield from missing_function("tests/course/test_problems.py", chapter, "solves the problem")
    written = [name for name, question in QUESTIONS.items() if question.chapter == chapter]
    if not written:
        yield f'Add a question with chapter = "{chapter}" to a file in booktools/course/written/.'
    for name in written:
        yield from missing_function("tests/course/test_written.py", name, "gives the boxed numbers")
    for folder, content in OWN_FILES.items():
        file = f"{folder}/{chapter.replace('-', '_')}.py"
        if not (ROOT / file).exists():
            yield f"Write {file}, with {content}."


@pytest.mark.parametrize("chapter", [entry.name for entry in contents() if entry.number])
def test_a_numbered_chapter_has_all_its_parts(chapter):
    if missing := list(missing_parts(chapter)):
        pytest.fail("\n".join([*missing, "See docs/writing.md."]), pytrace=False)


def test_every_page_is_in_the_contents():
    written = {f"chapters/{file.stem}" for file in ROOT.glob("chapters/*.md")}
    assert written == set(pages()), "_toc.yml must list exactly the files in chapters/."


def test_the_manual_lists_every_file_that_a_new_chapter_is_asked_for():
    asked = re.findall(r"(?:tests|booktools)/[\w/]+", " ".join(missing_parts("NAME")))
    manual = (ROOT / "docs" / "writing.md").read_text("utf-8")
    assert len(asked) == 6 and [file for file in asked if file not in manual] == []


def test_an_exam_on_a_chapter_without_a_problem_says_where_to_add_one(monkeypatch):
    longer = [*contents(), Entry("chapters/ring", "Beyond the paper", 99)]
    monkeypatch.setattr(exam_choice, "contents", lambda: longer)
    with pytest.raises(ValueError, match=r"ring has no practice problem.*course/problems/"):
        exam_choice.Selection(7, [99])


def test_a_slip_with_no_value_is_named():
    problem = replace(PROBLEMS["star"], slips={"misspelt": "A reply."})
    with pytest.raises(ValueError, match=r"star in booktools/course/problems/.*misspelt"):
        problem.for_exam(1)


def test_a_picture_with_no_drawing_says_where_to_add_one():
    with pytest.raises(ValueError, match=r"my-question.*written/figures\.py"):
        figures.svg("my-question")
