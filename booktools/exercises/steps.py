"""Follow a name back through a chapter's statements, to find the few that give it its value."""

import ast
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from .names import names_in


@dataclass(frozen=True)
class Step:
    """One statement at the top level of a cell."""

    source: str
    sets: frozenset[str]
    reads: frozenset[str] = frozenset()
    packages: frozenset[str] = frozenset()
    is_import: bool = False
    is_function: bool = False


def _changed_in_place(node: ast.AST) -> Iterator[ast.expr]:
    """As in `W[i, j] = 1`, `graph.add_edge(i, j)`, `np.fill_diagonal(W, 0)` or `rng.normal()`."""
    match node:
        case ast.FunctionDef() | ast.Lambda():
            return
        case ast.Subscript(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()):
            yield node
        case ast.Expr(ast.Call(ast.Attribute(ast.Name("np" | "nx")), [first, *_])):
            yield first
        case ast.Expr(ast.Call(ast.Attribute(owner))):
            yield owner
        case ast.Name("rng", ast.Load()):
            yield node
    for child in ast.iter_child_nodes(node):
        yield from _changed_in_place(child)


def _root(node: ast.expr) -> str:
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def _statements(cell: str) -> Iterator[ast.stmt]:
    """A line that imports several names gives one statement for each, since some need more."""
    for statement in ast.parse(cell).body:
        if isinstance(statement, ast.ImportFrom):
            yield from (ast.ImportFrom(statement.module, [name], 0) for name in statement.names)
        else:
            yield statement


def steps_of(cells: Iterable[str]) -> list[Step]:
    steps: list[Step] = []
    for statement in (statement for cell in cells for statement in _statements(cell)):
        source = ast.unparse(statement)
        names = names_in(source)
        modules = {name for step in steps if step.is_import for name in step.sets}
        changed = {_root(node) for node in _changed_in_place(statement)} - modules - {""}
        step = Step(
            source,
            sets=frozenset(changed.union(names["sets"])),
            reads=frozenset(names["reads"]),
            packages=frozenset(names["packages"]),
            is_import=isinstance(statement, ast.Import | ast.ImportFrom),
            is_function=isinstance(statement, ast.FunctionDef),
        )
        steps.append(step)
    return steps


def needed(steps: Sequence[Step], names: Iterable[str]) -> list[int]:
    """The places of the steps that give these names the values that they have after them all."""
    found: set[int] = set()
    followed: set[tuple[str, int]] = set()

    def follow(name: str, before: int) -> None:
        if (name, before) in followed:
            return
        followed.add((name, before))
        place = next((i for i in reversed(range(before)) if name in steps[i].sets), None)
        if place is None:
            return
        found.add(place)
        for read in steps[place].reads:
            follow(read, place)
            if steps[place].is_function:  # Its body reads a name when it is called.
                follow(read, before)

    for name in names:
        follow(name, len(steps))
    return sorted(found)
