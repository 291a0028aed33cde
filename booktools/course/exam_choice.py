"""Which questions a seed puts on a paper of a given length."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterable

from ..contents import contents
from .problems import problem_of
from .written import QUESTIONS
from .written.question import KINDS, MARKS, Question

AIDS = "A calculator that stores no text, and one A4 sheet of your own notes."
NUMERIC_MARKS = 4
MINUTES_PER_MARK = 1.5
NUMERIC_MINUTES = round(NUMERIC_MARKS * MINUTES_PER_MARK)
WRITTEN_MINUTES = round(MARKS * MINUTES_PER_MARK)
_WRITTEN_SHARE = 2 / 3


def _shuffled(seed: int, names: Iterable[str]) -> list[str]:
    """Each name draws its own lot, so a new name leaves the others in their order."""
    return sorted(names, key=lambda name: hashlib.sha256(f"{seed} {name}".encode()).digest())


def _book_parts() -> dict[str, str]:
    return {entry.name: entry.part for entry in contents() if entry.number}


def numeric_order(seed: int, chapters: list[str]) -> list[str]:
    """The chapters, with the parts of the book taking turns. A paper takes the first few."""
    part_of = _book_parts()
    seen: Counter[str] = Counter()
    turn = {}
    for chapter in _shuffled(seed, chapters):
        turn[chapter] = seen[part_of[chapter]]
        seen[part_of[chapter]] += 1
    return sorted(turn, key=turn.__getitem__)


def written_order(seed: int, questions: Iterable[Question]) -> list[Question]:
    """The questions, with kinds and parts of the book taking turns. A paper takes the first few.

    There is a pile for each kind in each part. The seed orders the piles without looking inside
    them, so a question that joins a pile can displace only one from the same pile.
    """
    part_of = _book_parts()
    kinds, parts = _shuffled(seed, KINDS), _shuffled(seed, set(part_of.values()))
    # Each diagonal of the table of piles has every kind once, each from a different part.
    piles: dict[tuple[str, str], list[Question]] = {
        (kind, parts[(row + diagonal) % len(parts)]): []
        for diagonal in range(len(parts))
        for row, kind in enumerate(kinds)
    }
    by_name = {question.name: question for question in questions}
    for name in _shuffled(seed, by_name):
        question = by_name[name]
        piles[question.kind, part_of[question.chapter]].append(question)

    used: Counter[str | tuple[str, str]] = Counter()
    order = []
    for _ in by_name:
        left = [pile for pile in piles if piles[pile]]
        kind, part = min(left, key=lambda pile: (used[pile[0]], used[pile], used[pile[1]]))
        order.append(piles[kind, part].pop(0))
        used.update([kind, part, (kind, part)])
    return order


def working_time(numeric: int, written: int) -> int:
    return numeric * NUMERIC_MINUTES + written * WRITTEN_MINUTES


def counts(minutes: int, numeric: int, written: int) -> tuple[int, int]:
    """How many of the available numeric and written questions fill that time."""
    shortest = working_time(1, 1)
    longest = working_time(numeric, written) + NUMERIC_MINUTES - 1
    if minutes < shortest:
        raise ValueError(
            f"{minutes} minutes is too short: one numeric and one written question take {shortest}"
        )
    if minutes > longest:
        raise ValueError(
            f"{minutes} minutes is too long: the questions on these chapters fill at most {longest}"
        )

    def faults(paper: tuple[int, int]) -> tuple[bool, int, float]:
        """In order of importance: idle time, missing kinds, and lopsided parts."""
        idle = minutes - working_time(*paper) >= NUMERIC_MINUTES
        missing_kinds = max(0, len(KINDS) - paper[1])
        return idle, missing_kinds, abs(paper[1] * WRITTEN_MINUTES / minutes - _WRITTEN_SHARE)

    papers = [(a, b) for a in range(1, numeric + 1) for b in range(1, written + 1)]
    return min((paper for paper in papers if working_time(*paper) <= minutes), key=faults)


class Selection:
    """Numeric `questions` and `written` ones on the given chapters, drawn by the seed.

    Without `minutes`, there is a numeric question on every chapter, and four written ones.
    Raises ValueError if the questions cannot make a paper of that length.
    """

    def __init__(
        self, seed: int, chapters: list[int], minutes: int | None = None, aids: str = AIDS
    ) -> None:
        self.seed, self.chapters, self.aids = seed, chapters, aids
        name_of = {entry.number: entry.name for entry in contents()}
        names = [name_of[chapter] for chapter in chapters]
        eligible = [question for question in QUESTIONS.values() if question.chapter in names]
        if minutes is None:
            numeric, written = len(names), min(len(KINDS), len(eligible))
            self.minutes = 5 * math.ceil(working_time(numeric, written) / 5)
        else:
            numeric, written = counts(minutes, len(names), len(eligible))
            self.minutes = minutes

        chosen = numeric_order(seed, names)[:numeric]
        problems = [problem_of(name) for name in names if name in chosen]
        self.questions = [(problem, problem.for_exam(seed)) for problem in problems]
        self.written = written_order(seed, eligible)[:written]
        self.written.sort(key=lambda question: names.index(question.chapter))
        self.marks = numeric * NUMERIC_MARKS + written * MARKS

        # The paper must not show the seed, from which anyone could make the key.
        facts = [numbers.given for _, numbers in self.questions]
        facts += [question.name for question in self.written]
        self.code = hashlib.sha256("".join(facts).encode()).hexdigest()[:6].upper()
