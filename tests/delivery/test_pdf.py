import re
import unicodedata
from collections import Counter

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from booktools.contents import contents
from booktools.pdf.one_page import OnePage
from booktools.pdf.printing import print_book, printable

pytestmark = pytest.mark.slow

STICKING_OUT = """() => [...document.querySelectorAll("mjx-math, pre, table, .sig, svg, img, p")]
    .filter(e => e.getBoundingClientRect().right > innerWidth + 1
        || (e.matches("pre") && e.scrollWidth > e.clientWidth + 1)
        || e.getBoundingClientRect().width
            > (e.closest("mjx-container[display]")?.getBoundingClientRect().width ?? 1e9) + 1)
    .map(e => `${e.closest("article")?.id}: ${e.outerHTML.slice(0, 100)}`)"""


def letters(text):
    """Extraction loses spaces and joins ligatures."""
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text))


def opening(element):
    """Its first words, up to any markup or symbol."""
    return re.match("[ -~]*", next(element.strings, ""))[0]


@pytest.fixture(scope="module")
def pdf(site, browser, tmp_path_factory):
    return PdfReader(print_book(site, browser, tmp_path_factory.mktemp("pdf") / "book.pdf"))


@pytest.fixture(scope="module")
def pages(pdf):
    return [letters(page.extract_text()) for page in pdf.pages]


def test_bookmarks_contents_and_page_numbers_agree(pdf, pages):
    chapters = [mark for mark in pdf.outline if not isinstance(mark, list)]
    sections = [mark for group in pdf.outline if isinstance(group, list) for mark in group]
    assert len(chapters) == len(contents()) < len(sections)
    assert pages[0].startswith(letters(pdf.metadata.title))
    for mark in chapters:
        index = pdf.get_destination_page_number(mark)
        assert f"{letters(mark.title)}{index + 1}" in pages[1]
        assert pages[index].startswith(f"{index + 1}{letters(mark.title)}")
    for mark in chapters + sections:
        assert "\\" not in mark.title
        first_word = letters(mark.title.split()[0])
        assert first_word in pages[pdf.get_destination_page_number(mark)], mark.title


def test_solutions_and_explorers_are_printed_and_folded_code_is_not(site, pages):
    text = "".join(pages)
    for entry in contents():
        page = BeautifulSoup((site / f"{entry.file}.html").read_text("utf-8"), "html.parser")
        for line in page.select(".solution p, .sp-ask p, .sp-readout [role=status]"):
            if not line.find_parent("details", class_=["sp-checks", "hide"]):
                assert letters(opening(line))[:20] in text, line.text
    assert "exposurey/q" in text  # An axis of a still picture.
    assert "Showthecode" not in text and "deftown_frame" not in text
    assert not re.search(r"\\(frac|lambda|sum)", text)


def test_answers_wait_at_the_end_of_their_chapter(site):
    book = BeautifulSoup(OnePage(site).html, "html.parser")
    boxes = book.select(".admonition.sp-ask")
    assert len(boxes) >= sum(bool(entry.number) for entry in contents())
    for box in boxes:
        answer = book.find(id=box.select_one(".print-pointer a")["href"][1:])
        assert answer.select(".sp-answer, .sp-worked") and not box.select(".sp-key")
        assert answer.find_parent("article") is box.find_parent("article")
    assert not book.select(".sp-ask details")


def test_the_pdf_is_tagged_for_a_screen_reader(site, pdf):
    root = pdf.root_object
    assert root["/MarkInfo"]["/Marked"] and root["/Lang"] == "en"
    assert root["/ViewerPreferences"]["/DisplayDocTitle"]
    tags, waiting = [], [root["/StructTreeRoot"]["/K"]]
    while waiting:
        part = waiting.pop().get_object()
        if isinstance(part, list):
            waiting += part
        elif isinstance(part, dict) and "/S" in part:
            tags.append(part)
            waiting += [part["/K"]] if "/K" in part else []
    kinds = Counter(tag["/S"] for tag in tags)
    assert kinds["/H1"] == len(contents()) + 2  # The title page and the contents have one each.
    assert kinds["/H2"] and kinds["/P"] and kinds["/Table"] and kinds["/L"]
    described = {tag.get("/Alt") for tag in tags if tag["/S"] == "/Figure"}
    assert None not in described and r"\lambda" in described
    star = BeautifulSoup((site / "chapters/star.html").read_text("utf-8"), "html.parser")
    figures = {picture["aria-label"] for picture in star.select("figure [role=img][aria-label]")}
    figures |= {picture["alt"] for picture in star.select("figure img[alt]") if picture["alt"]}
    assert figures and figures <= described


def test_links_stay_in_the_file_or_go_to_the_web(pdf):
    links = [note.get_object() for page in pdf.pages for note in page.get("/Annots", ())]
    addresses = [link["/A"]["/URI"] for link in links if "/A" in link]
    targets = {link["/Dest"] for link in links if "/Dest" in link}
    assert not [a for a in addresses if re.search("127.0.0.1|localhost|^file:", a)]
    assert len(targets) > len(contents()) and targets <= set(pdf.named_destinations)


def test_nothing_is_clipped(site, browser):
    with printable(OnePage(site), site, browser) as page:
        assert page.evaluate(STICKING_OUT) == []
        assert page.locator("mjx-merror").count() == 0
