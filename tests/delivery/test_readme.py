"""The README's commands for the book. Those for the library are in test_installation.py.

`.ci/run` itself builds the book with only `requirements.txt` installed, and runs the tests.
"""

import os
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import time
from urllib.request import ProxyHandler, build_opener

import pytest
from pypdf import PdfReader

from booktools.browser import find_chromium
from booktools.build import ROOT
from tests.delivery import readme
from tests.delivery.environments import fresh_variables, install_quickly

SERVE, TEST, TEST_SLOW, EXAM = readme.commands("make serve")

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="needs make")


def test_ci_builds_the_book_before_it_installs_the_development_packages():
    run = re.findall(r"^make .*", (ROOT / ".ci/run").read_text("utf-8"), re.MULTILINE)
    assert run[0] == "make book" and {TEST, TEST_SLOW} <= set(run)
    assert "requirements-dev" not in recipe("make book") + recipe(SERVE)


def recipe(command):
    """What make would run in a fresh clone, as one would type it in the active environment."""
    dry_run = [*shlex.split(command), "--dry-run", "--always-make", "PYTHON=python"]
    text = subprocess.check_output(dry_run, cwd=ROOT, env=fresh_variables(), text=True)
    text = text.replace(".venv/bin/python", "python").replace("python -m pip", "pip")
    return re.sub(r" --quiet| -n auto .* worksteal", "", text)


def test_the_commands_without_make_are_those_that_make_runs():
    typed = [line for line in readme.commands("-m venv") if "activate" not in line]
    made = recipe(f"{SERVE} test")
    assert re.search(".*".join(map(re.escape, typed)), made, re.DOTALL), made
    assert sum("pip install" in line for line in typed) == made.count("pip install")


def fetch_when_up(address, server):
    deadline = time.monotonic() + 60
    while True:
        try:
            return build_opener(ProxyHandler({})).open(address, timeout=10).read()
        except OSError:
            assert server.poll() is None and time.monotonic() < deadline
            time.sleep(0.2)


@pytest.mark.clean_install
def test_a_fresh_clone_writes_an_exam_and_serves_the_book(checkout, site, tmp_path):
    clone = shutil.copytree(checkout, tmp_path / "clone")
    # CI's own `make book` has pip fetch these same packages, so here make finds them in place.
    subprocess.run([sys.executable, "-m", "venv", clone / ".venv"], check=True)
    install_quickly(clone / ".venv/bin/python", "-r", "requirements.txt", cwd=clone)
    options = {"cwd": clone, "env": fresh_variables() | {"PYTHON": sys.executable}}
    subprocess.run(shlex.split(EXAM), check=True, **options)
    assert not list(clone.glob(".venv/lib/*/site-packages/playwright"))
    for name, words in [("paper", "Student number"), ("key", "Worked key")]:
        path = clone / "_build/exam/seed-7" / name
        assert words in path.with_suffix(".html").read_text("utf-8")
        if find_chromium():
            assert words in PdfReader(path.with_suffix(".pdf")).pages[0].extract_text()

    (clone / "_build/html").symlink_to(site)  # In place of a second build.
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [*shlex.split(SERVE), "--assume-old=book", f"PORT={port}"]
    with subprocess.Popen(command, start_new_session=True, **options) as server:
        try:
            page = fetch_when_up(f"http://127.0.0.1:{port}/chapters/intro.html", server)
        finally:
            os.killpg(server.pid, signal.SIGTERM)
    assert page == (site / "chapters/intro.html").read_bytes()
