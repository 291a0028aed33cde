"""Find the totals of a square table by arithmetic alone.

A *line* is a row together with the column of the same number. NaN is an amount that is not known.
"""

from collections.abc import Collection

import numpy as np

from ...support.totals import ROUNDING

_LOOSE = 0.1  # how far a part may exceed its total, since other parts may be negative


def agree(one: np.ndarray, other: np.ndarray, terms: int = 1) -> bool:
    """Whether amounts are equal, but for the rounding of this many terms in each."""
    known = ~np.isnan(one - other)
    one, other = one[known], other[known]
    misses, size = np.abs(one - other), np.abs(one).sum()
    rounded = np.all(one % 1 == 0) and np.all(misses <= (terms + 1) // 2)
    return bool(misses.sum() < (5 if rounded else 1) * ROUNDING * size)


def at_least(one: np.ndarray, other: np.ndarray) -> bool:
    """Whether the first amounts are no less than the others, but for rounding."""
    return bool(np.nansum((other - one).clip(0)) < ROUNDING * np.nansum(np.abs(other)))


def as_lines(table: np.ndarray) -> np.ndarray:
    """Each row followed by its column."""
    return np.hstack([table, table.T])


def parts_of_totals(table: np.ndarray, margins: Collection[int] = ()) -> dict[int, list[int]]:
    """The lines that add up other lines, wherever these stand, each with its parts.

    The lines in `margins` may be parts but not totals, and a total may be blank in them.
    """
    # Offices leave cells blank where totals cross. So blanks are passed over in every line that
    # may be a total, and the search is repeated without those that turn out not to be one.
    largest = {*covering(table), *margins}
    suspects = largest | set(np.flatnonzero(np.nan_to_num(table.diagonal()) == 0).tolist())
    while True:
        totals = _sums(table, suspects, margins)
        confirmed = suspects & (largest | totals.keys())
        if confirmed == suspects:
            return totals
        suspects = confirmed


def covering(table: np.ndarray) -> list[int]:
    """The lines that hold the largest amount of nearly every row and column, the largest first."""
    found: list[int] = []
    rest = np.nan_to_num(table)
    for _ in range(len(table) - 2):
        tops = [_is_top(rest), _is_top(rest.T)]
        wins = np.minimum(*(top.sum(axis=1) for top in tops))
        # Two totals may each win where the other is blank.
        line = int(np.argmax(wins + 0.5 * (rest.diagonal() == 0)))
        filled = max(np.count_nonzero(rest[line]), np.count_nonzero(rest[:, line]))
        if wins[line] < max(2, 0.7 * filled, 0.4 * np.count_nonzero(rest.any(axis=0))):
            break
        found.append(line)
        rest[line] = rest[:, line] = 0
    return found


def _is_top(table: np.ndarray) -> np.ndarray:
    return (table > 0) & (table >= table.max(axis=0))


def _sums(table: np.ndarray, suspects: set[int], margins: Collection[int]) -> dict[int, list[int]]:
    lines = as_lines(table)
    amounts = np.nan_to_num(lines)
    crossing = np.tile(np.isin(np.arange(len(table)), list(suspects)), 2)
    plain = np.where(crossing, 0, amounts)
    peak, height = plain.argmax(axis=1), plain.max(axis=1)
    totals: dict[int, list[int]] = {}
    free = np.count_nonzero(amounts, axis=1) > 0
    # The smallest first, so that a total is explained by sectors and not by subtotals.
    for line in np.argsort(plain.sum(axis=1), kind="stable").tolist():
        if line in margins:
            continue
        total = np.where(crossing & (amounts[line] == 0), np.nan, lines[line])
        # One cell rules out most lines as parts, and saves comparing all their cells.
        possible = free & ~(total[peak] + 1 < (1 - _LOOSE) * height)
        possible[line] = False
        others = np.flatnonzero(possible)
        parts = others[_adding_up_to(total, lines[others])].tolist()
        if parts:
            totals[line], free[line] = parts, False
    return totals


def fits_under(total: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """Which lines are small enough in every cell to be part of this total."""
    excess = np.nansum((lines - total).clip(0), axis=1)
    return np.asarray(excess <= _LOOSE * np.nansum(np.abs(lines), axis=1))


def _adding_up_to(total: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """Which of these lines add up to the total. None, if no choice of them does."""
    known = ~np.isnan(total)
    total, lines = total[known], lines[:, known]
    chosen = fits_under(total, lines)
    nothing = np.zeros_like(chosen)
    withheld = np.isnan(lines[chosen]).any(axis=0)
    amounts = np.nan_to_num(lines)
    shortfall = (total - amounts[chosen].clip(0).sum(axis=0))[~withheld].clip(0).sum()
    if np.count_nonzero(total) < 4 or shortfall >= _LOOSE * np.abs(total).sum():
        return nothing
    if _is_sum(total, lines[chosen]):
        return chosen
    if chosen.any() and not withheld.all():
        from scipy.optimize import nnls  # slow to import, and seldom needed

        try:
            weights = nnls(amounts[chosen][:, ~withheld].T, total[~withheld])[0]
        except RuntimeError:  # it did not converge
            return nothing
        chosen[chosen] = weights > 0.5
    return chosen if _is_sum(total, lines[chosen]) else nothing


def _is_sum(total: np.ndarray, parts: np.ndarray) -> bool:
    """Where a part is withheld, the total need only be large enough."""
    known = np.nansum(parts, axis=0)
    withheld = np.isnan(parts).any(axis=0)
    expected = np.where(withheld, np.maximum(known, total), known)
    return bool(np.count_nonzero(total[~withheld]) > 1) and agree(total, expected, len(parts))
