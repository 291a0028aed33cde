"""Changes each solution in one small way, and lists the changed ones that still pass.

Run ``python -m tests.mutants project`` after writing a marker. A mutant that passes is either
another right answer, or shows an input that the marker lacks.
"""

import ast
import sys
from copy import deepcopy
from dataclasses import replace
from functools import partial

from tests import marking, student

_OPERATORS = {
    ast.Add: [ast.Sub], ast.Sub: [ast.Add], ast.Mult: [ast.Div, ast.Add], ast.Div: [ast.Mult],
    ast.Pow: [ast.Mult], ast.MatMult: [ast.Mult], ast.Gt: [ast.GtE, ast.Lt],
    ast.Lt: [ast.LtE, ast.Gt],
}  # fmt: skip
_NAMES = {
    "max": "min", "min": "max", "maximum": "minimum", "sum": "mean", "mean": "sum", "any": "all",
    "ancestors": "descendants", "eigvals": "eigvalsh", "sorted": "list",
}  # fmt: skip


def _variants(node):
    """What a slip might put in the place of this part of the code."""

    def changed(**fields):
        return type(node)(**(dict(ast.iter_fields(node)) | fields))

    if isinstance(node, ast.BinOp):
        yield from (node.left, node.right, changed(left=node.right, right=node.left))
        yield from (changed(op=other()) for other in _OPERATORS.get(type(node.op), []))
    elif isinstance(node, ast.Compare):
        yield from (changed(ops=[other()]) for other in _OPERATORS.get(type(node.ops[0]), []))
    elif isinstance(node, ast.UnaryOp):
        yield node.operand
    elif isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        yield from (ast.Constant(node.value + step) for step in (1, -1))
    elif isinstance(node, ast.Call):
        yield from (argument for argument in node.args if not isinstance(argument, ast.Starred))
        yield from (
            changed(keywords=[k for k in node.keywords if k is not x]) for x in node.keywords
        )
    elif isinstance(node, ast.Attribute | ast.Subscript) and isinstance(node.ctx, ast.Load):
        yield node.value
        if getattr(node, "attr", None) in _NAMES:
            yield changed(attr=_NAMES[node.attr])
    elif isinstance(node, ast.Name) and node.id in _NAMES:
        yield changed(id=_NAMES[node.id])
    elif isinstance(node, ast.Assign | ast.AugAssign | ast.Expr | ast.If):
        yield ast.Pass()


def mutants(function):
    """Each mutant's source, with the old and the new text of the part that differs."""
    for node in ast.walk(function):
        for variant in _variants(node):
            # The copy takes the variant wherever it meets the node.
            mutant = deepcopy(function, {id(node): deepcopy(variant)})
            texts = (
                ast.unparse(ast.fix_missing_locations(tree)) for tree in (mutant, node, variant)
            )
            yield tuple(texts)


def _survivors(chapter, notebook):
    from shockprot_lib.book import marker

    marker._TIME_LIMIT = 3
    cells = student.cells(chapter)
    defined = {getattr(n, "name", None): n for code, _ in cells for n in ast.parse(code).body}
    lines = []
    for name in marking.starters(cells):
        tried = list(mutants(defined[f"{name}_solution"]))
        lines.append(f"{name}: of {len(tried)} mutants, these pass.")
        for source, old, new in tried:
            names = dict(notebook)
            exec(source, names)
            if _passes(marker.EXERCISES[name], names[f"{name}_solution"]):
                lines.append(f"    {old.splitlines()[0]}  ->  {new.splitlines()[0]}")
    return lines


def _passes(exercise, function):
    """Most mutants fail at once, which one input shows more quickly."""
    first = replace(exercise, cases=exercise.cases[:1], special={}, slips={})
    return all(e.judge(function).outcome == "passed" for e in (first, replace(exercise, slips={})))


if __name__ == "__main__":
    from tests import mutants as module  # The chapter's process finds `_survivors` by this name.

    for chapter in sys.argv[1:]:
        then = partial(module._survivors, chapter)
        print(*student.run_cells(student.cells(chapter), moving=False, then=then), sep="\n")
