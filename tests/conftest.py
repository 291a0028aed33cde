import gc
import os

import pytest
from filelock import FileLock
from hypothesis import settings

from booktools import browser as browsers
from booktools.build import ROOT, build
from shockprot_lib import datasets

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

PANEL = datasets.productivity.ADDRESS.rpartition("/")[2]
IN_CI = bool(os.environ.get("CI"))
gc.set_threshold(50_000)  # By default Python would search all our imports for garbage too often.


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than there are cores, since a test often waits for a browser or a download."""
    return (os.cpu_count() or 1) + 1


def pytest_ignore_collect(collection_path):
    """The tests' helpers have no doctests, so pytest need not import them to look."""
    is_helper = collection_path.suffix == ".py" and not collection_path.name.startswith("test_")
    return is_helper or None


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    skip = pytest.mark.skip(reason="builds a fresh environment; run with --clean-install")
    for item in items:
        if item.get_closest_marker("clean_install"):
            item.add_marker(pytest.mark.slow)
            if not (IN_CI or config.getoption("--clean-install")):
                item.add_marker(skip)
    if not os.environ.get("SHOCKPROT_BUILT"):
        # The first worker then builds the book at once, while the others test the library.
        items.sort(key=lambda item: "site" not in getattr(item, "fixturenames", ()))


def pytest_addoption(parser):
    parser.addoption("--clean-install", action="store_true", help="also test fresh installations")


@pytest.fixture(autouse=True)
def no_real_download(monkeypatch, tmp_path):
    monkeypatch.setattr(datasets, "_US_SOURCE", f"{tmp_path.as_uri()}/nowhere/")
    monkeypatch.setattr(datasets.productivity, "ADDRESS", f"{tmp_path.as_uri()}/nowhere/{PANEL}")


@pytest.fixture(scope="session")
def site(tmp_path_factory, worker_id):
    """The built book. SHOCKPROT_BUILT names a finished site to test instead of building one."""
    if built := os.environ.get("SHOCKPROT_BUILT"):
        return ROOT / built
    own = tmp_path_factory.getbasetemp()
    outcome = (own if worker_id == "master" else own.parent) / "build-failure.txt"
    with FileLock(outcome.with_suffix(".lock")):  # The first worker to ask builds it for all.
        if not outcome.exists():
            try:
                build()
                outcome.touch()
            except SystemExit as failure:
                outcome.write_text(str(failure), encoding="utf-8")
    if failure := outcome.read_text(encoding="utf-8"):
        pytest.fail(failure, pytrace=False)
    return ROOT / "_build" / "html"


@pytest.fixture(scope="session")
def browser():
    if browsers.find_chromium() is None:
        (pytest.fail if IN_CI else pytest.skip)(browsers.NO_BROWSER)
    with browsers.chromium() as chromium:
        yield chromium
