"""Links that a released site made open today's site at the same state."""

import json
from collections import Counter
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

from booktools.site import explorer_numbers
from shockprot_lib import explorers as ex
from tests.site.hands import reopen
from tests.site.sampling import quick_for
from tests.stored.make_links import shown

RELEASES = ["links-f95eaa7.json", "links-cbe76f6.json"]
STORED = [
    link
    for name in RELEASES
    for link in json.loads((Path(__file__).parents[1] / "stored" / name).read_bytes())["links"]
]
PAGES = sorted({link["page"] for link in STORED})
BROKEN = (
    "A released link no longer opens as it did. Its explorer must keep its tag `explorer-N` (or "
    "stay without one), and its controls their names and values. See docs/explorers.md."
)
FOLLOW = """(link) => new Promise((done) => {
  addEventListener("hashchange", () => done(), { once: true });
  location.hash = link;
})"""


def links_to(name):
    return [link for link in STORED if link["page"] == name]


def assert_shows(page, link):
    assert page.locator(".sp-explorer > .sp-notice").all_text_contents() == [], BROKEN
    now = shown(page)
    for name, then in link["shown"].items():
        # An explorer may gain controls, and its sentence may be reworded or say more.
        values = {key: now[name]["values"].get(key) for key in then["values"]}
        if "C" in values:
            values["C"] = pytest.approx(values["C"], rel=1e-9)  # An end of its scale is computed.
        assert then["values"] == values, BROKEN
        assert Counter(then["numbers"]) <= Counter(now[name]["numbers"]), BROKEN


def assert_links_open(page, name):
    """The page was loaded at its first link. The others are followed without loading it again."""
    first, *others = links_to(name)
    assert_shows(page, first)
    for link in others:
        page.evaluate(FOLLOW, link["link"])
        assert_shows(page, link)


@pytest.mark.parametrize("name", quick_for(["chapters/lab"], PAGES))
def test_released_links_open_at_the_same_state(visit, name):
    assert_links_open(visit(name, fragment=links_to(name)[0]["link"]), name)


def with_an_explorer_on_top(page, tags):
    new = ex.Explorer(controls=[ex.Slider("q1", "New", range(9), 0)], panels=[], readout="{q1}")
    cell = f'<div class="cell {tags}">{new._scene.html(new.values)}</div>'
    soup = BeautifulSoup(page, "html.parser")
    soup.select_one("article h1").insert_after(BeautifulSoup(cell, "html.parser"))
    return str(soup)


@pytest.mark.slow
def test_links_outlast_a_new_explorer_above_the_others(visit, site):
    name = "chapters/minmax"
    before = (site / f"{name}.html").read_text(encoding="utf-8")
    with pytest.raises(ValueError, match=r"2 explorers have the number 1.*\[explorer-\d+\]"):
        explorer_numbers.check(with_an_explorer_on_top(before, "tag_hide-input"))
    after = with_an_explorer_on_top(before, "tag_hide-input tag_explorer-12")
    explorer_numbers.check(after)

    page = visit(name)
    home = page.url
    page.route(home, lambda route: route.fulfill(body=after, content_type="text/html"))
    reopen(page, home + links_to(name)[0]["link"])
    assert_links_open(page, name)
    new = page.locator(".sp-explorer").first
    assert new.locator("[role=status]").text_content() == "0"
    new.get_by_label("New").fill("7")
    page.wait_for_url("**at=explorer-12&12.q1=7&*")
    reopen(page, page.url)
    assert new.locator("[role=status]").text_content() == "7"
    assert_shows(page, links_to(name)[-1])
