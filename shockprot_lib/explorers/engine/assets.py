"""The script and style that run an explorer, for the notebook widget and for the site alike."""

from collections.abc import Iterable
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
# The paths name vl-convert's own copies, which it does not promise to keep, so pyproject.toml
# allows only one series of it. Neither bundle has Vega-Lite.
_WHOLE_VEGA = f"""
import * as everything from "/npm/vega@{vl_convert.get_vega_version()}/+esm.js";
globalThis.vega = everything;"""
# A notebook may hold any chart. The site's have no maps, trees or fits, so it loads a quarter less.
_LEAN_VEGA = """
import { transforms } from "/npm/vega-dataflow@6.1.0/+esm.js";
import * as encoding from "/npm/vega-encode@5.1.0/+esm.js";
import { parse } from "/npm/vega-parser@7.1.0/+esm.js";
import * as tables from "/npm/vega-transforms@5.1.0/+esm.js";
import * as layout from "/npm/vega-view-transforms@5.1.0/+esm.js";
import { View } from "/npm/vega-view@6.1.0/+esm.js";
Object.assign(transforms, tables, layout, encoding);
globalThis.vega = { parse, View };"""


def read(name: str) -> str:
    """One of our own files in ``static/``."""
    return (_STATIC / name).read_text(encoding="utf-8")


def joined(names: Iterable[str]) -> str:
    """Our scripts, each in a scope of its own. They share names through the object ``sp``."""
    scripts = map(read, names)
    return "".join(f"((sp) => {{\n{text}}})(globalThis.shockprot ??= {{}});\n" for text in scripts)


def vega_licences() -> str:
    """The notices of Vega and of the packages in its bundle, which vl-convert leaves out."""
    return read("vega-licences.txt")


@cache
def _vega(snippet: str) -> str:
    notice = f"/*! This script contains Vega, under these licences.\n\n{vega_licences()}*/"
    return f"{notice}\n(() => {{{vl_convert.javascript_bundle(snippet)}}})();\n"


@cache
def script(entry: str) -> str:
    """Vega, our shared code and then `entry`, which is ``page.js`` or ``widget.js``."""
    if entry == "page.js":
        return _vega(_LEAN_VEGA) + joined([*_SHARED, entry])
    return _vega(_WHOLE_VEGA) + joined(_SHARED) + read(entry)  # An export cannot be in a scope.


def lab_script() -> str:
    """What the lab and fired shocks add to `script`. It must run first."""
    return joined(f"lab/{file.name}" for file in sorted(_STATIC.glob("lab/*.js")))


def lab_style() -> str:
    """What they add to ``explorer.css``."""
    return read("lab/shocks.css") + read("lab/lab.css")
