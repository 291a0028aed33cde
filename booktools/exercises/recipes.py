"""What the page must run for each code exercise, worked out from the cells of its chapter."""

import ast
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from shockprot_lib.datasets.files import DATA

from ..notebooks.convert import SITE_SLIDER, read
from .names import US_TABLE, names_in
from .steps import Step, needed, steps_of

LOADABLE = {"networkx", "sympy"}
"""The packages that the page can load on request."""
_HERE = Path(__file__).parent


@dataclass(frozen=True)
class Recipe:
    """The book's code for one exercise, or for one cell that uses the student's functions."""

    kind: Literal["exercise", "tables", "slider"]
    cell: str
    """The starter, or the cell under `book.ready`."""
    functions: list[str]
    """The function that the student writes, or those that the cell waits for."""
    then: str
    """What runs after the student's code."""
    steps: Sequence[Step]
    """The chapter's statements that may run before it."""

    def _setup(self, names: list[str]) -> dict[str, Any]:
        places = needed(self.steps, names)
        packages = {package for place in places for package in self.steps[place].packages}
        return {"steps": places, "packages": sorted(packages)}

    @property
    def packages(self) -> list[str]:
        own = names_in(self.then)
        return sorted({*own["packages"], *self._setup(own["reads"])["packages"]})

    @property
    def lacking(self) -> list[str]:
        """The packages for which it needs the notebook."""
        return [package for package in self.packages if package not in LOADABLE]

    def for_page(self) -> dict[str, Any]:
        """`offered` has the setup of each name of the chapter, in case the student reads it."""
        reads = names_in(self.then)["reads"]
        names = sorted({name for step in self.steps for name in step.sets})
        return {
            "steps": [step.source for step in self.steps],
            "required": {"steps": needed(self.steps, reads), "packages": self.packages},
            "offered": {name: self._setup([name]) for name in names},
            "loadable": sorted(LOADABLE),
            "then": self.then,
        }


def _waiting(cell: str) -> tuple[list[str], str] | None:
    """For a cell under `if book.ready(…):`, the functions that it waits for, and its body."""
    match ast.parse(cell).body:
        case [ast.If(ast.Call(ast.Attribute(ast.Name("book"), "ready"), names), body)]:
            return [ast.literal_eval(name) for name in names], "\n".join(map(ast.unparse, body))
    return None


def _bringing_us_table() -> Step:
    source = f"""from shockprot_lib.datasets.files import DATA as _DATA
if not (_DATA / {US_TABLE!r}).exists():
    (_DATA / {US_TABLE!r}).write_bytes({(DATA / US_TABLE).read_bytes()!r})"""
    return Step(source, sets=frozenset([US_TABLE]))


def recipes(chapter: Path) -> Iterator[Recipe]:
    """In the order of the page."""
    code = [cell for cell in read(chapter).cells if cell.cell_type == "code"]
    cells = [(cell.source, cell.metadata.get("tags", ())) for cell in code]
    is_books = ["starter" not in tags and not _waiting(source) for source, tags in cells]

    uses_table = any(US_TABLE in names_in(source)["reads"] for source, _ in cells)
    first = [_bringing_us_table()] if uses_table else []

    def steps_before(place: int) -> list[Step]:
        """With the later solutions too, by which a student may skip an exercise."""
        books = [(i, source) for i, (source, _) in enumerate(cells) if is_books[i]]
        later = steps_of(source for i, source in books if i > place)
        solutions = [s for s in later if s.is_function and min(s.sets).endswith("_solution")]
        return first + steps_of(source for i, source in books if i < place) + solutions

    for place, (source, tags) in enumerate(cells):
        if "starter" in tags:
            marker, _ = cells[place + 1]
            yield Recipe("exercise", source, names_in(source)["sets"], marker, steps_before(place))
        elif waiting := _waiting(source):
            functions, body = waiting
            if SITE_SLIDER in tags:
                yield Recipe("slider", source, functions, body, steps_before(place))
            else:
                keeping = (_HERE / "tables.py").read_text(encoding="utf-8")
                yield Recipe("tables", source, functions, keeping + body, steps_before(place))
