"""Optimal protection when the attacker may choose any covariance of trace 1.

With M = L'L, the value for the total variance is the largest z'Mz / (C² - n + z'z) over z in
[0, 1]ⁿ. The chapter on correlated shocks proves it. With costs and floors, z_i runs up to
floor_i √cost_i instead of 1, and M is divided by the floors on both sides.
"""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from . import waterfilling
from .protection import Protection, Water
from .support.inputs import BUDGET_TOLERANCE, Vector
from .support.limits import Limits
from .unequal import spend_all

# A node leaves the protected set only when it is clearly below the level, which keeps the linear
# system on the unprotected nodes away from singular.
_MARGIN = 1e-12


# Stored results name this function, so it keeps its name and argument.
def _one_direction(u: Vector) -> Vector:
    """The covariance of trace 1 that puts the whole shock along u."""
    u = u / u.max() if u.any() else np.ones(u.size)
    return np.outer(u, u) / (u @ u)


def _top_eigenpair(M: Vector) -> tuple[float, Vector]:
    values, vectors = np.linalg.eigh(M)
    # M is non-negative, so dropping the signs of a top eigenvector leaves a top eigenvector.
    return float(values[-1]), np.abs(vectors[:, -1])


def worst_mean(v: Vector, q: Vector) -> float:
    """The worst variance of the mean against q: Σ (v/q)²."""
    return float(np.sum((v / q) ** 2))


def worst_total(L: Vector, q: Vector) -> float:
    """The worst total variance against q: the top eigenvalue of Q⁻¹L'LQ⁻¹."""
    damped = L / q
    return float(np.linalg.eigvalsh(damped.T @ damped)[-1])


def protect_mean(v: Vector, C: float) -> Protection:
    """The optimum for the mean, q² = max(1, v/τ): a waterfilling on √v."""
    best = waterfilling.protect(np.sqrt(v), C)
    attack = partial(_one_direction, v / best.q)
    water = Water(v, best.value, power=2)
    return replace(best, value=worst_mean(v, best.q), _attack=attack, _water=water)


def protect_unequal_mean(v: Vector, C: float, limits: Limits) -> Protection:
    """q² = v / (τ √cost), between floor and cap. Every exposure counts, so spending goes on."""
    q, level = spend_all(np.sqrt(v / np.sqrt(limits.cost)), C, limits)
    q = limits.settle(q, C)
    return Protection(
        q,
        value=worst_mean(v, q),
        k=int((q > limits.floor).sum()),
        budget=C,
        _attack=partial(_one_direction, v / q),
        unspent=limits.unspent(q, C) if level == 0 else 0.0,
        _water=Water(v, level**2, limits.floor, power=2, cost=limits.cost),
        _floor=limits.floor,
    )


def _greatest_fixed_point(M: Vector, t: float, top: Vector, held: NDArray[np.bool_]) -> Vector:
    """The greatest z with z = min(top, Mz/t). Nodes found below `top` are taken out of `held`."""
    z = top.copy()
    while True:
        free = ~held
        if free.any():
            system = t * np.eye(free.sum()) - M[np.ix_(free, free)]
            z[free] = np.linalg.solve(system, M[free] @ (top * held))
        leaving = held & (M @ z < t * top * (1 - _MARGIN))
        if not leaving.any():
            return z
        held[leaving] = False


def _best_ratio(M: Vector, top: Vector, spare: float) -> tuple[float, Vector]:
    """The largest z'Mz / (spare + z'z) over 0 ≤ z ≤ top, and the z that reaches it."""
    # Each z gives a lower bound t, and each t a better z. This is Newton's method on a convex
    # function, so t only rises and the protected set `held` only shrinks.
    z, held = top, np.ones(len(M), dtype=bool)
    t = float(z @ M @ z / (spare + z @ z))
    while True:
        candidate = _greatest_fixed_point(M, t, top, held)
        if not held.any():  # Only rounding can lift t over the unprotected value.
            return t, z
        z = candidate
        previous, t = t, float(z @ M @ z / (spare + z @ z))
        if t <= previous * (1 + 1e-15):
            return t, z


def protect_total(L: Vector, C: float, limits: Limits) -> Protection:
    """The optimum for the total variance, q² = max(1, Mz/t). The limits must have no caps."""
    n = len(L)
    cost, floor, _ = limits
    # Measured against its floor, a node is an ordinary one whose protection costs `weight`.
    L, weight = L / floor, cost * floor**2
    spare = max(C * C - weight.sum(), 0.0)
    unit = float(L.max())
    if unit == 0:
        attack = partial(_one_direction, np.ones(n))
        return Protection(floor.copy(), 0.0, 0, C, attack, spare, _floor=floor)
    M = (L / unit).T @ (L / unit)
    if spare <= BUDGET_TOLERANCE * C * C:
        t, u = _top_eigenpair(M)
        return Protection(floor.copy(), t * unit**2, 0, C, partial(_one_direction, u), _floor=floor)

    top = np.sqrt(weight)
    t, z = _best_ratio(M, top, spare)
    extra = np.maximum(M @ z / (t * top) - 1, 0.0)
    extra[extra <= min(_MARGIN, extra.max() / 2)] = 0.0
    # Rescaling removes the last rounding, so that the budget is spent exactly.
    lift = np.sqrt(1 + extra * (spare / (weight @ extra or 1.0)))
    q, attack = floor * lift, partial(_one_direction, lift * z)
    return Protection(q, t * unit**2, int((q > floor).sum()), C, attack, _floor=floor)
