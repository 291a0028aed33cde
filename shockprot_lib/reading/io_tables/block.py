"""Find the blocks of a sheet in which the rows and the columns are the same sectors.

A *header* is a row of labels above a block, and a *stub* is a column of labels on its left. No
office's layout is known here: a block is wherever some header and some stub list the same things.
Only the labels are consulted, so a block may still hold totals, which ``sectors.py`` takes out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import numpy as np

from ..cells.table import Table
from . import labels
from .labels import Keys
from .sheet import Sheet

BAND = 8  # the most rows that a table's heading takes, and the most columns that its labels take
Pair = tuple[int, int]


@dataclass(frozen=True)
class Block:
    """A row and a column for each sector, in the order of the rows."""

    pairs: list[Pair]
    header: int | None = None
    stub: int | None = None
    guessed: list[Pair] = field(default_factory=list)  # paired by place, since the labels differ
    labelled: tuple[Sequence[int], Sequence[int]] = ((), ())  # the rows and columns compared

    @cached_property
    def rows(self) -> list[int]:
        return [row for row, _ in self.pairs]

    @cached_property
    def columns(self) -> list[int]:
        return [column for _, column in self.pairs]

    @cached_property
    def corner(self) -> Pair:
        return min(self.rows), min(self.columns)

    def cells(self, sheet: Sheet) -> str:
        first = sheet.address(*self.corner)
        return f"{first}:{sheet.address(max(self.rows), max(self.columns))}"

    def row_labels(self, sheet: Sheet, row: int) -> list[str]:
        """A row's labels, less any that heads most of the sectors, such as "Intermediate use"."""
        first, middle = (sheet.rows[self.pairs[i][0]] for i in (0, len(self.pairs) // 2))
        cells = sheet.rows[row]
        return [
            cells[c]
            for c in range(self.corner[1])[-BAND:]
            if c == self.stub or (sheet.text[row, c] and _is_own(cells[c], first[c], middle[c]))
        ]

    def column_labels(self, sheet: Sheet, column: int) -> list[str]:
        top = range(self.corner[0])[-BAND:]
        near = [row for row in top if row >= (self.header or 0) - 1]
        return [
            sheet.rows[row][column] for row in near if row == self.header or sheet.text[row, column]
        ]

    def widened(self, sheet: Sheet) -> "Block":
        """With all the columns as far as the next table, since final demand may have no label."""
        header, start, end = sheet.rows[self.header or 0], self.corner[1], max(self.columns) + 1
        again = (
            c for c in range(end, sheet.width) if header[c : c + end - start] == header[start:end]
        )
        stop = next(again, sheet.width)
        return replace(self, labelled=(self.labelled[0], range(self.labelled[1][0], stop)))

    def stands_apart(self, pair: Pair) -> bool:
        """Whether other rows and other columns come between a line and the lines before it."""
        return pair[0] - 1 not in self.rows and pair[1] - 1 not in self.columns

    def is_labelled_by(self, other: "Block") -> bool:
        """Whether the other's amounts were mistaken for this one's codes."""
        return self.stub in other.columns and bool(set(self.rows) & set(other.rows))

    def overlaps(self, other: "Block") -> bool:
        return bool(set(self.rows) & set(other.rows) and set(self.columns) & set(other.columns))


def _is_own(label: str, first: str, middle: str) -> bool:
    return label != first or middle not in ("", first)


def looks_like_io_table(table: Table) -> bool:
    """Whether the top left of a table has rows and columns with the same labels."""
    corner = [(line, cells[:100]) for line, cells in table.rows[:100]]
    return bool(find_blocks(Sheet(replace(table, rows=corner))))


def find_blocks(sheet: Sheet) -> list[Block]:
    """Every block, from the top down. Of those that overlap, the largest stands."""
    found: list[Block] = []
    taken: set[int] = set()
    stubs = _stubs(sheet)
    for header in _headers(sheet):
        if header not in taken:
            for stub in stubs:
                found += _under(sheet, header, stub)
            taken.update(row for block in found for row in block.rows)
    kept: list[Block] = []
    for block in sorted(found, key=lambda block: -len(block.pairs)):
        if not any(map(block.overlaps, kept)) and not any(map(block.is_labelled_by, found)):
            kept.append(block)
    return sorted(kept, key=lambda block: block.pairs[0])


def match_within(sheet: Sheet, rows: list[int], columns: list[int]) -> Block:
    """As many of these rows and columns as the labels above and beside them pair."""
    # The nearest come first, and win a tie.
    headers = [header for header in _headers(sheet) if header < rows[0]][::-1][: 2 * BAND]
    stubs = [stub for stub in _stubs(sheet) if stub < columns[0]][::-1][:BAND]
    best = Block([], labelled=(rows, columns))
    for header, stub in product(headers, stubs):
        ways = labels.spellings(sheet.column(stub, rows))
        for keys in labels.comparisons(ways, labels.spellings(sheet.row(header, columns))):
            pairs = _match_in_order(rows, columns, *_with_regions(sheet, rows, columns, *keys))
            if len(pairs) > len(best.pairs):
                best = Block(pairs, header, stub, labelled=(rows, columns))
    return best


def _headers(sheet: Sheet) -> Iterator[int]:
    """Rows with labels over amounts. Labels that are numbers must not continue a run of amounts."""
    text, amount = sheet.text, sheet.amount
    start = (text | amount).argmax(axis=1) if sheet.width else np.zeros(0)
    for row in range(len(sheet.rows) - 2):
        below = amount[row + 1 : row + 1 + BAND].any(axis=0)
        codes = amount[row] & below
        words = (text[row] & below).sum()
        if words > 1:
            yield row
        elif words + codes.sum() > 1:
            after_gap = row == 0 or sheet.lines[row] > sheet.lines[row - 1] + 1
            indented = start[row] > start[row + 1]
            under_amounts = (codes & amount[row - 1]).sum() >= codes.sum() / 2
            if after_gap or indented or not under_amounts:
                yield row


def _stubs(sheet: Sheet) -> list[int]:
    """Columns that are mostly text, and the first few, whose codes may be numbers."""
    texts, amounts = sheet.text.sum(axis=0), sheet.amount.sum(axis=0)
    used = np.flatnonzero(texts + amounts > 1)
    wordy = np.flatnonzero((texts > amounts) & (texts > 1))
    return sorted({*used[:3].tolist(), *wordy[: 2 * BAND].tolist()})


def _under(sheet: Sheet, header: int, stub: int) -> list[Block]:
    """The blocks that one header and one stub label: several, if the labels start again."""
    if sheet.amount[header, stub] and not sheet.text[header, stub + 1 :].any():
        return []  # a row of amounts
    columns = [c for c in range(stub + 1, sheet.width) if sheet.rows[header][c]]
    # A caption in the corner, such as "Product", stands over labels and not over amounts.
    while columns and _holds_labels(sheet, header, columns[0]):
        del columns[0]
    ways = labels.spellings(sheet.row(header, columns))
    rows = _body(sheet, header, stub, columns, {key for way in ways for key in way})
    best: list[Block] = []
    for keys in labels.comparisons(labels.spellings(sheet.column(stub, rows)), ways):
        row_keys, column_keys = _with_regions(sheet, rows, columns, *keys)
        common = labels.shared(row_keys, column_keys)
        blocks = []
        for down, across in product(
            _runs(rows, row_keys, common), _runs(columns, column_keys, common)
        ):
            pairs = _match_in_order(list(down), list(across), [*down.values()], [*across.values()])
            blocks.append(Block(pairs, header, stub, labelled=(rows, columns)))
        if blocks and _is_plausible(sheet, blocks[0]):
            best = max(best, blocks, key=lambda blocks: len(blocks[0].pairs) if blocks else 0)
    return [block for block in best if len(block.pairs) > 1]


def _holds_labels(sheet: Sheet, header: int, column: int) -> bool:
    below = slice(header + 1, header + 1 + 2 * BAND)
    return sheet.text[below, column].sum() > 1 and not sheet.amount[below, column].any()


def _body(sheet: Sheet, header: int, stub: int, columns: list[int], known: set[str]) -> list[int]:
    """The rows under a header, as far as the heading of the next table."""
    texts = sheet.text[header + 1 :, columns].sum(axis=1)
    amounts = sheet.amount[header + 1 :, columns].sum(axis=1)
    rows: list[int] = []
    begun = False
    for row, (words, numbers) in enumerate(zip(texts, amounts, strict=True), header + 1):
        label = sheet.rows[row][stub]
        if words > max(1, numbers) and not (label and labels.fold(label) in known):
            if begun and not _goes_on(sheet, header, stub, rows, row):
                break
        elif label or begun:
            rows.append(row)
            begun = begun or numbers > 1
    return rows


def _goes_on(sheet: Sheet, header: int, stub: int, above: list[int], row: int) -> bool:
    """Whether a row repeats the header over further sectors, as at the top of a printed page."""
    if sheet.rows[row] != sheet.rows[header] or row + 1 == len(sheet.rows):
        return False
    following = sheet.rows[row + 1][stub]
    return following in set(sheet.rows[header]) - {"", *sheet.column(stub, above)}


def _with_regions(
    sheet: Sheet, rows: list[int], columns: list[int], row_keys: Keys, column_keys: Keys
) -> tuple[Keys, Keys]:
    """Keys that a second header and stub make distinct, when sectors repeat for each country."""
    common = labels.shared(row_keys, column_keys)
    matched = [row for row, key in zip(rows, row_keys, strict=True) if key in common]
    if len(matched) == len(common):
        return row_keys, column_keys
    left = next(c for c, key in zip(columns, column_keys, strict=True) if key in common)

    def joined(regions: list[str], keys: Keys) -> Keys:
        both = zip(labels.filled_forward(regions), keys, strict=True)
        return [f"{labels.fold(region)}/{key}" if key else "" for region, key in both]

    downs = [joined(sheet.column(s, rows), row_keys) for s in range(left)[-BAND:]]
    acrosses = [joined(sheet.row(h, columns), column_keys) for h in range(matched[0])[-BAND:]]
    options = [(row_keys, column_keys), *product(downs, acrosses)]
    return max(options, key=lambda keys: len(labels.shared(*keys)))


def _runs(places: list[int], keys: Keys, common: set[str]) -> list[dict[int, str]]:
    """The places of the matched keys, split wherever most of the list of sectors starts again."""
    matched = [(place, key) for place, key in zip(places, keys, strict=True) if key in common]
    runs: list[dict[int, str]] = []
    seen: set[str] = set()
    for index, (place, key) in enumerate(matched):
        if not runs or (
            key == matched[0][1]
            and len(seen) > 1
            and len({k for _, k in matched[index : index + len(seen)]} & seen)
            > max(1, len(seen) / 2)
        ):
            runs.append({})
            seen = set()
        runs[-1][place] = key
        seen.add(key)
    return runs


def _match_in_order(
    rows: list[int], columns: list[int], row_keys: Keys, column_keys: Keys
) -> list[Pair]:
    """Pair equal keys. Of several columns with one key, each row takes the first still free."""
    free: dict[str, list[int]] = {}
    for column, key in zip(columns, column_keys, strict=True):
        free.setdefault(key, []).append(column)
    keyed = zip(rows, row_keys, strict=True)
    return [(row, free[key].pop(0)) for row, key in keyed if key and free.get(key)]


def _is_plausible(sheet: Sheet, block: Block) -> bool:
    """Chance matches are scattered, or lie far from the top left, or leave most of a table out."""
    n = len(block.pairs)
    if n < 2 or not sheet.amount[np.ix_(block.rows, block.columns)].any():
        return False
    amounts = sheet.amount[np.ix_(*block.labelled)]
    before, later = [], []
    for places, used, chosen in zip(
        block.labelled, (amounts.any(1), amounts.any(0)), (block.rows, block.columns), strict=True
    ):
        others = np.setdiff1d(np.array(places)[used], chosen)
        before.append((others < min(chosen)).sum())
        later.append((others > min(chosen)).sum())
    near = min(block.rows) - (block.header or 0) <= BAND + n / 4
    return near and min(before) <= max(1, n / 4) and min(later) <= 12 + 2 * n
