"""The script and style of the boxes that take answers. They depend on no theme or library."""

import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from ..site import joining

_STATIC = Path(__file__).parent / "static"
_PARTS = ["arithmetic", "memory", "answers", "predict", "practice"]


def compact(name: str) -> str:
    """One of our scripts, as a page gets it."""
    return joining.compact((_STATIC / name).read_text(encoding="utf-8"))


def script() -> str:
    """Brings every Predict box and practice problem of a page to life. Load it deferred."""
    return "(() => {\n" + "".join(compact(f"{name}.js") for name in _PARTS) + "})();\n"


def stylesheet() -> str:
    return (_STATIC / "course.css").read_text(encoding="utf-8")


def write(app: Sphinx) -> None:
    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    (static / "course.js").write_text(script(), encoding="utf-8")
    (static / "course.css").write_text(stylesheet(), encoding="utf-8")
    shutil.copy(_STATIC / "progress.css", static)


def attach(
    app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: nodes.document | None
) -> None:
    """Only a page that asks a question loads the files."""
    if "sp-ask" in context.get("body", ""):
        app.add_js_file("course.js", loading_method="defer")
        app.add_css_file("course.css", priority=900)
