"""The value of the protection problem after each move of one link.

Moving node i's link from j to k adds e_i δ' to Λ, with δ = Λ[i, j] (e_k - e_j). The resolvent
R = (I - Λ)⁻¹ then gains the rank-one term (R e_i)(δ'R) / (1 - δ'R e_i), so each move's
centralities cost O(n). The chapter on rewiring derives it.
"""

from typing import TYPE_CHECKING

import numpy as np

from .support.inputs import Labels, as_budget
from .support.matrix import Array, Matrix, as_dense
from .support.optional import require
from .support.resolvent import resolvent_of

if TYPE_CHECKING:
    import pandas as pd

MOST_NODES = 1000
MOST_MOVES = 2_000_000
_MOST_GAIN = 1e12  # a loop that amplifies a shock more than this is unstable up to rounding


def ranked_moves(
    Lambda: Matrix, D: Array, labels: Labels, C: float, objective: str, counts: Array
) -> "pd.DataFrame":
    """The table that :meth:`Model.rewirings` returns. The weights `counts` average 1."""
    require("rewirings", "pandas")
    import pandas as pd

    n = len(labels)
    nodes, olds = Lambda.nonzero()
    moves = nodes.size * (n - 2) + int((nodes == olds).sum())
    if n > MOST_NODES or moves > MOST_MOVES:
        raise ValueError(
            f"rewirings takes at most {MOST_NODES:,} nodes and {MOST_MOVES:,} moves, and this "
            f"network has {n:,} nodes and {moves:,} moves; merge nodes, or drop the weakest links"
        )
    spare = max(as_budget(C, n) ** 2 - n, 0.0)
    try:
        with np.errstate(over="raise", invalid="raise"):
            values = _values(as_dense(Lambda), D, nodes, olds, spare, objective, counts)
    except FloatingPointError:
        raise ValueError("the variance overflows; use smaller weights") from None
    links, news = np.nonzero(~np.isnan(values))
    order = np.argsort(values[links, news], kind="stable")
    links, news = links[order], news[order]
    names = pd.Series(labels).array
    ends = {"node": nodes[links], "old": olds[links], "new": news}
    columns = {column: names.take(found) for column, found in ends.items()}
    return pd.DataFrame(columns | {"value": values[links, news]})


def _values(
    Lambda: Array, D: Array, nodes: Array, olds: Array, spare: float, objective: str, counts: Array
) -> Array:
    """λ for each link (a row) and new supplier (a column). NaN marks what is not a stable move."""
    n = len(D)
    R = np.ascontiguousarray(resolvent_of(Lambda).inverse())
    L, RR = R * D, R @ R
    counted = counts[:, None] * L
    v, ell2, overlap = counted.mean(axis=0), (L * counted).sum(axis=0), R.T @ counted
    affordable = 1 / (spare + np.arange(1, n + 1))
    values = np.full((len(nodes), n), np.nan)
    for link, (i, j) in enumerate(zip(nodes, olds, strict=True)):
        size, u = Lambda[i, j], R[:, i]
        denominator = 1 - size * (u - u[j])
        # Divided by the denominator, these are the new R[i, i] and the rise in R's trace.
        gain = np.maximum(u[i], size * (RR[:, i] - RR[j, i]))
        allowed = denominator > gain / _MOST_GAIN
        allowed[[i, j]] = False
        # The new L is L + u change[k]', for the new supplier k.
        change = L - L[j]
        change *= np.divide(size, denominator, out=np.zeros(n), where=allowed)[:, None]
        if objective == "mean":
            squares = np.square(v + (counts * u).mean() * change)
        else:
            squares = ell2 + change * (2 * overlap[i] + ((counts * u) @ u) * change)
        # The waterfilling: λ is the largest S_k / (C² - n + k).
        squares.sort(axis=1)
        S = squares[:, ::-1].cumsum(axis=1)
        values[link, allowed] = (S * affordable).max(axis=1)[allowed]
    return values
