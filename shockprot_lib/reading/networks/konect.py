"""Read the edge lists of the KONECT collection, whose first lines say what they hold."""

import re

import numpy as np

from ..cells.comments import without_comments
from ..cells.delimited import read_delimited
from ..cells.table import Table, filled
from ..cells.weights import parse_weights
from .columns import Options
from .edge_list import read_edge_list
from .links import Links, labelled_links

KONECT = re.compile(
    r"\s*%[ \t]*(?P<kind>sym|asym|bip)[ \t]+(?P<weights>\w*(?:weighted|positive|signed|dynamic))\s+"
    r"(?:%[ \t]*(?P<edges>\d+)[ \t]+(?P<left>\d+)[ \t]+(?P<right>\d+))?"
)


def read_konect(header: re.Match[str], options: Options, by_column: bool) -> Links:
    """The columns are source, target, weight and time. Each side of `bip` is numbered from 1."""
    text = header.string
    delimiter = "," if re.search(r"(?m)^\w+,", text[:20_000]) else " "
    table = read_delimited(text, delimiter, comments=True, by_column=by_column)
    table = without_comments(table, comments=True)
    if not table.rows:
        raise ValueError("it has a header but no edges.")
    options = options._replace(header=False)
    if header["weights"] == "dynamic" and any(cell.startswith("-") for cell in table.column(2)):
        links = read_edge_list(table, options._replace(weight=False))
        links = _last_state(links, table, undirected=header["kind"] == "sym")
    elif options.weight is None and filled(table.rows[0][1]) == 4:
        links = read_edge_list(table, options._replace(weight=3))
    else:
        links = read_edge_list(table, options)
    notes, listed, size = links.notes, len(links.weights), int(header["left"] or 0)
    left = right = list(map(str, links.nodes))
    if header["kind"] == "bip":
        left = [f"left {node}" for node in links.nodes]
        right = [f"right {node}" for node in links.nodes]
        size += int(header["right"] or 0)
    # Where links may be repeated, 1 2 and 2 1 are two of them. Otherwise they are one.
    repeats = header["kind"] == "sym" and bool(re.match("positive|multi", header["weights"]))
    if repeats or header["kind"] == "bip":
        sources = [left[i] for i in links.sources]
        targets = [right[j] for j in links.targets]
        links = labelled_links(sources, targets, links.weights, mutual=[True] * listed)
    if listed < int(header["edges"] or 0) or len(links.nodes) < size:
        notes += (
            f"its header counts {header['edges']} edges and {size} nodes, but it lists "
            f"{listed} and {len(links.nodes)}. Check that the file is whole.",
        )
    return links._replace(undirected=header["kind"] == "sym", notes=notes)


def _last_state(links: Links, table: Table, undirected: bool) -> Links:
    """In a history, +1 adds an edge and -1 removes it. Those that are there at the end weigh 1."""

    def numbers(column: int) -> np.ndarray:
        def place(i: int) -> str:
            return table.place(table.rows[i][0], column)

        return parse_weights(table.column(column), place, signed=True)

    changes = numbers(2)
    if len(changes) > len(links.weights):
        raise ValueError("some of its lines lack an end. Download it again.")
    timed = filled(table.rows[0][1]) > 3
    order = np.argsort(numbers(3), kind="stable") if timed else np.arange(len(changes))
    ends = np.column_stack([links.sources, links.targets])
    if undirected:
        ends.sort(axis=1)
    newest_first = order[::-1]
    last = newest_first[np.unique(ends[newest_first], axis=0, return_index=True)[1]]
    weights = np.zeros(len(changes))
    weights[last] = changes[last] > 0
    note = "it adds and removes edges over time, and was read as it stands at the end."
    return links._replace(weights=weights, notes=(*links.notes, note))
