"""Find the lines whose row has one name and whose column has another."""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from ...support.totals import may_be_total
from ..cells.failures import ReadError
from . import labels
from .block import Block, Pair
from .margins import Margins
from .sheet import Sheet

NUMBERED = "has one number but two names"
POSSIBLE = "may be one sector under two names"


def numbered_alike(sheet: Sheet, block: Block, pairs: list[Pair]) -> dict[Pair, bool]:
    """If serial numbers pair the lines: for each line with two names, whether these agree."""
    first = block.rows[: len(block.rows) // 2 + 1]
    numbers = [_number(sheet.rows[row][block.stub or 0]) for row in first]
    if block.guessed or numbers != list(range(1, len(first) + 1)):
        return {}
    agreeing = {}
    for row, column in pairs:
        down = labels.names(block.row_labels(sheet, row))
        across = labels.names(block.column_labels(sheet, column))
        if down and across:
            agreeing[row, column] = any(a in b or b in a for a, b in product(down, across))
    return agreeing


def _number(label: str) -> int | None:
    digits = re.match(r"\W*[A-Za-z]?(\d{1,6})\b", label)
    return int(digits[1]) if digits else None


def refuse_two_lists(sheet: Sheet, block: Block) -> None:
    """Products and industries that are each numbered from 1 need not correspond."""
    down = sheet.column(block.stub or 0, block.labelled[0])
    across = sheet.row(block.header or 0, block.labelled[1])
    rows, columns = (len({*map(_number, side)} - {None}) for side in (down, across))
    if rows != columns:
        raise ReadError(
            f"its {rows} numbered rows and {columns} numbered columns share only their serial "
            "numbers. Their names and totals differ, so they seem to list different things, such "
            "as products and industries. Use a symmetric table (product by product, or industry "
            "by industry). If the first rows and columns are the same sectors, pass their square "
            f"range, as in cells={block.cells(sheet)!r}.",
            option="cells",
        )


def ties(
    sheet: Sheet, sectors: Block, margins: Margins, rows: list[int], columns: list[int]
) -> Iterator[tuple[Pair, str]]:
    """Pairs of these unmatched rows and columns, with what ties them. The strongest come first."""
    for pair in product(rows, columns):
        if margins.balances(pair) and margins.produces(pair):
            yield pair, "balances as one sector"

    for (top, left), (bottom, right) in pairwise(sectors.pairs):
        down = [row for row in rows if top < row < bottom]
        across = [column for column in columns if left < column < right]
        if down and len(down) == len(across) and not any(left < c < right for c in sectors.columns):
            for pair in zip(down, across, strict=True):
                yield pair, "stands among the sectors under two names"

    for step, end in ((-1, min), (1, max)):
        down = [row for row in rows if step * (row - end(sectors.rows)) > 0]
        across = [column for column in columns if step * (column - end(sectors.columns)) > 0]
        for pair in zip(down[::step], across[::step], strict=False):
            one, other = sectors.row_labels(sheet, pair[0]), sectors.column_labels(sheet, pair[1])
            alike = labels.alike(one, other)
            numbered = str(len(sectors.pairs) + 1) in sheet.rows[pair[0]][: sectors.labelled[1][0]]
            # A line before the first sector is seldom an account.
            possible = alike or step < 0 or numbered or margins.produces(pair)
            if not possible or margins.is_total(pair) or any(map(may_be_total, other)):
                break
            yield pair, "has nearly the same name" if alike else POSSIBLE
