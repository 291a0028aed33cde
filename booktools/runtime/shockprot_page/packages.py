"""Import the packages that the page downloads, and notice imports of those that are missing."""

import gc
import importlib
import sys

# By module, the download that has it.
TO_FETCH = {"networkx": "networkx", "sympy": "sympy", "mpmath": "sympy"}
NOTEBOOK_ONLY = {
    "scipy": "SciPy",
    "pandas": "pandas",
    "matplotlib": "Matplotlib",
    "ipywidgets": "ipywidgets",
    "IPython": "IPython",
}


class MissingImports:
    """The last of Python's finders, so it hears only of modules that no other has found."""

    def __init__(self) -> None:
        self.names: list[str] = []

    def find_spec(self, name: str, _path: object = None, _target: object = None) -> None:
        self.names.append(name)


missing = MissingImports()
sys.meta_path.append(missing)


def preload(*packages: str) -> None:
    """Import what was just downloaded, since that should not count against the student's time."""
    gc.disable()
    for name in (*packages, f"{__package__}.runner"):
        importlib.import_module(name)
    gc.freeze()
    gc.enable()
