"""What the lab offers to start from: networks, and the things to try of its page."""

from functools import cache
from typing import Any

import networkx as nx

from ...datasets import bank_claims, eleven_nodes, star, us_industries
from ...games import cobb_douglas
from .values import settings


def _town() -> nx.DiGraph:
    town = nx.DiGraph()
    for firm, pos in {"Port": (1, 0.5), "Mill": (0, 1), "Shop": (0, 0), "Farm": (2, 0.5)}.items():
        town.add_node(firm, pos=pos)
    town.add_edges_from([("Port", "Mill"), ("Port", "Shop"), ("Mill", "Port"), ("Shop", "Port")])
    town.add_edges_from([("Shop", "Mill"), ("Farm", "Port"), ("Farm", "Farm", {"weight": 5})])
    return town


def _in_a_ring(graph: nx.Graph) -> nx.Graph:
    nx.set_node_attributes(graph, nx.circular_layout(graph), "pos")
    return graph


def _two_digits(graph: nx.DiGraph) -> nx.DiGraph:
    """Fewer digits and no slivers, which keeps a link to this network short."""
    kept = nx.DiGraph()
    kept.add_nodes_from(graph)
    links = graph.edges(data="weight")
    kept.add_weighted_edges_from((i, j, float(f"{w:.2g}")) for i, j, w in links if w >= 0.005)
    return kept


def _values(graph: nx.Graph) -> dict[str, Any]:
    """The network as an economy, with parameters and a budget to suit. The objective stays."""
    values, _ = settings(graph, cobb_douglas, None, None, "mean")
    return {name: value for name, value in values.items() if name != "objective"}


@cache
def examples() -> list[dict[str, Any]]:
    """Each example's title, a note to show once it is chosen, the controls' values and a tool."""
    listed = [
        ("Eleven nodes", eleven_nodes(), "The paper's example."),
        ("Town of four firms", _town(), "The town of the min-max chapter."),
        ("Star", star(9), "Eight leaves around one centre."),
        ("Ring", _in_a_ring(nx.cycle_graph(range(1, 9), nx.DiGraph)),
         "Every node is alike, so uniform protection is optimal. One more link changes that."),
        ("Karate club", nx.Graph(nx.karate_club_graph().edges()),
         "Friendships in a karate club (Zachary, 1977, through NetworkX)."),
        ("Banks of 16 countries", _in_a_ring(bank_claims()),
         "Lenders depend on borrowers. Claims at the end of 2022, in millions of dollars "
         "(Bank for International Settlements, through QuantEcon)."),
        ("US economy, 71 sectors", _two_digits(us_industries(71)),
         "Purchases of half a cent or more per dollar of sales in 2021, to two digits "
         "(Bureau of Economic Analysis, through QuantEcon)."),
        ("Blank", nx.empty_graph(["A"]), "Drag from the node to an empty spot."),
    ]  # fmt: skip
    return [
        {
            "title": title,
            "note": note,
            "values": _values(graph),
            "tool": "move" if graph.edges else "draw",
        }
        for title, graph, note in listed
    ]


def _experiment(title: str, example: str, tool: str, note: str, **values: Any) -> dict[str, Any]:
    return {
        "title": title,
        "example": example,
        "tool": tool,
        "note": note,
        "values": {"objective": "mean", **values},
    }


# Each changes some values of an example. On the site, a button joins the item of chapters/lab.md
# that begins with its title.
EXPERIMENTS = [
    _experiment("Break a symmetry", "Ring", "draw", "Drag from one node to another to add a link."),
    _experiment("Watch the attacker move", "Star", "move", "Raise the budget while shocks fire.")
    | {"fires": True},
    _experiment(
        "Change the question", "Town of four firms", "move",
        "Below the drawing, switch the objective from mean to total.",
    ),
    _experiment(
        "Lose the equilibrium", "Eleven nodes", "erase",
        "β is past its limit. Press an arrow to erase it.", game="quadratic", coupling=0.59,
    ),
    _experiment(
        "Take a real network", "Banks of 16 countries", "erase",
        "Press the largest node, the United States, to delete it.",
    ),
]  # fmt: skip
