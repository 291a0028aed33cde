"""Lines that hold more than two names. Read as edges, they would lose all but the first two."""

from collections.abc import Iterator

from ..cells.table import Table, filled, preview
from ..cells.weights import is_number, is_word

_ENOUGH = 1000  # rows


def check_no_adjacency_list(table: Table) -> None:
    """Refuse a table in which each line lists a node and then its neighbours."""
    lines = [(line, cells[: filled(cells)][:_ENOUGH]) for line, cells in table.rows[:_ENOUGH]]
    rows = _without_weights([cells for _, cells in lines])
    if len({cells[0] for cells in rows}) < len(rows) or max(map(len, rows)) < 3:
        return
    if any(is_number(cell) for cells in rows for cell in cells):
        # They may be weights, unless the lines are too uneven for an edge list or a matrix.
        uneven = len({len(cells) for _, cells in table.rows[:_ENOUGH]}) > 2
        if not (uneven and all("".join(cells).isdecimal() for cells in rows)):
            return
    if not all(all(cells) and len(set(cells[1:])) == len(cells) - 1 for cells in rows):
        return
    labels = {cell for cells in rows for cell in cells[:2]}
    further = [cell for cells in rows for cell in cells[2:]]
    if sum(cell in labels for cell in further) > len(further) / 2:
        line, cells = next(row for row in lines if len(row[1]) > 2)
        spaced = ", or if its names hold spaces" if table.delimiter == " " else ""
        raise ValueError(
            f"line {line} ({preview(cells)}) names more than two nodes. If it is an adjacency "
            f"list{spaced}, write one edge on each line, as source,target or source,target,weight."
        )


def _without_weights(rows: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """If a weight follows each neighbour, as in "a, b 2, c 5" or "a b:2 c:5", only the names."""
    names = []
    for first, *rest in rows:
        words = " ".join(rest).replace(":", " ").split()
        if len(words) % 2 or not all(map(is_word, words[::2])) or any(map(is_word, words[1::2])):
            return rows
        names.append((first, *words[::2]))
    return names if len(set(map(len, names))) > 1 else rows


def split_name_notes(body: Table) -> Iterator[str]:
    """For a list with no header, split at spaces. It is refused if its names hold some."""
    head = Table(body.rows[:_ENOUGH])
    labels = {*head.column(0), *head.column(1)}
    spilled = [row for row in head.rows if len(row[1]) > 2 and _is_name(row[1][2])]
    sure = [row for row in spilled if row[1][2] in labels]
    advice = "If names hold spaces, put quotes around each, or commas between the cells."
    if sure:
        line, cells = sure[0]
        raise ValueError(
            f"line {line} ({preview(cells)}) starts with more than two words. {advice}"
        )
    if spilled:
        line, cells = spilled[0]
        yield f"line {line} was read as {cells[0]!r} to {cells[1]!r}. {advice}"


def _is_name(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not is_number(cell)
