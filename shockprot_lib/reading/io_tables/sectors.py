"""Decide which rows and columns of a block are sectors."""

import logging
import re
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from . import labels
from .block import Block, Pair
from .margins import Margins
from .renamed import NUMBERED, numbered_alike, refuse_two_lists, ties
from .sheet import Sheet
from .verdicts import Verdicts, is_called_account, judge_accounts, judge_totals

_LOG = logging.getLogger(__name__)
_SIDE = re.compile(r" \((row|column)\b.*\)$")  # tells apart a row and a column of one name


def choose_sectors(
    sheet: Sheet, block: Block, accounts: Collection[str] = (), *, whole_table: bool = True
) -> tuple[Block, Verdicts]:
    """The block of sectors alone, and the verdict on each line.

    `accounts` are names that the user gave to lines that are no sectors. Unless `whole_table`,
    the user chose the range, so only totals are taken out of it.
    """
    unnamed = without_accounts(sheet, block, accounts)
    block = _with(block.widened(sheet) if whole_table else block, unnamed.pairs)
    table = np.zeros((len(sheet.rows) + 1, sheet.width + 1))  # indexed as the sheet is
    table[np.ix_(*block.labelled)] = sheet.numbers(*block.labelled)
    verdicts = judge_totals(sheet, block, table)
    lines = _with(block, (pair for pair, verdict in verdicts.items() if verdict.keep))

    # Serial numbers are weak evidence, so the names are compared too.
    agreeing = numbered_alike(sheet, block, lines.pairs)
    differing = [pair for pair, agrees in agreeing.items() if not agrees]
    two_lists = len(differing) > 0.75 * len(agreeing)
    tied = dict.fromkeys(differing if whole_table and not two_lists else [], NUMBERED)
    sure = [p for p in lines.pairs if p not in tied and not is_called_account(sheet, block, p)]
    margins = Margins(table, sure or lines.pairs, Block([*{*block.pairs} - {*lines.pairs}]))
    if two_lists and not margins.balances(lines.pairs[0]):
        refuse_two_lists(sheet, block)

    filled = margins.table != 0
    rows = sorted(r for r in {*unnamed.labelled[0]} - {*block.rows} if filled[r].any())
    columns = sorted(c for c in {*unnamed.labelled[1]} - {*block.columns} if filled[:, c].any())
    for (row, column), tie in ties(sheet, lines, margins, rows, columns):
        if all(row != r and column != c for r, c in tied):
            tied[row, column] = tie
    judged = judge_accounts(sheet, block, margins, sorted({*lines.pairs, *tied}), tied)
    verdicts |= {pair: verdict for pair, verdict in judged if whole_table or pair in tied}
    # A pair with two names may be a subtotal too.
    if guessed := {pair for pair in tied if verdicts[pair].keep} - {*block.pairs}:
        totals = judge_totals(sheet, _with(block, [*block.pairs, *guessed]), table)
        verdicts |= {pair: verdict for pair, verdict in totals.items() if not verdict.keep}

    for pair, verdict in sorted(verdicts.items()):
        _LOG.debug("%s %s", sheet.address(*pair), verdict)
    return _with(block, (pair for pair, verdict in verdicts.items() if verdict.keep)), verdicts


def without_accounts(sheet: Sheet, block: Block, names: Collection[str]) -> Block:
    """The block less the lines that the user named. One outside it has first claim to a name."""
    rows, columns = block.labelled[0], range(block.labelled[1][0], sheet.width)
    kept_rows, kept_columns = map(set, block.labelled)
    for given in names:
        name = labels.fold(_SIDE.sub("", str(given)))
        down = {r for r in rows if name in map(labels.fold, block.row_labels(sheet, r))}
        across = {c for c in columns if name in map(labels.fold, block.column_labels(sheet, c))}
        outside = down - {*block.rows}, across - {*block.columns}
        down, across = outside if any(outside) else (down, across)
        kept_rows, kept_columns = kept_rows - down, kept_columns - across
    pairs = [(r, c) for r, c in block.pairs if r in kept_rows and c in kept_columns]
    return replace(_with(block, pairs), labelled=(sorted(kept_rows), sorted(kept_columns)))


def _with(block: Block, pairs: Iterable[Pair]) -> Block:
    if not (pairs := sorted(pairs)):
        raise ValueError("it has totals but no sectors.")
    return replace(block, pairs=pairs)
