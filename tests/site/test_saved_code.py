"""A student's code is there tomorrow, and the page says so where it will not be."""

import json
import re
from contextlib import ExitStack

import nbformat
import pytest
from playwright.sync_api import expect

from booktools.browser import laid_out
from booktools.build import ROOT
from tests.site.test_remembered_answers import BLOCKED, STORE, STORED
from tests.site.writing import Box

pytestmark = pytest.mark.slow

CODE = 'def influence(W, beta):\n    return "β </textarea>"'
# The theme writes to sessionStorage as a page closes, and that has its own room.
FULL = "Storage.prototype.setItem = function () { if (this !== sessionStorage) throw Error() }"
DOWNLOADS = re.compile(r"/python/\w+\.bin")


@pytest.fixture
def tab(browser, address):
    """Opens the project, in a new browser or beside another tab. Python's download fails."""
    faults = []
    with ExitStack() as contexts:

        def open_tab(beside=None, script="", root=address):
            if beside:
                context = beside.context
            else:
                context = contexts.enter_context(browser.new_context(reduced_motion="reduce"))
                context.on("weberror", lambda fault: faults.append(str(fault.error)))
                context.add_init_script(script)
                context.route(DOWNLOADS, lambda route: route.abort())
            page = context.new_page()
            page.goto(f"{root}/chapters/project.html")
            laid_out(page)
            return page

        yield open_tab
    assert faults == []


def key(page, name="influence"):
    return page.evaluate("shockprotAnswers.prefix") + f"code-{name}"


def reopen_with(page, records):
    page.evaluate(STORE, records)
    page.reload()


def starters_in(page, press):
    with page.expect_download() as arrival:
        press()
    assert arrival.value.suggested_filename == "project.ipynb"
    notebook = nbformat.read(arrival.value.path(), 4)
    nbformat.validate(notebook)
    return [cell.source for cell in notebook.cells if "starter" in cell.metadata.get("tags", ())]


def test_code_survives_a_reload_and_two_tabs_share_it(tab):
    first = tab()
    second = tab(beside=first)
    Box(first, "influence").write(CODE)
    Box(second, "centralities").write("# from the second tab")
    expect(Box(first, "centralities").field).to_have_text("# from the second tab")
    assert Box(second, "influence").code == CODE
    first.reload()
    assert Box(first, "influence").code == CODE
    assert Box(first, "centralities").code == "# from the second tab"


@pytest.mark.parametrize("file", sorted(ROOT.glob("tests/stored/code-*.json")), ids=str)
def test_what_a_release_stored_opens_whole(tab, file):
    page = tab()
    stored = json.loads(file.read_bytes())["localStorage"]
    records = {old.partition("#code-")[2]: record for old, record in stored.items()}
    reopen_with(page, {key(page, name): record for name, record in records.items()})
    for name, record in records.items():
        assert Box(page, name).code == json.loads(record)["code"]


def test_a_new_starter_is_shown_beside_the_kept_code(tab):
    page = tab()
    box = Box(page, "influence")
    starter = box.code
    record = {"version": 1, "code": CODE, "starter": "def influence(P): ..."}
    reopen_with(page, {key(page): json.dumps(record)})
    assert box.code == CODE
    expect(box.root.locator(".sp-notices pre")).to_have_text(starter)


def test_a_later_version_is_never_overwritten_and_a_damaged_record_is(tab):
    page = tab()
    later = {key(page): json.dumps({"version": 2, "code": "later"})}
    reopen_with(page, later | {key(page, "centralities"): '{"version":1,"code":7'})
    box = Box(page, "influence")
    assert "NotImplementedError" in box.code
    box.write(CODE)
    expect(box.root).to_contain_text("A later edition")
    page.once("dialog", lambda question: question.accept())
    box.press("Start again")
    Box(page, "centralities").write("mended")
    stored = page.evaluate(STORED)
    assert json.loads(stored.pop(key(page, "centralities")))["code"] == "mended"
    assert stored == later


@pytest.mark.parametrize("trouble", ["blocked", "full", "filling up"])
def test_storage_that_keeps_nothing_is_said(tab, trouble):
    page = tab(script={"blocked": BLOCKED, "full": FULL}.get(trouble, ""))
    if trouble == "filling up":
        page.evaluate(f"() => {{ {FULL} }}")
    box = Box(page, "influence")
    box.write(CODE)
    expect(box.root).to_contain_text("Your code is not being saved")
    page.evaluate("shockprotAnswers.refresh()")
    assert box.code == CODE
    with page.expect_event("dialog") as warning:
        page.close(run_before_unload=True)
    warning.value.accept()


@pytest.mark.parametrize("button", ["Start again", "Clear my answers"])
def test_deleting_code_asks_first(tab, button):
    page = tab()
    box = Box(page, "influence")
    starter, questions = box.code, []
    box.write(CODE)
    page.once("dialog", lambda question: (questions.append(question.message), question.dismiss()))
    page.get_by_role("button", name=button).first.click()
    assert "the code that you wrote" in questions[0] and box.code == CODE
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name=button).first.click()
    assert box.code == starter and page.evaluate(STORED) == {}


def test_every_way_to_the_notebook_brings_the_code(tab):
    page = tab()
    box = Box(page, "influence")
    link = page.get_by_role("link", name="download it")
    plain = starters_in(page, link.click)
    box.write(CODE)
    for press in (link.click, lambda: box.press("Download notebook")):
        assert starters_in(page, press) == [CODE, *plain[1:]]


@pytest.mark.parametrize("cause", ["could not be downloaded", "too old", "folder", "built without"])
def test_without_python_the_page_says_why_and_offers_the_notebook(tab, site, address, cause):
    script = "delete window.DecompressionStream" if cause == "too old" else ""
    page = tab(script=script, root=site.as_uri() if cause == "folder" else address)
    if cause == "built without":
        whole = (site / "_static/exercises.js").read_text(encoding="utf-8")
        bare = re.sub(r', "(editor|python)": "[^"]*"', "", whole)
        page.route(re.compile(r"/exercises\.js"), lambda route: route.fulfill(body=bare))
        page.reload()
    box = Box(page, "influence")
    box.field.fill(CODE)
    outcome, said = box.check()
    assert outcome == "unavailable" and cause in said and "Download notebook" in said
    assert starters_in(page, lambda: box.press("Download notebook"))[0] == box.code == CODE


def test_with_no_connection_code_is_still_saved(tab):
    page = tab()
    page.context.set_offline(True)
    box = Box(page, "influence")
    box.field.fill(CODE)
    box.press("Check")
    expect(box.status).to_contain_text("did not arrive")
    page.context.set_offline(False)
    page.reload()
    assert box.code == CODE


def test_paper_has_the_students_code_or_else_the_starter(tab):
    page = tab()
    Box(page, "influence").write(CODE)
    page.emulate_media(media="print")
    assert Box(page, "influence").root.inner_text().strip() == CODE
    untouched = Box(page, "waterfill").root.inner_text()
    assert untouched.count("raise NotImplementedError") == 1 and "Check" not in untouched
