"""Example networks, and results computed from the official US input-output tables."""

from typing import TYPE_CHECKING

from .bea import Accounts, us_accounts
from .classification import isic
from .examples import eleven_nodes, star
from .history import History, us_history
from .productivity import Productivity, us_productivity
from .quantecon import bank_claims, us_industries
from .us_benchmarks import (
    US_YEARS,
    fetch_network,
    us_betas,
    us_centrality,
    us_own_shares,
    us_sectors,
)

if TYPE_CHECKING:
    import networkx as nx

__all__ = [
    "US_YEARS",
    "Accounts",
    "History",
    "Productivity",
    "bank_claims",
    "eleven_nodes",
    "isic",
    "star",
    "us_accounts",
    "us_betas",
    "us_centrality",
    "us_history",
    "us_industries",
    "us_network",
    "us_own_shares",
    "us_productivity",
    "us_sectors",
]

# Tests, those of the releases too, set this name to keep us_network away from the network.
_US_SOURCE = (
    "https://raw.githubusercontent.com/appleyield/ProductionNetwork/"
    "cf8fd13fad2620d093bbb71b459870f064f14324/data/US/"
)


def us_network(year: int = 2002) -> "nx.DiGraph":
    """The full US production network of a benchmark year.

    An edge i → j has as weight the dollars of j used for a dollar of i. Nodes are the names of
    :func:`us_sectors` in 2002, and indices in the other years.

    The matrices are not shipped. They are read from the folder ``$SHOCKPROT_DATA``, or else
    downloaded once into ``~/.cache/shockprot``. Either way the checksum is verified.

    Raises
    ------
    ValueError
        If the year is not a benchmark year, or the file has the wrong checksum.
    OSError
        If the file is not at hand and cannot be downloaded.
    """
    return fetch_network(year, _US_SOURCE)
