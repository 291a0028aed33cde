"""Assemble a plain notebook from a chapter and the values of its ``eval`` roles."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from textwrap import indent

import jupytext
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from . import inline
from .blocks import Block, Blocks, UnknownMarkup
from .formulas import Formulas, outputs

Values = Iterable[tuple[str, str]]
"""Each expression in the prose with its ``text/plain`` result, in reading order."""

SITE_SLIDER = "site-slider"
"""The tag of a cell that feeds a slider of the site. Notebooks leave it out."""

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_FOLDED_TAGS = {"hide-input", "remove-input", "hide-cell", "remove-cell", "marker"}
_TITLE = re.compile(r"^# ", re.MULTILINE)


def read(path: Path) -> NotebookNode:
    """A page's cells, still in MyST."""
    return jupytext.reads(path.read_text(encoding="utf-8"), fmt="md:myst")


def _folded(code: str) -> NotebookNode:
    return new_code_cell(code, metadata={"jupyter": {"source_hidden": True}})


def _watching(parameters: Iterable[NotebookNode]) -> NotebookNode:
    """The cell that has the library put a note under a changed parameter."""
    published = "".join(f"    {cell.source!r},\n" for cell in parameters)
    return _folded(
        "# Remember the published parameters, to say when yours differ.\n"
        f"from shockprot_lib import book\n\nbook.watch_parameters(\n{published})"
    )


def guarded(marker: str) -> str:
    """After a restart a marker would fail, and its traceback would show the answer."""
    title, _, code = marker.partition("\n")
    advice = "○ The cells above have not run. Run them all, and then run this one again."
    return f'{title}\ntry:\n{indent(code, "    ")}\nexcept NameError:\n    print("{advice}")'


def _code(cell: NotebookNode, blocks: Blocks, formulas: Formulas) -> NotebookNode:
    tags = cell.metadata.get("tags", ())
    plain = new_code_cell(blocks.number_equations(cell.source))
    plain.outputs = outputs(cell.source, formulas, blocks.labels)
    if "parameters" in tags:  # Open, even where the site folds it.
        plain.metadata["tags"] = ["parameters"]
    elif _FOLDED_TAGS.intersection(tags):
        plain.metadata["jupyter"] = {"source_hidden": True}
    if "marker" in tags:
        plain.source = guarded(plain.source)
    if "starter" in tags:  # With the second tag, Run All goes on after a student's typing error.
        plain.metadata["tags"] = ["starter", "raises-exception"]
    return plain


def _arrange(parts: Iterable[Block | NotebookNode]) -> list[NotebookNode]:
    """Jupyter folds from a heading's cell to the next heading, so each heading starts a cell."""
    cells: list[NotebookNode] = []
    previous = "code"
    for part in parts:
        if not isinstance(part, Block):
            kind, cell = "code", part
        elif part.kind == "end":
            previous = "end"
            continue
        elif part.kind == "text" and previous in ("text", "heading"):
            cells[-1].source += f"\n{part.text}"
            continue
        elif not part.text.strip():
            continue
        else:
            kind, cell = part.kind, new_markdown_cell(part.text)
        if kind == "solution":
            cell.metadata["jp-MarkdownHeadingCollapsed"] = True
        elif previous == "end" and kind != "heading":
            cells.append(new_markdown_cell("#### After the exercise"))
        cells.append(cell)
        previous = kind
    return cells


def convert(
    page: NotebookNode,
    *,
    number: int | None,
    values: Values,
    link: Callable[[str], str | None],
    preface: str,
    closing: str,
    first_code: str = "",
    formulas: Formulas | None = None,
) -> NotebookNode:
    """The notebook, whose only outputs are `formulas`. `link` redirects a target in the book.

    `preface` comes first, then `first_code`, folded, and `closing` last. Run All unfolds the
    section in which it ends, so `closing` must start with a heading that takes it out of the last
    solution.
    """
    blocks = Blocks(number)
    parts: list[Block | NotebookNode] = []
    for cell in page.cells:
        if cell.cell_type == "code" and SITE_SLIDER not in cell.metadata.get("tags", ()):
            parts.append(_code(cell, blocks, formulas or {}))
        elif cell.cell_type == "markdown":
            parts += [*blocks.convert(cell.source), Block("")]
    cells = _arrange([*parts, Block(closing, "heading")])
    pending = list(values)

    def role(name: str, content: str) -> str:
        if name in ("eq", "prf:ref"):
            if content not in blocks.labels:
                raise UnknownMarkup(f"The reference to {content}, from outside its chapter,")
            return blocks.labels[content]
        if name != "eval":
            raise UnknownMarkup(f"The role {{{name}}}")
        for index, (expression, result) in enumerate(pending):
            if expression.split() == content.split():
                del pending[index]
                return inline.literal(re.sub(r"""^(['"])(.*)\1$""", r"\2", result))
        raise ValueError(f"The expression {content} was never evaluated.")

    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = inline.rewrite(cell.source, role, link).strip("\n")
    if number:
        cells[0].source = _TITLE.sub(f"# {number}. ", cells[0].source, count=1)
    if parameters := [cell for cell in cells if "parameters" in cell.metadata.get("tags", ())]:
        cells.insert(0, _watching(parameters))
    if first_code:
        cells.insert(0, _folded(first_code))
    if preface:
        cells.insert(0, new_markdown_cell(preface))
    for index, cell in enumerate(cells):
        cell.id = f"cell-{index}"  # They would be random, and no two builds would match.
    return new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})
