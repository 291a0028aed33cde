"""The notices, against what the bundles themselves say that they contain."""

import json
import re
from importlib.metadata import distribution
from pathlib import Path
from types import SimpleNamespace

import pytest
import vl_convert
from sphinx.errors import ExtensionError

from booktools.site import licences
from booktools.site.licences.bundled import works
from shockprot_lib.explorers.engine import assets


def packages_in_vega():
    """vl-convert's binary holds each module's source, with a header and with its imports."""
    binary = Path(vl_convert.vl_convert.__file__).read_bytes()
    imports = {}
    for header in re.finditer(rb"Original file: /npm/([\w.-]+)@", binary):
        source = binary[header.end() : binary.index(b"//# sourceMappingURL", header.end())]
        imports[header[1]] = set(re.findall(rb"/npm/([^\"]+?)@[\d.]+/\+esm", source))
    found, waiting = set(), {b"vega"}
    while waiting:
        found.add(package := waiting.pop())
        waiting |= imports[package] - found
    return {package.decode() for package in found}


def test_the_widgets_script_opens_with_a_notice_for_each_package_in_vega():
    notice = assets.widget_script().partition("*/")[0]
    assert notice.startswith("/*!") and assets.vega_licences() in notice
    packages = packages_in_vega()
    assert {"d3-array", "robust-predicates"} <= packages
    assert packages - set(re.findall(r"([\w-]+)[,:]", notice)) == set()


@pytest.mark.parametrize("package", ["pydata-sphinx-theme", "sphinx-book-theme", "sphinx-revealjs"])
def test_each_package_that_a_source_map_names_has_a_notice(package):
    described = " ".join(f"{work.name} {work.use}" for work in works()).lower()
    maps = [file for file in distribution(package).files if file.suffix == ".map"]
    assert maps
    for file in maps:
        sources = " ".join(json.loads(file.read_text(encoding="utf-8"))["sources"])
        for name in re.findall(r"node_modules/((?:@[^/]+/)?[^/]+)", sources):
            assert name in described, file.name


def test_the_build_names_a_file_with_no_notice_and_a_page_with_no_link(tmp_path):
    def put(name, text=""):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)

    def check():
        licences.check_site(SimpleNamespace(outdir=tmp_path), None)

    put("_static/book.js")
    put("_static/scripts/bootstrap.js")
    put("chapters/star.html", '<a href="../licences.html">')
    check()
    put("slides/lecture-9.html")
    with pytest.raises(ExtensionError, match=r"link to the licences: slides/lecture-9\.html\."):
        check()
    put("_static/scripts/jquery.js")
    with pytest.raises(ExtensionError, match=r"no licence notice: scripts/jquery\.js\."):
        check()
