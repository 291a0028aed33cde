"""Copying by Ctrl+C, against the TeX in the chapters' sources."""

import re

import pytest

from booktools.browser import unfold
from booktools.build import ROOT

pytestmark = pytest.mark.slow

READ = """async (type) => (await (await navigator.clipboard.read())[0].getType(type)).text()"""
SOURCE = " ".join((ROOT / "chapters" / "waterfilling.md").read_text(encoding="utf-8").split())
CLIPBOARD = ["clipboard-read", "clipboard-write"]


@pytest.fixture
def page(visit):
    return visit("chapters/waterfilling", permissions=CLIPBOARD)


def copy(page, flavour="text/plain"):
    page.keyboard.press("ControlOrMeta+c")
    page.evaluate("() => new Promise(requestAnimationFrame)")
    return page.evaluate(READ, flavour)


def copy_all_of(part):
    part.evaluate("part => getSelection().selectAllChildren(part)")
    return copy(part.page)


def drag(first, last):
    """From near the left of one element to near the right of another."""
    first.evaluate("part => part.scrollIntoView({ block: 'center', behavior: 'instant' })")
    mouse = first.page.mouse
    for part, share, button in [(first, 0.2, mouse.down), (last, 0.8, mouse.up)]:
        box = part.bounding_box()
        mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2, steps=3)
        button()


def inline(text):
    return re.findall(r"\$[^$]+\$", text)


def test_a_paragraph_carries_each_formula_once_and_the_page_is_as_it_was(page):
    paragraph = page.locator("section > p:has(.math ~ .math):has(+ div.math)").first
    paragraph.click(click_count=3, position={"x": 8, "y": 10})
    look = "p => [p.parentNode.innerText, scrollY, String(getSelection())]"
    before = paragraph.evaluate(look)
    text = copy(page)
    assert len(inline(text)) == paragraph.locator(".math").count() and "$$" not in text
    assert text.strip()[-60:] in SOURCE and all(tex in SOURCE for tex in inline(text))
    assert paragraph.evaluate(look) == before
    rich = copy(page, "text/html")
    assert rich.count("$") == text.count("$") and "<mjx" not in rich


def test_a_selection_that_starts_or_ends_in_a_formula_takes_it_whole(page):
    formulas = page.locator("section > p:has(.math ~ .math)").first.locator("mjx-math")
    drag(formulas.nth(0), formulas.nth(1))
    text = copy(page)
    assert text[0] == text[-1] == "$" and len(inline(text)) == 2 and text in SOURCE


def test_a_displayed_formula_can_be_copied_alone_with_its_number(page):
    formula = page.locator("#equation-waterfilling-problem mjx-math")
    drag(formula, formula)
    tex, number = re.fullmatch(r"\$\$(.+)\$\$ (\S+)", copy(page).strip()).groups()
    assert tex in SOURCE and number == "(7.1)"


def test_new_numbers_are_copied_and_fields_and_code_are_left_alone(page):
    problem = page.locator(".sp-practice").first
    first = copy_all_of(problem.locator(".sp-given"))
    problem.get_by_role("button", name="New numbers").click()
    second = copy_all_of(problem.locator(".sp-given"))
    assert inline(first) and inline(second) and first != second
    problem.locator("input").fill("1/3")
    problem.locator("input").press("ControlOrMeta+a")
    assert copy(page) == "1/3"
    unfold(page)
    code = page.locator(".solution pre:visible").first
    assert copy_all_of(code).strip() == code.text_content().strip()


def test_a_table_keeps_its_rows_and_columns(visit):
    table = visit("chapters/notation", permissions=CLIPBOARD).locator("table").first
    rows = copy_all_of(table).strip().splitlines()
    rows = [row for row in rows if row]
    assert len(inline(" ".join(rows))) == table.locator(".math").count() > 5
    assert sum(row.count("\t") for row in rows) == table.locator(":is(td, th) + *").count()
