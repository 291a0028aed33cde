"""Writing code on the page, from the first key to the end of the project."""

import re

import networkx as nx
import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import shockprot_lib as sl
from booktools.browser import laid_out
from tests.site.writing import Box, reply, solution

FUNCTIONS = ["influence", "centralities", "waterfill", "entry_budgets", "saddle_attack"]


def test_python_comes_with_the_first_key_and_marks_what_was_typed(visit):
    page = visit("chapters/waterfilling", reduced_motion="reduce")
    fetched = "performance.getEntriesByType('resource').map(file => file.name).join()"
    assert not re.search("/python/|/_exercises/", page.evaluate(fetched))
    box = Box(page, "budget_for")
    size = box.field.bounding_box()
    height = box.root.bounding_box()["height"]
    box.field.click(position={"x": size["width"] - 20, "y": size["height"] - 12})
    box.root.locator("[contenteditable]").wait_for()
    assert box.root.bounding_box()["height"] == pytest.approx(height, abs=1)
    assert ".bin" not in page.evaluate(fetched)

    page.keyboard.press("Shift+Home")
    page.keyboard.type("q = np.maximum(1, y / target**0.5)\nreturn np.sqrt(q @ q)")
    expect(box.root).to_contain_text(re.compile(r"ing Python.*\d MB"))
    page.keyboard.press("Shift+Enter")
    assert reply(box.status)[0] == "passed"
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    expect(box.root.get_by_role("button", name="Check")).to_be_focused()

    # The chapter's example is there, and what is printed stays text.
    box.check(f"{box.code}\nprint('<b>', len(v))\nv.sum().round(6).item()")
    expect(box.root.locator(".sp-printed")).to_have_text("<b> 15\n1.0")
    box.write("def budget_for(y, target):\n    return y[99]")
    expect(box.status).to_have_text(re.compile("^Your code for budget_for has changed"))
    assert "IndexError" in box.check()[1]
    expect(box.root.locator(".cm-marked-line")).to_have_text("return y[99]")


def test_no_page_holds_a_marker(site):
    for page in (site / "chapters").glob("*.html"):
        assert not re.search("# Mark your |Opening this cell", page.read_text(encoding="utf-8")), (
            page.name
        )


@pytest.mark.slow
@pytest.mark.parametrize(("chapter", "count"), [("rewiring", 2), ("project", 1)])
def test_three_exercises_say_that_they_need_the_notebook(visit, chapter, count):
    page = visit(f"chapters/{chapter}")
    notes = page.locator("p", has_text="This exercise needs the notebook")
    expect(notes.get_by_role("link", name="download it")).to_have_count(count)


@pytest.mark.slow
def test_what_only_the_notebook_has_is_said(visit):
    box = Box(visit("chapters/dollars", reduced_motion="reduce"), "neglect")
    starter = box.code
    for line, package in [("import scipy.optimize", "SciPy"), ("print(tables)", "pandas")]:
        outcome, said = box.check(f"{line}\n{starter}")
        assert outcome == "needs notebook" and package in said


@pytest.mark.slow
def test_without_scripts_the_starter_leads_to_the_notebook(visit):
    box = Box(visit("chapters/waterfilling", java_script_enabled=False), "budget_for")
    expect(box.root.locator("pre")).to_be_visible()
    expect(box.root.get_by_role("link", name="download it")).to_be_visible()
    expect(box.field).to_have_count(0)


@pytest.mark.slow
def test_the_large_table_comes_to_the_chapter_that_uses_it(visit):
    box = Box(visit("chapters/us-economy", reduced_motion="reduce"), "misjudged")
    box.check(f'{box.code}\nprint(len(v), sl.datasets.us_centrality("mean", 0.4).size)')
    expect(box.root.locator(".sp-printed")).to_have_text("417 417")


def run(panel):
    panel.get_by_role("button").click()
    return reply(panel.get_by_role("status"))


def numbers(panel):
    rows = panel.locator("tbody tr").all_inner_texts()
    return np.array([row.split() for row in rows], dtype=float).T


@pytest.mark.slow
def test_the_project_can_be_done_on_a_phone(visit):
    page = visit("chapters/project", 390, has_touch=True, is_mobile=True, reduced_motion="reduce")
    boxes = {name: Box(page, name) for name in FUNCTIONS}
    waterfill, attack = boxes["waterfill"], boxes["saddle_attack"]
    table, entries, slider = page.locator("[data-shows]").all()
    assert "waterfill (not attempted)" in run(table)[1]

    # One function builds on another, and on no box that it does not use.
    boxes["influence"].write("import numpy as np\n1 / 0")
    boxes["centralities"].write("def centralities(:")
    attack.write(solution("project", "saddle_attack").replace("_solution", ""))
    assert "raise in waterfill" in attack.check()[1]
    waterfill.write("def waterfill(y, C):\n    return waterfill_solution(y, C)")
    assert attack.check()[0] == "passed"
    boxes["influence"].write(solution("project", "influence"))
    expect(attack.status).to_have_attribute("data-outcome", "passed")
    waterfill.write("def waterfill(y, C):\n    return 1 / 0")
    expect(attack.status).to_have_text(re.compile("^Your code for waterfill has changed"))
    assert attack.check()[0] == "failed"
    expect(waterfill.root.locator(".cm-marked-line")).to_have_text("return 1 / 0")

    # A worker that dies loses nothing, and neither does a reload.
    assert waterfill.check("import os\nos._exit(1)")[0] == "stopped"
    for name in ("centralities", "waterfill", "entry_budgets"):
        assert boxes[name].check(solution("project", name))[0] == "passed"
    page.reload()
    laid_out(page)

    model = sl.cobb_douglas(nx.to_numpy_array(sl.datasets.eleven_nodes()), 0.58)
    v, ell = model.centrality("mean"), model.centrality("total")
    assert [run(panel)[0] for panel in (table, entries, slider)] == ["made"] * 3
    columns = [v, ell, sl.waterfill(v, 3.962).q, sl.waterfill(ell, 3.962).q]
    assert numbers(table)[1:] == pytest.approx(np.array(columns), abs=6e-5)
    expect(table).to_contain_text("Largest gap from the paper")
    assert numbers(entries)[1] == pytest.approx(sl.thresholds(v).entry, abs=6e-4)
    for objective, y, C in [("the mean", v, 4.5), ("the total", ell, 3.6)]:
        slider.get_by_label(objective).check()
        slider.get_by_role("slider").fill(str(C))
        best = sl.waterfill(y, C)
        drawn = [float(text) for text in slider.locator(".sp-column").all_inner_texts()]
        assert drawn == pytest.approx(best.q, abs=6e-3)
        expect(slider.locator(".sp-raised")).to_have_count(best.k)
    assert slider.locator(".sp-own-slider").bounding_box()["height"] < 550
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    assert boxes["entry_budgets"].check("print(1)\nentry_budgets = lambda y: y[99]")[0] == "failed"
    expect(entries.locator("table")).to_have_count(0)
    assert boxes["influence"].check()[0] == "passed"
    for theme in ("light", "dark"):
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        page.wait_for_function("!document.getAnimations().length")
        found = Axe().run(page, ".sp-work", {"preload": False}).response["violations"]
        assert [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in found] == []
