"""What every reader returns, and the graph that is built from it."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from itertools import chain, count, islice
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from ...support.optional import with_progress
from ..cells.limits import check_memory, check_size

_EDGE_BYTES, _NODE_BYTES = 380, 650  # a DiGraph, and the arrays that it is built from
_LINK_BYTES = 100  # while parallel links are added up


class Links(NamedTuple):
    """Nodes in the file's order, and for each link its weight and the positions of its ends."""

    nodes: Sequence[Hashable]
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    undirected: bool = False  # whether the file asks for what the option of that name does
    notes: tuple[str, ...] = ()  # what to warn about
    reverse: bool | None = None  # if the names of the columns, and not rows=, decide it

    def pairs(self) -> np.ndarray:
        """A number for each link, which parallel links share."""
        return len(self.nodes) * self.sources.astype(np.int64) + self.targets


def labelled_links(
    sources: Sequence[Hashable],
    targets: Sequence[Hashable],
    weights: np.ndarray,
    mutual: Sequence[bool] = (),
    nodes: Collection[str] = (),
) -> Links:
    """Links between labels, which follow `nodes` as they appear. `mutual` ones run both ways."""
    ends = chain.from_iterable(zip(sources, targets, strict=True))
    # A label gets the next number when it is first seen.
    index: dict[Hashable, int] = defaultdict(count().__next__)
    numbers = np.fromiter(map(index.__getitem__, chain(nodes, ends)), np.int32)
    u, v = numbers[len(nodes) :].reshape(-1, 2).T
    return _with_returns(Links(list(index), u, v, weights), np.flatnonzero(mutual))


def both_ways(links: Links, mutual: Sequence[bool]) -> Links:
    """Make a table's `mutual` rows run both ways. A link that is listed each way counts once."""
    links, clash = _mirrored(links, np.flatnonzero(mutual))
    note = f"the undirected {clash}, and the two were added up. If it is one link, list it once."
    return links._replace(notes=(*links.notes, note)) if clash else links


def _mirrored(links: Links, chosen: np.ndarray) -> tuple[Links, str]:
    """Add a return for each chosen link that has no equal one, and describe any unequal pair."""
    if not chosen.size:
        return links, ""
    check_memory(_LINK_BYTES * chosen.size)
    u, v, nodes = links.sources[chosen], links.targets[chosen], links.nodes
    sums = sparse.csr_array((links.weights[chosen], (u, v)), shape=(len(nodes), len(nodes)))
    forth, back = sums[u, v], sums[v, u]
    lone = ~np.isclose(forth, back, rtol=1e-9, atol=0)
    clash = ""
    if (unequal := lone & (back > 0)).any():
        i = unequal.argmax()
        clash = (
            f"link between {nodes[u[i]]!r} and {nodes[v[i]]!r} weighs {forth[i]} one way and "
            f"{back[i]} the other"
        )
    return _with_returns(links, chosen[lone]), clash


def _with_returns(links: Links, chosen: np.ndarray) -> Links:
    u, v, weights = links.sources, links.targets, links.weights
    back = chosen[u[chosen] != v[chosen]]  # a self-loop counts once
    return links._replace(
        sources=np.concatenate([u, v[back]]),
        targets=np.concatenate([v, u[back]]),
        weights=np.concatenate([weights, weights[back]]),
    )


def matrix_links(nodes: Sequence[Hashable], values: np.ndarray) -> Links:
    """The non-zero entries of a square array."""
    edges = int(np.count_nonzero(values))
    check_size(edges, "edges")
    check_memory(_LINK_BYTES * edges)
    i, j = np.nonzero(values)
    return Links(nodes, i, j, values[i, j])


def build_graph(
    links: Links, *, reverse: bool, undirected: bool, weighted: bool, memory: float | None = None
) -> nx.DiGraph:
    """The graph, if it fits in `memory`. A link of weight 0 names its nodes but makes no edge."""
    nodes, n = links.nodes, len(links.nodes)
    if n == 0:
        raise ValueError("it holds no nodes.")
    check_size(n, "nodes")
    used = links.weights != 0
    weights = links.weights[used] if weighted else np.ones(used.sum())
    links = links._replace(
        sources=links.sources[used], targets=links.targets[used], weights=weights
    )
    if undirected or links.undirected:
        links, clash = _mirrored(links, np.arange(len(weights)))
        if clash:
            cause = "the line that says undirected" if links.undirected else "undirected=True"
            raise ValueError(f"the {clash}. Give it one weight, or leave out {cause}.")
    sources, targets, weights = _added_up(links)
    del links  # the graph needs the room
    check_memory(_EDGE_BYTES * len(weights) + _NODE_BYTES * n, memory)
    if reverse:
        sources, targets = targets, sources
    return _digraph(nodes, sources, targets, weights)


def _digraph(
    nodes: Sequence[Hashable], sources: np.ndarray, targets: np.ndarray, weights: np.ndarray
) -> nx.DiGraph:
    """What add_weighted_edges_from gives for distinct edges, but quicker.

    It fills networkx's private tables of successors and predecessors a node at a time. Both hold
    the same dict for an edge. A test compares the result with that of the public method.
    """
    labels = np.fromiter(nodes, object)
    graph = nx.DiGraph()
    graph.add_nodes_from(labels)
    data = np.fromiter(({"weight": weight} for weight in weights.data), object, len(weights))
    for table, own, other in ((graph._succ, sources, targets), (graph._pred, targets, sources)):
        order = np.argsort(own * np.int64(len(own)) + np.arange(len(own)))  # a quick stable sort
        entries = zip(labels[other[order]], data[order], strict=True)
        degrees = np.bincount(own, minlength=len(nodes)).tolist()
        for neighbours, degree in zip(table.values(), with_progress(degrees, "nodes"), strict=True):
            neighbours.update(islice(entries, degree))
    return graph


def _added_up(links: Links) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The ends of each edge, in the file's order, and the sum of its parallel links."""
    check_memory(_LINK_BYTES * len(links.weights))
    _, first, group = np.unique(links.pairs(), return_index=True, return_inverse=True)
    order = np.argsort(first)
    weights = np.bincount(group, links.weights).astype(float)
    if np.isinf(weights).any():
        raise ValueError("parallel edges add up to infinity. Use a larger unit for the weights.")
    return links.sources[first[order]], links.targets[first[order]], weights[order]
