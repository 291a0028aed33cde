"""The preview in the book's environment, which has no Playwright."""

import subprocess
import sys

import pytest

from booktools import preview
from booktools.build import ROOT

WITHOUT_PLAYWRIGHT = """
import sys
sys.modules["playwright"] = None
from booktools import preview
preview.build_alone = lambda chapters, folder: print("Built", *chapters)
preview.main()
"""


def run(*arguments):
    command = [sys.executable, "-c", WITHOUT_PLAYWRIGHT, *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


def test_building_needs_no_playwright():
    done = run("star", "--no-pictures")
    assert done.returncode == 0 and "Built star" in done.stdout


def test_pictures_say_what_to_install_before_anything_is_built():
    done = run("star")
    assert done.returncode == 1 and not done.stdout
    assert "pip install -r requirements-dev.txt" in done.stderr and "--no-pictures" in done.stderr


@pytest.mark.parametrize(
    ("name", "advice"),
    [("ring", "Add `- file: chapters/ring` to _toc.yml"), ("..", "there are intro, equilibria")],
)
def test_a_chapter_that_is_not_in_the_book_is_refused(name, advice, monkeypatch, tmp_path, capsys):
    (tmp_path / "chapters").mkdir()
    (tmp_path / "chapters" / "ring.md").touch()
    monkeypatch.setattr(preview, "ROOT", tmp_path)
    with pytest.raises(SystemExit):
        preview.main([name, "--no-pictures"])
    assert advice in capsys.readouterr().err
