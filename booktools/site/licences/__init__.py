"""The Sphinx extension that gives the site a page of licences, and lets nothing in without one."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from html import escape
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from ... import runtime
from ...build import ROOT
from .bundled import Work, python_works, works

PAGE = "licences"
_JOINED_FROM_OURS = {"course.js", "lab.js", "library.bin"}
_OPENING = """<h1>Licences</h1>
<p>The book's text and figures are under <a href="https://creativecommons.org/licenses/by/4.0/">CC
BY 4.0</a>, and its code is under the MIT licence. The site also carries other people's work, on the
terms below. Its style sheets keep only the rules that the book uses.</p>"""


def _fold(name: str, licence: str) -> str:
    summary = f"<summary>The licence of {escape(name)}</summary>"
    return f"<details>{summary}<pre>{escape(licence)}</pre></details>"


def _section(work: Work) -> str:
    files = ", ".join(f"<code>{escape(name)}</code>" for name in work.files)
    where = f" In {files}." if files else ""
    opening = f"<h2>{escape(work.name)}</h2><p>{escape(work.use)}{where}</p>"
    return opening + _fold(work.name, work.licence)


def _works_in(static: Path) -> list[Work]:
    has_python = (static / runtime.FOLDER / "python.js").exists()
    return works() + (python_works() if has_python else [])


def add_page(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    own = "\n\n".join(
        (ROOT / name).read_text(encoding="utf-8") for name in ("LICENSE-TEXT", "LICENSE")
    )
    parts = [
        _OPENING,
        _fold("this book", own),
        *map(_section, _works_in(Path(app.outdir, "_static"))),
    ]
    body = f'<section class="sp-licences">{"".join(parts)}</section>'
    yield PAGE, {"title": "Licences", "body": body}, "page.html"


def without_notice(static: Path) -> list[str]:
    """The files in the site's ``_static`` that are neither ours nor part of a listed work."""
    sources = [*(ROOT / "booktools").rglob("*.*"), *(ROOT / "shockprot_lib").rglob("*.*")]
    ours = _JOINED_FROM_OURS | {source.name for source in sources}
    patterns = [pattern for work in _works_in(static) for pattern in work.files]
    others = [file for file in static.rglob("*") if file.is_file() and file.name not in ours]
    names = sorted(file.relative_to(static).as_posix() for file in others)
    return [name for name in names if not any(fnmatchcase(name, one) for one in patterns)]


def without_link(site: Path) -> list[str]:
    """The pages and decks that do not lead to the licences. ``index.html`` only redirects."""
    pages = {*site.glob("*.html"), *site.glob("[!_]*/*.html")}
    pages -= {site / "index.html", site / f"{PAGE}.html"}
    unlinked = (page for page in pages if f'{PAGE}.html"' not in page.read_text(encoding="utf-8"))
    return sorted(page.relative_to(site).as_posix() for page in unlinked)


def check_site(app: Sphinx, failure: Exception | None) -> None:
    if failure:
        return
    if files := without_notice(Path(app.outdir, "_static")):
        raise ExtensionError(
            f"These files in _static have no licence notice: {', '.join(files)}. "
            "List them in booktools/site/licences/bundled.py."
        )
    if pages := without_link(Path(app.outdir)):
        raise ExtensionError(f"These pages do not link to the licences: {', '.join(pages)}.")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("html-collect-pages", add_page)
    app.connect("build-finished", check_site, priority=950)  # After the pages are finished (900).
    return {"parallel_read_safe": True, "parallel_write_safe": True}
