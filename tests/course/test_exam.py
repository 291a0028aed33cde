import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from booktools.browser import find_chromium, print_file
from booktools.build import ROOT
from booktools.contents import contents
from booktools.course import exam, exam_choice
from booktools.course.notation import rounded
from booktools.course.problems import PROBLEMS
from booktools.course.written import QUESTIONS
from booktools.course.written.question import KINDS

ALL = list(range(1, len(PROBLEMS) + 1))
BEYOND = str(len(ALL) + 1)
PART_OF = {entry.name: entry.part for entry in contents() if entry.number}
EVERYTHING = 6 * len(PROBLEMS) + 15 * len(QUESTIONS)


@pytest.mark.slow
def test_a_seed_gives_the_same_paper_in_another_process():
    program = f"from booktools.course.exam import Exam; print(Exam(7, {ALL}).code)"
    settings = {**os.environ, "PYTHONHASHSEED": "1"}
    code = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, env=settings)
    assert code.decode().strip() == exam.Exam(7, ALL).code


def test_seeds_differ_and_none_repeats_the_site():
    papers = [exam.Exam(seed, ALL) for seed in range(6)]
    for one, other in pairwise(papers):
        assert sum(a != b for a, b in zip(one.questions, other.questions, strict=True)) >= 12
    for paper in papers:
        for problem, numbers in paper.questions:
            for public in problem.on_site:
                assert numbers.given != public.given
                assert numbers.answer != pytest.approx(public.answer)


def spread(names, among):
    counts = Counter(names)
    return max(counts[name] for name in among) - min(counts[name] for name in among)


@pytest.mark.parametrize("minutes, marks", [(45, 28), (66, 44), (90, 60), (120, 78), (180, 120)])
def test_a_timed_paper_is_balanced_and_keeps_the_seeds_numbers(minutes, marks):
    for seed in range(4):
        paper = exam.Exam(seed, ALL, minutes)
        assert (paper.minutes, paper.marks) == (minutes, marks)
        assert all(numbers == problem.for_exam(seed) for problem, numbers in paper.questions)
        kinds = [question.kind for question in paper.written]
        assert spread(kinds, KINDS) <= 1 and (minutes < 66 or set(kinds) == set(KINDS))
        for questions in (paper.written, [problem for problem, _ in paper.questions]):
            assert spread([PART_OF[q.chapter] for q in questions], PART_OF.values()) <= 1


def test_every_possible_length_is_filled_to_within_one_short_question():
    for minutes in range(21, EVERYTHING + 6):
        numeric, written = exam_choice.counts(minutes, len(PROBLEMS), len(QUESTIONS))
        assert 1 <= numeric <= len(PROBLEMS) and 1 <= written <= len(QUESTIONS)
        assert 0 <= minutes - 6 * numeric - 15 * written < 6


def test_written_questions_stay_within_the_chapters_and_vary_their_kind():
    for seed in range(4):
        paper = exam.Exam(seed, [1, 2, 3, 4, 5], 90)
        assert {PART_OF[question.chapter] for question in paper.written} == {PART_OF["opinions"]}
        assert {question.kind for question in paper.written} == set(KINDS)
    assert {question.chapter for question in exam.Exam(0, [2]).written} == {"coordination"}


def test_seeds_reach_every_question_and_a_new_one_displaces_at_most_one():
    def first(count, seed, questions):
        return {question.name for question in exam_choice.written_order(seed, questions)[:count]}

    old = list(QUESTIONS.values())
    assert set().union(*(first(4, seed, old) for seed in range(200))) == set(QUESTIONS)
    for seed, model in enumerate(old * 3):
        for count in (4, 8):
            added = first(count, seed, [replace(model, name="new"), *old]) - first(count, seed, old)
            assert added <= {"new"}


@pytest.mark.slow
def test_the_marks_on_the_page_add_up_and_only_the_key_has_model_answers():
    whole = exam.Exam(7, ALL, EVERYTHING, aids="<b>None</b> & no $5 notes")
    paper, key = (BeautifulSoup(page, "html.parser") for page in (whole.paper(), whole.key()))

    def marks(within, selector):
        return sum(int(re.search(r"\d+", tag.text)[0]) for tag in within.select(selector))

    cover = paper.select_one(".conditions").text
    assert f"{EVERYTHING} minutes" in cover and f"{marks(paper, 'h3 .marks')} marks" in cover
    assert cover.endswith(whole.aids)
    assert len(key.select(".written section")) == len(QUESTIONS)
    for section in key.select(".written section"):
        schemes = marks(section, ".model td:first-child")
        assert marks(section, "h3 .marks") == marks(section, ".ask .marks") == schemes
    assert key.select("mjx-menclose") and not paper.select("mjx-menclose, .model")
    assert "$" not in key.select_one(".written").text


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["--minutes", "20"], "too short: one numeric and one written question take 21"),
        (["--minutes", "90", "--chapters", "2"], "too long: the questions on these chapters fill"),
        (["--minutes", "1.5h"], "whole number of minutes"),
    ],
)
def test_an_impossible_length_is_explained(arguments, message, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(exam, "ROOT", tmp_path)
    with pytest.raises(SystemExit):
        exam.main(["--seed", "7", *arguments])
    assert message in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_without_chromium_there_is_html_and_only_the_key_has_answers(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(exam, "ROOT", tmp_path)
    monkeypatch.setattr(exam, "find_chromium", lambda: None)
    folder = tmp_path / "_build" / "exam" / "seed-987654321"
    folder.mkdir(parents=True)
    (folder / "paper.pdf").write_text("an earlier paper")
    exam.main(["--seed", "987654321", "--chapters", "7,1-2"])
    assert "no PDFs" in capsys.readouterr().out and not list(folder.glob("*.pdf"))
    paper, key = (
        BeautifulSoup((folder / name).read_text("utf-8"), "html.parser")
        for name in ("paper.html", "key.html")
    )
    assert (folder / paper.link["href"]).is_file()
    asked = "h3, .given, .ask, img"
    assert list(map(str, paper.select(asked))) == list(map(str, key.select(asked)))
    assert "987654321" in key.text and "987654321" not in str(paper)
    assert (
        not paper.select(".numeric div.math, .numeric li, .model")
        and "\\(" not in paper.text + key.text
    )
    questions = exam.Exam(987654321, [1, 2, 7]).questions
    for section, (_, numbers) in zip(key.select(".numeric section"), questions, strict=True):
        assert all(f"If you got {rounded(x)}:" in section.text for x in numbers.slips.values())


def test_a_browser_that_cannot_print_is_named_and_the_html_stays(monkeypatch, tmp_path):
    monkeypatch.setattr(exam, "ROOT", tmp_path)
    monkeypatch.setenv("CHROMIUM", str(tmp_path / "misspelt"))
    with pytest.raises(SystemExit, match=r"misspelt.*\nPrint these pages from a browser"):
        exam.main(["--seed", "7", "--chapters", "1"])
    assert len(list(tmp_path.glob("_build/exam/seed-7/*.html"))) == 2


@pytest.mark.parametrize(
    "arguments",
    [["--seed", seed] for seed in ("", "seven", "7.5", "-1", "../7", "9" * 5000)]
    + [["--seed", "7", "--chapters", chapters] for chapters in ("", "0", BEYOND, "7-3", "star")],
    ids=lambda arguments: arguments[-1][:8],
)
def test_a_bad_argument_is_explained(arguments, capsys):
    with pytest.raises(SystemExit):
        exam.main(arguments)
    expected = "whole number" if len(arguments) == 2 else f"chapters from 1 to {len(ALL)}"
    assert expected in capsys.readouterr().err


@pytest.mark.slow
def test_the_printed_paper_has_a_cover_then_two_numeric_or_one_written_to_a_page(browser, tmp_path):
    paper = exam.Exam(7, ALL)
    printed, key = (print_file(page, find_chromium()) for page in exam.write(paper, tmp_path))
    pages = [page.extract_text() for page in PdfReader(printed).pages]
    answers = [len(re.findall(r"\bAnswer\b(?! every)", page)) for page in pages]
    assert answers[:-4] == [0] + [2] * (len(ALL) // 2) + [1] * (len(ALL) % 2)
    assert [page.count("[10 marks]") for page in pages[-4:]] == [1] * 4
    assert all(paper.code in page for page in pages)
    assert paper.code in PdfReader(key).pages[0].extract_text()
