"""Lay out one table's lines as a statistical office would print them."""

import re
from collections.abc import Collection, Iterator

import numpy as np
import pandas as pd

from ...support.totals import may_be_total
from ..cells.failures import ReadError
from ..cells.limits import check_memory, check_size
from ..cells.table import Table, preview
from .long_columns import codes, halves, match
from .long_lines import is_caption
from .sheet import Sheet

_BYTES_PER_CELL = 40


def pivot(lines: pd.DataFrame, supplier: str, buyer: str, amount: str) -> tuple[Sheet, list[str]]:
    """A row for each supplier and a column for each buyer, with notes on doubtful ones."""
    suppliers, buyers = list(lines[supplier].unique()), list(lines[buyer].unique())
    check_size(len(suppliers) * len(buyers), "cells")
    check_memory(_BYTES_PER_CELL * len(suppliers) * len(buyers))
    both = match(suppliers, buyers)
    if not both:
        raise ReadError(
            f"the columns {supplier!r} and {buyer!r} do not list the same sectors.",
            "Leave out flows= to be told which columns do.",
            option="flows",
        )
    notes = [*_one_sided(suppliers, both, "buyer"), *_one_sided(buyers, both.values(), "supplier")]

    # A sorted file has totals and accounts among its sectors, and a printed table after them.
    code = dict(zip(suppliers, codes(suppliers), strict=True))
    first = sorted(both, key=lambda name: may_be_total(code[name]))
    suppliers = list(dict.fromkeys([*first, *suppliers]))
    buyers = list(dict.fromkeys([*(both[name] for name in first), *buyers]))
    wide = lines.pivot(index=supplier, columns=buyer, values=amount)
    amounts = wide.loc[suppliers, buyers].to_numpy(dtype=object, na_value="")

    others = [name for name in lines if name not in (supplier, buyer, amount)]
    stubs = _labels(lines, supplier, suppliers, others)
    headers = _labels(lines, buyer, buyers, others)
    rows = [("",) * len(stubs) + tuple(header) for header in headers]
    for own, cells in zip(zip(*stubs, strict=True), amounts, strict=True):
        # A spreadsheet's number is a kind of text, which strip() would turn into plain text.
        rows.append((*own, *(cell.strip() if " " in cell else cell for cell in cells)))
    sheet = Sheet(Table.of(enumerate(rows, 1), ","))

    words = np.argwhere(sheet.text[len(headers) :, len(stubs) :][: len(both), : len(both)])
    if len(words):
        row, column = words[0]
        raise ValueError(
            f"the flow from {suppliers[row]!r} to {buyers[column]!r} is "
            f"{amounts[row, column][:40]!r} in the column {amount!r}, which is not a number."
        )
    return sheet, notes


def _labels(lines: pd.DataFrame, end: str, order: list[str], others: list[str]) -> list[list[str]]:
    """The suppliers' or the buyers' codes, and their captions if the file has any."""
    first = lines.drop_duplicates(end).set_index(end).loc[order]
    captions = [list(first[name]) for name in others if is_caption(lines, name, end)]
    return [*halves(order), *captions]


def _one_sided(names: list[str], sectors: Collection[str], missing: str) -> Iterator[str]:
    """A file that omits its zeros has a sector that buys nothing only as a supplier."""
    shape = {name: re.sub(r"\d", "0", code) for name, code in zip(names, codes(names), strict=True)}
    usual = {shape[name] for name in sectors}
    if odd := [name for name in names if name not in sectors and shape[name] in usual]:
        yield (
            f"Doubtful: {preview(odd)} had a code like a sector's, but no line as a {missing}. To "
            "keep one, add such a line with the amount 0"
        )
