"""The Sphinx extension that puts Python and an editor into the site's ``_static/python``.

``docs/python-on-the-page.md`` describes it.
"""

import json
import os
import shutil
import sys
import textwrap
import zlib
from pathlib import Path
from typing import Any
from weakref import WeakSet

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from ..build import NOTE
from . import archives, editor
from .downloads import StepFailed

FOLDER = "python"
_SCRIPTS = Path(__file__).with_name("browser")
_WITHOUT = (
    "This site is built without Python on the page, so its code exercises need the notebook.\n"
    "Build again once the cause below is mended."
)
_builds_with_python: WeakSet[Sphinx] = WeakSet()


def available(app: Sphinx) -> bool:
    """Whether this build has Python and the editor. It is known before any page is read."""
    return app in _builds_with_python


def stamped(file: Path) -> str:
    """The file's name with a stamp of its contents, so that no cache serves an old one."""
    return f"{file.name}?v={zlib.crc32(file.read_bytes()):08x}"


def write(folder: Path) -> None:
    """Fill the site's folder, or raise before anything is written."""
    made = [archives.packages(), archives.library()]
    script = editor.bundle() / "editor.js"
    downloads = [file for source in made for file in sorted(source.glob(f"*{archives.SUFFIX}"))]
    folder.mkdir(parents=True, exist_ok=True)
    for file in [*downloads, script, _SCRIPTS / "worker.js"]:
        shutil.copy(file, folder)
    files = {file.stem: {"url": stamped(file), "size": file.stat().st_size} for file in downloads}
    manifest = {"worker": stamped(folder / "worker.js"), "files": files}
    client = (_SCRIPTS / "python.js").read_text(encoding="utf-8")
    client = client.replace("= BUILT;", f"= {json.dumps(manifest)};")
    (folder / "python.js").write_text(client, encoding="utf-8")


def add_python(app: Sphinx) -> None:
    try:
        write(Path(app.outdir, "_static", FOLDER))
    except (StepFailed, OSError) as failure:
        if os.environ.get("CI"):
            raise ExtensionError(f"CI is set, so the site must have Python. {failure}") from None
        # Sphinx's own warnings would fail the build.
        print(textwrap.indent(f"{_WITHOUT}\n{failure}", NOTE), file=sys.stderr)
    else:
        _builds_with_python.add(app)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("builder-inited", add_python, priority=400)  # Before others ask `available`.
    return {"parallel_read_safe": True, "parallel_write_safe": True}
