"""The paper's US economy: the benchmark tables of 1972 to 2002."""

import io
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..support.optional import require
from .files import DATA, rows, source

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

US_YEARS = (1972, 1977, 1982, 1987, 1992, 1997, 2002)
"""The benchmark years of the US input-output tables."""


def _check_year(year: int) -> None:
    if year not in US_YEARS:
        raise ValueError(f"There is no US table for year {year!r}. The years are {US_YEARS}.")


def us_sectors() -> list[str]:
    """The names of the 417 sectors of 2002, in the matrix's order.

    The titles are those of the Bureau of Economic Analysis. The matrix itself has no names, and
    their order is model-inferred: it is not a list from the matrix's authors.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> sl.datasets.us_sectors()[344]
    'Private households'
    """
    return [row["name"] for row in rows("us_sectors_2002.csv")]


def us_betas(year: int = 2002) -> list[float]:
    """The values of β that :func:`us_centrality` holds for a year.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> sl.datasets.us_betas(1972)
    [0.58]
    """
    _check_year(year)
    columns = rows(f"us_centrality_{int(year)}.csv")[0]
    return [float(name.removeprefix("mean_")) for name in columns if name.startswith("mean_")]


def us_centrality(objective: str, beta: float = 0.58, year: int = 2002) -> NDArray[np.float64]:
    """The centrality of each US sector in the Cobb–Douglas model, from the shipped tables.

    Parameters
    ----------
    objective : str
        ``"mean"`` gives :math:`v`, and ``"total"`` gives :math:`\\ell`.
    beta : float
        One of :func:`us_betas`. For any other, build the model from :func:`us_network`.
    year : int
        A benchmark year: 1972, 1977, …, 2002.

    Returns
    -------
    numpy.ndarray
        One centrality for each sector, in the matrix's order.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> sl.datasets.us_sectors()[sl.datasets.us_centrality("mean").argmax()]
    'Management of companies and enterprises'
    """
    if objective not in ("mean", "total"):
        raise ValueError(f"Unknown objective {objective!r}: use 'mean' or 'total'.")
    betas = us_betas(year)
    held = [b for b in betas if isinstance(beta, float | np.floating) and abs(b - beta) < 1e-7]
    if not held:
        raise ValueError(
            f"The table for {year} has no beta = {beta!r}; it holds {betas}. For another value, "
            f"use cobb_douglas(datasets.us_network({year}), beta)."
        )
    table = rows(f"us_centrality_{int(year)}.csv")
    return np.array([float(row[f"{objective}_{held[0]}"]) for row in table])


def us_own_shares() -> "pd.DataFrame":
    """The centralities of 2002 when each sector keeps its own share of spending on supplies.

    Returns
    -------
    pandas.DataFrame
        By sector name, in the matrix's order: that share, ``beta``; the centralities
        ``mean_labour`` and ``total_labour`` for shocks to labour, where :math:`D = 1 - β`; and
        ``mean_tfp`` and ``total_tfp`` for shocks to total factor productivity, where :math:`D = 1`.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> float(sl.datasets.us_own_shares().loc["Private households", "beta"])
    0.0
    """
    require("us_own_shares", "pandas")
    import pandas as pd

    table = pd.read_csv(DATA / "us_own_shares_2002.csv", index_col=0).set_axis(us_sectors())
    for objective in ("mean", "total"):
        # D scales the columns of L, and so each centrality.
        table[f"{objective}_labour"] = (1 - table["beta"]) * table[f"{objective}_tfp"]
    return table.rename_axis("sector")


def fetch_network(year: int, address: str) -> "nx.DiGraph":
    """What `us_network` returns. A matrix that is not at hand is downloaded from `address`."""
    require("us_network", "networkx")
    import networkx as nx

    _check_year(year)
    name = f"CC{int(year) % 100:02}.csv"
    checksum = next(row["sha256"] for row in rows("us_checksums.csv") if row["file"] == name)
    content = source(address + name, checksum, "SHOCKPROT_DATA", download=True)
    suppliers_in_rows = np.loadtxt(io.BytesIO(content), delimiter=",")
    names = us_sectors() if year == 2002 else None
    return nx.from_numpy_array(suppliers_in_rows.T, create_using=nx.DiGraph, nodelist=names)
