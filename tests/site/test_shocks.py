import pytest

import shockprot_lib as sl
from shockprot_lib.support.text import number
from tests.site.hands import Hands

SEEDED = "{ let x = 1; Math.random = () => (x = (x * 48271) % 2147483647) / 2147483647; }"
RADII = "all => all.map((disc) => Number(disc.getAttribute('r')) > 0)"
ELEVEN = sl.cobb_douglas(sl.datasets.eleven_nodes(), 0.58)


def texts(page, selector):
    return page.locator(f".sp-shocks {selector}").all_text_contents()


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["mean", "total"])
def test_the_sample_variance_settles_on_the_librarys_worst_case(visit, objective):
    lab = Hands(page := visit("chapters/lab", reduced_motion="reduce"))
    page.evaluate(SEEDED)
    lab.press("Fire one")
    assert texts(page, ".sp-count") == ["1 fired"]  # At once, since nothing may move.
    lab.choose(objective)
    lab.type("[name=C-exact]", 4)
    for _ in range(10):
        lab.press("Fire 1,000")
    best = ELEVEN.protect(4, objective)
    worst = [ELEVEN.worst_case(q, objective) for q in (1, 4 / 11**0.5, best.q)]
    assert texts(page, ".sp-count") == ["10,000 fired"]
    assert texts(page, ".sp-predicted") == [number(value, ".4g") for value in worst]
    four_errors = 4 * (2 / 10_000) ** 0.5
    assert list(map(float, texts(page, ".sp-sample"))) == pytest.approx(worst, rel=four_errors)
    target = f"Target: “{best.protected[0]}”"
    assert texts(page, ".sp-aim") == [target, target, f"{best.k} targets tie"]


@pytest.mark.slow
def test_a_shock_spreads_against_the_arrows_and_a_stream_can_be_paused(visit):
    lab = Hands(page := visit("chapters/lab"))
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    discs = page.locator(".sp-lane-0 .sp-waves circle")
    graph = sl.datasets.eleven_nodes()
    reached = {ELEVEN.labels[ELEVEN.centrality().argmax()]}
    lab.press("Fire one")
    for _ in range(3):
        assert discs.evaluate_all(RADII) == [node in reached for node in graph]
        reached |= {buyer for node in reached for buyer in graph.predecessors(node)}
        page.clock.run_for(260)
    lab.press("Stream")
    page.clock.run_for(3000)
    lab.press("Pause")
    (count,) = texts(page, ".sp-count")
    page.clock.run_for(1000)
    assert texts(page, ".sp-count") == [count] and int(count.split()[0]) > 10
    lab.drag(lab.node("1"), lab.spot(0.2, 0.7))
    assert texts(page, ".sp-count") == [count]
    lab.press("Add a node")
    assert texts(page, ".sp-count") == ["0 fired"]


def test_the_min_max_chapter_fires_shocks(visit):
    page = visit("chapters/minmax", reduced_motion="reduce")
    page.evaluate(SEEDED)
    page.get_by_role("button", name="Fire 1,000").click()
    sample, predicted = (list(map(float, texts(page, f".sp-{x}"))) for x in ("sample", "predicted"))
    assert sample == pytest.approx(predicted, rel=4 * (2 / 1000) ** 0.5)
    assert predicted[0] > predicted[1] > predicted[2]
