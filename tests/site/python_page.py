"""A bare page with only Python and the editor, so that their tests need no built book."""

from booktools import runtime

PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Python</title>
<head><link rel="icon" href="data:,"></head>
<div id="box"></div><button>After</button>
<script src="_static/python/python.js"></script><script src="_static/python/editor.js"></script>"""
SETUP = ["import numpy as np\nfrom shockprot_lib import book", "def _secret(x):\n    return 1 / x"]
MARKER = """book.mark(
    "norm",
    inputs=lambda rng, n: (rng.uniform(1, 4, n).round(1),),
    answer=lambda y: np.linalg.norm(y),
    slips={},
)"""
RIGHT = "def norm(y):\n    return sum(y**2) ** 0.5"
ENDLESS = "def norm(y):\n    while True: y = y + 1"
STUBBORN = """def norm(y):
    while True:
        try:
            while True:
                y = y + 1
        except BaseException:
            pass"""


def write_page(folder):
    """The page is ``book/index.html``, under a sub-path."""
    runtime.write(folder / "book" / "_static" / "python")
    (folder / "book" / "index.html").write_text(PAGE, encoding="utf-8")
    return folder


def request(source, **changes):
    cells = [{"name": "norm", "source": source}]
    return {"setup": SETUP, "cells": cells, "then": MARKER, "exercise": "norm"} | changes
