"""Find the sectors whose row has one name and whose column has another."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...support.matrix import Array
from ...support.totals import may_be_total
from . import labels
from .block import Block, Pair
from .margins import Margins
from .sheet import Sheet
from .verdicts import Verdict

_POSSIBLY = "may be one sector under two names"


def judge_renamed(
    sheet: Sheet, sectors: Block, table: Array, rows: list[int], columns: list[int]
) -> Iterator[Verdict]:
    """Verdicts on pairs of these rows and columns, which match no label. Each is in at most one."""
    rows = [row for row in rows if sheet.amount[row, sectors.columns].any()]
    columns = [column for column in columns if sheet.amount[sectors.rows, column].any()]
    margins = Margins(table, sectors.pairs)
    proposals = [  # the strongest evidence first
        *_by_balance(margins, rows, columns),
        *_by_place(sectors, table, margins, rows, columns),
        *_at_the_ends(sheet, sectors, margins, rows, columns),
    ]
    for verdict in proposals:
        row, column = verdict.pair
        if row in rows and column in columns:
            rows.remove(row)
            columns.remove(column)
            yield verdict
    columns = [column for column in columns if not _is_called_total(sheet, sectors, column)]
    # One industry with no row of its own name probably has one of another.
    pairs = [
        (row, column) for row in rows for column in columns if margins.adds_value((row, column))
    ]
    pairs = list(filter(margins.produces, pairs))
    if len({column for _, column in pairs}) == 1:
        yield Verdict(min(pairs, key=margins.imbalance), keep=False, doubt=_POSSIBLY)


def _by_balance(margins: Margins, rows: list[int], columns: list[int]) -> Iterator[Verdict]:
    for pair in filter(margins.produces, dict.fromkeys(margins.balanced(rows, columns))):
        yield Verdict(pair, keep=True, doubt="balances as one sector")


def _by_place(
    sectors: Block, table: Array, margins: Margins, rows: list[int], columns: list[int]
) -> Iterator[Verdict]:
    """Between two neighbouring sectors, equally many rows and columns go together."""
    diagonal_is_blank = not np.any(table[sectors.rows, sectors.columns] > 0)
    for (top, left), (bottom, right) in pairwise(sectors.pairs):
        down = [row for row in rows if top < row < bottom]
        across = [column for column in columns if left < column < right]
        if not down or len(down) != len(across) or any(left < c < right for c in sectors.columns):
            continue
        for pair in zip(down, across, strict=True):
            adds_value, buys_own = margins.adds_value(pair), bool(table[pair] > 0)
            if adds_value is False:
                continue  # final demand, such as a region's spending
            keep = adds_value or buys_own or diagonal_is_blank
            yield Verdict(pair, keep, doubt="stands among the sectors under two names")


def _at_the_ends(
    sheet: Sheet, sectors: Block, margins: Margins, rows: list[int], columns: list[int]
) -> Iterator[Verdict]:
    """Before the first sector and after the last, place alone is no evidence.

    But accounts seldom come first, so a row and a column there are at least doubtful.
    """
    for step, end in ((-1, min), (1, max)):
        down = [row for row in rows if step * (row - end(sectors.rows)) > 0]
        across = [column for column in columns if step * (column - end(sectors.columns)) > 0]
        for pair in zip(down[::step], across[::step], strict=False):
            if _is_called_total(sheet, sectors, pair[1]):
                break
            if _are_alike(sheet, sectors, pair) and not margins.is_total(pair):
                yield Verdict(pair, keep=True, doubt="has nearly the same name")
            elif margins.produces(pair):
                yield Verdict(pair, keep=False, doubt=_POSSIBLY)
            elif step < 0 and not margins.is_total(pair):
                likeliest = min(((row, pair[1]) for row in rows), key=margins.imbalance)
                yield Verdict(likeliest, keep=False, doubt=_POSSIBLY)
            else:
                break


def _is_called_total(sheet: Sheet, sectors: Block, column: int) -> bool:
    return any(map(may_be_total, sectors.column_labels(sheet, column)))


def _are_alike(sheet: Sheet, sectors: Block, pair: Pair) -> bool:
    if sectors.header is None or sectors.stub is None:
        return False
    one, other = sheet.rows[pair[0]][sectors.stub], sheet.rows[sectors.header][pair[1]]
    return one != other and labels.alike(one, other)  # equal labels that did not match are regions
