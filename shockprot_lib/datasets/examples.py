"""The paper's two small networks."""

from numbers import Integral
from typing import TYPE_CHECKING

from ..support.optional import require
from .files import rows

if TYPE_CHECKING:
    import networkx as nx


def star(n: int) -> "nx.Graph":
    """The undirected star with ``n`` nodes in all. Node 0, which comes first, is the centre.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> list(sl.datasets.star(4).edges)
    [(0, 1), (0, 2), (0, 3)]
    """
    require("star", "networkx")
    import networkx as nx

    if not isinstance(n, Integral) or n < 2:
        raise ValueError(f"A star needs a whole number of nodes, 2 or more, but n is {n!r}.")
    return nx.star_graph(int(n) - 1)


def eleven_nodes() -> "nx.DiGraph":
    """The paper's directed network on nodes 1 to 11, reconstructed from its Table 2.

    An edge i → j means that i depends on j. Each node's ``pos`` is a place to draw it.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> sl.datasets.eleven_nodes().number_of_edges()
    19
    """
    require("eleven_nodes", "networkx")
    import networkx as nx

    graph = nx.DiGraph()
    for row in rows("eleven_nodes_layout.csv"):
        graph.add_node(int(row["node"]), pos=(float(row["x"]), float(row["y"])))
    graph.add_edges_from((int(r["source"]), int(r["target"])) for r in rows("eleven_nodes.csv"))
    return graph
