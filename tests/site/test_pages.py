import re
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from fontTools.ttLib import TTFont
from playwright.sync_api import expect

from booktools.browser import settle, unfold
from booktools.build import ROOT
from booktools.contents import contents, pages

CHAPTERS = [entry.file for entry in contents() if entry.number]
RULES_OF_COLOUR_AND_LAYOUT = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]


@pytest.fixture(scope="module")
def documents(site):
    files = [path for path in site.rglob("*.html") if "_static" not in path.parts]
    # Drawings and typeset formulas are most of a page, and slow to parse.
    drawn = re.compile(r"<svg.*?</svg>|<mjx-container.*?</mjx-container>", re.DOTALL)
    texts = {path: drawn.sub("<i></i>", path.read_text(encoding="utf-8")) for path in files}
    return {path: BeautifulSoup(text, "html.parser") for path, text in texts.items()}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["genindex", "search"])
def test_the_generated_pages_fit_a_phone(visit, name):
    assert visit(name, 360).evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.slow
@pytest.mark.parametrize("name", ["chapters/notation", "slides/lecture-1"])
def test_a_reader_on_a_phone_finds_the_licences(visit, name):
    page = visit(name, 360)
    page.get_by_role("link", name="Licences", exact=True).click()
    page.get_by_text("The licence of Vega").click()
    expect(page.get_by_text("University of Washington")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.slow
@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_link_under_the_pointer_can_be_read(visit, theme):
    page = visit("chapters/background", color_scheme=theme, reduced_motion="reduce")
    options = {"preload": False, "runOnly": ["color-contrast"]}
    for place in (".bd-links", ".page-toc", ".bd-article p", ".bd-article .admonition"):
        page.locator(f"{place} a:visible").first.hover()
        page.wait_for_function("!document.getAnimations().length")
        found = Axe().run(page, "a:hover", options).response
        assert found["passes"] and not found["violations"], place


@pytest.mark.slow
@pytest.mark.parametrize(("width", "theme"), [(1280, "light"), (390, "dark")])
@pytest.mark.parametrize("name", pages())
def test_page_is_accessible_typeset_and_fits(visit, name, width, theme):
    page = visit(name, width, color_scheme=theme)
    unfold(page)
    page.evaluate("document.querySelector('.sp-checks')?.toggleAttribute('open')")
    page.wait_for_timeout(200)  # Code that scrolls sideways joins the tab order a frame later.
    assert page.evaluate("document.documentElement.dataset.theme") == theme
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
    # Preloading would fetch the theme's imported style sheets from the wrong folder.
    options = {"preload": False, "resultTypes": ["violations"]}  # Describing passes is slow.
    if width == 1280:  # The markup is the same, and the phone's audit checks the rest.
        options["runOnly"] = RULES_OF_COLOUR_AND_LAYOUT
    found = Axe().run(page, "article.bd-article", options).response["violations"]
    grave = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    assert [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in grave] == []


def test_internal_links_resolve(documents):
    ids = {path: {tag["id"] for tag in soup.select("[id]")} for path, soup in documents.items()}
    broken, followed = [], 0
    for path, soup in documents.items():
        for tag in soup.select("a[href], link[href], script[src], img[src]"):
            link = urlsplit(tag.get("href") or tag.get("src"))
            if link.scheme or path.name == "404.html":  # Its links start at the server's root.
                continue
            followed += 1
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            is_anchor = tag.name == "a" and "=" not in link.fragment  # Not an explorer's settings.
            anchor = unquote(link.fragment) if is_anchor else ""
            if not target.is_file() or (anchor and anchor not in ids[target]):
                broken.append((path.name, link.geturl()))
    assert followed > 500
    assert broken == []


@pytest.mark.parametrize("name", CHAPTERS)
def test_chapter_has_its_parts(documents, site, name):
    article = documents[site / f"{name}.html"].select_one("article.bd-article")
    boxes = [title.get_text() for title in article.select(".admonition-title")]
    for part in ("After this chapter", "Predict", "What to remember", "On paper", "In code"):
        assert any(part in box for box in boxes), part
    assert any("With the explorer" in box for box in boxes)
    assert len(article.select(".solution.dropdown")) == len(article.select(".exercise")) >= 3
    assert article.select(".sp-check") and article.select(".sp-explorer")
    for figure in article.select("figure"):
        assert figure.figcaption.get_text() and figure.select_one("[role=img]")["aria-label"]
    assert not article.select("img:not(.sp-still)")  # A bare plot has no caption or dark form.


def test_no_line_can_start_with_the_comma_after_a_formula(documents, site):
    article = documents[site / "chapters" / "waterfilling.html"]
    assert article.select('span[style="white-space:nowrap"] > .math')


def test_checks_wait_in_folds_that_seldom_interrupt(documents, site):
    for name in CHAPTERS:
        article = documents[site / f"{name}.html"].select_one("article.bd-article")
        assert article.select(".sp-check") == article.select(".sp-checks:not([open]) .sp-check")
        assert not article.select("details.hide")
        for fold in article.select(".sp-checks"):
            stated = re.search(r"\d+", fold.summary.text)
            assert len(fold.select(".sp-check")) == int(stated[0] if stated else 0)
        in_prose = article.select(".sp-checks:not(.solution *)")
        assert len(in_prose) <= len(article.select("h2, h3"))


def test_every_icon_of_the_theme_is_in_the_cut_down_font(documents, site):
    css = (site / "_static" / "site.css").read_text(encoding="utf-8")
    drawn = TTFont(site / "_static" / "icons.woff").getBestCmap()
    tags = [tag for soup in documents.values() for tag in soup.select(".fas, .fa-solid")]
    icons = {name for tag in tags for name in tag["class"] if name.startswith("fa-")}
    icons -= {"fa-solid", "fa-lg", "fa-fw"}
    assert len(icons) > 8
    for icon in icons:
        rule = re.search(rf'\.{icon}:before[^{{]*{{content:"(.)"', css)
        assert rule and ord(rule[1]) in drawn, icon


def test_no_raw_python_value_or_local_path_reaches_a_page(documents):
    for path, soup in documents.items():
        prose = " ".join(p.get_text() for p in soup.select("article p, article figcaption"))
        assert not re.search(r"np\.float|np\.int|\{eval\}", prose), path.name
        assert f"{ROOT}/" not in soup.get_text(), path.name


@pytest.mark.slow
def test_solutions_start_folded(visit):
    solution = visit("chapters/waterfilling").locator(".solution").first
    folded = solution.bounding_box()["height"]
    solution.locator(".toggle-button").click()
    solution.page.wait_for_timeout(600)
    assert folded < 60 and solution.bounding_box()["height"] > 200


@pytest.mark.slow
def test_contents_and_search_work_on_a_phone(visit):
    page = visit("chapters/intro", 390, has_touch=True, is_mobile=True)
    page.locator(".primary-toggle:visible").tap()
    page.locator("dialog[open]").get_by_role("link", name="The star").tap()
    page.wait_for_url("**/star.html")
    settle(page)
    page.locator(".search-button__button:visible").first.tap()
    page.locator("dialog[open] input[type=search]").fill("Bonacich")
    page.keyboard.press("Enter")
    page.locator("#search-results a[href*='quadratic.html']").first.wait_for()


def test_the_front_door_opens_on_a_working_explorer(browser, address):
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        page = context.new_page()
        page.goto(f"{address}/")
        picture = page.locator(".sp-awake .sp-picture svg").first
        picture.wait_for()
        settle(page)
        box = picture.bounding_box()
        assert box["y"] + box["height"] < 720
