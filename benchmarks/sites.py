"""Today's site and the latest release's, served side by side as a web host would."""

import gzip
import io
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from playwright.sync_api import Browser

from booktools import release
from booktools.browser import QuietHandler, chromium, serve
from booktools.build import ROOT, build

from .report import Row, duration

RELEASE = release.COMMITS[-1]


def built_site() -> Path:
    built = ROOT / "_build" / "html"
    return built if (built / "index.html").exists() else build()


def released_site() -> Path:
    folder = ROOT / "_build" / f"release-{RELEASE}"
    if not (folder / "_build" / "html" / "index.html").exists():
        release.unpack(RELEASE, folder)
        its_library = os.environ | {"PYTHONPATH": str(folder)}
        command = [sys.executable, "-m", "booktools.build"]
        subprocess.run(command, cwd=folder, env=its_library, check=True, stdout=subprocess.DEVNULL)
    return folder / "_build" / "html"


def counterpart(page: str) -> str:
    """The release's page of that name. One that it lacks is held to its chapter on dollars."""
    return page if (released_site() / f"{page}.html").exists() else "chapters/dollars"


@cache
def gzipped(file: Path) -> bytes:
    return gzip.compress(file.read_bytes(), 6)


class _Compressing(QuietHandler):
    """Serves gzipped files, over connections that stay open."""

    protocol_version = "HTTP/1.1"

    def send_head(self) -> BinaryIO | None:
        file = Path(self.translate_path(self.path))
        if not file.is_file():
            return super().send_head()
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(file))
        self.send_header("Content-Encoding", "gzip")
        self.send_header("Content-Length", str(len(gzipped(file))))
        self.end_headers()
        return io.BytesIO(gzipped(file))


class Sites(NamedTuple):
    """A browser, and the addresses of the two sites."""

    browser: Browser
    ours: str
    theirs: str


@contextmanager
def both_sites() -> Iterator[Sites]:
    with (
        serve(built_site(), _Compressing) as ours,
        serve(released_site(), _Compressing) as theirs,
        chromium() as browser,
    ):
        yield Sites(browser, ours, theirs)


def redraws(
    work: str, sites: Sites, timed: Callable[[str], ArrayLike], rounds: int, target: float | None
) -> Row:
    """The sites take turns. `timed` takes an address and gives the time of each redraw there."""
    passes = [
        [np.percentile(np.array(timed(site)), [50, 95]) for site in (sites.ours, sites.theirs)]
        for _ in range(rounds)
    ]
    (median, slow), (old_median, old_slow) = np.median(passes, axis=0).tolist()
    return Row(
        work,
        f"median {duration(median)}, 95th percentile {duration(slow)}",
        f"commit {RELEASE}: {duration(old_median)} and {duration(old_slow)}",
        f"{median / old_median:.2f}× and {slow / old_slow:.2f}×",
        f"{target}× at the 95th percentile" if target else "",
        slow <= target * old_slow if target else None,
    )
