"""The rules that say whether a line is a sector. The first rule that fits gives the verdict.

They weigh codes, names, places and amounts. Where these disagree, the verdict is doubtful.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ...support.totals import ROUNDING, may_be_total
from . import labels
from .block import Block, Pair
from .margins import Margins
from .renamed import NUMBERED, POSSIBLE
from .sheet import Sheet
from .sums import agree, at_least, covering, fits_under, parts_of_totals


class Verdict(NamedTuple):
    """Whether a line is kept as a sector, and the finding of the rule that decided it."""

    keep: bool
    reason: str
    doubtful: bool = True


Verdicts = dict[Pair, Verdict]
_SECTOR = Verdict(True, "has a row and a column, and nothing speaks against it", doubtful=False)


def judge_totals(sheet: Sheet, block: Block, table: np.ndarray) -> Verdicts:
    """A verdict on each line. Totals, the output and parts would count trade twice."""
    n, filled = len(block.pairs), np.abs(table) > 0
    lone_rows = np.setdiff1d(np.flatnonzero(filled[:, block.columns].any(axis=1)), block.rows)
    lone_columns = np.setdiff1d(np.flatnonzero(filled[block.rows].any(axis=0)), block.columns)
    # The table's last row and column are empty, and stand in for the side that a lone line lacks.
    rows = np.r_[block.rows, lone_rows, np.full(len(lone_columns), -1)]
    columns = np.r_[block.columns, np.full(len(lone_rows), -1), lone_columns]
    lines = np.hstack([table[np.ix_(rows, columns[:n])], table[np.ix_(rows[:n], columns)].T])
    outside = np.hstack([table[np.ix_(rows, lone_columns)], table[np.ix_(lone_rows, columns)].T])
    square, sums = lines[:n, :n], parts_of_totals(lines)

    names = [block.row_labels(sheet, row) for row in block.rows]
    called = {line for line in range(n) if any(map(may_be_total, names[line]))}
    found = {line: _of_sum(outside, line, parts, line in called) for line, parts in sums.items()}
    rest = [line for line in range(n) if line not in found or found[line].keep]
    large = [rest[i] for i in covering(square[np.ix_(rest, rest)])]
    sectors = [line for line in rest if line not in large and line not in called]
    # The smallest first: one that proves to be a sector counts among the parts of the next.
    for line in [*sorted(called.intersection(rest) - {*large}), *reversed(large)]:
        apart = line > max(sectors, default=n) and block.stands_apart(block.pairs[line])
        if found.setdefault(line, _of_large(square, line, sectors, line in called, apart)).keep:
            sectors.append(line)
    found |= _of_parts(lines, names, sectors, list(sums.values()))
    return {pair: found.get(line, _SECTOR) for line, pair in enumerate(block.pairs)}


def _of_sum(outside: np.ndarray, line: int, parts: list[int], called: bool) -> Verdict:
    """A line that adds up others in the block is a total, if it does so outside the block too."""
    if called:
        return Verdict(False, "is called a total, and adds up other lines", doubtful=False)
    own, expected = outside[line], outside[parts].sum(axis=0)
    filled = np.abs(own) > 0
    differs = filled.any() and not agree(own[filled], expected[filled], len(parts))
    if len(parts) == 1:
        return Verdict(True, "repeats another line", doubtful=not differs)
    if differs:
        reason = "adds up other sectors, though not their final demand and value added"
        return Verdict(len(parts) < 3, reason)
    return Verdict(False, "adds up other lines", doubtful=not np.nan_to_num(expected).any())


def _of_large(
    square: np.ndarray, line: int, sectors: list[int], called: bool, apart: bool
) -> Verdict:
    """A line that is no exact sum may still be the output, or a total of more than the block."""
    if len(sectors) < 2:
        return Verdict(True, "is called a total") if called else _SECTOR
    trade = square[np.ix_(sectors, sectors)]
    row, column, corner = square[line, sectors], square[sectors, line], square[line, line]
    purchases, sales = np.nansum(trade, axis=0), np.nansum(trade, axis=1)
    # What a sector buys from itself may be anything, but a total's corner is blank or a total.
    corner_fits = not 0 < corner < (1 - ROUNDING) * min(np.nansum(row), np.nansum(column))
    exceeds = at_least(row, purchases) and at_least(column, sales)

    if agree(row, column) and corner_fits:
        symmetric = agree(trade, trade.T) and not (called or apart)
        sure = called or len(np.unique(row)) > (1 if exceeds else 2)
        return Verdict(symmetric, "looks like the sectors' output", doubtful=symmetric or not sure)
    if called:
        own, lines = np.append(row, column), np.hstack([trade, trade.T])
        if not np.nan_to_num(own).any() or (exceeds and corner_fits and len(sectors) > 3):
            return Verdict(False, "is called a total, and is empty or large", doubtful=False)
        parts = lines[fits_under(own, lines)]
        holds_others = len(parts) > 1 and at_least(own, np.nansum(parts, axis=0))
        reason = "is called a total, but is not the sum of other lines"
        return Verdict(not (exceeds or holds_others or apart), reason)
    one_side = agree(row, purchases, len(sectors)) or agree(column, sales, len(sectors))
    if one_side or (exceeds and corner_fits):
        total = exceeds and (one_side or apart or len(sectors) > 4)
        return Verdict(not total, "is as large as all the other sectors together")
    return _SECTOR


def _of_parts(
    lines: np.ndarray, names: list[list[str]], sectors: list[int], sums: list[list[int]]
) -> Iterator[tuple[int, Verdict]]:
    """An "of which" line fits under the sector above it, and the table's total passes over it."""
    counted = max([[], *sums], key=len)
    whole = 0
    for line in range(1, len(names)):
        called = any(map(labels.is_part, names[line]))
        skipped = whole in counted and line not in counted and max(counted) >= len(names)
        if (called or skipped) and whole in sectors and line in sectors:
            fits = bool(lines[line].any() and fits_under(lines[whole], lines[line]))
            if called or fits:
                reason = "seems to be a part of the sector above it"
                yield line, Verdict(not (called and fits), reason, doubtful=called != fits)
        if not called:
            whole = line


def judge_accounts(
    sheet: Sheet, block: Block, margins: Margins, pairs: list[Pair], ties: Mapping[Pair, str]
) -> Iterator[tuple[Pair, Verdict]]:
    """A verdict on each line that may be final demand in its column and income in its row.

    `ties` has the lines with two names. Accounts follow the sectors, so the last line comes first.
    """
    table, lines, at_end = margins.table, Block(pairs), True
    buyers = table[lines.rows].any(axis=0)
    matched = [pair for pair in pairs if pair not in ties] or pairs
    closed, closed_by_ties = margins.is_closed(matched), margins.is_closed(pairs)
    # A sector nearly always buys from itself, unless the table leaves that out.
    self_buyers = sum(table[pair] > 0 for pair in matched)
    for pair in reversed(pairs):
        named, adds_value = is_called_account(sheet, block, pair), margins.adds_value(pair)
        buys, buys_own = buyers[pair[1]], table[pair] > 0
        heading = "".join(block.column_labels(sheet, pair[1])).strip("()")
        only_number = heading.isdecimal() and labels.names(block.row_labels(sheet, pair[0]))
        verdict = _SECTOR
        if pair in ties:
            trades = (buys_own or not self_buyers) and not closed_by_ties
            verdict = _of_two_names(margins, pair, ties[pair], named, trades, at_end)
        elif at_end and not (buys or table[pair[0]].any()) and lines.stands_apart(pair):
            verdict = Verdict(False, "is empty, and stands among the accounts", doubtful=False)
        elif named and (buys or not adds_value):
            account = margins.balances(pair) is False or block.stands_apart(pair) or not adds_value
            verdict = Verdict(not (account and at_end), "has the name of an account")
        elif buys and adds_value == 0:
            verdict = Verdict(buys_own or not at_end, "has no value added")
        elif buys and closed and not buys_own:
            reason = "buys nothing from itself in a table that seems to hold accounts too"
            verdict = Verdict(self_buyers < 2 or not at_end, reason)
        elif buys and not buys_own and self_buyers > 1 and adds_value is None and only_number:
            verdict = Verdict(True, "has only a number for its column, and no value added")
        at_end = at_end and not verdict.keep
        if verdict != _SECTOR:
            yield pair, verdict


def _of_two_names(
    margins: Margins, pair: Pair, tie: str, named: bool, trades: bool, at_end: bool
) -> Verdict:
    """Value added makes such a line a sector. In a table that has none, its trade does."""
    adds_value, balances = margins.adds_value(pair), margins.balances(pair)
    sector = trades if adds_value is None else adds_value > 0
    # An account's name is outweighed if the line balances, pays value added and sells to all.
    outweighed = balances and adds_value and pair[0] not in margins.value_added
    if at_end and (balances is False or (named and not outweighed)):
        sector = False
    if tie == NUMBERED:
        return Verdict(sector or not at_end, tie)
    if not sector and not adds_value and (named or adds_value == 0):
        return Verdict(False, "has two names, and is an account", doubtful=False)
    return Verdict(sector and tie != POSSIBLE, tie)


def is_called_account(sheet: Sheet, block: Block, pair: Pair) -> bool:
    names = block.row_labels(sheet, pair[0]) + block.column_labels(sheet, pair[1])[-1:]
    return any(map(labels.is_account, names))
