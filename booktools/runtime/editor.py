"""Bundle CodeMirror and our settings for it into one script."""

import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from .cache import cached
from .downloads import node, node_modules, pins, run

_SOURCE = Path(__file__).with_name("browser") / "editor.mjs"
_NOTICE = "/*! Contains CodeMirror, whose licences are in ../../licences.html */"


def _licences(inputs: list[str], modules: Path) -> str:
    """Those of the packages that went into the bundle, with equal texts joined."""
    bundled = [(modules.parent / name).resolve() for name in inputs]
    holders: dict[str, list[str]] = {}
    for package in sorted([*modules.glob("[!@.]*"), *modules.glob("@*/*")]):
        if any(file.is_relative_to(package) for file in bundled):
            text = (package / "LICENSE").read_text(encoding="utf-8").strip()
            holders.setdefault(text, []).append(package.relative_to(modules).as_posix())
    return "\n\n\n".join(f"{', '.join(names)}:\n\n{text}" for text, names in holders.items())


def _make(folder: Path) -> None:
    modules = node_modules()
    # The bundler looks for packages in the folders above its input.
    with TemporaryDirectory(dir=modules.parent) as scratch:
        source, record = shutil.copy(_SOURCE, scratch), Path(scratch, "record.json")
        options = ["--bundle", "--minify", "--target=safari15.4", f"--banner:js={_NOTICE}"]
        options += [f"--outfile={folder / 'editor.js'}", f"--metafile={record}"]
        esbuild = [node(), modules / "esbuild/bin/esbuild"]
        run("bundle the editor", *esbuild, source, *options, folder=modules.parent)
        inputs = list(json.loads(record.read_bytes())["inputs"])
    (folder / "editor.txt").write_text(_licences(inputs, modules), encoding="utf-8")


def bundle() -> Path:
    """A folder with ``editor.js``, and its licences in ``editor.txt``."""
    inputs = [*pins("package-lock.json"), _SOURCE.read_bytes(), Path(__file__).read_bytes()]
    return cached("editor", inputs, _make)
