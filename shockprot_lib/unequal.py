"""The waterfilling when each node has its own cost, floor and cap.

Measured against its floor, a node is an ordinary one of height y / floor that counts
cost × floor² times. The chapter on unequal nodes derives it.
"""

from functools import partial

import numpy as np

from .protection import Protection, Water, spread_over
from .support.inputs import Vector
from .support.limits import Limits
from .support.staircase import Staircase


def protect(y: Vector, C: float, limits: Limits) -> Protection:
    """The optimum against one target. Once a cap binds, more spending would buy nothing."""
    cost, floor, cap = limits
    height, weight = y / floor, cost * floor**2

    affordable, _ = Staircase(height, weight).fill(C, float(weight.sum()))
    lowest = float((y / cap).max())
    level = max(affordable, lowest)
    lifted = height > level
    q = limits.settle(np.clip(y / (level or 1.0), floor, cap), C)

    unspent = limits.unspent(q, C) if affordable <= lowest else 0.0
    if affordable <= lowest:
        attacked = y / cap == level
    elif lifted.any():
        attacked = lifted
    else:
        attacked = height == level
    attack = partial(spread_over, attacked, q, cost)
    water, k = Water(y.copy(), level, floor), int((q > floor).sum())
    return Protection(q, level * level, k, C, attack, unspent, _water=water, _floor=floor)


def spend_all(y: Vector, C: float, limits: Limits, elsewhere: float = 0.0) -> tuple[Vector, float]:
    """The q = clip(y / level, floor, cap) that spends C² less `elsewhere`, and that level.

    A node that reaches its cap passes its money on. The level is 0 if every node does.
    """
    cost, floor, cap = limits
    q = floor.copy()
    free = np.flatnonzero((y > 0) & (cap > floor))
    while free.size:
        height, weight = y[free] / floor[free], cost[free] * floor[free] ** 2
        level, _ = Staircase(height, weight).fill(C, elsewhere + limits.spent(q))
        full = y[free] / cap[free] > level
        if not full.any():
            lifted = free[height > level]
            q[lifted] = np.minimum(y[lifted] / level, cap[lifted])
            return q, level
        # The level can only fall from here, so these nodes stay at their caps.
        q[free[full]] = cap[free[full]]
        free = free[~full]
    return q, 0.0
