"""The files that the browser downloads: Pyodide, and Python's packages compiled to bytecode.

Each is gzipped here, so that its size does not depend on the server.
"""

import gzip
import json
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from zipfile import ZipFile

from ..build import ROOT
from .cache import cached
from .downloads import node, node_modules, pins, run, wheel

Files = dict[str, bytes]
_HERE = Path(__file__).parent
# Some servers would unpack a file that ends in .gz, and others would not.
SUFFIX = ".bin"
_PYODIDE = {"loader": "pyodide.mjs", "glue": "pyodide.asm.mjs", "wasm": "pyodide.asm.wasm"}
_WHEELS = {"numpy": ["numpy"], "networkx": ["networkx"], "sympy": ["sympy", "mpmath"]}
# Tests, type stubs, metadata, and what serves only to compile extensions.
_NOT_NEEDED = re.compile(
    r"/(tests|benchmarks|f2py|_pyinstaller|_examples|include)/|_tests\.cpython|\.(dist-info|data)/"
    r"|\.(pyi|pxd|a)$"
)
_LARGEST_DATA_FILE = 30_000  # bytes


def _recipe() -> list[bytes]:
    scripts = [
        (_HERE / name).read_bytes() for name in ("archives.py", "bytecode.py", "compile.mjs")
    ]
    return [*pins("package-lock.json"), *scripts]


def _contents(archive: Path) -> Files:
    with ZipFile(archive) as opened:
        names = [name for name in opened.namelist() if not _NOT_NEEDED.search(name)]
        return {name: opened.read(name) for name in names}


def _write(folder: Path, name: str, data: bytes) -> None:
    (folder / f"{name}{SUFFIX}").write_bytes(gzip.compress(data, compresslevel=6, mtime=0))


def _compile(folder: Path, archives: dict[str, Files]) -> None:
    paths = [folder / f"{name}.zip" for name in archives]
    for path, files in zip(paths, archives.values(), strict=True):
        with ZipFile(path, "w") as archive:
            for name, data in files.items():
                archive.writestr(name, data)
    pyodide = node_modules() / "pyodide"
    run("compile Python's packages", node(), _HERE / "compile.mjs", pyodide, *paths)
    for path in paths:
        _write(folder, path.stem, path.read_bytes())
        path.unlink()


def _licences(package: str) -> str:
    with ZipFile(wheel(package)) as opened:
        names = [name for name in opened.namelist() if re.search("LICENSE|COPYING", name)]
        names.sort(key=lambda name: (".dist-info/" not in name, name.count("/")))
        return "\n\n".join(dict.fromkeys(opened.read(name).decode() for name in names))


def _make_packages(folder: Path) -> None:
    pyodide = node_modules() / "pyodide"
    archives = {"stdlib": _contents(pyodide / "python_stdlib.zip")}
    for name, packages in _WHEELS.items():
        archives[name] = {}
        for package in packages:
            archives[name] |= _contents(wheel(package))
            (folder / f"{package}.txt").write_text(_licences(package), encoding="utf-8")
    for name, file in _PYODIDE.items():
        _write(folder, name, (pyodide / file).read_bytes())
    # Pyodide's own list of packages would be fetched from another host.
    lock = json.loads((pyodide / "pyodide-lock.json").read_bytes()) | {"packages": {}}
    _write(folder, "lock", json.dumps(lock).encode())
    halves = [{"sympy": archives.pop("sympy")}, archives]  # They take about equally long.
    with ThreadPoolExecutor() as pool:
        list(pool.map(_compile, [folder, folder], halves))


def packages() -> Path:
    """A folder with Pyodide and the wheels, and the licences of each wheel in ``NAME.txt``."""
    return cached("packages", [*_recipe(), *pins("wheels.txt")], _make_packages)


def _our_files() -> Files:
    sources = sorted((ROOT / "shockprot_lib").rglob("*.py"))
    files = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in sources}
    for path in sorted((ROOT / "data").glob("*.csv")):
        if path.stat().st_size <= _LARGEST_DATA_FILE:
            files[f"shockprot_lib/data/{path.name}"] = path.read_bytes()
    for path in sorted((_HERE / "shockprot_page").glob("*.py")):
        files[path.relative_to(_HERE).as_posix()] = path.read_bytes()
    return files


def library() -> Path:
    """A folder with our own code. It changes often, so it is compiled apart from the packages."""
    files = _our_files()
    inputs = [*_recipe(), *map(str.encode, files), *files.values()]
    return cached("library", inputs, lambda folder: _compile(folder, {"library": files}))
