import datetime
import pickle
import tomllib
from importlib.metadata import version
from pathlib import Path

import ipywidgets
import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose

import shockprot_lib as sl
from shockprot_lib import explorers as ex
from shockprot_lib.explorers.engine.controls import BUDGET_STEPS, budget_at
from shockprot_lib.explorers.engine.formulas import evaluate, parse
from tests.test_stored import STORED


@pytest.fixture
def eleven():
    return sl.cobb_douglas(sl.datasets.eleven_nodes(), 0.58)


def assert_shows_the_librarys_answer(explorer):
    for objective, best in explorer.result.items():
        assert explorer.state[f"k_{objective}"] == best.k
        assert explorer.state[f"lambda_{objective}"] == pytest.approx(best.value, rel=1e-9)
        assert_allclose(explorer.state[f"q_{objective}"], best.q, rtol=1e-9)


def test_python_reads_and_sets_real_widgets(eleven):
    explorer = sl.explore(eleven)
    assert all(isinstance(c, ipywidgets.ValueWidget) for c in explorer.controls.values())
    explorer.controls["C"].value = 4.2
    explorer.controls["beta"].value = 0.8
    assert explorer.values == {"C": 4.2, "beta": 0.8, "objective": "both"}
    assert explorer.result["total"].value == eleven.with_beta(0.8).protect(4.2, "total").value


def test_a_refused_setting_moves_nothing(eleven):
    explorer = sl.explore(eleven, C=4)
    for wrong, message in [({"C": 1}, "off the slider"), ({"rho": 1}, "No control")]:
        with pytest.raises(ValueError, match=message):
            explorer.set(beta=0.8, **wrong)
    assert explorer.values == {"C": 4, "beta": 0.58, "objective": "both"}


def test_a_start_beyond_the_thresholds_is_kept(eleven):
    explorer = sl.explore(eleven, C=50)
    assert explorer.values["C"] == 50
    assert_shows_the_librarys_answer(explorer)


@pytest.mark.parametrize("objective", ["mean", "total"])
def test_the_us_slider_starts_at_the_minimum_and_marks_the_thresholds(objective):
    explorer = ex.WaterfillingExplorer(lambda: ex.Case.us_economy(0.58), objective=objective)
    scale = explorer.state["scale"]
    marked = [budget_at(at * BUDGET_STEPS, scale) for at, _ in scale["marks"]]
    assert_allclose(marked, sl.thresholds(sl.datasets.us_centrality(objective))[:3], rtol=1e-12)
    assert scale["marks"][0][0] == 0 and scale["marks"][-1][0] > 0.75
    for C in scale["budgets"]:
        explorer.set(C=C)
        assert_shows_the_librarys_answer(explorer)


@pytest.mark.filterwarnings("ignore:no outgoing edge")
@pytest.mark.parametrize(
    "build",
    [
        lambda: sl.Model([[0.0]], 1),
        lambda: sl.cobb_douglas([[0, 1], [1, 0]], 0.0),
        lambda: sl.cobb_douglas(nx.cycle_graph(7), 0.999),
        lambda: sl.quadratic_game(nx.path_graph(4, nx.DiGraph), 3),
        lambda: sl.quadratic_game(nx.karate_club_graph(), 0.02),
        lambda: sl.coordination_game(nx.path_graph(4), [1, 0, 0, 2]),
        lambda: sl.friedkin_johnsen(nx.disjoint_union(nx.path_graph(3), nx.star_graph(3)), 0.3),
        lambda: sl.cobb_douglas(nx.grid_2d_graph(11, 11), 0.5),
    ],
)
def test_any_model_can_be_explored(build):
    explorer = sl.explore(build())
    for C in explorer.state["scale"]["budgets"][::10]:
        explorer.set(C=C)
        assert_shows_the_librarys_answer(explorer)
    assert explorer._repr_mimebundle_()["text/html"].count("<svg") == 6


def chain_without_beta():
    """Nobody depends on the shop, so its shock counts only if the shop itself has weight."""
    links = [("shop", "mill", 0.6), ("mill", "farm", 0.5), ("mill", "well", 0.2)]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([*links, ("farm", "well", 0.1)])
    return sl.Model(graph, 1)


@pytest.mark.parametrize(
    ("weights", "cost"),
    [
        ({"well": 0, "farm": 1, "mill": 3, "shop": 0}, 1),
        (None, {"well": 40, "farm": 1e-7, "mill": 3, "shop": 900}),
        ([0, 0, 0, 2], 0.01),
        ([5, 1, 1, 0], [0.1, 0.2, 0.05, 0.3]),
    ],
)
def test_weights_and_costs_give_what_protect_gives(weights, cost):
    model = chain_without_beta()
    explorer = sl.explore(model, weights=weights, cost=cost)
    budgets = explorer.state["scale"]["budgets"]
    with pytest.raises(ValueError, match="too small"):
        model.protect(budgets[0] * (1 - 1e-9), cost=cost)
    for C in budgets[::5]:
        explorer.set(C=C)
        assert_shows_the_librarys_answer(explorer)
        for objective, found in explorer.result.items():
            best = model.protect(C, objective, weights=weights, cost=cost)
            assert found.to_frame().equals(best.to_frame())
            assert f"{best.k} of 4 protected, λ\u00a0=\u00a0{best.value:#.4g}." in explorer.readout
    assert explorer.readout.startswith("Mean" if weights is None else "Weighted mean")
    explorer.set(objective="mean")
    state = explorer.state
    drawn = np.maximum(state["curve_C_mean"], budgets[0])[1:]
    curve = [model.protect(C, weights=weights, cost=cost).value for C in drawn]
    assert_allclose(state["curve_mean"][1:], curve, rtol=1e-3)


@pytest.mark.parametrize(("shop", "last", "count"), [(0, "last in", 3), (2, "all in", 4)])
def test_with_costs_the_marks_are_where_nodes_enter(shop, last, count):
    model, options = chain_without_beta(), {"weights": [shop, 3, 1, 0], "cost": [9, 0.5, 2, 4]}
    scale = sl.explore(model, objective="mean", **options).state["scale"]
    marks = {
        text.split("\n")[0]: budget_at(at * BUDGET_STEPS, scale) for at, text in scale["marks"]
    }
    for name, k in [("2nd in", 2), (last, count)]:
        around = [model.protect(marks[name] * (1 + e), **options).k for e in (-1e-6, 1e-6)]
        assert around == [k - 1, k]


def test_a_node_of_tiny_weight_does_not_take_over_the_slider():
    state = sl.explore(chain_without_beta(), weights=[1e-9, 3, 1, 1]).state
    assert state["scale"]["budgets"][-1] > 1e9 and state["C"] < 3
    assert budget_at(BUDGET_STEPS / 3, state["scale"]) < state["reach_mean"] < 10


def test_weights_and_costs_follow_beta_and_are_saved(eleven):
    weights, cost = np.arange(11.0), np.linspace(0.1, 0.3, 11)
    explorer = sl.explore(eleven, C=2, weights=weights, cost=cost)  # less than √n
    explorer.set(beta=0.8)
    state = explorer.state
    table = {name: evaluate(tree, state) for name, tree in explorer._scene.spec["download"]}
    best = eleven.with_beta(0.8).protect(2, "total", weights=weights, cost=cost)
    assert_allclose(table["q_total"], best.q)
    assert_allclose([table["weight"], table["cost"]], [weights / 55, cost])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"C": 3, "cost": 4}, "smallest budget is 4.0"),
        ({"cost": [1, 0, 1, 1]}, "'mill'.*positive"),
        ({"weights": {"shop": 1}}, "no value for nodes 'mill'"),
        ({"weights": 0}, "all zero"),
    ],
)
def test_bad_weights_and_costs_are_refused_by_name(options, message):
    with pytest.raises(ValueError, match=message):
        sl.explore(chain_without_beta(), **options)


@pytest.mark.parametrize("release", STORED)
def test_a_stored_model_is_known_by_its_game(release):
    games = {"cobb_douglas": "Cobb–Douglas production", "quadratic_game": "Quadratic game"}
    for function, game in games.items():
        model = pickle.loads(STORED[release]["models"][f"{function}, dense"]["fresh"])
        assert ex.Case.of(model).game == game


@pytest.mark.parametrize("C", [None, 2])
def test_a_model_that_ignores_its_inputs_is_refused_by_name(C):
    with pytest.raises(ValueError, match="Every centrality is zero"):
        sl.explore(sl.Model([[0, 0.5], [0.5, 0]], 0), C=C)


def test_readers_get_the_vl_convert_whose_paths_we_import():
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))
    major, minor = map(int, version("vl-convert-python").split(".")[:2])
    wanted = f"vl-convert-python>={major}.{minor},<{major}.{minor + 1}"
    assert wanted in project["project"]["dependencies"]


def test_explore_wants_a_model():
    with pytest.raises(ValueError, match="takes a model, not a Graph"):
        sl.explore(nx.path_graph(3))


@pytest.mark.parametrize("formula", ["y.sum()", "open(y)", "[i for i in y]", "f'{y:>9}'"])
def test_a_formula_that_a_browser_cannot_run_is_refused(formula):
    with pytest.raises(ValueError, match="A browser cannot run"):
        parse(formula)


def test_formulas_mean_what_numpy_means():
    y = np.array([3.0, 1, 2])
    assert evaluate(parse("max(cumsum(y[1:] ** 2) / -y[-1])"), {"y": y}) == -0.5


def upload(widget, name, content):
    modified = datetime.datetime(2026, 1, 1, tzinfo=datetime.UTC)
    file = {"name": name, "type": "", "size": len(content), "last_modified": modified}
    widget.controls["file"].value = [{**file, "content": memoryview(content)}]


def message(widget):
    return widget.children[2].value


def test_an_uploaded_file_is_explored_under_each_model():
    widget = sl.explore_file()
    upload(widget, "town.csv", b"from;to;weight\na;b;1,5\nb;a;1\nb;c;2\n")
    graph = nx.DiGraph([("a", "b", {"weight": 1.5}), ("b", "a"), ("b", "c", {"weight": 2})])
    assert "3 nodes and 3 edges" in message(widget) and "no outgoing edge" in message(widget)
    games = [sl.cobb_douglas, sl.coordination_game, sl.friedkin_johnsen, sl.quadratic_game]
    for name, game in zip(widget.controls["model"].options, games, strict=True):
        widget.controls["model"].value = name
        with pytest.warns(UserWarning):
            model = game(graph, widget.controls["parameter"].value)
        expected = model.protect(widget.explorer.values["C"]).q
        assert_allclose(widget.explorer.result["mean"].q, expected)


def test_problems_become_messages_and_options_settle_them():
    widget = sl.explore_file()
    upload(widget, "<i>.csv", b"0,5,2\n1,0,3\n2,1,4\n")
    assert widget.explorer is None
    assert "layout" in message(widget) and "<i>" not in message(widget)
    assert widget.children[1].selected_index == 0  # The options have unfolded.
    widget.controls["layout"].value = "matrix"
    assert widget.explorer.state["n"] == 3
    widget.controls["parameter"].value = 1.5
    assert widget.explorer is None and "beta is 1.5" in message(widget)
    upload(widget, "junk.xlsx", b"\x00\x01")
    assert "junk.xlsx" in message(widget)
