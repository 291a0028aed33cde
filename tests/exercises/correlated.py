import numpy as np
from scipy.optimize import minimize

import shockprot_lib as sl


def values(L, C):
    """The arrays t and λ, each for the mean and the total."""
    n, v = len(L), L.sum(axis=0) / len(L)
    for_mean = np.sum((v / sl.waterfill(np.sqrt(v), C).q) ** 2)
    best = minimize(
        lambda z: -np.log(np.sum((L @ z) ** 2) / (C**2 - n + z @ z)),
        np.ones(n),
        bounds=[(0, 1)] * n,
        tol=1e-14,
    )
    for_total = np.exp(-best.fun)
    independent = [sl.waterfill(y, C).value for y in (v, np.linalg.norm(L, axis=0))]
    return np.array([for_mean, for_total]), np.array(independent)


def by_the_best_attack(model, C):
    t, value = values(model.influence(), C)
    return t / value


def by_rows(model, C):
    t, value = values(model.influence().T, C)
    return t / value


def without_D(model, C):
    t, value = values(np.linalg.inv(np.eye(model.n) - model.Lambda), C)
    return t / value


def over_the_level(model, C):
    t, value = values(model.influence(), C)
    return t / value**0.5


def upside_down(model, C):
    return 1 / by_the_best_attack(model, C)


def total_first(model, C):
    mean, total = by_the_best_attack(model, C)
    return total, mean


RIGHT = {"correlation_gain": by_the_best_attack}
SLIPS = {
    "correlation_gain": {
        "transposed": by_rows,
        "left out D": without_D,
        "√λ": over_the_level,
        "λ/t": upside_down,
        "order": total_first,
    }
}
