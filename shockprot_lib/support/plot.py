"""The picture that ``Protection.plot`` draws."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.ticker import NullLocator, StrMethodFormatter

from .inputs import Labels, Vector, warn
from .palette import GREY, PROTECTED
from .text import shorten

_MOST_NAMED = 60
_LISTED = 5
_MOST_STEPS = 400
_NAME_WIDTH = 32
_LEGEND = 36  # its height in points, under bars that lie sideways


class Bars(NamedTuple):
    """One bar for each node: grey up to `grey`, and in the colour of protection above that."""

    heights: Vector
    grey: Vector
    quantity: str
    coloured: str
    level: float | None = None
    level_name: str = ""


def draw_bars(bars: Bars, labels: Labels, shown: np.ndarray, title: str, ax: Axes | None) -> Axes:
    """Draw the bars of the nodes at the positions `shown`, in that order."""
    heights, grey, n = bars.heights[shown], bars.grey[shown], len(shown)
    named = n <= _MOST_NAMED
    width = _NAME_WIDTH if ax else _NAME_WIDTH + 15
    names, fonts = _legible(shorten((labels[i] for i in shown[: n if named else _LISTED]), width))
    sideways = named and n * (1 + max(map(len, names))) > 48
    if ax is None:
        import matplotlib.pyplot as plt

        size = (8.0, 2.0 + 0.24 * n) if sideways else (6.4, 3.8)
        _, ax = plt.subplots(figsize=size, layout="constrained")
        ax.spines[["top", "right"]].set_visible(False)

    styles: list[dict[str, Any]] = [
        {"facecolor": to_rgba(PROTECTED, 0.35), "edgecolor": PROTECTED, "label": bars.coloured},
        {"facecolor": GREY, "linewidth": 0},
    ]
    if named:
        _bars(ax, heights, grey, names, styles, sideways)
    else:
        _steps(ax, heights, grey, names, styles)
    for text in [*ax.get_xticklabels(), *ax.get_yticklabels(), *ax.texts]:
        text.set_fontfamily([*text.get_fontfamily(), *fonts])
    if n < len(labels):
        title += f"\nOnly the first {n:,} are drawn"
    if bars.level is not None:
        dashes = {"color": rcParams["text.color"], "linestyle": "--", "linewidth": 1}
        if sideways:
            ax.plot([bars.level] * 2, [-0.6, n - 0.4], label=bars.level_name, **dashes)
        else:
            ax.axhline(bars.level, label=bars.level_name, **dashes)
    if sideways:
        ax.set_xlabel(bars.quantity)
    else:
        ax.set_ylabel(bars.quantity)
    ax.set_title(title, loc="left", wrap=True)
    if ax.get_legend_handles_labels()[0]:
        # Above the tallest bar or below the last, where no bar can be.
        columns = 1 if sideways else 2
        ax.legend(loc="lower right" if sideways else "upper right", frameon=False, ncols=columns)
    return ax


def _legible(names: list[str]) -> tuple[list[str], list[str]]:
    """The names as they can be drawn, and the further fonts that their characters need."""
    missing = {ord(character) for name in names for character in name}
    missing -= get_font(findfont(FontProperties())).get_charmap().keys()
    fonts = []
    for font in fontManager.ttflist:
        if missing and font.style == "normal" and not font.name.startswith("Last Resort"):
            with suppress(OSError, RuntimeError):  # Matplotlib's list may be out of date.
                if found := missing & get_font(font.fname).get_charmap().keys():
                    fonts.append(font.name)
                    missing -= found
    if missing:
        warn(
            f"no font that Matplotlib knows has the character {chr(min(missing))!r}, so some "
            "names are drawn with '?'. Install such a font, or rename the nodes with merge_sectors"
        )
    return [name.translate(dict.fromkeys(missing, "?")) for name in names], fonts


def _bars(
    ax: Axes,
    heights: Vector,
    grey: Vector,
    names: list[str],
    styles: list[dict[str, Any]],
    sideways: bool,
) -> None:
    draw, axis = (ax.barh, ax.yaxis) if sideways else (ax.bar, ax.xaxis)
    places, lifted = np.arange(len(names)), heights > grey
    if lifted.any():
        draw(places[lifted], (heights - grey)[lifted], 0.8, grey[lifted], **styles[0])
    draw(places, grey, 0.8, **styles[1])
    axis.set_ticks(places, names, parse_math=False)
    top = heights.max() or 1.0
    if sideways:
        room = max(72 * ax.bbox.height / ax.figure.dpi - _LEGEND, _LEGEND)
        spacing = room / len(names)
        ax.set(ylim=(len(names) - 0.4 + _LEGEND / spacing, -0.6), xlim=(0, 1.04 * top))
        if spacing < ax.get_yticklabels()[0].get_fontproperties().get_size():
            axis.set_tick_params(labelsize=spacing)
    else:
        ax.set(ylim=(0, 1.2 * top), xlabel="node")


def _steps(
    ax: Axes, heights: Vector, grey: Vector, names: list[str], styles: list[dict[str, Any]]
) -> None:
    """Further down, one step stands for a run of ranks too narrow to see apart."""
    bounds = np.unique(np.geomspace(1, heights.size + 1, _MOST_STEPS).round().astype(int))
    first = bounds[:-1] - 1
    if (heights > grey).any():
        ax.stairs(heights[first], bounds, baseline=grey[first], fill=True, **styles[0])
    ax.stairs(grey[first], bounds, fill=True, **styles[1])
    ax.set(xscale="log", xlabel="rank (log scale)", xlim=(1, bounds[-1]))
    ax.set_ylim(0, 1.2 * (heights.max() or 1.0))
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    ax.xaxis.set_minor_locator(NullLocator())
    listed = "\n".join(f"{name}  #{rank}" for rank, name in enumerate(names, 1))
    ax.text(0.98, 0.84, listed, transform=ax.transAxes, ha="right", va="top", parse_math=False)
