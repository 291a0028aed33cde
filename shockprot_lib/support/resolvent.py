"""Solve linear systems with I - Λ, for a non-negative matrix Λ."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from .matrix import SMALL, Array, Matrix, as_dense, is_sparse, left_to_numpy
from .optional import progress_bar

Operator: TypeAlias = Callable[[Array], Array]
Progress: TypeAlias = bool | Callable[[int, int], object] | None

TOLERANCE = 1e-12  # largest residual accepted, relative to the largest right-hand side
ROUNDING = 2e-14  # a residual this small beside the terms of its own equation is rounding noise
HUB = 100  # a row with more entries than this needs pairwise summation
BLOCK = 32  # columns solved together: the matrix is then read once for all of them
LU_LIMIT = 1e11  # multiplications; a dearer factorisation risks gigabytes of fill


class NotConverged(ValueError):
    """No method reached the required accuracy."""


class DenseResolvent:
    """The inverse of I - Λ for a dense Λ, by LAPACK. SciPy's keeps the factors between solves."""

    def __init__(self, Lambda: Array) -> None:
        # LAPACK reads columns, so the transpose needs no copy. When Λ's rows sum to at most 1,
        # it needs no row exchange either, and small entries keep their relative accuracy.
        self._system = np.negative(Lambda, order="C").T
        self._system[np.diag_indices_from(self._system)] += 1
        self._pivots = None
        if not left_to_numpy(Lambda):
            from scipy.linalg.lapack import dgetrf

            self._system, self._pivots, _ = dgetrf(self._system, overwrite_a=True)

    def solve(self, b: Array, transpose: bool = False, *, overwrite: bool = False) -> Array:
        """Solve (I - Λ) x = b, or its transpose, for b of shape (n,) or (n, m)."""
        if self._pivots is not None:
            from scipy.linalg.lapack import dgetrs

            return dgetrs(self._system, self._pivots, b, int(not transpose), overwrite)[0]
        if not transpose:
            with np.errstate(invalid="ignore"):
                return self.inverse() @ b  # NumPy would factorise I - Λ itself, less accurately.
        try:
            return np.asarray(np.linalg.solve(self._system, b), dtype=float)
        except np.linalg.LinAlgError:  # The callers look for what is not finite.
            return np.full(b.shape, np.inf)

    def inverse(self) -> Array:
        """Return the whole inverse."""
        # dgetri does less arithmetic, but in many small steps that crawl on a busy machine.
        return self.solve(np.eye(len(self._system), order="F"), transpose=True, overwrite=True).T

    def column_norms(self, scale: Array | None = None, progress: Progress = None) -> Array:
        """Return the column norms of diag(scale) times the inverse, in one step and with no bar."""
        inverse = self.inverse()
        if scale is not None:
            inverse *= scale[:, None]
        return _norms(inverse)


class SparseResolvent:
    """The inverse of I - Λ for a sparse Λ. Each solution is checked against its equations.

    No one method suits every network. Well-mixed ones fill their LU factors but take few
    iterations; on cycles, paths and grids it is the other way round. So the method starts as
    "plain" BiCGSTAB. If that stalls it becomes "lu" where the factors are cheap, and otherwise
    "ilu": BiCGSTAB preconditioned by incomplete factors. The last resort is the "series"
    I + Λ + Λ² + ..., which is slow but converges on every stable network.
    """

    def __init__(self, Lambda: Matrix) -> None:
        self._Lambda = Lambda
        self._n = Lambda.shape[0]
        self._method = "plain" if self._n > SMALL else "lu"
        # How far column_norms got: its scale, the nodes done, and the norms so far.
        self._unfinished: tuple[bytes, int, Array] | None = None

    def solve(self, b: Array, transpose: bool = False) -> Array:
        """Solve (I - Λ) x = b, or its transpose, for b of shape (n,) or (n, m)."""
        columns = b.reshape(self._n, -1)
        x, m = np.empty_like(columns), columns.shape[1]
        for start in range(0, m, BLOCK):
            block = columns[:, start : start + BLOCK]
            size = np.abs(block).max(axis=0)
            size[size == 0] = 1
            x[:, start : start + BLOCK] = size * self._refine(block / size, transpose, m)
        return x.reshape(b.shape)

    def inverse(self) -> Array:
        """Return the whole inverse, as a dense array."""
        inverse = np.empty((self._n, self._n))
        for nodes, block in self._inverse_blocks(np.arange(self._n)):
            inverse[:, nodes] = block
        return inverse

    def column_norms(self, scale: Array | None = None, progress: Progress = None) -> Array:
        """Return the column norms of diag(scale) times the inverse, a few solves at a time.

        After an interruption, the same call goes on from where it stopped.
        """
        # With a scale, the inverse is taken row by row, and rows scaled to zero cost nothing.
        wanted = np.arange(self._n) if scale is None else np.flatnonzero(scale)
        task = b"" if scale is None else scale.tobytes()
        done, norms = 0, np.zeros(self._n)
        if self._unfinished and self._unfinished[0] == task:
            _, done, norms = self._unfinished
        show_bar = None if progress is None else bool(progress) and not callable(progress)
        with progress_bar(wanted.size, done, show_bar) as advance:
            for nodes, block in self._inverse_blocks(wanted[done:], transpose=scale is not None):
                if scale is None:
                    norms[nodes] = _norms(block)
                else:
                    norms = np.hypot(norms, _norms((block * scale[nodes]).T))
                done += nodes.size
                self._unfinished = task, done, norms
                advance(nodes.size)
                if callable(progress):
                    progress(done, wanted.size)
        self._unfinished = None
        return norms

    def _inverse_blocks(self, wanted: Any, transpose: bool = False) -> Iterator[tuple[Any, Array]]:
        """Yield a few of the wanted nodes, with their columns of the inverse or its transpose."""
        if self._method != "lu" and self._lu_cost < 100 * self._Lambda.nnz:
            self._method = "lu"  # over n solves, such thin factors beat even a quick iteration
        for start in range(0, wanted.size, BLOCK):
            nodes = wanted[start : start + BLOCK]
            units = np.zeros((self._n, nodes.size))
            units[nodes, np.arange(nodes.size)] = 1
            yield nodes, self._refine(units, transpose, wanted.size)

    def _refine(self, b: Array, transpose: bool, solves: int) -> Array:
        """Correct x until its true residual is negligible, changing method when one stalls."""
        matrix = self._Lambda.T if transpose else self._Lambda
        x, residual, error = np.zeros_like(b), b, 1 / TOLERANCE
        with np.errstate(all="ignore"):  # an iteration that overflows fails the check below
            while True:
                trial = x + self._correction(matrix, residual, transpose)
                left = b - trial + _accurate_product(matrix, trial)
                excess = np.abs(left).max() / TOLERANCE
                if excess > 1:
                    terms = np.abs(trial) + matrix @ np.abs(trial)
                    excess = (np.abs(left) / (TOLERANCE + ROUNDING * terms)).max()
                if excess <= 1:
                    return trial
                least_gain = 1000 if self._method == "plain" else 2
                stalled = not excess < error / least_gain  # NaN stalls too
                if excess < error:
                    x, residual, error = trial, left, excess
                if stalled:
                    self._change_method(solves, error)

    def _change_method(self, solves: int, error: float) -> None:
        if self._method == "plain":
            ilu_cost = 2e4 * self._Lambda.nnz * solves  # measured, in the units of _lu_cost
            self._method = "lu" if self._lu_cost < min(ilu_cost, LU_LIMIT) else "ilu"
        elif self._method == "ilu":
            self._method = "lu" if self._lu_cost < LU_LIMIT else "series"
        else:
            raise NotConverged(
                f"the sparse solver stalled with a residual {error:.3g} times its tolerance: the "
                "spectral radius is too close to 1, or the solution overflows; use a smaller β, "
                "smaller weights or stronger anchors"
            )

    def _correction(self, matrix: Matrix, residual: Array, transpose: bool) -> Array:
        def system(x: Array) -> Array:
            product = matrix @ x
            return np.subtract(x, product, out=product)

        if self._method == "plain":
            return _bicgstab(system, residual, steps=40)
        if self._method == "series":
            return _series(matrix, residual, steps=10_000)
        trans = "T" if transpose else "N"
        if self._method == "lu":
            return self._factors.solve(residual, trans)

        def precondition(r: Array) -> Array:
            x = np.empty_like(r)
            x[self._order] = self._incomplete_factors.solve(r[self._order], trans)
            return x

        return precondition(_bicgstab(lambda y: system(precondition(y)), residual, steps=500))

    @cached_property
    def _system(self) -> Matrix:
        from scipy.sparse import eye_array

        return eye_array(self._n, format="csr") - self._Lambda

    @cached_property
    def _pattern(self) -> Matrix:
        from scipy.sparse import eye_array

        return (self._Lambda + self._Lambda.T + eye_array(self._n)).tocsr()

    @cached_property
    def _order(self) -> Any:
        """An order of the nodes that keeps neighbours close."""
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        return reverse_cuthill_mckee(self._pattern, symmetric_mode=True)

    @cached_property
    def _lu_cost(self) -> float:
        """Estimate the multiplications that LU would take, without starting it."""
        from scipy.sparse.csgraph import connected_components

        # In the order above, fill stays inside the matrix's envelope.
        rank = np.argsort(self._order)
        first = np.minimum.reduceat(rank[self._pattern.indices], self._pattern.indptr[:-1])
        front = np.cumsum(np.bincount(first, minlength=self._n) - 1.0)
        # A tree has a wide envelope but no fill: only the edges beyond a spanning forest cost.
        forest = self._n - connected_components(self._pattern, connection="strong")[0]
        extra = (self._pattern.nnz - self._n) / 2 - forest
        return min(float(front @ front), self._n + extra**3)

    @cached_property
    def _factors(self) -> Any:
        # Minimum degree fills least, but takes time quadratic in the largest degree.
        has_hub = np.diff(self._pattern.indptr).max() > 10 * np.sqrt(self._n)
        return _factorise("splu", self._system, permc_spec="COLAMD" if has_hub else "MMD_AT_PLUS_A")

    @cached_property
    def _incomplete_factors(self) -> Any:
        """Factors that keep only strong links: exact along the chains that stall an iteration."""
        system = self._system[self._order][:, self._order]
        return _factorise("spilu", system, permc_spec="NATURAL", drop_tol=0.2, drop_rule="basic")


Resolvent: TypeAlias = DenseResolvent | SparseResolvent


def resolvent_of(Lambda: Matrix) -> Resolvent:
    if is_sparse(Lambda) and Lambda.shape[0] > SMALL:
        return SparseResolvent(Lambda)
    return DenseResolvent(as_dense(Lambda))


def _factorise(method: str, system: Matrix, **settings: Any) -> Any:
    from scipy.sparse import linalg

    # An M-matrix needs no row exchanges, and they would add fill.
    try:
        return getattr(linalg, method)(
            system.tocsc(), diag_pivot_thresh=0, options={"SymmetricMode": True}, **settings
        )
    except RuntimeError as error:
        raise NotConverged(f"I - Λ cannot be factorised: {error}") from None


def _bicgstab(system: Operator, b: Array, steps: int) -> Array:
    """Run BiCGSTAB on all columns of b as one vector. The caller checks the result.

    SciPy's version takes b as its shadow vector, and so breaks down when b is a unit vector, as
    it is for every column of the inverse. A random shadow vector does not.
    """

    def dot(u: Array, w: Array) -> float:
        return np.einsum("ij,ij", u, w)  # BLAS would spend longer waking its threads

    shadow = np.random.default_rng(0).random(b.shape)
    x, r, p = np.zeros_like(b), b.copy(), b.copy()
    rho = dot(shadow, r)
    for _ in range(steps):
        v = system(p)
        alpha = rho / dot(shadow, v)
        if not np.isfinite(alpha):
            break
        x += alpha * p
        r -= alpha * v
        if max(r.max(), -r.min()) < TOLERANCE / 2:
            break
        t = system(r)
        omega = dot(t, r) / dot(t, t)
        x += omega * r
        r -= omega * t
        rho, previous = dot(shadow, r), rho
        p -= omega * v
        p *= rho / previous * alpha / omega
        p += r
    return x


def _series(matrix: Matrix, b: Array, steps: int) -> Array:
    x, term = b.copy(), b
    for _ in range(steps):
        term = matrix @ term
        x += term
        if not TOLERANCE / 2 < np.abs(term).max() < np.inf:
            break
    return x


def _accurate_product(matrix: Matrix, x: Array) -> Array:
    """Return ``matrix @ x``. A running sum over a hub's million neighbours would lose 5 digits."""
    product = matrix @ x
    lengths = np.diff(matrix.indptr) if matrix.format == "csr" else np.bincount(matrix.indices)
    hubs = np.flatnonzero(lengths > HUB)
    if hubs.size:
        rows = matrix[hubs].tocsr()
        for j, column in enumerate(x.T):
            product[hubs, j] = np.add.reduceat(rows.data * column[rows.indices], rows.indptr[:-1])
    return product


def _norms(columns: Array) -> Array:
    with np.errstate(over="ignore"):
        norms = np.sqrt(np.einsum("ij,ij->j", columns, columns))
        return norms if np.isfinite(norms).all() else np.hypot.reduce(columns, axis=0)
