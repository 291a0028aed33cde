"""Turn a long file, which has one flow on each line, into a table with a row for each supplier.

pandas is imported late, so that an ordinary table does not wait for it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..cells.delimited import read_delimited
from ..cells.failures import ReadError
from ..cells.source import load
from ..cells.table import Table
from ..cells.text import decode
from ..cells.workbook import is_workbook, read_workbook
from .long_columns import column_names, direction, guess_flows
from .long_lines import find_column, fullest, named, pick, telling_apart, values_of, why_repeated
from .long_pivot import pivot
from .long_stream import Lines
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
        words = [f"{name}={value!r}" for name, value in given.items() if value]
        return f"sl.read_io_table({', '.join([repr(str(self.file)), *words])})"


def read_long(request: Request) -> tuple[Sheet, list[str]] | None:
    """The table that `flows` and `where` pick, with notes on it. Without `flows`, None."""
    _check_arguments(request)
    lines = Lines.start_of(request.file, request.encoding)
    if request.flows is None:
        # A large one is refused here, before the ordinary reader spends minutes on it. A sorted
        # file may start with one buyer only, but its lines are short and many.
        is_tall = lines and len(lines.head.rows) > max(100, 2 * len(lines.heading))
        if lines and is_tall and (advice := advice_on(lines, request)):
            raise advice
        return None
    lines = lines or _whole_file(request)
    request = _with_columns(request, lines)
    flows = list(request.flows or ())
    picked = pick(lines.pieces(), flows, request.where or {})
    _refuse_repeats(named(picked, flows), flows, request)
    return pivot(picked, flows, lines.head.delimiter)


def refuse_long(sheet: Sheet, request: Request) -> None:
    """Give the call to make, if a sheet has one flow on each line."""
    lines = Lines.of(Table(list(zip(sheet.lines, sheet.rows, strict=True))))
    if lines and (advice := advice_on(lines, request)):
        raise advice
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


def _with_columns(request: Request, lines: Lines) -> Request:
    """The request with each column named as the file names it."""
    names = column_names(lines.heading)
    flows = tuple(find_column(name, names, "flows") for name in request.flows or ())
    if len(set(flows)) < 3:
        raise ReadError(f"flows={flows!r} must name three different columns.", option="flows")
    given = request.where or {}
    where = {find_column(name, names, "where"): value for name, value in given.items()}
    return replace(request, flows=flows, where=where)


def _whole_file(request: Request) -> Lines:
    data, suffix = load(request.file)
    if is_workbook(data, suffix):
        table = read_workbook(data, request.sheet)
    else:
        table = read_delimited(decode(data, request.encoding), None, None)
    if lines := Lines.of(table):
        return lines
    raise ReadError(
        "flows= needs a line that names three columns or more, and flows under it.", option="flows"
    )


def advice_on(lines: Lines, request: Request) -> ReadError | None:
    """If these lines are a long file's, a refusal with the whole call to make."""
    rows, is_sample = lines.sample(), lines.file is not None
    flows = guess_flows(lines.heading, rows)
    if flows is None:
        return None
    request = _with_columns(replace(request, flows=flows), lines)
    frame = lines.frame(rows)
    advice = direction(flows[0], flows[1], frame[flows[0]], frame[flows[1]])
    frame = named(pick([frame], flows, {} if is_sample else request.where or {}), flows)
    columns = telling_apart(frame, flows, sample=is_sample)
    return ReadError(
        "it has one flow on each line, so flows= must name the supplier, the buyer and the amount.",
        advice + _choice(frame, columns, request, is_sample),
        option="flows",
    )


def _choice(lines: "pd.DataFrame", columns: list[str], request: Request, sample: bool) -> str:
    """The values of the `columns` that tell a pair's lines apart, and a call that picks a table."""
    if not columns:
        return f"\n  {request.call()}"
    call = replace(request, where={**fullest(lines, columns), **(request.where or {})}).call()
    seen = ", to judge by a sample of its lines" if sample else ""
    values = "".join(f"\n  {values_of(lines, column)}" for column in columns)
    return (
        f" It holds several tables, which are never added up. They differ in these columns{seen}:"
        f"{values}\nPick one with where=, as in\n  {call}"
    )


def _refuse_repeats(lines: "pd.DataFrame", flows: list[str], request: Request) -> None:
    repeated = lines.duplicated(flows[:2])
    if not repeated.any():
        return
    supplier, buyer = lines[flows[:2]].iloc[repeated.argmax()]
    problem = f"the flow from {supplier!r} to {buyer!r} is on more than one line."
    if columns := telling_apart(lines, flows):
        raise ReadError(problem + _choice(lines, columns, request, sample=False), option="where")
    raise ReadError(problem, why_repeated(lines, flows))
