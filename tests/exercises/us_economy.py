import numpy as np
from scipy.optimize import brentq


def plan(y, C):
    scale = brentq(lambda m: np.linalg.norm(np.maximum(1, m * y)) - C, 0, 1e6, xtol=1e-14)
    return np.maximum(1, scale * y)


def variance(y, q):
    return max(y**2 / q**2)


def optimum(y, C):
    return variance(y, plan(y, C))


def by_root_finding(planned, true, C):
    return variance(true, plan(planned, C)) / optimum(true, C)


def unsquared(planned, true, C):
    return max(true / plan(planned, C)) / max(true / plan(true, C))


def as_expected(planned, true, C):
    return optimum(planned, C) / optimum(true, C)


def over_the_wrong_optimum(planned, true, C):
    return variance(true, plan(planned, C)) / optimum(planned, C)


def swapped(true, planned, C):
    return by_root_finding(planned, true, C)


def no_floor(planned, true, C):
    return variance(true, planned * C / np.sqrt(planned @ planned)) / optimum(true, C)


RIGHT = {"misjudged": by_root_finding}
SLIPS = {
    "misjudged": {
        "standard deviations": unsquared,
        "expects": as_expected,
        "divided by": over_the_wrong_optimum,
        "swapped": swapped,
        "floor": no_floor,
    }
}
