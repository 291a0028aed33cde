"""Time things fairly and print the results as a Markdown table."""

import argparse
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent


SLACK = 1.1
"""How much slower than the latest release a row may be."""


class Row(NamedTuple):
    """One line of the table. ``met`` is None for a line that only gives context."""

    work: str
    ours: str
    peer: str
    result: str
    target: str
    met: bool | None


Benchmark = Callable[[], Iterable[Row]]


def best_times(*jobs: Callable[[], object], rounds: int = 5) -> list[float]:
    """Return each job's least time in seconds. The jobs take turns, so they share any noise."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for i, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


def run_python(code: str) -> str:
    """Run code in a fresh interpreter at the project's root, and return what it prints."""
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def peak_bytes() -> int:
    """Return this process's peak resident memory (Linux and macOS)."""
    status = Path("/proc/self/status")
    # On Linux, getrusage starts from the parent's peak; VmHWM is this program's own.
    if status.exists() and "VmHWM:" in (text := status.read_text()):
        return 1024 * int(text.split("VmHWM:")[1].split()[0])
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


def duration(seconds: float) -> str:
    """Format a time to three digits."""
    if seconds >= 1:
        return f"{seconds:.3g} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.3g} µs"


def megabytes(size: float) -> str:
    """Format a number of bytes."""
    return f"{size / 1e6:,.0f} MB"


def main(benchmarks: Mapping[str, Benchmark]) -> None:
    """Run the benchmarks named on the command line, or all of them."""
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of: {', '.join(benchmarks)} (default: all)")
    names = parser.parse_args().rows or list(benchmarks)
    for name in names:
        if name not in benchmarks:
            parser.error(f"unknown row {name!r}; choose from {', '.join(benchmarks)}")

    packages = ", ".join(f"{p} {version(p)}" for p in ("numpy", "scipy", "networkx", "cvxpy"))
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}; Python {platform.python_version()}, {packages}.\n")
    print("| Work | Ours | Peer | Result | Target | Verdict |\n|---|---|---|---|---|---|")
    for name in names:
        for *cells, met in benchmarks[name]():
            verdict = "" if met is None else "met" if met else "**missed**"
            print(f"| {' | '.join(map(str, cells))} | {verdict} |", flush=True)
