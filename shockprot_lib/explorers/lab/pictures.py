"""The lab's charts, and the still pictures that stand for its scripted views in print."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ...support.palette import GREY, MEAN, PROTECTED, SHOCK, TOTAL
from ..engine.charts import Panel, live, rows
from ..engine.networks import drawing, network_chart
from ..engine.scene import still
from .values import graph_of

_MOST_EVEN_BARS = 60
_MOST_NAMED_BARS = 20

# A large network gets a logarithmic axis, on which its top nodes keep some width.
BARS = {
    "edges": f"arange(n + 1) / n if n <= {_MOST_EVEN_BARS} else log(arange(1, n + 2)) / log(n + 1)",
    "bars": "order[: n if ok else 0]",
    "left": "edges[: len(bars)]",
    "right": "edges[1 : len(bars) + 1]",
    # The axis moves in steps and the bars by half pixels, so a small edit redraws few shapes.
    "ceiling": "1.1 ** round(log(max(y)) / log(1.1) + 1.8)",
    "bar_tops": "round(y[bars] / ceiling * 400) * ceiling / 400",
    "bar_cuts": "round((y / q)[bars] / ceiling * 400) * ceiling / 400",
    "named": f"len(bars) if n <= {_MOST_NAMED_BARS} else 0",
    "marked": "pointed if pointed >= 0 else selected",
    "letter": "'v' if objective == 'mean' else 'ℓ'",
    "caption": "'' if not ok else f'- - -  √λ = {level:.3g}' if marked < 0 "
    "else f'{letter} = {y[marked]:.3g}, q = {q[marked]:.2f} at “{names[marked]}”'",
    "foot": f"'' if n <= {_MOST_NAMED_BARS} else f'{{n}} nodes, most central first'"
    f" + (' (log scale)' if n > {_MOST_EVEN_BARS} else '')",
}


def waterfilling() -> Panel:
    """The book's waterfilling picture. Each shape knows its node, so that it can be pointed at."""
    axis = alt.Axis(labels=False, ticks=False, title=" ", minExtent=40, titlePadding=0)
    across = alt.X("left:Q", scale=alt.Scale(domain=[0, 1]), axis=axis)
    scale = alt.Scale(domain=live("[0, ceiling]"), nice=False)
    heights = {"grid": False, "format": "~g", "title": live("'centrality ' + letter")}
    up = alt.Y("kept:Q", scale=scale, axis=heights)
    columns = alt.Chart(rows(node="bars", left="left", right="right", marked="bars == marked"))
    bars = alt.Chart(
        rows(
            node="bars", left="0.92 * left + 0.08 * right", right="0.08 * left + 0.92 * right",
            kept="bar_cuts", y="bar_tops", zero="0",
        )
    ).encode(across, up, x2="right:Q")  # fmt: skip
    names = alt.Chart(
        rows(node="bars[:named]", left="((left + right) / 2)[:named]", text="names[bars[:named]]")
    )
    names = (
        names.transform_calculate(letters="length(datum.text)")
        .transform_joinaggregate(longest="max(letters)", count="count()")
        .transform_calculate(upright="7 * datum.longest < width / datum.count")
    )
    words = alt.Chart(rows(kept="level", caption="caption", foot="foot", ok="ok"))
    return Panel(
        "Waterfilling.",
        alt.layer(
            columns.mark_rect(
                color=MEAN, y=14, y2="height", opacity=alt.expr("datum.marked ? 0.25 : 0")
            ).encode(across, x2="right:Q"),
            bars.mark_rect(color=live(f"'{MEAN}' if objective == 'mean' else '{TOTAL}'")).encode(
                y2="zero:Q"
            ),
            bars.mark_rect(
                fill=PROTECTED, fillOpacity=0.22, stroke=PROTECTED,
                strokeWidth=alt.expr("datum.y > datum.kept ? 1.2 : 0"),
            ).encode(y2="y:Q"),
            words.mark_rule(
                strokeDash=[5, 3], strokeWidth=1.5, opacity=alt.expr("datum.ok ? 1 : 0")
            ).encode(up),
            words.mark_text(align="right", x="width", y=5, limit=alt.expr("width - 6")).encode(
                text="caption:N"
            ),
            words.mark_text(x=alt.expr("width / 2"), y="height", dy=16).encode(text="foot:N"),
            names.transform_filter("datum.upright && datum.left * datum.count < 1")
            .mark_text(x=alt.expr("width / 2"), y="height", dy=28)
            .encode(text=alt.value("node, most central first")),
            names.mark_text(
                y=alt.expr("height + 9"), fontSize=11, limit=54, baseline="middle",
                angle=alt.expr("datum.upright ? 0 : 315"),
                align=alt.expr("datum.upright ? 'center' : 'right'"),
            ).encode(across, text="text:N"),
        ),
        "Bars of centrality in decreasing order, cut off at the water level.",
        "Outlined tops are removed.",
        height=210,
    )  # fmt: skip


def goal_lines(count: int) -> Panel:
    """For each of a puzzle's objectives, where λ began, where it is and the line to get under."""
    gap = "maximum(abs(at_start - goals), 0.02 * goals)"
    table = alt.Chart(
        rows(
            row=f"arange({count})", name="goal_names", goal="goals", value="reached", line="0",
            start=f"(at_start - goals) / {gap}", edge="-1", met="met",
            now=f"minimum(maximum((reached - goals) / {gap}, -1), 2)",
        )
    )  # fmt: skip
    down = alt.Y("row:Q", axis=None, scale=alt.Scale(domain=[count - 0.5, -0.5], nice=False))
    table = table.encode(down).transform_calculate(
        line_text="'goal ' + format(datum.goal, '.4~g')",
        now_text="datum.name + ' λ ' + format(datum.value, '.4~g') + (datum.met ? ' ✓' : '')",
    )

    def at(column: str) -> alt.X:
        return alt.X(f"{column}:Q", axis=None, scale=alt.Scale(domain=[-1, 2], nice=False))

    return Panel(
        "Goal.",
        alt.layer(
            table.mark_rule(color=GREY, x=0, x2="width"),
            table.mark_rule(color=PROTECTED, strokeWidth=10, opacity=0.35).encode(
                at("edge"), x2="line:Q"
            ),
            table.mark_tick(color="currentColor", size=18, thickness=2, orient="vertical").encode(
                at("line")
            ),
            table.mark_point(color=GREY, size=70, opacity=1).encode(at("start")),
            table.mark_circle(
                size=150, opacity=1, color=alt.expr(f"datum.name == 'mean' ? '{MEAN}' : '{TOTAL}'")
            ).encode(at("now")),
            table.mark_text(dy=18, fontSize=11).encode(at("line"), text="line_text:N"),
            table.mark_text(
                dy=-16, fontWeight="bold",
                align=alt.expr("datum.now < -0.5 ? 'left' : datum.now > 1.5 ? 'right' : 'center'"),
            ).encode(at("now"), text="now_text:N"),
        ),
        "A scale of λ, with the goal and the present value.",
        "Reach the shaded stretch.",
        height=14 + 58 * count,
    )  # fmt: skip


def network_still(state: Mapping[str, Any]) -> str:
    """The network with its protection."""
    if not state["drawn"]:
        return ""
    chart = network_chart(
        value="q",
        value_title="protection q",
        size="1 + 0.7 * (q - 1) / maximum(1, max(q) - 1)",
        shade="where(protected, 0.7, 0)",
        ring="protected",
    )
    graph = graph_of(state["network"], {})
    panel = Panel(
        "The network.", chart, "The network, with its protected nodes ringed.", height=370
    )
    return still(panel, {**state, **drawing(graph)}, 420)


def shocks_still(state: Mapping[str, Any]) -> str:
    """The variance on which each defence's sample settles."""
    table = alt.Chart(rows(defence="defence", variance="predicted", colour="colour")).encode(
        alt.X("variance:Q", title="predicted variance"), alt.Y("defence:N", sort=None, title=None)
    )
    panel = Panel(
        "Fire shocks.",
        table.mark_bar(color=alt.expr("datum.colour")),
        "A bar for the variance under each of three defences.",
        "On the site, random shocks are drawn here, and their variance settles on these values.",
        height=130,
    )
    labels = {
        "defence": np.array(["No protection", "Uniform", "Optimal"]),
        "colour": np.array([SHOCK, GREY, PROTECTED]),
    }
    return still(panel, {**state, **labels}, 690) if state["ok"] else ""
