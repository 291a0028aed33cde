"""How the build gets Python for the page, and what it does when it cannot."""

import os
import re
import subprocess
from zipfile import ZipFile

import pytest
from sphinx.errors import ExtensionError

from booktools import build, runtime
from booktools.runtime import cache, downloads
from booktools.site import licences
from booktools.site.licences.bundled import python_works


class App:
    def __init__(self, outdir):
        self.outdir = outdir


@pytest.fixture
def empty_cache(monkeypatch, tmp_path):
    """pip finds only what is in the folder `offered`."""
    (tmp_path / "offered").mkdir()
    monkeypatch.setenv(cache.SETTING, str(tmp_path / "cache"))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path / "offered"))
    return tmp_path / "cache"


def test_a_step_runs_once_for_each_input_and_leaves_nothing_if_it_fails(empty_cache):
    made = []
    first = cache.cached("step", [b"a", b"b"], made.append)
    assert cache.cached("step", [b"a", b"b"], made.append) == first and len(made) == 1
    os.utime(first, (0, 0))
    second = cache.cached("step", [b"ab"], made.append)
    with pytest.raises(ZeroDivisionError):
        cache.cached("step", [b"c"], lambda _: 1 / 0)
    assert second != first and list(empty_cache.iterdir()) == [second]


def test_without_the_packages_the_build_says_so_and_goes_on_except_in_ci(
    empty_cache, tmp_path, monkeypatch, capsys
):
    app = App(tmp_path / "site")
    monkeypatch.delenv("CI", raising=False)
    runtime.add_python(app)
    assert not runtime.available(app) and not app.outdir.exists()
    assert "Pyodide" not in next(licences.add_page(app))[1]["body"]
    sphinx = subprocess.CompletedProcess([], 0, "", f"noise\n{capsys.readouterr().err}")
    with monkeypatch.context() as patch:
        patch.setattr(subprocess, "run", lambda *_, **__: sphinx)
        build.build(tmp_path)
    said = capsys.readouterr().err
    assert said.startswith("This site is built without Python") and "could not get Node" in said
    monkeypatch.setenv("CI", "true")
    with pytest.raises(ExtensionError, match="could not get Node"):
        runtime.add_python(app)


def test_a_wheel_with_another_hash_is_refused(empty_cache, tmp_path):
    for name, version in re.findall(r"(\w+)==(\S+)", downloads.pins("wheels.txt")[0].decode()):
        with ZipFile(tmp_path / "offered" / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
            wheel.writestr(f"{name}-{version}.dist-info/WHEEL", "Wheel-Version: 1.0")
    with pytest.raises(downloads.StepFailed, match="Expected sha256"):
        downloads.wheel("numpy")


def test_a_second_build_runs_no_program_and_every_file_has_its_notice(tmp_path, monkeypatch):
    runtime.write(tmp_path / "first")
    monkeypatch.delattr(subprocess, "run")
    app = App(tmp_path / "second")
    runtime.add_python(app)
    assert runtime.available(app)
    assert licences.without_notice(app.outdir / "_static") == []
    notices = {work.name: work.licence for work in python_works()}
    assert "NumPy Developers" in notices["NumPy"] and "@lezer/python" in notices["CodeMirror"]


def test_the_lock_file_has_a_hash_for_each_package_and_names_no_registry():
    lock = downloads.pins("package-lock.json")[0].decode()
    assert lock.count('"node_modules/') == lock.count('"integrity"') > 10
    assert '"resolved"' not in lock
