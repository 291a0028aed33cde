"""The linear network model x = Λx + Dc, and its centralities."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from . import correlated, rewiring, several_targets
from .network import as_diagonal, as_matrix, node_attributes
from .protection import Protection
from .solvers import solve
from .support import spectrum
from .support.inputs import (
    Labels,
    PerNode,
    as_shares,
    as_targets,
    check_choice,
    name_nodes,
    per_node,
    positive_vector,
)
from .support.limits import Limits
from .support.matrix import Array, Matrix, is_sparse
from .support.resolvent import Progress, Resolvent, resolvent_of
from .support.text import counted, html_table, listing

if TYPE_CHECKING:
    import pandas as pd

LARGEST_INFLUENCE = 10_000  # nodes; L then takes 800 MB
OBJECTIVES = ("mean", "total")
SHOCKS = ("independent", "correlated")


class Model:
    r"""A network whose equilibrium solves :math:`x = \Lambda x + Dc`.

    The equilibrium is :math:`x = Lc`, with the influence matrix :math:`L = (I - \Lambda)^{-1} D`.
    A model keeps its own copy of the input, and never changes.

    Parameters
    ----------
    Lambda : networkx graph, array, DataFrame or scipy.sparse matrix
        Non-negative, with spectral radius below 1. Entry ``[i, j]``, or the weight of edge
        ``i -> j``, says how strongly i depends on j.
    D : float, one per node, or diagonal matrix
        The non-negative weight that each node gives to its own input.
    labels : sequence, optional
        Distinct node names. By default a graph's nodes, a DataFrame's index, or ``0, ..., n-1``.

    Raises
    ------
    ValueError
        If `Lambda` is empty or not square, an entry is negative or not a finite number, `D` is
        not diagonal, the sizes differ, or the spectral radius is 1 or more (up to rounding).

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> model = sl.Model([[0, 0.5], [0, 0]], [0.5, 1], labels=["bakery", "mill"])
    >>> model
    Model(2 nodes: 'bakery', 'mill'; 1 edge; dense)
    >>> model.equilibrium({"bakery": 0, "mill": 4})
    array([2., 4.])
    """

    _game: str | None = None  # names the games that have no β to tell them by
    _beta: float | Array | None = None
    _rebuild: "Callable[[PerNode], Model] | None" = None
    _attributes: Mapping[str, Array] = {}  # of the graph's nodes, for `weights` to name

    def __init__(self, Lambda: Any, D: PerNode, labels: Iterable[Hashable] | None = None) -> None:
        matrix, names = as_matrix(Lambda, labels)
        self._store(matrix, as_diagonal(D, names, Lambda), names)
        self._attributes = node_attributes(Lambda)
        if not spectrum.is_stable(matrix):
            radius = spectrum.spectral_radius(matrix, tolerance=1e-8)
            raise ValueError(
                f"Lambda has spectral radius {radius:.6g}, and a stable equilibrium needs it below "
                f"1 by more than rounding; scale Lambda by a factor below {1 / radius:.6g}. "
                "But if its entries are amounts that sectors buy, do not scale them: "
                "input_output(network) divides each sector's purchases by its output"
            )

    @classmethod
    def _trusted(
        cls,
        Lambda: Matrix,
        D: Array,
        labels: Labels,
        beta: float | Array | None = None,
        rebuild: "Callable[[PerNode], Model] | None" = None,
    ) -> "Model":
        """Adopt arrays that a game has already copied and checked, stability included."""
        model = cls.__new__(cls)
        model._store(Lambda, D, labels)
        model._beta, model._rebuild = beta, rebuild
        return model

    def _store(self, Lambda: Matrix, D: Array, labels: Labels) -> None:
        self._Lambda, self._D, self._labels = Lambda, D, labels
        self._centralities: dict[Any, Array] = {}

    @property
    def n(self) -> int:
        """The number of nodes."""
        return len(self._labels)

    @property
    def labels(self) -> list[Any]:
        """A new list of the node names, in the order of every vector and matrix."""
        return list(self._labels)

    @property
    def Lambda(self) -> Matrix:
        r""":math:`\Lambda`, as a read-only array or a new ``scipy.sparse.csr_array``.

        It is sparse if the input was sparse, or was a graph of more than 1,000 nodes.
        """
        return self._Lambda.copy() if is_sparse(self._Lambda) else _read_only(self._Lambda)

    @property
    def D(self) -> Array:
        """The diagonal of :math:`D`, as a read-only array of shape (n,)."""
        return _read_only(self._D)

    @property
    def beta(self) -> Any:
        """The β of :func:`cobb_douglas` or :func:`quadratic_game`; None for any other model.

        It is a float, or a read-only array if each node was given its own.
        """
        return _read_only(self._beta) if isinstance(self._beta, np.ndarray) else self._beta

    @property
    def spectral_radius(self) -> float:
        r"""The spectral radius of :math:`\Lambda` to 10 digits, computed on first use."""
        return self._radius

    def with_beta(self, beta: PerNode) -> "Model":
        """Return the model of the same network at another β.

        Raises
        ------
        ValueError
            If β is out of range, or this model has no β.

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> sl.cobb_douglas([[0, 1], [1, 0]], 0.5).with_beta(0.75).D
        array([0.25, 0.25])
        """
        if self._rebuild is None:
            raise ValueError(
                "this model has no β to change; build one with cobb_douglas or quadratic_game"
            )
        model = self._rebuild(beta)
        model._attributes = self._attributes
        return model

    def equilibrium(self, c: PerNode) -> Array:
        r"""Return the equilibrium :math:`x = (I - \Lambda)^{-1} D c`.

        Parameters
        ----------
        c : float, one per node, or array or DataFrame of shape (n, m)
            Each node's input, of either sign. Each of m columns is a separate case.

        Returns
        -------
        ndarray of shape (n,) or (n, m)

        Raises
        ------
        ValueError
            If `c` has the wrong shape, or an entry that is not a finite number.

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> sl.cobb_douglas([[0, 1], [1, 0]], 0.5).equilibrium([3, 0])
        array([2., 1.])
        """
        inputs = per_node(c, self._labels, "c", low=-np.inf, columns=True)
        with np.errstate(over="ignore"):
            x = self._resolvent.solve((inputs.T * self._D).T)
        return self._finite(x, "the equilibrium")

    def centrality(
        self, objective: str = "mean", *, weights: PerNode | None = None, progress: Progress = None
    ) -> Array:
        r"""Return how much a shock at each node matters to the objective.

        Parameters
        ----------
        objective : {"mean", "total"}
            ``"mean"``, the variance of the average of x, gives :math:`v = L'\mathbf{1}/n`.
            ``"total"``, the sum of the variances, gives :math:`\ell_i = \|L e_i\|_2`.
        weights : one per node, or str, optional
            How much each node's outcome counts: not negative, and scaled to sum to 1. With
            weights w, ``"mean"`` is the variance of :math:`w'x` and gives :math:`v = L'w`.
            ``"total"`` is :math:`n \sum_j w_j \operatorname{Var}[x_j]`, and gives
            :math:`\ell_i^2 = n \sum_j w_j L_{ji}^2`. By default all count equally. A string,
            such as ``"consumption"``, names an attribute of the graph's nodes.
        progress : bool or function, optional
            Whether to show a progress bar while a sparse model of more than 1,000 nodes computes
            :math:`\ell`, which takes one solve per node. By default it appears after two seconds.
            A function is called instead, as ``progress(solves_done, solves_in_all)``. Work that
            was interrupted goes on at the next call.

        Returns
        -------
        ndarray of shape (n,)
            A new array. The work is done once for each objective.

        Raises
        ------
        ValueError
            If the objective is unknown, or the weights are negative, all zero, or labelled with
            something that is not a node.

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> model = sl.cobb_douglas([[0, 1], [0, 1]], 0.5)
        >>> model.centrality("mean")
        array([0.25, 0.75])
        >>> model.centrality("total").round(3)
        array([0.5  , 1.118])
        >>> model.centrality("mean", weights=[1, 0])
        array([0.5, 0.5])
        """
        check_choice("objective", objective, OBJECTIVES)
        w = None if weights is None else self._shares(weights)
        key = objective if w is None else (objective, w.tobytes())
        if key not in self._centralities:
            y = self._solve_centrality(objective, w, progress)
            if w is not None:
                self._forget_weighted(objective)
            self._centralities[key] = y
        return self._centralities[key].copy()

    def _solve_centrality(self, objective: str, w: Array | None, progress: Progress) -> Array:
        if objective == "total":
            row_scales = None if w is None else np.sqrt(self.n * w)
            y = self._resolvent.column_norms(row_scales, progress)
        elif w is None:
            y = self._resolvent.solve(np.ones(self.n), transpose=True) / self.n
        else:
            y = self._resolvent.solve(w, transpose=True)
        if w is not None:
            # A shock that reaches no weighted node counts for exactly 0, not for rounding.
            y = np.where(spectrum.reaches(self._Lambda.T, w > 0), np.abs(y), 0.0)
        return self._finite(y * self._D, "the centrality")

    def _forget_weighted(self, objective: str) -> None:
        """A loop over weights must not fill the memory."""
        for key in list(self._centralities):
            if isinstance(key, tuple) and key[0] == objective:
                del self._centralities[key]

    def influence(self) -> Array:
        r"""Return :math:`L = (I - \Lambda)^{-1} D`, in which ``L[i, j]`` is the effect of j on i.

        Returns
        -------
        ndarray of shape (n, n)
            Dense, even for a sparse model.

        Raises
        ------
        ValueError
            If the model is sparse and has more than 10,000 nodes.

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> sl.cobb_douglas([[0, 1], [0, 1]], 0.5).influence()
        array([[0.5, 0.5],
               [0. , 1. ]])
        """
        if is_sparse(self._Lambda) and self.n > LARGEST_INFLUENCE:
            raise ValueError(
                f"the influence matrix of {self.n:,} nodes is too large: it is dense and takes "
                f"{8e-9 * self.n**2:,.1f} GB (the limit is {LARGEST_INFLUENCE:,} nodes). Only the "
                "'total' objective with correlated shocks needs it; equilibrium(c) gives L @ c"
            )
        L = self._resolvent.inverse()
        L *= self._D
        return self._finite(np.abs(L, out=L), "the influence")  # L >= 0, but for rounding

    def protect(
        self,
        C: float,
        objective: str = "mean",
        shocks: str = "independent",
        *,
        weights: PerNode | None = None,
        cost: PerNode = 1,
        floor: PerNode = 1,
        cap: PerNode = math.inf,
        scale: PerNode = 1,
        targets: float = 1,
    ) -> Protection:
        r"""Return the protection q that minimises the worst-case variance.

        The defender picks :math:`q \ge 1` with :math:`\|q\|_2 \le C`. The attacker then picks a
        shock :math:`\eta` of total variance 1, which moves :math:`c_i` by :math:`\eta_i / q_i`.

        Parameters
        ----------
        C : float
            The budget, at least :math:`\sqrt{n}`.
        objective : {"mean", "total"}
            The variance of the average of x, or the sum of the variances.
        shocks : {"independent", "correlated"}
            Whether the attacker may correlate the shocks.
        weights : one per node, or str, optional
            How much each node's outcome counts, as in :meth:`centrality`.
        cost, floor, cap : float, or one per node
            The constraints become :math:`\sum_i \text{cost}_i\, q_i^2 \le C^2` and
            :math:`\text{floor}_i \le q_i \le \text{cap}_i`, as in :func:`waterfill`.
        scale : float, or one per node
            The size of each node's shock, not negative. It multiplies :math:`\eta_i`.
        targets : float
            How many nodes the attacker can hit at full size, from 1 to n and not always whole:
            each :math:`\eta_i` has a variance of at most 1, and they add up to `targets`.

        Returns
        -------
        Protection
            With this model's labels.

        Raises
        ------
        ValueError
            If the budget is too small, a name is unknown, or a value is invalid. Correlated shocks
            are not solved with several targets, nor with caps for the total. ``"total"`` with
            ``"correlated"`` has the size limit of :meth:`influence`.

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> model = sl.cobb_douglas([[0, 1], [0, 1]], 0.5)
        >>> model.protect(5**0.5).q.round(6)
        array([1., 2.])
        >>> model.protect(5**0.5, weights=[1, 0], cost=[1, 0.25]).q.round(6)
        array([2., 2.])
        >>> model.protect(8**0.5, scale=[3, 1], targets=2).q.round(6)
        array([2., 2.])
        """
        # Checked before the centrality, which may take minutes.
        sizes, targets = self._attacker(objective, shocks, scale, targets)
        limits = Limits.read(self.n, self._labels, cost, floor, cap)
        if (objective, shocks) == ("total", "correlated"):
            if limits is not None and np.isfinite(limits.cap).any():
                raise ValueError(
                    "cap is not solved for the total with correlated shocks; leave it out, or "
                    "score a protection of your own with worst_case(q, 'total', 'correlated')"
                )
            result = solve(self._weighted_influence(weights) * sizes, C, limits, targets, shocks)
            w = None if weights is None else self._weights(weights)
            score = partial(self.worst_case, objective=objective, shocks=shocks, weights=w)
            result = replace(result, _worst_case=partial(score, scale=sizes))
        else:
            y = self.centrality(objective, weights=weights)
            result = solve(self._scaled(y, sizes), C, limits, targets, shocks)
            if result._water is not None:  # The table shows the network's own centrality.
                result = replace(result, _water=result._water._replace(centrality=y))
        return replace(result, labels=self.labels, _scale=None if (sizes == 1).all() else sizes)

    def worst_case(
        self,
        q: PerNode,
        objective: str = "mean",
        shocks: str = "independent",
        *,
        weights: PerNode | None = None,
        scale: PerNode = 1,
        targets: float = 1,
    ) -> float:
        r"""Return the largest variance that an attacker can cause against the protection q.

        With independent shocks it is :math:`\max_i (y_i/q_i)^2`, for the objective's centrality y.
        With correlated shocks it is :math:`\sum_i (v_i/q_i)^2` for ``"mean"``, and
        :math:`\|L \operatorname{diag}(q)^{-1}\|_2^2` for ``"total"``.

        Parameters
        ----------
        q : float, or one per node
            Any protection, optimal or not.
        objective : {"mean", "total"}
        shocks : {"independent", "correlated"}
        weights : one per node, or str, optional
            How much each node's outcome counts, as in :meth:`centrality`.
        scale, targets
            As in :meth:`protect`. The scale multiplies y and the columns of L, and with several
            targets the largest terms are added up.

        Raises
        ------
        ValueError
            If `q` is not one positive number per node, a name is unknown, or a value is invalid.

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> sl.cobb_douglas([[0, 1], [0, 1]], 0.5).worst_case([1, 1])
        0.5625
        """
        sizes, targets = self._attacker(objective, shocks, scale, targets)
        levels = positive_vector(per_node(q, self._labels, "q"), self.n, "q", self._labels)
        if (objective, shocks) == ("total", "correlated"):
            return correlated.worst_total(self._weighted_influence(weights) * sizes, levels)
        y = self._scaled(self.centrality(objective, weights=weights), sizes)
        if shocks == "independent":
            return several_targets.worst_case(y / levels, targets)
        return correlated.worst_mean(y, levels)

    def rewirings(
        self, C: float, objective: str = "mean", *, weights: PerNode | None = None
    ) -> "pd.DataFrame":
        r"""Return every way to move one link, with the worst-case variance that it leaves.

        A move takes the whole entry ``Lambda[node, old]`` and adds it to ``Lambda[node, new]``,
        where `new` is neither `node` nor `old`. The budget is then spent optimally against
        independent shocks. Moves that make the model unstable are left out.

        Parameters
        ----------
        C : float
            The budget, at least :math:`\sqrt{n}`.
        objective : {"mean", "total"}
        weights : one per node, or str, optional
            How much each node's outcome counts, as in :meth:`centrality`.

        Returns
        -------
        pandas.DataFrame
            The columns are ``node``, ``old``, ``new`` and ``value``, and the best move is first.
            Compare with ``protect(C, objective).value``: even the best may be worse than none.

        Raises
        ------
        ValueError
            If the budget is too small, the objective is unknown, or the network has more than
            1,000 nodes or 2 million moves (about edges × nodes).

        Examples
        --------
        >>> import shockprot_lib as sl
        >>> model = sl.cobb_douglas(sl.datasets.eleven_nodes(), 0.58)
        >>> model.rewirings(3.962).head(1)
           node  old  new     value
        0     9    2    1  0.006151
        """
        check_choice("objective", objective, OBJECTIVES)
        counts = np.ones(self.n) if weights is None else self.n * self._shares(weights)
        return rewiring.ranked_moves(self._Lambda, self._D, self._labels, C, objective, counts)

    def __repr__(self) -> str:
        names = ", ".join(map(repr, self._labels[:5])) + (", ..." if self.n > 5 else "")
        return f"Model({counted(self.n, 'node')}: {names}; {'; '.join(self._facts())})"

    def _repr_html_(self) -> str:
        # Only what is stored: showing a model must not start a long computation.
        shown = self.n if self.n <= 12 else 10
        sums = self._Lambda[:shown].sum(axis=1)
        rows = [(self._labels[i], f"{sums[i]:.4g}", f"{self._D[i]:.4g}") for i in range(shown)]
        caption = ", ".join([f"Model with {counted(self.n, 'node')}", *self._facts()])
        if shown < self.n:
            caption += f" (first {shown} nodes shown)"
        return html_table(
            ["node", "network weight (row sum of Λ)", "own weight (D)"], rows, caption
        )

    def __getstate__(self) -> dict[str, Any]:
        # Sparse factors cannot be pickled, and are rebuilt on demand.
        return {name: value for name, value in vars(self).items() if name != "_resolvent"}

    def _facts(self) -> list[str]:
        facts = [counted(int((self._Lambda != 0).sum()), "edge")]
        if isinstance(self._beta, np.ndarray):
            facts.append(f"β from {self._beta.min():.4g} to {self._beta.max():.4g}")
        elif self._beta is not None:
            facts.append(f"β = {self._beta:.12g}")
        facts.append("sparse" if is_sparse(self._Lambda) else "dense")
        return facts

    @cached_property
    def _radius(self) -> float:
        return spectrum.spectral_radius(self._Lambda)

    @cached_property
    def _resolvent(self) -> Resolvent:
        return resolvent_of(self._Lambda)

    def _attacker(
        self, objective: str, shocks: str, scale: PerNode, targets: float
    ) -> tuple[Array, float]:
        """Check the rules of the game. Return the sizes of the shocks and the number of targets."""
        check_choice("objective", objective, OBJECTIVES)
        check_choice("shocks", shocks, SHOCKS)
        targets = as_targets(targets, self.n)
        if shocks == "correlated" and targets > 1:
            raise ValueError(
                "several targets are not solved with correlated shocks; leave targets out, "
                "or use shocks='independent'"
            )
        return per_node(scale, self._labels, "scale"), targets

    def _weights(self, weights: PerNode) -> Array:
        """The weights in node order. A string names an attribute of the graph's nodes."""
        if not isinstance(weights, str):
            return per_node(weights, self._labels, "weights")
        if weights not in self._attributes:
            raise ValueError(
                f"weights={weights!r} names no numeric attribute that the nodes had when the model "
                f"was built (they had {listing(map(repr, self._attributes))}). Give one weight for "
                "each node, or read the table with read_io_table(..., consumption=...)"
            )
        return per_node(self._attributes[weights], self._labels, f"the attribute {weights!r}")

    def _shares(self, weights: PerNode) -> Array:
        return as_shares(self._weights(weights), self._labels)

    def _scaled(self, y: Array, sizes: Array) -> Array:
        with np.errstate(over="ignore"):
            return self._finite(y * sizes, "scale × centrality")

    def _weighted_influence(self, weights: PerNode | None) -> Array:
        """L with its rows scaled so that its Gram matrix is n L' diag(w) L."""
        if weights is None:
            return self.influence()
        return np.sqrt(self.n * self._shares(weights))[:, None] * self.influence()

    def _finite(self, values: Array, what: str) -> Array:
        lost = ~np.isfinite(values).reshape(self.n, -1).all(axis=1)
        if lost.any():
            raise ValueError(
                f"{what} overflows at {name_nodes(self._labels, lost)}; "
                "use smaller weights or inputs"
            )
        return values


def _read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array.view()
