"""Read a table that has one edge on each row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ..cells.failures import Choice, ReadError
from ..cells.limits import check_memory
from ..cells.names import WEIGHTS, key
from ..cells.table import Table, Unusable, filled, preview
from ..cells.weights import is_number, parse_weights
from .accounts import accounts_notes
from .columns import Listing, Options, naming_ends, pick_columns
from .direction import BUYER, SUPPLIER, Ends, mutual_rows, role
from .doubts import mixture_notes, third_column_notes
from .links import Links, both_ways, labelled_links
from .spills import split_name_notes

_BYTES_PER_LINE = 120  # copies of its columns, its weight, and the numbers of its ends
_FOOTNOTE = re.compile(r"(sources?|notes?|data|units?|quelle|fonte|fuente) ?: ", re.IGNORECASE)


def read_edge_list(table: Table, options: Options) -> Links:
    """The edges, with nodes in the order in which they first appear."""
    check_memory(_BYTES_PER_LINE * len(table.column(0)))
    listing = _below_header(table, options)
    names = listing.names
    notes: list[str] = []
    if table.delimiter == " " and not names and not options.columns:
        notes += split_name_notes(listing.body)
    _check_widths(table, listing.body, listing.width, bool(names))
    ends, position = pick_columns(listing, options)
    body, left_out = _with_both_ends(listing, ends, options)
    notes += left_out
    if position is not None:
        notes += accounts_notes(listing, ends, options)

    sources, targets = _labels(body, ends.first), _labels(body, ends.second)
    if names:
        _check_no_second_header(body, names, ends[:2], sources, targets)
    _check_no_footnote(body, sources, targets)
    weights = np.ones(len(sources))
    if position is not None:
        weights = parse_weights(
            body.column(position),
            lambda i: table.place(body.rows[i][0], position),
            options.decimal,
            table.delimiter,
        )
    links = labelled_links(sources, targets, weights)
    if not names and options.weight is None and position is not None:
        notes += third_column_notes(body, weights)
    notes += mixture_notes(links, names, (ends.first, ends.second, position), body.column)
    mutual, unknown_marks = mutual_rows(names, body.column)
    links = both_ways(links._replace(notes=(*notes, *unknown_marks)), mutual)
    return _turned(links, names, ends, options)


def _below_header(table: Table, options: Options) -> Listing:
    header = options.header
    if header is None:
        given = (*(options.columns or ()), options.weight)
        named = any(isinstance(column, str) for column in given)
        header = named or _starts_with_header(table, options.columns)
    top = table.rows[0][1]
    width = max(filled(top), 2)
    if not header:
        return Listing(table, (), width)
    if len(table.rows) == 1:
        raise ValueError("it has a header but no edges.")
    return Listing(replace(table, rows=table.rows[1:]), (*top, "")[:width], width)


def _with_both_ends(listing: Listing, ends: Ends, options: Options) -> tuple[Table, list[str]]:
    """Lines that lack an end are left out only when the caller has named the two columns."""
    body = listing.body
    sources, targets = body.column(ends.first), body.column(ends.second)
    if all(sources) and all(targets):
        return body, []
    whole, lacking = [], []
    for row, source, target in zip(body.rows, sources, targets, strict=True):
        if source and target:
            whole.append(row)
        else:
            lacking.append((row[0], ends.second if source else ends.first))
    line, column = lacking[0]
    if not whole:
        raise ValueError(f"{body.place(line, column)} has no label, and no line has both ends.")
    if not options.columns:
        raise ReadError(
            f"{body.place(line, column)} has no label. Fill it in or, if the line is a title, a "
            "note or a total, start it with '# '.",
            option="columns",
            choices=[Choice("To leave out such lines", _same_reading(listing, ends, options))],
        )
    name = listing.names[column] if listing.names else ""
    more = f", with {len(lacking) - 1:,} more that lack an end" if len(lacking) > 1 else ""
    note = f"line {line} has no {name or 'second end'}, and was left out{more}."
    return replace(body, rows=whole), [note]


def _same_reading(listing: Listing, ends: Ends, options: Options) -> dict[str, Any]:
    """With no header, naming the columns would put the third in doubt."""
    settings = naming_ends(listing, ends)
    if not listing.names and options.weight is None and listing.width > 2:
        settings["weight"] = listing.argument(2)
    return settings


def _turned(links: Links, names: Sequence[str], ends: Ends, options: Options) -> Links:
    """Names and rows="suppliers" may both ask for the edges to be reversed. That happens once."""
    if ends.backwards:
        return links._replace(reverse=True)
    if not (names and options.suppliers_first):
        return links
    first, second = names[ends.first], names[ends.second]
    if role(first) == role(second) or not (role(first) == BUYER or role(second) == SUPPLIER):
        return links
    if options.columns:
        note = (
            f"rows='suppliers' was not applied, since columns= already makes {first!r} depend on "
            f"{second!r}. For the opposite, swap the two and leave out rows=."
        )
        return links._replace(reverse=False, notes=(*links.notes, note))
    note = f"rows='suppliers' made {second!r} depend on {first!r}. Leave it out for the opposite."
    return links._replace(notes=(*links.notes, note))


def _check_widths(table: Table, body: Table, width: int, header: bool) -> None:
    if any(any(column) for column in body.rest[width:]):
        raise ValueError("its rows differ in length.")
    for line, cells in body.rows:
        if len(cells) > width and filled(cells) > width:
            error = table.ragged((line, cells), width)
            if header:
                raise error
            raise ValueError(f"{error} Line {table.rows[0][0]} has {width}.")


def _check_no_second_header(
    body: Table, top: Sequence[str], ends: Sequence[int], sources: list[str], targets: list[str]
) -> None:
    """Two files that were joined leave one."""
    names = top[ends[0]], top[ends[1]]
    if names[0] not in sources:
        return
    for i, edge in enumerate(zip(sources, targets, strict=True)):
        if edge == names:
            line, _ = body.rows[i]
            raise ValueError(f"line {line} repeats the header. Delete it.")


def _check_no_footnote(body: Table, sources: list[str], targets: list[str]) -> None:
    """A note such as "Source: BEA, 2020" has as many cells as an edge."""
    for i in range(max(len(sources) - 5, 1), len(sources)):
        if _FOOTNOTE.match(sources[i]) and sources[i] not in targets and ":" not in sources[0]:
            line, cells = body.rows[i]
            raise ValueError(
                f"line {line} ({preview(cells)}) looks like a footnote. Start it with '# ', or "
                "move it to the top of the list if it is an edge."
            )


def _starts_with_header(table: Table, columns: Sequence[str | int] | None) -> bool:
    """Whether a first row without the usual names is a header all the same."""
    line, top = table.rows[0]
    rest = replace(table, rows=table.rows[1:])
    if any(key(cell) in WEIGHTS for cell in top[2:]) and not any(map(is_number, top)):
        return True
    ends = [int(column) - 1 - table.margin for column in columns] if columns else [0, 1]
    first = {cell for i, cell in enumerate(top) if i in ends}
    labels: set[str] = set()
    for end in ends:
        if end >= 0:
            labels.update(filter(None, rest.column(end)))
    if not rest.rows or first & labels or all(map(is_number, chain(first, labels))):
        return False
    # A number after the labels makes it an edge, unless it may be a year that heads a column.
    weighted = any(is_number(c) and not re.fullmatch(r"(19|20)\d\d", c) for c in top[2:])
    if weighted and all(map(is_number, first)) == all(map(is_number, labels)):
        return False
    raise ReadError(
        f"line {line} ({preview(top)}) may be a header or an edge. Pass header=True or "
        "header=False, or head the column that depends source, and the other target.",
        option="header",
    )


def _labels(body: Table, index: int) -> list[str]:
    labels = body.column(index)
    if body.delimiter is not None:
        return labels
    if Unusable in map(type, labels):
        for label, (line, _) in zip(labels, body.rows, strict=True):
            body.check_label(label, line, index)
    return list(map(str, labels))
