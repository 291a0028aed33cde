"""The rows and columns outside the block of sectors, such as output and consumption."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import networkx as nx
import numpy as np

from ...support.inputs import name_nodes
from ..cells.failures import ReadError
from .block import BAND
from .labels import fold
from .sheet import Sheet

_CONTEXT = 20  # the lines of the block that are enough to show how its numbers are written
_CODE_AND_CAPTION = re.compile(r"([^\s:]+(?=:)|\S*\d\S*)[: ]+(.+)")
_IF_A_ROW = {
    "consumption": ", but households are buyers and should have a column. If the suppliers are "
    "in the columns, every edge runs backwards: use .reverse()",
    "imports": ". It must hold the imports of each product. If it holds what each sector buys "
    "abroad, the flows are domestic already: leave imports= out",
}


@dataclass(frozen=True)
class _Side:
    """A sheet by its rows, or by its columns. Either is a *line*."""

    sheet: Sheet
    kind: str  # "row" or "column"
    own: Sequence[int]  # the sectors' lines
    across: Sequence[int]  # the sectors' places along a line

    def __len__(self) -> int:
        return len(self.sheet.rows) if self.kind == "row" else self.sheet.width

    def cells(self, line: int, places: Sequence[int]) -> list[str]:
        return (self.sheet.row if self.kind == "row" else self.sheet.column)(line, places)

    def marks(self, by_row: np.ndarray) -> np.ndarray:
        return by_row if self.kind == "row" else by_row.T

    def count(self, marks: np.ndarray, line: int) -> int:
        """How many of a line's cells at the sectors are marked."""
        return int(self.marks(marks)[line, self.across].sum())

    def is_heading(self, line: int) -> bool:
        """Whether a line labels the sectors: with words, or with codes that they have both ways."""
        if self.count(self.sheet.text, line) > max(1, self.count(self.sheet.amount, line)):
            return True
        if line > min(self.own):
            return False
        cells = self.cells(line, self.across)
        before = range(min(self.across))[-BAND:]
        return len(set(cells)) > 1 and all(
            fold(cell) in map(fold, self.cells(own, before)) and cell
            for cell, own in zip(cells, self.own, strict=True)
        )

    def has_amounts(self, line: int) -> bool:
        return self.count(self.sheet.amount, line) > 0 and not self.is_heading(line)

    def headings(self) -> list[int]:
        """The lines before the sectors that hold labels, and belong to no earlier table."""
        found: list[int] = []
        for line in reversed(range(min(self.own))[-2 * BAND :]):
            if not self.has_amounts(line):
                found.insert(0, line)
            elif any(map(self.is_heading, found)):
                break
        return found[-BAND:]

    def labels(self, line: int, headings: list[int]) -> tuple[str, ...]:
        """What stands before a line: in the headings, and any other text back to an amount."""
        text, amount = self.marks(self.sheet.text), self.marks(self.sheet.amount)
        found: list[int] = []
        for place in reversed(range(min(self.across))[-BAND:]):
            if place in headings or text[line, place]:
                found.insert(0, place)
            elif amount[line, place] and place < min(headings, default=0):
                break
        texts = (" ".join(cell.split()) for cell in self.cells(line, found))
        return tuple(dict.fromkeys(filter(None, texts)))

    def other_lines(self) -> Iterator[int]:
        """The lines of amounts that are not sectors, as far as the next table."""
        headings = list(filter(self.is_heading, self.headings()))
        known = [self.cells(line, self.across) for line in headings]
        before, own = range(min(self.across)), set(self.own)
        first_sector = self.cells(min(own), before)
        headed_again = False
        for line in range(max(headings, default=min(own)), len(self)):
            if line in own:
                continue
            starts_again = headed_again and self.cells(line, before) == first_sector
            if self.cells(line, self.across) in known:
                headed_again = line > max(own)  # over the rest of this table, or over the next
            elif starts_again or (line > max(own) and self.is_heading(line)):
                return
            elif self.has_amounts(line):
                yield line


@dataclass(frozen=True, eq=False)
class Account:
    """A row under the sectors' columns, or a column beside their rows."""

    name: str  # picks this account and no other
    labels: tuple[str, ...]  # its code and its captions
    side: _Side
    line: int

    @property
    def kind(self) -> str:
        return self.side.kind

    def __str__(self) -> str:
        return f"{self.name} ({self.caption})" if self.caption else self.name

    @property
    def caption(self) -> str:
        """What the labels say beyond the name."""
        return " ".join(label for label in self.labels if label not in self.name)

    def spellings(self) -> set[str]:
        """Each label, all of them as one, and the halves of one such as "P1: Output"."""
        halves = filter(None, map(_CODE_AND_CAPTION.fullmatch, self.labels))
        whole = " ".join(self.labels)
        return {whole, *self.labels, *(half for both in halves for half in both.groups())}

    def values(self) -> np.ndarray:
        """One for each sector. Some of the block is read too, so that 1,234 means the same."""
        lines, sheet = [self.line, *self.side.own[:_CONTEXT]], self.side.sheet
        if self.kind == "row":
            return sheet.amounts(lines, self.side.across)[0][0]
        return sheet.amounts(self.side.across, lines)[0][:, 0]

    def missing(self) -> list[bool]:
        cells = self.side.cells(self.line, self.side.across)
        return [not any(map(str.isdigit, cell)) for cell in cells]


def find_accounts(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> list[Account]:
    """The accounts of the sectors that have these rows and columns."""
    down, across = _Side(sheet, "row", rows, columns), _Side(sheet, "column", columns, rows)
    accounts = []
    for side, other in ((down, across), (across, down)):
        headings = other.headings()
        for line in side.other_lines():
            accounts.append(Account("", side.labels(line, headings), side, line))
    names = [_possible_names(account) for account in accounts]
    counts = Counter(
        name
        for account, own in zip(accounts, names, strict=True)
        for name in {*own, *account.spellings()}
    )
    return [
        replace(account, name=next(name for name in own if name and counts[name] == 1))
        for account, own in zip(accounts, names, strict=True)
    ]


def _possible_names(account: Account) -> list[str]:
    """From the handiest to one that no other account can have."""
    codes = [
        label for label in account.labels if re.fullmatch(r"[A-Z_][A-Z\d_/ -]+|[a-z]\d+", label)
    ]
    whole, sheet = " ".join(account.labels), account.side.sheet
    if account.kind == "row":
        place = sheet.address(account.line, 0).removeprefix("A")
    else:
        place = sheet.address(0, account.line).rstrip("0123456789")
    by_kind = f"{whole} ({account.kind})" if whole else ""
    return [*codes[-1:], whole, by_kind, f"{whole} ({account.kind} {place})".strip()]


def listed(names: str | Sequence[str] | None) -> list[str]:
    """The names in an argument that may give none, one or several."""
    if names is None:
        return []
    return list(names) if np.ndim(names) else [str(names)]


def set_accounts(
    graph: nx.DiGraph,
    accounts: Sequence[Account],
    output: str | None = None,
    consumption: str | Sequence[str] | None = None,
    imports: str | Sequence[str] | None = None,
) -> list[str]:
    """Give the nodes the accounts so named, and return a note on each thing that was changed."""
    notes, nodes = [], list(graph)
    for option, name in (("output", output), ("consumption", consumption), ("imports", imports)):
        if name is None:
            continue
        lines = [_named(accounts, option, one) for one in listed(name)]
        if not lines or len(set(lines)) < len(lines):
            problem = f"{option}={name!r} must name at least one line, and each line only once."
            raise ReadError(problem, _offers(accounts), option=option)
        values = np.sum([line.values() for line in lines], axis=0)
        if option == "imports" and values.sum() < 0:  # Many offices print them as a deduction.
            values = -values
        if not (values > 0).any():
            problem = f"{option}={name!r} is positive for no sector."
            raise ReadError(problem, _offers(accounts), option=option)
        missing = np.any([line.missing() for line in lines], axis=0)
        for fault, found in (("missing", missing), ("negative", values < 0)):
            if found.any():
                sectors = name_nodes(nodes, found, limit=5)
                subject = "amount imported" if option == "imports" else option
                notes.append(f"The {subject} is {fault} at {sectors}, and became zero")
        if option in _IF_A_ROW and lines[0].kind == "row":
            notes.append(f"{name!r} is a row{_IF_A_ROW[option]}")
        amounts = np.maximum(values, 0).tolist()
        nx.set_node_attributes(graph, dict(zip(nodes, amounts, strict=True)), option)
    return notes


def _named(accounts: Sequence[Account], option: str, name: object) -> Account:
    text = " ".join(str(name).split())
    for account in accounts:
        if text == account.name:
            return account
    found = [account for account in accounts if text in account.spellings()] or [
        account for account in accounts if fold(text) in map(fold, account.spellings())
    ]
    if not found:
        problem = f"{option}={name!r} names no row or column outside the block of sectors."
        raise ReadError(problem, _offers(accounts), option=option)
    found = [line for first in found for line in (first, *_also_under(text, first, accounts))]
    # A balanced table may give its output twice, as a row and as a column.
    if len(found) > 1 and not all(np.allclose(a.values(), found[0].values(), 1e-3) for a in found):
        problem = f"{option}={name!r} could mean {len(found)} lines, whose amounts differ."
        if option != "output":
            problem += " A list of lines is added up, so it must not hold their subtotal too."
        raise ReadError(problem, _offers(found), option=option)
    return found[0]


def _also_under(heading: str, first: Account, accounts: Sequence[Account]) -> Iterator[Account]:
    """The further lines under a merged heading, whose text stands only at the first of them."""
    side, places = first.side, range(min(first.side.across))[-BAND:]
    cells = [fold(cell) for cell in side.cells(first.line, places)]
    is_code = heading.isupper() or any(map(str.isdigit, heading))
    if is_code or fold(heading) not in cells:
        return
    depth = cells.index(fold(heading)) + 1
    for account in accounts[accounts.index(first) + 1 :]:
        if account.side is not side or any(side.cells(account.line, places[:depth])):
            return
        if any(cells[depth:]) and any(side.cells(account.line, places[depth:])):
            yield account


def _offers(accounts: Sequence[Account]) -> str:
    if not accounts:
        return "It has none. Leave that out, and give input_output(table, output=...) the numbers."
    text = "Pick one of these:"
    for kind in ("row", "column"):
        shown = [
            f"{account.name!r} ({account.caption})" if account.caption else repr(account.name)
            for account in accounts
            if account.kind == kind
        ]
        if shown:
            text += f"\n  {kind}s: {', '.join(shown)}"
    return text
