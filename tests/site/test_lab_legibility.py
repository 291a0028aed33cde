import pytest

from shockprot_lib.explorers import Explorer, Slider
from tests.site.hands import Hands, show

pytestmark = pytest.mark.slow

CLIPPED = (
    "all => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.outerHTML)"
)


def test_a_steep_fall_is_not_called_a_hundred_percent(visit):
    lab = Hands(visit("chapters/lab"))
    lab.type("textarea", "from,to\na,b\nb,a")
    assert lab.state("n") == 2
    lab.type("textarea", "from,to\n" + "\n".join(f"{i},{(i + 1) % 300}" for i in range(300)))
    assert lab.state("value") > 0
    assert lab.text(".sp-hint").endswith("λ fell by over 99.9%.")
    assert lab.text(".sp-change") == "▼ >99.9%"
    lab.press("Fire one")
    assert lab.root.locator(".sp-score").evaluate_all(CLIPPED) == []


def test_a_phone_shows_long_numbers_and_labels_whole(visit):
    lab = Hands(page := visit("chapters/lab", width=390))
    lab.root.locator(".sp-examples select").select_option(label="Banks of 16 countries")
    assert lab.state("n") == 16
    assert lab.root.locator(".sp-amount .sp-label input").evaluate_all(CLIPPED) == []
    sliders = [
        Slider("a", "Weight of the first firm’s supplies", [1, 1000], 1000),
        Slider("b", "Coupling", [1, 2], 1),
    ]
    show(page, Explorer(controls=sliders, frames=[], formulas={}, panels=[], readout="{a + b}"))
    assert page.locator(".sp-label").count() == 2
    assert page.locator(".sp-label").evaluate_all(CLIPPED) == []
