import os
import subprocess

import nbformat
import pytest

from booktools.build import ROOT
from booktools.preview import build_alone
from booktools.release import COMMITS
from booktools.site.published import OFFER_PDF
from tests.delivery.environments import Present, git, snapshot
from tests.delivery.lab import Lab

SETTINGS = ["SHOCKPROT_REPOSITORY", "SHOCKPROT_BRANCH", "SHOCKPROT_SITE", "GITHUB_BASE_REF"]
SETTINGS += ["GITHUB_SERVER_URL", "GITHUB_REPOSITORY", "GITHUB_REF_NAME", OFFER_PDF]


def forget_settings(patch):
    for name in SETTINGS:
        patch.delenv(name, raising=False)


@pytest.fixture
def no_settings(monkeypatch):
    forget_settings(monkeypatch)


@pytest.fixture(scope="session")
def history():
    """For tests that need the releases' commits, which CI must have."""
    try:
        git(ROOT, "cat-file", "-e", COMMITS[0])
    except (subprocess.CalledProcessError, FileNotFoundError):
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("This copy's history does not reach the releases. Run `git fetch --unshallow`.")


@pytest.fixture(scope="session")
def checkout(tmp_path_factory):
    return snapshot(tmp_path_factory.mktemp("checkout"))


@pytest.fixture(scope="session")
def fork_site(tmp_path_factory):
    """One chapter, built with the variables that the workflow has in a fork."""
    with pytest.MonkeyPatch.context() as patch:
        forget_settings(patch)
        patch.setenv("GITHUB_SERVER_URL", "https://github.com")
        patch.setenv("GITHUB_REPOSITORY", "lecturer/course")
        patch.setenv("GITHUB_REF_NAME", "autumn")
        patch.setenv("SHOCKPROT_SITE", "https://lecturer.github.io/course")
        patch.setenv(OFFER_PDF, "1")
        return build_alone(["minmax"], tmp_path_factory.mktemp("fork"))


@pytest.fixture
def jupyter(browser, tmp_path, sources):
    """JupyterLab, having run the test's `sources` as cells. It may ask no other host."""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), tmp_path / "lab.ipynb")
    with (
        Present(tmp_path).jupyterlab(tmp_path) as server,
        browser.new_page(viewport={"width": 1400, "height": 1200}) as page,
    ):
        opened = Lab(page, *server)
        opened.open("lab/tree/lab.ipynb")
        opened.run_all()
        yield opened
        assert opened.outside_requests == []
