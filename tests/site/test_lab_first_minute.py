"""The lab as a newcomer meets it, on a laptop and on a phone, with no scrolling by the test."""

import pytest
from playwright.sync_api import expect

import shockprot_lib as sl
from booktools.browser import settle
from shockprot_lib.explorers.lab.examples import EXPERIMENTS
from tests.site.hands import Fingers, Hands
from tests.site.test_lab_edits import PHONE, eleven

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:no outgoing edge")]

SCREENS = {"laptop": (Hands, 1366, 700, {}), "phone": (Fingers, 390, 750, PHONE)}
# Whole on the screen, and not under a bar that is pinned there.
IS_SEEN = """(element) => {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  const isOwn = (y) => element.contains(document.elementFromPoint((left + right) / 2, y));
  return left >= 0 && right <= innerWidth && isOwn(top + 2) && isOwn(bottom - 2);
}"""


def open_lab(visit, screen):
    hands, width, height, options = SCREENS[screen]
    page = visit("chapters/lab", width, reduced_motion="reduce", **options)
    page.set_viewport_size({"width": width, "height": height})
    settle(page)
    return hands(page, scrolls=False)


@pytest.fixture(params=SCREENS)
def lab(visit, request):
    return open_lab(visit, request.param)


def unseen(lab, *selectors):
    lab.page.evaluate("new Promise(requestAnimationFrame)")
    return [one for one in selectors if not lab.root.locator(one).evaluate(IS_SEEN)]


def set_up(lab, title):
    lab.page.get_by_role("button", name=f"Set it up: {title}").click()
    lab.state("n")


def protection(lab):
    return dict(zip(*lab.state("names", "q"), strict=True))


def best_protected(lab):
    q = protection(lab)
    return max(q, key=q.get)


def test_the_first_screen_is_enough_for_a_first_move(lab):
    assert unseen(lab, ".sp-lambda", ".sp-hint", ".sp-stage", "[name=undo]") == []
    assert lab.page.locator(".bd-sidebar-secondary").is_hidden()
    assert lab.text(".sp-hint") == "Drag an arrow to another node."
    moved = eleven()
    moved.remove_edge("7", "9")
    moved.add_edge("7", "1")
    before, after = (sl.cobb_douglas(g, 0.58).protect(3.8).value for g in (eleven(), moved))

    def assert_moved():
        assert lab.text(".sp-lambda b") == f"λ\u00a0=\u00a0{after:.4g}"
        assert lab.text(".sp-change") == f"▼ {1 - after / before:.1%}"
        assert lab.page.evaluate("scrollY") == 0
        lab.press("Undo")
        assert lab.text(".sp-change") == ""

    for quarters in (1, 2, 3):  # Upwards and downwards, as a finger that scrolls would go.
        lab.drag(lab.link("7", "9", quarters), lab.node("1"))
        assert_moved()
    lab.click(lab.link("7", "9"))
    lab.click(lab.node("1"))
    assert_moved()
    lab.drag(lab.link("7", "9"), lab.spot(0.25, 0.25))  # A miss leaves the arrow in hand.
    lab.click(lab.node("1"))
    assert_moved()


def test_the_score_and_the_budget_stay_in_view_of_shocks_and_a_paste_shows_its_network(lab):
    lab.press("Fire one")
    assert unseen(lab, ".sp-lambda", "[name=C]", ".sp-lanes", ".sp-count") == []
    lab.paste("from\tto\nMill\tPort\nPort\tMill\nShop\tPort\n")
    assert lab.text(".sp-hint").startswith("Read the edge list: 3 nodes, 3 links. λ rose")
    assert unseen(lab, ".sp-lambda", ".sp-hint", ".sp-stage") == []
    lab.press("Undo")
    assert lab.state("n") == 11
    lab.paste("a,b,1\nb,c,x\n")
    assert unseen(lab, ".sp-text .sp-notice") == [] and lab.state("n") == 11


def test_each_thing_to_try_is_set_up_in_view_and_can_be_undone(lab):
    lab.choose("opinions")
    mine = lab.values()
    assert lab.page.locator("#things-to-try li").count() == len(EXPERIMENTS)
    for experiment in EXPERIMENTS:
        for undo in ("Undo", "Undo the set-up"):
            set_up(lab, experiment["title"])
            assert lab.values() != mine
            shown = [".sp-lanes"] if experiment.get("fires") else [".sp-hint", ".sp-stage"]
            assert unseen(lab, ".sp-lambda", *shown) == []
            lab.page.get_by_role("button", name=undo, exact=True).click()
            assert lab.values() == mine
            expect(lab.root.get_by_label("Move", exact=True)).to_be_checked()


def test_the_things_to_try_show_what_the_page_says(visit):
    lab = open_lab(visit, "phone")
    set_up(lab, "Break a symmetry")
    (uniform,) = {round(q, 9) for q in lab.state("q")}
    lab.drag(lab.node("1"), lab.node("5"))
    assert protection(lab)["5"] > uniform > protection(lab)["2"]

    set_up(lab, "Watch the attacker move")
    aims = lab.root.locator(".sp-aim")
    expect(lab.root.locator(".sp-count")).to_have_text("1,000 fired")
    expect(aims).to_have_text(["Target: “0”"] * 3)
    lab.root.locator("[name=C]").fill("150")
    expect(aims).to_have_text(["Target: “0”", "Target: “0”", "9 targets tie"])
    assert lab.text(".sp-change").startswith("▼")

    set_up(lab, "Change the question")
    for objective, leader in [("mean", "Port"), ("total", "Farm")]:
        lab.choose(objective)
        assert best_protected(lab) == leader

    set_up(lab, "Lose the equilibrium")
    for link, cured in [(("6", "7"), False), (("3", "9"), True)]:
        assert lab.text(".sp-lambda b") == "No equilibrium"
        lab.click(lab.link(*link))
        assert lab.state("ok") == cured
        lab.press("Undo")

    set_up(lab, "Take a real network")
    assert best_protected(lab) == "United States"
    for country, arrow in [("United States", "▼"), ("United Kingdom", "▲")]:
        lab.click(lab.node(country))
        assert lab.text(".sp-change").startswith(arrow)
        lab.press("Undo")


def test_the_hint_explains_a_lone_node_and_tells_each_change_once(visit):
    lab = open_lab(visit, "phone")
    lab.press("Add a node")
    assert lab.text(".sp-hint") == (
        f"Added a node. λ fell by {1 - (11 / 12) ** 2:.1%}. "
        "The mean is now over 12 nodes, so each counts for less."
    )
    lab.choose("Draw")
    lab.click(lab.node("1"))
    assert lab.text(".sp-hint") == "Now choose the node on which 1 depends."
    sizes = lab.root.locator("select, textarea, [type=text], [type=number]").evaluate_all(
        "all => all.map((field) => parseFloat(getComputedStyle(field).fontSize))"
    )
    assert min(sizes) >= 16


def test_a_nodes_form_counts_the_links_that_it_may_have_no_room_for(visit):
    lab = open_lab(visit, "laptop")
    for node, count in [("7", " 2 nodes"), ("6", "")]:
        lab.click(lab.node(node))
        assert lab.text(".sp-depends") == f"“{node}” depends on{count}"


def test_an_example_brings_its_own_model_and_tool(visit):
    lab = open_lab(visit, "laptop")
    menu = lab.root.locator(".sp-examples select")
    menu.select_option(label="Lose the equilibrium")
    assert lab.state("game", "ok") == ["quadratic", False]
    menu.select_option(label="Banks of 16 countries")
    assert lab.state("game", "beta", "tool") == ["production", 0.58, "move"]
    menu.select_option(label="Blank")
    lab.drag(lab.node("A"), lab.spot(0.8, 0.5))
    assert list(lab.graph().edges) == [("A", "B")]


def test_a_finger_moves_a_puzzles_arrow_on_a_slide(visit):
    page = visit("slides/lecture-5", 1000, reduced_motion="reduce", **PHONE)
    page.evaluate(
        """() => {
          const slides = [...document.querySelectorAll(".slides > section")];
          location.hash = `#/${slides.findIndex((one) => one.innerHTML.includes("sp-puzzle"))}`;
        }"""
    )
    page.locator(".present .sp-puzzle .sp-node").first.wait_for()
    puzzle = Fingers(page, scrolls=False)
    puzzle.root = page.locator(".present .sp-puzzle")
    puzzle.drag(puzzle.link("F", "E"), puzzle.node("B"))  # Sideways, as a swipe to turn the slide.
    assert puzzle.graph().has_edge("F", "B")
