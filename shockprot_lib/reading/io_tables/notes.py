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
from .verdicts import Verdicts

_EXAMPLES = 5


def left_out(sheet: Sheet, block: Block, verdicts: Verdicts) -> Iterator[str]:
    """The rows and columns with amounts that were not read."""
    rows = {
        row: labels.quoted(block.row_labels(sheet, row))
        for row in sorted({*block.labelled[0]} - {*block.rows})
        if sheet.amount[row, block.columns].any() and not sheet.text[row, block.columns].any()
    }
    columns = {
        column: labels.quoted(block.column_labels(sheet, column))
        for column in sorted({*block.labelled[1]} - {*block.columns})
        if sheet.amount[block.rows, column].any()
    }
    judged = Block(list(verdicts))
    sides = [
        ("row", "column", rows, block.rows, judged.rows),
        ("column", "row", columns, block.columns, judged.columns),
    ]
    parts = [
        f"{counted(len(names), kind)} ({_some([*names.values()])})"
        for kind, _, names, _, _ in sides
        if names
    ]
    if parts:
        yield f"Left out {' and '.join(parts)}"
    for kind, other, names, sectors, paired in sides:
        among = {*range(min(sectors), max(sectors))} - {*paired}
        if lone := [name for place, name in names.items() if place in among]:
            yield f"Among the sectors, no {other} goes with the {kind} {_some(lone, 20)}"


def _some(names: Sequence[str], most: int = _EXAMPLES) -> str:
    return ", ".join(names[:most]) + (", …" if len(names) > most else "")


def doubts(sheet: Sheet, block: Block, verdicts: Verdicts) -> Iterator[str]:
    """A sentence on each doubtful line, with the `cells` that read the table the other way."""
    for (row, column), verdict in sorted(verdicts.items()):
        if not verdict.doubtful:
            continue
        down = labels.quoted(block.row_labels(sheet, row))
        across = labels.quoted(block.column_labels(sheet, column))
        if "''" in (down, across):
            line = f"The line through cell {sheet.address(row, column)}"
        else:
            line = down if down == across else f"The row {down} with the column {across}"
        cells = listing(sheet, set(block.pairs) ^ {(row, column)})
        done, other = ("kept", "is no sector") if verdict.keep else ("left out", "is a sector")
        yield f"{line} {verdict.reason}, and was {done}. If it {other}, pass cells={cells!r}."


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
    elif is_supply(values):
        yield (
            "Most of it lies on the diagonal, as in a supply or make table, which does not say "
            "who buys from whom. If it is one, read the use table instead"
        )


def is_supply(values: Array) -> bool:
    share = 0.75 if len(values) > 9 else 0.9
    return len(values) > 2 and bool(np.nansum(values.diagonal()) > share * np.nansum(values))
