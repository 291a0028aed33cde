"""The fork server imports this, to do once what every run of a chapter would do first."""

import gc
import io
from importlib import import_module

import sympy
from matplotlib.figure import Figure

MODULES = ["altair", "pandas", "scipy.optimize", "scipy.stats", "networkx", "tests.student"]
MODULES += ["IPython.core.interactiveshell", "shockprot_lib.explorers"]
MODULES += ["shockprot_lib.book.figures", "shockprot_lib.book.checks"]
# Libraries import these on first use.
MODULES += ["matplotlib.pyplot", "matplotlib.backends.backend_agg", "sympy.physics.units"]
MODULES += ["sympy.combinatorics", "sympy.tensor.tensor"]

for name in MODULES:
    import_module(name)

axes = Figure(layout="constrained").add_subplot(title=r"Fonts, and the parser of $\beta_1^2$")
axes.figure.savefig(io.StringIO(), format="svg")
sympy.simplify(sympy.sympify("sqrt(x) * exp(x) / (1 + x) - 1"))

gc.freeze()  # Otherwise each fork would search, and so copy, all that has been imported.
gc.set_threshold(50_000)
