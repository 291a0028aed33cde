"""Judge which of the lines that have both a row and a column are no sectors.

The amounts decide. A label only tips the balance where they allow both readings.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...support.totals import ROUNDING, may_be_total
from . import labels
from .block import Block, Pair
from .margins import Margins
from .sheet import Sheet
from .sums import agree, as_lines, at_least, covering, fits_under, parts_of_totals


@dataclass(frozen=True)
class Verdict:
    """Whether a line is kept as a sector and, if that is not certain, what speaks of it."""

    pair: Pair
    keep: bool
    doubt: str = ""


def judge_totals(sheet: Sheet, block: Block, table: np.ndarray) -> list[Verdict]:
    """A verdict on each line that is or may be a subtotal, a total or the output."""
    square = table[np.ix_(block.rows, block.columns)]
    called = {
        line
        for line, row in enumerate(block.rows)
        if any(map(may_be_total, block.row_labels(sheet, row)))
    }
    verdicts: dict[int, Verdict] = {}
    for line, parts in parts_of_totals(square).items():
        if verdict := _of_sum(block, table, line, parts, line in called):
            verdicts[line] = verdict

    rest = [line for line in range(len(square)) if line not in verdicts or verdicts[line].keep]
    largest = [rest[i] for i in covering(square[np.ix_(rest, rest)])]
    sectors = [line for line in rest if line not in largest and line not in called]
    # The smallest first: one that proves to be a sector counts among the parts of the next.
    for line in [*sorted(called.intersection(rest) - {*largest}), *reversed(largest)]:
        verdict = _of_large(block, square, line, sectors, line in called)
        if verdict:
            verdicts[line] = verdict
        if not verdict or verdict.keep:
            sectors.append(line)

    sectors.sort()
    for index in _sums_with_lone_lines(block, table, [block.pairs[line] for line in sectors]):
        line = sectors[index]
        doubt = "" if line in called else "adds up other rows and other columns"
        verdicts[line] = Verdict(block.pairs[line], keep=False, doubt=doubt)
    return list(verdicts.values())


def _sums_with_lone_lines(block: Block, table: np.ndarray, pairs: list[Pair]) -> list[int]:
    """The pairs that are subtotals with a part that has only a row, or only a column."""
    filled = np.nan_to_num(table) != 0
    rows, columns = [row for row, _ in pairs], [column for _, column in pairs]
    lone_rows = np.setdiff1d(np.flatnonzero(filled[:, columns].any(axis=1)), block.rows)
    lone_columns = np.setdiff1d(np.flatnonzero(filled[rows].any(axis=0)), block.columns)
    # Each lone row gets an empty column and each lone column an empty row.
    down = np.append(rows, lone_rows)
    n, middle = len(pairs), len(down)
    square = np.zeros((middle + len(lone_columns),) * 2)
    square[:middle, :n] = table[np.ix_(down, np.array(columns, int))]
    square[:middle, middle:] = table[np.ix_(down, lone_columns)]
    sums = parts_of_totals(square, margins=range(n, len(square))) if len(square) > n > 2 else {}
    return [line for line, parts in sums.items() if min(parts) < n <= max(parts)]


def _of_sum(
    block: Block, table: np.ndarray, line: int, parts: list[int], called: bool
) -> Verdict | None:
    """A line that adds up others in the block is a total, if it does so outside the block too."""
    pair, others = block.pairs[line], [block.pairs[part] for part in parts]
    own, *theirs = (_outside(block, table, each) for each in (pair, *others))
    expected, filled = np.sum(theirs, axis=0), np.nan_to_num(own) != 0
    if called:
        return Verdict(pair, keep=False)
    if len(parts) == 1:
        varied = len(np.unique(table[pair[0], block.columns])) > 2
        same = varied and (not filled.any() or agree(own, expected))
        return Verdict(pair, keep=True, doubt="repeats another line") if same else None
    if filled.any() and not agree(own[filled], expected[filled], len(parts)):
        doubt = "adds up other sectors, though not their final demand and value added"
        return Verdict(pair, keep=len(parts) < 3, doubt=doubt)
    confirmed = np.nan_to_num(expected).any()
    return Verdict(pair, keep=False, doubt="" if confirmed else "adds up other lines")


def _outside(block: Block, table: np.ndarray, pair: Pair) -> np.ndarray:
    row, column = pair
    return np.append(np.delete(table[row], block.columns), np.delete(table[:, column], block.rows))


def _of_large(
    block: Block, square: np.ndarray, line: int, sectors: list[int], called: bool
) -> Verdict | None:
    """A line that is no exact sum may still be the output, or a total of more than the block."""
    pair, trade = block.pairs[line], square[np.ix_(sectors, sectors)]
    row, column, corner = square[line, sectors], square[sectors, line], square[line, line]
    purchases, sales = np.nansum(trade, axis=0), np.nansum(trade, axis=1)
    # What a sector buys from itself may be anything, but a total's corner is blank or a total.
    corner_fits = not 0 < corner < (1 - ROUNDING) * min(np.nansum(row), np.nansum(column))
    exceeds = at_least(row, purchases) and at_least(column, sales)

    if len(sectors) < 2:
        return Verdict(pair, keep=True, doubt="is called a total") if called else None
    if agree(row, column) and corner_fits:
        if agree(trade, trade.T) and not called:
            return Verdict(pair, keep=True, doubt="may be the sectors' output")
        sure = called or len(np.unique(row)) > (1 if exceeds else 2)
        return Verdict(pair, keep=False, doubt="" if sure else "looks like the sectors' output")
    if called:
        empty = not np.nan_to_num([row, column]).any()
        if empty or (exceeds and corner_fits and len(sectors) > 3):
            return Verdict(pair, keep=False)
        own, lines = np.append(row, column), as_lines(trade)
        parts = lines[fits_under(own, lines)]
        holds_others = len(parts) > 1 and at_least(own, np.nansum(parts, axis=0))
        doubt = "is called a total, but is not the sum of other lines"
        return Verdict(pair, keep=not (exceeds or holds_others), doubt=doubt)
    one_side = agree(row, purchases, len(sectors)) or agree(column, sales, len(sectors))
    if one_side or (exceeds and corner_fits):
        doubt = "is as large as all the other sectors together"
        return Verdict(pair, keep=not (exceeds and (one_side or len(sectors) > 4)), doubt=doubt)
    return None


def judge_accounts(
    sheet: Sheet, block: Block, table: np.ndarray, totals: Collection[Pair]
) -> Iterator[Verdict]:
    """A verdict on each line that may be final demand in its column and income in its row."""
    pairs = [pair for pair in block.pairs if pair not in totals]
    amounts = np.nan_to_num(table)
    rows, columns = np.array(pairs).T
    square = amounts[np.ix_(rows, columns)]
    # A sector nearly always buys from itself, and an account seldom does.
    own = {pair for pair in pairs if amounts[pair] > 0}
    margins = Margins(table, pairs)
    # In a social accounting matrix, every line spends what it earns within the block.
    closed = agree(square.sum(axis=0), square.sum(axis=1)) and not agree(square, square.T)

    at_end = True
    for before, pair in reversed(list(pairwise([pairs[0], *pairs]))):
        adds_value, buys = margins.adds_value(pair), amounts[rows, pair[1]].any()
        named = any(map(labels.is_account, block.row_labels(sheet, pair[0])))
        verdict = None
        apart = at_end and min(np.subtract(pair, before)) > 1
        if apart and not buys and not amounts[pair[0]].any():
            verdict = Verdict(pair, keep=False)  # an empty line among the accounts
        elif adds_value or not buys:
            pass
        elif adds_value is False:
            account = at_end and (named or pair not in own)
            verdict = Verdict(pair, keep=not account, doubt="has no value added")
        elif closed and len(own) > 1 and pair not in own:
            verdict = Verdict(pair, keep=not at_end, doubt="buys nothing from itself")
        elif named:
            verdict = Verdict(pair, keep=not at_end, doubt="has the name of an account")
        at_end = at_end and verdict is not None and not verdict.keep
        if verdict:
            yield verdict
