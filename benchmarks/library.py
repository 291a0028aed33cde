"""The library's rows of the speed table. Each answer is checked as well as timed."""

import json
import time
import tracemalloc
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

import shockprot_lib as sl
from shockprot_lib.support.matrix import Array

from .report import Benchmark, Row, best_times, duration, megabytes, peak_bytes, run_python

BETA = 0.58
DEGREE = 10
MILLION = 1_000_000


def centralities(n: int) -> Array:
    """Heavy-tailed, as real centralities are, and in no order."""
    return 1 + np.random.default_rng(0).pareto(1.5, n)


def random_network(n: int) -> Any:
    """Each node depends on ten random others, with random weights."""
    rng = np.random.default_rng(0)
    weights, targets = rng.uniform(0.5, 1.5, n * DEGREE), rng.integers(n, size=n * DEGREE)
    W = sparse.csr_array((weights, targets, DEGREE * np.arange(n + 1)), shape=(n, n))
    W.sum_duplicates()
    return W


def series(W: Any, b: Array, transpose: bool, steps: int = 80) -> Array:
    """Return L b or L'b by plain iteration. After 80 steps the error, β^80, is below rounding."""
    Lambda = sparse.diags_array(BETA / W.sum(axis=1)) @ W
    Lambda = Lambda.T if transpose else Lambda
    x = b
    for _ in range(steps):
        x = Lambda @ x + (1 - BETA) * b
    return x


def mean_centrality(network: Any) -> Array:
    return sl.cobb_douglas(network, BETA).centrality("mean")


def relative_error(found: Any, exact: Any) -> float:
    return float(np.max(np.abs(found / exact - 1)))


def waterfill_small() -> Iterator[Row]:
    import cvxpy as cp

    y, C = centralities(417), 25.0
    y /= y.max()

    def formulate() -> Any:
        # With t = 1/√λ the problem is a linear objective over one second-order cone.
        q, t = cp.Variable(len(y)), cp.Variable()
        return cp.Problem(cp.Maximize(t), [q >= 1, q >= t * y, cp.norm(q) <= C])

    compiled = formulate()
    np.testing.assert_allclose(compiled.solve(cp.CLARABEL) ** -2, sl.waterfill(y, C).value, 1e-5)
    calls, whole, again = best_times(
        lambda: [sl.waterfill(y, C) for _ in range(100)],
        lambda: formulate().solve(cp.CLARABEL),
        lambda: compiled.solve(cp.CLARABEL),
        rounds=20,
    )
    ours = calls / 100
    yield Row(
        "`waterfill`, n = 417",
        duration(ours),
        f"CVXPY (Clarabel), compiling included: {duration(whole)}",
        f"{whole / ours:.0f}× faster",
        "500× faster",
        whole / ours >= 500,
    )
    peer = f"CVXPY, already compiled: {duration(again)}"
    yield Row("the same", duration(ours), peer, f"{again / ours:.0f}× faster", "", None)


def at_most(work: str, ours: float, peer: str, theirs: float, limit: float) -> Row:
    """A row whose target is a largest ratio of times."""
    ratio = ours / theirs
    peer = f"{peer}: {duration(theirs)}"
    return Row(work, duration(ours), peer, f"{ratio:.2f}×", f"at most {limit:g}×", ratio <= limit)


def waterfill_large() -> Iterator[Row]:
    y = centralities(MILLION)
    for C, limit in ((1500, 1), (100_000, 2.5)):
        best = sl.waterfill(y, C)
        np.testing.assert_array_equal(best.q, sl.sweep(y, [C]).q[0])  # which sorts every node
        ours, theirs = best_times(partial(sl.waterfill, y, C), partial(np.sort, y), rounds=20)
        work = f"`waterfill`, n = 1,000,000, {best.k / MILLION:.0%} protected"
        yield at_most(work, ours, "`np.sort`", theirs, limit)


def targets_small() -> Iterator[Row]:
    import cvxpy as cp

    y, C = centralities(417), 25.0
    y /= y.max()

    def general(targets: int) -> float:
        squares = cp.Variable(len(y))
        worst = cp.sum_largest(cp.multiply(y**2, cp.inv_pos(squares)), targets)
        limits = [squares >= 1, cp.sum(squares) <= C**2]
        return cp.Problem(cp.Minimize(worst), limits).solve(cp.CLARABEL)

    for targets in (5, 200):
        solve = partial(sl.waterfill, y, C, targets=targets)
        np.testing.assert_allclose(general(targets), solve().value, 1e-4)
        ours, theirs = best_times(solve, partial(general, targets), rounds=20)
        yield Row(
            f"`waterfill`, n = 417, {targets} targets",
            duration(ours),
            f"CVXPY (Clarabel), compiling included: {duration(theirs)}",
            f"{theirs / ours:.0f}× faster",
            "10× faster",
            theirs / ours >= 10,
        )


def targets_large() -> Iterator[Row]:
    y = centralities(MILLION)
    for C, targets in ((1500, 10), (100_000, 10), (1500, 500_000), (100_000, 500_000)):
        solve = partial(sl.waterfill, y, C, targets=targets)
        best = solve()
        np.testing.assert_allclose(best.worst_shock @ (y / best.q) ** 2, best.value, 1e-9)
        ours, theirs = best_times(solve, partial(np.sort, y))
        work = f"`waterfill`, n = 1,000,000, {targets:,} targets, {best.k / MILLION:.0%} protected"
        yield at_most(work, ours, "`np.sort`", theirs, 60)


def sweep() -> Iterator[Row]:
    y, budgets = centralities(MILLION), np.geomspace(1000, 100_000, 1000)
    ours, theirs = best_times(
        lambda: sl.sweep(y, budgets).value, lambda: sl.waterfill(y, budgets[-1]).q, rounds=20
    )
    peer = "one `waterfill` at the largest"
    yield at_most("`sweep`, 1,000 budgets, n = 1,000,000", ours, peer, theirs, 2)

    tracemalloc.start()
    sl.sweep(y, budgets)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    floats = peak / (y.nbytes + budgets.nbytes)
    peer = f"all m × n protections: {megabytes(y.nbytes * len(budgets))}"
    result = f"{floats:.1f} (n + m) floats"
    yield Row("its allocations", megabytes(peak), peer, result, "O(n + m)", floats <= 10)


def pagerank() -> Iterator[Row]:
    import networkx as nx

    n = 200_000
    W = random_network(n)
    graph = nx.from_scipy_sparse_array(W, create_using=nx.DiGraph)
    uniform = np.full(n, 1 / n)
    exact = series(W, uniform, transpose=True)
    error = max(relative_error(mean_centrality(network), exact) for network in (W, graph))

    # PageRank is this same iteration. Find the first step that is as accurate as we are, and
    # the tolerance (a mean change per node) at which networkx stops there.
    steps = next(
        k for k in range(1, 81) if relative_error(series(W, uniform, True, k), exact) <= error
    )
    change = series(W, uniform, True, steps) - series(W, uniform, True, steps - 1)
    tol = 1.1 * np.abs(change).mean()
    ranks: dict[int, float] = {}
    from_matrix, from_graph, theirs, bare = best_times(
        lambda: mean_centrality(W),
        lambda: mean_centrality(graph),
        lambda: ranks.update(nx.pagerank(graph, alpha=BETA, tol=tol)),
        lambda: series(W, uniform, True, steps),
        rounds=3,
    )
    their_error = relative_error(np.array([ranks[i] for i in range(n)]), exact)
    for work, ours in (
        ("model and v, 200,000 nodes and 2 million edges, from a sparse matrix", from_matrix),
        ("the same, from the networkx graph", from_graph),
    ):
        yield Row(
            work,
            f"{duration(ours)}, error {error:.0e}",
            f"`networkx.pagerank`: {duration(theirs)}, error {their_error:.0e}",
            f"{theirs / ours:.1f}× faster",
            "5× faster",
            theirs / ours >= 5,
        )
    peer = f"a bare SciPy power iteration, with no checks: {duration(bare)}"
    ratio = f"{from_matrix / bare:.2f}×"
    yield Row("the same, from a sparse matrix", duration(from_matrix), peer, ratio, "", None)


def measure(objective: str, n: int) -> None:
    """Print the time, peak memory and error of one sparse centrality. Run in a fresh process."""
    W = random_network(n)
    times = []
    for _ in range(3 if objective == "mean" else 1):
        start = time.perf_counter()
        y = sl.cobb_douglas(W, BETA).centrality(objective)
        times.append(time.perf_counter() - start)
    peak = peak_bytes()
    if objective == "mean":
        error = relative_error(y, series(W, np.full(n, 1 / n), transpose=True))
        start = time.perf_counter()
        series(W, y, transpose=True, steps=20)
        peer = time.perf_counter() - start
    else:
        sample = np.linspace(0, n - 1, 32, dtype=int)
        start = time.perf_counter()
        columns = series(W, 1.0 * (np.arange(n)[:, None] == sample), transpose=False, steps=50)
        peer = (time.perf_counter() - start) * n / len(sample)
        error = relative_error(y[sample], np.linalg.norm(columns, axis=0))
    print(json.dumps([min(times), peak, error, peer]))


def measured(objective: str, n: int) -> list[float]:
    return json.loads(run_python(f"from {__name__} import measure; measure({objective!r}, {n})"))


def million() -> Iterator[Row]:
    small, _, _, small_peer = measured("mean", MILLION // 5)
    large, peak, error, large_peer = measured("mean", MILLION)
    yield Row(
        "model and v, 1 million nodes and 10 million edges",
        f"{duration(large)}, error {error:.0e}",
        f"the matrix alone: {megabytes(12 * DEGREE * MILLION)}",
        f"peak {megabytes(peak)}",
        "under 2 GB",
        peak < 2e9 and error < 1e-9,
    )
    growth = large / small / 5
    yield Row(
        "its time per edge, against 2 million edges",
        f"{duration(large)} against {duration(small)}",
        f"a bare power iteration: {large_peer / small_peer / 5:.2f}×",
        f"{growth:.2f}×",
        "in step (at most 1.5×)",
        growth <= 1.5,
    )


def dense_total() -> Iterator[Row]:
    W = np.random.default_rng(0).random((3000, 3000))
    system = np.eye(len(W)) - BETA * W / W.sum(axis=1, keepdims=True)
    results: dict[str, Array] = {}
    ours, theirs = best_times(
        lambda: results.update(ell=sl.cobb_douglas(W, BETA).centrality("total")),
        lambda: results.update(inverse=np.linalg.inv(system)),
        rounds=3,
    )
    expected = (1 - BETA) * np.linalg.norm(results["inverse"], axis=0)
    np.testing.assert_allclose(results["ell"], expected, 1e-10)
    yield at_most("model and ℓ, dense, n = 3,000", ours, "`np.linalg.inv`", theirs, 1.3)


def sparse_total() -> Iterator[Row]:
    seconds, peak, error, peer = measured("total", 20_000)
    yield Row(
        "ℓ, sparse, n = 20,000, 200,000 edges",
        f"{duration(seconds)}, error {error:.0e}",
        f"power iteration, scaled up from 32 columns: {duration(peer)}",
        f"peak {megabytes(peak)}",
        "exact, under 1 GB",
        peak < 1e9 and error < 1e-9,
    )


def solve_afresh(model: sl.Model, moves: Array, C: float, objective: str) -> list[float]:
    """Each move's value from a solve of its own, with none of a model's checks to slow it."""
    values, identity = [], np.eye(model.n)
    for i, j, k in moves:
        system = identity - model.Lambda
        system[i, k] -= model.Lambda[i, j]
        system[i, j] = identity[i, j]
        if objective == "mean":
            y = np.abs(np.linalg.solve(system.T, np.ones(model.n))) / model.n
        else:
            y = np.linalg.norm(np.linalg.inv(system), axis=0)
        values.append(sl.waterfill(y * model.D, C).value)
    return values


def rewirings() -> Iterator[Row]:
    n, C, rng = 100, 12.0, np.random.default_rng(0)
    W = np.zeros((n, n))
    for i in range(n):
        W[i, (i + 1 + rng.choice(n - 1, 5, replace=False)) % n] = rng.uniform(0.5, 1.5, 5)
    model = sl.cobb_douglas(W, BETA)
    for objective in ("mean", "total"):
        table = model.rewirings(C, objective)
        sample = table[::49]
        afresh = partial(solve_afresh, model, sample.iloc[:, :3].to_numpy(), C, objective)
        np.testing.assert_allclose(sample["value"], afresh(), 1e-10)
        ours, theirs = best_times(partial(model.rewirings, C, objective), afresh)
        theirs *= len(table) / len(sample)
        yield Row(
            f"`rewirings`, {objective}, 100 nodes and 500 edges ({len(table):,} moves)",
            duration(ours),
            f"each move solved afresh, scaled up from {len(sample):,}: {duration(theirs)}",
            f"{theirs / ours:.0f}× faster",
            "50× faster",
            theirs / ours >= 50,
        )


def import_seconds(modules: str, first_on_path: str = ".") -> float:
    """How long a fresh interpreter takes to import these."""
    start = f"import sys, time; sys.path.insert(0, {first_on_path!r}); t = time.perf_counter()"
    return float(run_python(f"{start}; import {modules}; print(time.perf_counter() - t)"))


def import_time() -> Iterator[Row]:
    peer = "numpy, scipy.sparse.linalg, networkx"
    times = [(import_seconds("shockprot_lib"), import_seconds(peer)) for _ in range(7)]
    ours, theirs = np.min(times, axis=0)
    yield at_most("`import shockprot_lib`", ours, peer, theirs, 1.2)


ROWS: dict[str, Benchmark] = {
    "waterfill-small": waterfill_small,
    "waterfill-large": waterfill_large,
    "targets-small": targets_small,
    "targets-large": targets_large,
    "sweep": sweep,
    "pagerank": pagerank,
    "million": million,
    "dense-total": dense_total,
    "sparse-total": sparse_total,
    "rewirings": rewirings,
    "import": import_time,
}
