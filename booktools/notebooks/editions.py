"""The two editions of a notebook: alone as a download, and among its siblings on Binder."""

import re
from functools import partial
from pathlib import Path
from urllib.parse import quote

from myst_parser.mdit_to_docutils.base import default_slugify
from nbformat import NotebookNode

from ..contents import Entry, contents
from ..course import practice
from ..course.problems import PROBLEMS
from ..repository import Repository
from .blocks import headings
from .convert import Values, convert, read
from .formulas import Formulas
from .library import how_to_install, version_check

_RUN = (
    "Choose **Run ▸ Run All Cells** to draw the figures and start any widgets. Click a folded "
    "cell or solution to open it. To try other values, edit the cells that set them and run all "
    "again: figures and checks follow, but numbers in the text stay as published."
)
# Run All leaves the reader at the end, even when the first cell stopped it.
_NOTHING_RAN = "If Run All drew nothing, go back to the top: the first cell says what to install."
_CREDIT = (
    "From *Protecting Networks Against Shocks*, by the book's contributors. "
    "Text: [CC BY 4.0](https://creativecommons.org/licenses/by/4.0/). Code: MIT licence."
)
_EXERCISES = re.compile(r"^(?=## Exercises$)", re.MULTILINE)


def source(root: Path, entry: Entry) -> Path:
    return root / f"{entry.file}.md"


def notebook_pages(root: Path) -> list[Entry]:
    """Every page but those that only Sphinx can fill in, such as the API reference."""
    return [e for e in contents() if "{eval-rst}" not in source(root, e).read_text("utf-8")]


def _with_practice(root: Path, entry: Entry) -> NotebookNode:
    """A page's cells, with its practice problem where the site has it."""
    page = read(source(root, entry))
    if problem := PROBLEMS.get(entry.name):
        for cell in page.cells:
            if cell.cell_type == "markdown":
                cell.source = _EXERCISES.sub(
                    lambda _: f"{practice.as_markdown(problem)}\n\n", cell.source
                )
    return page


def _to_site(site: str | None, target: str) -> str | None:
    page, mark, anchor = target.partition("#")
    return f"{site}/chapters/{Path(page).stem}.html{mark}{anchor}" if site and page else None


def _to_sibling(root: Path, here: Entry, target: str) -> str | None:
    page, _, anchor = target.partition("#")
    name = Path(page).stem or here.name
    entry = next((entry for entry in notebook_pages(root) if entry.name == name), None)
    if entry is None:
        return None
    for title in headings(source(root, entry).read_text("utf-8")) if anchor else ():
        if default_slugify(title) == anchor:  # Jupyter keeps a heading's case and punctuation.
            return f"{name}.ipynb#{quote(title.replace(' ', '-'))}"
    return f"{name}.ipynb"


def for_download(
    root: Path,
    entry: Entry,
    values: Values,
    repository: Repository | None,
    site: str | None,
    formulas: Formulas | None = None,
) -> NotebookNode:
    """A notebook that says how to install the library, and links only to the web."""
    return convert(
        _with_practice(root, entry),
        number=entry.number,
        values=values,
        formulas=formulas,
        link=partial(_to_site, site),
        preface=f"{how_to_install(repository)}\n\n{_RUN}",
        first_code=version_check(repository),
        closing=f"## The rest of the book\n\n{_NOTHING_RAN}\n\n{_CREDIT}"
        + (f" Read on at <{site}/>." if site else ""),
    )


def for_binder(
    root: Path, entry: Entry, values: Values, formulas: Formulas | None = None
) -> NotebookNode:
    """A notebook that links to the others in its folder."""
    page, pages = _with_practice(root, entry), notebook_pages(root)
    following = pages[(pages.index(entry) + 1) % len(pages)]
    title = headings(source(root, following).read_text("utf-8"))[0]
    return convert(
        page,
        number=entry.number,
        values=values,
        formulas=formulas,
        link=partial(_to_sibling, root, entry),
        preface=_RUN if any(cell.cell_type == "code" for cell in page.cells) else "",
        closing=f"## Read on\n\n[{title}]({following.name}.md)\n\n{_CREDIT}",
    )
