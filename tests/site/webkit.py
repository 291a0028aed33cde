"""Safari's engine, as Debian and Ubuntu package it, on a screen of its own."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from selenium.webdriver import WebKitGTK, WebKitGTKOptions, WebKitGTKService

from booktools.browser import QuietHandler

MISSING = "No WebKit found. On Debian or Ubuntu, install webkit2gtk-driver and xvfb."
# WebKit's driver reports no errors, so each page keeps its own. Capturing hears of missing files.
_LISTENER = b"""<script>
window.faults = [];
addEventListener("error", (e) => faults.push(e.message ?? e.target.outerHTML), true);
addEventListener("unhandledrejection", (e) => faults.push(String(e.reason)));
console.error = (...parts) => faults.push(parts.join(" "));
</script>"""


class ListeningHandler(QuietHandler):
    def do_GET(self):
        path = Path(self.translate_path(self.path))
        if path.suffix != ".html" or not path.is_file():
            return super().do_GET()
        self.send_response(200)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        self.end_headers()
        self.wfile.write(path.read_bytes().replace(b"<head>", b"<head>" + _LISTENER, 1))


def find_programs():
    """The screen, the driver and the browser, or None if one is missing."""
    browser = next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser"), None)
    programs = shutil.which("Xvfb"), shutil.which("WebKitWebDriver"), browser
    return programs if all(programs) else None


@contextmanager
def _screen(program):
    command = [program, "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1400x1100x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


@contextmanager
def webkit(screen, driver, browser):
    options = WebKitGTKOptions()
    options.binary_location = str(browser)
    options.add_argument("--automation")
    offline = patch.dict(os.environ, SE_OFFLINE="true", SE_AVOID_STATS="true")
    with offline, _screen(screen) as display:
        settings = {"DISPLAY": display, "GDK_BACKEND": "x11", "NO_AT_BRIDGE": "1"}
        settings["WEBKIT_DISABLE_COMPOSITING_MODE"] = "1"  # The screen has no graphics card.
        service = WebKitGTKService(driver, env=os.environ | settings)
        with WebKitGTK(options=options, service=service) as window:
            window.set_window_size(500, 1000)
            yield window
