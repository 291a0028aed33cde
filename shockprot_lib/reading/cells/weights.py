"""Turn cells into weights, whichever way their numbers are written."""

import re
from collections.abc import Callable, Sequence
from itertools import repeat
from operator import contains

import numpy as np

from .failures import ReadError
from .table import Number

_GROUPING = {".": ", '’", ",": ". '’"}
_SPELLING = {
    mark: re.compile(
        rf"[-+−]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{groups}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+−]?\d+)?"
    )
    for mark, groups in _GROUPING.items()
}
_TO_PYTHON = {
    mark: str.maketrans({mark: ".", "−": "-"} | dict.fromkeys(groups, ""))
    for mark, groups in _GROUPING.items()
}


def is_number(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark."""
    return isinstance(cell, Number) or any(form.fullmatch(cell) for form in _SPELLING.values())


def is_word(cell: str) -> bool:
    return bool(cell) and not is_number(cell)


def share_of_numbers(cells: Sequence[str]) -> float:
    return sum(map(is_number, cells)) / max(len(cells), 1)


def is_amount(cell: str) -> bool:
    """Whether a cell is a number, perhaps with a currency or a percent sign."""
    return is_number(cell) or is_number(cell.strip("$€£¥% "))


def bare_numbers(cells: Sequence[str]) -> np.ndarray:
    """The finite numbers that are written as in Python, such as -1.5, and NaN for other cells."""
    found: list[float] = []
    numbers = map(float, cells)
    while len(found) < len(cells):
        try:
            found.extend(numbers)  # it keeps what came before a failure, and goes on after it
        except ValueError:
            found.append(np.nan)
    values = np.fromiter(found, float, len(found))
    coded = np.fromiter(map(contains, cells, repeat("_")), bool)  # float reads 10_12 as 1012
    values[coded | np.isinf(values)] = np.nan
    return values


def parse_weights(
    cells: Sequence[str],
    place: Callable[[int], str],
    decimal: str | None = None,
    delimiter: str | None = None,
    signed: bool = False,
) -> np.ndarray:
    """Finite numbers, of zero or more unless `signed`. `place` names the cell at an index."""
    values, mark = None, "."
    if decimal != "," and delimiter != ";":
        values = bare_numbers(cells)  # the usual case, and several times quicker
    if values is None or np.isnan(values).any():
        mark = decimal or _decimal_mark(cells, delimiter, place)
        values = np.fromiter((_value(cell, mark) for cell in cells), float, len(cells))
    bad = ~np.isfinite(values)
    if not signed:
        bad |= values < 0
    if bad.any():
        first = int(bad.argmax())
        cell, where = cells[first], place(first)
        if not cell:
            raise ReadError(
                f"{where} has no weight. Fill it in, or pass weight=False.", option="weight"
            )
        if values[first] < 0:
            raise ValueError(f"{where} holds the negative weight {cell}. Weights are 0 or more.")
        problem = f"{where} holds {cell[:40]!r}, which is not a finite number"
        advice = f"Write a weight such as 2 or 0{mark}5."
        if is_number(cell):
            raise ReadError(f"{problem} with decimal={mark!r}.", advice, option="decimal")
        raise ValueError(f"{problem}. {advice}")
    return values


def _value(text: str, mark: str) -> float:
    if isinstance(text, Number):
        return text.value
    if text.replace(mark, "", 1).isdecimal():  # quicker than the pattern
        return float(text.replace(",", "."))
    if not _SPELLING[mark].fullmatch(text):
        return np.nan
    return float(text.translate(_TO_PYTHON[mark]))


def _decimal_mark(cells: Sequence[str], delimiter: str | None, place: Callable[[int], str]) -> str:
    """The mark of the first number that can be read in only one way."""
    doubtful = None
    for i, text in enumerate(cells):
        if ("," in text or "." in text) and not isinstance(text, Number):
            marks = [mark for mark, form in _SPELLING.items() if form.fullmatch(text)]
            if len(marks) == 1:
                return marks[0]
            # Semicolons are the sign of a locale where 1.234 may be a thousand and more.
            if marks and doubtful is None and ("," in text or delimiter == ";"):
                doubtful = i
    if doubtful is not None:
        text = cells[doubtful]
        raise ReadError(
            f"{place(doubtful)} holds {text!r}, which is {_value(text, '.'):.12g} with "
            f"decimal='.' and {_value(text, ','):.12g} with decimal=','. Pass one of the two.",
            option="decimal",
        )
    return "."
