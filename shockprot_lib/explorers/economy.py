"""The explorer of the US economy at its real sizes, with a switch for each simplification."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np

from ..datasets import Accounts
from ..datasets.bea import MOST_AFFECTED, everyday_words
from ..support.palette import GREY, OBJECTIVE, SHOCK
from .engine.charts import Panel, live, named_bars, rows
from .engine.controls import Choice, Search, Slider
from .engine.scene import Frame
from .engine.widget import Explorer
from .standard import pictures

_SPARE = (0, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 70, 100, 150, 200, 300)  # % of n
_LEADERS = 8
_BY_OBJECTIVE = ("y", "q", "order", "level", "tick_text")
_FORMULAS = {
    "y": "centralities[now]",
    "sales": "all_sales[now]",
    "order": "argsort(-y)",
    "cost": "sales / mean(sales) if costs == 'sales' else 1 + 0 * sales",
    "level": "sqrt(waterfill_value(y, spare * n, cost))",
    "protected": "y > level * (1 + 1e-10)",
    "q": "where(protected, y / level, 1)",
    "rank": "1 + sum(y > y[sector])",
    # The last row is the reader's sector, unless it is among the leaders already.
    "listed": f"where(arange({_LEADERS + 1}) < {_LEADERS} or rank <= {_LEADERS}, "
    f"order[:{_LEADERS + 1}], sector)",
    "places": f"where(listed == sector, rank, arange(1, {_LEADERS + 2}))",
    "reached": "all_felt[sector] > 0",
    "buyers": "all_buyers[sector][reached]",
    "felt": "all_felt[sector][reached]",
    "billions": "0.01 * consumption[now] / 1e9",
    "in_money": "objective == 'mean' and shares == 'own' and weights == 'consumption'",
    "money": "f', from ${billions * max(y):.1f} to ${billions * level:.1f} billion of "
    "consumption a year against a 1% shock' if in_money else ''",
    # The standard pictures ask by objective, and here only the chosen one is worked out.
    **{f"{name}_{o}": name for name in _BY_OBJECTIVE for o in OBJECTIVE},
}
_READOUT = (
    "{sum(protected)} of {n} sectors protected. The worst-case standard deviation falls by "
    "{1 - level / max(y):.0%}{money}.\n"
    "{names[sector]}: rank {rank}, q\u00a0=\u00a0{q[sector]:.2f}. A 1% fall in its productivity "
    "costs ${0.01 * sales[sector] / 1e9:.3g} billion of GDP a year."
)


def _ranking() -> alt.TopLevelMixin:
    table = alt.Chart(
        rows(
            row="arange(len(listed))", place="places", name="names[listed]", q="q[listed]",
            chosen="listed == sector",
        )
    ).transform_calculate(
        title="datum.place + '. ' + datum.name", figure="'q ' + format(datum.q, '.2f')"
    )  # fmt: skip
    return named_bars(table, _LEADERS + 1, "max(y)", live("colour"), "y[listed]", "(y / q)[listed]")


def _footprint() -> alt.TopLevelMixin:
    table = alt.Chart(
        rows(row="arange(len(felt))", title="names[buyers]", felt="felt", chosen="buyers == sector")
    ).transform_calculate(figure="'−' + format(datum.felt, '.2r') + '%'")
    return named_bars(table, MOST_AFFECTED + 1, "max(felt)", SHOCK, "felt")


def _history(years: Sequence[int]) -> alt.TopLevelMixin:
    course = "(centralities @ where(arange(n) == sector, 1, 0))"
    x = alt.X(
        "year:Q",
        title=None,
        scale=alt.Scale(domain=[years[0], years[-1]], nice=False, zero=False),
        axis=alt.Axis(format="d", values=list(years[::2])),
    )
    domain = live(f"[0, 1.15 * max({course}) if max({course}) > 0 else 1]")
    y = alt.Y("y:Q", title="centrality", scale=alt.Scale(domain=domain, nice=False))
    return alt.layer(
        alt.Chart(rows(year="years", y=course)).mark_line(color=GREY).encode(x, y),
        alt.Chart(rows(year="years[now]", y="y[sector]"))
        .mark_point(size=90, fill=live("colour"), stroke="currentColor", opacity=1)
        .encode(x, y),
    )


def _panels(years: Sequence[int]) -> list[Panel]:
    several = len(years) > 1
    bar = "interp(rank - 1, bar_rank, (bar_left + bar_right) / 2)"
    pointer = (
        alt.Chart(rows(left=bar, kept="y[sector]"))
        .mark_point(shape="triangle-down", size=70, yOffset=-8, fill="currentColor", stroke=None)
        .encode(x="left:Q", y="kept:Q")
    )
    water = [
        Panel(
            f"{o.title()}: waterfilling.",
            pictures.water(o) + pointer,
            f"Bars of {o} centrality in decreasing order, cut off at the water level.",
            "▼ is your sector.",
            height=250 if several else 190,
            wide=str(not several),
            when=f"objective == '{o}'",
        )
        for o in OBJECTIVE
    ]
    ranking = Panel(
        "The ranking.",
        _ranking(),
        "The leading sectors and the chosen one, by name, with their centrality and protection.",
        "Protection removes the thin ends.",
        height=250,
    )
    footprint = Panel(
        "Who feels its 1% fall.",
        _footprint(),
        "The fall in output of the chosen sector, and of the others that it reaches most.",
        "Output lost, if each sector has its own β.",
        height=210 if several else 250,
    )
    if not several:
        return [*water, ranking, footprint]
    history = Panel(
        "Your sector over the years.",
        _history(years),
        "The chosen sector's centrality in each year, with a dot at the chosen year.",
        height=210,
    )
    return [*water, ranking, history, footprint]


def _footprints(table: Accounts) -> dict[str, Any]:
    """Each sector's footprint as a row of positions and a row of sizes, padded with zeros."""
    names = table.sectors.index
    buyers = np.zeros((len(names), MOST_AFFECTED + 1), dtype=int)
    felt = np.zeros(buyers.shape)
    for i, name in enumerate(names):
        footprint = table.footprint(name)
        buyers[i, : len(footprint)] = [names.get_loc(buyer) for buyer in footprint.index]
        felt[i, : len(footprint)] = footprint
    return {"all_buyers": buyers, "all_felt": felt}


def _sector_search(table: Accounts, start: str) -> Search:
    """The largest sectors come first, so that they win a tie."""
    names = list(table.sectors.index)
    by_sales = np.argsort(-table.sectors["sales"].to_numpy(), kind="stable")
    options = {i: names[i] for i in by_sales.tolist()}
    words = everyday_words()
    synonyms = {i: words.get(name, ()) for i, name in options.items()}
    return Search("sector", "Find a sector", options, names.index(start), synonyms)


def economy_explorer(
    tables: Sequence[Accounts],
    *,
    spare: float,
    sector: str,
    shares: str = "common",
    weights: str = "equal",
    costs: str = "equal",
) -> Explorer:
    """An explorer of one table, or of several years of the same sectors.

    It starts at the spare budget ``spare * n``, with `sector` chosen. By default its three switches
    start at the paper's simplifications.
    """
    names, years = list(tables[0].sectors.index), [table.year for table in tables]
    grid = sorted({float(spare), *(percent / 100 for percent in _SPARE)})
    controls = [
        Choice("shares", "Supplies", {"common": "one β", "own": "own shares"}, shares),
        Choice("weights", "Weights", {"equal": "equal", "consumption": "consumption"}, weights),
        Choice("costs", "Costs", {"equal": "equal", "sales": "by sales"}, costs),
        Choice("objective", "Objective", {o: o for o in OBJECTIVE}, "mean"),
        Slider("spare", "Spare budget", grid, float(spare), ".1%"),
        _sector_search(tables[0], sector),
    ]

    def constants() -> dict[str, Any]:
        return {
            "n": len(names),
            "names": names,
            "years": years,
            "consumption": [table.consumption for table in tables],
            "all_sales": np.array([table.sectors["sales"] for table in tables]).round(-3),
            **pictures.bar_layout(names),
        }

    def centralities(objective: str, shares: str, weights: str) -> dict[str, Any]:
        found = [table.centrality(objective, shares, weights) for table in tables]
        return {"centralities": np.array(found), "colour": OBJECTIVE[objective]}

    def of_year(year: int) -> dict[str, Any]:
        return {"now": years.index(year), **_footprints(tables[years.index(year)])}

    frames: list[Frame] = [constants, centralities]
    if len(years) > 1:
        controls.append(Slider("year", "Year", years, years[0]))
        frames.append(of_year)
    else:
        frames.append(lambda: of_year(years[0]))
    return Explorer(
        controls=controls,
        frames=frames,
        formulas=_FORMULAS,
        panels=_panels(years),
        readout=_READOUT,
    )
