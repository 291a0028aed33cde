"""Optimal protection of network equilibria against adversarial shocks.

The files beside this one are the mathematics, and read best in this order:

- ``model.py``: the equilibrium x = Λx + Dc and its centralities. ``games.py`` builds four of them,
  and ``leontief.py`` builds one from an input-output table. ``network.py`` gives them a matrix.
- ``tables.py``: input-output tables without their imports, or with fewer sectors.
- ``waterfilling.py``: the optimal protection. ``protection.py`` holds the answer.
- ``rules.py``: rules of thumb to compare it with.
- ``correlated.py``, ``unequal.py``, ``rewiring.py``, ``several_targets.py``: the extensions, a
  chapter each. ``solvers.py`` chooses the one that a problem needs.

With ``support``, which checks input and solves linear systems, they need only NumPy. ``datasets``
and ``reading`` supply networks, and ``explorers`` and ``book`` draw.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from . import datasets, rules
from .games import cobb_douglas, coordination_game, friedkin_johnsen, quadratic_game
from .leontief import input_output
from .model import Model
from .protection import Protection
from .solvers import waterfill
from .support.optional import on_first_use as _on_first_use
from .tables import domestic, merge_sectors
from .waterfilling import Sweep, Thresholds, sweep, thresholds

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
    "domestic",
    "explore",
    "explore_file",
    "friedkin_johnsen",
    "input_output",
    "merge_sectors",
    "quadratic_game",
    "read_io_table",
    "read_network",
    "rules",
    "sweep",
    "thresholds",
    "waterfill",
]

_READING = (".reading", "networkx", "pandas", "scipy")
_WIDGETS = (".explorers", *_READING[1:], "altair", "anywidget", "ipywidgets", "vl-convert-python")
__getattr__ = _on_first_use(
    __name__,
    dict.fromkeys(["read_io_table", "read_network"], _READING)
    | dict.fromkeys(["explore", "explore_file"], _WIDGETS),
)

# Programs written for 1.0.0 may import these modules from the top level.
for _name in ("inputs", "palette", "resolvent", "spectrum", "text"):
    globals()[_name] = import_module(f".support.{_name}", __name__)
    sys.modules[f"{__name__}.{_name}"] = globals()[_name]


def __dir__() -> list[str]:
    return __all__
