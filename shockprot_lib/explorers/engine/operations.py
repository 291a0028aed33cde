"""What each operator and function of a formula does. ``static/formulas.js`` does the same."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...support import spectrum
from ...support.text import csv_cell, listing, number
from .arrays import alike, is_text, kinds, need, numbers, positions, truth, vector, whole

Operation = Callable[..., Any]
_LONGEST_RANGE = 10**7
_LARGEST_MATRIX = 3000
_LARGEST_EXACT = 2**53


def _keeping_integers(result: Any, *operands: Any) -> Any:
    """Arithmetic is done in floats, as in a browser. Integers that stayed exact become so again."""
    if any(np.asarray(operand).dtype.kind == "f" for operand in operands):
        return result
    is_exact = (np.abs(result) <= _LARGEST_EXACT) & (result == np.floor(result))
    return result.astype(int) if is_exact.all() else result


def _arithmetic(function: Operation) -> Operation:
    return lambda *operands: _keeping_integers(function(*map(numbers, operands)), *operands)


def _or_text(on_numbers: Operation, on_text: Operation) -> Operation:
    def apply(a: Any, b: Any) -> Any:
        if is_text(a) and is_text(b):
            return on_text(np.asarray(a, dtype=str), np.asarray(b, dtype=str))
        return on_numbers(a, b)

    return apply


def _ordering(function: Operation) -> Operation:
    return _or_text(lambda a, b: function(numbers(a), numbers(b)), function)


def _equal(a: Any, b: Any) -> Any:
    """Text never equals a number."""
    return np.equal(np.asarray(a, dtype=object), np.asarray(b, dtype=object))


def _filled(values: Any) -> np.ndarray:
    need(len(vector(values)), "a vector that is not empty")
    return np.asarray(values)


def _sortable(values: Any) -> np.ndarray:
    return vector(values) if is_text(values) else numbers(vector(values))


def _interp(at: Any, knots: Any, heights: Any) -> Any:
    xs, ys = numbers(_filled(knots)), numbers(vector(heights))
    need(len(xs) == len(ys) and np.isfinite([xs, ys]).all(), "a finite height at each knot")
    need((xs[:-1] <= xs[1:]).all(), "knots in increasing order")
    return np.where(np.isnan(numbers(at)), np.nan, np.interp(numbers(at), xs, ys))


def _round(values: Any, digits: Any = 0) -> Any:
    need(abs(whole(digits)) <= 300, "at most 300 digits")
    x, scale = numbers(values), float(10 ** abs(whole(digits)))
    rounded = np.rint(x / scale) * scale if digits < 0 else np.rint(x * scale) / scale
    return _keeping_integers(rounded, values)


def _arange(*ends: Any) -> np.ndarray:
    need(all(np.ndim(end) == 0 and np.isfinite(numbers(end)) for end in ends), "finite ends")
    start, stop = map(float, ends if len(ends) == 2 else (0, *ends))
    need(stop - start <= _LONGEST_RANGE, f"a range of at most {_LONGEST_RANGE:,} numbers")
    return _keeping_integers(start + np.arange(math.ceil(max(stop - start, 0))), *ends)


def _length(values: Any) -> int:
    need(isinstance(values, str) or np.ndim(values), "a vector, a matrix or text")
    return len(values)


def _index(values: Any, at: Any) -> Any:
    length = _length(values)
    if isinstance(values, str):
        need(np.ndim(at) == 0, "a single position in text")
        return values[int(positions(at, length))]
    if kinds(at) == {"truth"}:
        need(len(vector(at)) == length, "a mask as long as its vector")
        return np.asarray(values)[at]
    return np.asarray(values)[positions(at, length)]


def _slice(values: Any, start: Any, stop: Any) -> Any:
    length = _length(values)
    return values[0 if start is None else whole(start) : length if stop is None else whole(stop)]


def _list(*items: Any) -> np.ndarray:
    need(len({np.shape(item) for item in items}) <= 1, "items of one shape")
    return np.array([x.item() if isinstance(x, np.generic) else x for x in alike(*items)])


def _format(value: Any, spec: str) -> str:
    need(np.ndim(value) == 0, "a single value between braces; `listing` takes a vector")
    return value if isinstance(value, str) else number(float(numbers(value)), spec)


def _listing(items: Any) -> str:
    if is_text(vector(items)):
        return listing(items)
    need(kinds(items) == {"number"}, "text or numbers")
    # Outside this range the two languages spell a number differently.
    return listing(
        repr(x).removesuffix(".0") if 1e-4 <= abs(x) < 1e16 else number(x)
        for x in numbers(items).tolist()
    )


def _csv_cells(texts: Any) -> np.ndarray:
    need(is_text(vector(texts)), "text")
    return np.array([csv_cell(text) for text in texts])


def _matmul(a: np.ndarray, b: np.ndarray) -> Any:
    need(a.ndim >= 1 and b.ndim in (1, 2) and a.shape[-1] == len(b), "lengths that match")
    return a @ b


def _matrix(n: Any, rows: Any, columns: Any, entries: Any) -> np.ndarray:
    """The n by n matrix with these entries. Those in one place add up."""
    n = whole(n)
    need(0 <= n <= _LARGEST_MATRIX, f"a size from 0 to {_LARGEST_MATRIX}")
    need(len(vector(rows)) == len(vector(columns)) == len(vector(entries)), "lengths that match")
    matrix = np.zeros((n, n))
    np.add.at(matrix, (positions(rows, n), positions(columns, n)), numbers(entries))
    return matrix


def _square(value: Any) -> np.ndarray:
    need(np.ndim(value) == 2 and len(value) == len(value[0]), "a square matrix")
    return numbers(value)


def _non_negative(value: Any) -> np.ndarray:
    matrix = _square(value)
    need(not (matrix < 0).any(), "a matrix with no negative entry")
    return matrix


def _radius(value: Any) -> float:
    matrix = _non_negative(value)
    return spectrum.spectral_radius(matrix) if np.isfinite(matrix).all() else math.nan


def _reaches(matrix: Any, targets: Any) -> np.ndarray:
    need(len(_square(matrix)) == len(vector(targets)), "lengths that match")
    return spectrum.reaches(numbers(matrix), truth(targets))


def _resolvent(value: Any) -> np.ndarray:
    """The inverse of I - matrix for a non-negative matrix, or NaNs if that is unstable."""
    matrix = _non_negative(value)
    if not (np.isfinite(matrix).all() and spectrum.is_stable(matrix)):
        return np.full(matrix.shape, np.nan)
    return np.linalg.inv(np.eye(len(matrix)) - matrix)


def _waterfill_value(centralities: Any, spare: Any, cost: Any = 1) -> Any:
    """λ, the square of the water level. `spare` is C² less what q = 1 at every node costs."""
    y = numbers(_filled(centralities))
    need(np.ndim(spare) == 0 and np.shape(cost) in ((), y.shape), "one budget, and a cost per node")
    order = np.argsort(-y, kind="stable")
    costs = np.broadcast_to(numbers(cost), y.shape)[order]
    budgets = np.maximum(numbers(spare), 0) + np.cumsum(costs)
    return np.max(np.cumsum(costs * y[order] ** 2) / (budgets + 0))


FUNCTIONS: dict[str, Operation] = {
    "abs": _arithmetic(np.abs),
    "arange": _arange,
    "argmax": lambda values: np.argmax(_sortable(_filled(values))),
    "argmin": lambda values: np.argmin(_sortable(_filled(values))),
    "argsort": lambda values: np.argsort(_sortable(values), kind="stable"),
    "csv_cells": _csv_cells,
    "cumsum": _arithmetic(lambda values: np.cumsum(vector(values))),
    "exp": lambda values: np.exp(numbers(values)),
    "interp": _interp,
    "len": _length,
    "listing": _listing,
    "log": lambda values: np.log(numbers(values)),
    "matrix": _matrix,
    "max": _arithmetic(lambda values: np.max(_filled(values))),
    "maximum": _arithmetic(np.maximum),
    "mean": lambda values: np.sum(numbers(vector(values))) / len(values),
    "min": _arithmetic(lambda values: np.min(_filled(values))),
    "minimum": _arithmetic(np.minimum),
    "radius": _radius,
    "reaches": _reaches,
    "resolvent": _resolvent,
    "round": _round,
    "sqrt": lambda values: np.sqrt(numbers(values)),
    "sum": _arithmetic(lambda values: np.sum(vector(values))),
    "waterfill_value": _waterfill_value,
    "where": lambda tests, a, b: np.where(truth(tests), *alike(a, b)),
}

# Adding 0 takes the sign from a zero, which an integer could not have kept.
OPERATORS: dict[str, Operation] = {
    "add": _or_text(_arithmetic(np.add), np.char.add),
    "sub": _arithmetic(np.subtract),
    "mul": _arithmetic(np.multiply),
    "truediv": lambda a, b: numbers(a) / (numbers(b) + 0),
    "pow": _arithmetic(lambda a, b: np.float_power(a + 0, b)),
    "neg": _arithmetic(np.negative),
    "matmul": _arithmetic(_matmul),
    "lt": _ordering(np.less),
    "le": _ordering(np.less_equal),
    "gt": _ordering(np.greater),
    "ge": _ordering(np.greater_equal),
    "eq": _equal,
    "ne": lambda a, b: np.logical_not(_equal(a, b)),
    "and": lambda a, b: truth(a) & truth(b),
    "or": lambda a, b: truth(a) | truth(b),
    "not": lambda a: ~truth(a),
    "index": _index,
    "slice": _slice,
    "list": _list,
    "format": _format,
    "join": lambda *parts: "".join(parts),
}
