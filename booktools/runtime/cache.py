"""Keep the result of each slow step outside the repository, so that every build can reuse it."""

import hashlib
import os
import shutil
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

SETTING = "SHOCKPROT_BUILD_CACHE"
_KEPT_UNUSED = 30 * 24 * 3600  # seconds


def cached(step: str, inputs: Iterable[bytes], make: Callable[[Path], None]) -> Path:
    """The folder that `make` fills. It is called only if these inputs are new."""
    root = Path(os.environ.get(SETTING) or Path.home() / ".cache/shockprot/build").resolve()
    digest = hashlib.sha256(b"".join(hashlib.sha256(data).digest() for data in inputs))
    folder = root / f"{step}-{digest.hexdigest()[:16]}"
    if not folder.is_dir():
        root.mkdir(parents=True, exist_ok=True)
        _remove_unused(root, step)
        # The folder appears whole or not at all, even if the build is interrupted.
        with TemporaryDirectory(prefix=f"{step}-", dir=root) as scratch:
            draft = Path(scratch, "draft")
            draft.mkdir()
            make(draft)
            try:
                draft.rename(folder)
            except OSError:
                if not folder.is_dir():  # Otherwise another build has just made the same.
                    raise
    with suppress(OSError):  # A cache that cannot be written can still be read.
        os.utime(folder)
    return folder


def _remove_unused(root: Path, step: str) -> None:
    for folder in root.glob(f"{step}-{'[0-9a-f]' * 16}"):
        if folder.stat().st_mtime < time.time() - _KEPT_UNUSED:
            shutil.rmtree(folder, ignore_errors=True)
