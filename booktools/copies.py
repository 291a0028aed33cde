"""The Sphinx extension that lets a reader take a copy of a page: to the clipboard, or on paper."""

import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

_SCRIPTS = ("copying.js", "printing.js")


def write_scripts(app: Sphinx) -> None:
    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    for name in _SCRIPTS:
        shutil.copy(Path(__file__).with_name(name), static)


def setup(app: Sphinx) -> dict[str, Any]:
    for name in _SCRIPTS:
        app.add_js_file(name)
    app.connect("builder-inited", write_scripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
