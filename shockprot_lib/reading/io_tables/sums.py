"""Find the totals of a table by arithmetic alone.

A *line* is a row followed by its column. NaN is an amount that is not known.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...support.totals import ROUNDING

_LOOSE = 0.1  # how far a part may exceed its total, since other parts may be negative
_PROBES = 32  # a line's largest and smallest cells are enough to rule out most sums
_MOST_WITH_LONE = 500  # lines; among more, the search for a part with one side takes too long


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


def fits_under(total: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """Which lines are small enough in every cell to be part of this total."""
    excess = np.fmax(lines - total, 0).sum(axis=-1)
    return np.asarray(excess <= _LOOSE * np.fmax(np.abs(lines), 0).sum(axis=-1))


def covering(square: np.ndarray) -> list[int]:
    """The lines that hold the largest amount of nearly every row and column, the largest first."""
    found: list[int] = []
    rest = np.nan_to_num(square)
    for _ in range(len(square) - 2):
        tops = [(side > 0) & (side >= side.max(axis=0)) for side in (rest, rest.T)]
        wins = np.minimum(*(top.sum(axis=1) for top in tops))
        # Two totals may each win where the other is blank.
        line = int(np.argmax(wins + 0.5 * (rest.diagonal() == 0)))
        filled = max(np.count_nonzero(rest[line]), np.count_nonzero(rest[:, line]))
        if wins[line] < max(2, 0.7 * filled, 0.4 * np.count_nonzero(rest.any(axis=0))):
            break
        found.append(line)
        rest[line] = rest[:, line] = 0
    return found


def parts_of_totals(lines: np.ndarray) -> dict[int, list[int]]:
    """The lines that add up other lines, wherever these stand, each with its parts.

    The first lines form a square. Any further ones are lone rows or columns, and are only parts.
    """
    n = lines.shape[1] // 2
    # Offices leave cells blank where totals cross. So blanks are passed over in every line that
    # may be a total, and the search is repeated without those that turn out not to be one.
    large = np.isin(np.arange(n), covering(lines[:n, :n]))
    suspects = large | ~(lines.diagonal()[:n] > 0)
    totals = _sums(lines, list(range(n)), np.tile(suspects, 2))
    confirmed = suspects & (large | np.isin(np.arange(n), list(totals)))
    return _sums(lines, sorted(totals), np.tile(confirmed, 2)) if totals else {}


def _sums(lines: np.ndarray, among: list[int], crossing: np.ndarray) -> dict[int, list[int]]:
    n = len(crossing) // 2
    sizes, free = np.nansum(lines[:, ~crossing], axis=1), (np.abs(lines) > 0).any(axis=1)
    # A part exceeds its total only by rounding, or at a place where another part is negative.
    slack = np.where((lines < 0).any(axis=0), np.nan, lines.min(where=lines > 0, initial=np.inf))
    places = np.ascontiguousarray(lines.T, np.float32)
    totals: dict[int, list[int]] = {}
    # The smallest first, so that a total is explained by sectors and not by subtotals.
    for line in sorted(among, key=sizes.__getitem__):
        total = np.where(crossing & ~(np.abs(lines[line]) > 0), np.nan, lines[line])
        ceiling = np.fmin((1 + _LOOSE) * (total + slack), np.inf)
        low = np.argpartition(ceiling, min(_PROBES, 2 * n - 1))[:_PROBES]
        pool = np.flatnonzero(free & ((places[low] > ceiling[low, None]).sum(axis=0) < 3))
        pool = pool[pool != line]
        parts = _parts(total, lines, pool[pool < n])
        if not parts and n <= _MOST_WITH_LONE:
            parts = _parts(total, lines, pool)
        if parts and parts[0] < n:
            totals[line], free[line] = parts, False
    return totals


def _parts(total: np.ndarray, lines: np.ndarray, pool: np.ndarray) -> list[int]:
    """Those of the pool that add up to the total. Where one is withheld, it need only be larger."""
    if not pool.size or np.count_nonzero(np.abs(total) > 0) < 4:
        return []
    for parts in _guesses(total, lines, pool):
        known, withheld = np.nansum(lines[parts], axis=0), np.isnan(lines[parts]).any(axis=0)
        expected = np.where(withheld, np.maximum(known, total), known)
        if (np.abs(total[~withheld]) > 0).sum() > 1 and agree(total, expected, len(parts)):
            return list(parts)
    return []


def _guesses(total: np.ndarray, lines: np.ndarray, pool: np.ndarray) -> Iterator[np.ndarray]:
    """Choices of parts, the cheapest first: consecutive lines, all that fit, and the best fit."""
    peaks = np.argsort(np.fmax(total, 0))[-_PROBES:]
    sample = lines[np.ix_(pool, peaks)]
    if _fall_short(sample, total[peaks]):
        return
    yield pool[_closest_run(np.fmax(sample, 0), np.fmax(total[peaks], 0))]
    pool = pool[fits_under(total, lines[pool])]
    yield pool
    known = ~np.isnan(total + lines[pool].sum(axis=0))
    if pool.size and known.any() and not _fall_short(lines[pool], total):
        from scipy.optimize import nnls  # slow to import, and seldom needed

        unit = np.abs(total[known]).max() or 1.0  # SciPy 1.14 stalls on large amounts.
        with suppress(RuntimeError):  # it did not converge
            yield pool[nnls(lines[pool][:, known].T / unit, total[known] / unit)[0] > 0.5]


def _fall_short(lines: np.ndarray, total: np.ndarray) -> bool:
    shortfall = np.fmax(total - lines.clip(0).sum(axis=0), 0).sum()
    return bool(shortfall > _LOOSE * np.nansum(np.abs(total)))


def _closest_run(lines: np.ndarray, total: np.ndarray) -> slice:
    """The consecutive lines whose sum is nearest to the total."""
    before = np.vstack([np.zeros_like(total), lines.cumsum(axis=0)])
    sizes = before.sum(axis=1)
    ends = np.searchsorted((sizes[:-1] + sizes[1:]) / 2, sizes + total.sum())
    start = int(np.abs(before[ends] - before - total).sum(axis=1).argmin())
    return slice(start, ends[start])
