"""From a protection problem to its solver. :func:`solve` alone makes that choice."""

import math
from dataclasses import replace

from . import correlated, several_targets, unequal, waterfilling
from .protection import Protection
from .support.inputs import (
    PerNode,
    Vector,
    as_budget,
    as_centrality,
    as_targets,
    as_vector,
    node_labels,
)
from .support.limits import Limits


def solve(
    y: Vector, C: float, limits: Limits | None, targets: float, shocks: str = "independent"
) -> Protection:
    """The optimal protection. `limits` is None if every node has cost 1, floor 1 and no cap.

    `y` holds the centralities. The total under correlated shocks has none, so there it is L.
    """
    if limits is None:
        return _solve(y, as_budget(C, len(y)), None, targets, shocks)
    return replace(_solve(y, limits.budget(C), limits, targets, shocks), _cost=limits.cost)


def _solve(y: Vector, C: float, limits: Limits | None, targets: float, shocks: str) -> Protection:
    if shocks == "correlated":
        if y.ndim == 2:
            return correlated.protect_total(y, C, limits or Limits.equal(len(y)))
        if limits is None:
            return correlated.protect_mean(y, C)
        return correlated.protect_unequal_mean(y, C, limits)
    if targets > 1:
        return several_targets.protect(as_centrality(y), C, limits, targets)
    if limits is not None:
        return unequal.protect(as_centrality(y), C, limits)
    return waterfilling.protect(y, C)


def waterfill(
    y: PerNode,
    C: float,
    cost: PerNode = 1,
    floor: PerNode = 1,
    cap: PerNode = math.inf,
    *,
    targets: float = 1,
) -> Protection:
    r"""The protection that minimises the worst-case variance :math:`\max_i (y_i/q_i)^2`.

    The constraints are :math:`\sum_i \text{cost}_i\, q_i^2 \le C^2` and
    :math:`\text{floor}_i \le q_i \le \text{cap}_i`. The answer is
    :math:`q_i = \max(\text{floor}_i,\ y_i/\sqrt\lambda)`. With the defaults,
    :math:`\lambda = \max_k S_k/(C^2-n+k)`, where :math:`S_k` sums the squares of the k largest
    centralities. Where caps leave several optima, this one is the cheapest.

    Parameters
    ----------
    y : array_like, dict or Series
        The n centralities, not negative, in any order. Its labels pass to the result.
    C : float
        The budget, at least :math:`\sqrt n` with the defaults.
    cost, floor, cap : float, or one per node
        Positive. A dict or Series is matched to the labels of `y`.
    targets : float
        How many nodes the attacker can hit, from 1 to n. The worst case is then the sum of that
        many of the largest :math:`(y_i/q_i)^2`, the last of them in part, and
        :math:`q_i^2 = \min(y_i^2/h,\ y_i/(\tau\sqrt{\text{cost}_i}))` between floor and cap, for
        two levels h and τ. For shocks of unequal size, multiply `y` by their sizes.

    Returns
    -------
    Protection

    Raises
    ------
    ValueError
        If an entry is NaN, infinite or negative, a cap is below its floor, `targets` is out of
        range, or the budget cannot pay for the floors. The message then gives the smallest budget.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> best = sl.waterfill([1, 4, 3], C=7.25**0.5)
    >>> best.q, best.k
    (array([1. , 2. , 1.5]), 2)
    >>> sl.waterfill([1, 4, 3], C=10, cap=2).regime
    'capped'
    >>> sl.waterfill({"ash": 4, "elm": 2, "oak": 1}, C=3, cap={"oak": 9, "elm": 9, "ash": 1.5}).q
    array([1.5, 1. , 1. ])
    >>> sl.waterfill([6, 3, 2, 1], C=13**0.5, targets=4).q ** 2
    array([6.5       , 3.25      , 2.16666667, 1.08333333])
    """
    labels, y = node_labels(y, cost, floor, cap), as_vector(y, "y")
    if labels is not None:
        as_centrality(y, labels)  # so that an error names the node
    limits = Limits.read(y.size, labels, cost, floor, cap)
    best = solve(y, C, limits, as_targets(targets, y.size))
    if labels is None or isinstance(labels, range):
        return best
    return replace(best, labels=labels)
