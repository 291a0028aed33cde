"""The US economy at its real sizes: results computed from BEA's tables of 2012 to 2023."""

from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache
from typing import TYPE_CHECKING

from ..support.inputs import check_choice
from ..support.optional import require
from .files import DATA, rows

if TYPE_CHECKING:
    import pandas as pd

YEARS = {398: (2017,), 71: tuple(range(2012, 2024))}
COMMON_BETA = 0.58
MOST_AFFECTED = 6
_MILLION = 1e6


@dataclass(frozen=True, eq=False)
class Accounts:
    """One year of the US economy, as :func:`us_accounts` returns it.

    Shocks are to total factor productivity, so :math:`D = I`. Money is in that year's dollars.

    Attributes
    ----------
    year : int
    gdp : float
        Gross domestic product.
    consumption : float
        What households spent on the products of these sectors.
    sectors : pandas.DataFrame
        By name: BEA's ``code``; ``sales``; ``domar``, the Domar weight that the model gives;
        ``weight``, the share of ``consumption``; ``beta``, supplies per dollar of sales; and
        ``domestic``, the default :meth:`centrality` for a shock that leaves imports untouched.
    """

    year: int
    gdp: float
    consumption: float
    sectors: "pd.DataFrame" = field(repr=False)
    _results: "pd.DataFrame" = field(repr=False)

    def centrality(
        self, objective: str = "mean", shares: str = "own", weights: str = "consumption"
    ) -> "pd.Series":
        r"""Each sector's centrality, by name.

        Parameters
        ----------
        objective : {"mean", "total"}
            For :math:`v` or :math:`\ell`.
        shares : {"own", "common"}
            Each sector spends its own share of sales on supplies, or all spend β = 0.58.
        weights : {"consumption", "equal"}
            How much each sector counts in the objective.
        """
        check_choice("objective", objective, ("mean", "total"))
        check_choice("shares", shares, ("own", "common"))
        check_choice("weights", weights, ("consumption", "equal"))
        return self._results[f"{objective}_{shares}_{weights}"].rename("centrality")

    def footprint(self, sector: str) -> "pd.Series":
        """Who feels a sector's shock most: the sector itself, then up to six others.

        These are the largest entries of its column of :math:`L`, with each sector's own share: the
        percentage by which output falls when this sector's productivity falls by 1%.
        """
        import pandas as pd

        if sector not in self._results.index:
            names = list(self._results.index)
            near = [name for name in names if str(sector).lower() in name.lower()]
            near = near[:5] or get_close_matches(str(sector), names)
            hint = f"Try one of {near}." if near else "The names are in .sectors.index."
            raise ValueError(f"This table has no sector {sector!r}. {hint}")
        row = self._results.loc[sector]
        name_of = dict(zip(self._results["code"], self._results.index, strict=True))
        places = [k for k in range(1, MOST_AFFECTED + 1) if row[f"felt_{k}"] > 0]
        others = {name_of[row[f"buyer_{k}"]]: row[f"felt_{k}"] for k in places}
        return pd.Series({sector: row["echo"], **others}, name="footprint")


@cache
def _results() -> "pd.DataFrame":
    require("us_accounts", "pandas")
    import pandas as pd

    codes = ["code", *(f"buyer_{k}" for k in range(1, MOST_AFFECTED + 1))]
    as_text = dict.fromkeys(codes, str)
    results = pd.read_csv(DATA / "bea_results.csv", dtype=as_text)
    names = pd.read_csv(DATA / "bea_sectors.csv", dtype=as_text)
    return results.merge(names, on=["sectors", "code"]).set_index("name")


def us_accounts(year: int = 2017, sectors: int | None = None) -> Accounts:
    """Sizes and centralities of the US sectors, computed from the official input-output tables.

    The tables are the Bureau of Economic Analysis's. Only results are shipped; for a whole network
    that you can change, see :func:`us_industries`.

    Parameters
    ----------
    year : int
        From 2012 to 2023.
    sectors : {398, 71}, optional
        By default the finest table: 398 sectors in 2017, and 71 in the other years.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> us = sl.datasets.us_accounts(2017)
    >>> list(us.centrality("mean").nlargest(2).index)
    ['Owner-occupied housing', 'Hospitals']
    >>> us.footprint("Oil and gas extraction").index[1]
    'Petroleum refineries'
    """
    if sectors is None:
        sectors = 398 if year in YEARS[398] else 71
    if year not in YEARS.get(sectors, ()):
        raise ValueError(
            f"There is no table of {sectors!r} sectors for {year!r}. There are 398 sectors for "
            "2017, and 71 for each year from 2012 to 2023."
        )
    every = _results()
    results = every[(every["sectors"] == sectors) & (every["year"] == year)].rename_axis("sector")
    by_table = {(int(row["sectors"]), int(row["year"])): row for row in rows("bea_totals.csv")}
    totals = by_table[sectors, year]
    gdp = float(totals["gdp"]) * _MILLION
    consumption = float(totals["consumption"]) * _MILLION
    facts = results.assign(sales=results["size"] * gdp)
    columns = ["code", "sales", "domar", "weight", "beta", "domestic"]
    return Accounts(int(year), gdp, consumption, facts[columns], results)


def everyday_words() -> dict[str, list[str]]:
    """Words that lead a search to a sector. A language model wrote them."""
    return {row["sector"]: row["words"].split(", ") for row in rows("bea_everyday_words.csv")}
