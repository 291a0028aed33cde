"""The speed of reading a wide input-output table. The graphs are compared as well as timed."""

import json
import tempfile
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from .library import at_most
from .report import Benchmark, Row, run_python

SECTORS_PER_REGION = 50


def write_table(path: Path, regions: int, subtotals: bool) -> float:
    """A balanced table of regions by sectors, half of it zeros. Returns the sectors' trade."""
    import pandas as pd

    rng, n = np.random.default_rng(0), regions * SECTORS_PER_REGION
    size = rng.lognormal(0, 1, n)
    flows = (20 * np.outer(size, size) * rng.lognormal(0, 1, (n, n))).round(1)
    flows *= rng.random((n, n)) < 0.5
    names = [f"R{i // SECTORS_PER_REGION}_S{i % SECTORS_PER_REGION}" for i in range(n)]
    output = 2 * np.maximum(flows.sum(axis=0), flows.sum(axis=1))
    table = pd.DataFrame(flows, names, names)
    table.loc["Value added"] = output - flows.sum(axis=0)
    table = table.copy().assign(Households=pd.Series(output - flows.sum(axis=1), names))
    for _ in range(2 if subtotals else 0):  # the rows, and then the columns
        pieces = []
        for region, start in enumerate(range(0, n, SECTORS_PER_REGION)):
            own = table.iloc[start : start + SECTORS_PER_REGION]
            pieces += [own, own.sum().to_frame(f"R{region}").T]
        table = pd.concat([*pieces, table.iloc[n:]]).T
    table.round(1).to_csv(path)
    return float(flows.sum())


def measure(path: str, ours: bool) -> None:
    """Print the time of one reading, and the trade that was read. Run in a fresh process."""
    import networkx as nx
    import pandas as pd

    from shockprot_lib import read_io_table

    warnings.simplefilter("ignore")
    start = time.process_time()
    if ours:
        graph = read_io_table(path)
    else:  # the peer is told where the sectors are
        block = pd.read_csv(path, index_col=0).iloc[:-1, :-1]
        graph = nx.from_pandas_adjacency(block.T, create_using=nx.DiGraph)
    print(json.dumps([time.process_time() - start, graph.size("weight")]))


def wide_tables(regions: int = 40, rounds: int = 2) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        plain, summed = Path(folder, "plain.csv"), Path(folder, "subtotals.csv")
        trade = write_table(plain, regions, subtotals=False)
        write_table(summed, regions, subtotals=True)
        calls = [
            f"from {__name__} import measure; measure({str(path)!r}, {ours})"
            for path, ours in ((plain, True), (plain, False), (summed, True))
        ]
        runs = np.array([[json.loads(run_python(call)) for call in calls] for _ in range(rounds)])
    np.testing.assert_allclose(runs[..., 1], trade, 1e-9)
    ours, theirs, with_subtotals = runs[..., 0].min(axis=0)
    work = f"`read_io_table`, a wide table of {regions * SECTORS_PER_REGION:,} sectors"
    yield at_most(work, ours, "`pandas.read_csv` and `networkx.from_pandas_adjacency`", theirs, 1)
    work = f"the same, with a subtotal for each of {regions} regions"
    yield at_most(work, with_subtotals, "without subtotals", ours, 2)


ROWS: dict[str, Benchmark] = {"wide": wide_tables}
