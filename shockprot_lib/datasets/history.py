"""Forty years of real shocks: our results for a grid of plans, from ``productivity.py``'s panel."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..support.optional import require
from .files import DATA

if TYPE_CHECKING:
    import pandas as pd

BUDGETS = (1.1, 1.25, 1.5, 2, 3, 5)
TARGETS = (1, 3, 5, 8, 12, 20, 32, 63)
DRIVERS = 5


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """What :func:`us_history` returns. Shocks are in per cent.

    Attributes
    ----------
    industries : pandas.DataFrame
        By name: the centrality ``v`` and the volatility ``s`` from which the plan for 2023 is made,
        and the ``volatility`` of all sixty years.
    years : pandas.DataFrame
        With no protection: the economy's ``shock``; ``own``, the sum of the squares of the
        industries' parts in it; ``beyond``, how many industries moved by more than their ``s``; and
        ``shuffled``, the mean squared shock if that year's were dealt to the industries at random.
    drivers : pandas.DataFrame
        By year, the five industries that pushed hardest in the direction of that year's shock:
        each ``industry`` and its ``part`` in the shock.
    """

    industries: "pd.DataFrame"
    years: "pd.DataFrame"
    drivers: "pd.DataFrame"
    _replays: "pd.DataFrame"

    def replay(self, budget: float, targets: int = 1, informed: bool = False) -> "pd.DataFrame":
        """The forty years under the waterfilling, made afresh from the past as each year began.

        Parameters
        ----------
        budget : {1.1, 1.25, 1.5, 2, 3, 5}
            C² over n.
        targets : {1, 3, 5, 8, 12, 20, 32, 63}
            How many industries the planner expects to be hit.
        informed : bool
            Whether the planner scales each industry's shock by its volatility.

        Returns
        -------
        pandas.DataFrame
            The columns of :meth:`Productivity.replay`; ``shuffled``, as in `years`; and the
            protections ``q_1`` to ``q_5`` of that year's drivers.
        """
        settings = {
            "budget": (budget, BUDGETS),
            "targets": (targets, TARGETS),
            "informed": (informed, (False, True)),
        }
        chosen = self._replays
        for name, (value, stored) in settings.items():
            if value not in stored:
                raise ValueError(
                    f"{name} is {value!r}, but the stored results have only {stored}. For any "
                    "other plan, use sl.datasets.us_productivity().replay(plan)."
                )
            chosen = chosen[chosen[name] == value]
        return chosen.drop(columns=["targets", "informed"])


def us_history() -> History:
    """How the book's plans would have done against the shocks of 63 US industries, 1984 to 2023.

    These results are shipped. :func:`us_productivity` fetches the data behind them.

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> history = sl.datasets.us_history()
    >>> history.drivers.loc[2008, "industry"].tolist()[:2]
    ['Securities', 'Insurance']
    >>> round(float(history.replay(budget=2)["attack"].mean()), 3)
    0.051
    """
    require("us_history", "pandas")
    import pandas as pd

    names = ("industries", "years", "drivers", "replays")
    return History(*(pd.read_csv(DATA / f"history_{name}.csv", index_col=0) for name in names))
