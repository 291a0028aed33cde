"""Readable and distinct names for the sectors of an input-output table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ..cells.workbook import Workbook
from . import labels
from .block import BAND, Block
from .sheet import Sheet

_MOST_SHEETS_SEARCHED = 10


def sector_names(sheet: Sheet, block: Block) -> tuple[list[str], list[str] | None]:
    """The names, and the codes if the table has both."""
    stubs, headers = _label_lists(sheet, block)
    complete = [option for option in stubs + headers if all(option) and len(set(option)) > 1]
    if not complete:
        return [str(number) for number in range(1, len(block.pairs) + 1)], None
    named = [option for option in complete if _are_names(option)]
    codes = [option for option in complete if option not in named]
    if not named:  # Of TTL_01 and D01, the shorter reads better.
        names = min(codes, key=lambda option: (-len(set(option)), len("".join(option))))
        return _distinct(names, stubs + headers), None
    # A row's own name comes before its column's, and in a tie a sector's before its region's.
    names = max(named[::-1], key=lambda option: (option in stubs, labels.wordiness(option)))
    return _distinct(names, stubs + headers), codes[0] if codes else None


def unused_names(sheet: Sheet, block: Block, names: list[str]) -> Iterator[str]:
    """A note on names in merged cells, if the labels that were used do not tell sectors apart."""
    if len({name.partition(": ")[2] for name in names} - {""}) in (0, len(names)):
        return
    for column in range(block.corner[1])[-BAND:]:
        texts = sheet.column(column, block.rows)
        if not all(texts) and labels.wordiness(texts[:1]) and texts[0] not in names[0]:
            yield (
                f"The labels leave out the names that start with {texts[0]!r} in cell "
                f"{sheet.address(block.rows[0], column)}. To use them, rename the sectors with "
                "merge_sectors"
            )


def _are_names(option: list[str]) -> bool:
    return 2 * sum(labels.wordiness([label]) > 0 for label in option) > len(option)


def _label_lists(sheet: Sheet, block: Block) -> tuple[list[list[str]], list[list[str]]]:
    """The sectors' labels in each stub, and in each header."""
    left, top = range(min(block.columns)), range(min(block.rows))
    stubs = [
        _tidy(sheet.column(column, block.rows))
        for column in left
        if column == block.stub or (column in left[-BAND:] and sheet.text[block.rows, column].any())
    ]
    headers = [
        _tidy(sheet.row(row, block.columns))
        for row in top
        if row == block.header or (row in top[-BAND:] and sheet.text[row, block.columns].any())
    ]
    return stubs, headers


def _tidy(texts: list[str]) -> list[str]:
    """Without line breaks, and the dots that lead the eye to the numbers."""
    return [re.sub(r"(?<=[^. ])( ?\.){3,}$", "", " ".join(text.split())) for text in texts]


def _distinct(names: list[str], options: Sequence[list[str]]) -> list[str]:
    """Put a country or a code before a name that repeats, and failing that its place."""
    places = [str(number) for number in range(1, len(names) + 1)]
    counts = Counter(names)
    for option in [*map(labels.filled_forward, options), places]:
        result = [
            f"{before}: {name}" if counts[name] > 1 else name
            for before, name in zip(option, names, strict=True)
        ]
        if len(set(result)) == len(result):
            return result
    return [f"{place}: {name}" for place, name in zip(places, names, strict=True)]


def from_key_sheet(
    book: Workbook, own: str | None, codes: Sequence[str]
) -> tuple[str, list[str]] | None:
    """Another sheet that lists exactly these codes, each with a name beside it, and the names."""
    wanted = sorted(map(labels.fold, codes))
    for title in book.used_sheets[:_MOST_SHEETS_SEARCHED]:
        if title == own:
            continue
        listed = [[cell for cell in cells if cell] for _, cells in book.table(title).rows]
        pairs = [(labels.fold(row[0]), " ".join(row[1].split())) for row in listed if len(row) == 2]
        names = dict(pairs)
        # One more pair may be the list's heading.
        if len(pairs) - len(wanted) in (0, 1) and names.keys() >= set(wanted):
            found = [names[labels.fold(code)] for code in codes]
            if len(set(found)) == len(found) and labels.wordiness(found):
                return title, found
    return None
