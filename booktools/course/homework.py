"""Write a homework sheet for each student, with their own numbers, and one key for them all."""

import argparse
import math
import re
import shutil
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from html import unescape
from pathlib import Path

from shockprot_lib.support.text import counted, csv_cell

from ..browser import find_chromium, print_file
from ..build import ROOT
from ..contents import contents
from ..typesetting import mathematics
from . import exam_pages
from .exam import chapter_numbers, whole_seed
from .homework_choice import deal, digest, queue
from .problem import SAME_ANSWER, TOLERANCE, Numbers, Problem
from .problems import problem_of
from .roster import Student, read_roster


class Homework:
    """The practice problem of each chapter, with numbers for each student."""

    def __init__(
        self, seed: int, chapters: list[int], students: Sequence[Student], order: Sequence[str]
    ) -> None:
        name_of = {entry.number: entry.name for entry in contents()}
        self.students = students
        self.problems = {chapter: problem_of(name_of[chapter]) for chapter in chapters}
        self._dealt = {chapter: deal(p, seed, order) for chapter, p in self.problems.items()}

    def questions(self, student: Student) -> list[tuple[Problem, Numbers]]:
        return [(p, self._dealt[chapter][student.identity]) for chapter, p in self.problems.items()]

    def twins(self, chapter: int, student: Student) -> list[Student]:
        """The others who have this student's answer to a chapter's problem."""
        answers = {s: self._dealt[chapter][s.identity].answer for s in self.students}
        own = answers.pop(student)
        return [s for s in answers if math.isclose(answers[s], own, rel_tol=SAME_ANSWER)]

    def shortages(self) -> Iterator[str]:
        for chapter, problem in self.problems.items():
            if sharing := sum(bool(self.twins(chapter, student)) for student in self.students):
                yield (
                    f'Chapter {chapter}, "{problem.title}", has too few sets of numbers: '
                    f"{sharing} of the {len(self.students)} students share an answer with another. "
                    "The key says who they are."
                )

    def key(self) -> str:
        """CSV, with a line for each student and problem."""
        most_slips = max(len(problem.slips) for problem in self.problems.values())
        header = ["student number", "name", "sheet", "question", "chapter", "topic", "given"]
        header += ["answer", "lowest accepted", "highest accepted", "same answer as"]
        for slip in range(1, most_slips + 1):
            header += [f"slip {slip} gives", f"slip {slip}"]
        rows: list[Sequence[str | float]] = [header]
        for student in self.students:
            for place, chapter in enumerate(self.problems, start=1):
                row = [*student, _file_name(student), place, *self._entry(chapter, student)]
                rows.append(row + [""] * (len(header) - len(row)))
        return "".join(",".join(map(_cell, row)) + "\n" for row in rows)

    def _entry(self, chapter: int, student: Student) -> Iterator[str | float]:
        problem, numbers = self.problems[chapter], self._dealt[chapter][student.identity]
        given = " ".join(unescape(numbers.given).replace("```", "").split())
        yield from (chapter, problem.title, given, numbers.answer)
        yield from sorted(numbers.answer * (1 + sign * TOLERANCE) for sign in (-1, 1))
        yield "; ".join(twin.name or twin.number for twin in self.twins(chapter, student))
        for slip, message in problem.slips.items():
            yield from (float(numbers.slips[slip]), message)


def _cell(value: str | float) -> str:
    return csv_cell(value) if isinstance(value, str) else f"{value:.6g}"


def _file_name(student: Student) -> str:
    """Safe on every system, and different for two students whose names differ only in signs."""
    words = re.findall(r"\w+", f"{student.name} {student.number}")
    return "-".join([*words, ""])[:60] + digest(student.identity)[:6]


def write(homework: Homework, folder: Path) -> list[Path]:
    """Write the key, and return the sheets. They have a folder of their own, to be shared."""
    sheets = folder / "sheets"
    shutil.rmtree(sheets, ignore_errors=True)
    sheets.mkdir(parents=True)
    # Without the byte order mark, Excel misreads accents.
    (folder / "key.csv").write_text(homework.key(), encoding="utf-8-sig")
    pages = [sheets / f"{_file_name(student)}.html" for student in homework.students]
    for page, student in zip(pages, homework.students, strict=True):
        page.write_text(exam_pages.sheet(student, homework.questions(student)), encoding="utf-8")
    mathematics.write_stylesheet(sheets)  # Last, since it holds only the characters used so far.
    return pages


def _print(sheets: list[Path]) -> None:
    browser = find_chromium()
    if browser is None:
        print("No Chromium was found, so there are no PDFs. Print the sheets from a browser.")
        return
    print("Printing each sheet as a PDF…", flush=True)
    try:
        with ThreadPoolExecutor(3) as pool:
            list(pool.map(lambda sheet: print_file(sheet, browser), sheets))
    except OSError as failure:
        raise SystemExit(f"Printing failed: {failure}\nPrint the sheets from a browser.") from None


def _roster(text: str) -> Path:
    if not text.strip():
        raise argparse.ArgumentTypeError("name a CSV file of the students, as in ROSTER=class.csv")
    return Path(text).expanduser()


def main(arguments: list[str] | None = None, folder: Path = ROOT / "_build" / "homework") -> None:
    parser = argparse.ArgumentParser("python -m booktools.course.homework", description=__doc__)
    parser.add_argument("--chapters", type=chapter_numbers, required=True, help="such as 6-8")
    parser.add_argument("--roster", type=_roster, required=True, help="a CSV file of the students")
    parser.add_argument("--seed", type=whole_seed, required=True, help="decides the numbers")
    parser.add_argument("--no-pdf", action="store_true", help="write only HTML, which is quicker")
    options = parser.parse_args(arguments)
    try:
        students = read_roster(options.roster)
        order = queue(students, options.seed, folder / "order.json")
        homework = Homework(options.seed, options.chapters, students, order)
    except ValueError as fault:
        raise SystemExit(str(fault)) from None
    sheets = write(homework, folder)
    print(f"Wrote {counted(len(sheets), 'sheet')} to {folder / 'sheets'}.")
    print(f"The key is {folder / 'key.csv'}.", *homework.shortages(), sep="\n")
    if not options.no_pdf:
        _print(sheets)


if __name__ == "__main__":
    main()
