"""The script and style that run an explorer, in a notebook's widget. The site adds to them."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

import vl_convert

BUILDING_SITE = "SHOCKPROT_BUILDING_SITE"
"""The environment variable that tells a kernel that nobody will see its widgets."""

_STATIC = Path(__file__).parent.parent / "static"
EVALUATOR = ["arrays.js", "text.js", "matrices.js", "formulas.js"]
"""The scripts that evaluate a formula. They need no page."""
SHARED = [*EVALUATOR, "chart.js", "panels.js", "pointing.js", "controls.js"]
"""The scripts that a widget and a page of the site both need."""
# The paths name vl-convert's own copies, which it does not promise to keep, so pyproject.toml
# allows only one series of it. The bundle has no Vega-Lite.
_WHOLE_VEGA = f"""
import * as everything from "/npm/vega@{vl_convert.get_vega_version()}/+esm.js";
globalThis.vega = everything;"""


def read(name: str | Path) -> str:
    """One of our own files in ``static/``, or at a full path."""
    return (_STATIC / name).read_text(encoding="utf-8")


def joined(names: Iterable[str | Path]) -> str:
    """Our scripts, each in a scope of its own. They share names through the object ``sp``."""
    scripts = map(read, names)
    return "".join(f"((sp) => {{\n{text}}})(globalThis.shockprot ??= {{}});\n" for text in scripts)


def vega_licences() -> str:
    """The notices of Vega and of the packages in its bundle, which vl-convert leaves out."""
    return read("vega-licences.txt")


@cache
def vega(snippet: str) -> str:
    """The parts of Vega that the snippet imports, under their licences."""
    notice = f"/*! This script contains Vega, under these licences.\n\n{vega_licences()}*/"
    return f"{notice}\n(() => {{{vl_convert.javascript_bundle(snippet)}}})();\n"


@cache
def widget_script() -> str:
    """Vega, our shared code and then the widget's own, whose export cannot be in a scope."""
    return vega(_WHOLE_VEGA) + joined(SHARED) + read("widget.js")


def lab_script() -> str:
    """What the lab and fired shocks add to the explorers' script. It must run first."""
    return joined(f"lab/{file.name}" for file in sorted(_STATIC.glob("lab/*.js")))


def lab_style() -> str:
    """What they add to ``explorer.css``."""
    return read("lab/shocks.css") + read("lab/lab.css")
