"""A link to a section, an exercise or an equation of a released site still finds it."""

import json
import re

import pytest

from booktools.build import ROOT

STORED = sorted(ROOT.glob("tests/stored/anchors-*.json"))


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_released_anchors_are_still_on_their_pages(site, path):
    stored = json.loads(path.read_text(encoding="utf-8"))
    assert "exercises" in stored["waterfilling"].split()
    lost = []
    for name, anchors in stored.items():
        page = (site / "chapters" / f"{name}.html").read_text(encoding="utf-8")
        today = set(re.findall(r'\sid="([^"]+)"', page))
        lost += [f"{name}.html#{anchor}" for anchor in anchors.split() if anchor not in today]
    assert lost == []
