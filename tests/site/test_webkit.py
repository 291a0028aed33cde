"""A short visit in Safari's engine, in a narrow window, with real keys and a real pointer."""

import json

import networkx as nx
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

import shockprot_lib as sl
from booktools.browser import serve
from booktools.contents import pages
from tests.conftest import IN_CI
from tests.site.webkit import MISSING, ListeningHandler, find_programs, webkit

pytestmark = pytest.mark.slow

CONTROLS = ["input[type=range]", ".sp-controls input[type=radio]:not(:checked)"]
KEYS = {"ArrowLeft": Keys.LEFT, "ArrowRight": Keys.RIGHT, "Space": Keys.SPACE}
SHOWN = """async (root) => {
    await root.drawn;
    const drawn = root.querySelector(".vega-embed svg path, .sp-view svg *") !== null;
    return [root.querySelector(".sp-readout [role=status]").textContent, drawn];
}"""


class Reader:
    def __init__(self, window, address):
        self.window, self.address = window, address

    def open(self, name):
        self.window.get(f"{self.address}/{name}.html")
        self.until("() => !document.querySelector('.sp-loading')")  # Later sections come in turn.

    def run(self, function, *arguments):
        return self.window.execute_script(f"return ({function})(...arguments)", *arguments)

    def until(self, function, *arguments):
        wait = WebDriverWait(self.window, 30, poll_frequency=0.05)
        return wait.until(lambda _: self.run(function, *arguments), function)

    def all(self, selector, within=None):
        return (within or self.window).find_elements(By.CSS_SELECTOR, selector)

    def reach(self, part):
        self.run("part => part.scrollIntoView({ block: 'center', behavior: 'instant' })", part)
        return part

    def wake(self, root):
        self.until("root => root.matches('.sp-awake:not([aria-busy])')", self.reach(root))
        return root

    def shortcut(self, letter):
        keys = ActionChains(self.window).key_down(Keys.CONTROL).send_keys(letter)
        keys.key_up(Keys.CONTROL).perform()

    def faults(self):
        return self.run("() => faults")


@pytest.fixture(scope="module")
def reader(site):
    if not (programs := find_programs()):
        (pytest.fail if IN_CI else pytest.skip)(MISSING)
    with serve(site.parent, ListeningHandler) as root, webkit(*programs) as window:
        yield Reader(window, f"{root}/{site.name}")


def move_a_control(reader, root, twin):
    """Step a slider, or else choose an option, in WebKit's explorer and in Chromium's."""
    for selector in CONTROLS:
        pairs = zip(reader.all(selector, root), twin.locator(selector).all(), strict=True)
        for control, double in pairs:
            if not double.is_visible():
                continue
            key = "ArrowLeft" if reader.run("c => c.value === c.max", control) else "ArrowRight"
            key = key if control.get_attribute("type") == "range" else "Space"
            reader.reach(control).send_keys(KEYS[key])
            double.press(key)
            return True
    return False


def test_every_explorer_wakes_and_says_what_it_says_in_chromium(reader, visit, site):
    moved = 0
    for name in pages():
        if 'class="sp-explorer' not in (site / f"{name}.html").read_text(encoding="utf-8"):
            continue
        reader.open(name)
        chromium = visit(name, 500)
        twins = chromium.locator(".sp-explorer").all()
        for root, twin in zip(reader.all(".sp-explorer"), twins, strict=True):
            start = reader.run("root => root.values", reader.wake(root))
            if move_a_control(reader, root, twin):
                assert reader.run("root => root.values", root) != start, name
                moved += 1
            else:  # A puzzle is moved by its drawing alone, as the lab is below.
                assert "sp-puzzle" in root.get_attribute("class"), name
            assert reader.run(SHOWN, root) == [twin.evaluate(SHOWN)[0], True], name
        assert reader.run("() => document.documentElement.scrollWidth <= innerWidth"), name
        assert reader.faults() == [], name
        chromium.close()
    assert moved > 15


def test_the_lab_is_edited_by_the_pointer_and_by_a_paste(reader):
    def assert_solves(graph):
        state = "async root => (await root.drawn, [root.state.C, root.state.value])"
        C, value = reader.run(state, lab)
        assert value == pytest.approx(sl.cobb_douglas(graph, 0.58).protect(C, "mean").value)

    reader.open("chapters/lab")
    lab = reader.wake(reader.all(".sp-lab")[0])
    places = """(stage, { explorer: { drawing }, state: { names, source, target } }) => {
        const link = source.findIndex((i, k) => names[i] === "6" && names[target[k]] === "7");
        const { left, top } = stage.getBoundingClientRect();
        const points = [drawing.courseOf(link)[2], drawing.centre(names.indexOf("11"))];
        return points.map(([x, y]) => [Math.round(left + x), Math.round(top + y)]);
    }"""
    arrow, node = reader.run(places, reader.reach(reader.all(".sp-stage > svg", lab)[0]), lab)
    drag = ActionChains(reader.window)
    pointer = drag.w3c_actions.pointer_action
    pointer.move_to_location(*arrow).pointer_down().move_to_location(*node).pointer_up()
    drag.perform()
    graph = sl.datasets.eleven_nodes()
    graph.remove_edge(6, 7)
    graph.add_edge(6, 11)
    assert_solves(graph)

    # Cut the new list from a field of our own, so that the paste is a real one.
    field = """() => document.body.appendChild(Object.assign(
        document.createElement("textarea"), { value: "a,b,1\\nb,c,1\\nc,a,1\\nc,b,1\\n" }))"""
    for box, letter in [(reader.run(field), "x"), (reader.all("textarea", lab)[0], "v")]:
        reader.reach(box).click()
        reader.shortcut("a")
        reader.shortcut(letter)
    reader.until("root => root.state.names.length === 3", lab)
    assert_solves(nx.DiGraph(["ab", "bc", "ca", "cb"]))
    assert reader.faults() == []


def test_a_sector_is_found_and_no_letter_is_lost(reader):
    reader.open("chapters/dollars")
    root = reader.wake(reader.all(".sp-explorer:has(.sp-search)")[0])
    box = reader.reach(reader.all(".sp-search input", root)[0])
    box.click()
    ActionChains(reader.window).send_keys("soft drink").perform()
    assert box.get_property("value") == "soft drink"
    ActionChains(reader.window).send_keys(Keys.RETURN).perform()
    assert "Soft drink and ice manufacturing:" in reader.run(SHOWN, root)[0]
    assert reader.faults() == []


def test_a_problem_is_marked_and_its_formulas_are_copied(reader):
    reader.open("chapters/waterfilling")
    problem = reader.all(".sp-practice")[0]
    right = json.loads(problem.get_attribute("data-marking"))["sets"][0][0]
    box = reader.reach(reader.all("input", problem)[0])
    for answer, verdict in [(-7 * right, "wrong"), (right, "right")]:
        box.clear()
        box.send_keys(f"{answer:.5f}", Keys.RETURN)
        reader.until(f"box => !!box.querySelector('[data-verdict={verdict}]')", problem)

    given = reader.reach(reader.all(".sp-given", problem)[0])
    given.click()
    reader.run("part => getSelection().selectAllChildren(part)", given)
    reader.shortcut("c")
    reader.reach(box).clear()
    box.click()
    reader.shortcut("v")
    tex = reader.all("[data-tex]", given)[0].get_attribute("data-tex")
    reader.until("(box, tex) => box.value.split(tex).length === 2", box, f"${tex}$")
    assert reader.faults() == []


def test_code_is_typed_marked_and_there_after_a_reload(reader):
    reader.open("chapters/waterfilling")
    # This screen has no window manager to give the focus, without which the editor takes no cursor.
    reader.run("() => void (document.hasFocus = () => true)")
    (field,) = reader.all("[data-exercise] textarea")
    reader.run(
        "field => (field.focus(), field.setSelectionRange(field.value.indexOf('raise'), 999))",
        reader.reach(field),
    )
    reader.until("() => document.activeElement.isContentEditable")
    keys = ActionChains(reader.window).send_keys("q = np.maximum(1, y / target**0.5)", Keys.ENTER)
    keys.send_keys("return np.sqrt(q @ q)").perform()
    (check,) = reader.all("[data-do=check]")
    reader.reach(check).click()
    (status,) = reader.all("[data-exercise] [role=status]")
    reader.until("status => !['waiting', undefined].includes(status.dataset.outcome)", status)
    assert status.text.startswith("✓ budget_for")
    assert reader.faults() == []
    reader.open("chapters/waterfilling")
    (field,) = reader.all("[data-exercise] textarea")
    assert field.get_property("value").endswith("0.5)\n    return np.sqrt(q @ q)")
