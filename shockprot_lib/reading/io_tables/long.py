"""Turn a long file, which has one flow on each line, into a table with a row for each supplier.

What needs pandas is imported late, so that an ordinary table does not wait for it.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ...support.text import counted
from ..cells.delimited import read_delimited
from ..cells.failures import ReadError
from ..cells.source import load
from ..cells.table import filled
from ..cells.text import decode
from ..cells.workbook import is_workbook, read_workbook
from .long_columns import Cells, column_names, direction, guess_flows, heading_at
from .long_stream import Stream
from .sheet import Sheet

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Request:
    """The arguments of ``read_io_table``, which an error's advice has to repeat."""

    file: Path
    sheet: str | None = None
    flows: Sequence[str] | None = None
    where: Mapping[str, Any] | None = None
    output: str | None = None
    consumption: str | Sequence[str] | None = None
    encoding: str | None = None
    imports: str | Sequence[str] | None = None

    def call(self) -> str:
        given = {field.name: getattr(self, field.name) for field in fields(self)[1:]}
        named = [f"{name}={value!r}" for name, value in given.items() if value]
        return f"sl.read_io_table({', '.join([repr(str(self.file)), *named])})"


def read_long(request: Request) -> tuple[Sheet, list[str]] | None:
    """The table that `flows` and `where` pick, with notes on it. Without `flows`, None."""
    _check_arguments(request)
    stream = Stream.of(request.file, request.encoding)
    if request.flows is None:
        # A large one is refused here, before the ordinary reader spends minutes on it.
        if stream and _may_be_long(stream):
            stream.check_size()
            _advise(stream.heading, stream.sample(), request, sample=True)
        return None
    if stream is None:
        heading, body = _whole_file(request)
        request = _with_columns(request, heading)
        return _table([_frame(heading, body)], request)
    stream.check_size()
    request = _with_columns(request, stream.heading)
    try:
        return _table(stream.pieces(), request)
    except UnicodeDecodeError as error:
        return _table(replace(stream, encoding=stream.other_encoding(error)).pieces(), request)


def refuse_long(sheet: Sheet, request: Request) -> None:
    """Give the call to make, if a sheet has one flow on each line."""
    at = heading_at(sheet.rows)
    if at is not None:
        _advise(sheet.rows[at], sheet.rows[at + 1 :], request)
    if request.where:
        raise ReadError(
            "where= picks the lines of a file with one flow on each.",
            "If this is one, name its columns with flows=(supplier, buyer, amount).",
            option="flows",
        )


def _check_arguments(request: Request) -> None:
    flows, where = request.flows, request.where
    if flows is not None and not (isinstance(flows, tuple | list) and len(flows) == 3):
        raise ReadError(
            f"flows={flows!r} must name three columns: (supplier, buyer, amount).", option="flows"
        )
    if where is not None and not (
        isinstance(where, Mapping) and all(map(np.isscalar, where.values()))
    ):
        raise ReadError(
            f"where={where!r} must give one value for each column, as in where={{'year': 2020}}.",
            option="where",
        )


def _may_be_long(stream: Stream) -> bool:
    """A sorted file may start with one buyer only, but its lines are short and many."""
    return len(stream.head) > 100 and len(stream.head) > 2 * len(stream.heading)


def _flows(request: Request) -> list[str]:
    return list(request.flows or ())


def _with_columns(request: Request, heading: Cells) -> Request:
    """The request with each column named as the file names it."""
    from .long_lines import find_column

    names = column_names(heading)
    flows = tuple(find_column(name, names, "flows") for name in _flows(request))
    if len(set(flows)) < 3:
        raise ReadError(f"flows={flows!r} must name three different columns.", option="flows")
    given = request.where or {}
    where = {find_column(name, names, "where"): value for name, value in given.items()}
    return replace(request, flows=flows, where=where)


def _whole_file(request: Request) -> tuple[Cells, list[Cells]]:
    data, suffix = load(request.file)
    if is_workbook(data, suffix):
        table = read_workbook(data, request.sheet)
    else:
        table = read_delimited(decode(data, request.encoding), None, None)
    rows = [cells for _, cells in table.rows]
    at = heading_at(rows)
    if at is None or at + 1 == len(rows):
        raise ReadError(
            "flows= needs a line that names three columns or more, and flows under it.",
            option="flows",
        )
    for row in table.rows[at + 1 :]:
        if filled(row[1]) > len(rows[at]):
            raise table.ragged(row, len(rows[at]))
    return rows[at], rows[at + 1 :]


def _frame(heading: Cells, body: Sequence[Cells]) -> "pd.DataFrame":
    import pandas as pd

    width = len(heading)
    rows = [(cells + ("",) * width)[:width] for cells in body]
    return pd.DataFrame(rows, columns=column_names(heading), dtype=object)


def _advise(heading: Cells, body: Sequence[Cells], request: Request, sample: bool = False) -> None:
    """If these lines are a long file's, refuse them with the whole call to make."""
    flows = guess_flows(heading, body)
    if flows is None:
        return
    from .long_lines import pick

    request = _with_columns(replace(request, flows=flows), heading)
    lines = _frame(heading, body)
    supplier, buyer, _ = flows
    advice = direction(supplier, buyer, lines[supplier], lines[buyer])
    if request.where and not sample:
        lines = pick([lines], flows, request.where)
    raise ReadError(
        "it has one flow on each line, so flows= must name the supplier, the buyer and the amount.",
        f"{advice}{_choice(_named_lines(lines, flows), request, sample)}",
        option="flows",
    )


def _choice(lines: "pd.DataFrame", request: Request, sample: bool = False) -> str:
    """What varies between a pair's lines, and a call that picks one table."""
    from .long_lines import fullest, telling_apart, values_of

    columns = telling_apart(lines, _flows(request), sample=sample)
    where = {**fullest(lines, columns), **(request.where or {})}
    call = f"\n  {replace(request, where=where).call()}"
    if not columns:
        return call
    seen = ", to judge by a sample of its lines" if sample else ""
    values = "".join(f"\n  {values_of(lines, column)}" for column in columns)
    return (
        f" It holds several tables, which are never added up. They differ in these columns{seen}:"
        f"{values}\nPick one with where=, as in{call}"
    )


def _named_lines(lines: "pd.DataFrame", flows: Sequence[str]) -> "pd.DataFrame":
    return lines[(lines[flows[0]] != "") & (lines[flows[1]] != "")]


def _table(pieces: Iterable["pd.DataFrame"], request: Request) -> tuple[Sheet, list[str]]:
    from .long_lines import pick, values_of, varying
    from .long_pivot import pivot

    flows = _flows(request)
    supplier, buyer, amount = flows
    picked = pick(pieces, flows, request.where or {})
    lines = _named_lines(picked, flows)
    if lines.empty:
        raise ReadError(f"no line has both a {supplier!r} and a {buyer!r}.", option="flows")
    _refuse_repeats(lines, request)
    notes = []
    if unnamed := len(picked) - len(lines):
        notes.append(f"Left out {counted(unnamed, 'line')} with no supplier or no buyer")
    if blank := int((lines[amount] == "").sum()):
        notes.append(f"The amount is missing on {counted(blank, 'line')}, and became zero")
    for column in varying(lines, flows):
        notes.append(
            f"No pair repeats, but the lines differ in {values_of(lines, column)}. If these are "
            "separate tables, pick one with where="
        )
    sheet, doubts = pivot(lines, supplier, buyer, amount)
    return sheet, notes + doubts


def _refuse_repeats(lines: "pd.DataFrame", request: Request) -> None:
    from .long_lines import telling_apart

    flows = _flows(request)
    repeated = lines.duplicated(flows[:2])
    if not repeated.any():
        return
    supplier, buyer = lines[flows[:2]].iloc[repeated.argmax()]
    problem = f"the flow from {supplier!r} to {buyer!r} is on more than one line."
    if telling_apart(lines, flows):
        raise ReadError(problem + _choice(lines, request), option="where")
    raise ReadError(
        problem,
        "No column of labels tells them apart, and lines are never added up. Remove the copies, "
        f"or add them up first, as pandas does with groupby({flows[:2]})[{flows[2]!r}].sum().",
    )
