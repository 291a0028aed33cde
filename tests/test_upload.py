"""The upload widget and the main explorer on a reader's own input, without a browser."""

import csv
import html
import io
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import shockprot_lib as sl
from shockprot_lib import explorers as ex
from shockprot_lib.explorers.engine.formulas import evaluate
from shockprot_lib.explorers.standard import long_work

TOWN = b"from,to,weight\na,b,1.5\nb,a,1\nb,c,2\nc,a,1\n"
VILLAGE = b",bread,flour,Homes\nbread,0,0,80\nflour,40,0,20\nWages,40,60,\nOutput,80,60,\n"


def choose(widget, name, content, size=None):
    """Play the browser's part: announce a file, then send each piece that Python asks for."""
    picker, requests = widget.controls["file"], []
    picker.send = requests.append
    file = {"id": name, "name": name, "type": "", "size": size or len(content), "modified": 0}
    picker._handle_custom_msg(file, [])
    assert widget.explorer is None
    for request in requests:
        if "start" in request:
            piece = content[request["start"] : request["end"]]
            picker._handle_custom_msg({"id": name, "start": request["start"]}, [memoryview(piece)])
    return len(requests) - 1


def shown(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from shown(child)


def text(widget):
    return " ".join(
        part.value for part in shown(widget) if isinstance(getattr(part, "value", 0), str)
    )


def download(explorer):
    state = explorer.state
    return {name: evaluate(tree, state) for name, tree in explorer._scene.spec["download"]}


@pytest.fixture
def large():
    graph = nx.barabasi_albert_graph(1100, 2, seed=0)
    return graph, sl.cobb_douglas(graph, 0.5)


@pytest.mark.slow
def test_a_file_arrives_in_pieces_and_one_too_large_takes_the_last_results_away():
    widget = sl.explore_file()
    assert choose(widget, "town.csv", b"# " + b"-" * 99 + b"\n" * 1_200_000 + TOWN) == 3
    assert widget.explorer.state["names"].tolist() == ["a", "b", "c"]
    assert choose(widget, "huge.csv", b"", size=300_000_000) == 0
    assert widget.explorer is None and "huge.csv" in text(widget) and "limit" in text(widget)


def test_there_is_one_control_for_beta_and_the_table_records_it():
    widget = sl.explore_file()
    choose(widget, "town.csv", TOWN)
    widget.explorer.set(C=2.5, objective="total")
    widget.controls["parameter"].value = 0.333
    assert widget.explorer.values == {"C": 2.5, "objective": "total", "beta": 0.333}
    assert widget.explorer.controls["beta"] not in shown(widget)
    widget.explorer.set(beta=0.8)
    assert widget.controls["parameter"].value == download(widget.explorer)["beta"] == 0.8
    assert widget.model.beta == 0.8
    widget.controls["model"].value = "Coordination game"
    table = download(widget.explorer)
    assert next(csv.reader([table["model"]])) == ["Coordination game, rho = 1"]
    assert table["beta"] == ""


def test_an_input_output_table_is_offered_and_its_warning_shown():
    widget = sl.explore_file()
    choose(widget, "use.csv", b",ore,tools,Exports\nore,1,4,9\ntools,8,-2,9\nWages,3,3,\nTax,1,1,")
    assert widget.explorer is None and "it holds" in text(widget)
    widget.controls["kind"].value = "an input-output table"
    assert "1 negative entry became zero" in text(widget)
    expected = sl.cobb_douglas([[1, 8], [4, 0]], 0.58).centrality()
    assert_allclose(widget.explorer.state["y_mean"], expected)
    widget.controls["cells"].value = "X8:Y9"
    choose(widget, "other.csv", b"")
    assert widget.controls["cells"].value == ""


def test_what_settled_one_file_does_not_read_the_next():
    widget = sl.explore_file()
    choose(widget, "town.csv", TOWN)
    widget.controls["header"].value = True
    choose(widget, "town.csv", TOWN)  # the same file, as after mending it
    assert widget.controls["header"].value is True
    choose(widget, "ring.csv", b"a,b\nb,c\nc,a\n")
    assert list(widget.network.edges) == [("a", "b"), ("b", "c"), ("c", "a")]


@pytest.mark.parametrize(
    ("box", "typed"),
    [
        ("columns", '("buyer", "seller")'),
        ("columns", "columns=('buyer', 'seller')."),
        ("columns", "['buyer', 3]"),
        ("columns", "(buyer, seller)"),
        ("columns", "2, seller"),
        ("weight", "columns=(2, 3), weight='sum, net'"),
    ],
)
def test_an_option_is_taken_as_a_message_spells_it(box, typed):
    widget = sl.explore_file()
    choose(widget, "trade.csv", b'clerk,buyer,seller,"sum, net"\nx,a,b,2\ny,b,a,3\n')
    widget.controls["weight"].value = "sum, net"
    widget.controls[box].value = typed
    assert list(widget.network.edges(data="weight")) == [("a", "b", 2), ("b", "a", 3)]


def advised_calls(widget):
    return re.findall(r"read_\w+\([^<]*\)", html.unescape(widget.children[2].value))


def test_each_call_that_a_message_gives_reads_here_as_in_python(tmp_path, monkeypatch):
    content = b"year,firm,partner,usd\n1,a,b,2\n1,b,c,3\n1,c,a,5\n"
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trade.csv").write_bytes(content)
    widget = sl.explore_file()
    widget.controls["rows"].value = "suppliers"
    choose(widget, "trade.csv", content)
    calls = advised_calls(widget)
    assert len(calls) == 2
    for call in calls:
        widget.controls["sheet"].value = f"call sl.{call}"
        assert nx.utils.graphs_equal(widget.network, eval(f"sl.{call}"))


def assert_is_the_village(widget):
    """Households spend 100, so by Hulten's theorem v is each sector's output over 100."""
    assert widget.weights == {"bread": 80, "flour": 20}
    assert dict(widget.network.nodes(data="output")) == {"bread": 80, "flour": 60}
    assert_allclose(widget.explorer.state["y_mean"], [0.8, 0.6])
    best = widget.model.protect(widget.explorer.values["C"], "total", weights=widget.weights)
    assert_allclose(download(widget.explorer)["q_total"], best.q)


def test_a_tables_codes_become_words_or_sections_and_its_imports_go():
    widget = sl.explore_file()
    controls = widget.controls
    controls["kind"].value = "an input-output table"
    table = (
        b",D10,D11,D68,HFCE,IMPO\nD10,2,9,3,86,-20\nD11,4,1,2,53,0\nD68,7,5,8,70,0\n"
        b"VALU,67,45,77,,\nOUTPUT,80,60,90,,\n"
    )
    choose(widget, "oecd.csv", table)
    controls["output"].value, controls["consumption"].value = "OUTPUT", "HFCE"
    controls["sectors"].index = 1
    assert widget.explorer.state["names"].tolist() == ["Food", "Drinks", "Real estate"]
    controls["sectors"].index, controls["imports"].value = 2, "IMPO"
    assert widget.weights == pytest.approx({"C": 0.8 * 86 + 53, "L": 70})
    choose(widget, "village.csv", VILLAGE)
    assert widget.model.labels == ["bread", "flour"]
    controls["sectors"].index = 1
    assert widget.explorer is None and "have no code" in text(widget)


def test_the_output_and_the_consumption_are_picked_from_lists():
    widget = sl.explore_file()
    controls = widget.controls
    controls["kind"].value = "an input-output table"
    choose(widget, "village.csv", VILLAGE)
    assert (widget.model.beta, widget.weights) == (0.58, None)
    assert [name for _, name in controls["output"].options] == [None, "Wages", "Output", "Homes"]
    controls["output"].value, controls["consumption"].value = "Output", "Homes"
    assert_is_the_village(widget)
    assert controls["parameter"].layout.display == "none"

    controls["output"].value = controls["consumption"].value = None
    assert widget.network.nodes["bread"] == {} and controls["parameter"].layout.display is None
    controls["output"].value = "Output"
    choose(widget, "town.csv", VILLAGE)
    assert controls["output"].value is None and widget.model.beta == 0.58
    choose(widget, "empty.csv", b"")
    assert (widget.network, widget.model, widget.weights) == (None, None, None)


def test_a_sector_that_spoils_the_model_can_be_left_out():
    widget = sl.explore_file()
    controls = widget.controls
    controls["kind"].value = "an input-output table"
    choose(
        widget,
        "village.csv",
        b",bread,flour,gold,Homes\nbread,0,0,0,80\nflour,40,0,0,20\ngold,0,0,7,0\n"
        b"Wages,40,60,-2,\nOutput,80,60,5,\n",
    )
    controls["output"].value, controls["consumption"].value = "Output", "Homes"
    assert widget.model is None and "“leave out”" in text(widget)
    controls["leave out"].value = ["gold"]
    assert_is_the_village(widget)


def test_a_long_file_is_read_by_pasting_the_call_that_its_message_gives():
    table = pd.read_csv(io.BytesIO(VILLAGE), index_col=0).stack().dropna()
    lines = [
        f"{year},{supplier},{buyer},{amount * factor}"
        for year, factor in [(2019, 3), (2020, 1)]
        for (supplier, buyer), amount in table.items()
    ]
    widget = sl.explore_file()
    controls = widget.controls
    controls["kind"].value = "an input-output table"
    choose(widget, "long.csv", "\n".join(["year,supplier,buyer,amount", *lines]).encode())
    controls["flows"].value = advised_calls(widget)[0]
    controls["output"].value, controls["consumption"].value = "Output", "Homes"
    controls["where"].value = "last year"
    assert widget.network is None and "where cannot be last year" in text(widget)
    controls["where"].value = "{'year': 2020}"
    assert_is_the_village(widget)


def test_a_files_name_is_not_taken_for_advice():
    widget = sl.explore_file()
    choose(widget, "read_io_table header=.csv", b"")
    assert "⚠ read_io_table header=.csv" in text(widget) and "it holds" not in text(widget)
    assert widget.children[1].selected_index is None


def test_a_slow_total_waits_until_it_is_chosen_and_survives_an_interrupt(large, monkeypatch):
    graph, model = large
    reports, report = [], long_work.Progress.report

    def interrupt_once(progress, done, steps, pause):
        reports.append(done)
        if len(reports) == 3:
            raise KeyboardInterrupt
        report(progress, done, steps, pause)

    monkeypatch.setattr(long_work.Progress, "report", interrupt_once)
    explorer = sl.explore(model, C=40, objective="mean")
    assert explorer.result["mean"].k == explorer.state["k_mean"] == model.protect(40).k
    assert "total" not in model._centralities and "q_total" not in download(explorer)

    explorer.controls["objective"].value = "both"
    assert explorer.values["objective"] == "mean" and "was stopped" in text(explorer)
    explorer.controls["objective"].value = "both"
    assert reports == sorted(set(reports)) and "Total:" in explorer.readout
    P = nx.to_numpy_array(graph)
    L = 0.5 * np.linalg.inv(np.eye(1100) - 0.5 * P / P.sum(axis=1, keepdims=True))
    assert_allclose(download(explorer)["q_total"], sl.waterfill(np.linalg.norm(L, axis=0), 40).q)


def test_a_program_gets_the_total_by_asking_for_it(large):
    explorer = sl.explore(large[1], objective="mean")
    assert list(explorer.result) == ["mean", "total"]
    assert explorer.state["k_total"] == explorer.result["total"].k


def test_a_total_that_was_put_off_keeps_its_weights_and_costs(large):
    model, options = large[1], {"weights": np.arange(1100) % 3, "cost": 1 + np.arange(1100) % 5}
    explorer = sl.explore(model, C=70, objective="mean", **options)
    assert_allclose(explorer.state["q_total"], model.protect(70, "total", **options).q)
    assert "total" not in model._centralities


@pytest.mark.parametrize(
    ("beta", "productivity", "shows"),
    [(0, "labour", "0.00"), (0.99999, "tfp", "0.99999"), ([0.1, 0.9, 0], "labour", None)],
)
def test_any_valid_beta_can_be_explored(beta, productivity, shows):
    model = sl.cobb_douglas(np.tri(3), beta, productivity=productivity)
    explorer = sl.explore(model, C=1e4)
    assert_allclose(explorer.state["q_total"], model.protect(1e4, "total").q)
    slider = explorer.controls.get("beta")
    assert (slider and slider.options[slider.index][0]) == shows
    table = download(explorer)
    assert_allclose(table["beta"], beta)
    assert ("total factor" in table["model"]) == (productivity == "tfp")


def test_labels_with_a_long_common_start_stay_distinct():
    start = "Manufacture of fabricated metal products, except machinery: "
    graph = nx.path_graph([start + end for end in ("bolts", "boilers", "tanks")])
    assert len(set(texts := ex.drawing(graph)["node_text"])) == 3
    assert max(map(len, texts)) <= 15
    case = ex.Case(list(graph), {o: np.array([3.0, 2, 1]) for o in ("mean", "total")})
    listed = ex.WaterfillingExplorer(lambda: case).state["narrow_mean"]
    assert len(set(listed)) == 3 and max(map(len, listed)) <= 30
