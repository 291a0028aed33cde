"""What axe does not look for, on every page and deck as an iPhone shows it."""

import pytest

from booktools.browser import unfold
from booktools.build import ROOT
from booktools.contents import pages

DECKS = sorted(f"slides/{path.stem}" for path in ROOT.glob("slides/lecture-*.md"))
SMALL_FIELDS = """() => [...document.querySelectorAll("input, select, textarea")]
    .filter((field) => !["range", "radio", "checkbox", "hidden", "submit"].includes(field.type))
    .filter((field) => parseFloat(getComputedStyle(field).fontSize) < 16)
    .map((field) => field.outerHTML.slice(0, 100))"""


def nameless_images(page):
    """As the browser tells a screen reader. Axe passes over an SVG that declares no role."""
    device = page.context.new_cdp_session(page)
    root = device.send("DOM.getDocument", {"depth": 0})["root"]["nodeId"]
    images = device.send("Accessibility.queryAXTree", {"nodeId": root, "role": "image"})["nodes"]
    return [
        device.send("DOM.getOuterHTML", {"backendNodeId": image["backendDOMNodeId"]})["outerHTML"]
        for image in images
        if not image["ignored"] and not image["name"]["value"].strip()
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", [*pages(), "search", *DECKS])
def test_images_have_names_formulas_stay_untranslated_and_no_field_zooms(visit, name):
    page = visit(name, 390, has_touch=True, is_mobile=True)
    if page.locator(".toggle-hidden").count():
        unfold(page)
    assert page.evaluate(SMALL_FIELDS) == []
    assert page.locator("mjx-container:not(.notranslate *)").count() == 0
    assert [image[:100] for image in nameless_images(page)] == []
