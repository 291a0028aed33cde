"""Undo what a run did to the interpreter, so that only the code on the screen is judged."""

import builtins
import math
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

import shockprot_lib
from shockprot_lib import book

_MODULES = (builtins, math, np, np.linalg, np.random, shockprot_lib, book)


@contextmanager
def undone_afterwards() -> Iterator[None]:
    """A slip such as ``np.sqrt = 2`` would otherwise outlive the line that made it."""
    contents = [(vars(module), dict(vars(module))) for module in _MODULES]
    depth = sys.getrecursionlimit()
    try:
        with np.errstate(), np.printoptions(), warnings.catch_warnings():
            yield
    finally:
        for current, earlier in contents:
            current.update(earlier)
        sys.setrecursionlimit(depth)
        book.marker.EXERCISES.clear()
