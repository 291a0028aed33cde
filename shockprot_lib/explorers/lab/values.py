"""Between Python's graphs and games and the plain values of the lab's controls."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from statistics import mode
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from ...games import cobb_douglas, coordination_game, friedkin_johnsen, quadratic_game
from ...model import OBJECTIVES, Model
from ...network import as_matrix
from ...support import spectrum
from ...support.inputs import as_budget, check_choice, per_node
from ..engine.networks import positions

LIMITS = {"nodes": 300, "links": 20_000, "drawn": 40}
UNSET = -1
"""A place that is not yet chosen, or a node's parameter that follows the slider."""
OWN = ("own_beta", "own_rho", "own_attachment")
Columns = dict[str, list[Any]]


class Game(NamedTuple):
    build: Callable[..., Model]
    parameter: str
    most: float


GAMES = {
    "production": Game(cobb_douglas, "beta", 0.999999),
    "coordination": Game(coordination_game, "rho", 1e300),
    "opinions": Game(friedkin_johnsen, "attachment", 1),
    "quadratic": Game(quadratic_game, "coupling", 1e300),
}


class TooLarge(ValueError):
    """A network is past the limits of what a page solves."""


def builtin(value: Any) -> Any:
    """The same value in Python's own types, since NumPy writes its 1 as ``np.int64(1)``."""
    if isinstance(value, np.integer | np.float64 | np.bool_ | np.str_):
        return value.item()
    if type(value) in (tuple, list):
        return type(value)(map(builtin, value))
    return {key: builtin(item) for key, item in value.items()} if type(value) is dict else value


def _places(links: sparse.coo_array, graph: Any) -> tuple[list[int], list[int]]:
    """Where each node is drawn, across and down, from 0 to 1000."""
    shape = nx.from_scipy_sparse_array(links)
    if isinstance(graph, nx.Graph):
        for i, (_, pos) in enumerate(graph.nodes(data="pos")):
            if pos is not None:
                shape.nodes[i]["pos"] = pos
    # A small network leaves room to grow.
    if len(shape) <= 3:
        spread = 600
    elif len(shape) <= 6:
        spread = 800
    else:
        spread = 1000
    points = 500 + (positions(shape) - 0.5) * [spread, -spread]
    x, y = points.round().astype(int).T
    return x.tolist(), y.tolist()


def columns(matrix: Any, labels: Sequence[Hashable], graph: Any = None) -> Columns:
    """A matrix as the value of a network control. A `graph` gives its nodes' ``pos``."""
    n, links = len(labels), sparse.coo_array(matrix)
    links.eliminate_zeros()
    for kind, count in (("nodes", n), ("links", links.nnz)):
        if count > LIMITS[kind]:
            raise TooLarge(
                f"The lab takes up to {LIMITS[kind]:,} {kind}, and this network has {count:,}. "
                "sl.explore(model) takes any size."
            )
    names = [str(builtin(label)) for label in labels]
    if len(set(names)) < n:
        raise ValueError(f"Two labels both read {mode(names)!r} as text.")
    if n <= LIMITS["drawn"]:
        x, y = _places(links, graph)
    else:
        x = y = [UNSET] * n
    return {
        "names": names,
        "node_x": x,
        "node_y": y,
        **{column: [UNSET] * n for column in OWN},
        "source": links.row.tolist(),
        "target": links.col.tolist(),
        "weight": links.data.tolist(),
    }


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def _name_of(game: Callable[..., Model]) -> str:
    for name, known in GAMES.items():
        if known.build is game:
            return name
    listed = ", ".join(f"sl.{known.build.__name__}" for known in GAMES.values())
    raise ValueError(f"game must be one of the functions {listed}, not {game!r}.")


def settings(
    network: Any, game: Callable[..., Model], parameter: Any, C: float | None, objective: str
) -> tuple[dict[str, Any], Sequence[Hashable]]:
    """Every control's value, and the nodes' labels. The other games get parameters that work."""
    name = _name_of(game)
    check_choice("objective", objective, OBJECTIVES)
    W, labels = as_matrix(network)
    table, n = columns(W, labels, network), len(labels)
    degree = float(W.sum()) / n or 1.0
    values: dict[str, Any] = {
        "network": table,
        "game": name,
        "objective": objective,
        "beta": 0.58,
        "rho": _rounded(degree / 2),
        "attachment": 0.3,
        "coupling": _rounded(0.6 / (spectrum.spectral_radius(W) or degree)),
        "C": max(round(1.16 * n**0.5, 1), 1.5) if C is None else as_budget(C, n),
    }
    if parameter is not None:
        _, slider, most = GAMES[name]
        argument = "beta" if name == "quadratic" else slider  # as the game's function calls it
        given = per_node(parameter, labels, argument, high=most).tolist()
        values[slider] = usual = mode(given)
        if len(set(given)) > 1:
            if name == "quadratic":
                raise ValueError("The quadratic game takes one beta for all nodes.")
            table[f"own_{slider}"] = [UNSET if value == usual else value for value in given]
    return values, labels


def graph_of(table: Columns, labels: Mapping[str, Hashable]) -> nx.DiGraph:
    """The control's network. A name that is among `labels` becomes that label again."""
    nodes = [labels.get(name, name) for name in table["names"]]
    graph = nx.DiGraph()
    for node, x, y in zip(nodes, table["node_x"], table["node_y"], strict=True):
        graph.add_node(node)
        if UNSET not in (x, y):
            graph.nodes[node]["pos"] = (x / 1000, 1 - y / 1000)
    for i, j, weight in zip(table["source"], table["target"], table["weight"], strict=True):
        before = graph.get_edge_data(nodes[i], nodes[j], {"weight": 0.0})["weight"]
        graph.add_edge(nodes[i], nodes[j], weight=before + weight)
    return graph


def model_of(state: Mapping[str, Any], graph: nx.DiGraph) -> Model:
    """The library's model at the controls' values."""
    build, slider, _ = GAMES[state["game"]]
    own = np.asarray(state.get(f"own_{slider}", UNSET))
    if (own < 0).all():
        return build(graph, state[slider])
    return build(graph, np.where(own < 0, state[slider], own))
