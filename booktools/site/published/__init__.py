"""The Sphinx extension for what a published book needs: a footer, a citation, previews, a 404."""

import os
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from shockprot_lib import __version__

from ...patching import require
from ...repository import find_repository, site_address
from . import citation, previews

PDF = "book.pdf"
OFFER_PDF = "SHOCKPROT_OFFER_PDF"
"""Set by ``booktools.pdf``, which prints the site once it is built, and puts `PDF` in it."""


def configure(_app: Sphinx, config: Config) -> None:
    """Tell the theme and the extensions where the book is published."""
    config.templates_path = [*config.templates_path, str(Path(__file__).with_name("templates"))]
    site, repository = site_address(), find_repository()
    config.ogp_site_name = config.html_title
    if site:
        config.html_baseurl = config.ogp_site_url = f"{site}/"
    config.notfound_urls_prefix = f"{urlsplit(site or '').path}/"
    if repository and repository.host in ("github.com", "gitlab.com"):  # All that the theme knows.
        config.html_theme_options |= {"repository_url": repository.url, "use_issues_button": True}


def add_citation_page(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    works = {"paper": citation.paper(), "book": citation.book(app.config.copyright)}
    yield "cite", {"title": "How to cite", **works}, "cite.html"


def fill_footer(
    app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: nodes.document | None
) -> None:
    context["book_version"] = __version__
    if os.environ.get(OFFER_PDF):
        context["book_pdf"] = context["pathto"](PDF, resource=True)
    if repository := app.config.book_repository:
        title = f"Typo in {page}.html, version {__version__}"
        context["book_typo"] = escape(repository.new_issue(title))


def name_buttons(
    _app: Sphinx, _page: str, _template: str, context: dict[str, Any], tree: nodes.document | None
) -> None:
    """The theme's ".pdf" only prints the page. Say so, and offer the real one beside it."""
    buttons = {button["label"]: button for button in context["header_buttons"]}
    if "source-issues-button" in buttons:
        buttons["source-issues-button"].update(tooltip="Report a typo", icon="fas fa-flag")
    if tree is None:  # Only a page with a source has downloads.
        return
    downloads = buttons.get("download-buttons", {}).get("buttons", [])
    printing = [button for button in downloads if button["label"] == "download-pdf-button"]
    require(printing, "the theme's download menu has a button that prints")
    printing[0].update(text="Print this page", tooltip=None, icon="fas fa-print")
    if "book_pdf" in context:
        whole = {"url": context["book_pdf"], "text": "Whole book (PDF)", "icon": "fas fa-file-pdf"}
        downloads.append({"type": "link", "label": "download-book", **whole})


def setup(app: Sphinx) -> dict[str, Any]:
    app.setup_extension("notfound.extension")
    app.setup_extension("sphinxext.opengraph")
    app.connect("config-inited", configure, priority=100)
    app.connect("html-collect-pages", add_citation_page)
    app.connect("html-page-context", previews.describe_page, priority=100)
    app.connect("html-page-context", fill_footer, priority=450)  # A 404 has its own pathto (400).
    app.connect("html-page-context", name_buttons, priority=600)  # The theme adds them at 501.
    app.connect("build-finished", previews.finish, priority=850)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
