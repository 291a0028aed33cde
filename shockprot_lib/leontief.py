"""The economy of an input-output table, in which each sector has its own recipe."""

from itertools import compress
from typing import Any

import numpy as np

from .model import Model
from .network import as_matrix
from .support import spectrum
from .support.inputs import Labels, PerNode, name_nodes, per_node, warn
from .support.matrix import Array, Matrix, by_row

_ROUNDING = 1e-12  # a spreadsheet may leave 1e-7 where there should be 0


def input_output(network: Any, output: PerNode | None = None) -> Model:
    r"""Build the economy :math:`x = \Lambda x + c` from what its sectors buy and produce.

    :math:`\Lambda_{ij}` is what sector i buys from j, over i's output. Shocks are to total factor
    productivity, so :math:`D = I`, and :math:`L` is the transposed Leontief inverse.

    Parameters
    ----------
    network : networkx graph, array, DataFrame or scipy.sparse matrix
        Edge ``i -> j``, or entry ``[i, j]``, is the amount that i buys from j, as
        :func:`read_io_table` gives it. The edges of :func:`datasets.us_industries` are shares
        already, and are not divided again.
    output : one per node, optional
        What each sector produces, in the same money. By default the nodes' ``"output"``.

    Returns
    -------
    Model

    Raises
    ------
    ValueError
        If an output is missing or negative, or sectors buy so much for their output that the
        economy has no stable equilibrium.

    Warns
    -----
    UserWarning
        Naming the sectors with no output, whose rows of Λ are zero, and those that buy as much
        as they produce, or more.

    Examples
    --------
    The bakery bakes 80 dollars of bread from 40 dollars of flour. Households spend 80 on bread
    and 20 on flour, and each sector's centrality is its output over that 100.

    >>> import networkx as nx
    >>> import shockprot_lib as sl
    >>> village = nx.DiGraph([("bakery", "mill", {"weight": 40})])
    >>> model = sl.input_output(village, output={"bakery": 80, "mill": 60})
    >>> model.centrality("mean", weights={"bakery": 80, "mill": 20})
    array([0.8, 0.6])
    """
    purchases, labels = as_matrix(network)
    if getattr(network, "graph", {}).get("weights") == "shares":
        purchases = by_row(np.multiply, purchases, _own_output(network, labels))
    sales = _own_output(network, labels) if output is None else per_node(output, labels, "output")

    # A sector that produces nothing has no recipe: its row is zero.
    empty = sales <= _ROUNDING * sales.sum()
    Lambda = by_row(np.divide, purchases, np.where(empty, np.inf, sales))

    _check_value_added(Lambda, labels)
    _warn_of_empty(empty, labels)
    return Model(Lambda, 1, labels)


def _own_output(network: Any, labels: Labels) -> Array:
    output = dict(network.nodes(data="output")) if hasattr(network, "graph") else {}
    if all(value is None for value in output.values()):
        raise ValueError(
            "the sectors have no output to divide their purchases by. Name the table's row of "
            "outputs with read_io_table(..., output='?'), whose error lists the rows on offer, or "
            "give one number for each sector with input_output(network, output=...)"
        )
    return per_node(output, labels, "output")


def _check_value_added(Lambda: Matrix, labels: Labels) -> None:
    """If every sector adds some value, each row sums to less than 1 and the economy is stable."""
    adds_none = Lambda.sum(axis=1) >= 1 - spectrum.MARGIN
    if not adds_none.any():
        return
    problem = f"purchases are as large as output, or larger, at {name_nodes(labels, adds_none, 5)}"
    if not spectrum.is_stable(Lambda):
        raise ValueError(
            f"{problem}, so the economy has no stable equilibrium. Check that the output is total "
            f"output, in the units of the purchases. If it is, call {_removal(adds_none, labels)}"
        )
    warn(f"{problem}. The economy is still stable, but check that the output is total output")


def _warn_of_empty(empty: np.ndarray, labels: Labels) -> None:
    if empty.all():
        raise ValueError("output is 0 at every node; give what each sector produces")
    if empty.any():
        warn(
            f"output is 0 at {name_nodes(labels, empty, 5)}. An empty sector buys nothing in the "
            "model, but a shock to its product, which may be imported, still reaches its buyers. "
            "Costs by sales would make it free to protect, so for those first call "
            f"{_removal(empty, labels)} and build the model again"
        )


def _removal(chosen: np.ndarray, labels: Labels) -> str:
    return f"table.remove_nodes_from({list(compress(labels, chosen))})"
