import pytest
from playwright.sync_api import expect

from tests.test_sector_search import MEANT, sector_search

pytestmark = pytest.mark.slow

ODD = ["", " ", "→", "OIL gas", "oil", "Farms", "ies", "s", "café", "except", "e-commerce", "zzz"]
ODD += ["the", "business", "steel firms"]
OFFERED = """(box, queries) => queries.map((typed) => {
  box.value = typed;
  box.dispatchEvent(new Event("input"));
  return [...box.parentElement.querySelectorAll("li")].map((item) => item.textContent);
})"""


def test_the_browser_ranks_as_python_does(visit):
    boxes = visit("chapters/dollars").get_by_role("combobox", name="Find a sector").all()
    for box, sectors in zip(boxes, (398, 71), strict=True):
        search = sector_search(sectors)
        queries = [*MEANT, *ODD, *search.texts[::9], *(text[2:6] for text in search.texts[::9])]
        for typed, offered in zip(queries, box.evaluate(OFFERED, queries), strict=True):
            wanted = [search.texts[i] for i in search.matches(typed)]
            assert offered == (wanted if typed.strip() else search.texts), typed


@pytest.mark.parametrize("width", [1280, 390])
def test_a_reader_types_and_picks_among_the_matches(visit, width):
    page = visit("chapters/dollars", width, has_touch=True)
    root = page.locator(".sp-explorer:has(.sp-search)").first
    box, sentence = root.get_by_label("Find a sector"), root.locator("[role=status]")
    box.tap()
    page.keyboard.type("ca")
    # WebKit can report the focus after the first keys, and a redraw can come at any time.
    box.dispatch_event("focus")
    root.evaluate("root => root.explorer.redraw()")
    page.keyboard.type("rs")
    expect(box).to_have_value("cars")
    page.keyboard.press("Enter")
    expect(sentence).to_contain_text("Automobile manufacturing:")
    page.keyboard.type("oil")
    root.get_by_role("option", name="Petroleum refineries").tap()
    expect(sentence).to_contain_text("Petroleum refineries:")
    page.keyboard.type("steel")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Tab")
    expect(sentence).to_contain_text("Steel product manufacturing")
    expect(root.get_by_role("listbox")).to_be_hidden()
