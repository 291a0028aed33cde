"""Comparing and writing out the values that pass through a student's function."""

from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from ..model import Model
from ..support.optional import is_instance

_OTHER_VALUES = "What came back is not what was expected."
_ONE_LINE, _ONE_NUMBER = 60, 12  # characters
_NEAR_MISS = 1e-3  # relative error


def _numbers_differ(found: Any, expected: Any, rtol: float, atol: float) -> str | None:
    if np.asarray(found).dtype.kind in "US":
        return "It is text, where numbers were expected."
    ours, theirs = np.asarray(expected, dtype=complex), np.asarray(found, dtype=complex)
    if theirs.shape != ours.shape:
        wanted = f"shape {ours.shape}" if ours.shape else "a single number"
        given = f"has shape {theirs.shape}" if theirs.shape else "is a single number"
        return f"It {given}, where {wanted} was expected."
    if np.allclose(theirs, ours, rtol=rtol, atol=atol, equal_nan=True):
        return None
    if np.isnan(theirs).any():
        return "It holds NaN, which comes from 0/0, or the root or logarithm of a negative number."
    if ours.ndim == 1 and np.allclose(np.sort(theirs), np.sort(ours), rtol=rtol, atol=atol):
        return "It has the right values, but in another order."
    if np.allclose(theirs, ours, rtol=_NEAR_MISS, atol=atol):
        gap = np.abs(theirs - ours).max()
        return f"It is close, but out by {gap:.1g}. Did you round, or stop a search early?"
    return _OTHER_VALUES


def _shape(value: Any) -> tuple[int, ...] | None:
    try:
        return np.shape(value)
    except ValueError:  # Its parts have different lengths.
        return None


def _differs(found: Any, expected: Any, rtol: float, atol: float) -> str | None:
    if is_instance(expected, "networkx", "Graph"):
        same = found.is_directed() == expected.is_directed() and found.adj == expected.adj
        return None if same else "The nodes or the edges are not the expected ones."
    if isinstance(expected, Set):
        return None if set(found) == expected else "The members are not the expected ones."
    if isinstance(expected, Mapping):
        if set(found.keys()) != set(expected):
            return "The keys are not the expected ones."
        parts = {f"Look at the key {key!r}.": (found[key], expected[key]) for key in expected}
    elif isinstance(expected, tuple | list):
        if isinstance(found, str | Set | Mapping):
            raise TypeError("not a sequence")
        is_pair = isinstance(expected, tuple) and len(expected) == 2
        if is_pair and not isinstance(found, tuple) and _shape(found) == _shape(expected[0]):
            return "It is one result, where a pair was expected. Return both, as in `return a, b`."
        if len(found) != len(expected):
            return f"It has length {len(found)}, where {len(expected)} was expected."
        pairs = enumerate(zip(found, expected, strict=True), start=1)
        parts = {f"Look at item {place} of {len(expected)}.": pair for place, pair in pairs}
    elif np.asarray(expected).dtype.kind in "biufc":
        return _numbers_differ(found, expected, rtol, atol)
    else:
        return None if np.array_equal(found, expected) else _OTHER_VALUES
    for where, (theirs, ours) in parts.items():
        if reason := difference(theirs, ours, rtol, atol):
            return f"{where} {reason}"
    return None


def difference(found: Any, expected: Any, rtol: float = 0, atol: float = 0) -> str | None:
    """How `found` differs from `expected`, in a sentence, or None if they agree."""
    if found is None and expected is not None:
        return "It is None. Is a `return` missing?"
    try:
        return _differs(found, expected, rtol, atol)
    except Exception:  # A student's function may return anything at all.
        kinds = type(found).__name__, type(expected).__name__
        return "Its type is {}, and it cannot be read as the expected {}.".format(*kinds)


def changed(after: Any, before: Any) -> bool:
    """Whether a call altered its copy of an argument. Drawing random numbers does not count."""
    watched = (
        isinstance(before, np.ndarray | list | tuple | dict | set)
        or is_instance(before, "networkx", "Graph")
        or is_instance(before, "pandas", "Series", "DataFrame")
    )
    return watched and difference(after, before) is not None


def _enclosed(brackets: str, parts: list[str]) -> str:
    text = ", ".join(parts)
    if "\n" in text or (len(text) > _ONE_LINE and max(map(len, parts)) > _ONE_NUMBER):
        text = ",\n".join(parts).replace("\n", "\n ")
    return brackets[0] + text + brackets[1]


def written(value: Any) -> str:
    """A value as text, with all that a student needs to work the case by hand."""
    if is_instance(value, "networkx", "Graph"):
        weighted = all("weight" in edge for *_, edge in value.edges(data=True))
        edges = list(value.edges(data="weight") if weighted else value.edges)
        return f"{type(value).__name__} with nodes {list(value)}\nand edges {edges}"
    if isinstance(value, Model):
        return f"Model with Lambda =\n{written(value.Lambda)}\nand D = {written(value.D)}"
    if isinstance(value, np.random.Generator):
        return "a seeded random generator"
    if isinstance(value, float):
        return f"{value:.8g}"
    if isinstance(value, dict):
        return _enclosed("{}", [f"{key!r}: {written(part)}" for key, part in value.items()])
    if isinstance(value, tuple | list):
        return _enclosed("()" if isinstance(value, tuple) else "[]", list(map(written, value)))
    with np.printoptions(precision=6, suppress=True, threshold=200, legacy="1.25"):
        if isinstance(value, np.ndarray):
            return np.array2string(value, separator=", ")
        return repr(value)
