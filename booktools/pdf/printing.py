"""Print the joined pages, with page numbers in the contents and an outline."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, ViewportSize
from pypdf import PdfReader, PdfWriter

from ..browser import serve
from .one_page import OnePage

_PAPER = ViewportSize(width=680, height=980)  # A4 less the margins in print.css, in CSS pixels.
_HTML = "text/html; charset=utf-8"
_NUMBER_PAGES = """pages => document.querySelectorAll(".print-contents a").forEach(
    link => link.lastElementChild.textContent = pages[link.hash.slice(1)])"""


def _first_pages(pdf: PdfReader) -> dict[str, int]:
    """The index of the page on which each link's target fell."""
    return {
        name.lstrip("/"): pdf.get_destination_page_number(target) or 0
        for name, target in pdf.named_destinations.items()
    }


@contextmanager
def printable(book: OnePage, site: Path, browser: Browser) -> Iterator[Page]:
    """The whole book, typeset at the width of the paper."""
    with serve(site) as address, browser.new_page(viewport=_PAPER) as page:
        page.set_default_timeout(300_000)
        page.emulate_media(media="print", color_scheme="light")
        # Beside the real pages, so that their relative addresses hold.
        whole = f"{address}/chapters/whole-book.html"
        page.route(whole, lambda route: route.fulfill(body=book.html, content_type=_HTML))
        page.goto(whole)
        page.evaluate("() => document.fonts.ready")
        page.evaluate(Path(__file__).with_name("print.js").read_text(encoding="utf-8"))
        yield page


def print_book(site: Path, browser: Browser, target: Path) -> Path:
    """Print twice, because the contents need the page numbers of the first printing."""
    book = OnePage(site)
    with printable(book, site, browser) as page:
        draft = page.pdf(prefer_css_page_size=True, print_background=True)
        pages = _first_pages(PdfReader(io.BytesIO(draft)))
        page.evaluate(_NUMBER_PAGES, {name: index + 1 for name, index in pages.items()})
        final = page.pdf(prefer_css_page_size=True, print_background=True, tagged=True)
    writer = PdfWriter(clone_from=io.BytesIO(final))
    for chapter in book.chapters:
        parent = writer.add_outline_item(
            title=chapter.title, page_number=pages[chapter.anchor], is_open=False
        )
        for anchor, title in chapter.sections.items():
            writer.add_outline_item(title=title, page_number=pages[anchor], parent=parent)
    writer.add_metadata({"/Title": book.title, "/Author": book.author})
    writer.page_mode = "/UseOutlines"
    writer.write(target)
    return target
