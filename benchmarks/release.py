"""The library beside its latest release, in one process, so that a tidy-up cannot slow it."""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import shockprot_lib as sl
from booktools import release

from .library import BETA, MILLION, at_most, centralities, import_seconds, random_network
from .report import SLACK, Benchmark, Row, best_times


def _jobs(folder: Path) -> Iterator[tuple[str, int, Callable[[Any], object]]]:
    """Each job's name, its number of rounds, and a function that does it with a given library."""
    small, large = centralities(417), centralities(MILLION)
    yield "100 × `waterfill`, n = 417", 200, lambda L: [L.waterfill(small, 25) for _ in range(100)]
    yield "`waterfill`, n = 1,000,000, few protected", 40, lambda L: L.waterfill(large, 1500)
    yield "the same, all protected", 40, lambda L: L.waterfill(large, 100_000)
    budgets = np.geomspace(1000, 100_000, 1000)
    yield "`sweep`, 1,000 budgets", 40, lambda L: L.sweep(large, budgets)

    wide, dense = random_network(200_000), np.random.default_rng(0).random((1500, 1500))
    yield "model and v, 2 million edges", 10, lambda L: L.cobb_douglas(wide, BETA).centrality()
    for kind, network in (("dense", dense), ("sparse", random_network(1500))):
        yield f"model and ℓ, {kind}, n = 1,500", 5, partial(_total, network)
    links = random_network(100)
    yield "`rewirings`, 100 nodes", 10, lambda L: L.cobb_douglas(links, BETA).rewirings(12)

    file = folder / "edges.csv"
    edges = zip(*random_network(20_000).nonzero(), strict=True)
    file.write_text("source,target,weight\n" + "".join(f"n{i},n{j},1.5\n" for i, j in edges))
    yield "`read_network`, 200,000 edges", 7, lambda L: L.read_network(file)


def _total(network: Any, library: Any) -> object:
    return library.cobb_douglas(network, BETA).centrality("total", progress=False)


def beside_the_release() -> Iterator[Row]:
    commit = release.COMMITS[-1]
    with tempfile.TemporaryDirectory() as folder:
        released = release.load(commit, Path(folder))
        for work, rounds, job in _jobs(Path(folder)):
            ours, theirs = best_times(partial(job, sl), partial(job, released), rounds=rounds)
            yield at_most(work, ours, f"commit {commit}", theirs, SLACK)
        ours, theirs = np.min(
            [[import_seconds("shockprot_lib", home) for home in (".", folder)] for _ in range(9)],
            axis=0,
        )
        yield at_most("`import shockprot_lib`", ours, f"commit {commit}", theirs, 0.5)


ROWS: dict[str, Benchmark] = {"release": beside_the_release}
