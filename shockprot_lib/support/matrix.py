"""A network's matrix, which is dense or sparse, and arithmetic on its rows that suits both."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .optional import installed, is_instance

Array: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = Any  # an Array or a sparse.csr_array; SciPy ships no type stubs

SMALL = 1000  # up to this many nodes, a dense matrix is quick and takes at most 8 MB
_TINY = 100  # up to this many nodes, solving afresh each time is quicker than importing SciPy


def is_sparse(matrix: Any) -> bool:
    return is_instance(matrix, "scipy.sparse", "sparray", "spmatrix")


def as_dense(matrix: Matrix) -> Array:
    return matrix.toarray() if is_sparse(matrix) else matrix


def left_to_numpy(matrix: Matrix) -> bool:
    """Whether to work on this matrix without SciPy, which is quicker on a large one."""
    return not is_sparse(matrix) and (len(matrix) <= _TINY or not installed("scipy"))


def by_row(operation: np.ufunc, matrix: Matrix, values: Array) -> Matrix:
    """Return a new matrix whose row i is ``operation(matrix[i], values[i])``, keeping its zeros."""
    if not is_sparse(matrix):
        return operation(matrix, values[:, None])
    data = operation(matrix.data, np.repeat(values, np.diff(matrix.indptr)))
    return type(matrix)((data, matrix.indices, matrix.indptr), shape=matrix.shape)


def row_shares(matrix: Matrix, extra: Array) -> tuple[Matrix, Array]:
    """Divide row i and ``extra[i]`` by their joint total. A total of zero leaves zeros."""
    with np.errstate(over="ignore"):
        totals = matrix.sum(axis=1) + extra
    if np.isinf(totals).any():
        shrink = np.where(np.isinf(totals), 2.0**-64, 1.0)  # exact, as a power of two
        return row_shares(by_row(np.multiply, matrix, shrink), extra * shrink)
    totals[totals == 0] = 1.0
    return by_row(np.divide, matrix, totals), extra / totals
