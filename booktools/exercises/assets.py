"""The files of the code boxes. A page loads one small script, which asks for the rest when needed.

Data comes as scripts, since a page on disk may fetch nothing else.
"""

import json
import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from shockprot_lib.support import palette

from .. import runtime
from ..site.joining import compact

FOLDER = "_exercises"
STYLESHEET = "exercises.css"
_HERE = Path(__file__).parent
_AT_ONCE = ["parts", "drafts", "box", "exercises"]
_ON_FIRST_USE = ["planning", "replies", "slider", "checking", "notebook"]


def _read(name: str) -> str:
    return (_HERE / name).read_text(encoding="utf-8")


def _joined(parts: list[str], built: dict[str, Any], ending: str = "") -> str:
    code = "".join(compact(_read(f"static/{part}.js")) for part in parts)
    return f"(() => {{\nconst BUILT = {json.dumps(built)};\n{code}{ending}}})();\n"


def _save(app: Sphinx, name: str, script: str) -> str:
    """Returns the file's address from the site's root."""
    path = Path(app.outdir, FOLDER, name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(script, encoding="utf-8")
    return f"{FOLDER}/{runtime.stamped(path)}"


def save_data(app: Sphinx, name: str, data: object) -> str:
    return _save(app, f"{name}.js", f"document.currentScript.data = {json.dumps(data)};")


def write(app: Sphinx) -> None:
    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    shutil.copy(_HERE / "static" / STYLESHEET, static)
    colours = f":root{{--sp-protected:{palette.PROTECTED};--sp-unprotected:{palette.GREY}}}"
    later = {"names": _read("names.py"), "style": colours + compact(_read("static/replies.css"))}
    ending = "document.currentScript.data = { prepare, check, show, download };\n"
    files = {"tools": _save(app, "tools.js", _joined(["parts", *_ON_FIRST_USE], later, ending))}
    if runtime.available(app):
        for name in ("editor", "python"):
            script = runtime.stamped(static / runtime.FOLDER / f"{name}.js")
            files[name] = f"_static/{runtime.FOLDER}/{script}"
    (static / "exercises.js").write_text(_joined(_AT_ONCE, files), encoding="utf-8")


def attach(
    app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: nodes.document | None
) -> None:
    if "data-exercise=" in context.get("body", ""):
        app.add_js_file("exercises.js", loading_method="defer")


def write_notebooks(app: Sphinx, failure: Exception | None) -> None:
    """A copy of each notebook that has a starter, into which the page puts the student's code."""
    for path in () if failure else Path(app.outdir, "_sources").rglob("*.ipynb"):
        notebook = json.loads(path.read_bytes())
        if any("starter" in cell["metadata"].get("tags", ()) for cell in notebook["cells"]):
            save_data(app, path.name, notebook)
