"""Split text into cells."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from ...support.optional import with_progress
from .failures import ReadError
from .limits import check_memory, check_size
from .names import end_columns
from .table import Table
from .weights import is_number

_DELIMITERS = "\t;|,"  # and spaces, when none of these splits the lines
HEAD = 1000  # the rows of a long list that are enough to show its layout
_PIECE = 100_000  # characters, between two steps of the progress bar
# A quoted cell comes first, so that a line inside it is not taken for a comment.
_COMMENT = re.compile(r'(?m)(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])|(^[#%]+ .*)')


def read_delimited(
    text: str, delimiter: str | None, comments: bool | None, by_column: bool = False
) -> Table:
    """The cells of a CSV file or of one of its relatives. For `by_column`, see `Table.rest`."""
    lines = text.count("\n")
    check_size(lines, "lines")
    if hint := re.match(r'"?sep=(.)"?[,;\t ]*(?=\n)', text, re.IGNORECASE):  # Excel's convention
        text, delimiter = text[hint.end() :], delimiter or hint[1]
    if comments is not False and '"' in text and re.search('(?m)^[#%]+ .*"', text):
        # A quotation mark in a comment must not open a cell.
        text = _COMMENT.sub(lambda found: found[1].replace('"', "") if found[1] else found[0], text)
    delimiter = delimiter or _find_delimiter(text)
    if delimiter == " ":
        text = re.sub(" {2,}", " ", text.replace("\t", " ")).replace("\n ", "\n").lstrip(" ")
    cells = text.count(delimiter)
    check_size(cells, "cells")
    strings = min(cells + lines, len(text) - 2 * cells)  # a cell of one character takes no room
    cell_bytes, line_bytes = (20, 30) if by_column else (45, 140)
    lists = cell_bytes * cells + line_bytes * lines
    check_memory(2 * len(text) + 64 * strings + lists)
    try:
        return _split(text, delimiter, by_column)
    except csv.Error:
        # The csv module takes a stray space after a closing quote for an error.
        text = re.sub(rf'(?m)" +(?={re.escape(delimiter)}|$)', '"', text)
    try:
        return _split(text, delimiter, by_column)
    except csv.Error as error:
        raise ValueError(
            f'{error}. Put quotes around a whole cell, and write a quote inside it as "".'
        ) from None


def _split(text: str, delimiter: str, by_column: bool) -> Table:
    file = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")  # StringIO takes 4 bytes a letter
    pieces = iter(lambda: file.readlines(_PIECE), [])
    lines = chain.from_iterable(with_progress(pieces, "pieces", len(text) // _PIECE + 1))
    # Unless it is strict, the reader lets an open quote swallow the lines after it.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line, table = 1, Table([], [], delimiter)
    try:
        for cells in reader:
            table.add(line, tuple(map(str.strip, cells)))
            line = reader.line_num + 1
            if by_column and len(table.rows) == HEAD and 1 < len(cells) < HEAD / 10:
                return replace(table, rest=_columns(reader, len(cells)))
    except csv.Error as error:
        raise csv.Error(f"line {line} cannot be split into cells ({error})") from None
    return table


def _columns(rows: Iterator[list[str]], width: int) -> list[list[str]]:
    flat = []
    for cells in filter(None, rows):
        if len(cells) != width:
            raise ValueError("its rows differ in length.")
        flat += cells
    columns = [list(map(str.strip, flat[i::width])) for i in range(width)]
    if not all(columns[0]) or re.search("(?m)^[#%]", "\n".join(columns[0])):
        raise ValueError("it has blank rows or comments among its edges.")
    return columns


def _find_delimiter(text: str) -> str:
    """csv.Sniffer is not used because titles, comments and decimal commas mislead it."""
    lines = _telling_lines(text)
    # The lines that each one splits. A tab beside another delimiter, or last on a line, is padding.
    split = {mark: [line for line in lines if mark in line] for mark in _DELIMITERS}
    split["\t"] = [line for line in split["\t"] if not _padded(line)]
    for delimiter, rows in split.items():
        # A header such as "from, to" may stand above lines that are split at spaces.
        alone = len(rows) == 1 < len(lines) and all(len(line.split()) > 1 for line in lines)
        if not alone and any(end_columns(line.split(delimiter)) for line in rows[:20]):
            return delimiter
    if all(map(_has_only_decimal_commas, split[","])):
        split[","] = []
    most = max(map(len, split.values()))
    best = [delimiter for delimiter, rows in split.items() if len(rows) == most]
    spaced = sum(len(line.split()) > 1 for line in lines)
    if not most or (most <= len(lines) / 2 and most < spaced):
        return " "
    if len(best) == 1 or best[0] == "\t":
        return best[0]
    cells = {mark: mark.join(split[mark][:20]).split(mark) for mark in best}
    numbers = {mark: sum(is_number(cell.strip()) for cell in cells[mark]) for mark in best}
    if not any(numbers.values()):
        raise ReadError(
            f"both {best[0]!r} and {best[1]!r} split its lines.",
            f"Pass delimiter={best[0]!r} or delimiter={best[1]!r}.",
            option="delimiter",
        )
    return max(best, key=numbers.__getitem__)


def _telling_lines(text: str) -> list[str]:
    """The first lines, without the comments and quoted text, which say nothing of the delimiter."""

    def without_delimiters(quoted: re.Match[str]) -> str:
        return re.sub(r"[\s;|,]", "", quoted[1])

    lines = [line[0].strip(" ")[:100_000] for line in islice(re.finditer(r".+", text), 200)]
    lines = [line for line in lines if line.strip()]
    uncommented = [line for line in lines if not re.match(r"[#%]+(\s|$)", line)]
    return [re.sub(r'"([^"]*)"', without_delimiters, line) for line in uncommented or lines]


def _has_only_decimal_commas(line: str) -> bool:
    """As in: a b 0,5"""
    words = line.split()
    return len(words) > 2 and all(is_number(word) for word in words if "," in word)


def _padded(line: str) -> bool:
    return "\t" not in re.sub(r"\s*([,;])\s*", r"\1", line).strip()
