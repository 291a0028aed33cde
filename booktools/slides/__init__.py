"""The Sphinx extension that makes a deck of each lecture in ``slides/``, from the built pages."""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from ..notebooks.launch import _VALUES
from .chapters import Chapters, SlideError
from .publishing import write_decks

_DECK = re.compile(r"\.\./slides/lecture-\d+\.html")


def link_to_decks(_app: Sphinx, tree: nodes.document) -> None:
    """A deck is no page of Sphinx's, which would report a Markdown link to it as broken."""
    for link in list(tree.findall(pending_xref)):
        if _DECK.fullmatch(link["reftarget"]):
            words = link.children[0].children
            link.replace_self(nodes.reference("", "", *words, refuri=link["reftarget"]))


def make_decks(app: Sphinx, failure: Exception | None) -> None:
    sources = sorted(Path(app.srcdir, "slides").glob("lecture-*.md"))
    if failure or not sources:  # A preview has none, as most of its pages are only headings.
        return
    values = {Path(page).name: data.get(_VALUES, []) for page, data in app.env.metadata.items()}
    try:
        write_decks(sources, Chapters(Path(app.outdir, "chapters"), values), Path(app.outdir))
    except SlideError as fault:
        raise ExtensionError(f"The slides do not match the book.\n{fault}") from None


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-read", link_to_decks)
    # After the workers have stopped (100), and before the formulas' style sheet is written (900).
    app.connect("build-finished", make_decks, priority=800)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
