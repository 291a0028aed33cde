"""The library, installed as a reader would and used far from the checkout."""

import json
import shlex
import shutil
import subprocess
import sys

import nbformat
import pytest

import shockprot_lib as sl
from booktools import release
from booktools.notebooks.library import version_check
from booktools.repository import Repository
from tests.delivery import readme
from tests.delivery.environments import Environment, install_quickly

pytestmark = pytest.mark.clean_install

EXAMPLES = """
import json
import shockprot_lib as sl

star = sl.cobb_douglas(sl.datasets.star(10), 0.58)
eleven = sl.cobb_douglas(sl.datasets.eleven_nodes(), 0.58)
found = {
    "values": [
        star.protect(4, "mean").value,
        eleven.protect(4, "total").value,
        sl.waterfill(sl.datasets.us_centrality("mean"), 25).value,
        sl.waterfill(sl.datasets.us_centrality("total", year=1972), 25).value,
    ]
}
"""
EXPLORER = """
explorer = sl.explore(eleven)
shown = explorer._repr_mimebundle_()
found |= {
    "file": sl.__file__,
    "forms": list(shown),
    "still": "<svg" in shown["text/html"],
    "script": "vega.View" in explorer.children[-1].get_state()["_esm"],
}
print(json.dumps(found))
"""


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """Shared, because the dependencies are the slow part and are the same for all routes."""
    return Environment(tmp_path_factory.mktemp("reader"))


@pytest.fixture(scope="module", params=["readme", "wheel", "git"])
def reader(request, environment, checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    source = shutil.copytree(checkout, folder / "source")
    if request.param == "wheel":  # By way of the sdist, so that it too must be complete.
        subprocess.run([sys.executable, "-m", "build", "--outdir", folder, source], check=True)
        command = ["pip", "install", *folder.glob("*.whl")]
    elif request.param == "git":
        command = ["pip", "install", f"git+{source.as_uri()}"]
    else:
        command = shlex.split(readme.block("pip install .\n"))
    environment.python("-m", "pip", "uninstall", "--yes", "shockprot-lib", cwd=folder)
    environment.run(*command, cwd=source)
    source.rename(folder / "gone")
    return environment


def test_the_three_examples_and_an_explorer(reader, tmp_path):
    found = json.loads(reader.python("-I", "-c", EXAMPLES + EXPLORER, cwd=tmp_path))
    here = {}
    exec(EXAMPLES, here)
    assert found["values"] == pytest.approx(here["found"]["values"], rel=1e-9)
    assert found["file"].startswith(str(reader.folder)) and found["file"] != sl.__file__
    assert "application/vnd.jupyter.widget-view+json" in found["forms"]
    assert found["still"] and found["script"]


@pytest.mark.parametrize("reader", ["readme"], indirect=True)
def test_the_example_in_the_readme(reader, tmp_path):
    ending = "best.plot(); from importlib import metadata; print(metadata.version('shockprot-lib'))"
    printed = reader.python("-I", "-c", readme.block("import shockprot_lib") + ending, cwd=tmp_path)
    assert printed.split()[-1] == sl.__version__


@pytest.mark.parametrize("reader", ["git"], indirect=True)
@pytest.mark.parametrize("chapter", ["us-economy", "your-network"])
def test_a_download_runs_alone_in_an_empty_folder(reader, site, chapter, tmp_path):
    """These two chapters are the ones that read data and files."""
    install_quickly(reader.programs / "python", "jupyterlab", cwd=tmp_path)
    notebook = shutil.copy(site / f"_sources/chapters/{chapter}.ipynb", tmp_path)
    reader.run(reader.programs / "jupyter-execute", "--inplace", notebook, cwd=tmp_path)
    outputs = [o for cell in nbformat.read(notebook, 4).cells for o in cell.get("outputs", ())]
    assert any("application/vnd.jupyter.widget-view+json" in o.get("data", ()) for o in outputs)
    assert any("✓" in o.get("data", {}).get("text/plain", "") for o in outputs)


@pytest.mark.parametrize("reader", ["git"], indirect=True)
def test_a_download_tells_a_returning_reader_how_to_upgrade(reader, history, checkout, tmp_path):
    def errors(code, *options):
        path = tmp_path / "download.ipynb"
        nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), path)
        reader.run(reader.programs / "jupyter-execute", "--inplace", *options, path, cwd=tmp_path)
        return [out.evalue for out in nbformat.read(path, 4).cells[0].outputs if "evalue" in out]

    old = release.unpack("f95eaa7", tmp_path / "old")
    install_quickly(reader.programs / "python", "jupyterlab", cwd=tmp_path)
    reader.python("-m", "pip", "install", old, cwd=tmp_path)
    shutil.copytree(checkout, tmp_path / "book.git")
    check = version_check(Repository((tmp_path / "book").as_uri()))
    (message,) = errors(check, "--allow-errors")
    assert "too old" in message
    assert errors(message.splitlines()[-1]) == []
    assert errors(check) == []
