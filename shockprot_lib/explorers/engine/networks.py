"""Draw a small network whose nodes follow an explorer's formulas."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

import altair as alt
import networkx as nx
import numpy as np

from ...support.palette import GREY, PROTECTED
from ...support.text import shorten
from .charts import live, rows

_MOST_LABELS = 40
_LABEL_WIDTH = 15


def _pushed_apart(points: np.ndarray) -> np.ndarray:
    """Nodes with the same neighbours land on top of each other, so nudge close pairs apart."""
    room = 1.5 / np.sqrt(len(points))
    for _ in range(30):
        gaps = points[:, None] - points
        lengths = np.maximum(np.linalg.norm(gaps, axis=2, keepdims=True), 1e-9)
        points = points + 0.3 * (gaps / lengths * np.maximum(room - lengths, 0)).sum(axis=1)
    return points


def positions(graph: nx.Graph) -> np.ndarray:
    """A place in the unit square for each node: its ``pos`` if all have one, or else a layout."""
    given = nx.get_node_attributes(graph, "pos")
    if len(given) == len(graph):
        points = np.array(list(given.values()), dtype=float)
    else:
        plain = nx.Graph(nx.convert_node_labels_to_integers(graph).edges())
        plain.add_nodes_from(range(len(graph)))
        if nx.is_connected(plain):
            layout = nx.kamada_kawai_layout(plain, weight=None)
        else:
            part_by_part = list(chain.from_iterable(nx.connected_components(plain)))
            layout = nx.circular_layout(part_by_part)
        points = _pushed_apart(np.array([layout[i] for i in range(len(graph))]))
    span = np.ptp(points, axis=0)
    flat = span <= 1e-3 * span.max()
    return np.where(flat, 0.5, (points - points.min(axis=0)) / np.where(flat, 1, span)).round(4)


def fit_inside(labels: Iterable[object]) -> bool:
    """Whether every label is short enough to be written inside its node."""
    return all(len(str(label)) <= 2 for label in labels)


def _labels_below(points: np.ndarray, edges: list[tuple[int, int]]) -> np.ndarray:
    """A name stands above its node, unless the edges leave more room below."""
    up, down = np.zeros((2, len(points)))
    for i, j in [*edges, *map(reversed, edges)]:
        step = points[j] - points[i]
        rise = step[1] / max(np.hypot(*step), 1e-9)
        up[i], down[i] = max(up[i], rise), max(down[i], -rise)
    return up > down + 0.1


def drawing(graph: nx.Graph) -> dict[str, Any]:
    """What `network_chart` needs from a frame. Arrows point to the node that is depended on."""
    index = {node: i for i, node in enumerate(graph)}
    edges = [(index[i], index[j]) for i, j in graph.edges() if i != j]
    points = positions(graph)
    names = [str(node) for node in graph]
    texts = shorten(names, _LABEL_WIDTH) if len(graph) <= _MOST_LABELS else [""] * len(graph)
    names_inside = fit_inside(names)
    radius = float(np.clip(min(45 / np.sqrt(len(graph)), 260 / len(graph)), 3, 11))
    if names_inside:
        below = np.zeros(len(graph), dtype=bool)
    else:
        below = _labels_below(points, edges)
        radius *= 0.55
    return {
        "node_name": names,
        "node_text": texts,
        "name_room": 3 * max(map(len, texts)),  # pixels, for half of the longest
        "node_x": points[:, 0],
        "node_y": points[:, 1],
        "node_loop": [graph.has_edge(node, node) and len(graph) <= _MOST_LABELS for node in graph],
        "node_radius": radius,
        "names_inside": names_inside,
        "name_below": below,
        "edge_from": np.array([i for i, _ in edges], dtype=int),
        "edge_to": np.array([j for _, j in edges], dtype=int),
        "arrows": graph.is_directed() and any(not graph.has_edge(j, i) for i, j in graph.edges()),
    }


def network_chart(
    *,
    value: str,
    value_title: str,
    size: str = "1",
    shade: str = "0",
    ring: str = "False",
    color: str = repr(PROTECTED),
) -> alt.TopLevelMixin:
    """The network of `drawing`. Every argument but `value_title` is a formula over the nodes.

    `size` scales the radius (1 to 2 reads well), `shade` from 0 to 1 fills a node with `color`,
    `ring` gives it a heavy outline, and `value` goes into its tooltip.
    """
    radius = f"(node_radius * ({size}) + 0 * node_x)"
    margin = "(2 * node_radius + 3)"
    shared = {
        "side": f"{margin} if names_inside else maximum({margin} + 14, name_room)",
        "inset": f"{margin} + (0 if names_inside else 12)",
    }

    def pixels(x: str, y: str) -> tuple[str, str]:
        return (
            f"(datum.side + datum.{x} * (width - 2 * datum.side))",
            f"(height - datum.inset - datum.{y} * (height - 2 * datum.inset))",
        )

    (x0, y0), (x1, y1), (x, y) = pixels("u0", "v0"), pixels("u1", "v1"), pixels("u", "v")
    ends = {}
    for i, end in enumerate(("edge_from", "edge_to")):
        ends[f"u{i}"] = f"node_x[{end}]"
        ends[f"v{i}"] = f"node_y[{end}]"
        ends[f"r{i}"] = f"{radius}[{end}]"
    # Lines stop at the rim of a node, so nodes can be see-through on any background.
    edges = (
        alt.Chart(rows(**ends, **shared))
        .transform_calculate(turn=f"atan2({y1} - {y0}, {x1} - {x0})")
        .transform_calculate(
            x=f"{x0} + datum.r0 * cos(datum.turn)",
            y=f"{y0} + datum.r0 * sin(datum.turn)",
            x2=f"{x1} - (datum.r1 + 1) * cos(datum.turn)",
            y2=f"{y1} - (datum.r1 + 1) * sin(datum.turn)",
            angle="datum.turn * 180 / PI",
        )
    )
    nodes = alt.Chart(
        rows(
            u="node_x", v="node_y", r=radius, name="node_name", text="node_text", value=value,
            shade=shade, ring=ring, color=color, inside="names_inside", loop="node_loop",
            below="name_below", **shared,
        )
    ).transform_calculate(x=x, y=y, area="4 * datum.r * datum.r")  # fmt: skip

    at = {"x": alt.X("x:Q", scale=None, axis=None), "y": alt.Y("y:Q", scale=None, axis=None)}
    lines = edges.mark_rule(color=GREY, opacity=0.8).encode(**at, x2="x2:Q", y2="y2:Q")
    heads = edges.mark_point(
        shape="M0,0L-1.6,0.7L-1.6,-0.7Z",
        size=100,
        filled=True,
        color=GREY,
        opacity=live("1 if arrows else 0"),
        angle=alt.expr("datum.angle"),
    ).encode(x=alt.X("x2:Q", scale=None, axis=None), y=alt.Y("y2:Q", scale=None, axis=None))
    tooltip = [
        alt.Tooltip("name:N", title="node"),
        alt.Tooltip("value:Q", title=value_title, format=".4~g"),
    ]
    discs = nodes.mark_point(
        size=alt.expr("datum.area"), fill=alt.expr("datum.color"), opacity=1,
        fillOpacity=alt.expr("0.55 * datum.shade"), strokeWidth=alt.expr("datum.ring ? 2.5 : 1.2"),
        stroke=alt.expr(f"datum.ring ? datum.color : '{GREY}'"),
    ).encode(**at, tooltip=tooltip)  # fmt: skip
    labels = nodes.mark_text(
        fontSize=11,
        dy=alt.expr("datum.inside ? 0.5 : (datum.below ? 1 : -1) * (datum.r + 8)"),
        baseline="middle",
    ).encode(**at, text="text:N", tooltip=tooltip)
    loops = nodes.transform_filter("datum.loop").mark_point(
        size=170, stroke=GREY, strokeWidth=1, xOffset=alt.expr("datum.r + 6.5")
    ).encode(**at)  # fmt: skip
    return alt.layer(lines, heads, loops, discs, labels)
