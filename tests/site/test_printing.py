"""Pages printed from dark mode, at a laptop's width and a phone's."""

import io

import pytest
from pypdf import PdfReader

from booktools.browser import unfold
from tests.site.hands import reopen

pytestmark = pytest.mark.slow

PAPER = {"width": 680, "height": 980}  # A4 less its margins.
NOTE_THEME = """addEventListener("beforeprint",
    () => (window.printedIn = document.documentElement.dataset.theme))"""
# Nothing is drawn again for paper, so the page must not hear that its width has changed.
NO_REDRAWING = """ResizeObserver = class extends ResizeObserver {
    constructor(react) { super((...news) => window.printing || react(...news)); } }"""
CROPPED = """() => {
  const parts = "mjx-container[display] > mjx-math, table, pre, .sp-picture svg, .sp-node";
  const frames = "mjx-container, .sp-picture, .sp-stage, .bd-article";
  return [...document.querySelectorAll(`.bd-article :is(${parts})`)].filter((part) => {
    const [box, frame] = [part, part.closest(frames)].map((one) => one.getBoundingClientRect());
    const outside = box.right > Math.min(frame.right, innerWidth) + 1 || box.left < frame.left - 1;
    return part.checkVisibility() && outside;
  }).map((part) => part.outerHTML.slice(0, 100));
}"""


def test_a_dark_page_prints_light_and_whole_and_is_dark_again_afterwards(visit):
    page = visit("chapters/waterfilling", color_scheme="dark")
    page.evaluate(NOTE_THEME)
    sheets = PdfReader(io.BytesIO(page.pdf(format="A4"))).pages
    assert page.evaluate("[printedIn, document.documentElement.dataset.theme]") == ["light", "dark"]
    text = " ".join(" ".join(sheet.extract_text() for sheet in sheets).split())
    assert "Exercise 7.3" in text and "The running sums" in text
    for dead in ("New numbers", "Copy link", "Click to", "Back to top", "Contents", "Your answer"):
        assert dead not in text


@pytest.mark.parametrize(
    ("name", "width"), [("star", 1400), ("lab", 1400), ("correlated", 390), ("dollars", 1400)]
)
def test_nothing_is_cropped_on_paper(visit, name, width):
    page = visit("chapters/notation", width)
    page.add_init_script(NO_REDRAWING)
    reopen(page, page.url.replace("notation", name))
    unfold(page)
    # One formula is made too wide for any paper.
    page.evaluate("""() => {
        const formula = document.querySelector("mjx-container[display] > mjx-math");
        formula?.insertAdjacentHTML("beforeend", formula.innerHTML.repeat(5));
        window.printing = dispatchEvent(new Event("beforeprint"));
    }""")
    page.emulate_media(media="print")
    page.set_viewport_size(PAPER)
    assert page.evaluate(CROPPED) == []
