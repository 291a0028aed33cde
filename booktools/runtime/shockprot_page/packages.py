"""Install the packages that the page downloads, and notice imports of those that are missing."""

import importlib
import os
import site
import sys
from zipfile import ZipFile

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


def install(name: str, archive: str) -> None:
    """Import the package too, since that should not count against the student's time."""
    if name == "numpy":  # Compiled modules cannot be imported from an archive.
        with ZipFile(archive) as opened:
            opened.extractall(site.getsitepackages()[0])
        os.remove(archive)
    else:
        sys.path.append(archive)
    importlib.invalidate_caches()
    importlib.import_module(name)
