"""Turn a user's graph, array or sparse matrix into a checked matrix with node labels.

Every function that takes a user's object returns fresh arrays, so neither side can change the
other's data afterwards.
"""

import numbers
import os
from collections.abc import Callable, Hashable, Iterable
from itertools import chain
from operator import methodcaller
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .support.inputs import (
    Labels,
    PerNode,
    as_array,
    checked_labels,
    finite_numbers,
    in_node_order,
    labels_of,
    name_nodes,
    per_node,
    positions,
    warn,
)
from .support.matrix import SMALL, Array, Matrix, as_dense, by_row, is_sparse, row_shares
from .support.optional import is_instance, require
from .support.totals import may_be_total, totals_at

# Programs written for 1.0.0 may import these names from here.
__all__ = [
    "SMALL",
    "Array",
    "Labels",
    "Matrix",
    "PerNode",
    "as_diagonal",
    "as_matrix",
    "by_row",
    "finite_numbers",
    "name_nodes",
    "per_node",
    "row_shares",
]


def as_matrix(network: Any, labels: Iterable[Hashable] | None = None) -> tuple[Matrix, Labels]:
    """Return the network's non-negative square matrix and its labels (its own, unless given)."""
    is_graph = is_instance(network, "networkx", "Graph")
    own: Labels | None = None
    if is_graph:
        own = list(network)
        raw = _graph_matrix(network, own)
    elif hasattr(network, "columns") and hasattr(network, "index"):
        require("A network in a DataFrame", "networkx", "scipy")
        from .reading.frames import read_frame

        raw, own = read_frame(network)
    elif is_sparse(network):
        raw = network
    else:
        raw = as_array(network, "the network")
    _check_shape(raw, network)
    n = raw.shape[0]
    names = checked_labels(own if labels is None else labels, n)
    order = positions(own, names) if own and labels is not None else None
    if order is not None and order != list(range(n)):
        warn("labels lists the network's own nodes in another order; it renames, and moves nothing")

    if is_sparse(raw):
        matrix = _checked_sparse(raw, names)
        return (as_dense(matrix) if own is not None and n <= SMALL else matrix), names
    matrix = _weights(raw, lambda k: _entry(names, *divmod(k, n)))
    if own is not None:
        (_warn_of_total if is_graph else _refuse_totals)(matrix, own)
    return matrix, names


def as_diagonal(D: Any, labels: Labels, network: Any) -> Array:
    """Accept D as one value per node, or as a diagonal matrix."""
    rows_given = isinstance(D, list | tuple) and len(D) > 0 and np.ndim(D[0]) > 0
    one_column = labels_of(D) is not None and np.shape(D)[1:] == (1,) and len(D) > 1
    if one_column or (not rows_given and getattr(D, "ndim", 0) != 2):
        return per_node(D, labels, "D")
    try:
        matrix, own = as_matrix(D)
    except ValueError as error:
        raise ValueError(f"D must be a vector or a diagonal matrix, but {error}") from None
    rows, columns = matrix.nonzero()
    if (rows != columns).any():
        k = np.argmax(rows != columns)
        i, j = rows[k], columns[k]
        raise ValueError(f"D must be diagonal, but entry [{i}, {j}] is {matrix[i, j]}")
    diagonal: PerNode = matrix.diagonal()
    if labels_of(D) is not None and (list(own) != list(range(len(own))) or positions(own, labels)):
        # The caller may have renamed the nodes, and then D still has the network's own labels.
        nodes = labels if positions(own, labels) else as_matrix(network)[1]
        by_label = dict(zip(own, matrix.diagonal(), strict=True))
        diagonal = in_node_order(by_label, None if isinstance(nodes, range) else nodes, "D")
    return per_node(diagonal, labels, "D")


def node_attributes(network: Any) -> dict[str, Array]:
    """A graph's numeric node attributes, in node order, with NaN where a node has no number."""
    if not is_instance(network, "networkx", "Graph"):
        return {}
    nodes = [data for _, data in network.nodes(data=True)]
    found = {}
    for name in dict.fromkeys(chain.from_iterable(nodes)):
        raw = [data.get(name) for data in nodes]
        if kinds := {kind for kind in set(map(type, raw)) if issubclass(kind, numbers.Real)}:
            found[name] = np.array([value if type(value) in kinds else np.nan for value in raw])
    return found


def _warn_of_total(matrix: Array, nodes: Labels) -> None:
    """A graph that was made from a table may have its total as the last node."""
    if not may_be_total(str(nodes[-1])):
        return
    i = totals_at(matrix, nodes)
    if i is not None and i > 0:
        total = name_nodes(nodes, np.arange(len(nodes)) == i)
        warn(f"{total} adds up the others; if it is a table's total, remove it")


def _refuse_totals(matrix: Array, labels: Labels) -> None:
    i = totals_at(matrix, labels)
    if i is not None:
        raise ValueError(
            f"the row and column {labels[i]!r} hold totals, not a node; remove them with "
            f".drop(index={labels[i]!r}, columns={labels[i]!r}), or use read_io_table on the file"
        )


def _check_shape(raw: Any, network: Any) -> None:
    if raw.ndim == 0:
        message = (
            "the network must be a networkx graph, a square array or a scipy.sparse matrix, "
            f"not {type(network).__name__}"
        )
        if isinstance(network, str | os.PathLike):
            message += "; read a file with read_network"
        raise ValueError(message)
    if 0 in raw.shape:
        raise ValueError(f"the network is empty (shape {raw.shape}); it needs at least one node")
    if raw.ndim != 2 or raw.shape[0] != raw.shape[1]:
        raise ValueError(
            f"the matrix has shape {raw.shape}; it must be square, with a row and a column per node"
        )


def _graph_matrix(graph: Any, nodes: Labels) -> Matrix:
    """Read the adjacency dicts row by row: several times faster than networkx's own converter.

    Parallel edges add up. An undirected edge is in the rows of both its ends, and a self-loop in
    its row once. Only a large graph gives a sparse matrix.
    """
    n = len(nodes)
    adjacency = dict(graph.adjacency())
    rows = [adjacency[node] for node in nodes]
    if graph.is_multigraph():
        counts = [sum(map(len, row.values())) for row in rows]
        targets: Iterable[Any] = (j for row in rows for j, keys in row.items() for _ in keys)
        raw = [edge.get("weight", 1) for edge in _edges(rows, multigraph=True)]
    else:
        counts = list(map(len, rows))
        targets = chain.from_iterable(rows)
        raw = [edge.get("weight", 1) for row in rows for edge in row.values()]
    if not all(type(node) is int and node == i for i, node in enumerate(nodes)):
        position = {node: i for i, node in enumerate(nodes)}
        targets = map(position.__getitem__, targets)
    indices = np.fromiter(targets, np.int32, len(raw))
    indptr = np.cumsum([0, *counts])

    def edge(k: int) -> str:
        source = nodes[int(np.searchsorted(indptr, k, side="right")) - 1]
        return f"the weight of edge {source!r} -> {nodes[indices[k]]!r}"

    plain = all(issubclass(kind, numbers.Real) for kind in set(map(type, raw)))
    try:
        values = np.fromiter(raw, float if plain else object, len(raw))
    except OverflowError:  # a huge integer, which the check below will name
        values = np.fromiter(raw, object, len(raw))
    weights = _weights(values, edge)
    if (weights == 1).any():
        _warn_of_other_weights(_edges(rows, graph.is_multigraph()))
    if n <= SMALL:
        cells = n * np.repeat(np.arange(n), counts) + indices
        return np.bincount(cells, weights, n * n).reshape(n, n)
    require(f"A graph of more than {SMALL:,} nodes", "scipy")
    from scipy.sparse import csr_array

    return csr_array((weights, indices, indptr), shape=(n, n))


def _edges(rows: list[Any], multigraph: bool) -> Iterable[dict[Any, Any]]:
    """Each edge's attributes. A multigraph keeps them one level deeper, under the edge's key."""
    values = methodcaller("values")
    edges = chain.from_iterable(map(values, rows))
    return chain.from_iterable(map(values, edges)) if multigraph else edges


def _warn_of_other_weights(edges: Iterable[dict[Any, Any]]) -> None:
    """Edges without a ``weight`` count 1, which is rarely meant if they carry another number."""
    unweighted = (edge for edge in filter(None, edges) if "weight" not in edge)
    kinds = {(name, type(value)) for edge in unweighted for name, value in edge.items()}
    if not kinds:
        return
    from .reading.cells.names import BOOKKEEPING, WEIGHTS, key

    def may_weigh(name: str, kind: type) -> bool:
        numeric = issubclass(kind, numbers.Number) and kind is not bool
        return key(name) in WEIGHTS or (numeric and key(name) not in BOOKKEEPING)

    found = sorted({repr(name) for name, kind in kinds if may_weigh(str(name), kind)})
    if found:
        warn(
            f"edges with no 'weight' attribute count as 1, and their {' and '.join(found)} is "
            "ignored; to use it, run nx.set_edge_attributes(graph, nx.get_edge_attributes("
            f"graph, {found[0]}), 'weight'), or else set every 'weight' to 1"
        )


def _checked_sparse(raw: Any, labels: Labels) -> Matrix:
    from scipy import sparse

    def checked(stored: Any) -> Array:
        def entry(k: int) -> str:
            listed = stored.tocoo()
            return _entry(labels, listed.row[k], listed.col[k])

        return _weights(stored.data, entry)

    # Check and convert before duplicates add up: a sum could hide a negative entry or wrap around.
    index = np.int32 if max(raw.nnz, raw.shape[0]) < 2**31 else np.int64
    if raw.format == "csr":
        parts = (checked(raw), raw.indices.astype(index), raw.indptr.astype(index))
        matrix = sparse.csr_array(parts, shape=raw.shape)
    else:
        raw = raw.tocoo()
        ends = (raw.row.astype(index), raw.col.astype(index))
        matrix = sparse.csr_array((checked(raw), ends), shape=raw.shape)
    matrix.sum_duplicates()
    if matrix.nnz < raw.nnz:
        checked(matrix)  # a sum can overflow
    if not matrix.data.all():
        matrix.eliminate_zeros()  # a stored zero is not an edge
    return matrix


def _weights(raw: NDArray[Any], where: Callable[[int], str]) -> Array:
    return finite_numbers(raw, where, 0.0, np.inf)


def _entry(labels: Labels, i: int, j: int) -> str:
    named = "" if isinstance(labels, range) else f" ({labels[i]!r} -> {labels[j]!r})"
    return f"entry [{i}, {j}]{named}"
