"""Spares a run of a chapter the pure work that an earlier run did on identical input.

The tests' process keeps the results. A failure is never kept, so it is raised every time.
"""

import hashlib
import pickle
from functools import partial

import sympy
import vl_convert

from tests import forks

_converted, _zeros = {}, set()


def _convert(call):
    key = hashlib.sha256(call).digest()
    if key not in _converted:
        name, arguments, options = pickle.loads(call)
        _converted[key] = getattr(vl_convert, name)(*arguments, **options)
    return _converted[key]


def _ask_to_convert(name, *arguments, **options):
    return forks.ask(_convert, pickle.dumps((name, arguments, options)))


def _is_known_zero(text):
    return text in _zeros


def _note_zero(text):
    _zeros.add(text)


def _simplify(simplify, expression, **options):
    if options or not isinstance(expression, sympy.Expr):
        return simplify(expression, **options)
    text = sympy.srepr(expression)  # It has each symbol's assumptions.
    if forks.ask(_is_known_zero, text):
        return sympy.S.Zero
    simpler = simplify(expression)
    if simpler is sympy.S.Zero:
        forks.ask(_note_zero, text)
    return simpler


def start():
    """Call this in a job. It also keeps vl-convert's threads out of it, so that it can branch."""
    for name in ("vegalite_to_vega", "vega_to_svg", "javascript_bundle"):
        setattr(vl_convert, name, partial(_ask_to_convert, name))
    sympy.simplify = partial(_simplify, sympy.simplify)
