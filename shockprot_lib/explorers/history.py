"""The explorer of forty years of real shocks: a plan, its record, and what its caution costs."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import altair as alt
import numpy as np

from ..datasets.history import BUDGETS, DRIVERS, TARGETS, History
from ..solvers import waterfill
from ..support.palette import GREY, MEAN, PROTECTED, SHOCK
from .engine.charts import Panel, live, named_bars, rows
from .engine.controls import Choice, Slider
from .engine.widget import Explorer

if TYPE_CHECKING:
    import pandas as pd

Score = Callable[["pd.Series"], tuple[float, float, float]]
_LEADERS = 8
_FORMULAS = {
    "now": "year - years[0]",
    "informed": "volatilities == 'known'",
    "place": "argmax(all_targets == targets)",
    "record": "(informed_record if informed else plain_record)[place]",
    "attack": "(informed_attack if informed else plain_attack)[place]",
    "leaders": f"argsort(-q)[:{_LEADERS}]",
    "culprits": "names[all_drivers[now]]",
    "parts": "all_parts[now]",
    "shields": "all_shields[now]",
}
_READOUT = (
    "Over forty years this plan leaves {record[0]:.0%} of the variance ({record[1]:.0%} to "
    "{record[2]:.0%}), and the even split {1 / budget:.0%}. Against the paper's attacker it leaves "
    "{attack:.0%}.\n"
    "In {year} the shock was {bare[now]:.2f}%, led by {listing(culprits[:2])}. "
    "Under this plan it is {through[now]:.2f}%."
)


def _plan() -> alt.TopLevelMixin:
    table = alt.Chart(
        rows(row=f"arange({_LEADERS})", title="names[leaders]", q="q[leaders]", chosen="False")
    ).transform_calculate(figure="'q ' + format(datum.q, '.2f')")
    return named_bars(table, _LEADERS, "top_q", PROTECTED, "q[leaders]")


def _trade_off() -> alt.TopLevelMixin:
    x = alt.X(
        "attack:Q",
        title="variance left against the attacker",
        scale=alt.Scale(domain=live("[0, attack_top]"), nice=False),
        axis=alt.Axis(format=".0%"),
    )
    y = alt.Y(
        "record:Q",
        title="variance left over forty years",
        scale=alt.Scale(domain=live("record_range"), nice=False, zero=False),
        axis=alt.Axis(format=".0%"),
    )
    # The curves cross the even split at some budgets, so they are named in a legend.
    kinds = {"plain": "volatilities ignored", "informed": "known"}
    dashes = alt.StrokeDash(
        "name:N",
        scale=alt.Scale(domain=list(kinds.values()), range=[[1, 0], [4, 3]]),
        legend=alt.Legend(symbolStrokeColor=MEAN, offset=4),
    )
    layers = []
    for kind, name in kinds.items():
        record = f"{kind}_record @ [1, 0, 0]"
        curve = rows(attack=f"{kind}_attack", record=record, order="all_targets", name=repr(name))
        layers.append(alt.Chart(curve).mark_line(color=MEAN).encode(x, y, dashes, order="order:Q"))
    paper = alt.Chart(rows(attack="plain_attack[0]", record="plain_record[0][0]"))
    layers.append(paper.mark_text(text="the paper", align="left", dx=9, dy=-9).encode(x, y))
    even = alt.Chart(rows(attack="1 / budget", record="1 / budget", name="'even split'"))
    square = alt.Shape(
        "name:N",
        scale=alt.Scale(domain=["even split"], range=["square"]),
        legend=alt.Legend(offset=4),
    )
    layers.append(even.mark_point(size=60, color=GREY, filled=True, opacity=1).encode(x, y, square))
    yours = alt.Chart(rows(attack="attack", record="record[0]", low="record[1]", high="record[2]"))
    layers.append(yours.mark_rule(color=PROTECTED).encode(x, alt.Y("low:Q"), alt.Y2("high:Q")))
    dot = yours.mark_point(size=110, fill=PROTECTED, stroke="currentColor", opacity=1)
    return alt.layer(*layers, dot.encode(x, y))


def _years(first: int, last: int) -> alt.TopLevelMixin:
    x = alt.X(
        "year:Q",
        title=None,
        scale=alt.Scale(domain=[first - 1, last + 1], nice=False, zero=False),
        axis=alt.Axis(format="d"),
    )
    scale = alt.Scale(domain=live("[1.15 * min(bare), 1.1 * max(bare)]"), nice=False)
    y = alt.Y("shock:Q", title="shock, per cent", scale=scale)
    chosen = alt.Chart(rows(year="year")).mark_rule(color=GREY, strokeWidth=10, opacity=0.3)
    through = alt.Chart(rows(year="years", shock="through", zero="0"))
    bare = alt.Chart(rows(year="years", shock="bare"))
    return alt.layer(
        chosen.encode(x),
        through.mark_rule(color=MEAN, strokeWidth=4).encode(x, y, alt.Y2("zero:Q")),
        bare.mark_point(size=16, color=SHOCK, opacity=1, strokeWidth=1.5).encode(x, y),
    )


def _drivers() -> alt.TopLevelMixin:
    table = alt.Chart(
        rows(row=f"arange({DRIVERS})", title="culprits", part="parts", chosen="False")
    ).transform_calculate(figure="format(datum.part, '+.2f') + '%'")
    whole = "abs(parts)"
    return named_bars(table, DRIVERS, f"max({whole})", SHOCK, whole, kept=f"{whole} / shields")


def _panels(years: list[int]) -> list[Panel]:
    return [
        Panel(
            f"The plan for {years[-1]}.",
            _plan(),
            "The most protected industries, by name, with their protection.",
            "The top eight.",
            height=250,
        ),
        Panel(
            "The trade.",
            _trade_off(),
            "Each plan's record over forty years against its score under attack, with a dot and "
            "an interval for the chosen plan.",
            "Low and to the left is best.",
            height=250,
        ),
        Panel(
            "Forty years.",
            _years(years[0], years[-1]),
            "A ring for each year's shock with no protection, and a bar for what got through.",
            "Rings are whole shocks; bars got through.",
            height=200,
        ),
        Panel(
            "Who drove the year.",
            _drivers(),
            "The industries that added most to the chosen year's shock, and the part that the "
            "plan removed.",
            "Thin ends are removed.",
            height=200,
        ),
    ]


def history_explorer(history: History, score: Score, *, budget: float) -> Explorer:
    """An explorer of the stored plans, which starts at the paper's.

    `score` takes the yearly shocks under a plan, and gives the share of the variance that they
    leave, with the two ends of its interval.
    """
    names, years = list(history.industries.index), history.years.index.tolist()

    def protection(budget: float, targets: int, informed: bool) -> np.ndarray:
        v, s = history.industries["v"], history.industries["s"]
        return waterfill(v * s if informed else v, np.sqrt(budget * len(v)), targets=targets).q

    def constants() -> dict[str, Any]:
        drivers = [names.index(name) for name in history.drivers["industry"]]
        return {
            "names": names,
            "years": years,
            "all_targets": list(TARGETS),
            "bare": history.years["shock"].to_numpy(),
            "all_drivers": np.reshape(drivers, (-1, DRIVERS)),
            "all_parts": history.drivers["part"].to_numpy().reshape(-1, DRIVERS).round(3),
        }

    def curves(budget: float) -> dict[str, Any]:
        found = {}
        for kind, informed in (("plain", False), ("informed", True)):
            replays = [history.replay(budget, targets, informed) for targets in TARGETS]
            found[f"{kind}_record"] = np.array([score(replay["shock"]) for replay in replays])
            found[f"{kind}_attack"] = np.array([replay["attack"].mean() for replay in replays])
        records = np.concatenate([found["plain_record"], found["informed_record"]])
        return found | {
            "record_range": [0.95 * records.min(), 1.05 * records.max()],
            "attack_top": 1.3 * max(1 / budget, found["informed_attack"].max()),
            "top_q": max(protection(budget, 1, informed).max() for informed in (False, True)),
        }

    def plan(budget: float, targets: int, volatilities: str) -> dict[str, Any]:
        informed = volatilities == "known"
        replay = history.replay(budget, targets, informed)
        return {
            "q": protection(budget, targets, informed).round(3),
            "through": replay["shock"].to_numpy().round(2),
            "all_shields": replay.filter(like="q_").to_numpy(),
        }

    return Explorer(
        controls=[
            Slider("budget", "Budget C² / n", BUDGETS, float(budget), ".2f"),
            Slider("targets", "Targets Γ", TARGETS, 1, marks={1: "paper", TARGETS[-1]: "all"}),
            Choice("volatilities", "Volatilities", {k: k for k in ("ignored", "known")}, "ignored"),
            Slider("year", "Year", years, 2008, marks={t: str(t) for t in (1991, 2008, 2020)}),
        ],
        frames=[constants, curves, plan],
        formulas=_FORMULAS,
        panels=_panels(years),
        readout=_READOUT,
    )
