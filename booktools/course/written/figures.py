"""The pictures of the written questions, in black and grey for a photocopier."""

from collections.abc import Callable
from io import BytesIO
from typing import Any

import matplotlib as mpl
import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import shockprot_lib as sl

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "0.75",
    "grid.linewidth": 0.5,
    "lines.color": "black",
    "lines.markersize": 4,
    "svg.hashsalt": "exam",  # Otherwise the ids, and so the files, differ from run to run.
}
_LINES = ("k-", "k--", "k:")


def _label(axes: Axes, text: str, x: float, y: float) -> None:
    axes.annotate(text, (x, y), (6, 0), textcoords="offset points", va="center")


def _five_firms(axes: Axes) -> None:
    places = {"A": (0, 1), "B": (2, 1), "C": (2, 0), "D": (0, 0), "E": (4, 0)}
    straight = {("A", "B"): 0.5, ("D", "A"): 1, ("D", "C"): 2, ("C", "E"): 1}
    bent = {("B", "C"): 2, ("C", "B"): 0.25}
    graph = nx.DiGraph([*straight, *bent])
    nx.draw_networkx_nodes(graph, places, ax=axes, node_size=600, node_color="w", edgecolors="k")
    nx.draw_networkx_labels(graph, places, ax=axes)
    for arrows, bend in ((straight, "arc3"), (bent, "arc3,rad=0.3")):
        shape = {"ax": axes, "node_size": 600, "connectionstyle": bend}
        nx.draw_networkx_edges(graph, places, list(arrows), arrowsize=16, **shape)
        nx.draw_networkx_edge_labels(graph, places, arrows, rotate=False, **shape)
    axes.set(xlim=(-0.8, 4.8), ylim=(-0.2, 1.2))
    axes.set_axis_off()


def _committee(axes: Axes) -> None:
    model = sl.friedkin_johnsen([[0, 1, 0], [1, 0, 1], [0, 1, 0]], [1, 1 / 3, 1 / 4])
    first = np.array([2.0, 12, 4])
    rounds = [first]
    for _ in range(7):
        rounds.append(model.Lambda @ rounds[-1] + model.D * first)
    for name, line, path in zip(("Ada", "Bo", "Cy"), _LINES, np.transpose(rounds), strict=True):
        axes.plot(path, line, marker="o", label=name)
    axes.set(xlabel="Round", ylabel="Opinion", yticks=range(0, 13, 2))
    axes.legend(ncols=3, handlelength=4, framealpha=1)


def _three_curves(axes: Axes) -> None:
    budgets = [5, 8, 29, 35]
    squares = np.array([sl.waterfill([4, 2, 2, 2, 1], C2**0.5).q ** 2 for C2 in budgets])
    for name, line, node in zip("ABC", _LINES, (0, 1, 4), strict=True):
        axes.plot(budgets, squares[:, node], line, marker="o", markevery=[0, 1, 2])
        _label(axes, name, budgets[-1], squares[-1, node])
    axes.set(xlabel="$C^2$", ylabel="$q_i^2$", xlim=(3, 37), ylim=(0, 20))
    axes.set(xticks=range(5, 36, 3), yticks=range(1, 20, 3))


def _two_thresholds(axes: Axes) -> None:
    beta, n = 0.8, np.geomspace(10, 10_000)
    leaves = n - 1
    # The footprints of chapter 8, times 1 + beta: a matrix of 10,000 nodes would be slow.
    echo = beta / leaves
    own = 1 - beta**2 + beta * echo
    mean = ((1 + leaves * beta) / (echo + own + (leaves - 1) * beta * echo)) ** 2
    total = (1 + leaves * beta**2) / (echo**2 + own**2 + (leaves - 1) * (beta * echo) ** 2)
    axes.loglog(n, np.sqrt(leaves + mean), "k-", n, np.sqrt(leaves + total), "k--")
    for name, budget in {"P": 20, "Q": 50, "R": 250}.items():
        axes.plot(1000, budget, "ko")
        _label(axes, name, 1000, budget)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:,.0f}")
    axes.set(xlabel="$n$", ylabel="$C$", xlim=(10, 10_000), ylim=(5, 10_000))


def _two_footprints(axes: Axes) -> None:
    purchases = [(1, 2), (2, 1), (3, 7), (4, 3), (5, 3), (6, 4), (7, 7)]
    network = nx.to_numpy_array(nx.DiGraph(purchases), nodelist=range(1, 8))
    influence = sl.cobb_douglas(network, 0.6).influence()
    nodes = np.arange(1, 8)
    for node, shift, shade in ((1, -0.2, "0.3"), (3, 0.2, "white")):
        heights = influence[:, node - 1].round(10) + 0.0  # Adding zero removes the sign of -0.
        name = f"Shock to node {node}"
        bars = axes.bar(nodes + shift, heights, 0.4, color=shade, edgecolor="k", label=name)
        axes.bar_label(bars, fmt="%g", padding=2)
    axes.set(xlabel="Node", ylabel="Change in its state", ylim=(0, 0.7))
    axes.grid(False)
    axes.legend(frameon=False)


def _read_the_costs(axes: Axes) -> None:
    budgets = [6, 12, 27, 33]
    plans = [sl.waterfill([1, 0.5], C2**0.5, cost=[2, 4], cap=[3, np.inf]) for C2 in budgets]
    axes.plot(budgets, [1 / plan.value for plan in plans], "ko-", markevery=[0, 1, 2])
    axes.set(xlabel="$C^2$", ylabel=r"$1/\lambda$", xticks=range(0, 34, 3), yticks=range(11))


def _part_of_a_link(axes: Axes) -> None:
    shares = np.linspace(0, 1, 5)
    suppliers = [0, 1, 0, 0, 0, 1, 2, 2, 8, 9]  # Firms 0, 1 and 2 are A, B and the shop.
    network = np.eye(10)[suppliers]
    centralities = []
    for share in shares:
        network[2, :2] = 1 - share, share
        centralities.append(sl.cobb_douglas(network, 0.5).centrality("mean")[:2])
    for name, line, path in zip("AB", _LINES, np.transpose(centralities), strict=False):
        axes.plot(shares, path, line)
        _label(axes, name, 1, path[-1])
    axes.set(xlabel="Share moved, $s$", ylabel="$v_i$", xlim=(0, 1), ylim=(0.1, 0.32))
    axes.set(xticks=shares, yticks=[0.1, 0.15, 0.2, 0.25, 0.3])


def _eight_years(axes: Axes) -> None:
    years = np.arange(1, 9)
    plan_a, plan_b = [1, -1, 1, -1, 1, -7, 1, -1], [2, -2, 3, -2, 2, -3, 2, -2]
    axes.bar(years - 0.2, plan_a, 0.4, color="0.3", edgecolor="k", label="Plan A")
    axes.bar(years + 0.2, plan_b, 0.4, color="white", edgecolor="k", label="Plan B")
    axes.set(xlabel="Year", ylabel="Aggregate shock", yticks=range(-7, 4))
    axes.grid(False, axis="x")
    axes.legend(loc="lower left", framealpha=1)


DRAWINGS: dict[str, Callable[[Axes], None]] = {
    "five-firms": _five_firms,
    "committee": _committee,
    "three-curves": _three_curves,
    "two-thresholds": _two_thresholds,
    "two-footprints": _two_footprints,
    "read-the-costs": _read_the_costs,
    "part-of-a-link": _part_of_a_link,
    "eight-years": _eight_years,
}


def svg(name: str) -> bytes:
    """The picture of the question of that name."""
    if name not in DRAWINGS:
        raise ValueError(
            f"The question {name} has a figure, but no drawing. Add a function to DRAWINGS in "
            "booktools/course/written/figures.py."
        )
    with mpl.rc_context(_STYLE):
        figure = Figure(figsize=(5.2, 2.5), layout="constrained")
        DRAWINGS[name](figure.subplots())
        file = BytesIO()
        figure.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
    return file.getvalue()
