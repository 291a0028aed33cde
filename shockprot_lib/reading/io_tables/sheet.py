"""A sheet of an input-output table: which cells hold amounts, and their addresses."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...support.optional import with_progress
from ..cells.failures import ReadError
from ..cells.limits import check_memory, check_size
from ..cells.table import Number, Table, filled
from ..cells.weights import bare_numbers, is_number, parse_weights
from ..cells.workbook import Uncalculated

_NIL = {"...", "…", ".", "·", "-", "--", "---", "–", "—", "−"}
_WITHHELD = {":", "..", "x", "[x]", "[c]", "[z]", "(d)", "(s)", "n/a", "n.a.", "na", "np", "n.p."}
_NEGATIVE = re.compile(r"[-−–] ?(.+)|\((.+)\)")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}")
_RANGE = re.compile(r"([A-Z]{1,3})([1-9]\d{0,8}):([A-Z]{1,3})([1-9]\d{0,8})")
_BYTES_PER_CELL = 95  # its number, and the copies that the search for the sectors makes
_BYTES_PER_UNREAD = 250  # for a cell that is no bare number


class Sheet:
    """The rows that hold something. `text` and `amount` say, for each cell, what it holds."""

    def __init__(self, table: Table) -> None:
        table = _with_corner(table)
        self._lengths = [len(cells) for _, cells in table.rows]
        self.lines = [line for line, _ in table.rows]
        self.width = max((len(cells) for _, cells in table.rows), default=0)
        check_size(self.width * len(self.lines), "cells")
        check_memory(_BYTES_PER_CELL * self.width * len(self.lines))
        self.rows = [cells + ("",) * (self.width - len(cells)) for _, cells in table.rows]
        self._delimiter = table.delimiter
        self._values = np.zeros((len(self.rows), self.width))  # NaN unless blank or a bare number
        self.text: np.ndarray = np.zeros(self._values.shape, bool)
        self.amount: np.ndarray = np.zeros(self._values.shape, bool)
        for row, cells in enumerate(with_progress(self.rows, "rows")):
            used = np.fromiter(map(bool, cells), bool, self.width)
            self._values[row, used] = bare_numbers(list(filter(None, cells)))
            for column in np.flatnonzero(np.isnan(self._values[row])).tolist():
                self.text[row, column] = _is_text(cells[column])
            self.amount[row] = used & ~self.text[row]

    def column(self, index: int, rows: Sequence[int]) -> list[str]:
        return [self.rows[row][index] for row in rows]

    def row(self, index: int, columns: Sequence[int]) -> list[str]:
        return [self.rows[index][column] for column in columns]

    def address(self, row: int, column: int) -> str:
        """A cell as a spreadsheet names it, such as C8."""
        letters, column = "", column + 1
        while column:
            column, letter = divmod(column - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{self.lines[row]}"

    def within(self, cells: str) -> tuple[list[int], list[int]]:
        """The rows and the columns of a range such as C8:BU78, less those that are all blank."""
        corners = _RANGE.fullmatch(re.sub(r"[$\s]", "", cells).upper())
        if not corners:
            raise ReadError(
                f"cells={cells!r} must name two corners, as in cells='C8:BU78'.", option="cells"
            )
        top, bottom = sorted(map(int, corners.group(2, 4)))
        left, right = sorted(map(_column_index, corners.group(1, 3)))
        rows = [row for row, line in enumerate(self.lines) if top <= line <= bottom]
        used = (self.text | self.amount).any(axis=0)
        columns = [column for column in range(left, min(right + 1, self.width)) if used[column]]
        if not rows or not columns:
            raise ReadError(f"cells={cells!r} are empty.", option="cells")
        return rows, columns

    def amounts(self, rows: Sequence[int], columns: Sequence[int]) -> tuple[np.ndarray, list[str]]:
        """The signed numbers in these cells, and a note on each thing that had to be assumed."""

        def place(index: int) -> str:
            row, column = divmod(index, len(columns))
            return f"cell {self.address(rows[row], columns[column])}"

        values, cells = self._unread(rows, columns)
        notes = self._ragged(rows, columns)
        for index, cell in cells.items():
            if isinstance(cell, Uncalculated):
                raise ValueError(cell)
            if _is_text(cell):
                raise ReadError(
                    f"{place(index)} holds {cell[:40]!r}, which is not a number. Correct it, or "
                    "pass cells= with a range that holds only the amounts that sectors trade.",
                    option="cells",
                )
        if withheld := [index for index, cell in cells.items() if _is_unknown(cell)]:
            notes.append(
                f"{len(withheld):,} withheld or missing {entries(len(withheld))} became zero, "
                f"such as {cells[withheld[0]]!r} in {place(withheld[0])}"
            )
        at, spelt = list(cells), list(map(_as_number, cells.values()))
        if mark := self._thousands_mark(spelt):
            notes.append(f"A number such as 1{mark}234 was read as 1234")
        values.flat[at] = self._parse(spelt, lambda i: place(at[i]))
        return values, notes

    def numbers(self, rows: Sequence[int], columns: Sequence[int]) -> np.ndarray:
        """Like `amounts`, but whatever is withheld or cannot be read is NaN, and no error."""
        values, cells = self._unread(rows, columns)
        known = [i for i, cell in cells.items() if not (_is_text(cell) or _is_unknown(cell))]
        with suppress(ValueError):
            values.flat[known] = self._parse([_as_number(cells[i]) for i in known], str)
        return values

    def _unread(
        self, rows: Sequence[int], columns: Sequence[int]
    ) -> tuple[np.ndarray, dict[int, str]]:
        """The bare numbers here, with NaN for the other cells, and those by their flat index."""

        def cells_at(chosen: np.ndarray) -> dict[int, str]:
            at, width = np.flatnonzero(chosen).tolist(), len(columns)
            check_memory(_BYTES_PER_UNREAD * len(at))
            return {i: self.rows[rows[i // width]][columns[i % width]] for i in at}

        values, amount = self._values[np.ix_(rows, columns)], self.amount[np.ix_(rows, columns)]
        others = cells_at(np.isnan(values) & amount).values()
        if self._delimiter == ";" or any(re.search("[.,]", _as_number(cell)) for cell in others):
            values[amount] = np.nan  # the point may not be the decimal mark
        return values, cells_at(np.isnan(values))

    def _parse(self, cells: Sequence[str], place: Callable[[int], str]) -> np.ndarray:
        decimal = {",": ".", ".": ",", None: None}[self._thousands_mark(cells)]
        try:
            return parse_weights(cells, place, decimal, self._delimiter, signed=True)
        except ReadError as error:
            if error.option != "decimal":
                raise
            # Its advice is to pass an option that only read_network has.
            problem = re.split(r", which is", error.problem)[0]
            raise ValueError(
                f"{problem}, but other cells use the point and the comma another way. Write all "
                "the numbers with one decimal mark."
            ) from None

    def _ragged(self, rows: Sequence[int], columns: Sequence[int]) -> list[str]:
        """Refuse a line whose cells have shifted, and note one that stops inside the block."""
        heading = max(self._lengths[: min(rows)], default=self.width)
        long = [row for row in rows if filled(self.rows[row]) > heading]
        if 0 < len(long) < len(rows):
            raise ValueError(
                f"line {self.lines[long[0]]} has more cells than the heading. Put quotes around a "
                "name or a number that holds the delimiter."
            )
        short = [self.lines[row] for row in rows if self._lengths[row] <= max(columns)]
        return [f"Line {short[0]} ends early, and was filled with zeros"] if short else []

    def _thousands_mark(self, cells: Sequence[str]) -> str | None:
        """The mark that always has three digits after it, if no number settles what it means."""
        marks = set()
        for cell in cells:
            if ("," in cell or "." in cell) and not isinstance(cell, Number):
                doubtful = _THOUSANDS.fullmatch(cell)
                if not doubtful:
                    return None
                marks.add(doubtful[1])
        if marks == {","} or (marks == {"."} and self._delimiter == ";"):
            return marks.pop()
        return None


def _with_corner(table: Table) -> Table:
    """R writes no cell above the labels of the rows, so its heading is one cell short."""
    if len(table.rows) > 2:
        (line, heading), *body = table.rows
        if len(heading) > 1 and all(len(cells) == len(heading) + 1 for _, cells in body):
            return replace(table, rows=[(line, ("", *heading)), *body])
    return table


def entries(count: int) -> str:
    return "entry" if count == 1 else "entries"


def _is_text(cell: str) -> bool:
    return not (cell in _NIL or _is_unknown(cell) or is_number(_with_minus(cell)))


def _is_unknown(cell: str) -> bool:
    return isinstance(cell, Uncalculated) or cell.casefold() in _WITHHELD


def _as_number(cell: str) -> str:
    if cell in _NIL or _is_unknown(cell):
        return "0"
    return cell if isinstance(cell, Number) else _with_minus(cell)


def _with_minus(cell: str) -> str:
    """Accountants write -5 as (5), and typesetters with a dash."""
    negative = _NEGATIVE.fullmatch(cell)
    return f"-{negative[1] or negative[2]}" if negative else cell


def _column_index(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
