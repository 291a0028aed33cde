"""The answer to a protection problem."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .support.inputs import Vector
from .support.optional import require
from .support.stored import costs_of_stored, floors_of_stored
from .support.text import html_table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_ROWS_SHOWN = 15


class Water(NamedTuple):
    """The waterfilling behind a protection.

    Between floor and cap, and with one target, q to this `power` is centrality / (level √cost).
    """

    centrality: Vector
    level: float
    floor: Vector | float = 1.0
    power: int = 1
    cost: Vector | float = 1.0  # only where it changes the order of the nodes
    targets: float = 1.0


# Stored results name this function, so it keeps its name and arguments.
def spread_over(targets: NDArray[np.bool_], q: Vector, cost: Vector | float = 1.0) -> Vector:
    """The attack whose variances are in proportion to what the defender spends on each target."""
    spending = np.where(targets, cost * q**2, 0.0)
    return spending / spending.sum()


@dataclass(frozen=True, eq=False, repr=False)
class Protection:
    """An optimal protection, as returned by :func:`waterfill` and :meth:`Model.protect`.

    Attributes
    ----------
    q : numpy.ndarray
        The protection of each node, in the caller's order.
    value : float
        The worst-case variance :math:`\\lambda(C)`.
    k : int
        How many nodes are protected, that is, lifted above their floor.
    budget : float
        The budget :math:`C`.
    unspent : float
        The part of :math:`C^2` left over because more spending cannot lower the value.
    labels : list or None
        The nodes' names, when the protection came from a model or from labelled centralities.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> sl.waterfill([4, 2, 1], C=2)
    Protection(value=8, k=1 of 3, regime='low', budget=2)
    """

    q: Vector
    value: float
    k: int
    budget: float
    # Built on demand: a covariance has n² entries, and most callers never ask for it.
    _attack: Callable[[], Vector]
    unspent: float = 0.0
    labels: Sequence[Hashable] | None = None
    # None for the total under correlated shocks, and in results that the first release stored.
    _water: Water | None = None
    # A node is protected if its q is above its floor. None stands for floors of 1.
    _floor: Vector | None = None
    # The sizes of the shocks. The attack is in units of them, and the centrality leaves them out.
    _scale: Vector | None = None
    # None in a result that an earlier release stored without them.
    _cost: Vector | float | None = 1.0
    # Scores any q, where there is no waterfilling to do it.
    _worst_case: Callable[[Vector], float] | None = None

    @property
    def regime(self) -> str:
        """One of ``"none"``, ``"low"``, ``"intermediate"``, ``"high"`` and ``"capped"``.

        The first four mean that no node, one node, several nodes or all nodes are protected.
        ``"capped"`` means that a cap, not the budget, stops the value from falling.
        """
        if self.unspent > 0 and self.value > 0:
            return "capped"
        if self.k == self.q.size:
            return "high"
        if self.k == 0:
            return "none"
        return "low" if self.k == 1 else "intermediate"

    @cached_property
    def worst_shock(self) -> Vector:
        """The attacker's side of the saddle point.

        For independent shocks, n variances that sum to the number of targets. For correlated
        shocks, an n × n covariance of trace 1. With a `scale`, that holds once each node's shock
        is divided by its scale. No affordable protection holds this attack below ``value``.
        """
        attack = self._attack()
        if self._scale is None:
            return attack
        if attack.ndim == 1:
            return attack * self._scale**2
        return attack * np.outer(self._scale, self._scale)

    @cached_property
    def removed(self) -> float:
        """The share of the unprotected worst-case variance that this protection removes.

        The attacker is the same, and *unprotected* means that every node stays at its floor.

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> round(sl.waterfill([4, 2, 1], C=2).removed, 9)
        0.5
        """
        if (water := self._water) is not None:
            # Against correlated shocks every node's exposure counts.
            targets = self.q.size if water.power == 2 else water.targets
            exposures = np.sort(self._sizes * water.centrality / water.floor)[::-1]
            unprotected = float(np.clip(targets - np.arange(self.q.size), 0, 1) @ exposures**2)
        elif self._worst_case is not None:
            unprotected = self._worst_case(self._floors)
        else:
            raise ValueError(
                "an earlier release stored this result without its unprotected worst case; "
                "solve the problem again, or compare its value with model.worst_case(1)"
            )
        return max(1 - self.value / unprotected, 0.0) if self.k and unprotected else 0.0

    @property
    def protected(self) -> list[Any]:
        """The labels of the `k` protected nodes, largest q first. With no labels, their positions.

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> sl.waterfill({"oak": 1, "elm": 3, "ash": 4}, C=7.25**0.5).protected
        ['ash', 'elm']
        """
        lifted, names = np.flatnonzero(self._lifted), self._names
        # Nodes that differ only by rounding keep their own order.
        order = np.argsort(-np.log(self.q[lifted]).round(12), kind="stable")
        return [names[i] for i in lifted[order].tolist()]

    def to_frame(self) -> "pd.DataFrame":
        """Return a table indexed by label, in node order.

        Its columns are ``q``, ``protected`` and ``centrality``. The last is missing for the total
        under correlated shocks, which has none. Shocks of unequal size add the column ``scale``.
        Then come ``rank``, which is 1 for the tallest bar of :meth:`plot`, and ``share``, the
        node's share of the spare budget: of what is left of :math:`C^2` once the floors are paid.

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> sl.waterfill({"oak": 1, "elm": 3, "ash": 4}, C=7.25**0.5).to_frame()
                q  protected  centrality  rank     share
        node
        oak   1.0      False         1.0     3  0.000000
        elm   1.5       True         3.0     2  0.294118
        ash   2.0       True         4.0     1  0.705882
        """
        require("to_frame", "pandas")
        import pandas as pd

        columns: dict[str, Any] = {"q": self.q, "protected": self._lifted}
        if self._water is not None:
            columns["centrality"] = self._water.centrality
        if self._scale is not None:
            columns["scale"] = self._scale
        depths = -self._rounded_heights
        columns["rank"] = 1 + np.searchsorted(np.sort(depths), depths)
        if self._cost is not None:
            spent = self._cost * (self.q**2 - self._floors**2)
            columns["share"] = spent / (spent.sum() + self.unspent or 1.0)
        return pd.DataFrame(columns, pd.Index(self._names, name="node", tupleize_cols=False))

    def plot(self, ax: "Axes | None" = None, top: int | None = None) -> "Axes":
        """Draw the waterfilling: the centralities in order, cut off at the water level.

        A network of up to 30 nodes is drawn whole. Of a larger one, the protected nodes and the
        next few are drawn and named, up to 20 in all. With several targets the tallest bars stay
        above the level. A result with no centrality draws q instead.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, on a new figure.
        top : int, optional
            How many nodes to draw, the protected ones first. More than 60 get a logarithmic axis
            of ranks, and only the first five are named.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> ax = sl.waterfill({"oak": 1, "elm": 3, "ash": 4}, C=7.25**0.5).plot()
        >>> ax.get_title(loc="left")
        '2 of 3 protected, λ = 4'
        """
        require("plot", "matplotlib")
        from .support.plot import Bars, draw_bars

        if top is None:
            top = self.q.size if self.q.size <= 30 else min(max(self.k + 3, 10), 20)
        elif not isinstance(top, int | np.integer) or top < 1:
            raise ValueError(f"top is {top!r}; it must be a whole number of nodes, at least 1")
        order = np.argsort(-self._rounded_heights, kind="stable")
        shown = order[np.sort(np.argsort(~self._lifted[order], kind="stable")[:top])]
        water, heights = self._water, self._heights
        if water is None:
            grey = np.where(self._lifted, 0.0, self.q)
            bars = Bars(heights, grey, "protection q", "protected")
        else:
            bars = Bars(
                heights,
                grey=heights * (water.floor / self.q) ** water.power,
                quantity=self._quantity(water),
                coloured="removed by protection",
                level=water.level or None,
                level_name=_level_name(water),
            )
        title = f"{self.k:,} of {self.q.size:,} protected, λ = {self.value:.4g}"
        return draw_bars(bars, self._names, shown, title, ax)

    @property
    def _heights(self) -> Vector:
        """The bars of the picture."""
        if (water := self._water) is None:
            return self.q
        return self._sizes * water.centrality / np.sqrt(water.cost) / water.floor**water.power

    @property
    def _rounded_heights(self) -> Vector:
        """For ranking: nodes that differ only by rounding are tied."""
        return (self._heights / (self._heights.max() or 1.0)).round(13)

    def _quantity(self, water: Water) -> str:
        """What the bars of the picture measure."""
        quantity = "centrality" if self._scale is None else "scale × centrality"
        if np.any(water.cost != 1):
            quantity += " ÷ √cost"
        if np.any(water.floor != 1):
            quantity += " ÷ floor" if water.power == 1 else " ÷ floor²"
        return quantity

    @property
    def _sizes(self) -> Vector | float:
        return 1.0 if self._scale is None else self._scale

    @property
    def _names(self) -> Sequence[Hashable]:
        return range(self.q.size) if self.labels is None else self.labels

    @property
    def _floors(self) -> Vector:
        return np.broadcast_to(1.0 if self._floor is None else self._floor, self.q.size)

    @property
    def _lifted(self) -> NDArray[np.bool_]:
        """Which nodes stand above their floor."""
        return self.q > self._floors

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _floor=floors_of_stored(state), _cost=costs_of_stored(state))

    def __repr__(self) -> str:
        unspent = f", unspent={self.unspent:.6g}" if self.unspent else ""
        return (
            f"Protection(value={self.value:.6g}, k={self.k} of {self.q.size}, "
            f"regime={self.regime!r}, budget={self.budget:.6g}{unspent})"
        )

    def _repr_html_(self) -> str:
        n = self.q.size
        caption = (
            f"Budget C = {self.budget:.6g}, regime {self.regime}: {self.k} of {n} nodes protected, "
            f"worst-case variance {self.value:.4g}."
        )
        if self._water is not None:  # Otherwise it may take long to find.
            caption += f" That is {self.removed:.0%} less than with no protection."
        if self.unspent:
            caption += f" {self.unspent:.4g} of C² stays unspent."
        if n > _ROWS_SHOWN:
            caption += f" The {_ROWS_SHOWN} largest q are shown."
        shown = np.argsort(-self.q, kind="stable")[:_ROWS_SHOWN]
        rows = [(str(self._names[i]), f"{self.q[i]:.4f}") for i in shown]
        return html_table(["node", "protection q"], rows, caption)


def _level_name(water: Water) -> str:
    if water.targets > 1:
        return "level √h"
    return "water level √λ" if water.power == 1 else "water level"
