"""The lab in real JupyterLab, run from the environment of the tests."""

import pytest
from playwright.sync_api import expect

from tests.delivery.lab import PATIENCE
from tests.site.hands import Hands

pytestmark = pytest.mark.slow

CELLS = [
    "import shockprot_lib as sl\nfrom shockprot_lib import explorers as ex\nlab = ex.Lab()\nlab",
    "door = ex.lab_link([[0, 1], [2, 0]], sl.quadratic_game, 0.5)\ndoor",
    "shocks = ex.fire_shocks(lab.model, 4)\nshocks",
]


@pytest.fixture
def sources():
    return CELLS


def test_edits_reach_python_and_python_reaches_the_page(jupyter):
    jupyter.scroll_to("lab = ").locator(".sp-awake .sp-node").first.wait_for()
    lab = Hands(jupyter.page)
    lab.drag(lab.link("9", "2"), lab.node("1"))
    lab.root.locator(".sp-node").last.press("Delete")
    lab.press("Add a node")
    lab.type("[name=label]", "<new>")
    lab.choose("total")
    for _ in range(100):  # The kernel may answer on one thread while it listens on another.
        if jupyter.python("lab.values['objective']") == "total":
            break
        jupyter.page.wait_for_timeout(100)
    assert jupyter.python("list(lab.network)[-2:] + list(lab.network[9])") == "[10, '<new>', 1]"
    value = float(jupyter.python("lab.model.protect(lab.values['C'], 'total').value"))
    assert lab.state("value") == pytest.approx(value, rel=1e-9)

    jupyter.python("setattr(lab, 'values', lab.values | {'game': 'opinions'})")
    expect(lab.root.get_by_label("opinions")).to_be_checked(timeout=PATIENCE)

    door = jupyter.scroll_to("door = ")
    door.get_by_role("button", name="Open this network").click()
    expect(door.locator(".sp-node")).to_have_count(2, timeout=PATIENCE)

    shocks = jupyter.scroll_to("shocks = ")
    shocks.get_by_role("button", name="Fire one").click()
    expect(shocks.locator(".sp-count")).to_have_text("1 fired", timeout=PATIENCE)
    expect(door.get_by_text("Keep this network")).to_be_visible(timeout=PATIENCE)

    # The drawing outlives its kernel.
    drawn = "(sorted(lab.values.items()), list(lab.network.edges), list(lab.network))"
    before = jupyter.python(drawn)
    jupyter.save_and_shut_down()
    jupyter.open("lab/tree/lab.ipynb")
    cell = jupyter.scroll_to("lab = ")
    expect(cell.get_by_text("Your network is in the code below")).to_be_visible(timeout=PATIENCE)
    assert jupyter.python("'lab' in globals()") == "False"
    jupyter.python(f"exec({cell.locator('details[open] pre').inner_text()!r}, globals())")
    assert jupyter.python(drawn) == before
