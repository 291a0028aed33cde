"""Pictures and data come when the reader nears them, and the page holds still meanwhile."""

import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from booktools.browser import laid_out, load_pictures, settle
from booktools.site import lazy

pytestmark = pytest.mark.slow

PHONE = {"viewport": {"width": 390, "height": 750}, "is_mobile": True, "has_touch": True}
NO_ANCHORING = """addEventListener("DOMContentLoaded", () => document.head.insertAdjacentHTML(
  "beforeend", "<style>* { overflow-anchor: none; scroll-behavior: auto !important }</style>"))"""
TOPS = """() => [...document.querySelectorAll(".bd-article h2")]
  .map((heading) => heading.offsetParent && heading.getBoundingClientRect().top + scrollY)"""


@pytest.fixture
def phone(browser):
    """A page that nothing has settled, without the scroll anchoring that iPhones lack."""
    with browser.new_context(**PHONE) as context:
        page = context.new_page()
        page.add_init_script(NO_ANCHORING)
        yield page


def hold_back(page):
    """Pictures and data wait until the function that this returns is called."""
    held, released = [], []

    def release():
        released.append(True)
        for route in held:
            route.continue_()

    moved_out = re.compile(f"/{lazy.PICTURES}/|/{lazy.DATA}/")
    page.route(moved_out, lambda route: route.continue_() if released else held.append(route))
    return release


def near(part):
    part.evaluate("part => scrollBy(0, part.getBoundingClientRect().top - 1.5 * innerHeight)")


@pytest.mark.parametrize("origin", ["server", "disk"])
def test_far_pictures_and_data_wait_until_the_reader_nears_them(phone, address, site, origin):
    asked = []
    phone.on("request", lambda request: asked.append(request.url))
    phone.goto(f"{address if origin == 'server' else site.as_uri()}/chapters/dollars.html")
    laid_out(phone)
    explorer = phone.locator(".sp-explorer").last
    picture = phone.locator(".sp-figure img:visible").last
    data = explorer.locator("script").get_attribute("data-source").removeprefix("..")
    assert not any(url.endswith(data) for url in asked)
    if origin == "server":  # Chromium loads the images of a folder at once.
        assert picture.evaluate("image => image.naturalWidth") == 0
    near(explorer)
    expect(explorer.locator(".vega-embed svg").first).to_be_attached()
    expect(explorer.get_by_role("button", name="Copy link")).to_be_enabled()
    near(picture)
    phone.wait_for_function("image => image.naturalWidth > 0", arg=picture.element_handle())


@pytest.mark.parametrize("name", ["star", "dollars", "us-economy"])
def test_nothing_moves_when_pictures_and_explorers_arrive(phone, address, name):
    release = hold_back(phone)
    phone.goto(f"{address}/chapters/{name}.html", wait_until="domcontentloaded")
    laid_out(phone)
    phone.wait_for_timeout(300)
    before = phone.evaluate(TOPS)
    assert not phone.locator(".sp-awake").count()
    release()
    settle(phone)
    load_pictures(phone)
    assert phone.evaluate(TOPS) == pytest.approx(before, abs=2)


@pytest.mark.parametrize("name", ["minmax", "rewiring"])
def test_a_view_that_wakes_above_the_reader_does_not_move_the_text(phone, address, name):
    release = hold_back(phone)
    phone.goto(f"{address}/chapters/{name}.html", wait_until="domcontentloaded")
    laid_out(phone)
    heading = phone.locator("#exercises h2")
    heading.evaluate("heading => heading.scrollIntoView()")
    phone.wait_for_timeout(300)
    before = heading.bounding_box()["y"]
    release()
    settle(phone)
    phone.wait_for_timeout(300)
    assert heading.bounding_box()["y"] == pytest.approx(before, abs=4)


@pytest.mark.parametrize("name", ["background", "bibliography"])
def test_no_font_waits_for_the_page_to_be_laid_out(visit, name):
    fetched = visit(f"chapters/{name}").evaluate(
        "performance.getEntriesByType('resource').map(file => [file.name, file.initiatorType])"
    )
    assert {asker for address, asker in fetched if ".woff" in address} == {"link"}


def test_a_loading_page_only_grows_downwards(phone, address):
    phone.add_init_script(
        f"""globalThis.seen = [];
        addEventListener("DOMContentLoaded", function watch() {{
          if (document.fonts.status === "loaded") seen.push(({TOPS})());
          requestAnimationFrame(watch);
        }});"""
    )
    phone.goto(f"{address}/chapters/waterfilling.html")
    laid_out(phone)
    phone.wait_for_timeout(200)
    seen = phone.evaluate("seen")
    assert None in seen[0] and None not in seen[-1]
    for tops in seen:
        shown = [top for top in tops if top is not None]
        assert shown == pytest.approx(seen[-1][: len(shown)], abs=25)  # Wide formulas shrink.


def test_data_that_did_not_arrive_can_be_asked_for_again(phone, address):
    phone.route(f"**/{lazy.DATA}/*", lambda route: route.abort(), times=1)
    phone.goto(f"{address}/chapters/intro.html")
    expect(phone.get_by_role("alert")).to_contain_text("did not arrive")
    phone.get_by_role("button", name="Try again").tap()
    expect(phone.locator("input[name=C]")).to_be_enabled()
    expect(phone.get_by_text("did not arrive")).to_have_count(0)


def test_the_keyboard_reaches_an_explorer_that_was_asleep(phone, address):
    phone.goto(f"{address}/chapters/dollars.html")
    phone.keyboard.press("Tab")
    expect(phone.locator(".sp-explorer").last.locator("input").first).to_be_enabled()


@pytest.mark.parametrize(("scheme", "scripts"), [("light", True), ("dark", True), ("dark", False)])
def test_a_picture_is_drawn_in_the_colour_of_the_text(visit, scheme, scripts):
    page = visit("chapters/background", color_scheme=scheme, java_script_enabled=scripts)
    picture = page.locator(".sp-figure [role=img]").first
    expect(picture.locator("img:visible")).to_have_count(picture.locator("img").count() // 2)
    picture.scroll_into_view_if_needed()
    page.wait_for_load_state("networkidle")
    page.wait_for_timeout(300)
    ink = tuple(map(int, re.findall(r"\d+", picture.evaluate("el => getComputedStyle(el).color"))))
    drawn = Image.open(io.BytesIO(picture.screenshot())).convert("RGB")
    counts = {colour: count for count, colour in drawn.getcolors(1 << 24)}
    paper = max(counts, key=counts.get)
    assert ink in counts and abs(sum(ink) - sum(paper)) > 400


def test_a_label_in_a_picture_is_left_as_it_is(tmp_path):
    label = '<text x="1.23456">a  class="b" x="0.12345"</text>'
    svg = f'<svg aria-hidden="true" xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 3">{label}'
    lazy.move_out(f"{svg}</svg>", tmp_path / "page.html", tmp_path)
    (file,) = (tmp_path / lazy.PICTURES).iterdir()
    assert label.replace("1.23456", "1.23") in file.read_text()


@pytest.mark.parametrize("away", ["a heading", "another page"])
def test_back_returns_to_where_the_reader_was(visit, away):
    page = visit("chapters/waterfilling", reduced_motion="reduce")
    page.locator("input[name=C]").press("ArrowRight")
    page.wait_for_url("**/*#link=1*")
    settle(page)
    readout = page.locator(".sp-readout").get_by_role("status")
    sentence = readout.inner_text()
    if away == "a heading":
        link = page.locator(".page-toc a").first
        page.locator(".exercise").last.scroll_into_view_if_needed()
    else:
        link = page.locator(".right-next")
        link.scroll_into_view_if_needed()
    page.wait_for_timeout(300)
    place = page.evaluate("scrollY")
    link.click()
    page.wait_for_function("place => Math.abs(scrollY - place) > 2000", arg=place)
    page.go_back()
    settle(page)
    page.wait_for_timeout(600)
    assert page.evaluate("scrollY") == pytest.approx(place, abs=40)
    assert readout.inner_text() == sentence


def test_printing_fetches_the_pictures_that_the_reader_never_neared(phone, address):
    phone.emulate_media(color_scheme="dark")
    phone.goto(f"{address}/chapters/background.html")
    pictures = phone.locator(".sp-figure .only-light")
    widths = "images => images.map(image => image.naturalWidth)"
    assert 0 in pictures.evaluate_all(widths)
    phone.pdf()
    assert 0 not in pictures.evaluate_all(widths)
