"""What a written question is, and how a file of them is read."""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..problems import PROBLEMS

MARKS = 10
"""What every written question is worth, so that any one can take the place of another."""
KINDS = {
    "proof": "Prove a step",
    "flaw": "Find the flaw",
    "picture": "Read a picture",
    "objective": "Choose an objective",
}


@dataclass(frozen=True)
class Part:
    """One lettered part. Texts are Markdown, and `scheme` says what earns how many marks."""

    ask: str
    answer: str
    scheme: list[tuple[int, str]]

    @property
    def marks(self) -> int:
        return sum(marks for marks, _ in self.scheme)


@dataclass(frozen=True)
class Question:
    """`figure` describes the picture, if there is one, to a reader who cannot see it."""

    name: str
    chapter: str
    kind: str
    title: str
    text: str
    parts: list[Part]
    figure: str = ""

    def __post_init__(self) -> None:
        if self.chapter not in PROBLEMS:
            raise ValueError(
                f"{self.chapter!r} is not a numbered chapter, or it has no practice problem yet "
                "in booktools/course/problems/"
            )
        if self.kind not in KINDS:
            raise ValueError(f"the kind must be one of {', '.join(KINDS)}, not {self.kind!r}")
        marks = sum(part.marks for part in self.parts)
        if marks != MARKS:
            raise ValueError(f"the marks add up to {marks}, not {MARKS}")


def _part(ask: str, answer: str, scheme: str) -> Part:
    points = []
    for line in scheme.strip().splitlines():
        point = re.fullmatch(r"([1-9]): (.+)", line.strip())
        if point is None:
            raise ValueError(f"a line of a scheme reads like '2: The bound.', not {line!r}")
        points.append((int(point[1]), point[2]))
    return Part(ask, answer, points)


def _question(name: str, parts: list[dict[str, str]], **fields: Any) -> Question:
    return Question(name, parts=[_part(**part) for part in parts], **fields)


def read(files: Iterable[Path]) -> dict[str, Question]:
    questions: dict[str, Question] = {}
    for file in files:
        for name, fields in tomllib.loads(file.read_text(encoding="utf-8")).items():
            if name in questions:
                raise ValueError(f"{file.name}, question {name}: another file uses that name")
            try:
                questions[name] = _question(name, **fields)
            except (TypeError, ValueError) as fault:
                raise ValueError(f"{file.name}, question {name}: {fault}") from None
    return questions
