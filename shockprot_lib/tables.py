"""Put input-output tables on equal terms: take out their imports, and merge their sectors."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .support.inputs import Vector, name_nodes, per_node
from .support.optional import is_instance

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

_AMOUNTS = ("output", "consumption", "imports", "sales")
_BLANK = ("", "None", "nan", "<NA>")  # how a missing value prints


def domestic(table: "nx.DiGraph") -> "nx.DiGraph":
    """Return a new table that holds only the purchases of what is made at home.

    Every buyer of a product is assumed to buy the same mix, of which the domestic share is
    output / (output + imports). Each purchase of the product, and its consumption, is multiplied
    by that share. The output is unchanged, and the imports become 0.

    Parameters
    ----------
    table : networkx.DiGraph
        A table whose flows include imported products, read with ``output=`` and ``imports=``.

    Examples
    --------
    >>> import networkx as nx
    >>> import shockprot_lib as sl
    >>> village = nx.DiGraph([("bakery", "mill", {"weight": 40})])
    >>> village.add_node("bakery", output=80, imports=0)
    >>> village.add_node("mill", output=45, imports=15)
    >>> sl.domestic(village)["bakery"]["mill"]
    {'weight': 30.0}
    """
    check_table(table)
    output, imports = account(table, "output"), account(table, "imports")
    shares = np.divide(output, output + imports, out=np.ones(len(table)), where=imports > 0)
    share = dict(zip(table, shares.tolist(), strict=True))
    result = table.copy()
    for sector, data in result.nodes(data=True):
        data["imports"] = 0.0
        if "consumption" in data:
            data["consumption"] *= share[sector]
    for _, supplier, data in result.edges(data=True):
        data["weight"] = data.get("weight", 1) * share[supplier]
    result.remove_edges_from([edge for edge in table.edges if share[edge[1]] == 0])
    return result


def merge_sectors(
    table: "nx.DiGraph", groups: "Mapping[Any, Hashable] | pd.Series"
) -> "nx.DiGraph":
    """Return a new table in which each group of sectors is one sector.

    Flows, output, consumption and imports are added up, and the flows within a group become its
    purchases from itself. Edges that were shares of output become amounts. A sector that is alone
    in its group is only renamed, and keeps its other attributes.

    Parameters
    ----------
    table : networkx.DiGraph
    groups : dict or pandas.Series
        The name of the group, by sector. A sector that is not listed keeps its own name.

    Examples
    --------
    >>> import networkx as nx
    >>> import shockprot_lib as sl
    >>> village = nx.DiGraph()
    >>> village.add_weighted_edges_from([("inn", "mill", 5), ("inn", "farm", 2)])
    >>> list(sl.merge_sectors(village, {"mill": "food", "farm": "food"}).edges(data="weight"))
    [('inn', 'food', 7)]
    """
    check_table(table)
    group = _group_of_each(table, groups)
    import networkx as nx

    members = defaultdict(list)
    for sector, data in table.nodes(data=True):
        members[group[sector]].append(data)
    result = nx.DiGraph()
    for name, parts in members.items():
        known = [key for key in _AMOUNTS if all(key in part for part in parts)]
        sums = {key: sum(part[key] for part in parts) for key in known}
        result.add_nodes_from([(name, parts[0] if len(parts) == 1 else sums)])

    scales = account(table, "output").tolist() if holds_shares(table) else [1] * len(table)
    scale = dict(zip(table, scales, strict=True))
    flows: Counter[tuple[Hashable, Hashable]] = Counter()
    for buyer, supplier, weight in table.edges(data="weight", default=1):
        flows[group[buyer], group[supplier]] += weight * scale[buyer]
    result.add_weighted_edges_from((*ends, amount) for ends, amount in flows.items())
    return result


def _group_of_each(table: "nx.DiGraph", groups: Any) -> dict[Hashable, Hashable]:
    if not isinstance(groups, Mapping) and not is_instance(groups, "pandas", "Series"):
        raise ValueError(
            "groups must be a dict or a Series from sector to group, such as "
            f"datasets.isic(table)['section'], not {type(groups).__name__}"
        )
    given = dict(groups.items())
    if any(unknown := [sector not in table for sector in given]):
        raise ValueError(
            f"groups lists the {name_nodes(list(given), unknown)}, which the table does not have; "
            "list(table) gives its sectors"
        )
    if any(blank := [not isinstance(g, Hashable) or str(g) in _BLANK for g in given.values()]):
        raise ValueError(f"groups needs one name of a group for {name_nodes(list(given), blank)}")
    return {sector: given.get(sector, sector) for sector in table}


def check_table(table: Any) -> None:
    if not is_instance(table, "networkx", "DiGraph"):
        kind = type(table).__name__
        raise ValueError(f"the table must be a directed graph, as read_io_table gives, not {kind}")


def holds_shares(table: Any) -> bool:
    """Whether the edges are shares of the buyer's output, and not amounts."""
    return is_instance(table, "networkx", "Graph") and table.graph.get("weights") == "shares"


def account(table: Any, name: str) -> Vector:
    """The sectors' output or imports, in node order."""
    amounts = dict(table.nodes(data=name)) if is_instance(table, "networkx", "Graph") else {}
    if all(amount is None for amount in amounts.values()):
        other = ", or give the numbers to input_output(network, output=...)"
        raise ValueError(
            f"the sectors have no {name}. Name that line of the table with read_io_table(..., "
            f"{name}='?'), whose error lists the rows and columns on offer"
            + (other if name == "output" else "")
        )
    return per_node(amounts, list(table), name)
