"""Tell a long file by its columns, and guess which are the supplier, the buyer and the amount.

A guess is only ever offered in an error's advice. The user's ``flows=`` decides.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

from ..cells.names import WEIGHTS, key
from ..cells.table import filled, preview
from ..cells.weights import is_number, share_of_numbers
from ..networks.direction import role
from . import labels

Cells = tuple[str, ...]

_WIDEST = 80  # the OECD's files, with a caption beside each code, have some 40 columns
# How statistical offices abbreviate. Eurostat puts the buyer first, so order is the last resort.
_ROWS = re.compile(r"row|ava$|^prod|^com|^from")
_COLUMNS = re.compile(r"col|use|^ind|^activ|^to")


def heading_at(rows: Sequence[Cells]) -> int | None:
    """Which row names the columns: the first, after any titles, that is as long as most."""
    widths = Counter(filled(cells) for cells in rows[:100]).most_common(1)
    for index, (cells, below) in enumerate(pairwise(rows[:21])):
        # NumPy writes the heading as a comment, and then the amounts follow at once.
        is_note = is_comment(cells) and (is_comment(below) or not any(map(is_number, below)))
        if filled(cells) >= max(3, widths[0][0] - 1) and not is_note:
            return index
    return None


def is_comment(cells: Cells) -> bool:
    """As in "# Source: an office", but "# 7" is a label."""
    return cells[0].startswith("# ") and not cells[0][2:].isdecimal()


def column_names(heading: Cells) -> list[str]:
    """Distinct names, made as pandas makes them."""
    names = [name or f"Unnamed: {i}" for i, name in enumerate(heading)]
    return [
        f"{name}.{names[:i].count(name)}" if name in names[:i] else name
        for i, name in enumerate(names)
    ]


def guess_flows(heading: Cells, body: Sequence[Cells]) -> tuple[str, str, str] | None:
    """The supplier, buyer and amount, or None if these are not the lines of a long file."""
    if len(heading) > _WIDEST or len(body) < 3 or any(map(is_number, heading)):
        return None
    full = [cells for cells in body if len(cells) >= len(heading)]
    columns = dict(zip(column_names(heading), zip(*full, strict=False), strict=False))
    values = {name: list(filter(None, dict.fromkeys(cells))) for name, cells in columns.items()}
    if any(match(heading, found[:1000]) for found in list(values.values())[:3]):
        return None  # the heading lists sectors, as a table's does
    numeric = [name for name, found in values.items() if share_of_numbers(found[:200]) > 1 / 2]
    if not numeric:
        return None
    named = [name for name in numeric if key(name.partition(":")[0]) in {"obsvalue", *WEIGHTS}]
    amount = max(reversed(named or numeric), key=lambda name: len(values[name]))
    ends = [
        name
        for name, found in values.items()
        if name != amount and 1 < len(found) < min(len(body), 20_000)
        if name in heading and sum(map(bool, columns[name])) >= 0.8 * len(body)
        if named or name not in numeric  # or the amounts of a table might pass for codes
    ]
    shared = {
        (one, other): _shared_sectors(columns[one], columns[other], values[one], values[other])
        for one, other in combinations(ends, 2)
    }
    if not any(shared.values()):
        return None
    supplier, buyer = sorted(max(shared, key=shared.__getitem__), key=_supplies, reverse=True)
    return supplier, buyer, amount


def _shared_sectors(one: Cells, other: Cells, *distinct: list[str]) -> int:
    """How many sectors two columns both list, or 0 if they are not the two ends of flows."""
    shared, sizes = len(match(*distinct)), list(map(len, distinct))
    if 3 * shared < min(sizes):
        return 0
    is_caption = len(set(zip(one, other, strict=True))) <= 1.2 * max(sizes)
    return 0 if is_caption else shared


def _supplies(name: str) -> int:
    word = key(name.partition(":")[0])
    return role(word) or bool(_ROWS.search(word)) - bool(_COLUMNS.search(word))


def match(suppliers: Sequence[str], buyers: Sequence[str]) -> dict[str, str]:
    """Each supplier that is also a buyer, with its label as one."""
    best: dict[str, str] = {}
    ways = (labels.spellings(codes(side)) for side in (suppliers, buyers))
    for down, across in labels.comparisons(*ways):
        free = dict(zip(reversed(across), reversed(buyers), strict=True))
        keyed = zip(suppliers, down, strict=True)
        found = {name: free.pop(own) for name, own in keyed if own and own in free}
        best = max(best, found, key=len)
    return best


def halves(texts: Sequence[str]) -> list[list[str]]:
    """The codes and the captions, if all are written "CPA_B:Mining". Otherwise just the texts."""
    parts = [re.fullmatch(r"([^\s:]+): ?(.+)", text) for text in texts]
    codes = [part[1] for part in parts if part]
    if len(set(codes)) < len(texts):
        return [list(texts)]
    return [codes, [part[2] for part in parts if part]]


def codes(texts: Sequence[str]) -> list[str]:
    return halves(texts)[0]


def direction(supplier: str, buyer: str, sellers: Iterable[str], buyers: Iterable[str]) -> str:
    """A sentence that lets the user check the guess."""
    down, across = list(dict.fromkeys(sellers)), list(dict.fromkeys(buyers))
    sectors = match(down, across)
    paired = set(sectors.values())
    text = f"The call below takes {supplier!r} for the supplier and {buyer!r} for the buyer"
    # A sample may have met a sector only as a buyer.
    starts = {name[:4] for name in paired} | {""}
    if others := [name for name in across if name[:4] not in starts]:
        text += f", so that these count as final demand: {preview(others)}"
    return f"{text}. Swap the two if that is wrong."
