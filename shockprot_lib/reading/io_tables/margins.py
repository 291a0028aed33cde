"""What the rows and columns around the sectors say about a line that may be one more sector."""

import numpy as np

from .block import Block, Pair
from .sums import agree, at_least

_CLOSE = 0.002  # how far a sector's row may be from its column, besides rounding


class Margins:
    """Final demand, value added and the like: a table's amounts outside its known sectors."""

    def __init__(self, table: np.ndarray, sectors: list[Pair], totals: Block) -> None:
        self.table = table = np.nan_to_num(table)
        self._rows, self._columns = rows, columns = np.array(sectors).T
        self._purchases, self._sales = table[rows].sum(axis=0), table[:, columns].sum(axis=1)
        filled = table != 0
        other_rows = np.setdiff1d(np.flatnonzero(filled.any(axis=1)), rows)
        other_columns = np.setdiff1d(np.flatnonzero(filled[rows].any(axis=0)), columns)
        self._slack = np.sqrt(len(rows)) if np.all(self._sales % 1 == 0) else 0
        costs = _outputs(table.T, self._purchases, other_rows, totals.rows)
        self._balances = [  # the readings of output under which the sectors balance
            (sold, paid)
            for sold in _outputs(table, self._sales, other_columns, totals.columns)
            for paid in costs[self._equal(sold[rows], costs[:, columns]).mean(axis=1) > 0.75]
        ]

        # Value added is paid by most sectors and by no final buyer, so of the rows that most
        # sectors fill, its rows have the most blanks under the other columns.
        common = other_rows[filled[np.ix_(other_rows, columns)].mean(axis=1) >= 0.5]
        buyers = np.setdiff1d(other_columns, totals.columns)
        blanks = (~filled[np.ix_(common, buyers)]).sum(axis=1)
        for _, output in self._balances:  # Its row may be blank where it meets its column.
            blanks[(blanks == 1) & (table[common] == output).all(axis=1)] = 0
        self.value_added = common[blanks >= 0.75 * blanks.max(initial=1)]
        self._surely_value_added = np.intersect1d(self.value_added, common[blanks > 1])

    def adds_value(self, pair: Pair) -> float | None:
        """The share of the rows of value added that a column pays. None if the table has none."""
        row, column = pair
        if row in self._surely_value_added:
            return 0
        rows = self.value_added
        # A sector that buys nothing from itself has one blank too, but stands above value added.
        paid = self.table[rows[rows > row] if row in rows else rows, column]
        return float(np.mean(paid != 0)) if paid.size else None

    def balances(self, pair: Pair) -> bool | None:
        """Whether a row and a column come to one output. None if the sectors' own do not."""
        if not self._balances:
            return None
        return any(self._equal(sold[pair[0]], paid[pair[1]]) for sold, paid in self._balances)

    def produces(self, pair: Pair) -> bool:
        """Whether a row and a column trade as a sector does, and not as an account or a total."""
        adds_value = self.adds_value(pair)
        # Failing value added, a sector nearly always buys from itself.
        trades = self.table[pair] > 0 if adds_value is None else adds_value >= 0.5
        return bool(trades) and not self.is_total(pair)

    def is_total(self, pair: Pair) -> bool:
        """Whether a row holds all the sectors' rows, or a column all their columns."""
        sells_more = at_least(self.table[pair[0], self._columns], self._purchases[self._columns])
        buys_more = at_least(self.table[self._rows, pair[1]], self._sales[self._rows])
        # Among a few sectors, one may well exceed the others on one side.
        return (sells_more and buys_more) if len(self._rows) < 5 else (sells_more or buys_more)

    def is_closed(self, pairs: list[Pair]) -> bool:
        """Whether these lines spend on each other all that they earn, so some are accounts."""
        square = self.table[np.ix_(*zip(*pairs, strict=True))]
        return agree(square.sum(axis=0), square.sum(axis=1)) and not agree(square, square.T)

    def _equal(self, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        allowed = _CLOSE * one + np.minimum(self._slack, 10 * _CLOSE * one)
        return np.asarray((one > 0) & (np.abs(one - other) <= allowed))


def _outputs(
    table: np.ndarray, inside: np.ndarray, outside: np.ndarray, totals: list[int]
) -> np.ndarray:
    """Whatever may be each row's output: one outside column, or the sum as far as one."""
    sums = inside + table[:, np.setdiff1d(outside, totals)].T.cumsum(axis=0)
    return np.vstack([table[:, outside].T, sums])
