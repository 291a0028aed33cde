"""The buttons and downloads of the built site."""

import os
import re
import shutil
import sys
from pathlib import Path

import nbformat
import pytest
from bs4 import BeautifulSoup

from booktools.browser import serve, settle
from booktools.build import ROOT
from booktools.contents import contents
from booktools.notebooks.convert import SITE_SLIDER, guarded, read
from booktools.notebooks.library import version_check
from booktools.preview import build_alone
from booktools.repository import find_repository

CHAPTERS = [e.file for e in contents() if "kernelspec" in read(ROOT / f"{e.file}.md").metadata]
NUMBERED = r"(?:Theorem|Proposition|Lemma|Definition|Exercise) [\d.]*\d"


def prose(notebook):
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


@pytest.mark.parametrize("chapter", CHAPTERS)
@pytest.mark.slow
def test_the_download_matches_its_page(site, chapter):
    page = BeautifulSoup((site / f"{chapter}.html").read_text("utf-8"), "html.parser")
    (button,) = page.select("a.btn-download-notebook-button")
    notebook = nbformat.read(site / "chapters" / button["href"], 4)
    nbformat.validate(notebook)
    text = prose(notebook)

    titles = "\n".join(title.get_text() for title in page.select("article .admonition-title"))
    assert re.findall(rf"(?:\*\*|### )({NUMBERED})", text) == re.findall(f"(?m)^{NUMBERED}", titles)
    equations = [number.contents[0].strip("()") for number in page.select("article .eqno")]
    everything = "\n".join(cell.source for cell in notebook.cells)  # Code prints some equations.
    assert re.findall(r'(?:\\tag\{|\btag=")([\d.]+)', everything) == equations
    words = BeautifulSoup(text, "html.parser").get_text()
    assert [v.text for v in page.select("p span.output") if v.text not in words] == []
    assert not re.search(r"\{[\w:]+\}`|^[> ]*(:::|```\{)|\]\((?!https?:)\S*\.md", text, re.M)

    def code(source):
        """The cells, in which a notebook has an equation's number in place of its label."""
        cells = (
            guarded(cell.source) if "marker" in cell.metadata.get("tags", ()) else cell.source
            for cell in source.cells
            if cell.cell_type == "code" and SITE_SLIDER not in cell.metadata.get("tags", ())
        )
        named = rf'label="{Path(chapter).name}-[\w-]+"|tag="[\d.]+"'
        return [re.sub(named, "number", cell) for cell in cells]

    assert code(notebook)[0] == version_check(find_repository())
    own = [cell for cell in code(notebook)[1:] if "book.watch_parameters(" not in cell]
    assert own == code(read(site / "_sources" / f"{chapter}.md"))
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        stored = [output.data["text/markdown"] for output in cell.outputs]
        assert bool(stored) == ("equation(" in cell.source)
        tags = re.findall(r"\\tag\{([\d.]+)", "".join(stored))
        assert tags == re.findall(r'\btag="([\d.]+)', cell.source)
    assert len(page.select("a.btn-launch-binder")) == (1 if find_repository() else 0)


@pytest.mark.slow
def test_a_fork_works_under_its_sub_path_with_nothing_edited(fork_site, browser, tmp_path):
    shutil.copytree(fork_site, tmp_path / "course")
    with serve(tmp_path) as address, browser.new_page() as page:
        strays = []
        page.on("response", lambda r: r.status < 400 or strays.append(r.url))
        page.on("request", lambda r: r.url.startswith(f"{address}/course/") or strays.append(r.url))
        page.goto(f"{address}/course/")
        page.wait_for_url("**/course/chapters/intro.html")
        page.get_by_role("link", name="The min-max problem").first.click()
        page.wait_for_url("**/course/chapters/minmax.html")
        settle(page)
        assert page.locator(".sp-awake .vega-embed").count() and page.locator("mjx-math").count()
        assert page.locator("a.btn-launch-binder").get_attribute("href") == (
            "https://mybinder.org/v2/gh/lecturer/course/autumn"
            "?urlpath=lab/tree/notebooks/minmax.ipynb"
        )
        page.get_by_role("button", name="Download this page").click()
        with page.expect_download() as download:
            page.locator(".btn-download-notebook-button").click()
        text = prose(nbformat.read(download.value.path(), 4))
    assert strays == []
    assert 'pip install jupyterlab "git+https://github.com/lecturer/course.git@autumn"' in text
    assert "(https://lecturer.github.io/course/chapters/waterfilling.html)" in text
    assert "mybinder" not in (fork_site / "chapters/notation.html").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux" or os.cpu_count() < 2, reason="counts threads in /proc")
def test_the_build_has_one_thread_whenever_it_forks(tmp_path, monkeypatch):
    log = tmp_path / "threads.txt"
    (tmp_path / "sitecustomize.py").write_text(
        "import os\n"
        "def count():\n"
        f"    with open({str(log)!r}, 'a') as log:\n"
        "        print(len(os.listdir('/proc/self/task')), file=log)\n"
        "os.register_at_fork(before=count)\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    build_alone([], tmp_path / "book")
    assert set(log.read_text().split()) == {"1"}
