"""Find where a table starts, and whether it is an edge list or a matrix."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations

from ..cells.failures import ReadError
from ..cells.names import WEIGHTS, end_columns, key
from ..cells.table import Row, Table, filled, preview
from ..cells.weights import is_number, is_word, share_of_numbers
from .columns import Options
from .direction import role, trading_columns
from .edge_list import read_edge_list
from .links import Links
from .matrix import has_matching_labels, read_matrix
from .spills import check_no_adjacency_list

_TITLE_ROWS = 30  # how far down a header is looked for


def read_table(table: Table, options: Options) -> Links:
    """The network in a table that has no comments left."""
    if not table.rows:
        raise ValueError("it is empty, or holds only comments.")
    layout, header, columns = options.layout, options.header, options.columns
    named = _edge_header(table, None) is not None or trading_columns(table.rows[0][1])
    if layout != "matrix" and not (header or columns or named):
        check_no_adjacency_list(table)
    if not layout and (columns or options.weight):
        layout = "edges"
    start = None
    if header is not False and layout != "edges":
        start = _matrix_header(table)
        if start is not None and _has_words(table.rows[start][1]):
            layout = "matrix"
    if start is None and header is not False and layout != "matrix":
        start = _edge_header(table, columns)
        if start is not None:
            layout, header = "edges", True
    if start is None:
        start = _after_titles(table)
        if header is None and layout != "matrix" and _heads_edges(table.rows[start : start + 1000]):
            layout, header = "edges", True
    _check_titles(table, start)
    table = table.starting_at(start)
    if (layout or _guess_layout(table, header)) == "matrix":
        if table.rest:
            raise ValueError("it is too long to be a square matrix.")
        return read_matrix(table, header, options.decimal)
    return read_edge_list(table, options._replace(header=header))


def _has_words(cells: Iterable[str]) -> bool:
    return any(map(is_word, cells))


def _matrix_header(table: Table) -> int | None:
    for start, (_, cells) in enumerate(table.rows[:_TITLE_ROWS]):
        size = len(table.rows) - start - 1
        if size > 1 and filled(cells) >= size and has_matching_labels(table.starting_at(start)):
            # Numbers can match by chance, which is no reason to skip the rows above them.
            titled = start > 0 and not cells[0] and _has_words(table.rows[0][1])
            return start if titled or _has_words(cells) else None
    return None


def _edge_header(table: Table, columns: Sequence[str | int] | None) -> int | None:
    wanted = {name.strip().casefold() for name in columns or () if isinstance(name, str)}
    for start, (_, cells) in enumerate(table.rows[:_TITLE_ROWS]):
        if wanted:
            if wanted <= {cell.casefold() for cell in cells}:
                return start
        elif ends := end_columns(cells):
            # Split at spaces, "Loans from banks to firms" would pass for a header.
            if table.delimiter != " " or abs(ends[0] - ends[1]) == 1:
                return start
            if filled(cells) == filled(table.rows[-1][1]):
                return start
    # With other names for the two ends, a column called weight still marks the header.
    for start, (_, cells) in enumerate(table.rows[:_TITLE_ROWS]):
        if _names_a_weight(cells):
            return start
    return None


def _names_a_weight(cells: tuple[str, ...]) -> bool:
    return any(key(cell) == "weight" for cell in cells[2:]) and not any(map(is_number, cells))


def _heads_edges(rows: list[Row]) -> bool:
    """Whether the first row, though it has no source and target, can only be a list's header."""
    top, body = rows[0][1][: filled(rows[0][1])], Table(rows[1:])
    if not body.rows or len(top) > 100 or any(map(is_number, top)):
        return False
    columns = [set(body.column(i)) - {""} for i in range(len(top))]
    if any(cells.intersection(top) for cells in columns):
        return False
    worded = [cells for cells in columns if _has_words(cells)]
    if not worded[1:] and len(body.rows) in (len(top), len(top) - 1):
        return False  # it may be a matrix
    if pair := trading_columns(top):
        # "Supplier A, Customer B" is an edge if the rows below it are named like that.
        return not any(role(cell) for i in pair for cell in columns[i])
    numbers = any(cells and not _has_words(cells) for cells in columns)
    return len(top) > 3 and numbers and any(a & b for a, b in combinations(worded, 2))


def _after_titles(table: Table) -> int:
    """With no header to go by, only a line of one cell is taken for a title."""
    size = len(table.rows)
    if size > 1 and all(
        len(cells) == size + 1 and not _has_words(cells[1:]) for _, cells in table.rows
    ):
        return 0  # a matrix with labels on the side, whose first row may have no entries
    for start, (_, cells) in enumerate(table.rows):
        if len([cell for cell in cells if cell]) > 1 or not _has_words(cells):
            return start
    raise ReadError(
        f"it has only one column ({preview(table.column(0))}). An edge list needs a source and "
        "a target on each line. If they are there, pass delimiter=...",
        option="delimiter",
    )


def _check_titles(table: Table, start: int) -> None:
    """Refuse to skip a line that begins with the label of a node."""
    if start == 0:
        return
    first_line, top = table.rows[start]
    body = replace(table, rows=table.rows[start + 1 :])
    labels = {*body.column(0), *body.column(1)} - {""}
    for line, cells in table.rows[:start]:
        as_wide = filled(cells) == filled(top)
        if cells[0] in labels or (as_wide and labels.intersection(cells[:2])):
            raise ValueError(
                f"line {line} ({preview(cells)}) names a node, but stands above the table, "
                f"which starts on line {first_line}. Complete it and move it "
                "down, or start it with '# ' if it is a title."
            )


def _guess_layout(table: Table, header: bool | None) -> str:
    rows = [cells for _, cells in table.rows[:1000]]
    top, height, width = rows[0], len(table.rows), max(map(filled, rows))
    labelled_both_ways = set(top[1:]) & {cells[0] for cells in rows[1:]}
    if len(labelled_both_ways) > 2 and width > height:
        return "matrix"
    # An edge list has labels where a matrix has numbers. A few may be typing errors.
    second = [cells[1] for cells in rows[1:] if len(cells) > 1 and cells[1]]
    if second and share_of_numbers(second) <= 1 / 2:
        inner = [cell for cells in rows[1:20] for cell in cells[1:] if cell]
        return "matrix" if share_of_numbers(inner) > 3 / 4 else "edges"
    if any(key(cell) in WEIGHTS for cell in top[1:]):
        return "edges"
    if width not in (2, 3) or not top[0]:
        return "matrix"
    if height <= 4 and "" in table.column(0) + table.column(1):
        return "matrix"
    heights = {width}  # those at which it could be a matrix
    if header or _has_words(top[1:]) or top[:3] in (("0", "1", "2"), ("1", "2", "3")):
        heights.add(width + 1)  # with labels on top
    if width > 2 and _has_words(table.column(0)[1:]):
        heights.add(width - 1)  # with labels on the side
    square_with_blanks = height + len(table.blank_rows) == table.margin + len(top)
    if height in heights or (square_with_blanks and not _has_words(top)):
        raise ReadError(
            f"its {height} rows of {width} cells may be an edge list or a matrix. "
            "Pass layout='edges' or layout='matrix'.",
            option="layout",
        )
    return "edges"
