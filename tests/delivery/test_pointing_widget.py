"""Pointing at a drawing in real JupyterLab."""

import pytest

pytestmark = pytest.mark.slow

CELL = """import altair as alt, networkx as nx
from shockprot_lib import explorers as ex
chart = ex.network_chart(value="node_x", value_title="x")
handles = ex.pointable(chart.layer[-1], "node", "arange(3)")
explorer = ex.Explorer(
    controls=[ex.Menu("node", "Node", dict(enumerate("abc")), 0)],
    frames=[lambda: ex.drawing(nx.path_graph("abc"))],
    panels=[ex.Panel("Path", alt.layer(handles, *chart.layer), "A path")],
    readout="Picked {node_name[node]}",
)
explorer"""


@pytest.fixture
def sources():
    return [CELL]


def test_a_click_in_a_picture_reaches_python(jupyter):
    jupyter.page.locator(".vega-embed .mark-text text", has_text="c").click()
    jupyter.page.get_by_text("Picked c").wait_for()
    assert jupyter.python("explorer.values") == "{'node': 2}"
