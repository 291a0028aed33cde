"""Decide whether a non-negative matrix has spectral radius below 1, and find that radius.

General eigenvalue routines go wrong on nilpotent, periodic and badly scaled matrices. This module
uses the Collatz-Wielandt bounds instead. For a non-negative vector z, the radius is at least the
smallest ratio (Λz)_i / z_i over z_i > 0; for a positive z it is at most the largest. The bounds
hold however z was found, so a poor z can only slow the search down.
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .matrix import Array, Matrix, left_to_numpy
from .resolvent import DenseResolvent, NotConverged, SparseResolvent

Indices: TypeAlias = NDArray[np.intp]

MARGIN = 1e-13  # a radius about this close to 1 cannot be told from 1 after rounding


def is_stable(matrix: Matrix) -> bool:
    """Say whether the spectral radius is below 1 by more than rounding."""
    with np.errstate(over="ignore"):
        if matrix.sum(axis=1).max() < 1 - MARGIN:
            return True
    # The two verdicts overlap, so a test in the middle settles even a borderline radius.
    bounds = _bounds(matrix, probe=1 - 2 * MARGIN)
    decisive = (high for low, high in bounds if high < 1 - MARGIN or low > 1 - 3 * MARGIN)
    return next(decisive) < 1 - MARGIN


def spectral_radius(matrix: Matrix, tolerance: float = 1e-10) -> float:
    """Return the spectral radius, to the given relative tolerance."""
    return next(high for low, high in _bounds(matrix) if low >= high * (1 - tolerance))


def reaches(matrix: Matrix, targets: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Mark the nodes from which a path of edges leads to a target."""
    if targets.all() or not targets.any():
        return targets
    if left_to_numpy(matrix):
        return _paths(matrix) @ targets
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    reverse = csr_array(matrix > 0).T
    steps = dijkstra(reverse, indices=np.flatnonzero(targets), unweighted=True, min_only=True)
    return np.isfinite(steps)


def _paths(matrix: Array) -> NDArray[np.bool_]:
    """Entry [i, j] says whether a path, perhaps of no edges, leads from i to j."""
    joined = (matrix > 0) + np.eye(len(matrix))
    for _ in range(len(matrix).bit_length()):  # Each squaring doubles the length of the paths.
        joined = np.minimum(joined @ joined, 1.0)
    return joined > 0


def _bounds(matrix: Matrix, probe: float = 0.0) -> Iterator[tuple[float, float]]:
    """Yield ever tighter bounds on the radius, and raise if the caller is never satisfied.

    Each better z is folded into the matrix as diag(z)⁻¹ B diag(z). That keeps the radius and turns
    the ratios into row sums, and it works even if the Perron vector's range exceeds a float's.
    """
    rows, columns, B, component = _cyclic_part(matrix)
    if B.size == 0:
        yield 0.0, 0.0
    low, high = 0.0, np.inf
    starts = np.searchsorted(rows, np.arange(component.size))
    stride = 0.5  # how far below the upper bound the next test lies, as a share of the gap

    def rescale(z: Array) -> None:
        B[:] *= z[columns] / z[rows]

    for step in range(400):
        with np.errstate(over="ignore"):
            sums = np.add.reduceat(B, starts)
        smallest = np.full(component.max() + 1, np.inf)
        np.minimum.at(smallest, component, sums)
        low, high = max(low, float(smallest.max())), min(high, float(sums.max()))
        yield low, high

        if step < 100:
            # A power step, damped so that it cannot oscillate. Enough for well-mixed networks.
            rescale(np.sqrt(np.minimum(sums, np.finfo(float).max)))
            continue
        # The solution of (I - B/σ) x = 1 is positive exactly when σ exceeds the radius.
        sigma = high - stride * (high - low)
        if low < probe < high and stride == 0.5:
            sigma = probe
        try:
            x = _solve_for_ones(rows, columns, B / sigma, left_to_numpy(matrix))
        except NotConverged:
            stride /= 3
            if stride < 1e-4:
                break
            continue
        stride = min(0.5, 2 * stride)
        if x.min() > 0:
            rescale(x)
        else:
            z = np.maximum(-x, 0)
            ratios = np.add.reduceat(B * z[columns], starts)[z > 0] / z[z > 0]
            if ratios.size:
                low = max(low, float(ratios.min()))
    raise NotConverged(
        f"the spectral radius lies between {low:.12g} and {high:.12g}, and could not be narrowed "
        "further; a matrix whose rows all sum to less than 1 is always stable"
    )


def _solve_for_ones(rows: Indices, columns: Indices, entries: Array, by_numpy: bool) -> Array:
    """The x with (I - B) x = 1, for the matrix B of these entries."""
    n = rows[-1] + 1
    if not by_numpy:
        from scipy.sparse import csr_array

        return SparseResolvent(csr_array((entries, (rows, columns)), (n, n))).solve(np.ones(n))
    B = np.zeros((n, n))
    B[rows, columns] = entries
    x = DenseResolvent(B).solve(np.ones(n))
    if not np.isfinite(x).all():
        raise NotConverged
    return x


def _cyclic_part(matrix: Matrix) -> tuple[Indices, Indices, Array, Indices]:
    """The rows, columns and entries of the edges that lie on cycles, which alone set the radius.

    Also return the strongly connected component of each node kept. Nodes and components are
    numbered with no gaps.
    """
    if left_to_numpy(matrix):
        paths = _paths(matrix)
        component = (paths & paths.T).argmax(axis=1)
        rows, columns = matrix.nonzero()
        entries = matrix[rows, columns]
    else:
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import connected_components

        B = csr_array(matrix, copy=True)
        B.eliminate_zeros()
        _, component = connected_components(B, connection="strong")
        rows, columns, entries = B.tocoo().row, B.indices, B.data
    on_cycle = component[rows] == component[columns]
    rows, columns = rows[on_cycle], columns[on_cycle]
    kept = np.bincount(rows, minlength=component.size) > 0
    place = np.cumsum(kept) - 1
    _, component = np.unique(component[kept], return_inverse=True)
    return place[rows], place[columns], entries[on_cycle], component
