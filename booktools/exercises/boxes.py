"""Put a box to write in at each starter, and keep the marker's answer off the page."""

from html import escape
from pathlib import Path, PurePosixPath
from typing import Any

from docutils import nodes
from myst_nb.sphinx_ import HideInputCells
from sphinx.transforms.post_transforms import SphinxPostTransform

from .. import runtime
from ..runtime.archives import SUFFIX
from .assets import FOLDER, save_data
from .recipes import LOADABLE, Recipe, recipes

_TITLES = {"scipy": "SciPy", "matplotlib": "Matplotlib"}
_TYPING = 'spellcheck="false" autocapitalize="off" autocorrect="off" autocomplete="off" wrap="off"'
_ABOUT = (
    "Your code is saved and run in your browser, which downloads Python ({:.0f} MB) when you start "
    "to type. To try your function, call it on a line below it."
)
_KEYS = "Shift+Enter checks your code. To leave the box, press Esc and then Tab."
_NO_PYTHON = "This copy of the site was built without Python, so only the notebook marks your code."
_BUTTONS = {"tables": "Make the table from my code", "slider": "Draw my protection"}


def _raw(html: str) -> nodes.raw:
    return nodes.raw("", html, format="html")


def _code(cell: nodes.Element) -> str:
    return "".join(block.astext() for block in cell.findall(nodes.literal_block)).strip()


class AddBoxes(SphinxPostTransform):
    # Before `quiet` gathers folded code, which would put the marker's answer on the page.
    default_priority = HideInputCells.default_priority - 2
    formats = ("html",)

    def run(self, **_: Any) -> None:
        containers = self.document.findall(nodes.container)
        cells = [cell for cell in containers if cell.get("nb_element") == "cell_code"]
        markers = [cell for cell in cells if "tag_marker" in cell["classes"]]
        if not markers:
            return
        for marker in markers:
            marker.parent.remove(marker)
        by_code = {_code(cell): cell for cell in cells}
        in_notebook: set[str] = set()
        for number, recipe in enumerate(recipes(Path(self.env.doc2path(self.env.docname)))):
            cell = by_code[recipe.cell.strip()]
            if recipe.lacking or in_notebook.intersection(recipe.functions):
                if recipe.kind != "exercise":
                    continue
                in_notebook.update(recipe.functions)
                parts = [cell, _raw(self._only_in_notebook(recipe))]
            else:
                address = save_data(self.app, f"{self._page.name}-{number}", recipe.for_page())
                make = self._box if recipe.kind == "exercise" else self._panel
                parts = make(recipe, cell, f'data-recipe="{address}"')
            place = cell.parent.index(cell)
            cell.parent[place : place + 1] = parts

    @property
    def _page(self) -> PurePosixPath:
        return PurePosixPath(self.env.docname)

    def _ways_to_notebook(self) -> str:
        ways = f'<a href="../_sources/{self._page}.ipynb" download>download it</a>'
        if repository := self.config.book_repository:
            binder = escape(repository.binder(f"notebooks/{self._page.name}.ipynb"))
            ways += f' or <a href="{binder}">open it on Binder</a>'
        return f"<span>: {ways}</span>."

    def _only_in_notebook(self, recipe: Recipe) -> str:
        packages = " and ".join(_TITLES.get(package, package) for package in recipe.lacking)
        return (
            f'<p class="sp-starter">This exercise needs the notebook, because the site cannot run '
            f"{packages}. Fill it in and have it marked in the notebook"
            f"{self._ways_to_notebook()}</p>"
        )

    def _about(self, recipe: Recipe) -> str:
        if not runtime.available(self.app):
            return _NO_PYTHON
        files = Path(self.app.outdir, "_static", runtime.FOLDER).glob(f"*{SUFFIX}")
        unused = LOADABLE.difference(recipe.packages)
        size = sum(file.stat().st_size for file in files if file.stem not in unused)
        return f'{_ABOUT.format(size / 1e6)} <span class="sp-keys">{_KEYS}</span>'

    def _box(self, recipe: Recipe, cell: nodes.Element, data: str) -> list[nodes.Node]:
        """The starter's own cell stays, for paper and for a browser without scripts."""
        (name,) = recipe.functions
        rows = len(recipe.cell.splitlines())
        notebook = f"{FOLDER}/{self._page.name}.ipynb.js"
        opening = f'<div data-exercise="{name}" {data} data-notebook="{notebook}">'
        # The class sp-starter keeps all of these words out of the search.
        rest = f"""<p class="sp-starter">Fill this in, and have it marked, on the site or in the
            notebook{self._ways_to_notebook()}</p></div>
            <div class="sp-starter sp-work pst-js-only">
            <div class="sp-code"><textarea aria-label="Your code for {name}" rows="{rows}"
            {_TYPING}>{escape(recipe.cell)}</textarea></div>
            <div class="sp-tools"><button type="button" data-do="check">Check</button>
            <button type="button" data-do="restart">Start again</button>
            <button type="button" data-do="download">Download notebook</button></div>
            <p class="sp-about">{self._about(recipe)}</p>
            <div class="sp-notices" aria-live="polite"></div>
            <div role="status"></div></div></div>"""
        return [_raw(f'{opening}<div class="sp-unwritten">'), cell, _raw(rest)]

    def _panel(self, recipe: Recipe, cell: nodes.Element, data: str) -> list[nodes.Node]:
        """A button that runs the cell on the student's functions. A slider's cell is not shown."""
        panel = f"""<div class="sp-starter sp-work pst-js-only" data-shows="{recipe.kind}" {data}
            data-waits="{" ".join(recipe.functions)}"><div class="sp-tools">
            <button type="button" data-do="show">{_BUTTONS[recipe.kind]}</button></div>
            <div role="status"></div></div>"""
        return [_raw(panel)] if recipe.kind == "slider" else [cell, _raw(panel)]
