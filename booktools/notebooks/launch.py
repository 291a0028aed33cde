"""The Sphinx extension that gives each chapter a notebook to download and a Binder button."""

from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from myst_nb.core.variables import RetrievalError, render_variable_outputs
from myst_nb.ext.eval import EvalRoleAny, eval_warning, retrieve_eval_data
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging

from ..contents import contents
from ..repository import find_repository, site_address
from .blocks import UnknownMarkup
from .editions import for_binder, for_download, notebook_pages
from .formulas import displayed

_VALUES = "eval_values"
_FORMULAS = "displayed_formulas"
logger = logging.getLogger(__name__)


class RecordedEval(EvalRoleAny):
    """The ``eval`` role, keeping its results so that no chapter has to run twice."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        try:
            outputs = retrieve_eval_data(self.document, self.text)
        except RetrievalError as failure:
            return [], [eval_warning(str(failure), self.document, self.line)]
        for output in outputs:
            output.metadata["strip_text_quotes"] = True
        # Sphinx carries a page's metadata back from the worker that read it.
        env = self.document.settings.env
        values = env.metadata[env.docname].setdefault(_VALUES, [])
        values.append((self.text, outputs[-1].data.get("text/plain", "")))
        shown = render_variable_outputs(outputs, self.document, self.line, self.source, inline=True)
        return shown, []


def record_formulas(app: Sphinx, _tree: nodes.document) -> None:
    """Keep the formulas in the executed copy of a page, which MyST-NB has just written."""
    env: Any = app.env  # MyST-NB adds its settings to it.
    executed = Path(env.mystnb_config.output_folder, f"{env.docname}.ipynb")
    if executed.exists():
        env.metadata[env.docname][_FORMULAS] = displayed(nbformat.read(executed, 4).cells)


def prepare(app: Sphinx, _config: Config) -> None:
    """Runs once MyST-NB has registered the role that ours replaces."""
    app.add_role("eval", RecordedEval(), override=True)
    app.config.book_repository = find_repository()


def offer_notebook(
    app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: nodes.document | None
) -> None:
    """Write the notebook where the theme's download menu expects it, and add the buttons."""
    root, repository = Path(app.srcdir), app.config.book_repository
    entry = next((entry for entry in contents() if entry.file == page), None)
    if entry is None or entry not in notebook_pages(root):
        return
    metadata = app.env.metadata[page]
    values = metadata.get(_VALUES, [])
    try:
        for_binder(root, entry, values)  # Better to fail here than when Binder builds its image.
    except UnknownMarkup as failure:
        logger.warning("%s", failure, location=page)
        return
    if "kernelspec" not in metadata:
        return
    context["ipynb_source"] = f"{page}.ipynb"
    path = Path(app.outdir, "_sources", context["ipynb_source"])
    path.parent.mkdir(parents=True, exist_ok=True)
    formulas = metadata.get(_FORMULAS)
    nbformat.write(for_download(root, entry, values, repository, site_address(), formulas), path)
    if repository:
        # The theme's own button would open the MyST source.
        context["header_buttons"].append(
            {
                "type": "link",
                "url": repository.binder(f"notebooks/{entry.name}.ipynb"),
                "text": "Binder",
                "tooltip": "Run this chapter on Binder",
                "icon": "fas fa-rocket",
                "label": "launch-binder",
            }
        )


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_config_value("book_repository", None, "")
    app.connect("config-inited", prepare)
    app.connect("doctree-read", record_formulas)
    # After the theme has made its list of buttons (500), and before it fills it (501).
    app.connect("builder-inited", lambda _: app.connect("html-page-context", offer_notebook))
    return {"parallel_read_safe": True, "parallel_write_safe": True}
