"""Optimal protection when the attacker can hit several nodes at once.

With Γ targets, the worst case is the sum of the Γ largest (y/q)². The optimum has two levels:

    q² = clip( min(y² / h, y / (τ √cost)), floor², cap² )

Middling nodes are cut to the exposure √h, and the tallest follow the square-root rule. The
attacker puts the variance min(1, cost × y² / r²) on each node that it cannot ignore, where
r = h / τ. As the budget grows, h falls and r rises, in turns. The chapter on forty years of shocks
derives this.
"""

import math
from functools import partial

import numpy as np

from .protection import Protection, Water
from .support.inputs import BUDGET_TOLERANCE, Vector
from .support.limits import Limits
from .support.search import count_within
from .unequal import spend_all

_NEGLIGIBLE = 1e-150  # beside the largest centrality; its square would vanish


def worst_case(exposure: Vector, targets: float) -> float:
    """The sum of the `targets` largest squared exposures, the last of them in part."""
    count = math.ceil(targets)
    largest = np.partition(exposure, -count)[-count:] ** 2
    return float(largest[1:].sum() + (targets - (count - 1)) * largest[0])


def protect(y: Vector, C: float, limits: Limits | None, targets: float) -> Protection:
    """The optimum. `limits` is None if the nodes are equal, which saves putting them in order."""
    equal = limits is None
    limits = limits or Limits.equal(y.size)
    scaled = y / (y.max() or 1.0)
    # A node that does not matter stays on its floor. The rest are taken in order of √cost × y.
    order = np.argsort(scaled * np.sqrt(limits.cost))
    order = order[scaled[order] > _NEGLIGIBLE]
    ranked = Limits.equal(order.size) if equal else Limits(*(part[order] for part in limits))
    useful = min(targets, order.size)
    elsewhere = float(np.delete(limits.cost * limits.floor**2, order).sum())

    # Targets that the attacker has no use for fall evenly on the nodes that do not matter.
    variances = np.full(y.size, (targets - useful) / max(y.size - order.size, 1))
    q, r = limits.floor.copy(), math.inf
    if order.size:
        game = _Game(scaled[order], ranked, useful, elsewhere)
        q[order], step, r = game.solve(C)
        variances[order] = game.attack(step, r)
    q = limits.settle(q, C)
    exposure = y / q
    level = 0.0  # With no choice of targets, the attacker has no level below which it stops.
    if targets < order.size:
        level = float(np.partition(exposure, -math.ceil(targets))[-math.ceil(targets)])
    return Protection(
        q,
        value=worst_case(exposure, targets),
        k=int((q > limits.floor).sum()),
        budget=C,
        _attack=partial(np.copy, variances),
        unspent=limits.unspent(q, C) if r == math.inf else 0.0,
        _water=Water(y.copy(), level, limits.floor, targets=useful),
        _floor=limits.floor,
    )


class _Game:
    """Both players' plans, in terms of the level √h and the ratio r."""

    def __init__(self, y: Vector, limits: Limits, targets: float, elsewhere: float) -> None:
        self.y, self.limits, self.targets = y, limits, targets
        self.elsewhere = elsewhere  # what the nodes that were left out cost
        self.bare = y / limits.floor  # the exposure with no protection
        self.least = y / limits.cap  # and with the most
        self.stake = limits.cost * y**2  # in increasing order
        self.root = np.sqrt(y / np.sqrt(limits.cost))

    def solve(self, C: float) -> tuple[Vector, float, float]:
        """The protection, the lowest step that the level reaches, and r."""
        affordable = C * C * (1 + BUDGET_TOLERANCE)
        steps = self.steps()

        def cost_of_step(i: int) -> float:
            return self.spent(steps[i], self.ratio(steps[i]))

        # Find the lowest step that the budget reaches, and the range of r there.
        below = count_within(cost_of_step, steps.size, affordable)
        level = float(steps[below - 1])
        low = self.ratio(level)
        high = self.ratio(steps[below]) if below < steps.size else math.inf

        if self.spent(level, high) > affordable:
            # The level stays on its step, and what is left goes by the square-root rule.
            q, root_level = self.between(self.root, (level, low), (level, high), C)
            r = high if root_level == 0 else min(max((level / root_level) ** 2, low), high)
        elif below < steps.size:
            # The ratio is known, and the level sinks towards the next step.
            r = high
            q, _ = self.between(self.demand(r), (level, r), (steps[below], r), C)
        else:
            # The caps have stopped the level, and money is left over.
            r = high
            q = self.protection(level, r)
        return q, level, r

    def steps(self) -> Vector:
        """The levels at which a node leaves its floor or meets its cap, from the top."""
        # Once the attacker's last target is at its cap, the level can fall no further.
        count = math.ceil(self.targets)
        lowest = np.partition(self.least, -count)[-count]
        levels = np.concatenate([self.bare, self.least])
        return np.append(np.unique(levels[levels > lowest])[::-1], lowest)

    def ratio(self, level: float) -> float:
        """The r at which the variances on the nodes above this level add up to Γ."""
        # This is a waterfilling too: guess that j nodes get the full variance of 1.
        held = self.least > level
        targets = self.targets - np.count_nonzero(held)
        stakes = self.stake[(self.bare > level) & ~held]
        if stakes.size < targets:
            return 0.0
        j = np.arange(math.ceil(targets))
        rest = stakes[: -j.size].sum() + np.cumsum(stakes[-j.size :])[::-1]
        return math.sqrt(np.min(rest / (targets - j)))

    def demand(self, r: float) -> Vector:
        """What each q would be at the level 1, with no floor or cap."""
        by_root = math.sqrt(r) * self.root
        return np.minimum(self.y, by_root, out=by_root)

    def protection(self, level: float, r: float) -> Vector:
        _, floor, cap = self.limits
        if level == 0:
            return cap
        q = self.demand(r)
        q /= level
        q[self.bare <= level] = 0  # so that rounding cannot lift a node that is just at the level
        return np.clip(q, floor, cap, out=q)

    def spent(self, level: float, r: float) -> float:
        return self.elsewhere + self.limits.spent(self.protection(level, r))

    def between(
        self, heights: Vector, cheap: tuple[float, float], dear: tuple[float, float], C: float
    ) -> tuple[Vector, float]:
        """Spend the budget by one waterfilling, between two plans that are given as (level, r)."""
        bounds = Limits(self.limits.cost, self.protection(*cheap), self.protection(*dear))
        return spend_all(heights, C, bounds, self.elsewhere)

    def attack(self, level: float, r: float) -> Vector:
        """Variances that add up to Γ. The nodes exactly on the step share what the others leave."""
        share = np.minimum(self.stake / r**2, 1.0)
        fewest = np.where(self.least > level, 1.0, np.where(self.bare > level, share, 0.0))
        most = np.where(self.least >= level, 1.0, np.where(self.bare >= level, share, 0.0))
        room = most.sum() - fewest.sum()
        if room <= 0:
            return fewest
        return fewest + np.clip((self.targets - fewest.sum()) / room, 0, 1) * (most - fewest)
