import networkx as nx
import pytest

import shockprot_lib as sl
from booktools.browser import settle
from shockprot_lib import explorers as ex
from shockprot_lib.explorers.engine import assets
from shockprot_lib.explorers.lab.link import fragment
from shockprot_lib.explorers.lab.values import settings
from tests.site.hands import Hands, reopen

pytestmark = pytest.mark.filterwarnings("ignore:no outgoing edge")

# Links that have been sent must keep working, so this one is never rewritten.
FIRST_EDITION = (
    "#link=1&at=explorer-1&1.network=a%20b,c%252Cd%25252C,%C3%A9%253B%28x%29;800,498,200;"
    "200,495,800;;-1,0,0.5;;0,1,1,2;1,0,2,1;&1.game=coordination&1.objective=mean&1.beta=0.58"
    "&1.rho=1&1.attachment=0.3&1.coupling=0.42&1.C=2.2&check=e1193321"
)
VALUES = "document.querySelector('.sp-explorer').values"


@pytest.mark.slow
def test_a_link_of_the_first_format_opens(visit):
    lab = Hands(visit("chapters/lab"))
    reopen(lab.page, lab.page.url + FIRST_EDITION)
    lab.assert_shows(sl.coordination_game(nx.path_graph(["a b", "c,d%2C", "é;(x)"]), [1, 0, 0.5]))


@pytest.mark.slow
def test_a_link_written_by_python_opens_its_model(visit, monkeypatch):
    monkeypatch.setenv(assets.BUILDING_SITE, "1")
    graph = nx.DiGraph([("a+b&c=d", "😀 #1", {"weight": 1e-7}), ("😀 #1", 3), (3, "a+b&c=d")])
    graph.add_edge("a+b&c=d", 3, weight=1 / 3)
    link = ex.lab_link(graph, sl.friedkin_johnsen, [0.1, 0.1, 0.9], C=2, objective="total")
    lab = Hands(visit("chapters/lab"))
    lab.page.evaluate(
        "html => document.querySelector('article h1').insertAdjacentHTML('afterend', html)",
        link.data,
    )
    lab.page.get_by_text("Open this network in the lab").click()
    lab.page.wait_for_function(f"{VALUES}.game === 'opinions'")
    assert lab.state("C", "objective") == [2, "total"]
    lab.assert_shows(sl.friedkin_johnsen(graph, [0.1, 0.1, 0.9]))


@pytest.mark.slow
@pytest.mark.parametrize("game", ["coordination", "opinions", "quadratic", "production"])
def test_a_models_chapter_leads_into_the_lab(visit, game):
    page = visit(f"chapters/{game}")
    page.locator(".sp-way-in a").click()
    page.wait_for_url("**/lab.html#*")
    settle(page)
    assert Hands(page).state("game", "ok") == [game, True]
    assert Hands(page).state("k") > 0 and not page.locator(".sp-notice:visible").count()


@pytest.mark.slow
def test_a_damaged_link_gives_a_message_and_a_working_lab(visit):
    lab = Hands(visit("chapters/lab"))
    home, start = lab.page.url, lab.values()
    values, _ = settings(nx.path_graph(3), sl.cobb_douglas, 0.5, None, "mean")

    def forged(**columns):
        return fragment(values | {"network": values["network"] | columns})

    for link, said in [
        (FIRST_EDITION[:60], "damaged"),
        (FIRST_EDITION.replace("rho=1", "rho=2"), "damaged"),
        ("#link=%E0%A4%A", "damaged"),
        (FIRST_EDITION.replace("link=1", "link=2"), "later edition"),
        (fragment(values | {"game": "chess"}), "does not have"),
        (forged(target=[1, 0, 2, 7]), "does not have"),
        (forged(weight=[1, -1, 1, 1]), "does not have"),
        (forged(names=list(map(str, range(301)))), "up to 300 nodes"),
    ]:
        lab.page.goto(home + link)
        lab.root.locator(":scope > [role=alert]", has_text=said).wait_for()
        assert lab.values() == start and lab.page.url == home + link
    reopen(lab.page, home + FIRST_EDITION[:-1])
    assert "damaged" in lab.text(":scope > [role=alert]")
    lab.press("Add a node")
    assert not lab.root.locator(":scope > [role=alert]").count() and lab.state("n") == 12


HOLD_A_KEY = """async (slider) => {
  const write = history.replaceState.bind(history);
  let writes = 0;
  history.replaceState = (...address) => (writes++, write(...address));
  for (let step = 1; step <= 60; step++) {
    slider.value = step;
    for (const kind of ["input", "change"]) slider.dispatchEvent(new Event(kind));
    await new Promise((next) => setTimeout(next, 10));
  }
  return writes;
}"""


@pytest.mark.slow
def test_a_held_key_seldom_writes_the_address_and_its_last_step_is_kept(visit):
    page = visit("chapters/waterfilling")
    slider = page.locator("input[name=C]")
    assert 1 <= slider.evaluate(HOLD_A_KEY) < 20
    page.wait_for_url(f"**1.C={page.evaluate(VALUES)['C']}&*")
    reopen(page, page.url)
    assert slider.input_value() == "60"


@pytest.mark.slow
def test_any_explorer_is_linked_at_its_settings_and_headings_still_work(visit):
    page = visit("chapters/eleven-nodes", permissions=["clipboard-read", "clipboard-write"])
    home, anchor = page.url, page.locator("article h2 a.headerlink").last
    heading = anchor.get_attribute("href")
    anchor.dispatch_event("click")  # It shows only under the pointer.
    assert page.url == home + heading
    root = page.locator(".sp-explorer").first
    root.locator("[name=beta]").fill("1")
    root.get_by_label("total", exact=True).check()
    root.locator("[name=C]").fill("300")
    chosen, sentence = page.evaluate(VALUES), root.locator("[role=status]").text_content()
    root.get_by_role("button", name="Copy link").click()
    root.get_by_text("Copied").wait_for()
    copied = page.evaluate("navigator.clipboard.readText()")
    anchor.dispatch_event("click")
    page.wait_for_url(f"**at={heading[1:]}&*")
    for link, target in [(page.url, page.locator(heading)), (copied, root)]:
        reopen(page, link)
        assert page.evaluate(VALUES) == chosen and root.locator("[name=C]").input_value() == "300"
        assert root.locator("[role=status]").text_content() == sentence
        assert -5 < target.bounding_box()["y"] < 400
