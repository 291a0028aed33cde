"""Searching the book, as a reader does."""

import gzip
import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from booktools.site.search.plain_formulas import plain
from tests.site.search_terms import TERMS

FIELD = ".bd-search-container input"
STATUS = "#sp-search-status[role=status]"


def search(page, words):
    """Type into the search page's own field, and wait for the answer."""
    page.locator(FIELD).fill(words)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    expect(page.locator(STATUS)).to_contain_text("match")
    return page.locator(".sp-found")


@pytest.mark.slow
def test_each_term_puts_its_chapter_first(visit):
    page = visit("search")
    wanted = {term: f"{name}.html" for name, terms in TERMS.items() for term in terms}
    first = {term: search(page, term).locator("a").first.get_attribute("href") for term in wanted}
    assert {term: link.rpartition("/")[2] for term, link in first.items()} == wanted


def test_results_quote_prose_and_lead_to_its_section(visit):
    page = visit("search")
    found = search(page, "budget")
    page.get_by_role("button", name="More results").click()
    expect(found).to_have_count(10)
    assert not re.search(r"\.pdf|Contents|Show the code|✓|\\|#", " ".join(found.all_inner_texts()))
    expect(search(page, "fontsize")).to_have_count(0)  # Only code says it.
    best = search(page, "Leontief").first.locator("p").first
    expect(best).to_contain_text("The matrix (I−βPᵀ)⁻¹ is the Leontief inverse.")
    expect(best.locator("mark")).to_have_text("Leontief")
    with page.expect_navigation():
        best.get_by_role("link").click()
    expect(page.get_by_role("heading", name="Step 3: markets")).to_be_in_viewport()


@pytest.mark.slow
@pytest.mark.parametrize("words", ["zzzzqx", "<blink>Markov</blink>", "?!"])
def test_a_search_that_finds_nothing_says_so(visit, words):
    page = visit("search")
    expect(search(page, words)).to_have_count(0)
    expect(page.locator(STATUS)).to_contain_text(f"Nothing matches “{words}”")


@pytest.mark.slow
@pytest.mark.parametrize("word", ["zebras", "CSV"])  # On no page, and only on other pages.
def test_a_word_that_would_leave_no_page_is_left_out(visit, word):
    page = visit("search")
    expect(search(page, f"DeGroot {word}").first).to_contain_text("Opinions and influence")
    expect(page.locator(STATUS)).to_contain_text(f"leaving out “{word.lower()}”")


@pytest.mark.slow
def test_a_threshold_budget_leads_to_the_two_chapters_that_work_one_out(visit):
    titles = search(visit("search"), "threshold budget").locator("h2").all_inner_texts()
    assert set(titles[:2]) == {"7. The waterfilling theorem", "8. The star"}


@pytest.mark.slow
def test_small_words_are_not_searched_for(visit):
    marked = search(visit("search"), "Katz and Bonacich").locator("mark").all_inner_texts()
    assert marked
    assert "and" not in marked


@pytest.mark.slow
def test_search_loads_nothing_until_asked_and_then_little(visit, site):
    def fetched():
        addresses = page.evaluate("performance.getEntriesByType('resource').map(r => r.name)")
        files = {site.parent / urlsplit(address).path[1:] for address in addresses}
        names = re.compile(r"pagefind|search\w*\.js|language_data|\.html")
        return [file for file in files if names.search(file.relative_to(site).as_posix())]

    page = visit("chapters/notation")
    page.keyboard.press("Control+k")
    page.keyboard.type("waterfilling")
    assert fetched() == []
    page.keyboard.press("Enter")
    expect(page.locator(".sp-found")).to_have_count(5)
    assert 0 < sum(len(gzip.compress(file.read_bytes())) for file in fetched()) < 200_000


@pytest.mark.slow
def test_the_fields_are_clear_of_their_icon_and_do_not_zoom_a_phone(visit):
    for name, form in [("search", ".bd-search-container form"), ("licences", "dialog[open] form")]:
        page = visit(name, 390, has_touch=True, is_mobile=True)
        page.locator(".search-button__button:visible").first.tap()
        icon, field = (page.locator(f"{form} {part}") for part in ("i", "input"))
        box = icon.bounding_box()
        assert box["x"] + box["width"] <= field.bounding_box()["x"]
        assert field.evaluate("field => parseFloat(getComputedStyle(field).fontSize)") >= 16


@pytest.mark.slow
def test_search_works_from_a_folder_on_disk(browser, site):
    with browser.new_page() as page:
        page.goto(f"{(site / 'search.html').resolve().as_uri()}?q=Bonacich")
        with page.expect_navigation():
            page.locator("#search-results a[href*='quadratic.html']").first.click()
        expect(page.get_by_role("heading", name="Quadratic games")).to_be_visible()


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"q_i \ge 1", "qᵢ ≥ 1"),
        (r"\frac{a+b}{2n}", "(a+b)/(2n)"),
        (r"\frac1n x", "(1/n)x"),
        (r"\sqrt{n-1} &lt; x^{1/2}", "√(n−1) < x^(1/2)"),
        (r"\begin{pmatrix}1\\2\end{pmatrix}", "([…])"),
    ],
)
def test_a_formula_reads_as_text(tex, text):
    assert plain(rf'<span class="math">\({tex}\)</span>') == text
