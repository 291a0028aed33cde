"""How large a file may be, and whether there is memory for it."""

import math
import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

LIMITS = {
    "bytes": 250_000_000,
    "bytes once unzipped": 500_000_000,
    "lines": 5_000_000,
    "cells": 50_000_000,
    "nodes": 2_000_000,
    "edges": 5_000_000,
}
SMALLER = "Use a part of the network, or give the model a scipy.sparse matrix."
_RESERVE = 20e6  # bytes that are kept free for steps too small to be worth a look
# Versions 1 and 2: the controller, the file that holds the limit, and the name of what is used.
_CGROUPS = [("memory", "memory.limit_in_bytes", "total_rss"), ("", "memory.max", "anon")]
_ROOT = Path("/")


def check_size(count: int, unit: str) -> None:
    """Refuse `count` of `unit` if that is past the limit."""
    if count > LIMITS[unit]:
        raise ValueError(
            f"it has at least {count:,} {unit}, and the limit is {LIMITS[unit]:,}. {SMALLER}"
        )


def check_memory(needed: float, free: float | None = None) -> None:
    """Refuse in advance, since a container that runs out is killed without a MemoryError."""
    if needed < _RESERVE:
        return
    needed, free = needed + _RESERVE, free_memory() if free is None else free
    if needed > free:
        raise ValueError(
            f"it needs about {needed / 1e6:,.0f} MB of memory, and {max(free, 0) / 1e6:,.0f} MB "
            f"are free. {SMALLER}"
        )


def free_memory() -> float:
    """The bytes left under the tightest limit that Linux reports. Elsewhere, infinity."""
    left = [
        _bytes("proc/meminfo", "MemAvailable") + _bytes("proc/meminfo", "SwapFree"),
        _bytes("proc/self/limits", "Max address space") - _bytes("proc/self/status", "VmSize"),
        *_left_in_cgroups(),
    ]
    hub = os.environ.get("MEM_LIMIT", "")  # set by JupyterHub, which runs Binder
    if hub.isdecimal():
        left.append(int(hub) - _bytes("proc/self/status", "VmRSS"))
    return min((size for size in left if not math.isnan(size)), default=math.inf)


def _left_in_cgroups() -> Iterator[float]:
    """For the process's group and each above it, the limit less what is used, the cache aside.

    The root is always among them, since a container may see its own group mounted there.
    """
    listed = re.findall(r"(?m)^\d+:([^:\n]*):(/.*)", _text("proc/self/cgroup"))
    paths = {name: path for names, path in listed for name in names.split(",")}
    for controller, limit, used in _CGROUPS:
        own = PurePosixPath(paths.get(controller, "/"))
        for group in (own, *own.parents):
            folder = f"sys/fs/cgroup/{controller}{group}"
            yield _bytes(f"{folder}/{limit}") - _bytes(f"{folder}/memory.stat", used)


def _bytes(path: str, name: str = "") -> float:
    """The size that follows `name` at the start of a line, or NaN if there is none."""
    found = re.search(rf"(?m)^{name}\b:?\s*(?P<size>\d+)(?P<kilobytes> kB)?", _text(path))
    if not found:
        return math.nan
    return int(found["size"]) * (1024 if found["kilobytes"] else 1)


def _text(path: str) -> str:
    try:
        return os.fsdecode((_ROOT / path).read_bytes())
    except OSError:
        return ""
