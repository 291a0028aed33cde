import csv
import io

import numpy as np
import pytest

import shockprot_lib as sl
from booktools.browser import settle
from booktools.contents import pages
from shockprot_lib import explorers as ex
from tests.site.expected import expected_for
from tests.site.hands import show

WITH_EXPLORER = [
    name
    for name in pages()[: pages().index("chapters/background")]
    if name not in ("chapters/lab", "chapters/project")
]
ORDINARY = (
    ".sp-explorer:not(:has([data-view]))"  # The lab and fired shocks have tests of their own.
)
SNAPSHOT = """async (root) => {
  await root.drawn;
  const shapes = root.querySelectorAll(".sp-panel:not([hidden]) svg :is(path, line, text)");
  return {
    values: root.values,
    sentence: root.querySelector("[role=status]").textContent,
    drawing: [...shapes].map((shape) => shape.outerHTML.replace(/clip\\d+/g, "")).sort().join(""),
    height: root.offsetHeight,
  };
}"""


def snapshot(page, position=0):
    return page.locator(ORDINARY).nth(position).evaluate(SNAPSHOT)


def move_every_control(root, look):
    start = look()
    for slider in root.locator("input[type=range]").all():
        home, last = slider.input_value(), int(slider.get_attribute("max"))
        seen = []
        for step in sorted({round(share * last) for share in (0, 0.16, 0.3, 0.46, 0.84, 1)}):
            slider.fill(str(step))
            seen.append(look())
        assert seen[0]["drawing"] != seen[-1]["drawing"], slider.get_attribute("name")
        assert {shown["height"] for shown in seen} == {start["height"]}
        slider.fill(home)
    for group in root.locator("fieldset").all():
        buttons, home = group.locator("input").all(), group.locator(":checked").input_value()
        drawings = set()
        for button in buttons:
            button.check()
            drawings.add(look()["drawing"])
        assert len(drawings) == len(buttons)
        buttons[int(home)].check()
    for menu in root.locator("select").all():
        home, drawings = menu.input_value(), set()
        for index in range(menu.locator("option").count()):
            menu.select_option(index=index)
            drawings.add(look()["drawing"])
        assert len(drawings) == menu.locator("option").count()
        menu.select_option(home)
    for search in root.locator(".sp-search").all():
        box = search.locator("input")
        box.click()
        options = search.get_by_role("option").all_text_contents()
        for option in (options[0], options[-1]):
            box.fill(option.swapcase())
            box.press("Enter")
            look()
            assert box.get_attribute("placeholder") == option


@pytest.mark.parametrize("width", [1280, pytest.param(390, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", WITH_EXPLORER)
def test_every_control_redraws_and_shows_the_librarys_numbers(visit, name, width):
    page = visit(name, width)
    roots = page.locator(ORDINARY).all()
    assert roots
    for position, root in enumerate(roots):

        def look(position=position):
            shown = snapshot(page, position)
            assert "NaN" not in shown["drawing"] and "undefined" not in shown["sentence"]
            for piece in expected_for(name, position)(**shown["values"]):
                assert piece in shown["sentence"], shown["values"]
            return shown

        move_every_control(root, look)


@pytest.mark.slow
def test_a_search_finds_by_any_words_and_says_when_nothing_matches(visit):
    sectors = sl.datasets.us_sectors()
    search = ex.Search("sector", "Sector", dict(enumerate(sectors)), 0)
    page = show(
        visit("chapters/lab"), ex.Explorer(controls=[search], panels=[], readout="{sector}")
    )
    box = page.get_by_label("Sector")
    for typed in ("gas OIL extr", "no such thing"):
        box.fill(typed)
        box.press("Enter")
        assert sectors[int(snapshot(page)["sentence"])] == "Oil and gas extraction"
    assert page.get_by_text("No match").is_visible()


def test_keyboard_typing_and_touch_move_the_budget(visit):
    page = visit("chapters/intro", 390, has_touch=True, is_mobile=True)
    slider, box = page.locator("input[name=C]"), page.locator("input[name=C-exact]")
    slider.press("Home")
    assert snapshot(page)["values"]["C"] == pytest.approx(np.sqrt(11))
    slider.press("ArrowRight")
    assert "1 of 11" in snapshot(page)["sentence"]
    box.fill("3.962")
    box.press("Enter")
    assert "0.006553" in snapshot(page)["sentence"]
    box.fill("1")
    box.press("Enter")
    assert box.input_value() == "3.317"
    slider.tap(position={"x": slider.bounding_box()["width"] - 12, "y": 14})
    assert snapshot(page)["sentence"].count("11 of 11") == 2


@pytest.mark.slow
def test_a_redrawn_picture_equals_a_fresh_one(visit):
    page = visit("chapters/intro")
    fresh = snapshot(page)
    box = page.locator("input[name=C-exact]")
    for C in ("6", str(fresh["values"]["C"])):
        box.fill(C)
        box.press("Enter")
        settle(page)
    assert snapshot(page)["drawing"] == fresh["drawing"]


def test_without_javascript_the_explorer_is_a_still_picture(visit):
    page = visit("chapters/us-economy", java_script_enabled=False)
    assert page.locator(".sp-picture img:visible").count() >= 3
    assert page.locator("input[name=C]").is_disabled()


@pytest.mark.slow
def test_odd_labels_stay_text_in_the_picture_the_tooltip_and_the_saved_table(visit):
    labels = ["007", "NA", "<b>x</b>", "$x$", "=1+1", "</script>"]
    page = visit("chapters/your-network")
    page.get_by_label("odd labels").check()
    shown = snapshot(page)
    assert set(labels) <= set(page.locator(".sp-picture:visible text").all_text_contents())
    page.locator(".sp-picture:visible .mark-text text", has_text="<b>x</b>").last.hover(force=True)
    assert "<b>x</b>" in page.locator("#vg-tooltip-element").inner_text()
    with page.expect_download() as saving:
        page.get_by_role("button", name="Download table").click()
    table = list(csv.DictReader(io.StringIO(saving.value.path().read_text(encoding="utf-8-sig"))))
    assert [row["node"] for row in table] == [x.replace("=1", "'=1") for x in labels]
    best = sl.waterfill([float(row["centrality_mean"]) for row in table], shown["values"]["C"])
    assert [float(row["q_mean"]) for row in table] == pytest.approx(best.q)
