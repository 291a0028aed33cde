from math import hypot, sqrt

import shockprot_lib as sl


def by_bisection(y, target):
    low, high = sqrt(len(y)), 1e9
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (middle, high) if sl.waterfill(y, middle).value > target else (low, middle)
    return high


RIGHT = {"budget_for": by_bisection}
SLIPS = {
    "budget_for": {
        "floor": lambda y, target: sqrt(sum(y**2) / target),
        "λ for √λ": lambda y, target: hypot(*(max(1, a / target) for a in y)),
        "C²": lambda y, target: sum(max(1, a * a / target) for a in y),
        "under the water": lambda y, target: sqrt(sum(s for s in y * y / target if s > 1)),
        "added up": lambda y, target: sum(max(1, a / sqrt(target)) for a in y),
    }
}
