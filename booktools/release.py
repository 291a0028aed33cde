"""The releases, for comparison with today's book."""

import importlib.util
import io
import subprocess
import sys
import zipfile
from pathlib import Path
from types import ModuleType

from .build import ROOT

COMMITS = ("5cb5d71", "f95eaa7", "cbe76f6")
"""Oldest first. The tests keep every one of them working."""


def unpack(commit: str, folder: Path) -> Path:
    """Write a release's files into a folder. Raises LookupError where git does not have it."""
    command = ["git", "archive", "--format=zip", commit]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, check=False)
    if done.returncode:
        raise LookupError(
            f"This copy's history does not reach commit {commit}. Run `git fetch --unshallow`."
        )
    zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(folder)
    return folder


def load(commit: str, folder: Path) -> ModuleType:
    """Unpack a release, and import its library under another name. Its imports are all relative."""
    source = unpack(commit, folder) / "shockprot_lib/__init__.py"
    spec = importlib.util.spec_from_file_location(f"released_{commit}", source)
    assert spec and spec.loader
    sys.modules[spec.name] = library = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(library)
    return library
