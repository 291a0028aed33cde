"""The Sphinx extension that lets a student write code on the page, and have it marked there.

``docs/code-exercises.md`` describes it.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sphinx.application import Sphinx


def setup(app: "Sphinx") -> dict[str, Any]:
    from . import assets, boxes  # Recipes are tested without Sphinx.

    app.add_post_transform(boxes.AddBoxes)
    app.add_css_file(assets.STYLESHEET, priority=900)
    app.connect("builder-inited", assets.write)
    app.connect("html-page-context", assets.attach)
    app.connect("build-finished", assets.write_notebooks)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
