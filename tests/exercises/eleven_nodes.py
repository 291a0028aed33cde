from functools import partial
from itertools import product

import networkx as nx
import numpy as np


def by_edge_lists(graph, beta, ell, rows=False, keep=False, signed=False, order=sorted):
    errors = []
    for (i, old), new in product(graph.edges, graph):
        if new == i or graph.has_edge(i, new):
            continue
        edges = [edge for edge in graph.edges if keep or edge != (i, old)]
        W = nx.to_numpy_array(nx.DiGraph([*edges, (i, new)]), nodelist=list(graph))
        L = (1 - beta) * np.linalg.inv(np.eye(len(W)) - beta * W / W.sum(axis=1)[:, None])
        gaps = np.sqrt(np.diag(L @ L.T if rows else L.T @ L)) - ell
        errors.append(max(gaps if signed else abs(gaps)))
    return order(errors)


def unsorted(graph, beta, ell):
    return by_edge_lists(graph, beta, ell, order=list)


WRONG = {"impostor_errors": [unsorted]}
RIGHT = {"impostor_errors": by_edge_lists}
SLIPS = {
    "impostor_errors": {
        "rows": partial(by_edge_lists, rows=True),
        "kept the old": partial(by_edge_lists, keep=True),
        "absolute": partial(by_edge_lists, signed=True),
    }
}
