"""The book's main explorer: optimal protection as the budget moves."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

import networkx as nx
import numpy as np

from ...model import OBJECTIVES, Model
from ...protection import Protection
from ...solvers import waterfill
from ...support.inputs import PerNode, as_budget
from ..engine.charts import Panel
from ..engine.controls import Budget, Choice, Slider, budget_at
from ..engine.networks import drawing
from ..engine.scene import Scene
from ..engine.widget import Explorer
from .case import ByObjective, Case, is_quadratic, is_slow
from .long_work import Pause, Progress, in_slices
from .waterfilling_scene import Scales, budget_scales, formulas_of, frame_of, panels_of

BETAS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.58, 0.7, 0.8, 0.9, 0.95)
_MOST_NODES_WITH_BETA_SLIDER = 600
_FIRST_STEP = 220  # Where the budget's slider starts if no budget is given.


class _State(dict[str, Any]):
    """A state without the total, which fetches it if one of its quantities is looked up."""

    def __init__(self, state: Mapping[str, Any], complete: Callable[[], Mapping[str, Any]]) -> None:
        super().__init__(state)
        self._complete = complete

    def __missing__(self, name: str) -> Any:
        if not name.endswith(("_total", "both")):
            raise KeyError(name)
        return self._complete()[name]


class WaterfillingExplorer(Explorer):
    """The widget that :func:`~shockprot_lib.explore` returns.

    Its controls include ``C`` and ``objective``. The dict ``controls`` holds the ipywidgets
    themselves, whose ``value`` can be read, set and observed.

    Parameters
    ----------
    case : function
        Takes the values of ``controls`` by name and returns a ``Case``.
    controls : list of Slider or Choice
        Further controls, such as β.
    C, objective
        Where those two controls start.
    """

    def __init__(
        self,
        case: Callable[..., Case],
        controls: Sequence[Choice] = (),
        *,
        C: float | None = None,
        objective: str = "both",
    ) -> None:
        self._case = cache(case)
        self._names = [control.name for control in controls]
        start = {control.name: control.start for control in controls}
        self._first = first = self._case(**start)
        # The slider stretches to hold a starting budget that lies beyond the thresholds.
        why = "" if first.cost is None else "it does not pay for q = 1 at every node"
        self._reach = 0.0 if C is None else as_budget(C, first.cost_of_nothing, why)
        views = {"mean": "mean", "total": "total", "both": "both"}
        self._choices = [*controls, Choice("objective", "Objective", views, objective)]
        self._progress: Progress | None = None  # there for as long as the total is put off
        if objective == "mean" and not controls and first.model and is_slow(first.model):
            self._progress = Progress(
                "Computing the total",
                "The total takes one solve for each node, so it is computed when you choose it.",
            )
        objectives = ["mean"] if self._progress else OBJECTIVES
        super().__init__(**self._definition(objectives, C))
        if self._progress:
            self.children: tuple[Any, ...] = (self.children[0], self._progress, *self.children[1:])
            self.controls["objective"].observe(self._choose_objective, "value")

    def _definition(self, objectives: Sequence[str], C: float | None) -> dict[str, Any]:
        """The arguments of an `Explorer`. With the mean alone, every view shows the mean."""
        layouts: dict[object, dict[str, Any]] = {}

        @cache
        def sliders(**values: Any) -> Scales:
            return budget_scales(self._case(**values), objectives, self._reach)

        def centralities(**values: Any) -> dict[str, Any]:
            found = self._case(**values)
            graph = found.graph if found.graph is not None else nx.empty_graph(1)
            shape = (tuple(graph), tuple(graph.edges()))
            if shape not in layouts:
                layouts[shape] = drawing(graph)
            drawn = {**layouts[shape], "drawn": found.graph is not None}
            return frame_of(found, drawn, sliders(**values))

        def scale(objective: str, **values: Any) -> dict[str, Any]:
            scales, _ = sliders(**values)
            return {"scale": scales[objective]}

        if C is None:
            start = {control.name: control.start for control in self._choices}
            C = budget_at(_FIRST_STEP, scale(**start)["scale"])
            if self._first.is_unequal:  # That step may be so far out that every bar is cut flat.
                C = min(C, np.sqrt(2 * self._first.cost_of_nothing))
        formulas, view, readout = formulas_of("mean"), "'mean'", "{sentence_mean}"
        if "total" in objectives:
            formulas |= formulas_of("total") | {"both": "sentence_mean + '\\n' + sentence_total"}
            view = "objective"
            readout = (
                "{both if objective == 'both' else "
                "sentence_mean if objective == 'mean' else sentence_total}"
            )
        # The mean's panel of each kind stands beside the total's.
        of_each_objective = [panels_of(o, view) for o in objectives]
        panels: list[Panel] = []
        for same_kind in zip(*of_each_objective, strict=True):
            panels.extend(same_kind)
        download = {"node": "cells", "C": "C"}
        download |= {f"centrality_{o}": f"y_{o}" for o in objectives}
        download |= {f"q_{o}": f"q_{o}" for o in objectives}
        download |= {"model": "model_cell", "beta": "beta_cell"}
        if self._first.weights is not None:
            download["weight"] = "weight_cell"
        if self._first.cost is not None:
            download["cost"] = "cost"
        return {
            "controls": [Budget(float(C)), *self._choices],
            "frames": [
                _taking(self._names, centralities),
                _taking([*self._names, "objective"], scale),
            ],
            "formulas": formulas,
            "panels": panels,
            "readout": readout,
            "download": download,
        }

    def _choose_objective(self, change: Any) -> None:
        progress = self._progress
        if progress is None:
            return
        if change["new"] == "mean":
            progress.stop()
        elif not progress.busy:
            if in_slices(partial(self._total_for_reader, pause=True), progress.stop):
                progress.start(stoppable=True)
            else:
                self._total_for_reader(pause=False)

    def _total_for_reader(self, pause: bool) -> None:
        with suppress(KeyboardInterrupt, MemoryError, ValueError):  # The widget says what happened.
            if self.values["objective"] != "mean" or (self._progress and self._progress.busy):
                self._add_total(pause)

    def _add_total(self, pause: bool = False) -> None:
        """Compute the total if it was put off. If that is cut short, the mean stays as it was."""
        progress = self._progress
        if progress is None:
            return
        model, weights = self._first.model, self._first.weights
        assert model is not None  # Only a model's total is put off.
        if not progress.busy:
            progress.start(stoppable=pause)
        try:
            report = partial(progress.report, pause=pause)
            model.centrality("total", weights=weights, progress=report)
            scene = Scene(**self._definition(OBJECTIVES, self.values["C"]))
            panels = type(self._panels)(scene, self.values)
        except Pause:
            raise
        except BaseException as error:
            if isinstance(error, KeyboardInterrupt):
                progress.finish(
                    "The total was stopped. Choose it again to go on from where it was."
                )
            else:
                progress.finish(f"⚠ The total failed: {str(error) or type(error).__name__}")
            self.controls["objective"].value = "mean"
            raise
        replaced = self._panels
        self._scene, self._panels, self._progress = scene, panels, None
        self._settle()
        self.children = (self.children[0], panels)
        replaced.close()
        progress.close()

    def close(self) -> None:
        """Close the widget, and stop any work that it began."""
        progress = getattr(self, "_progress", None)  # A failed __init__ may not have set it.
        if progress is not None:
            progress.stop()
        super().close()

    def set(self, **values: Any) -> None:
        """Move controls by name. If a value is not on its control, nothing moves."""
        if values.get("objective") in ("total", "both"):
            self._add_total()
        super().set(**values)

    @property
    def state(self) -> dict[str, Any]:
        """Every quantity that the frames and formulas define, at the current values."""

        def complete() -> dict[str, Any]:
            self._add_total()
            return self.state

        return _State(super().state, complete) if self._progress else super().state

    @property
    def result(self) -> Mapping[str, Protection]:
        """The optimal protection at the current controls, under ``"mean"`` and ``"total"``."""
        values = self.values
        case = self._case(**{name: values[name] for name in self._names})
        cost = 1 if case.cost is None else case.cost
        result = ByObjective(
            lambda o: replace(waterfill(case.centrality[o], values["C"], cost), labels=case.labels)
        )
        return result if self._progress else dict(result)


def _taking(names: Sequence[str], frame: Callable[..., Any]) -> Callable[..., Any]:
    """Declare which controls a frame takes, when they are known only at run time."""
    parameters = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY) for name in names]
    frame.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return frame


def beta_slider(values: Sequence[float] = BETAS, start: float = 0.58) -> Slider:
    """The slider for β, as it looks throughout the book. It takes in `start`."""
    if not np.isclose(values, start, rtol=1e-9, atol=0).any():
        values = sorted([*values, start])
    small = any(0 < value < 0.05 for value in values)
    spec = ".2g" if small else ".2f"
    slider = Slider("beta", "Coupling β", values, start, spec)
    for i, value in enumerate(slider.values):
        # Two digits would show a reader's 0.999 as 1.00, which no economy can have.
        if not np.isclose(float(format(value, spec)), value, rtol=1e-9, atol=0):
            slider.texts[i] = f"{value:.4g}"
            if slider.texts[i] == "1":
                slider.texts[i] = f"{value:.13g}"
    return slider


def explore(
    model: Model,
    *,
    C: float | None = None,
    objective: str = "both",
    graph: nx.Graph | None = None,
    weights: PerNode | None = None,
    cost: PerNode = 1,
) -> WaterfillingExplorer:
    """A widget that shows a model's optimal protection as the budget moves.

    Networks of up to 16 nodes are drawn, or up to 40 if their labels are short. For larger or
    very dense ones the most central nodes are listed by name.

    A Cobb–Douglas model or quadratic game of up to 600 nodes also gets a slider for β, unless each
    node has a β of its own.

    Above 1,000 nodes the total can take minutes. With ``objective="mean"`` it is computed only
    when it is chosen, with a progress bar, and an interrupt leaves the mean in place.

    Parameters
    ----------
    model : Model
        Any model.
    C : float, optional
        The budget to start at.
    objective : str
        ``"mean"``, ``"total"``, or ``"both"`` for the two side by side.
    graph : networkx.Graph, optional
        The model's network, to be drawn at its nodes' ``pos`` attributes.
    weights : one per node, or str, optional
        How much each node's outcome counts, as in :meth:`Model.protect`.
    cost : float, or one per node
        What protection costs at each node, as there. The budget then starts at the square root
        of the costs' sum. The downloaded table gains a column for weights, and one for costs.

    Returns
    -------
    WaterfillingExplorer

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> explorer = sl.explore(sl.cobb_douglas(sl.datasets.eleven_nodes(), 0.58))
    >>> explorer.set(C=3.962)
    >>> explorer.result["mean"].k, explorer.result["total"].k
    (6, 11)
    """
    if not isinstance(model, Model):
        raise ValueError(
            f"explore takes a model, not a {type(model).__name__}. "
            "Build one first, for example with cobb_douglas(network, beta=0.58)."
        )
    if graph is not None and list(graph) != list(model.labels):
        raise ValueError("graph must have the model's nodes, in the model's order.")
    return explorer_of(
        model, partial(Case.of, graph=graph, weights=weights, cost=cost), C, objective
    )


def explorer_of(
    model: Model, case: Callable[[Model], Case], C: float | None, objective: str
) -> WaterfillingExplorer:
    """The explorer of `case(model)`, with a slider for β if the model can have one."""
    betas = _betas(model) if model.n <= _MOST_NODES_WITH_BETA_SLIDER else []
    if len(betas) < 2:
        return WaterfillingExplorer(lambda: case(model), C=C, objective=objective)
    return WaterfillingExplorer(
        lambda beta: case(model.with_beta(beta)),
        [beta_slider(betas, model.beta)],
        C=C,
        objective=objective,
    )


def _betas(model: Model) -> list[float]:
    """A grid of β that holds the model's own and stays below the largest that works."""
    beta, limit = model.beta, 1.0  # Cobb–Douglas has β < 1 whatever the network.
    if not isinstance(beta, float):
        return []
    if is_quadratic(model):
        # A network without cycles has no limit, and none gains from a grid far above its own β.
        limit = 20 * beta
        if model.spectral_radius:
            limit = min(beta / model.spectral_radius, limit)
    grid = {beta}
    for share in BETAS:
        value = float(f"{share * limit:.2g}")
        if value < limit and abs(value - beta) > 0.01 * limit:
            grid.add(value)
    return sorted(grid)
