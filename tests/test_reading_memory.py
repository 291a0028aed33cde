"""A file that does not fit is refused with a message."""

import gc
import gzip
import math
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from shockprot_lib.reading import files, read_io_table, read_network
from shockprot_lib.reading.cells import limits, source
from shockprot_lib.reading.io_tables import long_lines, long_stream

STATUS = {"proc/self/status": "VmSize:\t 3 kB\nVmRSS:\t 1 kB\n"}


def groups(version, own, sizes):
    """The files of a process in the cgroup `own`. `sizes` has each group's limit and use."""
    if version == 1:
        system = {"proc/self/cgroup": f"5:cpu:/other\n4:hugetlb,memory:{own}\n0::/other\n"}
        root, limit_file, used = "memory", "memory.limit_in_bytes", "total_rss"
    else:
        system = {"proc/self/cgroup": f"1:name=systemd:/other\n0::{own}\n"}
        root, limit_file, used = ".", "memory.max", "anon"
    for group, (limit, use) in sizes.items():
        system[f"{root}{group}/{limit_file}"] = f"{limit}\n"
        system[f"{root}{group}/memory.stat"] = f"{used} {use}\n"
    return system


NESTED = [
    ("/jobs/a:1", {"/jobs/a:1": (900, 100), "/jobs": (5000, 200), "/other": (1, 0)}, 800),
    ("/jobs/a", {"/jobs/a": (900, 100), "/jobs": (1000, 700)}, 300),  # its siblings use the rest
    ("/jobs/a", {"/jobs/a": ("max", 100), "/jobs": (1000, 100)}, 900),
    ("/docker/abc", {"/": (900, 100)}, 800),  # the container's group is mounted as the root
]


@pytest.mark.parametrize(
    ("system", "hub", "free"),
    [
        ({}, "", math.inf),
        ({"proc/meminfo": "MemFree: 1 kB\nMemAvailable:  5 kB\nSwapFree: 2 kB\n"}, "", 7168),
        ({"memory.max": "9000\n", "memory.stat": "anon_thp 7\nanon 1000\nfile 8000\n"}, "", 8000),
        ({"memory.max": "max\n", "memory.stat": "anon 1000\n"}, "", math.inf),
        ({"memory/memory.limit_in_bytes": "900", "memory/memory.stat": "total_rss 1"}, "", 899),
        (STATUS | {"proc/self/limits": "Max address space   5000   unlimited"}, "9000", 1928),
        (STATUS | {"proc/self/limits": "Max address space   unlimited  unlimited"}, "2000", 976),
        *((groups(1, own, sizes), "", free) for own, sizes, free in NESTED),
        *((groups(2, own, sizes), "", free) for own, sizes, free in NESTED),
    ],
)
def test_free_memory_is_the_tightest_limit(tmp_path, monkeypatch, system, hub, free):
    for name, text in system.items():
        path = tmp_path / (name if name.startswith("proc") else f"sys/fs/cgroup/{name}")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    monkeypatch.setattr(limits, "_ROOT", tmp_path)
    monkeypatch.setenv("MEM_LIMIT", hub)
    assert limits.free_memory() == free


@pytest.mark.parametrize(
    "text",
    [
        "from,to\n" + "abc,def\n" * 200_000,
        "%%MatrixMarket matrix coordinate real general\n100000 100000 0\n",
        "*Vertices 100000\n",
        "<graphml>" + "<node/>" * 100_000,
        "graph [" + "node [ ]" * 100_000,
        '{"links": [' + "{}," * 100_000,
    ],
    ids=["CSV", "Matrix Market", "Pajek", "GraphML", "GML", "JSON"],
)
def test_refused_before_the_memory_is_taken(tmp_path, monkeypatch, text):
    for module in (limits, files):
        monkeypatch.setattr(module, "free_memory", lambda: 25e6)
    (tmp_path / "big").write_text(text)
    with pytest.raises(ValueError, match=r"^big: it needs about \d+ MB of memory, and 25 MB are"):
        read_network(tmp_path / "big")


def square(n=90):
    names = [f"S{number}" for number in range(n)]
    return pd.DataFrame(np.random.default_rng(0).lognormal(3, 1, (n, n)).round(2), names, names)


def listed(*names):
    return square().stack().reset_index().set_axis(names, axis=1)


def traced(reading, limit, monkeypatch):
    """The most memory that a reading takes under this limit, and the graph or the refusal."""
    for module in (limits, files):
        monkeypatch.setattr(
            module, "free_memory", lambda: limit - tracemalloc.get_traced_memory()[0]
        )
    tracemalloc.start()
    try:
        result = reading()
    except ValueError as error:
        result = str(error)
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return peak, result


FLOWS = ("supplier", "buyer", "value")
READINGS = {
    "wide": (lambda: square().to_csv(), read_io_table),
    "semicolons": (lambda: square().to_csv(sep=";", decimal=","), read_io_table),
    "long": (lambda: listed(*FLOWS).to_csv(), lambda path: read_io_table(path, flows=FLOWS)),
    "matrix": (lambda: square().to_csv(), read_network),
    "edges": (lambda: listed("from", "to", "weight").to_csv(), read_network),
}


@pytest.fixture
def small_steps(monkeypatch):
    monkeypatch.setattr(limits, "_RESERVE", 250_000)
    for module, name in ((source, "_PIECE"), (long_stream, "_HEAD"), (long_stream, "_PIECE")):
        monkeypatch.setattr(module, name, 10_000)
    monkeypatch.setattr(long_lines, "_ENOUGH", 1000)


@pytest.mark.usefixtures("small_steps")
@pytest.mark.parametrize("kind", READINGS)
def test_no_step_of_a_reading_passes_the_limit(tmp_path, monkeypatch, kind):
    text, reader = READINGS[kind]
    (path := tmp_path / "big.csv").write_text(text())
    reader(path)  # what it imports is not counted
    for limit in (0.8e6, 1.3e6, 2e6, 3e6):
        peak, result = traced(lambda: reader(path), limit, monkeypatch)
        assert peak <= limit, result
    assert traced(lambda: reader(path), 7e6, monkeypatch)[1].number_of_edges() == 8100


@pytest.mark.usefixtures("small_steps")
def test_many_tables_in_a_long_file_get_their_advice_in_little_memory(tmp_path, monkeypatch):
    years = (listed(*FLOWS).assign(year=year) for year in range(2020, 2024))
    pd.concat(years).sort_values("buyer").to_csv(path := tmp_path / "big.csv", index=False)
    peak, advice = traced(lambda: read_io_table(path, flows=FLOWS), 2.5e6, monkeypatch)
    assert peak <= 2.5e6
    assert "'year': 2020, 2021, 2022, 2023" in advice


def test_running_out_all_the_same(tmp_path, monkeypatch):
    def run_out(*args, **options):
        raise MemoryError

    monkeypatch.setattr(nx, "parse_gml", run_out)
    (tmp_path / "big.gml").write_text("graph [ ]")
    with pytest.raises(ValueError, match=r"^big\.gml: the memory ran out"):
        read_network(tmp_path / "big.gml")
    assert gc.isenabled()


def test_gzip_is_unpacked_no_further_than_the_limit(tmp_path, monkeypatch):
    monkeypatch.setitem(limits.LIMITS, "bytes", 1_000_000)
    (tmp_path / "big.gz").write_bytes(gzip.compress(b"a b\n" * 250_000) * 200)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="bytes, and the limit is 1,000,000"):
            read_network(tmp_path / "big.gz")
        assert tracemalloc.get_traced_memory()[1] < 50e6  # a quarter of the whole
    finally:
        tracemalloc.stop()
