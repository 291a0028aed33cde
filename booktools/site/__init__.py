"""The Sphinx extension that makes the built site self-contained and its explorers live."""

import multiprocessing
import os
import re
import shutil
import zlib
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.util import logging
from sphinx_proof.domain import ProofDomain

from shockprot_lib.book.checks import STRICT
from shockprot_lib.explorers.engine import assets

from ..patching import require
from ..typesetting import fonts, mathematics
from . import explorer_numbers, explorers, kernels, lazy
from .joining import compact, join_scripts
from .slimming import ICON_FONT, slim

_STATIC = Path(__file__).with_name("static")
_SCRIPTS = ("book.js", "nearing.js", "copying.js", "printing.js")
_UNWANTED = re.compile(r"thebe|mathjax|widget-state|design-tabs|sphinx-design", re.IGNORECASE)
_UNWANTED_SCRIPT = re.compile(r'<script [^>]*(src="https?:|widget-state)')
_RAW_REPR = re.compile(r"np\.\w+\(|array\(|\d\.\d{9}")
logger = logging.getLogger(__name__)


def write_styles(app: Sphinx) -> None:
    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    (static / "explorer.css").write_text(assets.read("explorer.css"), encoding="utf-8")
    (static / "lab.css").write_text(assets.lab_style(), encoding="utf-8")
    (static / "lab.js").write_text(compact(explorers.lab_script()), encoding="utf-8")
    for name in ("book.css", *_SCRIPTS):
        shutil.copy(_STATIC / name, static)


def finish_pages(app: Sphinx, failure: Exception | None) -> None:
    """Bundle the scripts, typeset the pages and lighten them. No page asks another host for a file.

    The bundler and the typesetter start threads, and forking a process that has threads is unsafe
    on macOS. So this waits until Sphinx has forked its last worker.
    """
    if failure:
        return
    static = Path(app.outdir, "_static")
    script = explorers.page_script().encode()
    (static / "explorer.js").write_bytes(script)
    stamped = f'explorer.js?v={zlib.crc32(script):08x}"'  # So that no cache serves an old one.
    pages = {}
    generated = {path.stem for path in Path(app.outdir).glob("*.html")} - {"index"}  # A redirect.
    for name in sorted(app.env.found_docs | generated):
        path = Path(app.outdir, f"{name}.html")
        page = re.sub(r'explorer\.js(\?\w+=\w+)?"', stamped, path.read_text(encoding="utf-8"))
        require(stamped in page or "_static/explorer.js" not in page, "we can stamp explorer.js")
        require(not _UNWANTED_SCRIPT.search(page), "we can drop a page's unwanted scripts")
        try:
            explorer_numbers.check(page)
            pages[path] = mathematics.typeset(lazy.move_out(page, path, Path(app.outdir)))
        except ValueError as fault:
            raise ExtensionError(f"{name}: {fault}") from None
    mathematics.write_stylesheet(static)
    pages = join_scripts(slim(pages, static), static)
    files = fonts.font_files((static / "site.css").read_text(encoding="utf-8"))
    for path, page in pages.items():
        families = [ICON_FONT, *mathematics.fonts_in(page)]
        path.write_text(fonts.ask_early(page, families, files), encoding="utf-8")


def choose_scripts(
    app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: nodes.document | None
) -> None:
    """Give a page the explorers' script if it has one, and drop what the book never uses."""
    if "data-view=" in context.get("body", ""):
        app.add_css_file("lab.css", priority=901)
        app.add_js_file("lab.js", loading_method="defer")
    if "sp-explorer" in context.get("body", ""):
        app.add_js_file("explorer.js", loading_method="defer")
    for kind in ("script_files", "css_files"):
        context[kind][:] = [
            file
            for file in context[kind]
            if not _UNWANTED.search(f"{file.filename}{file.attributes}")
        ]


def refuse_raw_numbers(_app: Sphinx, tree: nodes.document) -> None:
    """Warn, and so fail the build, when a number reaches the prose without being formatted."""
    for paragraph in tree.findall(nodes.paragraph):
        for part in paragraph.findall(nodes.inline):
            if "output" in part["classes"] and _RAW_REPR.search(part.astext()):
                logger.warning("Format %s with book.num", part.astext(), location=paragraph)


def _merge_nothing(_domain: ProofDomain, _pages: list[str], data: dict[str, Any]) -> None:
    require(data.keys() <= {"version"}, "sphinx-proof keeps nothing in its domain's data")


def run_chapters_in_parallel(app: Sphinx) -> None:
    """Jupyter Book has no option for this."""
    # Two for each core, since a worker often waits for its kernel and the shares are uneven.
    workers = min(2 * (os.cpu_count() or 1), 4) if os.name == "posix" else 1
    app.parallel = workers
    # It acts only once every page has been read, but does not declare that it is safe.
    numbering = app.extensions["sphinx_multitoc_numbering"]
    require(numbering.parallel_read_safe is None, "sphinx-multitoc-numbering declares no safety")
    numbering.parallel_read_safe = True
    # sphinx-proof merges its theorems elsewhere, and leaves this required step undefined.
    require("merge_domaindata" not in vars(ProofDomain), "sphinx-proof has no merge_domaindata")
    ProofDomain.merge_domaindata = _merge_nothing

    read_by_workers: list[str] = []

    def note_pages(_app: Sphinx, _env: object, pages: list[str], _other: object) -> None:
        read_by_workers.extend(pages)

    def confirm(_app: Sphinx, _env: object) -> None:
        require(read_by_workers or workers == 1, "setting app.parallel makes Sphinx use workers")

    app.connect("env-merge-info", note_pages)
    app.connect("env-updated", confirm)


def stop_workers(_app: Sphinx, _failure: Exception | None) -> None:
    """A worker that has run a kernel ignores Sphinx's request to stop, so a failure would hang."""
    for worker in multiprocessing.active_children():
        worker.kill()


def setup(app: Sphinx) -> dict[str, Any]:
    os.environ[assets.BUILDING_SITE] = os.environ[STRICT] = "1"
    kernels.avoid_ports()
    app.add_css_file(mathematics.STYLESHEET, priority=800)
    app.add_css_file("explorer.css", priority=900)
    app.add_css_file("book.css", priority=900)
    for name in _SCRIPTS:
        app.add_js_file(name)
    app.connect("builder-inited", write_styles)
    app.connect("builder-inited", run_chapters_in_parallel)
    app.connect("doctree-read", refuse_raw_numbers)
    app.connect("html-page-context", choose_scripts, priority=900)
    app.connect("build-finished", stop_workers, priority=100)
    app.connect("build-finished", finish_pages, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
