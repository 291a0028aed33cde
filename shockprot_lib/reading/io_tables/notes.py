"""Tell the user what was left out of a table, what was changed, and which lines are in doubt."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...support.matrix import Array
from ...support.text import counted
from . import labels
from .block import Block, match_within
from .ranges import listing
from .sectors import choose_sectors
from .sheet import Sheet, entries
from .verdicts import Verdict

_EXAMPLES = 5


def left_out(sheet: Sheet, block: Block, verdicts: Sequence[Verdict], whole: bool) -> Iterator[str]:
    """The rows and columns with amounts that were not read."""
    all_rows, all_columns = block.labelled
    if whole and all_columns:  # final demand often has its labels on another row than the sectors
        all_columns = range(min(all_columns), sheet.width)
    paired = Block([verdict.pair for verdict in verdicts])
    sector_rows, sector_columns = block.rows, block.columns
    rows = [
        row
        for row in sorted({*all_rows, *paired.rows} - {*sector_rows})
        if sheet.amount[row, sector_columns].any() and not sheet.text[row, sector_columns].any()
    ]
    columns = [
        column
        for column in sorted({*all_columns, *paired.columns} - {*sector_columns})
        if sheet.amount[sector_rows, column].any()
    ]
    row_names = {row: labels.quoted(block.row_labels(sheet, row)) for row in rows}
    column_names = {c: labels.quoted(block.column_labels(sheet, c)) for c in columns}
    sides = [
        ("row", "column", row_names, sector_rows, paired.rows),
        ("column", "row", column_names, sector_columns, paired.columns),
    ]
    parts = [
        f"{counted(len(names), kind)} ({_some([*names.values()])})"
        for kind, _, names, _, _ in sides
        if names
    ]
    if parts:
        yield f"Left out {' and '.join(parts)}"
    for kind, other, names, sectors, judged in sides:
        among = range(min(sectors), max(sectors))
        lone = [name for place, name in names.items() if place in among and place not in judged]
        if lone:
            yield f"Among the sectors, no {other} goes with the {kind} {_some(lone, 20)}"


def _some(names: Sequence[str], most: int = _EXAMPLES) -> str:
    return ", ".join(names[:most]) + (", …" if len(names) > most else "")


def doubts(sheet: Sheet, block: Block, verdicts: Sequence[Verdict]) -> Iterator[str]:
    """A sentence on each doubtful line, with the `cells` that read the table the other way."""
    for verdict in verdicts:
        if not verdict.doubt:
            continue
        row, column = verdict.pair
        down = labels.quoted(block.row_labels(sheet, row))
        across = labels.quoted(block.column_labels(sheet, column))
        if "''" in (down, across):
            line = f"The line through cell {sheet.address(row, column)}"
        else:
            line = down if down == across else f"The row {down} with the column {across}"
        cells = listing(sheet, set(block.pairs) ^ {verdict.pair})
        done, other = ("kept", "is no sector") if verdict.keep else ("left out", "is a sector")
        yield f"{line} {verdict.doubt}, and was {done}. If it {other}, pass cells={cells!r}."


def about_range(sheet: Sheet, block: Block) -> Iterator[str]:
    """What is odd about the range that the user chose."""
    if guessed := sorted(set(block.guessed) & set(block.pairs)):
        yield (
            f"{len(guessed):,} of the rows matched no column's label and went by place, so cell "
            f"{sheet.address(*guessed[0])} was taken for a sector's purchase from itself"
        )
    if block.header is None or block.stub is None:
        return
    for step, (row, column) in zip((-1, 1), (block.pairs[0], block.pairs[-1]), strict=True):
        row, column = row + step, column + step
        inside = block.header < row < len(sheet.rows) and block.stub < column < sheet.width
        if not inside or row in block.labelled[0] or column in block.labelled[1]:
            continue
        wider = match_within(sheet, sorted([row, *block.rows]), sorted([column, *block.columns]))
        if (row, column) not in wider.pairs:
            continue
        if (row, column) in choose_sectors(sheet, wider, whole_table=False)[0].pairs:
            name = labels.quoted(wider.row_labels(sheet, row))
            yield f"The range stops short of {name}, which also has a row and a column"


def about_amounts(values: Array) -> Iterator[str]:
    if negative := int((values < 0).sum()):
        yield f"{negative:,} negative {entries(negative)} became zero"
    own = values.diagonal()
    if (
        len(own) > 2
        and own.min() > 0.99
        and np.median(own) < 2
        and np.median(values) < 0.5
        and np.any(values % 1)
    ):
        yield "It looks like a Leontief inverse (total requirements). Use the table of flows"
    elif len(own) > 2 and own.sum() > (0.75 if len(own) > 9 else 0.9) * values.sum():
        yield (
            "Most of it lies on the diagonal, as in a supply or make table, which does not say "
            "who buys from whom. If it is one, read the use table instead"
        )
