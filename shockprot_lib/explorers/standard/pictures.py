"""The panels of the waterfilling explorer. Each draws one objective, named by `o`."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np

from ...support.palette import OBJECTIVE, PROTECTED
from ...support.text import shorten
from ..engine.charts import live, rows

SYMBOL = {"mean": "v", "total": "ℓ"}
_MOST_BARS = 100
_LOG_BARS = 50  # At the narrowest panel, about five pixels each.
_NAMED_ROWS = 10


def bar_layout(ranked_names: Sequence[str]) -> dict[str, Any]:
    """Where the bars of the waterfilling picture stand, on an axis from 0 to 1.

    A large network gets a logarithmic axis. Its top nodes keep a bar each, and further down one
    bar stands for a run of ranks too narrow to see apart.
    """
    n = len(ranked_names)
    if n > _MOST_BARS:
        bounds = np.unique(np.geomspace(1, n + 1, _LOG_BARS).round().astype(int))
        edges = np.log(bounds) / np.log(n + 1)
        ticks = [rank for rank in (1, 3, 10, 30, 100, 300, 1000, 10_000, 100_000) if rank < n]
        tick_x = np.log(np.multiply(ticks, np.add(ticks, 1.0))) / 2 / np.log(n + 1)
        texts, title = [str(rank) for rank in ticks], "rank (log scale)"
    else:
        bounds = np.arange(1, n + 2)
        edges = (bounds - 1) / n
        named = n <= 16 and n * max(map(len, ranked_names)) <= 34
        every = 1 if named or n <= 10 else 5 * (1 + n // 35)
        ticks = [rank for rank in range(1, n + 1) if rank == 1 or rank % every == 0]
        tick_x = (np.array(ticks) - 0.5) / n
        if named:
            texts, title = list(ranked_names), "node, most central first"
        else:
            texts, title = [str(rank) for rank in ticks], "rank, most central first"
    gap = 0.08 * np.diff(edges)
    return {
        "bar_rank": bounds[:-1] - 1,
        "bar_left": (edges[:-1] + gap).round(4),
        "bar_right": (edges[1:] - gap).round(4),
        "tick_x": tick_x.round(4),
        "tick_text": texts,
        "axis_title": title,
    }


def water(o: str) -> alt.TopLevelMixin:
    """Sorted centralities, the level √λ, and the part of each bar that protection removes."""
    node = f"order_{o}[bar_rank]"
    bars = alt.Chart(
        rows(
            left="bar_left", right="bar_right", y=f"y_{o}[{node}]", name=f"names[{node}]",
            kept=f"(y_{o} / q_{o})[{node}]", q=f"q_{o}[{node}]", zero="0",
        )
    ).encode(
        alt.X("left:Q", scale=alt.Scale(domain=[0, 1]), axis=alt.Axis(
            labels=False, ticks=False, titlePadding=20, title=" ")),
        x2="right:Q",
        tooltip=[
            alt.Tooltip("name:N", title="node"),
            alt.Tooltip("y:Q", title=f"centrality {SYMBOL[o]}", format=".4~g"),
            alt.Tooltip("q:Q", title="protection q", format=".3f"),
        ],
    )  # fmt: skip
    # On whole pixels, so that a small move of the level redraws no bar.
    scale = alt.Scale(domain=live(f"[0, 1.14 * max(y_{o})]"), nice=False, round=True)
    upwards: dict[str, Any] = {"scale": scale, "title": f"centrality {SYMBOL[o]}"}
    height, top = (alt.Y(f"{name}:Q", axis={"grid": False}, **upwards) for name in ("kept", "y"))
    # Whole bars stand still, and only the kept parts in front of them move.
    outline = alt.ExprRef(expr="datum.q > 1 ? 1.2 : 0")
    whole = bars.mark_rect(
        fill=PROTECTED, fillOpacity=0.22, stroke=PROTECTED, strokeWidth=outline
    ).encode(top, y2="zero:Q")
    kept = bars.mark_rect(fill=OBJECTIVE[o], stroke=OBJECTIVE[o], strokeWidth=outline).encode(
        height, y2="zero:Q"
    )
    level = alt.Chart(rows(kept=f"level_{o}", text=f"f'- - -  √λ = {{level_{o}:.3g}}'"))
    ticks = alt.Chart(rows(left="tick_x", text=f"tick_text_{o}")).encode(x="left:Q", text="text:N")
    axis_title = alt.Chart(rows(left="0.5", text="axis_title"))
    return alt.layer(
        whole,
        kept,
        level.mark_rule(strokeDash=[5, 3], strokeWidth=1.5).encode(height),
        level.mark_text(align="right", x="width", y=5).encode(text="text:N"),
        ticks.mark_text(y="height", dy=11, fontSize=11),
        axis_title.mark_text(y="height", dy=27).encode(x="left:Q", text="text:N"),
    )


def top_names(names: Sequence[str], order: np.ndarray, o: str) -> dict[str, list[str]]:
    """The names that `ranking` writes, cut for a narrow and a wide panel but still distinct."""
    top = [names[i] for i in order[:_NAMED_ROWS]]
    return {f"narrow_{o}": shorten(top, 30), f"wide_{o}": shorten(top, 44)}


def ranking(o: str) -> alt.TopLevelMixin:
    """The most central nodes by name, each with a bar for its protection."""
    top = f"order_{o}[:{_NAMED_ROWS}]"
    row = alt.Y("row:Q", axis=None, scale=alt.Scale(domain=[_NAMED_ROWS - 0.3, -0.4], nice=False))
    name = alt.Tooltip("name:N", title="node")
    ranked = {"row": f"arange(len({top}))", "name": f"names[{top}]"}
    table = alt.Chart(rows(**ranked, q=f"q_{o}[{top}]", one="1")).encode(
        row, tooltip=[name, alt.Tooltip("q:Q", format=".3f")]
    )
    # The names have rows of their own, so that moving the budget does not set them again.
    labels = (
        alt.Chart(rows(**ranked, narrow=f"narrow_{o}", wide=f"wide_{o}"))
        .transform_calculate(text="width < 315 ? datum.narrow : datum.wide")
        .encode(row, text="text:N", tooltip=[name])
    )
    domain = live(f"[1, maximum(2, max(q_{o}))]")
    scale = alt.Scale(domain=domain, nice=False, zero=False, round=True)
    return alt.layer(
        table.mark_rule(color=PROTECTED, strokeWidth=5, yOffset=9.5).encode(
            alt.X("q:Q", axis=None, scale=scale), x2="one:Q"
        ),
        labels.mark_text(align="left", x=0, limit=alt.ExprRef(expr="width - 36")),
        table.mark_text(align="right", x="width").encode(alt.Text("q:Q", format=".2f")),
    )


def value_curve(o: str) -> alt.TopLevelMixin:
    """The worst-case variance against the budget, with the current point."""
    # Two fixed views, so that the axes hold still: up to just past the threshold, or everything.
    end = f"(reach_{o} if C <= reach_{o} else curve_C_{o}[-1])"
    x = alt.X(
        "C:Q",
        title="budget C",
        scale=alt.Scale(domain=live(f"[least_C, {end}]"), nice=False, zero=False),
    )
    lowest = f"interp({end}, curve_C_{o}, curve_{o})"
    domain = live(f"[0.85 * {lowest}, 1.1 * curve_{o}[0]]")
    y = alt.Y(
        "value:Q",
        title="λ (log scale)",
        scale=alt.Scale(type="log", domain=domain, nice=False),
        axis=alt.Axis(
            minExtent=46,
            labelExpr="datum.label && format(datum.value, datum.value < 0.001 ? '~e' : '~g')",
        ),
    )
    curve = alt.Chart(rows(C=f"curve_C_{o}", value=f"curve_{o}"))
    here = alt.Chart(rows(C="C", value=f"lambda_{o}"))
    return alt.layer(
        curve.mark_line(color=OBJECTIVE[o], clip=True, interpolate="monotone").encode(x, y),
        here.mark_point(
            size=90, fill=OBJECTIVE[o], stroke="currentColor", strokeWidth=1.5, opacity=1
        ).encode(x, y),
    )
