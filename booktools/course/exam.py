"""Write an exam paper and its worked key: ``python -m booktools.course.exam --seed 7``."""

import argparse
import re
from pathlib import Path

from ..browser import find_chromium, print_file
from ..build import ROOT
from ..contents import contents
from ..typesetting import mathematics
from . import exam_pages
from .exam_choice import AIDS, Selection
from .problems import PROBLEMS


class Exam(Selection):
    """A selection of questions, with the paper that asks them and its worked key."""

    def paper(self) -> str:
        return exam_pages.paper(self)

    def key(self) -> str:
        return exam_pages.key(self)


def write(exam: Exam, folder: Path) -> list[Path]:
    """The paper and the key as HTML, which any browser can print."""
    folder.mkdir(parents=True, exist_ok=True)
    pages = {folder / "paper.html": exam.paper(), folder / "key.html": exam.key()}
    for path, page in pages.items():
        path.write_text(page, encoding="utf-8")
        path.with_suffix(".pdf").unlink(missing_ok=True)  # It may be of other chapters.
    mathematics.write_stylesheet(folder)
    return list(pages)


def whole_seed(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,40}", text.strip()):
        raise argparse.ArgumentTypeError(
            f"the seed must be a whole number of 1 to 40 digits, as in SEED=7, not {text!r}"
        )
    return int(text)


def chapter_numbers(text: str) -> list[int]:
    count = sum(entry.number is not None for entry in contents())
    chosen: set[int] = set()
    for part in text.split(","):
        span = re.fullmatch(r"([0-9]{1,3})(?:-([0-9]{1,3}))?", part.strip())
        first, last = (int(span[1]), int(span[2] or span[1])) if span else (0, 0)
        if not 1 <= first <= last <= count:
            raise argparse.ArgumentTypeError(
                f"name chapters from 1 to {count}, as in 1-7,11, not {text!r}"
            )
        chosen.update(range(first, last + 1))
    return sorted(chosen)


def _minutes(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,6}", text.strip()):
        raise argparse.ArgumentTypeError(
            f"the length must be a whole number of minutes, as in MINUTES=90, not {text!r}"
        )
    return int(text)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m booktools.course.exam", description=__doc__)
    parser.add_argument("--seed", type=whole_seed, required=True, help="decides what is asked")
    parser.add_argument(
        "--chapters", type=chapter_numbers, default=f"1-{len(PROBLEMS)}", help="such as 1-7,11"
    )
    parser.add_argument("--minutes", type=_minutes, help="picks a balanced paper of this length")
    parser.add_argument("--aids", default=AIDS, help="what the cover permits; default: %(default)s")
    options = parser.parse_args(arguments)
    try:
        exam = Exam(options.seed, options.chapters, options.minutes, options.aids)
    except ValueError as fault:
        parser.error(str(fault))
    print(
        f"Version {exam.code}: {exam.minutes} minutes and {exam.marks} marks, "
        f"from {len(exam.questions)} numeric and {len(exam.written)} written questions."
    )
    folder = ROOT / "_build" / "exam" / f"seed-{options.seed}"
    pages = write(exam, folder)
    print(*(f"Wrote {path}" for path in pages), sep="\n")
    browser = find_chromium()
    if browser is None:
        print("No Chromium was found, so there are no PDFs. Print these pages from a browser.")
        return
    try:
        for page in pages:
            print(f"Wrote {print_file(page, browser)}")
    except OSError as failure:
        raise SystemExit(f"Printing failed: {failure}\nPrint these pages from a browser.") from None


if __name__ == "__main__":
    main()
