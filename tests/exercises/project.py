import ipywidgets as widgets
import numpy as np
from scipy.optimize import brentq


def shares(W):
    return np.array([row / sum(row) for row in W])


def by_series(P, beta):
    return (1 - beta) * sum(np.linalg.matrix_power(beta * P, k) for k in range(300))


def on_a_fixed_interval(y, C):
    low, high = 0.01, 1000
    for _ in range(100):
        lam = (low + high) / 2
        low, high = (lam, high) if sum(np.maximum(1, y**2 / lam)) > C**2 else (low, lam)
    return np.maximum(1, y / lam**0.5), lam


def by_strict_search(y, C):
    ranked = np.sort(y)[::-1]
    for k in range(len(y), 0, -1):
        lam = sum(ranked[:k] ** 2) / (C**2 - len(y) + k)
        if ranked[k - 1] ** 2 > lam:
            return np.maximum(1, y / lam**0.5), lam


def by_solving(P, beta):
    identity = np.identity(len(P))
    return np.linalg.solve(identity - beta * P, (1 - beta) * identity)


def by_columns(L):
    return [sum(c) / len(c) for c in L.T], [np.sqrt(c @ c) for c in L.T]


def by_root(y, C):
    lam = brentq(
        lambda lam: sum(max(1, a * a / lam) for a in y) - C * C, 1e-12, max(y) ** 2, xtol=1e-20
    )
    return np.array([max(1, a / lam**0.5) for a in y]), lam


def by_candidates(order, start=1, pick=max):
    def waterfill(y, C):
        total, candidates = 0, []
        for k, a in enumerate(order(y), start):
            total += a * a
            candidates.append(total / (C * C - len(y) + k))
        lam = pick(candidates)
        return np.clip(y / lam**0.5, 1, None), lam

    return waterfill


def descending(y):
    return sorted(y, reverse=True)


def by_rank(y):
    return [np.sqrt(sum(y < a) + sum(y[y >= a] ** 2) / a**2) for a in y]


def targets(y, C):
    return np.array(by_rank(y)) < C


def normalised(weights):
    return weights / sum(weights)


def slider_that_shows(what, step=0.02):
    def budget_slider(y, show):
        slider = widgets.FloatSlider(len(y), min=len(y) ** 0.5, max=len(y), step=step)
        if what:
            slider.observe(lambda _: show(slider.value, what(y, slider.value)))
            show(slider.value, what(y, slider.value))
        return slider

    return budget_slider


RIGHT = {
    "influence": lambda W, beta: by_solving(shares(W), beta),
    "centralities": by_columns,
    "waterfill": by_root,
    "entry_budgets": by_rank,
    "saddle_attack": lambda y, C: normalised(targets(y, C) * by_root(y, C)[0] ** 2),
    "budget_slider": slider_that_shows(lambda y, C: by_root(y, C)[0]),
}
SLIPS = {
    "influence": {
        "transposed": lambda W, b: by_solving(shares(W).T, b),
        "factor": lambda W, b: np.linalg.inv(np.eye(len(W)) - b * shares(W)),
        "W itself": by_solving,
        "column sums": lambda W, b: by_solving(shares(W.T).T, b),
        "keepdims": lambda W, b: by_solving(W / np.sum(W, 1), b),
        "1 for I": lambda W, b: (1 - b) * np.linalg.inv(1 - b * shares(W)),
        "each entry": lambda W, b: (1 - b) * (np.eye(len(W)) - b * shares(W)) ** -1,
    },
    "centralities": {
        "rows": lambda L: (L.mean(1), np.sqrt((L * L).sum(1))),
        "Divide": lambda L: (sum(L), by_columns(L)[1]),
        "square root": lambda L: (by_columns(L)[0], sum(L * L)),
        "swapped": lambda L: (np.sqrt(sum(L * L)), sum(L) / len(L)),
    },
    "waterfill": {
        "only q": lambda y, C: by_root(y, C)[0],
        "swapped": lambda y, C: tuple(reversed(by_root(y, C))),
        "spent C": lambda y, C: by_candidates(descending)(y, C**0.5),
        "divided y by λ": lambda y, C: (np.fmax(y / (lam := by_root(y, C)[1]), 1), lam),
        "returned the level": lambda y, C: (q := by_root(y, C)[0], max(y / q)),
        "floor": lambda y, C: (y / (lam := by_root(y, C)[1]) ** 0.5, lam),
        "q is sorted": lambda y, C: by_root(descending(y), C),
        "smallest first": by_candidates(sorted),
        "as it came": by_candidates(list),
        "counts from 0": by_candidates(descending, start=0),
        "least": by_candidates(descending, pick=min),
    },
    "entry_budgets": {
        "square root": lambda y: [sum(max(1, (b / a) ** 2) for b in y) for a in y],
        "order of entry": lambda y: by_rank(-np.sort(-y)),
        "floor": lambda y: [np.sqrt(sum((y / a) ** 2)) for a in y],
    },
    "saddle_attack": {
        "every node": lambda y, C: normalised(y * y),
        "follow y": lambda y, C: normalised(targets(y, C) * y),
        "evenly": lambda y, C: normalised(targets(y, C)),
        "add up": lambda y, C: targets(y, C) * normalised(y * y),
        "left out": lambda y, C: normalised(y[targets(y, C)] ** 2),
        "standard deviations": lambda y, C: (hit := targets(y, C) * y) / np.linalg.norm(hit),
    },
    "budget_slider": {
        "never calls": slider_that_shows(None),
        "Unpack": slider_that_shows(by_root),
    },
}
WRONG = {
    "influence": [lambda W, beta: by_series(shares(W), beta)],
    "waterfill": [on_a_fixed_interval, by_strict_search],
    "budget_slider": [slider_that_shows(lambda y, C: by_root(y, C)[0], step=0.1)],
}
