"""What the chapters use to check their formulas and to show numbers, figures and tables.

It ships with the library so that a downloaded chapter runs anywhere. ``docs/writing.md``
describes it.
"""

from typing import TYPE_CHECKING

from ..support.optional import on_first_use as _on_first_use
from ..support.palette import GREY, MEAN, OBJECTIVE, PROTECTED, SHOCK, TOTAL
from .marker import mark, ready
from .settings import state_at

if TYPE_CHECKING:
    from .checks import CheckFailed, check, check_close, check_equal, refute_equal
    from .figures import (
        INK,
        axes,
        draw_bars,
        draw_matrix,
        draw_network,
        figure,
        label_ends,
        name_ticks,
    )
    from .parameters import watch_parameters
    from .prose import equation, names, num, table

__all__ = [
    "GREY",
    "INK",
    "MEAN",
    "OBJECTIVE",
    "PROTECTED",
    "SHOCK",
    "TOTAL",
    "CheckFailed",
    "axes",
    "check",
    "check_close",
    "check_equal",
    "draw_bars",
    "draw_matrix",
    "draw_network",
    "equation",
    "figure",
    "label_ends",
    "mark",
    "name_ticks",
    "names",
    "num",
    "ready",
    "refute_equal",
    "state_at",
    "table",
    "watch_parameters",
]

# The marker needs only NumPy. Each of these modules is followed by the packages that it needs.
_FIGURES = (".figures", "ipython", "matplotlib", "networkx", "scipy")
__getattr__ = _on_first_use(
    __name__,
    dict.fromkeys(["CheckFailed", "check", "check_close"], (".checks", "ipython"))
    | dict.fromkeys(["check_equal", "refute_equal"], (".checks", "ipython", "sympy"))
    | dict.fromkeys(["INK", "axes", "figure", "label_ends", "name_ticks"], _FIGURES)
    | dict.fromkeys(["draw_bars", "draw_matrix", "draw_network"], _FIGURES)
    | dict.fromkeys(["names", "num", "table"], (".prose", "ipython"))
    | {"equation": (".prose", "ipython", "sympy"), "watch_parameters": (".parameters", "ipython")},
)


def __dir__() -> list[str]:
    return __all__
