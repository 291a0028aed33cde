"""Optimal protection of network equilibria against adversarial shocks.

The files beside this one are the mathematics, and read best in this order:

- ``model.py``: the equilibrium x = Λx + Dc and its centralities. ``games.py`` builds four of them,
  and ``leontief.py`` builds one from an input-output table.
- ``waterfilling.py``: the optimal protection. ``protection.py`` holds the answer.
- ``rules.py``: rules of thumb to compare it with.
- ``correlated.py``, ``unequal.py``, ``rewiring.py``, ``several_targets.py``: the extensions, a
  chapter each.

The folders serve these files: ``datasets`` and ``reading`` supply networks, ``support`` checks
input and solves linear systems, and ``explorers`` and ``book`` draw.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import datasets, rules
from .games import cobb_douglas, coordination_game, friedkin_johnsen, quadratic_game
from .leontief import input_output
from .model import Model
from .protection import Protection
from .reading import objects as network
from .support import optional as _optional
from .waterfilling import Sweep, Thresholds, sweep, thresholds, waterfill

if TYPE_CHECKING:
    from .explorers import explore, explore_file
    from .reading import read_io_table, read_network

# Raise this whenever the library or data/ changes, or pip keeps a returning reader's old copy.
__version__ = "1.3.0"

__all__ = [
    "Model",
    "Protection",
    "Sweep",
    "Thresholds",
    "cobb_douglas",
    "coordination_game",
    "datasets",
    "explore",
    "explore_file",
    "friedkin_johnsen",
    "input_output",
    "quadratic_game",
    "read_io_table",
    "read_network",
    "rules",
    "sweep",
    "thresholds",
    "waterfill",
]

# These pull in widgets, charts and file parsers, so they load on first use.
_LAZY = {
    "explore": ".explorers",
    "explore_file": ".explorers",
    "read_io_table": ".reading",
    "read_network": ".reading",
}

# Programs written for 1.0.0 may import these modules from the top level.
for _name in ("inputs", "palette", "resolvent", "spectrum", "text"):
    globals()[_name] = import_module(f".support.{_name}", __name__)
    sys.modules[f"{__name__}.{_name}"] = globals()[_name]
sys.modules[f"{__name__}.network"] = network


def __getattr__(name: str) -> Any:
    if name in ("explore", "explore_file"):
        _optional.require(name, "altair", "anywidget", "ipywidgets", "vl-convert-python")
    if name in _LAZY:
        return getattr(import_module(_LAZY[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
