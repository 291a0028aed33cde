"""NumPy expressions that run both here and in a browser with no kernel.

An explorer states each live quantity once, as a string such as ``"maximum(1, y / level)"``.
`parse` turns it into a tree of plain lists, which `evaluate` here and its twin in
``static/formulas.js`` both walk. Values are numbers, strings, vectors and matrices.
"""

import ast
import re
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...support.text import listing
from .arrays import as_in_browser, holds
from .operations import FUNCTIONS, OPERATORS, Operation

Tree = list[Any]

_SYNTAX = {
    ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv", ast.Pow: "pow",
    ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge", ast.Eq: "eq", ast.NotEq: "ne",
    ast.And: "and", ast.Or: "or", ast.Not: "not", ast.USub: "neg", ast.MatMult: "matmul",
}  # fmt: skip
_OPERATIONS = FUNCTIONS | OPERATORS
_ARGUMENT_COUNTS = {
    "arange": (1, 2), "round": (1, 2), "maximum": (2,), "minimum": (2,), "reaches": (2,),
    "interp": (3,), "where": (3,), "matrix": (4,), "waterfill_value": (2, 3),
}  # fmt: skip
_ALONG_A_VECTOR = ("argmax", "argmin", "cumsum", "max", "mean", "min", "sum")
_FORMAT = re.compile(r"(\.[0-9]{1,2}[f%]|\.[1-9][0-9]?g)?")
_TEMPLATE_PART = re.compile(
    r"""(?P<text>(?:[^{}]|\{\{|\}\})+)
    | \{ (?P<formula>(?:'[^']*'|"[^"]*"|[^{}'"])+?) (?::(?P<spec>[^{}\]'"]*))? \}
    | (?P<stray>[{}])""",
    re.VERBOSE,
)


def _syntax(formula: object) -> ast.expr:
    try:
        return ast.parse(str(formula).strip(), mode="eval").body
    except SyntaxError as error:
        raise ValueError(f"The formula {formula!r} is not valid Python: {error.msg}.") from None


def parse(formula: str | float) -> Tree:
    """The tree of a formula. A number, True or False stands for itself."""
    return _tree(_syntax(formula))


def parse_template(template: str) -> Tree:
    """The tree of a sentence with formulas in braces. The rest is text, whatever it holds."""
    parts: list[ast.expr] = []
    for text, formula, spec, stray in _TEMPLATE_PART.findall(template):
        if stray:
            raise ValueError(
                f"The readout {template!r} has a {stray!r} that encloses no formula. "
                "To show a brace, write it twice."
            )
        if text:
            parts.append(ast.Constant(text.replace("{{", "{").replace("}}", "}")))
        else:
            parts.append(ast.FormattedValue(_syntax(formula), -1, ast.Constant(spec)))
    return _tree(ast.JoinedStr(parts))


def _tree(node: ast.expr | None) -> Tree:
    match node:
        case None:
            return ["value", None]
        case ast.Constant(str() | bool() | None as value):
            return ["value", value]
        case ast.Constant(int() | float() as value) if value <= sys.float_info.max:
            return ["value", value if value <= 2**53 else float(value)]
        case ast.Name(name):
            return ["name", name]
        case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if type(op) in _SYNTAX:
            return [_SYNTAX[type(op)], _tree(left), _tree(right)]
        case ast.BoolOp(logic, [first, *rest]):
            right = rest[0] if len(rest) == 1 else ast.BoolOp(logic, rest)
            return [_SYNTAX[type(logic)], _tree(first), _tree(right)]
        case ast.UnaryOp(sign, operand) if type(sign) in _SYNTAX:
            return [_SYNTAX[type(sign)], _tree(operand)]
        case ast.IfExp(test, body, orelse):
            return ["if", _tree(test), _tree(body), _tree(orelse)]
        case ast.Call(ast.Name(name), [values, ast.Constant(0)], []) if name in _ALONG_A_VECTOR:
            return [name, _tree(values)]  # NumPy's second argument is the axis.
        case ast.Call(ast.Name(name), arguments, []) if name in FUNCTIONS:
            counts = _ARGUMENT_COUNTS.get(name, (1,))
            if len(arguments) not in counts:
                raise ValueError(
                    f"A browser cannot run {ast.unparse(node)!r}. The number of arguments to "
                    f"{name} must be {' or '.join(map(str, counts))}."
                )
            return [name, *map(_tree, arguments)]
        case ast.Subscript(values, ast.Slice(start, stop, None)):
            return ["slice", _tree(values), _tree(start), _tree(stop)]
        case ast.Subscript(values, index):
            return ["index", _tree(values), _tree(index)]
        case ast.List(items):
            return ["list", *map(_tree, items)]
        case ast.JoinedStr(parts):
            return ["join", *map(_tree, parts)]
        case ast.FormattedValue(shown, -1, style):
            spec = evaluate(_tree(style), {}) if style else ""
            if _FORMAT.fullmatch(spec):
                return ["format", _tree(shown), ["value", spec]]
    raise ValueError(
        f"A browser cannot run {ast.unparse(node)!r}. Formulas may use arithmetic, comparisons, "
        f"indexing, the formats .2f, .3g and .0%, and the functions {listing(sorted(FUNCTIONS))}."
    )


def evaluate(tree: Tree, state: Mapping[str, Any]) -> Any:
    """The value of a tree, with its names looked up in `state`."""
    kind, *parts = tree
    if kind == "value":
        return parts[0]
    if kind == "name":
        if parts[0] not in state:
            raise ValueError(f"A formula uses {parts[0]!r}, but the names are {sorted(state)}.")
        return state[parts[0]]
    if kind == "if":
        test = _apply("if", holds, [evaluate(parts[0], state)])
        return evaluate(parts[1] if test else parts[2], state)
    operands = [evaluate(part, state) for part in parts]
    result = _apply(kind, _OPERATIONS[kind], operands)
    is_plain = not any(isinstance(operand, np.ndarray | np.generic) for operand in operands)
    # As in Python itself, an operator on plain numbers gives a plain number.
    if kind in OPERATORS and is_plain and isinstance(result, np.generic):
        return result.item()
    return result


def _apply(name: str, operation: Operation, operands: list[Any]) -> Any:
    try:
        with np.errstate(all="ignore"):
            return as_in_browser(operation(*operands))
    except ValueError as error:
        shown = listing(map(_described, operands))
        raise ValueError(f"A formula cannot apply {name!r} to {shown}: {error}.") from None


def _described(value: Any) -> str:
    if np.ndim(value):
        return f"an array of shape {np.shape(value)}"
    return repr(np.asarray(value).item())
