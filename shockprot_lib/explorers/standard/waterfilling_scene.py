"""What the waterfilling explorer shows: its budget scales, frame, formulas and panels."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...support.inputs import Vector, as_shares
from ...support.text import csv_cell
from ...waterfilling import Thresholds, sweep, thresholds
from ..engine.charts import Panel
from ..engine.controls import budget_scale
from ..engine.networks import network_chart
from . import pictures
from .case import Case

Scales = tuple[dict[str, dict[str, Any]], dict[str, float]]
_NEAR = 3  # times the smallest budget


def _thresholds(y: Vector, cost: Vector | None) -> Thresholds:
    """With costs, a node enters at the budget that brings all those above it down to its height."""
    if cost is None:
        return thresholds(y)
    order = np.argsort(-y)
    squares, ranked_cost = (y[order] / y.max()) ** 2, cost[order]
    # Summed from the steps between neighbours, so that tied nodes enter at exactly one budget.
    steps = np.zeros(y.size)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        steps[1:] = np.cumsum(ranked_cost * squares)[:-1] * np.diff(1 / squares)
    steps[np.isnan(steps)] = np.inf
    by_rank = np.sqrt(cost.sum() + np.cumsum(steps))
    entry = np.empty(y.size)
    entry[order] = by_rank
    return Thresholds(by_rank[0], by_rank[min(1, y.size - 1)], by_rank[-1], entry)


def _near(case: Case, last: float) -> float | None:
    """A budget to keep in close view, if weights or costs put the last entry far beyond it.

    A sector that households hardly buy from may enter at thousands of times the smallest budget.
    """
    near = _NEAR * float(np.sqrt(case.cost_of_nothing))
    return near if case.is_unequal and last > 3 * near else None


def budget_scales(case: Case, objectives: Sequence[str], reach: float) -> Scales:
    """The budget slider of each view, and where each objective's last node enters."""
    if not case.centrality["mean"].any():
        cause = "D is" if case.weights is None else "no shock reaches a node that has weight"
        raise ValueError(f"Every centrality is zero because {cause}, so no shock can do any harm.")
    minimum = float(np.sqrt(case.cost_of_nothing))
    found = {o: _thresholds(case.centrality[o], case.cost) for o in objectives}
    last, label = {}, {}
    for o, limits in found.items():
        last[o] = float(limits.entry[limits.entry < 1e100].max())  # Some nodes may never enter.
        label[o] = "all in" if last[o] == limits.high else "last in"
    maximum = max(1.3 * max(last.values()), reach)
    scales = {}
    for o, limits in found.items():
        landmarks = {0.84: (last[o], label[o])}
        if limits.low < last[o] * (1 - 1e-9):
            landmarks[0.16] = (limits.low, "2nd in")
        if near := _near(case, last[o]):
            landmarks[0.5] = (near, f"{_NEAR} × min")
        scales[o] = budget_scale(minimum, maximum, landmarks)
    if len(objectives) == 1:
        return dict.fromkeys(("mean", "total", "both"), scales["mean"]), last
    earlier, later = sorted(last, key=lambda o: last[o])
    landmarks = {
        0.46: (last[earlier], f"{earlier}: {label[earlier]}"),
        0.84: (last[later], f"{later}: {label[later]}"),
    }
    if near := _near(case, last[earlier]):
        landmarks[0.58] = landmarks.pop(0.46)
        landmarks[0.34] = (near, f"{_NEAR} × min")
    scales["both"] = budget_scale(minimum, maximum, landmarks)
    return scales, last


def frame_of(case: Case, drawn: Mapping[str, Any], sliders: Scales) -> dict[str, Any]:
    """Everything about one case that does not depend on the budget."""
    names = [str(label) for label in case.labels]
    scales, last = sliders
    frame = {"n": len(names), "names": names, "cells": [csv_cell(name) for name in names], **drawn}
    minimum, *_, maximum = scales["both"]["budgets"]
    cost = 1 if case.cost is None else case.cost
    frame |= {
        "model_cell": csv_cell(case.game),
        "beta_cell": "" if case.beta is None else case.beta,
        "weight_cell": "" if case.weights is None else as_shares(case.weights, case.labels),
        "equal_costs": case.cost is None,
        "cost": cost,
        "least_C": minimum,
    }
    for o in last:
        y = case.centrality[o]
        # Nodes that differ only by rounding keep their own order.
        order = np.argsort(-(y / y.max()).round(13), kind="stable")
        layout = pictures.bar_layout([names[i] for i in order])
        budgets = np.array(scales[o]["budgets"])
        tied = last[o] < minimum * (1 + 1e-9)
        reach = maximum if tied else minimum + 1.25 * (last[o] - minimum)
        curve = sweep(y, budgets, cost=cost).value
        frame |= layout | pictures.top_names(names, order, o)
        frame |= {
            f"title_{o}": o.title() if case.weights is None else f"Weighted {o}",
            f"y_{o}": y,
            f"order_{o}": order,
            f"tick_text_{o}": layout["tick_text"],
            f"curve_C_{o}": [float(f"{C:.7g}") for C in budgets],
            f"curve_{o}": [float(f"{value:.4g}") for value in curve],
            f"reach_{o}": _near(case, last[o]) or reach,
        }
    return frame


def formulas_of(o: str) -> dict[str, str]:
    """From the budget to the protection and its sentence, for the objective `o`."""
    # Exactly 0 at the smallest budget, where rounding could otherwise pay for a cheap node.
    spare = "(C - least_C) * (C + least_C)"
    costs = f"1 if equal_costs else cost[order_{o}]"
    return {
        # Already in order, which spares the browser most of a sort at each move.
        f"lambda_{o}": f"waterfill_value(y_{o}[order_{o}], {spare}, {costs})",
        f"level_{o}": f"sqrt(lambda_{o})",
        f"protected_{o}": f"y_{o} > level_{o} * (1 + 1e-10)",
        f"q_{o}": f"where(protected_{o}, y_{o} / level_{o}, 1)",
        f"k_{o}": f"sum(protected_{o})",
        f"regime_{o}": f"'no spare' if k_{o} == 0 else 'high' if k_{o} == n "
        f"else 'low' if k_{o} == 1 else 'intermediate'",
        f"sentence_{o}": f"f'{{title_{o}}}: {{regime_{o}}} budget, {{k_{o}}} of {{n}} protected, "
        f"λ\u00a0=\u00a0{{lambda_{o}:.4g}}.'",
    }


def panels_of(o: str, view: str) -> list[Panel]:
    """`view` is a formula for the objective on show."""
    name = o.title()
    shown = f"({view} == '{o}' or {view} == 'both')"
    network = network_chart(
        value=f"q_{o}",
        value_title="protection q",
        size=f"1 + (q_{o} - 1) / maximum(1, max(q_{o}) - 1)",
        shade=f"where(protected_{o}, 0.7, 0)",
        ring=f"protected_{o}",
    )
    return [
        Panel(
            f"{name}: waterfilling.",
            pictures.water(o),
            f"Bars of {o} centrality in decreasing order, cut off at the water level.",
            "Outlined tops are removed.",
            height=200,
            wide=f"{view} != 'both'",
            when=shown,
        ),
        Panel(
            f"{name}: who is protected.",
            network,
            f"The network, with the nodes protected for the {o} objective ringed.",
            "Size grows with q.",
            height=240,
            when=f"{shown} and drawn",
        ),
        Panel(
            f"{name}: the most central.",
            pictures.ranking(o),
            f"The most central nodes for the {o} objective, by name, with their protection.",
            "With their q.",
            height=240,
            when=f"{shown} and not drawn",
        ),
        Panel(
            f"{name}: what budget buys.",
            pictures.value_curve(o),
            f"The worst-case {o} variance falls as the budget grows; a dot marks this budget.",
            "The dot is your C.",
            height=240,
            when=shown,
        ),
    ]
