import numpy as np
from scipy.optimize import brentq


def fill(y, C):
    level = brentq(lambda t: np.sum(np.maximum(1, y / t) ** 2) - C**2, 1e-9, max(y), xtol=1e-14)
    return np.maximum(1, y / level), level


def by_root_finding(ys, C):
    return fill(np.max([y / fill(y, C)[1] for y in ys], axis=0), C)[0]


def safest(ys, C):
    return fill(ys.max(axis=0), C)[0]


def by_variance(ys, C):
    return fill(np.max([y / fill(y, C)[1] ** 2 for y in ys], axis=0), C)[0]


def on_average(ys, C):
    return fill(sum(y / fill(y, C)[1] for y in ys), C)[0]


RIGHT = {"least_regret": by_root_finding}
SLIPS = {"least_regret": {"safest": safest, "√λ": by_variance, "averaged": on_average}}


def no_floor(ys, C):
    heights = np.max([y / fill(y, C)[1] for y in ys], axis=0)
    return C * heights / np.linalg.norm(heights)


def no_floor_anywhere(ys, C):
    heights = np.max([y / np.linalg.norm(y) for y in ys], axis=0)
    return C * heights / np.linalg.norm(heights)


WRONG = {"least_regret": [no_floor, no_floor_anywhere]}
