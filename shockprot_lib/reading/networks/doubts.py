"""What can be read, but is probably not what its author meant."""

import re
import unicodedata
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence

import numpy as np

from ..cells.names import BOOKKEEPING, is_time, key
from ..cells.table import Table, preview
from ..cells.weights import is_number
from .direction import is_mark
from .links import Links

_TIMES = {
    "years": (1900, 2100),
    "dates": (19000101, 21001231),
    "Unix times": (3e8, 4e9),
    "Unix times in milliseconds": (3e11, 4e12),
}
# Accents, and the ".0" that pandas adds to a column of whole numbers that has a gap.
_SLIPS = re.compile(r"[\u0300-\u036f]|(?<=\d)\.0$")


def third_column_notes(table: Table, weights: np.ndarray) -> Iterator[str]:
    """For weights that were taken from a column with no name."""
    top = Table(table.rows[:1000])
    first, second, third = (set(top.column(i)) for i in range(3))
    many = max(len(second) / 2, 5)
    if len(second & third) > many and len(second & first) < many:
        yield (
            "its third column was read as weights, but holds the labels of the second. If the "
            "first is a time or a row number, pass columns=(2, 3) and weight=False."
        )
    if kind := kind_of_time(weights):
        yield (
            f"its third column was read as weights, but looks like {kind} ({weights[0]:.0f}). "
            "Pass weight=False to count each line as 1, or weight=3 to keep them."
        )


def kind_of_time(weights: np.ndarray) -> str | None:
    """What these numbers look like, if they are whole and all in the range of one kind of time."""
    for kind, (low, high) in _TIMES.items():
        if low <= weights.min() and weights.max() <= high and not (weights % 1).any():
            return kind
    return None


def mixture_notes(
    links: Links,
    names: Sequence[str],
    used: Collection[int | None],
    column: Callable[[int], list[str]],
) -> Iterator[str]:
    """For a list that holds several networks, such as trade by year or by kind of flow."""
    spare = [i for i, name in enumerate(names) if i not in used and key(name) not in BOOKKEEPING]
    if not spare:
        return
    earlier, later = _repeats(links)
    for i in spare:
        name, cells = names[i], column(i)
        panel = key(name) in ("year", "period", "timeperiod")
        if not panel and all(cells[a] == cells[b] for a, b in zip(earlier, later, strict=True)):
            continue
        kinds = set(cells)
        if len(kinds) > 1 and (panel or _sorts_rows(name, kinds, len(cells))):
            yield (
                f"the rows of every {name} ({preview(sorted(kinds))}) were added up. "
                "Delete the others to study one."
            )


def _sorts_rows(name: str, kinds: set[str], rows: int) -> bool:
    """Whether a column may hold kinds of row, and not remarks, marks or further amounts."""
    if len(kinds) > max(rows / 2, 2) or all(is_mark(name, kind) for kind in kinds):
        return False
    return is_time(name) or key(name).endswith("code") or not any(map(is_number, kinds))


def _repeats(links: Links) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of rows that have the same two ends."""
    pairs = links.pairs()
    order = np.argsort(pairs)
    same = pairs[order[1:]] == pairs[order[:-1]]
    return order[:-1][same], order[1:][same]


def label_notes(nodes: Sequence[Hashable]) -> Iterator[str]:
    """Labels that differ only by a slip of the pen, and totals among the nodes."""
    if isinstance(nodes, range):
        return
    seen, twins = spellings(nodes)
    if twins:
        yield f"{twins} were read as different nodes. If they are one, spell it one way."
    totals = [str(seen[name]) for name in ("total", "totals", "grand total") if name in seen]
    if totals:
        yield f"{preview(totals)} was read as a node. If it is a sum of the others, delete it."


def spellings(labels: Sequence[Hashable]) -> tuple[dict[str, Hashable], str]:
    """The first label with each plain spelling, and a list of the pairs that share one."""
    seen: dict[str, Hashable] = {}
    twins = []
    for label in labels:
        plain = " ".join(str(label).casefold().replace("_", " ").split()).rstrip(".")
        if not plain.isascii() or plain.endswith(".0"):
            plain = _SLIPS.sub("", unicodedata.normalize("NFKD", plain))
        if seen.setdefault(plain, label) != label:
            twins.append(f"{seen[plain]!r:.42} and {label!r:.42}")
    return seen, "; ".join(twins[:3]) + ("; ..." if twins[3:] else "")
