"""Pointing at a drawing in real JupyterLab."""

import nbformat
import pytest

from tests.delivery.lab import PATIENCE, Lab
from tests.delivery.test_lab_widget import Present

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


def test_a_click_in_a_picture_reaches_python(browser, tmp_path):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)], metadata=kernel)
    nbformat.write(notebook, tmp_path / "point.ipynb")
    with (
        Present(tmp_path).jupyterlab(tmp_path) as server,
        browser.new_page(viewport={"width": 1400, "height": 1200}) as page,
    ):
        jupyter = Lab(page, *server)
        jupyter.open("lab/tree/point.ipynb")
        jupyter.run_all()
        page.locator(".vega-embed .mark-text text", has_text="c").click(timeout=PATIENCE)
        page.get_by_text("Picked c").wait_for(timeout=PATIENCE)
        assert jupyter.python("explorer.values") == "{'node': 2}"
