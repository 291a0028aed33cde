"""The footer, the citations, the previews of shared links and the page for a wrong address."""

import re
import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from bs4 import BeautifulSoup
from matplotlib.image import imread
from playwright.sync_api import expect

from booktools.browser import QuietHandler, serve
from booktools.contents import pages
from booktools.site.published import citation
from shockprot_lib import __version__

FORK = "https://lecturer.github.io/course"


def part(path, tag):
    html = re.search(f"<{tag}.*</{tag.split()[0]}>", path.read_text("utf-8"), re.DOTALL)[0]
    return BeautifulSoup(html, "html.parser")


def preview(path):
    tags = re.findall(r'<meta property="og:[^>]*>', path.read_text("utf-8"))
    return {tag["property"]: tag["content"] for tag in BeautifulSoup("".join(tags), "html.parser")}


@contextmanager
def hosted(site, browser, folder, prefix):
    """A page, and the site's address on a server that answers as GitHub Pages does."""
    shutil.copytree(site, folder / prefix, dirs_exist_ok=True)

    class Pages(QuietHandler):
        def send_error(self, code, *_):
            self.send_response(code)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(Path(site, "404.html").read_bytes())

    with serve(folder, Pages) as root, browser.new_context() as context:
        yield context.new_page(), f"{root}/{prefix}".rstrip("/")


def recover_from_a_wrong_address(page, address):
    missing = []
    page.on("response", lambda response: response.status == 404 and missing.append(response.url))
    wrong = f"{address}/old/chapters/deep/star.html"
    page.goto(wrong)
    expect(page.get_by_role("heading", name="Page not found")).to_be_visible()
    assert page.locator(".bd-sidebar-primary").bounding_box()["width"] < 400  # It has its styles.
    links = page.eval_on_selector_all("a[href]:not([href^='#'])", "all => all.map(a => a.href)")
    own = {link for link in links if not link.startswith("https:") and not link.endswith(".pdf")}
    assert len(own) > len(pages()) and all(page.request.get(link).ok for link in own)
    page.locator("article").get_by_role("searchbox").fill("min-max")
    page.keyboard.press("Enter")
    page.locator(".sp-found a").first.click()
    page.wait_for_url(f"{address}/chapters/minmax.html")
    assert missing == [wrong]


def test_every_footer_has_the_licence_and_version(site):
    for name in [*pages(), "search", "cite", "404", "licences", "genindex"]:
        footer = part(site / f"{name}.html", 'footer class="bd-footer-content"')
        assert f"Version {__version__}" in footer.text and "MIT" in footer.text
        assert footer.select_one("a[rel=license]").text == "CC BY 4.0"
        assert ("PDF" in footer.text) == (site / "book.pdf").exists()


@pytest.mark.slow
def test_a_reader_copies_a_citation(site, browser):
    permissions = ["clipboard-read", "clipboard-write"]
    with serve(site) as address, browser.new_context(permissions=permissions) as context:
        page = context.new_page()
        page.goto(f"{address}/licences.html")
        page.get_by_role("link", name="How to cite").click()
        page.wait_for_url("**/cite.html")
        copied = []
        for place in range(4):
            page.locator(".copybtn").nth(place).click()
            copied.append(page.evaluate("navigator.clipboard.readText()"))
    paper, paper_entry, book, book_entry = copied
    assert paper.startswith("Damonte, L., Como, G. and Fagnani, F. (2019). Systemic risk")
    assert "author = {Damonte, Luca and Como, Giacomo and Fagnani, Fabio}," in paper_entry
    for form in (book, book_entry):
        assert f"Version {__version__}" in form and "Damonte" not in form


def test_the_books_citation_has_the_best_address_known(no_settings, monkeypatch):
    monkeypatch.setenv("SHOCKPROT_REPOSITORY", "git@github.com:ada/book.git")
    assert citation.book("2026").text.endswith(" https://github.com/ada/book")
    monkeypatch.setenv("SHOCKPROT_SITE", FORK)
    assert f"url = {{{FORK}/}}" in citation.book("2026").bibtex


def test_each_page_has_a_preview_of_its_own_in_plain_sentences(site):
    previews = [preview(site / f"{name}.html") for name in pages()]
    for field in ("og:title", "og:description"):
        assert len({tags[field] for tags in previews}) == len(previews)
    for tags in previews:
        assert re.fullmatch(r"[A-Z][^\\$^{}#\ufffc]{40,200}[.?…]", tags["og:description"])
    assert imread(site / "preview.png").shape[:2] == (630, 1200)
    assert preview(site / "index.html")["og:description"] == previews[0]["og:description"]


@pytest.mark.slow
def test_a_wrong_address_leads_back_to_the_book(site, browser, tmp_path):
    front = part(site / "404.html", "article").a["href"]
    prefix = front.removesuffix("chapters/intro.html").strip("/")
    with hosted(site, browser, tmp_path, prefix) as (page, address):
        recover_from_a_wrong_address(page, address)


@pytest.mark.slow
def test_a_wrong_address_leads_back_under_a_sub_path(fork_site, browser, tmp_path):
    with hosted(fork_site, browser, tmp_path, "course") as (page, address):
        recover_from_a_wrong_address(page, address)


@pytest.mark.slow
def test_a_fork_offers_its_pdf_and_takes_reports_of_typos(fork_site, browser, tmp_path):
    with hosted(fork_site, browser, tmp_path, "course") as (page, address):
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        page.goto(f"{address}/chapters/minmax.html")
        page.get_by_role("button", name="Download this page").click()
        expect(page.get_by_role("button", name="Print this page")).to_be_visible()
        offers = page.get_by_role("link", name="Whole book (PDF)")
        assert offers.evaluate_all("all => all.map(a => a.href)") == [f"{address}/book.pdf"] * 2
        reports = page.get_by_role("link", name="Report a typo")
        forms = [urlsplit(link.get_attribute("href")) for link in reports.all()]
    assert len(forms) == 2  # The theme's button, and the footer's link.
    for form in forms:
        assert (form.netloc, form.path) == ("github.com", "/lecturer/course/issues/new")
        assert "chapters/minmax.html" in parse_qs(form.query)["title"][0]
    assert not [url for url in asked if url.endswith((".pdf", "preview.png"))]
    tags = preview(fork_site / "chapters/minmax.html")
    assert tags["og:url"] == f"{FORK}/chapters/minmax.html"
    assert tags["og:image"] == f"{FORK}/preview.png"
