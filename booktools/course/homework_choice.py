"""Which numbers each student gets for homework."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

from .problem import Numbers, Problem
from .roster import Student

_VERSION = 1


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def queue(students: Sequence[Student], seed: int, record: Path) -> list[str]:
    """The order in which students draw: first whoever had a sheet from this seed, then the rest.

    The order is kept in `record`, so that a change of the roster alters no earlier sheet.
    """
    kept: dict[str, list[str]] = {}
    if record.exists():
        try:
            stored = json.loads(record.read_bytes())
            kept = {_VERSION: stored["queues"]}[stored["version"]]
        except (ValueError, KeyError, TypeError):
            raise ValueError(
                f"{record} is damaged, or is from a later edition. Restore it, or else delete it "
                "and hand out all the sheets again."
            ) from None
    earlier = kept.get(digest(str(seed)), [])
    order = list(dict.fromkeys([*earlier, *(student.identity for student in students)]))
    kept[digest(str(seed))] = order
    record.parent.mkdir(parents=True, exist_ok=True)
    record.write_text(json.dumps({"version": _VERSION, "queues": kept}), encoding="utf-8")
    return order


def deal(problem: Problem, seed: int, identities: Sequence[str]) -> dict[str, Numbers]:
    """A set with an answer of its own for each student. Once all are used, they go round again."""
    dealt, taken = {}, list[Numbers]()
    for identity in identities:
        lot = f"homework {seed} {identity}"
        try:
            numbers = problem.for_homework(lot, taken)
        except ValueError:
            taken.clear()
            numbers = problem.for_homework(lot, taken)
        taken.append(numbers)
        dealt[identity] = numbers
    return dealt
