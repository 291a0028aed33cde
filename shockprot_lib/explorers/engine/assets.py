"""The script and style that run an explorer, for the notebook widget and for the site alike."""

from functools import cache
from pathlib import Path

import vl_convert

BUILDING_SITE = "SHOCKPROT_BUILDING_SITE"
"""The environment variable that tells a kernel that nobody will see its widgets."""

_STATIC = Path(__file__).parent.parent / "static"
EVALUATOR = ["arrays.js", "text.js", "matrices.js", "formulas.js"]
"""The scripts that evaluate a formula. They need no page."""
_SHARED = [
    *EVALUATOR,
    "chart.js",
    "panels.js",
    "pointing.js",
    "search.js",
    "controls.js",
    "address.js",
]


def read(name: str) -> str:
    """One of our own files in ``static/``."""
    return (_STATIC / name).read_text(encoding="utf-8")


def vega_licences() -> str:
    """The notices of Vega and of the packages in its bundle, which vl-convert leaves out."""
    return read("vega-licences.txt")


@cache
def _vega() -> str:
    """Vega without Vega-Lite, which is a third lighter. The path names vl-convert's own copy."""
    module = f"/npm/vega@{vl_convert.get_vega_version()}/+esm.js"
    snippet = f'import * as everything from "{module}"; globalThis.vega = everything;'
    notice = f"/*! This script contains Vega, under these licences.\n\n{vega_licences()}*/"
    return f"{notice}\n(() => {{{vl_convert.javascript_bundle(snippet)}}})();"


@cache
def script(entry: str) -> str:
    """Vega, our shared code and then `entry`, which is ``page.js`` or ``widget.js``."""
    vega = _vega()
    return "\n".join([vega, *map(read, [*_SHARED, entry])])


def lab_script() -> str:
    """What the lab and fired shocks add to `script`. It must run first."""
    return "\n".join(read(f"lab/{file.name}") for file in sorted(_STATIC.glob("lab/*.js")))


def lab_style() -> str:
    """What they add to ``explorer.css``."""
    return read("lab/shocks.css") + read("lab/lab.css")
