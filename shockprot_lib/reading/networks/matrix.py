"""Read a square table, with labels on top, on the side, on both or on neither."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...support.totals import totals_at
from ..cells.failures import ReadError
from ..cells.limits import check_memory
from ..cells.table import Row, Table, filled, preview
from ..cells.weights import is_number, is_word, parse_weights
from .links import Links, matrix_links

_BYTES_PER_CELL = 70  # while it becomes a number, and totals are sought


def has_matching_labels(table: Table) -> bool:
    """Whether the first row, with or without a corner cell, lists the rest of the first column."""
    top, side = table.rows[0][1], table.column(0)[1:]
    top = top[: filled(top)]
    if len(top) == len(side) and max(len(cells) for _, cells in table.rows) <= len(side):
        return False  # with no corner, the rows below would be longer than the first
    return "" not in side and sorted(side) in (sorted(top), sorted(top[1:]))


def read_matrix(table: Table, header: bool | None, decimal: str | None) -> Links:
    """The entries of a matrix, with nodes in the order of its rows."""
    _check_labels_come_first(table)
    on_top, on_side = _find_labels(table, header)
    top_line, top = table.rows[0]
    rows = table.rows[1:] if on_top else table.rows
    if not rows:
        raise ValueError("it has labels but no numbers.")
    top_labels: dict[str, int] = {}
    side_labels: dict[str, int] = {}
    notes: set[int] = set()
    if on_top:
        top = top[: filled(top)]
        first_label = 0
        if on_side and _has_corner(top, rows):
            first_label = 1
            top = _spelled_as_rows(top, table.column(0)[1:])
            notes = _note_columns(top, replace(table, rows=rows))
        heads = [(top[i], top_line, i) for i in range(first_label, len(top)) if i not in notes]
        top_labels = _labels(table, heads)
    if on_side:
        side_labels = _labels(table, [(cells[0], line, 0) for line, cells in rows])
    elif on_top:
        restored = sorted(rows + [row for row in table.blank_rows if row[0] > top_line])
        if len(restored) == len(top_labels):
            rows = restored
    elif not any("0" in cells for _, cells in rows):
        table = _with_blanks_as_zeros(table)
        rows = table.rows
    if on_top and on_side:
        _check_same_labels(side_labels, top_labels)

    size = len(rows)
    text_columns = notes | {0} if on_side else notes
    _check_square(table, rows, len(text_columns), len(top_labels))
    used = [i for i in range(size + len(text_columns)) if i not in text_columns]

    def place(index: int) -> str:
        row, column = divmod(index, size)
        return table.place(rows[row][0], used[column])

    check_memory(_BYTES_PER_CELL * size**2)
    entries = [cells[i] or "0" for _, cells in rows for i in used]
    values = parse_weights(entries, place, decimal, table.delimiter).reshape(size, size)
    if on_top and on_side:
        values = values[:, [top_labels[label] for label in side_labels]]
    nodes: Sequence[Hashable] = list(side_labels or top_labels) or range(size)
    total = totals_at(values, tuple(nodes))
    if total is not None:
        line, _ = rows[total]
        raise ValueError(f"line {line} and its column hold totals, not a node. Delete both.")
    return matrix_links(nodes, values)


def _check_labels_come_first(table: Table) -> None:
    (_, top), *rest = table.rows
    if len(rest) < 2 or _mostly_words(table.column(0)[1:]):
        return
    line, cells = rest[0]
    top_labels = set(top) - {""}
    for i, cell in enumerate(cells[1:], 1):
        if is_word(cell) and top_labels.issuperset(table.column(i)[1:]):
            raise ValueError(
                f"the row labels start at {table.place(line, i)}. Move that column to the far left."
            )


def _mostly_words(cells: Sequence[str]) -> bool:
    """One word among many numbers is a bad cell, not a sign of labels."""
    words = sum(map(is_word, cells))
    return words > 1 or (words == 1 and len(cells) == 1)


class _Labelled(NamedTuple):
    on_top: bool
    on_side: bool


def _find_labels(table: Table, header: bool | None) -> _Labelled:
    """Where the labels are."""
    line, whole_top = table.rows[0]
    top, first = whole_top[: filled(whole_top)], table.column(0)
    side = first[1:]
    height, width = len(first), max(filled(cells) for _, cells in table.rows)
    if header is False:
        return _Labelled(on_top=False, on_side=_mostly_words(first))

    matching = height > 1 and has_matching_labels(table)
    words = any(map(is_word, top))
    lacks_corner = 2 < len(top) < width and len(set(top)) == len(top)
    if matching and (header or words or lacks_corner):
        return _Labelled(on_top=True, on_side=True)
    if header:
        if height < width and len(top) == width and not _mostly_words(top[1:]):
            # A column more than rows: the labels can only be on the side.
            return _Labelled(on_top=False, on_side=True)
        on_side = _mostly_words(side) or len(top) < width or height != len(top) + 1
        return _Labelled(on_top=True, on_side=on_side)
    if _mostly_words(side) or (words and not is_number(top[0]) and height == 2 and width > 2):
        on_top = _mostly_words(top[1:]) or not top[0] or height >= len(whole_top)
        return _Labelled(on_top=on_top, on_side=True)
    if _mostly_words(top):
        on_side = not top[0] or (height == width and all(first) and not table.blank_rows)
        return _Labelled(on_top=True, on_side=on_side)

    # What is left is all numbers, and some of them may be labels.
    in_both = set(top[1:]).intersection(side) - {""}
    alike = len(in_both) >= height / 2
    if alike and not top[0] and all(all(cells[:width]) for _, cells in table.rows[1:]):
        return _Labelled(on_top=True, on_side=True)  # the corner is the only blank
    distinct = len(side) > 1 and len(set(side)) == len(set(top[1:])) == len(side)
    if distinct and (matching or (alike and not top[0])) and all(map(str.isdigit, side)):
        raise ReadError(
            f"line {line} ({preview(top)}) and the first column may be labels or weights. "
            "Pass header=True if they are labels, or header=False.",
            option="header",
        )
    return _Labelled(on_top=False, on_side=False)


def _has_corner(top: tuple[str, ...], rows: list[Row]) -> bool:
    """R leaves out the cell above the row labels, and so does any file split at spaces."""
    if not top[0]:
        return True
    if top[0] in {cells[0] for _, cells in rows}:
        return top[0] in top[1:] and len(top) > len(rows)
    return len(top) >= max(filled(cells) for _, cells in rows)


def _spelled_as_rows(top: tuple[str, ...], side: list[str]) -> tuple[str, ...]:
    """A header may be in capitals, as long as case does not tell two nodes apart."""
    spelling = {label.casefold(): label for label in side}
    if len(spelling) < len(side):
        return top
    return tuple(spelling.get(label.casefold(), label) for label in top)


def _note_columns(top: tuple[str, ...], body: Table) -> set[int]:
    """Columns of descriptions or remarks: they are headed by no node, and hold only words."""
    side = set(body.column(0))
    extra = {i: body.column(i) for i in range(1, len(top)) if top[i] not in side}
    return {i for i, cells in extra.items() if any(cells) and not any(map(is_number, cells))}


def _labels(table: Table, cells: list[tuple[str, int, int]]) -> dict[str, int]:
    """The position of each label, from (label, line, column)."""
    positions: dict[str, int] = {}
    for label, line, column in cells:
        table.check_label(label, line, column)
        if label in positions:
            _, first_line, first_column = cells[positions[label]]
            raise ValueError(
                f"{table.place(line, column)} repeats the label {label!r} of "
                f"{table.place(first_line, first_column)}. Give each node its own label."
            )
        positions[str(label)] = len(positions)
    return positions


def _with_blanks_as_zeros(table: Table) -> Table:
    """Where zeros are left blank, blank rows and columns are nodes and not padding."""
    rows = [(line, ("",) * table.margin + cells) for line, cells in table.rows]
    rows = sorted(rows + table.blank_rows)
    if all(len(cells) == len(rows) for _, cells in rows):
        return replace(table, rows=rows, margin=0)
    # A sheet does not store its blank rows, but its line numbers skip them.
    last_line, _ = rows[-1]
    gaps = bool(table.blank_rows) if table.delimiter else last_line > len(rows)
    size = len(table.rows)
    if (table.margin or gaps) and any("" in cells[:size] for _, cells in table.rows):
        raise ValueError(
            "it has no labels, so its blank rows and columns may be nodes or padding. "
            "Add labels, or write the zeros."
        )
    return table


def _check_same_labels(side: dict[str, int], top: dict[str, int]) -> None:
    only_rows = preview(label for label in side if label not in top)
    only_columns = preview(label for label in top if label not in side)
    if only_rows or only_columns:
        raise ReadError(
            f"its rows and columns have different labels. Only rows: {only_rows or 'none'}. "
            f"Only columns: {only_columns or 'none'}. Spell each label the same way in both, "
            "and delete totals and notes. If it is an edge list, pass layout='edges'.",
            option="layout",
        )


def _check_square(table: Table, rows: list[Row], text_columns: int, labels: int) -> None:
    widths = sorted(filled(cells) - text_columns for _, cells in rows)
    usual = labels or widths[len(widths) // 2]
    widest = labels or max(len(cells) for _, cells in rows) - text_columns
    if not usual <= len(rows) <= widest:
        raise ReadError(
            f"it has {len(rows)} rows and {usual} columns of weights, but a matrix is square. "
            "Pass header=True if it has numbers as labels, or layout='edges' for an edge list.",
            option="header",
        )
    width = len(rows) + text_columns
    for row in rows:
        if len(row[1]) < width or filled(row[1]) > width:
            raise table.ragged(row, width)
