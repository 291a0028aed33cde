"""Four economic and social models whose equilibrium has the form x = Λx + Dc."""

from functools import partial
from typing import Any

import numpy as np

from .model import Model
from .network import as_matrix, node_attributes
from .support import spectrum
from .support.inputs import (
    Labels,
    PerNode,
    check_choice,
    finite_numbers,
    labels_of,
    name_nodes,
    per_node,
    warn,
)
from .support.matrix import Array, Matrix, by_row, row_shares


def cobb_douglas(network: Any, beta: PerNode, *, productivity: str = "labour") -> Model:
    r"""Build the Cobb-Douglas production economy :math:`x = \beta P x + (1 - \beta) c`.

    P is the network's matrix with each row scaled to sum to 1, so :math:`\Lambda = \beta P` and
    :math:`D = (1 - \beta) I`. The ``"mean"`` centrality is then PageRank with damping β, provided
    that every node has an outgoing edge.

    Parameters
    ----------
    network : networkx graph, array, DataFrame or scipy.sparse matrix
        Edge ``i -> j``, or entry ``[i, j]``, means that i depends on j. An edge counts with its
        ``weight`` attribute (1 if it has none), parallel edges add up, and an undirected edge
        runs both ways. A DataFrame holds a square matrix, or one edge on each row, in the
        columns ``source``, ``target`` and optionally ``weight``.
    beta : float, or one per node
        The share of intermediate goods in production, :math:`0 \le \beta < 1`.
    productivity : {"labour", "tfp"}
        What c measures. Labour productivity gives :math:`D = (1 - \beta) I`, and total factor
        productivity gives :math:`D = I`.

    Returns
    -------
    Model

    Raises
    ------
    ValueError
        If β is out of range, the network is empty or not square, or a weight is negative or
        not a finite number.

    Warns
    -----
    UserWarning
        Once, naming the nodes with no outgoing edge. Their rows of P stay zero.

    Examples
    --------
    >>> import networkx as nx
    >>> import shockprot_lib as sl
    >>> sl.cobb_douglas(nx.star_graph(3), beta=0.5).centrality().round(3)
    array([0.417, 0.194, 0.194, 0.194])

    Here the bakery spends 60% of its sales on flour, and the mill 25% of its own on bread.

    >>> town = nx.DiGraph([("bakery", "mill"), ("mill", "bakery")])
    >>> model = sl.cobb_douglas(town, {"mill": 0.25, "bakery": 0.6}, productivity="tfp")
    >>> model.equilibrium({"bakery": 0, "mill": 0.85})
    array([0.6, 1. ])
    """
    check_choice("productivity", productivity, ("labour", "tfp"))
    W, labels = as_matrix(network)
    P, _ = row_shares(W, np.zeros(len(labels)))
    model = _production(P, labels, beta, productivity)
    model._attributes = node_attributes(network)
    # A node whose own β is 0 is meant to buy nothing.
    buying = model.beta > 0 if isinstance(model.beta, np.ndarray) else True
    _warn_of_zero_rows(W, labels, "x = c" if productivity == "tfp" else "x = (1 - β) c", buying)
    return model


def coordination_game(network: Any, rho: PerNode) -> Model:
    r"""Build the game in which each player stays close to its neighbours and to its anchor.

    Player i has utility
    :math:`-\frac12 \left[\sum_j W_{ij} (x_i - x_j)^2 + \rho_i (x_i - c_i)^2\right]`. With
    :math:`w_i = \sum_j W_{ij}`, the Nash equilibrium has
    :math:`\Lambda_{ij} = W_{ij} / (w_i + \rho_i)` and :math:`D_{ii} = \rho_i / (w_i + \rho_i)`.

    Parameters
    ----------
    network : networkx graph, array, DataFrame or scipy.sparse matrix
        The weights W, read as in :func:`cobb_douglas` but not scaled.
    rho : float, or one per node
        The non-negative strength of each player's anchor.

    Returns
    -------
    Model

    Raises
    ------
    ValueError
        If the network or `rho` is invalid, or some nodes have no path to a node with
        :math:`\rho_i > 0`, so that the equilibrium is not unique.

    Warns
    -----
    UserWarning
        Once, naming the nodes with no outgoing edge. They play :math:`x_i = c_i`.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> sl.coordination_game([[0, 1], [1, 0]], rho=[1, 0]).equilibrium([5, 0])
    array([5., 5.])
    """
    W, labels = as_matrix(network)
    Lambda, D = row_shares(W, per_node(rho, labels, "rho"))
    model = _anchored(Lambda, D, labels, "rho")
    model._game, model._attributes = "Coordination game", node_attributes(network)
    _warn_of_zero_rows(W, labels, "x = c")
    return model


def friedkin_johnsen(network: Any, attachment: PerNode) -> Model:
    r"""Build the limit of the opinion dynamics :math:`x(t+1) = (I - D) P x(t) + D c`.

    P is the network's matrix with each row scaled to sum to 1, and c holds the initial opinions.

    Parameters
    ----------
    network : networkx graph, array, DataFrame or scipy.sparse matrix
        Who listens to whom, read as in :func:`cobb_douglas`.
    attachment : float, or one per node
        The diagonal of D: the weight, from 0 to 1, that each agent gives to its initial opinion.

    Returns
    -------
    Model

    Raises
    ------
    ValueError
        If the network or `attachment` is invalid, or some nodes have no path to a node with
        positive attachment.

    Warns
    -----
    UserWarning
        Once, naming the nodes with no outgoing edge. Their rows of P stay zero, so such an agent
        keeps its initial opinion only if its attachment is 1.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> sl.friedkin_johnsen([[0, 1], [1, 0]], attachment=[1, 0.25]).equilibrium([8, 0])
    array([8., 6.])
    """
    W, labels = as_matrix(network)
    D = per_node(attachment, labels, "attachment", high=1.0)
    P, _ = row_shares(W, np.zeros(len(labels)))
    model = _anchored(by_row(np.multiply, P, 1 - D), D, labels, "attachment")
    model._game, model._attributes = "Friedkin–Johnsen opinions", node_attributes(network)
    _warn_of_zero_rows(W, labels, "x = attachment * c")
    return model


def quadratic_game(network: Any, beta: float) -> Model:
    r"""Build the game of complementary efforts, with :math:`\Lambda = \beta W` and :math:`D = I`.

    Player i has utility :math:`c_i x_i - \frac12 x_i^2 + \beta \sum_j W_{ij} x_i x_j`, and the
    Nash equilibrium is :math:`x = (I - \beta W)^{-1} c`. A self-loop enters that formula as it
    stands, so its term in the utility is :math:`\frac12 \beta W_{ii} x_i^2`.

    Parameters
    ----------
    network : networkx graph, array, DataFrame or scipy.sparse matrix
        The weights W, read as in :func:`cobb_douglas` but not scaled.
    beta : float
        The strength of the complementarity: at least 0, and below 1 over the spectral radius
        of W. Rows of :math:`\beta W` may sum to more than 1.

    Returns
    -------
    Model

    Raises
    ------
    ValueError
        If the network is invalid or β is out of range. The message gives the limit on β.

    Warns
    -----
    UserWarning
        Once, naming the nodes with no outgoing edge. They play :math:`x_i = c_i`.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> sl.quadratic_game([[0, 2], [2, 0]], beta=0.25).equilibrium(1)
    array([2., 2.])
    """
    W, labels = as_matrix(network)
    model = _complements(W, labels, beta)
    model._attributes = node_attributes(network)
    _warn_of_zero_rows(W, labels, "x = c")
    return model


# Stored models name _production and _complements, so these keep their names and arguments.
def _production(P: Matrix, labels: Labels, beta: Any, productivity: str = "labour") -> Model:
    varies = labels_of(beta) is not None or np.asarray(beta, dtype=object).ndim > 0
    beta = per_node(beta, labels, "beta", low=-np.inf) if varies else _as_beta(beta)
    shares = np.broadcast_to(beta, len(labels))
    wrong = (shares < 0) | (shares > 1 - spectrum.MARGIN)
    if wrong.any():
        first = int(wrong.argmax())
        value = shares[first]
        fault = f"beta is {value}"
        if varies:
            fault += f" at node {labels[first]!r}"
        if 0 <= value < 1:
            raise ValueError(f"{fault}, which is 1 up to rounding; use at most 1 - 1e-12")
        raise ValueError(f"{fault}; it is a share of sales, so it needs 0 <= beta < 1")
    Lambda = by_row(np.multiply, P, beta) if varies else beta * P
    D = np.ones(len(labels)) if productivity == "tfp" else 1 - shares
    rebuild = partial(_production, P, labels, productivity=productivity)
    return Model._trusted(Lambda, D, labels, beta, rebuild)


def _complements(W: Matrix, labels: Labels, beta: Any) -> Model:
    beta = _as_beta(beta)
    if beta < 0:
        raise ValueError(f"beta is negative ({beta}); efforts are complements, so use beta >= 0")
    if np.isinf(beta * float(W.max())):
        raise ValueError(f"beta = {beta} times the weight {W.max()} overflows; use a smaller beta")
    Lambda = beta * W
    if not spectrum.is_stable(Lambda):
        radius = spectrum.spectral_radius(W, tolerance=1e-8)
        raise ValueError(
            f"at beta = {beta}, βW has spectral radius {beta * radius:.6g}, and a stable "
            f"equilibrium needs it below 1 by more than rounding; W has spectral radius "
            f"{radius:.6g}, so the largest beta that works is just below {1 / radius:.6g}"
        )
    D = np.ones(len(labels))
    return Model._trusted(Lambda, D, labels, beta, partial(_complements, W, labels))


def _anchored(Lambda: Matrix, D: Array, labels: Labels, name: str) -> Model:
    adrift = ~spectrum.reaches(Lambda, D > 0)
    if adrift.any():
        raise ValueError(
            f"no anchor can be reached from {name_nodes(labels, adrift)}, so nothing ties the "
            f"equilibrium there to c; every node needs {name} > 0, or a path to a node that has it"
        )
    if not spectrum.is_stable(Lambda):
        raise ValueError(
            "the anchors are too weak beside the edges: Λ has spectral radius 1 up to rounding; "
            f"raise {name} (the smallest anchor weight is {D[D > 0].min():.3g}) or add anchors"
        )
    return Model._trusted(Lambda, D, labels)


def _as_beta(beta: Any) -> float:
    raw = np.asarray(beta, dtype=object)
    if raw.ndim:
        raise ValueError(f"beta must be one number, not an array of shape {raw.shape}")
    return float(finite_numbers(raw, lambda _: "beta", -np.inf, np.inf))


def _warn_of_zero_rows(W: Matrix, labels: Labels, outcome: str, among: Any = True) -> None:
    has_edge = W.any(axis=1) if isinstance(W, np.ndarray) else np.diff(W.indptr) > 0
    alone = among & ~has_edge
    if alone.any():
        warn(
            f"no outgoing edge from {name_nodes(labels, alone)}: the row of Λ stays zero, "
            f"so {outcome} there"
        )
