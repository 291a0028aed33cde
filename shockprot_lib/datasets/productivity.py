"""The measured productivity of 63 US industries, and a replay of any plan against it."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..support.inputs import PerNode, positive_vector
from ..support.optional import require
from .files import source

if TYPE_CHECKING:
    import pandas as pd

ADDRESS = (
    "https://raw.githubusercontent.com/selbadri/Measuring-US-Industry-Level-Productivity-1947-to-"
    "2023/e1f3996d4d6b9ee9f85ca6d52142b52e4dfbdffe/Output/EV_production_accounts_1947to2023.xlsx"
)
SHA256 = "07fec505cc2be54b3c81d160641d1da415c719ec0159cc0112366a049747f06b"
MEMORY = 20  # years of growth that the planner looks back on
# By the source's number. Its own titles for these are too long for a picture, or unclear alone.
_NAMES = {
    13: "Computers and electronics",
    15: "Motor vehicles",
    19: "Food, drink and tobacco",
    37: "Publishing and software",
    39: "Broadcasting and telecoms",
    40: "Data and internet services",
    41: "Banks",
    42: "Securities",
    43: "Insurance",
    44: "Funds and trusts",
    46: "Rental and leasing",
    48: "Computer systems design",
    49: "Other professional services",
    50: "Head offices",
    54: "Ambulatory health care",
    55: "Hospitals and care homes",
    60: "Restaurants and bars",
    62: "Federal government",
    63: "State and local government",
}


@dataclass(frozen=True, eq=False, repr=False)
class Productivity:
    """What :func:`us_productivity` returns. Both tables have years in rows, industries in columns.

    Attributes
    ----------
    domar : pandas.DataFrame
        Sales over the whole economy's value added.
    growth : pandas.DataFrame
        The change in log total factor productivity since the year before, in per cent.
    """

    domar: "pd.DataFrame"
    growth: "pd.DataFrame"

    @property
    def years(self) -> list[int]:
        """The years that have enough of a past to plan for."""
        return self.growth.index[MEMORY:].tolist()

    def known(self, year: int) -> "tuple[pd.Series, pd.Series]":
        """What a planner knows as the year begins: the centralities v and the volatilities s."""
        volatility = self._past(year).std()
        return self.domar.loc[year - 1].copy(), volatility

    def shocks(self, year: int) -> "pd.Series":
        """Each industry's growth in that year, less its average over the years before."""
        usual = self._past(year).mean()
        return self.growth.loc[year] - usual

    def replay(self, plan: "Callable[[pd.Series, pd.Series], PerNode]") -> "pd.DataFrame":
        """Ask ``plan(v, s)`` for a protection q as each year begins, and let that year happen.

        Returns
        -------
        pandas.DataFrame
            By year. ``shock`` is what got through to the economy, in per cent, and ``own`` is the
            sum of the squares of the industries' parts in it. ``attack`` is the share of the
            variance that the plan leaves against an attacker with one target, and ``everywhere``
            against equal, independent shocks to all. ``budget`` is what it spent: C² over n.
        """
        import pandas as pd

        results = {}
        for year in self.years:
            v, _ = self.known(year)
            q = positive_vector(plan(*self.known(year)), len(v), f"q for {year}", list(v.index))
            through = v * self.shocks(year) / q
            results[year] = {
                "shock": through.sum(),
                "own": (through**2).sum(),
                "attack": ((v / q).max() / v.max()) ** 2,
                "everywhere": ((v / q) ** 2).sum() / (v**2).sum(),
                "budget": np.mean(q**2),
            }
        return pd.DataFrame.from_dict(results, orient="index").rename_axis("year")

    def _past(self, year: int) -> "pd.DataFrame":
        if year not in self.years:
            first, last = self.years[0], self.years[-1]
            raise ValueError(f"There is no plan for {year!r}. The years are {first} to {last}.")
        return self.growth.loc[year - MEMORY : year - 1]


def us_productivity() -> Productivity:
    """The sizes and the productivity of 63 US industries from 1963 to 2023, for plans of your own.

    The source is Elbadri and Vizcaino (2025), who join the production accounts of the US Bureaus
    of Economic Analysis and of Labor Statistics. It is not shipped. It is read from the folder
    ``$SHOCKPROT_PRODUCTIVITY``, or else downloaded once (0.8 MB) into ``~/.cache/shockprot``.
    Either way the checksum is verified.

    Raises
    ------
    ValueError
        If the file has the wrong checksum.
    OSError
        If the file is not at hand and cannot be downloaded.
    """
    require("us_productivity", "pandas", "openpyxl")
    import pandas as pd

    content = source(ADDRESS, SHA256, "SHOCKPROT_PRODUCTIVITY", download=True)
    with pd.ExcelFile(io.BytesIO(content)) as workbook:
        lines = pd.read_excel(workbook, "Data_63Ind_1963to2023")
        titles = pd.read_excel(workbook, "Info", usecols="I:J").dropna()
    names = dict(titles.itertuples(index=False)) | _NAMES
    table = lines.pivot(index="year", columns="industry_id").rename(columns=names, level=1)
    table = table.rename_axis(columns=[None, "industry"])
    domar = table["GO"].div(table["VA"].sum(axis=1), axis=0)
    growth = 100 * np.log(table["TFPGO"]).diff().iloc[1:]
    return Productivity(domar, growth)
