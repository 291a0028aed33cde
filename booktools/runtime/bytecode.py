"""Replace the sources in an archive with bytecode. ``compile.mjs`` runs this in Pyodide."""

import marshal
import warnings
from importlib.util import MAGIC_NUMBER
from zipfile import ZipFile, ZipInfo

# The flags, and then the date and size of a source, which is not there to be compared.
_HEADER = MAGIC_NUMBER + bytes(12)


def compile_archive(source: str, target: str) -> None:
    with ZipFile(source) as old, ZipFile(target, "w") as new:
        for name in old.namelist():
            data = old.read(name)
            if name.endswith(".py"):
                with warnings.catch_warnings(action="ignore"):
                    code = compile(data, name, "exec", dont_inherit=True)
                name, data = f"{name}c", _HEADER + marshal.dumps(code)
            new.writestr(
                ZipInfo(name), data
            )  # With no date, so that equal inputs give equal files.
