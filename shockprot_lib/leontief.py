"""The economy of an input-output table, in which each sector has its own recipe."""

from itertools import compress
from typing import Any

import numpy as np

from .model import Model
from .network import as_matrix, node_attributes
from .support import spectrum
from .support.inputs import Labels, PerNode, name_nodes, per_node, warn
from .support.matrix import Array, Matrix, by_row
from .tables import account, holds_shares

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
        as they produce, or more. Also if the purchases are negligible beside the output.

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
    sales = account(network, "output") if output is None else per_node(output, labels, "output")
    if holds_shares(network):
        purchases = by_row(np.multiply, purchases, account(network, "output"))
    else:
        _warn_of_tiny_purchases(purchases.sum(axis=1), sales)

    # A sector that produces nothing has no recipe: its row is zero.
    empty = sales <= _ROUNDING * sales.sum()
    Lambda = by_row(np.divide, purchases, np.where(empty, np.inf, sales))

    _check_value_added(Lambda, labels, overselling=purchases.sum(axis=0) >= sales)
    _warn_of_empty(empty, labels)
    model = Model(Lambda, 1, labels)
    model._attributes = node_attributes(network)
    return model


def _warn_of_tiny_purchases(bought: Array, sales: Array) -> None:
    """Real economies spend about half of their output on intermediate inputs."""
    least = 0.1 if bought.max() < 1 else 0.01  # Rows that sum to less than 1 look like shares.
    if 0 < bought.sum() < least * sales.sum():
        warn(
            f"the sectors' purchases are only {bought.sum() / sales.sum():.2g} times their output, "
            "so Λ is nearly zero. The two may be in different units. If the edges are shares of "
            "output already, set network.graph['weights'] = 'shares', or use Model(network, 1)"
        )


def _check_value_added(Lambda: Matrix, labels: Labels, overselling: np.ndarray) -> None:
    """If every sector adds some value, each row sums to less than 1 and the economy is stable."""
    adds_none = Lambda.sum(axis=1) >= 1 - spectrum.MARGIN
    if not adds_none.any():
        return
    problem = f"purchases are as large as output, or larger, at {name_nodes(labels, adds_none, 5)}"
    if adds_none.mean() > 0.5:
        advice = "That is most sectors, so the output and the flows may be in different units"
    else:
        advice = "Check that the output is total output, in the units of the purchases"
    if overselling.sum() < adds_none.sum():
        advice += (
            ". The table balances better when transposed: if its rows are suppliers, as offices "
            "print them, pass table.T (or graph.reverse()), because here a row is a buyer"
        )
    if spectrum.is_stable(Lambda):
        warn(f"{problem}, though the economy is still stable. {advice}")
        return
    if adds_none.mean() <= 0.5:
        advice += f". If the table is right, call {_removal(adds_none, labels)}"
    raise ValueError(f"{problem}, so the economy has no stable equilibrium. {advice}")


def _warn_of_empty(empty: np.ndarray, labels: Labels) -> None:
    if empty.all():
        raise ValueError("output is 0 at every node; give what each sector produces")
    if empty.any():
        warn(
            f"output is 0 at {name_nodes(labels, empty, 5)}. Such a sector stays in the model and "
            "buys nothing. It matters only if others buy its product, which is then imported. "
            f"You can ignore this, or call {_removal(empty, labels)} and build the model again"
        )


def _removal(chosen: np.ndarray, labels: Labels) -> str:
    return f"table.remove_nodes_from({list(compress(labels, chosen))})"
