"""Lay out one table's lines as a statistical office would print them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...support.text import counted
from ...support.totals import may_be_total
from ..cells.failures import ReadError
from ..cells.limits import check_memory, check_size
from ..cells.table import Number, Table, preview
from ..networks.doubts import spellings
from .long_columns import codes, halves, match
from .long_lines import is_caption, named, values_of, varying
from .sheet import Sheet

if TYPE_CHECKING:
    import pandas as pd

_BYTES_PER_CELL, _BYTES_PER_LINE = 40, 100


def pivot(
    picked: pd.DataFrame, flows: Sequence[str], delimiter: str | None
) -> tuple[Sheet, list[str]]:
    """A row for each supplier and a column for each buyer, with notes on doubtful ones."""
    supplier, buyer, amount = flows
    lines = named(picked, flows)
    if lines.empty:
        raise ReadError(f"no line has both a {supplier!r} and a {buyer!r}.", option="flows")
    suppliers, buyers = list(lines[supplier].unique()), list(lines[buyer].unique())
    check_size(len(suppliers) * len(buyers), "cells")
    check_memory(_BYTES_PER_CELL * len(suppliers) * len(buyers) + _BYTES_PER_LINE * len(lines))
    both = match(suppliers, buyers)
    if not both:
        raise ReadError(
            f"the columns {supplier!r} and {buyer!r} do not list the same sectors.",
            "Leave out flows= to be told which columns do.",
            option="flows",
        )
    notes = list(_gaps(lines, flows, unnamed=len(picked) - len(lines)))
    notes += [*_doubts(suppliers, both, "buyer"), *_doubts(buyers, both.values(), "supplier")]

    # A sorted file has totals and accounts among its sectors, and a printed table after them.
    code = dict(zip(suppliers, codes(suppliers), strict=True))
    first = sorted(both, key=lambda name: may_be_total(code[name]))
    suppliers = list(dict.fromkeys([*first, *suppliers]))
    buyers = list(dict.fromkeys([*(both[name] for name in first), *buyers]))
    wide = lines.pivot(index=supplier, columns=buyer, values=amount)
    amounts = wide.loc[suppliers, buyers].to_numpy(dtype=object, na_value="")

    others = [name for name in lines if name not in flows]
    stubs = _labels(lines, supplier, suppliers, others)
    headers = _labels(lines, buyer, buyers, others)
    rows = [("",) * len(stubs) + tuple(header) for header in headers]
    for own, cells in zip(zip(*stubs, strict=True), amounts, strict=True):
        rows.append((*own, *(cell if isinstance(cell, Number) else cell.strip() for cell in cells)))
    sheet = Sheet(Table.of(enumerate(rows, 1), delimiter))

    words = np.argwhere(sheet.text[len(headers) :, len(stubs) :][: len(both), : len(both)])
    if len(words):
        row, column = words[0]
        raise ValueError(
            f"the flow from {suppliers[row]!r} to {buyers[column]!r} is "
            f"{amounts[row, column][:40]!r} in the column {amount!r}, which is not a number."
        )
    return sheet, notes


def _gaps(lines: pd.DataFrame, flows: Sequence[str], unnamed: int) -> Iterator[str]:
    if unnamed:
        yield f"Left out {counted(unnamed, 'line')} with no supplier or no buyer"
    if blank := int((lines[flows[2]] == "").sum()):
        yield f"The amount is missing on {counted(blank, 'line')}, and became zero"
    for column in varying(lines, flows):
        yield (
            f"No pair repeats, but the lines differ in {values_of(lines, column)}. If these are "
            "separate tables, pick one with where="
        )


def _labels(lines: pd.DataFrame, end: str, order: list[str], others: list[str]) -> list[list[str]]:
    """The suppliers' or the buyers' codes, and their captions if the file has any."""
    first = lines.drop_duplicates(end).set_index(end).loc[order]
    captions = [list(first[name]) for name in others if is_caption(lines, name, end)]
    return [*halves(order), *captions]


def _doubts(names: list[str], sectors: Collection[str], missing: str) -> Iterator[str]:
    """A file that omits its zeros has a sector that buys nothing only as a supplier."""
    shape = {name: re.sub(r"\d", "0", code) for name, code in zip(names, codes(names), strict=True)}
    usual = {shape[name] for name in sectors}
    if odd := [name for name in names if name not in sectors and shape[name] in usual]:
        yield (
            f"Doubtful: {preview(odd)} had a code like a sector's, but no line as a {missing}. To "
            "keep one, add such a line with the amount 0"
        )
    if twins := spellings(names)[1]:
        yield f"Doubtful: {twins} were not joined. If they are one sector, spell it one way"
