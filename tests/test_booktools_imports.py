"""The imports of booktools run one way, as the library's do."""

from booktools.build import ROOT
from tests import test_imports


def test_no_import_runs_in_a_circle(monkeypatch):
    monkeypatch.setattr(test_imports, "TOP", "booktools")
    graph = test_imports.imports(ROOT / "booktools")
    assert graph.has_edge("booktools.course.exam", "booktools.course.exam_pages")
    assert test_imports.faults(graph) == []
