"""The Sphinx extension that indexes the chapters' prose with Pagefind, for ``search.html``."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ExtensionError

from ...patching import require
from .prose import prose

_HERE = Path(__file__).parent
_ARTICLE = re.compile(r'<article class="bd-article">(.*)</article>', re.DOTALL)
_JOINING_DASH = re.compile(r"(?<=\w)–(?=\w)")
# Pagefind also writes interfaces of its own, which the site does not use.
_NEEDED = ["pagefind.js", "pagefind-entry.json", "*.pf_meta", "wasm.en.*", "index", "fragment"]
# Plain text weighs 1, and Pagefind squares these. The book puts a term in bold where it defines it.
_WEIGHTS = {"h1": 10, "h2": 5, "h3": 4, "strong": 3, ".proof > .admonition-title": 4}
# A page that announces a word beats one that only repeats it. search.js weighs these fields.
_FIELDS = {"headings": "h2", "aims": "h1 ~ .tip li"}
# These pages name many things that the chapters teach.
_LISTS = {"api", "bibliography", "departures", "lecturers", "notation", "project", "related"}
_WEIGHTS_IN_A_LIST = {"section": 0.4, "h1": 10, "h2, h3": 1}


def searchable(name: str, page: str) -> str:
    """A page cut down to what a search should find and quote."""
    found = _ARTICLE.search(page)
    require(found, "the theme puts a page's text in an article")
    assert found
    article = prose(found[1])
    for heading in article.select("section[id] > :is(h2, h3)"):
        assert heading.parent
        heading["id"] = heading.parent["id"]  # Pagefind links to a heading only by its own id.
    for selector, weight in (_WEIGHTS_IN_A_LIST if name in _LISTS else _WEIGHTS).items():
        for element in article.select(selector):
            element["data-pagefind-weight"] = str(weight)
    if name not in _LISTS:
        for field, selector in _FIELDS.items():
            words = " ".join(element.get_text() for element in article.select(selector))
            article.append(article.new_tag("i", attrs={"data-pagefind-meta": f"{field}:{words}"}))
    return f'<html lang="en"><body>{_JOINING_DASH.sub("-", str(article))}</body></html>'


def write_index(pages: dict[str, str], target: Path) -> None:
    """Index pages, given by names like ``chapters/star``."""
    with TemporaryDirectory() as folder:
        for name, page in pages.items():
            path = Path(folder, f"{name}.html")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(searchable(path.stem, page), encoding="utf-8")
        command = [sys.executable, "-m", "pagefind", "--site", folder]
        done = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", check=False
        )
        if done.returncode:
            raise ExtensionError(f"Pagefind could not index the book: {done.stderr}")
        shutil.rmtree(target, ignore_errors=True)
        target.mkdir(parents=True)
        for pattern in _NEEDED:
            written = list(Path(folder, "pagefind").glob(pattern))
            require(written, f"Pagefind writes {pattern}")
            for path in written:
                shutil.move(path, target)


def index_site(app: Sphinx, failure: Exception | None) -> None:
    if failure:
        return
    static = Path(app.outdir, "_static")
    for name in ("search.css", "search.js"):
        shutil.copy(_HERE / name, static)
    pages = {
        name: Path(app.outdir, f"{name}.html").read_text(encoding="utf-8")
        for name in [*sorted(app.env.found_docs), "cite"]  # A template makes that one.
    }
    try:
        write_index(pages, static / "pagefind")
    except ValueError as fault:  # A formula that cannot be typeset.
        raise ExtensionError(str(fault)) from None


def add_templates(_app: Sphinx, config: Config) -> None:
    config.templates_path = [*config.templates_path, str(_HERE / "templates")]


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", add_templates)
    app.connect("build-finished", index_site, priority=800)  # Before formulas are typeset (900).
    return {"parallel_read_safe": True, "parallel_write_safe": True}
