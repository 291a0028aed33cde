"""The build stops when a patch of a dependency no longer applies. See docs/dependencies.md."""

import json
import os
import re
import subprocess
import sys
from importlib.metadata import distribution
from types import SimpleNamespace

import pytest
from sphinx.errors import ExtensionError

from booktools import site
from booktools.build import ROOT, build
from booktools.site import slimming

THEME_SCRIPT = "scripts/pydata-sphinx-theme.js"
THEME_STYLE = "styles/pydata-sphinx-theme.css"
PAGE = f"""<script>document.documentElement.dataset.theme = localStorage.getItem("theme");</script>
<link rel="stylesheet" href="_static/{THEME_STYLE}"><i class="fa-bars"></i>
<script defer src="_static/scripts/fontawesome.js"></script>
<script src="_static/{THEME_SCRIPT}"></script>"""
STYLE = '.fa-bars:before{content:"\\f0c9"}@font-face{src:url(../vendor/fontawesome/all.ttf)}'


def slim_after_upgrade(static, old, new):
    """Slim a miniature of the theme in which `old` has become `new`."""
    files = {pattern.replace("*", "x"): "" for pattern in slimming._UNUSED_FILES}
    del files["vendor"]
    files |= {THEME_STYLE: STYLE, THEME_SCRIPT: "", slimming._ICONS: ""}
    for name, text in files.items():
        path = static / name.replace(old, new)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text.replace(old, new))
    font = next(f for f in distribution("pydata-sphinx-theme").files if f.match(slimming._ICONS))
    (static / slimming._ICONS).write_bytes(font.read_binary())
    (page,) = slimming.slim({static / "star.html": PAGE.replace(old, new)}, static).values()
    return page


def test_the_miniature_theme_is_slimmed(tmp_path):
    page = slim_after_upgrade(tmp_path, "", "")
    assert re.findall(r'_static/([^"?]+)', page) == ["site.css", THEME_SCRIPT]


@pytest.mark.parametrize(
    ("old", "new", "assumption"),
    [
        ("fontawesome.js", "icons.js", "loads fontawesome.js"),
        ("= localStorage", "=localStorage", "sets its colours"),
        ('rel="stylesheet"', "rel=stylesheet", "style sheets"),
        ('src="_static/scripts/pydata', "src=_static/scripts/pydata", "pages' scripts"),
        ('"\\f0c9"', "var(--icon)", "names its icons"),
        ("design-tabs", "tabs", "design-tabs.js"),
    ],
)
def test_a_change_in_the_theme_stops_the_build(tmp_path, old, new, assumption):
    with pytest.raises(ExtensionError, match=assumption):
        slim_after_upgrade(tmp_path, old, new)


def test_only_variables_that_nothing_reads_are_dropped():
    css = 'a{--a:1;--b:var(--a);--c:url(x;y);--d:"};";--e:2;--f:3;top:var(--e)}'
    assert slimming.without_unused_variables(css, {"--f"}) == "a{--e:2;--f:3;top:var(--e)}"


def test_a_change_in_how_sphinx_reads_in_parallel_stops_the_build(monkeypatch):
    def patch(declared=None):
        handlers = {}
        numbering = {"sphinx_multitoc_numbering": SimpleNamespace(parallel_read_safe=declared)}
        app = SimpleNamespace(extensions=numbering, connect=handlers.__setitem__)
        site.run_chapters_in_parallel(app)
        return handlers

    monkeypatch.setattr(site, "ProofDomain", type("ProofDomain", (), {}))
    monkeypatch.setattr(site, "os", SimpleNamespace(name="posix", cpu_count=lambda: 2))
    with pytest.raises(ExtensionError, match="declares no safety"):
        patch(declared=False)
    with pytest.raises(ExtensionError, match="use workers"):
        patch()["env-updated"](None, None)
    with pytest.raises(ExtensionError, match="keeps nothing"):
        site.ProofDomain().merge_domaindata([], {"version": 0, "theorems": {}})
    with pytest.raises(ExtensionError, match="has no merge_domaindata"):
        patch()  # The class now has one.


@pytest.mark.slow
def test_jsonschema_would_import_the_helper_that_the_build_skips_and_works_without_it():
    program = "import sys, jsonschema; assert 'rfc3987_syntax' in sys.modules"
    program += " and 'iri' in jsonschema.FormatChecker.checkers"
    subprocess.run([sys.executable, "-c", program], check=True)
    program = "import jsonschema; assert 'iri' not in jsonschema.FormatChecker.checkers"
    skipping = os.environ | {"PYTHONPATH": str(ROOT / "booktools" / "skipped")}
    subprocess.run([sys.executable, "-c", program], env=skipping, check=True)


def test_the_list_of_patches_names_tests_that_exist():
    page = (ROOT / "docs" / "dependencies.md").read_text(encoding="utf-8")
    tests = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tests/**/*.py"))
    named = re.findall(r"`(test_\w+)`", page)
    assert named and [name for name in named if f"def {name}(" not in tests] == []


STUBBORN = """
import pathlib, signal, time

def read(app, page, _source):
    deaf = pathlib.Path(app.srcdir, "deaf")
    if page == "page5":
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        deaf.touch()
        time.sleep(25)
        pathlib.Path(app.srcdir, "survived").touch()
    if page == "page0":
        deadline = time.monotonic() + 30
        while not deaf.exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        raise ValueError("page0 is faulty")

def setup(app):
    app.connect("source-read", read)
    return {"parallel_read_safe": True}
"""


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix" or os.cpu_count() < 2, reason="needs two workers")
def test_a_failed_build_does_not_wait_for_a_worker_that_will_not_stop(tmp_path):
    (tmp_path / "stubborn.py").write_text(STUBBORN)
    extensions = {"booktools.site": str(ROOT), "stubborn": "."}
    settings = {
        "sphinx": {"local_extensions": extensions},
        "latex": {"use_jupyterbook_latex": False},
    }
    (tmp_path / "_config.yml").write_text(json.dumps(settings))
    pages = [f"page{number}" for number in range(6)]  # The fewest that Sphinx shares out.
    chapters = [{"file": page} for page in pages[1:]]
    contents = {"format": "jb-book", "root": pages[0], "chapters": chapters}
    (tmp_path / "_toc.yml").write_text(json.dumps(contents))
    for page in pages:
        (tmp_path / f"{page}.md").write_text("# Title")
    with pytest.raises(SystemExit, match="page0 is faulty"):
        build(tmp_path)
    assert (tmp_path / "deaf").exists() and not (tmp_path / "survived").exists()
