"""What the light install lacks: load it on first use, say what to install, or do without."""

import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from importlib.util import find_spec
from operator import length_hint
from typing import Any, TypeVar

_MODULES = {"vl-convert-python": "vl_convert", "ipython": "IPython"}
_PATIENCE = 2  # seconds of work before a bar is shown
_Item = TypeVar("_Item")


def installed(package: str) -> bool:
    return find_spec(_MODULES.get(package, package.replace("-", "_"))) is not None


def require(feature: str, *packages: str) -> None:
    """Raise an error that gives the command to install whichever of `packages` are missing."""
    missing = [name for name in packages if not installed(name)]
    if missing:
        arguments = " ".join(f'"{_with_versions(name)}"' for name in missing)
        raise ModuleNotFoundError(
            f"{feature} needs more than is installed. Run:\npython -m pip install {arguments}",
            name=missing[0],
        )


def on_first_use(package: str, homes: dict[str, tuple[str, ...]]) -> Callable[[str], Any]:
    """A package's ``__getattr__``. `homes` gives each name's module, and then what that needs."""

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        module, *needs = homes[name]
        require(name, *needs)
        return getattr(import_module(module, package), name)

    return load


def _with_versions(package: str) -> str:
    """The package with the versions that pyproject.toml allows, since the newest may not suit."""
    from importlib import metadata  # slow to import

    with suppress(metadata.PackageNotFoundError):
        for requirement in metadata.requires("shockprot-lib") or ():
            if re.split("[<>=]", requirement)[0] == package:
                return requirement
    return package


@contextmanager
def progress_bar(total: int, done: int, wanted: bool | None) -> Iterator[Callable[[int], object]]:
    """Yield a function that advances a bar. If `wanted` is None, only slow work shows one."""
    if wanted:
        require("A progress bar", "tqdm")
    if wanted is False or not installed("tqdm"):
        yield lambda _nodes: None
        return
    from tqdm import tqdm

    seconds = 0 if wanted else _PATIENCE
    with tqdm(total=total, initial=done, desc="ℓ", unit=" nodes", delay=seconds) as bar:
        yield bar.update


def with_progress(items: Iterable[_Item], unit: str, total: int | None = None) -> Iterator[_Item]:
    """The same items. If reading them is slow, a bar counts the rest, and goes when it is done."""
    total = total or length_hint(items)
    rest, start = iter(items), time.monotonic()
    for done, item in enumerate(rest, 1):
        yield item
        if time.monotonic() - start > _PATIENCE:
            if installed("tqdm"):
                from tqdm import tqdm

                rest = tqdm(rest, "Reading", total, unit=f" {unit}", initial=done, leave=False)
            break
    yield from rest


def is_instance(value: object, module: str, *classes: str) -> bool:
    """`isinstance` that imports nothing: whoever holds such a value has imported its module."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, c) for c in classes))
