"""The lab in Jupyter: the site's own page in a widget, whose values Python shares."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import anywidget
import networkx as nx
import traitlets

from ...datasets import eleven_nodes
from ...games import cobb_douglas
from ...model import OBJECTIVES, Model
from ...protection import Protection
from ..engine.saved import ShowsWhenSaved
from ..engine.scene import Scene
from ..engine.widget import ShowsScene, load_assets
from .keeping import Keeper, restored, restoring_code
from .scenes import lab_scene, puzzle_scene
from .values import LIMITS, builtin, graph_of, model_of, settings


class Lab(ShowsScene, anywidget.AnyWidget):
    """Draw a network, protect it and fire shocks at it. Python can read back every edit.

    Parameters
    ----------
    network : networkx graph, array, DataFrame or scipy.sparse matrix, optional
        Up to 300 nodes and 20,000 links. By default the paper's eleven nodes.
    game : function
        ``cobb_douglas``, ``coordination_game``, ``friedkin_johnsen`` or ``quadratic_game``.
    parameter : float, or one for each node, optional
        What `game` takes after the network.
    C : float, optional
        The budget.
    objective : {"mean", "total"}

    Attributes
    ----------
    values : dict
        Each control's value. It can be observed, as on any widget.

    Examples
    --------
    >>> from shockprot_lib.explorers import Lab
    >>> lab = Lab(C=3.962)
    >>> lab.network.number_of_nodes(), lab.result["mean"].k
    (11, 6)
    """

    page = traitlets.Unicode().tag(sync=True)
    values = traitlets.Dict().tag(sync=True)

    def __init__(
        self,
        network: Any = None,
        game: Callable[..., Model] = cobb_douglas,
        parameter: Any = None,
        *,
        C: float | None = None,
        objective: str = "mean",
    ) -> None:
        network = eleven_nodes() if network is None else network
        values, labels = settings(network, game, parameter, C, objective)
        self._open(lab_scene(values), labels)

    @staticmethod
    def restore(kept: Mapping[str, Any]) -> "Lab":
        """The lab as it was when it gave its `code`, which is a call of this function."""
        values, labels = restored(kept)
        lab = Lab.__new__(Lab)
        lab._open(lab_scene(values), labels)
        return lab

    def _open(self, scene: Scene, labels: Sequence[Hashable]) -> None:
        self._scene, self._labels = scene, {str(builtin(label)): label for label in labels}
        load_assets(self, scene)
        super().__init__(page=scene.html(scene.start, stills=False), values=scene.start)

    @property
    def network(self) -> nx.DiGraph:
        """A new graph of the network as it is now, with ``weight`` and, if drawn, ``pos``.

        Nodes keep the labels that they came with. Those added or renamed here are strings.
        """
        return graph_of(self.values["network"], self._labels)

    @property
    def model(self) -> Model:
        """The chosen model on that network. It raises ValueError if there is no equilibrium."""
        return model_of(self._scene.lookup(self.values), self.network)

    @property
    def result(self) -> dict[str, Protection]:
        """The optimal protection at the chosen budget, under ``"mean"`` and ``"total"``."""
        model, C = self.model, self._scene.lookup(self.values)["C"]
        return {objective: model.protect(C, objective) for objective in OBJECTIVES}

    @property
    def code(self) -> str:
        """A cell that opens the lab as it is now. A notebook shows it under the lab."""
        return restoring_code(builtin(self.values), map(builtin, self.network))

    def _keep_in(self, keeper: Keeper) -> None:
        keeper.keep(self.code, edited=False)
        self.observe(lambda _: keeper.keep(self.code, edited=True), "values")

    def _display_saved(self, page: str) -> None:
        self._keep_in(Keeper(page))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.readout})"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        return {**data, "text/html": self._scene.html(self.values)}, metadata


class Puzzle(Lab):
    """The widget that :func:`puzzle` returns: a lab in which links can only be moved."""

    def __init__(self, scene: Scene, labels: Sequence[Hashable]) -> None:
        self._open(scene, labels)

    @property
    def code(self) -> str:
        """Only a lab has one."""
        raise AttributeError("A puzzle has no code. Lab(puzzle.network) opens its network.")

    def _display_saved(self, page: str) -> None:
        ShowsWhenSaved._display_saved(self, page)

    @property
    def solved(self) -> bool:
        """Whether every goal is met with no more moves than are allowed."""
        return bool(self.state["solved"])

    def move(self, node: Hashable, old: Hashable, new: Hashable) -> None:
        """Make `node` depend on `new` where it depended on `old`.

        Earlier moves may have left several such links. One of them moves: a link that is being put
        back if there is one, or else one that has already cost a move.
        """
        network, nodes = self.values["network"], list(self.network)
        for label in (node, old, new):
            if label not in nodes:
                raise ValueError(f"There is no node {label!r}.")
        i, j, k = map(nodes.index, (node, old, new))
        links = list(zip(network["source"], network["target"], strict=True))
        if (i, j) not in links or k == i:
            raise ValueError(
                f"A move takes a link to another node, which {node!r} → {old!r} to {new!r} is not."
            )
        first = self._scene.lookup(self.values)["first_target"]
        parallel = [link for link, ends in enumerate(links) if ends == (i, j)]
        chosen = max(parallel, key=lambda link: (first[link] == k, first[link] != j))
        target = list(network["target"])
        target[chosen] = k
        self.values = self.values | {"network": network | {"target": target}}


def puzzle(
    network: Any,
    game: Callable[..., Model],
    parameter: Any,
    *,
    C: float,
    moves: int,
    goal: Mapping[str, float],
    title: str = "Puzzle",
) -> Puzzle:
    """A lab that asks for λ to be brought under a line by moving at most `moves` links.

    `goal` gives the line for ``"mean"``, ``"total"`` or both. The other arguments are as in
    :class:`Lab`, for a network of up to 40 nodes.
    """
    if not goal or not all(name in OBJECTIVES and 0 < goal[name] < 1e300 for name in goal):
        raise ValueError(f"goal must give 'mean', 'total' or both a positive line, not {goal!r}.")
    if moves < 1 or moves != int(moves):
        raise ValueError(f"moves must be a whole number, 1 or more, not {moves!r}.")
    lines = {name: float(goal[name]) for name in OBJECTIVES if name in goal}
    values, labels = settings(network, game, parameter, C, next(iter(lines)))
    if len(labels) > LIMITS["drawn"] or not values["network"]["source"]:
        raise ValueError(f"A puzzle needs a link to move, and at most {LIMITS['drawn']} nodes.")
    model = game(network, parameter)
    at_start = [float(model.protect(C, name).value) for name in lines]
    return Puzzle(puzzle_scene(values, int(moves), lines, at_start, title), labels)
