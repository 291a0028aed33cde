"""What the waterfilling explorer shows of one network."""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import TypeVar

import networkx as nx
import scipy.sparse

from ...datasets import us_centrality, us_sectors
from ...games import _complements
from ...model import OBJECTIVES, Model
from ...support.inputs import PerNode, Vector
from ...support.limits import Limits
from ..engine.networks import fit_inside

COBB_DOUGLAS, QUADRATIC = "Cobb–Douglas production", "Quadratic game"
_MOST_NODES_DRAWN = 40
_MOST_NAMES_DRAWN = 16  # Names that do not fit inside their nodes need room beside them.
_MOST_EDGES_DRAWN = 200
_MOST_EDGES_AMONG_NAMES = 60  # More would run through the names, as in an input-output table.
T = TypeVar("T")


class ByObjective(Mapping[str, T]):
    """A value for each objective, computed when it is looked up: the total may take minutes."""

    def __init__(self, compute: Callable[[str], T]) -> None:
        self._compute = compute

    def __getitem__(self, objective: str) -> T:
        if objective not in OBJECTIVES:
            raise KeyError(objective)
        return self._compute(objective)

    def __iter__(self) -> Iterator[str]:
        return iter(OBJECTIVES)

    def __len__(self) -> int:
        return len(OBJECTIVES)


def is_quadratic(model: Model) -> bool:
    """Whether `quadratic_game` built a model. A pickled one holds this same function."""
    return isinstance(model._rebuild, partial) and model._rebuild.func is _complements


def game_of(model: Model) -> str:
    """The name of the game that built a model."""
    if not isinstance(model._rebuild, partial):
        return model._game or "x = Λx + Dc"
    if is_quadratic(model):
        return QUADRATIC
    if model._rebuild.keywords.get("productivity") == "tfp":
        return f"{COBB_DOUGLAS}, total factor productivity"
    return COBB_DOUGLAS


def _graph_to_draw(model: Model) -> nx.DiGraph | None:
    """A model's network, or None if a drawing of it would be too crowded to read."""
    if model.n <= _MOST_NODES_DRAWN and fit_inside(model.labels):
        most_edges = _MOST_EDGES_DRAWN
    elif model.n <= _MOST_NAMES_DRAWN:
        most_edges = _MOST_EDGES_AMONG_NAMES
    else:
        return None
    links, labels = scipy.sparse.coo_array(model.Lambda), model.labels
    if links.nnz > most_edges:
        return None
    graph = nx.DiGraph()
    graph.add_nodes_from(labels)
    for i, j in zip(links.row, links.col, strict=True):
        graph.add_edge(labels[i], labels[j])
    return graph


@dataclass(frozen=True)
class Case:
    """What the explorer shows of one network. With no `graph` it lists nodes by name.

    `game` and `beta` go into the downloaded table. `model` reports the total's progress.
    `weights`, which the centralities already allow for, and `cost` are in node order, or None if
    all nodes are alike.
    """

    labels: Sequence[Hashable]
    centrality: Mapping[str, Vector]
    graph: nx.Graph | None = None
    game: str = ""
    beta: float | Vector | None = None
    model: Model | None = None
    weights: Vector | None = None
    cost: Vector | None = None

    @property
    def is_unequal(self) -> bool:
        """Whether it has weights or costs."""
        return self.weights is not None or self.cost is not None

    @property
    def cost_of_nothing(self) -> float:
        """What q = 1 at every node costs, which is the square of the smallest budget."""
        return len(self.labels) if self.cost is None else float(self.cost.sum())

    @classmethod
    def of(
        cls,
        model: Model,
        graph: nx.Graph | None = None,
        *,
        weights: PerNode | None = None,
        cost: PerNode = 1,
    ) -> "Case":
        """A model's case. A small network is drawn even if no `graph` is given."""
        if graph is None:
            graph = _graph_to_draw(model)
        labels = model.labels
        w = None if weights is None else model._weights(weights)
        limits = Limits.read(model.n, labels, cost, floor=1, cap=math.inf)
        costs = None if limits is None else limits.cost
        # A model keeps the centralities of its latest weights only.
        centrality: Mapping[str, Vector] = ByObjective(cache(partial(model.centrality, weights=w)))
        if not is_slow(model):
            centrality = dict(centrality)
        return cls(labels, centrality, graph, game_of(model), model.beta, model, w, costs)

    @classmethod
    def us_economy(cls, beta: float) -> "Case":
        """The US sectors of 2002, from the shipped tables."""
        centrality = {o: us_centrality(o, beta) for o in OBJECTIVES}
        return cls(us_sectors(), centrality, game=COBB_DOUGLAS, beta=beta)


def is_slow(model: Model) -> bool:
    """Whether the total, which takes one solve for each node, should wait until it is wanted."""
    return model.n > 1000
