"""Read the cells of an xlsx workbook, a sheet at a time."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

from ...support.optional import require, with_progress
from .failures import ReadError, parsing
from .limits import check_memory, check_size
from .table import Number, Table, Unusable, filled, preview
from .text import plain

_KIND = "an xlsx workbook"
_BYTES_PER_XML_BYTE = 8  # a cell of about 30 bytes becomes a Python object of about 250
# Strict Open XML has the usual elements under other namespaces, which openpyxl does not know.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_quietly = partial(warnings.catch_warnings, action="ignore")  # openpyxl warns of styles


class Uncalculated(Unusable):
    """A formula whose value is not in the file. Its text says so."""


def is_workbook(data: bytes, suffix: str) -> bool:
    return data.startswith(b"PK\x03\x04") or suffix in (".xlsx", ".xlsm")


def read_workbook(data: bytes, sheet: str | None) -> Table:
    """The named sheet, or the only visible one that holds a table."""
    book = Workbook(data)
    table = book.table(book.only_sheet() if sheet is None else str(sheet))
    for _, cells in table.rows:
        for cell in cells:
            if isinstance(cell, Uncalculated):
                raise ValueError(cell)
    return table


class Workbook:
    """An xlsx file in memory."""

    def __init__(self, data: bytes) -> None:
        require("Reading an xlsx workbook", "openpyxl")
        with parsing(_KIND), zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never inflates a member past the size that it declares.
            self._sizes = {member.filename: member.file_size for member in archive.infolist()}
        check_size(sum(self._sizes.values()), "bytes once unzipped")
        check_memory(_BYTES_PER_XML_BYTE * max(self._sizes.values(), default=0))
        with parsing(_KIND), zipfile.ZipFile(io.BytesIO(data)) as archive:
            index = b"".join(archive.read(n) for n in self._sizes if n.endswith("workbook.xml"))
            self._data = _transitional(archive) if _STRICT.search(index) else data
        # A program that cannot calculate stores 0 for each formula, and sets this flag.
        self._zeros_are_fake = bool(re.search(rb"""fullCalcOnLoad=["'](1|true)""", index))
        self._formulas = self._open(values=False)

    def _open(self, values: bool) -> Any:
        import openpyxl

        with parsing(_KIND), _quietly():
            return openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=values)

    @cached_property
    def _values(self) -> Any:
        return self._open(values=True)  # openpyxl gives either the formulas or their values

    @cached_property
    def used_sheets(self) -> list[str]:
        """The visible sheets, less those with at most one cell on each row, which hold notes."""
        with _quietly():
            visible = [s for s in self._formulas.worksheets if s.sheet_state == "visible"]
            used = [sheet.title for sheet in visible if _has_two_columns(sheet)]
        if not used:
            raise ValueError("its visible sheets are empty, or have only one column.")
        return used

    def only_sheet(self) -> str:
        """The name of the one sheet in use."""
        first, *others = self.used_sheets
        if others:
            names = preview(self.used_sheets)
            raise ReadError(
                f"it has the sheets {names}. Pick one, as in sheet={first!r}.", option="sheet"
            )
        return first

    def table(self, name: str) -> Table:
        """The cells of a sheet."""
        names = [sheet.title for sheet in self._formulas.worksheets]
        if name not in names:
            raise ValueError(f"it has no sheet {name!r}. Its sheets are {preview(names)}.")
        with _quietly():
            rows, formulas = self._texts(self._formulas[name], set())
            if formulas:
                rows, _ = self._texts(self._values[name], formulas)
        width = max(map(len, rows.values()), default=0)
        check_size(width * len(rows), "cells")
        # A sheet has no ragged rows: cells that are not stored are blank.
        return Table.of((line, row + ("",) * (width - len(row))) for line, row in rows.items())

    def _texts(
        self, sheet: Any, expected: set[tuple[int, int]]
    ) -> tuple[dict[int, tuple[str, ...]], set[tuple[int, int]]]:
        """The cells by line, and where formulas are. Those at `expected` should have a value."""
        from openpyxl.utils import get_column_letter

        unsaved = (None, 0) if self._zeros_are_fake else (None,)
        rows, formulas, count = {}, set(), 0
        for line, cells in enumerate(with_progress(_cells(sheet), "rows"), 1):
            count += len(cells)
            check_size(count, "cells")
            check_size(line, "lines")
            with parsing(_KIND):
                texts = list(map(_text, cells))
            for column, cell in enumerate(cells, 1):
                if cell.data_type == "f":
                    formulas.add((line, column))
                elif (line, column) in expected and cell.data_type == "n" and cell.value in unsaved:
                    texts[column - 1] = Uncalculated(
                        f"line {line}, column {column} holds a formula whose value was not saved "
                        f"(cell {get_column_letter(column)}{line}). Open the workbook in a "
                        "spreadsheet program, recalculate it and save it again."
                    )
            row = tuple(texts)
            if any(row):
                rows[line] = row[: filled(row)]
        return rows, formulas


def _transitional(strict: zipfile.ZipFile) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        for name in strict.namelist():
            part = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", strict.read(name))
            archive.writestr(name, part)
    return copy.getvalue()


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the declared size is often wrong, and would cut the table short
    with parsing(_KIND):
        yield from sheet.iter_rows()


def _has_two_columns(sheet: Any) -> bool:
    widths = (sum(cell.value is not None for cell in row) for row in _cells(sheet))
    return any(width > 1 for width in widths)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type in ("d", "e"):
        return Unusable(value)
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, int | float):
        return plain(str(value)).strip()
    digits = len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0
    number = Number(f"{int(value):0{digits}d}" if value == int(value) else value)
    number.value = float(value)
    return number
