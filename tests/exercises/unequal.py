import numpy as np
from scipy.optimize import brentq


def plan(heights, C, cost):
    m = brentq(lambda m: np.sum(cost * np.maximum(1, m * heights) ** 2) - C**2, 0, 1e3, xtol=1e-18)
    return np.maximum(1, m * heights)


def optimum(v, C, cost):
    return max(v / plan(v, C, cost)) ** 2


def by_root_finding(v, C, cost):
    return max(v / plan(v / np.sqrt(cost), C, cost)) ** 2 / optimum(v, C, cost)


def no_root(v, C, cost):
    return max(v / plan(v / cost, C, cost)) ** 2 / optimum(v, C, cost)


def unbilled(v, C, cost):
    return max(v / plan(v / np.sqrt(cost), C, 1)) ** 2 / optimum(v, C, cost)


def on_its_own_terms(v, C, cost):
    return optimum(v / np.sqrt(cost), C, cost) / optimum(v, C, cost)


def unsquared(v, C, cost):
    return max(v / plan(v / np.sqrt(cost), C, cost)) / max(v / plan(v, C, cost))


RIGHT = {"price_of_thrift": by_root_finding}
SLIPS = {
    "price_of_thrift": {
        "square root": no_root,
        "overspends": unbilled,
        "scored": on_its_own_terms,
        "levels": unsquared,
    }
}
