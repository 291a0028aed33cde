"""All that the core promises to do with NumPy alone, or with networkx besides."""

import numpy as np

import shockprot_lib as sl


def models(W):
    yield sl.cobb_douglas(W, 0.5)
    yield sl.coordination_game(W, [1, 0, 0, 0])
    yield sl.friedkin_johnsen(W, [0, 0.5, 0, 1])
    yield sl.quadratic_game(W, 0.3)  # Its first row sums to more than 1.
    yield sl.input_output(W, output=[9, 4, 5, 3])


def results(W):
    found = []
    for model in models(W):
        found += [model.spectral_radius, *model.equilibrium([1, -2, 3, 4]), model.influence().sum()]
        for objective in ("mean", "total"):
            y = model.centrality(objective, weights=[1, 0, 2, 1])
            plans = [
                sl.waterfill(y, 3, cost=[1, 2, 1, 1], cap=2),
                model.protect(3, objective),
                model.protect(3, objective, targets=2.5, scale=[1, 2, 1, 3]),
                model.protect(3, objective, "correlated"),
                model.protect(3, objective, "correlated", cost=[1, 2, 1, 1]),
            ]
            for best in plans:
                assert best.protected and best._repr_html_() and model._repr_html_()
                found += [best.value, *best.q, best.worst_shock.sum()]
            found += [*sl.sweep(y, [2, 3, 9]).value, sl.thresholds(y).low]
    return [float(number) for number in found]


W = np.array([[0, 2, 1, 1], [1, 0, 0, 0], [0, 1, 0, 0.5], [0, 0, 1, 0]])


def on_arrays():
    return results(W)


def on_graphs():
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_weighted_edges_from((i, j, W[i, j]) for i, j in np.argwhere(W).tolist())
    return results(graph)


def double(y):
    return 2 * y


def marking():
    from shockprot_lib import book

    for answer in (lambda y: y + y, lambda y: y):
        book.mark("double", answer=answer, inputs=lambda rng, n: (rng.random(n),), slips={})
