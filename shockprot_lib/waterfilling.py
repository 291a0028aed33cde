"""Optimal protection against independent shocks: a waterfilling on the centralities.

The theorem is :func:`water_level`. Every node above that level is brought down to it, and the
others are left alone: q = max(1, y / level).
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .protection import Protection, Water, spread_over
from .support import staircase
from .support.inputs import (
    PerNode,
    Vector,
    as_budget,
    as_centrality,
    as_vector,
    node_labels,
    require,
)
from .support.limits import Limits


def water_level(ranked: Vector, C: float) -> tuple[float, int]:
    """The level √λ, and how many nodes stand above it, for centralities in decreasing order.

    λ is the largest S_k / (C² - n + k), where S_k sums the first k squares.
    """
    n = len(ranked)
    unit = ranked.item(0)  # In units of the largest, no square overflows.
    squares = (ranked / unit) ** 2
    S = squares.cumsum()
    k = np.arange(1.0, n + 1)
    candidates = S / (C * C - n + k)
    best = int(candidates.argmax())
    return unit * math.sqrt(candidates[best]), best + 1


def protect(y: Vector, C: float) -> Protection:
    """The theorem's protection, for a budget of at least √n."""
    if staircase.is_ordinary(y):
        ranked = np.sort(y)[::-1]
        level, k = water_level(ranked, C)
        if staircase.is_clear_cut(ranked, k, level):
            q = np.maximum(1.0, y / level)
            return _protection(C, q, level, k, y.copy())
    # Very many nodes, or one just at the level: the same formula, with care for speed and ties.
    return _protection(C, *staircase.fill(y, C))


def _protection(C: float, q: Vector, level: float, k: int, y: Vector) -> Protection:
    attack = partial(_spread_over_protected, q)
    if k == 0:  # The most central nodes are then the most exposed.
        attack = partial(_spread_over, y == level, q)
    unspent = 0.0
    if level == 0:  # No shock matters, so nothing is worth buying.
        unspent = max(C * C - y.size, 0.0)
    return Protection(q, level * level, k, C, attack, unspent, None, Water(y, level))


# Stored results name these two, so they keep their names and arguments.
_spread_over = spread_over


def _spread_over_protected(q: Vector) -> Vector:
    return spread_over(q > 1, q)


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """Optimal protections at m budgets, as returned by :func:`sweep`.

    Attributes
    ----------
    budgets : numpy.ndarray
        The m budgets, in the caller's order.
    value : numpy.ndarray
        The worst-case variance at each budget.
    k : numpy.ndarray
        How many nodes are protected at each budget.
    """

    budgets: Vector
    value: Vector
    k: NDArray[np.int_]
    _y: Vector
    _level: Vector

    @cached_property
    def q(self) -> Vector:
        """The protections, of shape (m, n). They are built when first asked for."""
        level = np.where(self._level > 0, self._level, 1.0)  # It is 0 only if every y is.
        return np.maximum(1.0, self._y / level[:, None])

    def __repr__(self) -> str:
        low, high = self.budgets.min(), self.budgets.max()
        return f"Sweep({self.budgets.size} budgets from {low:.6g} to {high:.6g}, n={self._y.size})"


def sweep(y: PerNode, budgets: ArrayLike, *, cost: PerNode = 1) -> Sweep:
    """:func:`waterfill` at m budgets for the price of one sort, in O(n + m) memory.

    Parameters
    ----------
    y : array_like, dict or Series
        The n centralities, not negative, in any order.
    budgets : array_like
        The m budgets, each at least :math:`\\sqrt n` with equal costs, in any order.
    cost : float, or one per node
        Positive, as in :func:`waterfill`.

    Returns
    -------
    Sweep

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> sl.sweep([4, 2, 1], [2, 3, 5]).k
    array([1, 2, 3])
    """
    labels, y = node_labels(y, cost), as_vector(y, "y")
    limits = Limits.read(y.size, labels, cost, floor=1, cap=math.inf)
    budgets = as_vector(budgets, "budgets").copy()
    require(np.isfinite(budgets), budgets, "budgets", "finite")
    weight, floor_cost, why = None, y.size, ""
    if limits is not None:
        weight, floor_cost, why = limits.cost, limits.cost.sum(), "it does not pay for q = 1"
    for extreme in (budgets.min(), budgets.max()):
        as_budget(extreme, floor_cost, why)
    stairs = staircase.Staircase(y, weight)
    level, k = np.empty(budgets.size), np.empty(budgets.size, dtype=int)
    for i, C in enumerate(budgets.tolist()):
        level[i], k[i] = stairs.fill(C, floor_cost)
    return Sweep(budgets, level**2, k, stairs.keep(y), level)


class Thresholds(NamedTuple):
    """The budgets at which the regime changes, as returned by :func:`thresholds`."""

    minimum: float
    r""":math:`\sqrt n`, the smallest budget."""
    low: float
    """Up to this budget at most one node is protected."""
    high: float
    r"""Above this budget, :math:`\|y\|/\min_i y_i`, every node is protected."""
    entry: Vector
    """The budget above which each node is protected, in the caller's order."""


def thresholds(y: PerNode) -> Thresholds:
    """The budgets at which nodes start to be protected.

    The node of rank k enters at :math:`C^2 = n - k + S_k/y_k^2`. A node of zero centrality never
    does, and its threshold is infinite.

    Parameters
    ----------
    y : array_like, dict or Series
        The n centralities, not negative, in any order.

    Returns
    -------
    Thresholds

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> (sl.thresholds([1, 4, 2]).entry ** 2).round(9)
    array([21.,  3.,  6.])
    """
    y = as_centrality(y)
    n, ranked = y.size, np.sort(y)[::-1]
    scaled = ranked / (ranked[0] or 1.0)
    S = np.cumsum(scaled**2)
    k = np.arange(1, n + 1)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        by_rank = np.sqrt(n - k + S / scaled**2)
    by_rank[ranked == 0] = np.inf
    # Tied nodes all take the threshold of the first among them.
    entry = by_rank[np.searchsorted(-ranked, -y)]
    second = np.sort(entry)[min(1, n - 1)]
    return Thresholds(math.sqrt(n), float(second), float(entry.max()), entry)
