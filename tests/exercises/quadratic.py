import numpy as np


def efforts(W, beta):
    x = np.ones(len(W))
    for _ in range(600):
        x = 1 + beta * W @ x
    return x


def remaining(W, beta):
    """The sum of efforts once each student's ties are cut, that student's lone hour included."""
    return np.array([efforts(W * np.outer(keep, keep), beta).sum() for keep in 1 - np.eye(len(W))])


def by_cutting(W, beta):
    return efforts(W, beta).sum() - (remaining(W, beta) - 1)


RIGHT = {"effort_lost": by_cutting}
SLIPS = {
    "effort_lost": {
        "no friends": lambda W, beta: efforts(W, beta).sum() - remaining(W, beta),
        "own effort": efforts,
        "others' loss": lambda W, beta: by_cutting(W, beta) - efforts(W, beta),
        "sign": lambda W, beta: -by_cutting(W, beta),
        "remains": lambda W, beta: remaining(W, beta) - 1,
    }
}
