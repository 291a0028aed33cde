"""Telling whether a notebook's function is still the one that its cell shows.

Python keeps the old function when a new version has a syntax error or another name.
"""

import re
import sys
from difflib import get_close_matches
from typing import Any, NamedTuple

_ALIKE = 0.9  # how close a misspelt definition is to the right one


class _Run(NamedTuple):
    cell_id: str | None
    code: str
    error: str


_RUNS: list[_Run] = []


def running_shell() -> Any:
    """The notebook's IPython shell, or None. IPython need not be installed."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def record_runs() -> None:
    """From now on, note each cell that the notebook runs."""
    if shell := running_shell():
        shell.events.register("post_run_cell", _record)


def _record(result: Any) -> None:
    if result:
        error = result.error_before_exec or result.error_in_exec
        cell_id = getattr(result.info, "cell_id", None)
        _RUNS.append(_Run(cell_id, result.info.raw_cell, type(error).__name__ if error else ""))


def _same_cell(one: _Run, other: _Run, definition: str) -> bool:
    if one.cell_id and other.cell_id:
        return one.cell_id == other.cell_id
    # Some editors do not say which cell they run, so look for a line like the definition.
    lines = re.findall(r"^(?!def \w+_solution)\w.*:$", other.code, re.MULTILINE)
    return bool(get_close_matches(definition, lines, cutoff=_ALIKE))


def out_of_date(name: str) -> str | None:
    """Why the function of this name is not what its cell now says, or None if it is."""
    pattern = re.compile(rf"^(def +{re.escape(name)}\b|{re.escape(name)} *=).*", re.MULTILINE)
    found = [(i, line[0]) for i, run in enumerate(_RUNS) if (line := pattern.search(run.code))]
    if not found:
        return None
    place, definition = found[-1]
    defining, *later = _RUNS[place:]
    latest = [defining, *(run for run in later if _same_cell(defining, run, definition))][-1]
    if latest.error:
        return f"Its cell stopped with {latest.error}. Mend that, and run the cell again."
    if latest is not defining:
        return f"Its cell no longer defines `{name}`. Check the spelling, and run the cell again."
    return None
