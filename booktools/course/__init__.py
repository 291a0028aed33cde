"""The course around the chapters: predictions, practice problems and exams.

As a Sphinx extension, it adds the ``predict`` directive and each chapter's practice problem, and
marks in the contents the chapters that the reader has done.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sphinx.application import Sphinx


def setup(app: "Sphinx") -> dict[str, Any]:
    from . import assets, predict, progress, section  # Notebooks and exams have no use for Sphinx.

    app.add_directive("predict", predict.Predict)
    # Before Sphinx collects the page's contents (500).
    app.connect("doctree-read", section.insert_practice, priority=400)
    app.connect("builder-inited", assets.write)
    app.connect("html-page-context", assets.attach)
    progress.connect(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
