"""Recognise the rows and columns of a table that are totals, and would pass for central nodes."""

import re
from collections.abc import Iterator

import numpy as np

from .inputs import Labels, Vector

ROUNDING = 0.01  # how far a published total may be from the sum of its parts
_WORDS = (
    r"(cpa )?(grand |sub ?)?(tot|total[es]?|totaal|totalt|sum of|summe|suma|gesamt|insgesamt"
    r"|zusammen|ensemble|razem|ogółem|celkem|итого|всего|合计|合計|総計|内生部門計)"
    r"|sum$|all (industries|products|sectors|commodities)$"
)
_TOTAL = re.compile(rf"({_WORDS})( .*)?|.* (sub)?total")
_HINT = re.compile(r"\b(totals?|sum|all|summe|gesamt)\b", re.IGNORECASE)


def _words(label: str) -> str:
    """The words alone, without numbers and footnote marks."""
    return " ".join(re.findall(r"[^\W\d_¹²³⁰-⁹]+", label.casefold()))


def may_be_total(label: str) -> bool:
    """Whether a label reads like a total. So do "Total Energies" and "Manufacturing, total"."""
    return label == "_T" or bool(_TOTAL.fullmatch(_words(label)))


def _subtotals(values: Vector) -> Iterator[int]:
    """The nodes whose row and column both add up those of two or more nodes next to them."""
    sales = values.sum(axis=1)
    for i in np.flatnonzero(sales > 0):
        others = np.arange(len(values)) != i  # a total's own corner is often blank
        rest = sales - values[:, i]
        for near in (np.arange(i)[::-1], np.arange(i + 1, len(values))):
            misses = np.abs(np.cumsum(rest[near]) - rest[i])
            if not near.size or misses.min() > ROUNDING * rest[i]:
                continue
            parts = near[: misses.argmin() + 1]
            if np.count_nonzero(rest[parts]) > 1 and all(
                np.abs(side[parts].sum(axis=0) - side[i])[others].sum()
                < ROUNDING * side[i, others].sum()
                for side in (values, values.T)
            ):
                yield int(i)


def totals_at(values: Vector, labels: Labels) -> int | None:
    """A node of a matrix that adds up all the others, or is called a total and adds up some."""
    for i, others in ((0, slice(1, None)), (len(labels) - 1, slice(-1))):
        inner = values[others, others]
        named = _HINT.search(str(labels[i]))
        if not (named or (len(labels) > 3 and values[i, i])) or not inner.any():
            continue
        with np.errstate(over="ignore"):
            sums = [(values[i, others], inner.sum(axis=0)), (values[others, i], inner.sum(axis=1))]
            corner = (values[i, i], inner.sum())
        if named:  # published totals are rounded
            if any(np.allclose(given, true, rtol=0.05, atol=0) for given, true in sums):
                return i
        elif all(np.allclose(given, true, atol=0) for given, true in (corner, *sums)):
            return i
    called = {i for i, label in enumerate(labels) if isinstance(label, str) and may_be_total(label)}
    if not called:
        return None
    return min(called.intersection(_subtotals(values)), default=None)
