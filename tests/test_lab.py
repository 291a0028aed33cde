import re

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose

import shockprot_lib as sl
from shockprot_lib import explorers as ex
from shockprot_lib.explorers.engine import assets
from shockprot_lib.explorers.lab.examples import examples
from shockprot_lib.explorers.lab.values import GAMES, settings

pytestmark = pytest.mark.filterwarnings("ignore:no outgoing edge")

TOWN = nx.DiGraph([(1, "b", {"weight": 2.5}), ("b", 1), ("b", (0, 0)), ("c", "c"), ("c", 1)])


@pytest.fixture(scope="module", autouse=True)
def no_bundling():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(assets.BUILDING_SITE, "1")
        yield


@pytest.fixture(scope="module")
def lab():
    return ex.Lab(TOWN)


def assert_shows(lab, model):
    C, objective = lab.values["C"], lab.values["objective"]
    best, state = model.protect(C, objective), lab.state
    assert_allclose(state["y"], model.centrality(objective), rtol=1e-9, atol=1e-15)
    assert_allclose(state["q"], best.q, rtol=1e-9)
    scores = [model.worst_case(q, objective) for q in (1, C / model.n**0.5, best.q)]
    assert_allclose(state["predicted"], scores, rtol=1e-9)
    assert f"{best.k} of {model.n} protected" in lab.readout


@pytest.mark.parametrize("objective", ["mean", "total"])
@pytest.mark.parametrize(
    ("game", "parameter"),
    [
        (sl.cobb_douglas, 0.7),
        (sl.cobb_douglas, [0.7, 0.2, 0, 0.7]),
        (sl.coordination_game, {1: 0, "b": 2, (0, 0): 0.5, "c": 0}),
        (sl.friedkin_johnsen, [0.1, 0, 1, 0.5]),
        (sl.quadratic_game, 0.6),
    ],
)
def test_the_formulas_and_the_model_read_back_are_the_librarys(lab, game, parameter, objective):
    lab.values, _ = settings(TOWN, game, parameter, 2.6, objective)
    model = game(TOWN, parameter)
    assert_shows(lab, model)
    assert lab.model.labels == model.labels
    assert_allclose(lab.result[objective].q, model.protect(2.6, objective).q)
    assert_allclose(nx.to_numpy_array(lab.network), nx.to_numpy_array(TOWN))


@pytest.mark.parametrize("game", GAMES)
def test_every_example_has_an_equilibrium_in_every_model(lab, game):
    for example in examples():
        lab.values = lab.values | example["values"] | {"game": game}
        assert_shows(lab, lab.model)


@pytest.mark.parametrize(
    ("game", "parameter", "said"),
    [
        (
            sl.quadratic_game,
            0.7,
            "spectral radius 1.11, and it must be below 1. Lower β under 0.632",
        ),
        (sl.coordination_game, [0, 0, 0, 1], r"no anchor can be reached from 1, b and \(0, 0\)"),
        (sl.friedkin_johnsen, [1, 1, 0, 1], r"no anchor can be reached from \(0, 0\),"),
    ],
)
def test_a_model_that_the_library_refuses_gets_a_message(lab, game, parameter, said):
    lab.values, _ = settings(TOWN, game, parameter, None, "mean")
    with pytest.raises(ValueError):
        _ = lab.model
    assert re.search(said, lab.readout)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ((nx.path_graph(301),), "up to 300 nodes, and this network has 301"),
        ((np.ones((150, 150)),), "up to 20,000 links"),
        ((nx.Graph([(1, "1")]),), "both read '1'"),
        ((TOWN, "production"), "one of the functions sl.cobb_douglas"),
        ((TOWN, sl.cobb_douglas, 1.5), "beta"),
        ((TOWN, sl.quadratic_game, [0.1, 0.2, 0.1, 0.1]), "one beta"),
    ],
)
def test_what_the_lab_cannot_hold_is_refused_by_name(arguments, said):
    with pytest.raises(ValueError, match=said):
        ex.Lab(*arguments)


def test_a_puzzle_counts_moved_links_and_knows_when_it_is_solved():
    eleven = sl.datasets.eleven_nodes()
    best = sl.cobb_douglas(eleven, 0.58).rewirings(3.962).iloc[0]
    goal = {"mean": best.value * 1.001}
    puzzle = ex.puzzle(eleven, sl.cobb_douglas, 0.58, C=3.962, moves=1, goal=goal)
    assert not puzzle.solved
    puzzle.move(best.node, best.old, best.new)
    assert puzzle.solved and puzzle.readout.startswith("✓ Solved")
    assert puzzle.result["mean"].value == pytest.approx(best.value, rel=1e-9)
    puzzle.move(11, 10, 7)
    assert not puzzle.solved and "Too many moves" in puzzle.readout
    puzzle.move(11, 7, 10)
    assert puzzle.solved
    for move, said in [
        ((11, 10, 11), "another node"),
        ((11, 1, 2), "A move"),
        ((0, 1, 2), "no node"),
    ]:
        with pytest.raises(ValueError, match=said):
            puzzle.move(*move)


def test_a_move_takes_one_of_two_parallel_links_and_prefers_putting_it_back():
    W = [[0, 1, 3], [0, 0, 1], [1, 0, 0]]
    puzzle = ex.puzzle(W, sl.cobb_douglas, 0.5, C=2, moves=1, goal={"mean": 1e-3})
    for there, back in [((0, 1, 2), (0, 2, 1)), ((0, 2, 1), (0, 1, 2))]:
        puzzle.move(*there)
        puzzle.move(*back)
        assert nx.to_numpy_array(puzzle.network).tolist() == W
        assert "Moves: 0 of 1" in puzzle.readout


@pytest.mark.parametrize("objective", ["mean", "total"])
def test_fired_shocks_predict_the_worst_cases_of_any_model(objective):
    model = sl.Model([[0, 1.2, 0], [0.3, 0, 0.2], [0, 0, 0]], [1, 0.5, 0])
    state = ex.fire_shocks(model, 2.1, objective).state
    defences = (1, 2.1 / 3**0.5, model.protect(2.1, objective).q)
    assert_allclose(state["predicted"], [model.worst_case(q, objective) for q in defences])
    assert state["aims"].sum(axis=1).tolist() == [1, 1, 2]


def test_in_a_notebook_the_link_is_a_button_that_opens_the_lab(monkeypatch):
    monkeypatch.delenv(assets.BUILDING_SITE)
    door = ex.lab_link(TOWN, sl.quadratic_game, 0.4, C=3)
    monkeypatch.setenv(assets.BUILDING_SITE, "1")
    door.children[0].click()
    assert_shows(door.children[0], sl.quadratic_game(TOWN, 0.4))


def test_a_link_to_too_large_a_network_is_a_sentence():
    assert "up to 300 nodes" in ex.lab_link(nx.path_graph(400), sl.cobb_douglas, 0.5).data


def test_a_search_is_set_by_typing_or_from_python():
    search = ex.Search("sector", "Sector", {7: "Steel wire", 8: "Iron and steel", 9: "Oil"}, 9)
    explorer = ex.Explorer(controls=[search], panels=[], readout="{sector}")
    box = explorer.children[0].children[0].children[1]
    for typed, chosen in [("STEEL", 7), ("steel iron", 8), ("copper", 8)]:
        box.value = typed
        assert explorer.values == {"sector": chosen}
    explorer.set(sector=9)
    assert box.placeholder == "Oil"


def reopened(lab):
    names = {}
    exec(lab.code, names)
    return names["lab"]


def test_a_labs_code_restores_it_and_its_labels():
    labels = [1, "007", (0, 0), "'); exit() #\n</pre>$x$", frozenset([2])]
    lab = ex.Lab(nx.cycle_graph(labels, nx.DiGraph), sl.friedkin_johnsen, [0.1, 0.2, 0.2, 0.2, 1])
    lab.values = lab.values | {"C": 7.125, "objective": "total"}
    back = reopened(lab)
    assert back.values == lab.values
    assert list(back.network) == [*labels[:4], "frozenset({2})"]
    assert_allclose(back.result["total"].q, lab.result["total"].q)


def test_labels_and_values_of_numpy_are_restored_as_numbers():
    labels = [*np.arange(2), np.float64(2.5), (np.int32(0), np.str_("a")), np.str_("7")]
    lab = ex.Lab(nx.cycle_graph(labels, nx.DiGraph))
    lab.values = lab.values | {"C": np.float64(4)}
    back = reopened(lab)
    assert repr(list(back.network)) == "[0, 1, 2.5, (0, 'a'), '7']"
    assert back.values == lab.values


def test_code_of_version_1_opens():
    network = {"names": ["1", "b"], "node_x": [200, 800], "node_y": [500, 500]}
    network |= {f"own_{name}": [-1, -1] for name in ("beta", "rho", "attachment")}
    network |= {"source": [0, 1], "target": [1, 1], "weight": [1.0, 1.0]}
    values = {"network": network, "game": "production", "objective": "mean", "C": 5**0.5}
    values |= {"beta": 0.5, "rho": 0.5, "attachment": 0.3, "coupling": 0.6}
    lab = ex.Lab.restore({"version": 1, "labels": [1], "values": values})
    assert list(lab.network) == [1, "b"]
    assert lab.state["value"] == pytest.approx(0.75**2 / 4)


def test_a_lab_with_no_equilibrium_or_no_links_is_restored():
    lab = ex.Lab(TOWN, sl.quadratic_game, 50)
    assert reopened(lab).readout == lab.readout
    lab.values, _ = settings(nx.empty_graph(["A"]), sl.cobb_douglas, None, None, "mean")
    assert reopened(lab).values == lab.values


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("'version': 1", "'version': 2", "Upgrade"),
        ("'version': 1, ", "", "not a lab"),
        ("'weight'", "'w'", "lacks 'weight'"),
        ("'source': [0, ", "'source': [", "do not fit"),
        ("'source': [0, ", "'source': [9, ", "do not fit"),
    ],
)
def test_damaged_code_is_refused(lab, old, new, cause):
    with pytest.raises(ValueError, match=cause):
        exec(lab.code.replace(old, new), {})
