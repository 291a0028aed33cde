"""The Sphinx extension that hides a fold's chevron from screen readers. Its button has a name."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from ..patching import require

_CHEVRON = 'class="tb-icon toggle-chevron-right"'


def hide_chevrons(app: Sphinx, failure: Exception | None) -> None:
    if failure:
        return
    path = Path(app.outdir, "_static", "togglebutton.js")
    script = path.read_text(encoding="utf-8")
    require(_CHEVRON in script, "sphinx-togglebutton's script draws a chevron")
    path.write_text(script.replace(_CHEVRON, f'aria-hidden="true" {_CHEVRON}'), encoding="utf-8")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("build-finished", hide_chevrons)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
