"""Decide which rows and columns of a block are sectors."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...support.matrix import Array
from . import labels
from .block import Block, Pair
from .renamed import judge_renamed
from .sheet import Sheet
from .verdicts import Verdict, judge_accounts, judge_totals

_SIDE = re.compile(r" \((row|column)\b.*\)$")  # tells apart a row and a column of one name


def choose_sectors(
    sheet: Sheet, block: Block, accounts: Collection[str] = (), *, whole_table: bool = True
) -> tuple[Block, list[Verdict]]:
    """The block of sectors alone, and a verdict on each line that was in question.

    `accounts` are names that the user gave to lines that are no sectors. Unless `whole_table`,
    the user chose the range, so only totals are taken out of it.
    """
    table = _amounts(sheet, block, whole_table)
    named_rows, named_columns = _lines_named(sheet, block, accounts)
    matched, block = block, without_accounts(sheet, block, accounts)
    verdicts = judge_totals(sheet, block, table)

    sectors = _with(block, _kept(block, verdicts))
    rows, columns = block.labelled
    lone_rows = sorted({*rows} - {*matched.rows} - named_rows)
    lone_columns = sorted({*columns} - {*matched.columns} - named_columns)
    renamed = list(judge_renamed(sheet, sectors, table, lone_rows, lone_columns))
    if guessed := [verdict.pair for verdict in renamed if verdict.keep]:
        block = replace(block, pairs=sorted(block.pairs + guessed), guessed=guessed)
        certain = [verdict for verdict in verdicts if not verdict.keep and not verdict.doubt]
        verdicts = judge_totals(sheet, block, table) + certain

    totals = {verdict.pair for verdict in verdicts if not verdict.keep}
    if whole_table and len(totals) < len(block.pairs):
        verdicts += judge_accounts(sheet, block, table, totals)
    # A line's last verdict stands.
    verdicts = list({verdict.pair: verdict for verdict in renamed + verdicts}.values())
    return _with(block, _kept(block, verdicts)), sorted(verdicts, key=lambda verdict: verdict.pair)


def without_accounts(sheet: Sheet, block: Block, accounts: Collection[str]) -> Block:
    """The block less the lines that the user named as output or consumption."""
    rows, columns = _lines_named(sheet, block, accounts)
    return _with(block, [(r, c) for r, c in block.pairs if r not in rows and c not in columns])


def _with(block: Block, pairs: list[Pair]) -> Block:
    if not pairs:
        raise ValueError("it has totals but no sectors.")
    return replace(block, pairs=pairs)


def _kept(block: Block, verdicts: list[Verdict]) -> list[Pair]:
    dropped = {verdict.pair for verdict in verdicts if not verdict.keep}
    return [pair for pair in block.pairs if pair not in dropped]


def _amounts(sheet: Sheet, block: Block, whole_table: bool) -> Array:
    """The amounts of the block's table at their places in the sheet, and NaN elsewhere."""
    rows = sorted({*block.labelled[0], *block.rows})
    columns = sorted({*block.labelled[1], *block.columns})
    if whole_table:  # final demand often has its labels on another row than the sectors
        columns = list(range(columns[0], sheet.width))
    table = np.full(sheet.text.shape, np.nan)
    table[np.ix_(rows, columns)] = sheet.numbers(rows, columns)
    return table


def _lines_named(sheet: Sheet, block: Block, names: Collection[str]) -> tuple[set[int], set[int]]:
    """The rows and columns with these labels. A line outside the block has first claim to one."""
    rows: set[int] = set()
    columns: set[int] = set()
    for given in names:
        name = labels.fold(_SIDE.sub("", str(given)))
        down = {
            row
            for row in {*block.labelled[0], *block.rows}
            if name in map(labels.fold, block.row_labels(sheet, row))
        }
        across = {
            column
            for column in range(min(block.labelled[1] or block.columns), sheet.width)
            if name in map(labels.fold, block.column_labels(sheet, column))
        }
        outside = down - {*block.rows}, across - {*block.columns}
        down, across = outside if any(outside) else (down, across)
        rows, columns = rows | down, columns | across
    return rows, columns
