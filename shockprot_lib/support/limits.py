"""Each node's cost, floor and cap, checked and in node order."""

import math
from typing import NamedTuple

import numpy as np

from .inputs import (
    BUDGET_TOLERANCE,
    Labels,
    PerNode,
    Vector,
    as_budget,
    as_vector,
    in_node_order,
    labels_of,
    positive_vector,
    require,
)


class Limits(NamedTuple):
    """What protection costs at each node, and the least and most that it may have."""

    cost: Vector
    floor: Vector
    cap: Vector

    @classmethod
    def read(
        cls, n: int, labels: Labels | None, cost: PerNode, floor: PerNode, cap: PerNode
    ) -> "Limits | None":
        """The checked limits in node order, or None if they are the defaults."""
        scalars = {type(cost), type(floor), type(cap)} <= {int, float}
        if scalars and (cost, floor, cap) == (1, 1, math.inf):
            return None
        if labels is None:
            _require_one_order(cost, floor, cap)
        cost = _costs(cost, n, labels)
        floor = positive_vector(floor, n, "floor", labels).copy()
        cap = positive_vector(cap, n, "cap", labels, finite=False)
        require(cap >= floor, cap, "cap", "at least that node's floor", labels)
        if (cost == 1).all() and (floor == 1).all() and np.isinf(cap).all():
            return None
        return cls(cost, floor, cap)

    @classmethod
    def equal(cls, n: int) -> "Limits":
        """The defaults, as read-only vectors that take no memory."""
        ones = np.broadcast_to(1.0, n)
        return cls(ones, ones, np.broadcast_to(math.inf, n))

    def budget(self, C: float) -> float:
        """`C` as a float, if it pays for the floors."""
        floor_cost = float((self.cost * self.floor**2).sum())
        why = "it does not pay for the floors"
        if (average := self.cost.mean()) > 1.001:
            why += f". The costs average {average:.6g}; divide them by that, so that they average 1"
        return as_budget(C, floor_cost, why)

    def spent(self, q: Vector) -> float:
        return float((self.cost * q) @ q)

    def settle(self, q: Vector, C: float) -> Vector:
        """q with each node on its floor if only rounding lifted it, as among tied centralities."""
        if self.unspent(self.floor, C) == 0:
            return self.floor.copy()
        return np.where(q > self.floor * (1 + 10 * BUDGET_TOLERANCE), q, self.floor)

    def unspent(self, q: Vector, C: float) -> float:
        """What q leaves of C², unless that is only rounding."""
        left = C * C - self.spent(q)
        return left if left > 10 * BUDGET_TOLERANCE * C * C else 0.0


def _costs(cost: PerNode, n: int, labels: Labels | None) -> Vector:
    cost = in_node_order(cost, labels, "cost")
    if np.ndim(cost) == 1 and len(cost) == n:
        rule = "positive. If that is an empty sector, remove it before building the model"
        require(as_vector(cost, "cost") != 0, np.zeros(n), "cost", rule, labels)
    return positive_vector(cost, n, "cost", labels).copy()


def _require_one_order(*limits: PerNode) -> None:
    """With no names in y, the labelled limits must still agree with each other."""
    named = [labels for labels in map(labels_of, limits) if labels]
    if any(isinstance(labels, range) for labels in named):
        return
    if len({tuple(labels) for labels in named}) > 1:
        raise ValueError("cost, floor and cap differ in their labels' order; label y too.")
