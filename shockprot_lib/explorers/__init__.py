"""Explorers: controls, linked panels and a sentence, for Jupyter, the static site and print.

``explore``, ``explore_file``, ``Lab``, ``fire_shocks``, ``puzzle`` and what they return are public.
The building blocks serve the book's chapters, and ``docs/explorers.md`` describes them.

Each folder builds on ``engine``. ``standard`` is the explorer of ``explore``, ``upload`` puts a
reader's file into it, and ``lab`` lets the network itself be edited. ``economy.py`` and
``history.py`` each serve one chapter, and ``static`` is the browser's half of them all.
"""

from .engine.charts import Panel, live, pointable, rows
from .engine.controls import Budget, Choice, Menu, Search, Slider, budget_scale
from .engine.networks import drawing, network_chart
from .engine.widget import Explorer
from .lab.link import lab_link
from .lab.shocks import fire_shocks
from .lab.widget import Lab, Puzzle, puzzle
from .standard.case import Case
from .standard.waterfilling import WaterfillingExplorer, beta_slider, explore
from .upload.widget import FileExplorer, explore_file

__all__ = [
    "Budget",
    "Case",
    "Choice",
    "Explorer",
    "FileExplorer",
    "Lab",
    "Menu",
    "Panel",
    "Puzzle",
    "Search",
    "Slider",
    "WaterfillingExplorer",
    "beta_slider",
    "budget_scale",
    "drawing",
    "explore",
    "explore_file",
    "fire_shocks",
    "lab_link",
    "live",
    "network_chart",
    "pointable",
    "puzzle",
    "rows",
]
