"""Chapter 15's explorer is worked by pointing at its drawing."""

from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.site.expected import ELEVEN

pytestmark = pytest.mark.slow

CENTRES = """async (picture) => {
  await picture.closest(".sp-explorer").drawn;
  if (!globalThis.Reveal) picture.scrollIntoView({ block: "end", behavior: "instant" });
  return [...picture.querySelectorAll(".mark-text text")].map((label) => {
    const { x, y, width, height } = label.getBoundingClientRect();
    return [label.textContent, [x + width / 2, y + height / 2]];
  });
}"""


class Drawing:
    """Finds places as a reader does, from the labels of the nodes."""

    def __init__(self, root):
        self.root, self.picture = root, root.locator(".sp-picture").first
        self.picture.scroll_into_view_if_needed()
        self.picture.locator(".vega-embed").wait_for()

    def node(self, label):
        return np.array(dict(self.picture.evaluate(CENTRES))[str(label)])

    def link(self, tail, head, aside=0):
        start, step = self.node(tail), self.node(head) - self.node(tail)
        return start + 0.58 * step + aside * np.array([-step[1], step[0]]) / np.hypot(*step)

    def expect(self, words):
        expect(self.root.locator("[role=status]")).to_contain_text(words, timeout=20_000)


def test_a_click_picks_every_link_and_a_drag_moves_one(visit):
    page = visit("chapters/rewiring")
    drawing = Drawing(page.locator("#move-a-link-yourself .sp-explorer"))
    assert drawing.root.get_by_role("radio").count() == 0
    for tail, head in ELEVEN.edges:
        page.mouse.click(*drawing.link(tail, head))
        expect(drawing.root.locator("[name=link] :checked")).to_have_text(f"{tail}→{head}")
    page.mouse.move(*drawing.link(9, 2))
    expect(drawing.picture.locator("line.sp-aimed")).to_have_css("opacity", "0.4")
    page.mouse.down()
    page.mouse.move(*drawing.node(1), steps=2)
    page.mouse.up()
    drawing.expect("9 leaves 2 for 1.")
    page.wait_for_url("**1.link=15&1.new=0&*")
    drawing.root.get_by_role("combobox", name="New supplier").press("End")
    drawing.expect("9 leaves 2 for 11.")
    chart = drawing.root.locator(".sp-picture").nth(1)
    chart.locator('.role-mark path[opacity="1"]').first.click()
    drawing.expect("9 leaves 2 for 1.")


def test_of_two_opposite_arrows_only_the_half_by_the_chosen_head_glows(visit):
    page = visit("chapters/rewiring")
    drawing = Drawing(page.locator("#move-a-link-yourself .sp-explorer"))

    def glows(tail, head, share):
        """Whether the picture is blue just beside that share of the way along a link."""
        start, step = drawing.node(tail), drawing.node(head) - drawing.node(tail)
        x, y = start + share * step + 3.5 * np.array([-step[1], step[0]]) / np.hypot(*step)
        shot = page.screenshot(clip={"x": round(x), "y": round(y), "width": 1, "height": 1})
        red, _, blue = Image.open(BytesIO(shot)).convert("RGB").getpixel((0, 0))
        return blue > red + 30

    for tail, head, whole in [(4, 10, False), (10, 4, False), (7, 9, True)]:
        page.mouse.move(*drawing.link(tail, head))
        assert [glows(tail, head, 0.27), glows(tail, head, 0.65)] == [whole, True]


@pytest.mark.parametrize("on_a_slide", [False, True])
def test_a_finger_need_not_be_exact(visit, on_a_slide):
    if on_a_slide:
        page = visit("slides/lecture-5", has_touch=True)
        page.wait_for_selector(".reveal.ready")
        page.evaluate("""Reveal.slide(Reveal.getSlides().findIndex(
            (slide) => slide.firstElementChild.textContent === "Move a link"))""")
        drawing = Drawing(page.locator(".present .sp-explorer"))
    else:
        page = visit("chapters/rewiring", 390, has_touch=True, is_mobile=True)
        drawing = Drawing(page.locator("#move-a-link-yourself .sp-explorer"))
    page.touchscreen.tap(*drawing.link(7, 9, aside=-16))
    page.touchscreen.tap(*(drawing.node(11) + np.array([-15, 15])))
    drawing.expect("7 leaves 9 for 11.")
