"""On the site, a code exercise shows its starter and the way to the notebook that marks it."""

from html import escape
from pathlib import PurePosixPath
from typing import Any

from docutils import nodes
from myst_nb.sphinx_ import HideInputCells
from sphinx.transforms.post_transforms import SphinxPostTransform


class ShowStarters(SphinxPostTransform):
    # Before `quiet` gathers folded code, which would put the marker's answer on the page.
    default_priority = HideInputCells.default_priority - 2
    formats = ("html",)

    def run(self, **_: Any) -> None:
        for cell in list(self.document.findall(nodes.container)):
            if "tag_marker" in cell["classes"]:
                cell.parent.replace(cell, nodes.raw("", self._way_to_notebook(), format="html"))

    def _way_to_notebook(self) -> str:
        page = PurePosixPath(self.env.docname)
        ways = f'<a href="../_sources/{page}.ipynb" download>download it</a>'
        if repository := self.config.book_repository:
            binder = escape(repository.binder(f"notebooks/{page.name}.ipynb"))
            ways += f' or <a href="{binder}">open it on Binder</a>'
        words = "Fill this in, and have it marked, in the notebook"
        return f'<p class="sp-starter">{words}<span>: {ways}</span>.</p>'
