"""Open the built site in Chromium, served on loopback."""

import os
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # Playwright is a development package, and exams are printed without it.
    from playwright.sync_api import Browser, Page

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
_PATIENCE = 120  # seconds
# Parts of Chromium's own window that are web pages. Each new window would spend time on them.
_UNSEEN_PARTS = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,PreloadTopChromeWebUI"
NO_BROWSER = "No Chromium found. Install it, or set CHROMIUM to the path of Chrome or Chromium."
NO_PLAYWRIGHT = (
    "Playwright, which drives the browser, is not installed. Install it from the book's folder:\n"
    f"  {sys.executable} -m pip install -r requirements-dev.txt"
)


def find_chromium() -> str | None:
    """The browser named by $CHROMIUM, or else one on the PATH."""
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)


def print_file(page: Path, program: str) -> Path:
    """Print an HTML file to a PDF beside it, by Chromium's command line. Raises OSError."""
    target = page.resolve().with_suffix(".pdf")
    target.unlink(missing_ok=True)
    with TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        # The sandbox cannot start as root or in most containers, and the page is our own.
        command = [program, "--headless", "--disable-gpu", "--no-sandbox"]
        command += ["--disable-background-networking", f"--user-data-dir={profile}"]
        command += ["--no-pdf-header-footer", f"--print-to-pdf={target}", page.resolve().as_uri()]
        try:
            done = subprocess.run(command, capture_output=True, timeout=_PATIENCE, check=False)
        except subprocess.TimeoutExpired:
            raise OSError(f"{program} did not finish in {_PATIENCE} seconds") from None
    if not target.exists():
        said = done.stderr.decode(errors="replace").strip()[-300:]
        raise OSError(f"{program} wrote no PDF. {said}".strip())
    return target


def what_to_install() -> str:
    """What `chromium` needs and this computer lacks, or an empty text."""
    advice = [] if find_spec("playwright") else [NO_PLAYWRIGHT]
    if find_chromium() is None:
        advice.append(NO_BROWSER)
    return "\n".join(advice)


def _disabled_features(browser: "Browser") -> str:
    """Ours and Playwright's, since Chromium obeys only the last list that it is given."""
    command = browser.new_browser_cdp_session().send("SystemInfo.getInfo")["commandLine"]
    return ",".join([*re.findall(r'--disable-features="?([\w,]+)', command), _UNSEEN_PARTS])


@contextmanager
def chromium() -> Iterator["Browser"]:
    """A headless browser."""
    if advice := what_to_install():
        raise SystemExit(advice)
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launch = partial(playwright.chromium.launch, executable_path=find_chromium())
        with launch(args=["--disable-gpu"]) as trial:
            features = _disabled_features(trial)
        browser = launch(args=["--disable-gpu", f"--disable-features={features}"])
        try:
            yield browser
        finally:
            browser.close()


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: Any, **__: Any) -> None:
        pass


@contextmanager
def serve(folder: Path, handler: type[QuietHandler] = QuietHandler) -> Iterator[str]:
    """Serve a folder on a free port, and yield its address."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def laid_out(page: "Page") -> None:
    """Wait until the fonts are loaded and all sections are there: opening.js adds them in turn."""
    page.wait_for_function("() => !document.querySelector('.sp-loading')")
    page.evaluate("() => document.fonts.ready.then(() => {})")


def settle(page: "Page") -> None:
    """Wake every explorer, and wait until all are drawn and the page is laid out."""
    page.evaluate("() => void dispatchEvent(new Event('sp-fetch-all'))")
    # All at once, since an explorer draws again when its section appears.
    unready = ".sp-loading, .sp-explorer:not(.sp-awake), .sp-explorer[aria-busy]"
    page.wait_for_function("unready => !document.querySelector(unready)", arg=unready)
    laid_out(page)


def load_pictures(page: "Page") -> None:
    """Fetch the pictures that wait for the reader to near them."""
    page.eval_on_selector_all("img", "all => all.forEach(image => image.loading = 'eager')")
    page.wait_for_function("() => [...document.images].every(image => image.complete)")


def unfold(page: "Page") -> None:
    """Open every solution."""
    page.eval_on_selector_all(".toggle-hidden .toggle-button", "all => all.forEach(b => b.click())")
    page.wait_for_timeout(600)  # The folds open with an animation.
