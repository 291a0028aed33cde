"""Answers come back, the contents tick what is done, and bad storage does no harm."""

import json
import re
from contextlib import ExitStack

import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from booktools.browser import serve, settle
from booktools.build import ROOT
from booktools.course.problems import PROBLEMS

pytestmark = pytest.mark.slow

CHAPTER = "chapters/waterfilling.html"
EXAMPLES = sorted(ROOT.glob("tests/stored/answers-*.json"))
RIGHT = [f"{numbers.answer:.4g}" for numbers in PROBLEMS["waterfilling"].on_site]
STORED = "Object.fromEntries(Object.entries(localStorage).filter(([key]) => key.includes('#')))"
STORE = "records => Object.assign(localStorage, records)"
BLOCKED = "Object.defineProperty(window, 'localStorage', {get() { throw new Error('denied') }})"
FULL = "Storage.prototype.setItem = () => { throw new Error('full') }"
NO_ANCHORING = """const sheet = new CSSStyleSheet();
sheet.replaceSync("* { overflow-anchor: none !important }");
document.adoptedStyleSheets = [sheet];"""
PHONE = {"viewport": {"width": 390, "height": 750}, "has_touch": True, "is_mobile": True}


@pytest.fixture
def reader(browser):
    """A browser with its own storage. Explorers are slow, and are left out unless asked for."""
    faults = []
    with ExitStack() as contexts:

        def start(url, script="", explorers=False, **options):
            context = browser.new_context(reduced_motion="reduce", **options)  # No slow scrolling.
            contexts.enter_context(context)
            context.on("weberror", lambda fault: faults.append(str(fault.error)))
            context.add_init_script(script)
            if not explorers:
                context.route(re.compile(r"_static/explorer\.js"), lambda r: r.fulfill(body=""))
            return new_tab(context, url)

        yield start
    assert faults == []


def new_tab(context, url):
    page = context.new_page()
    page.goto(url)
    return page


def enter(page, label, text):
    page.get_by_label(label).fill(text)
    page.keyboard.press("Enter")


def predict(page):
    page.locator(".sp-choices button").first.click()
    enter(page, "Your guess", "22/2")


def finish(page):
    predict(page)
    enter(page, "Your answer", RIGHT[0])


def clear(page):
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Clear my answers").click()


def ticked(page):
    return page.locator(".bd-links").get_by_role("link", name=re.compile(r" done$"))


def replies(page):
    return page.locator(".sp-reply").all_text_contents()


def test_arithmetic_is_marked_as_shown_and_nonsense_costs_nothing(reader, address):
    page = reader(f"{address}/{CHAPTER}", **PHONE)
    reply, field = page.locator(".sp-practice .sp-reply"), page.get_by_label("Your answer")
    assert field.evaluate("e => parseFloat(getComputedStyle(e).fontSize) >= 16 && !e.inputMode")
    enter(page, "Your guess", "1,000/90")
    expect(page.locator(".sp-reading")).to_contain_text("1000/90 ≈ 11.1111 families, not as 1/90")
    enter(page, "Your answer", "λ = (12² + 10^2)/(16 − 4 + sqrt(4))")
    expect(reply).to_contain_text("Right. Read as (12^2 + 10^2)/(16 − 4 + √(4)) ≈ 17.4286.")
    before = page.evaluate(STORED)
    for typed, why in [
        ("1/2sqrt(2)", "two ways"),
        ("1+" * 150 + "1", "too long"),
        ("m" * 99, "mm"),
    ]:
        enter(page, "Your answer", typed)
        expect(reply).to_contain_text(why)
    assert page.evaluate(STORED) == before
    assert reply.evaluate("reply => reply.scrollWidth <= reply.clientWidth")


def test_answers_are_stored_from_a_folder_on_disk(reader, site):
    # No reload: Chromium now and then empties a file's storage on one, even for a bare page.
    page = reader(f"{site.as_uri()}/{CHAPTER}")
    finish(page)
    expect(ticked(page)).to_contain_text(["waterfilling"])
    assert len(page.evaluate(STORED)) == 3


def test_answers_come_back_and_one_button_clears_them(reader, address):
    page = reader(f"{address}/{CHAPTER}")
    page.evaluate(STORE, {"another program": "its data"})
    predict(page)
    enter(page, "Your answer", "1000")
    expect(ticked(page)).to_have_count(0)
    enter(page, "Your answer", RIGHT[0])
    expect(ticked(page)).to_contain_text(["waterfilling"])
    page.get_by_role("button", name="New numbers").click()
    enter(page, "Your answer", "2^10")
    before = replies(page)
    page.reload()
    assert replies(page) == before and all(before)
    expect(page.get_by_label("Your answer")).to_have_value("2^10")
    expect(page.locator(".sp-counter")).to_have_text("Set 2 of 20, 1 solved")
    expect(page.locator(".sp-choices button").first).to_have_attribute("aria-pressed", "true")

    page.once("dialog", lambda question: question.dismiss())
    page.get_by_role("button", name="Clear my answers").click()
    elsewhere = new_tab(page.context, f"{address}/licences.html")
    expect(ticked(elsewhere)).to_contain_text(["waterfilling"])
    clear(page)
    for tab in (page, elsewhere):
        expect(ticked(tab)).to_have_count(0)
    assert not any(replies(page)) and not page.locator(".sp-key:visible").count()
    expect(page.locator(".sp-counter")).to_have_text("Set 1 of 20")
    assert page.evaluate(STORED) == {}
    assert page.evaluate("localStorage['another program']") == "its data"


def test_two_tabs_add_to_each_other_and_two_books_do_not(reader, site, tmp_path):
    for name in ("book", "book-2"):
        (tmp_path / name).symlink_to(site)
    with serve(tmp_path) as host:
        first = reader(f"{host}/book/{CHAPTER}")
        second = new_tab(first.context, first.url)
        enter(first, "Your answer", RIGHT[0])
        predict(second)
        second.get_by_role("button", name="New numbers").click()
        enter(second, "Your answer", RIGHT[1])
        expect(ticked(first)).to_have_count(1)
        second.goto(f"{host}/book-2/{CHAPTER}")
        assert not any(replies(second)) and not ticked(second).count()
        clear(second)
        first.reload()
        assert all(replies(first))
        expect(first.locator(".sp-counter")).to_have_text("Set 2 of 20, 2 solved")


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_no_question_has_lost_its_stored_answers(site, path):
    page = BeautifulSoup((site / "cite.html").read_text(encoding="utf-8"), "html.parser")
    today = json.loads(page.select_one("[data-questions]")["data-questions"])
    for chapter, ids in json.loads(path.read_text(encoding="utf-8"))["questions"].items():
        assert set(ids.split()) <= set(today[chapter].split()), (
            f"The ids in {chapter} were {ids}, and are {today[chapter]}. See docs/course.md."
        )


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_stored_answers_open(reader, address, site, path):
    example = json.loads(path.read_text(encoding="utf-8"))
    page = reader(f"{address}/licences.html")
    records = example["localStorage"].items()
    page.evaluate(STORE, {key.replace("/book/", f"/{site.name}/"): text for key, text in records})
    for chapter, verdicts in example["verdicts"].items():
        page.goto(f"{address}/chapters/{chapter}.html")
        shown = page.locator(".sp-reply").evaluate_all("all => all.map(r => r.dataset.verdict)")
        assert shown == verdicts
    expect(ticked(page)).to_contain_text(example["done"])
    expect(ticked(page)).to_have_count(len(example["done"]))


def test_damaged_records_are_replaced_and_later_ones_are_left_alone(reader, address):
    page = reader(f"{address}/{CHAPTER}")
    finish(page)
    keys = list(page.evaluate(STORED))
    markup = "<img src=x onerror=null.x>"
    damaged = ["{", "null"]
    damaged += [
        json.dumps({"version": 1, **fields})
        for fields in (
            {"answer": 0, "set": 99, "typed": "17.43", "solved": "0"},
            {"answer": markup, "set": "length", "typed": {"0": markup}, "solved": [markup]},
        )
    ]
    for text in damaged:
        page.evaluate(STORE, dict.fromkeys(keys, text))
        page.reload()
        assert page.locator(".sp-live").count() == 3 and not page.locator(".sp-ask img").count()
        assert not any(replies(page)) and not ticked(page).count(), text
    finish(page)
    expect(ticked(page)).to_have_count(1)

    later = dict.fromkeys(keys, '{"version":2,"answer":"1","solved":[0]}')
    page.evaluate(STORE, later)
    page.reload()
    assert not any(replies(page)) and not ticked(page).count()
    finish(page)
    assert all(replies(page)) and page.evaluate(STORED) == later


@pytest.mark.parametrize("script", [BLOCKED, FULL], ids=["blocked", "full"])
def test_the_whole_page_works_on_a_phone_without_storage(reader, address, script):
    page = reader(f"{address}/{CHAPTER}", script, explorers=True, color_scheme="dark", **PHONE)
    settle(page)
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.locator(".theme-switch-button:visible").tap()
    expect(page.locator("html")).to_have_attribute("data-theme", "light")
    finish(page)
    assert all(replies(page))
    page.locator(".primary-toggle:visible").tap()
    expect(ticked(page)).to_be_visible()
    expect(page.locator("dialog[open]")).to_contain_text("will not keep new answers")
    found = Axe().run(page, ".bd-links, .sp-progress", {"preload": False}).response["violations"]
    assert [fault["id"] for fault in found] == []
    clear(page)
    assert not any(replies(page))


def test_votes_on_slides_are_neither_shown_nor_kept(reader, address):
    page = reader(f"{address}/{CHAPTER}")
    finish(page)
    before = page.evaluate(STORED)
    asked = page.locator(".sp-predict .sp-question").first.get_attribute("data-id")
    page.context.unroute_all()  # A deck needs its explorers.
    page.goto(f"{address}/slides/lecture-3.html?handout")
    assert page.locator(f"[data-id='{asked}']").count() and not any(replies(page))
    page.locator(f"[data-id='{asked}'] ~ .sp-form input").fill("3")
    page.keyboard.press("Enter")
    assert any(replies(page)) and page.evaluate(STORED) == before


def test_remembered_answers_do_not_move_a_reader_who_came_by_link_or_back(reader, address):
    page = reader(f"{address}/{CHAPTER}", NO_ANCHORING, **PHONE)  # As in Safari.
    finish(page)
    page.goto(f"{address}/licences.html")
    heading = page.locator("#exercises > h2")

    def resting_place():
        places = [None, heading.bounding_box()["y"]]
        while places[-1] != places[-2]:
            page.wait_for_timeout(300)
            places.append(heading.bounding_box()["y"])
        return places[-1]

    held = []
    page.route(re.compile(r"_static/course\.js"), lambda route: held.append(route), times=1)
    page.goto(f"{address}/{CHAPTER}#exercises", wait_until="commit")
    heading.evaluate("heading => heading.parentNode.scrollIntoView({behavior: 'instant'})")
    before = resting_place()
    held[0].continue_()
    page.wait_for_load_state()
    assert all(replies(page)) and resting_place() == pytest.approx(before, abs=2)

    page.mouse.wheel(0, -200)
    before = resting_place()
    page.goto(f"{address}/licences.html")
    page.go_back()
    assert resting_place() == pytest.approx(before, abs=2)
