import numpy as np

import shockprot_lib as sl


def arrow(W, i, j):
    identity = np.eye(len(W))
    return np.maximum(W, np.outer(identity[i], identity[j]))


def radius(A):
    return sl.Model(A / 100, 1).spectral_radius * 100


RIGHT = {"radius_with": lambda W, beta, i, j: sl.Model(beta * arrow(W, i, j), 1).spectral_radius}
SLIPS = {
    "radius_with": {
        "backwards": lambda W, beta, i, j: radius(beta * arrow(W.T, i, j)),
        "left out": lambda W, beta, i, j: radius(arrow(W, i, j)),
        "weight 1": lambda W, beta, i, j: radius(arrow(beta * W, i, j)),
        "row sum": lambda W, beta, i, j: np.linalg.norm(beta * arrow(W, i, j), np.inf),
    }
}
