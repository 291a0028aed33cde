"""Results by name: ``protected``, ``to_frame`` and ``plot``."""

import io
import pickle
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import shockprot_lib as sl
from shockprot_lib.support.text import shorten


@pytest.mark.parametrize("shocks", ["independent", "correlated"])
@pytest.mark.parametrize("objective", ["mean", "total"])
def test_a_models_result_is_named(objective, shocks):
    model = sl.cobb_douglas(sl.datasets.eleven_nodes(), 0.58)
    best = model.protect(3.5, objective, shocks)
    frame = best.to_frame()
    assert list(frame.index) == model.labels
    assert_array_equal(frame["q"], best.q)
    assert_array_equal(frame["protected"], best.q > 1)
    assert len(best.protected) == best.k
    assert_allclose(frame["q"][best.protected], np.sort(best.q)[::-1][: best.k])
    if (objective, shocks) == ("total", "correlated"):
        assert "centrality" not in frame
    else:
        assert_array_equal(frame["centrality"], model.centrality(objective))
    assert len(best.plot(Figure().add_subplot()).patches) == 11 + best.k


@pytest.mark.parametrize("floor", [1, np.linspace(0.5, 1.5, 11)])
@pytest.mark.parametrize(
    "attacker",
    [
        {},
        {"objective": "total", "targets": 2.5},
        {"shocks": "correlated"},
        {"objective": "total", "shocks": "correlated"},
    ],
)
def test_a_result_says_what_it_removes_and_where_the_budget_goes(attacker, floor):
    model = sl.cobb_douglas(sl.datasets.eleven_nodes(), 0.58)
    game = attacker | {"weights": np.arange(11.0), "scale": np.linspace(2, 1, 11)}
    cost = np.linspace(0.5, 2, 11)
    best = pickle.loads(pickle.dumps(model.protect(5, cost=cost, floor=floor, **game)))
    before, after = model.worst_case(floor, **game), model.worst_case(best.q, **game)
    assert best.removed == pytest.approx(1 - after / before)
    spare = 25 - np.sum(cost * floor**2)
    assert_allclose(best.to_frame()["share"], cost * (best.q**2 - floor**2) / spare, atol=1e-12)


def test_ties_share_a_rank_and_unspent_money_is_nobodys_share():
    frame = sl.waterfill([1, 4, 3, 1], 5, cap=2).to_frame()  # q = (1, 2, 1.5, 1)
    assert list(frame) == ["q", "protected", "centrality", "rank", "share"]
    assert frame["rank"].tolist() == [3, 1, 2, 3]
    assert_allclose(frame["share"], [0, 3 / 21, 1.25 / 21, 0])
    for nothing in (sl.waterfill([1, 4, 3, 1], 2), sl.waterfill([0, 0], 3, targets=2)):
        assert nothing.removed == 0 and not nothing.to_frame()["share"].any()
    assert "50% less" in sl.waterfill([4, 2, 1], 2)._repr_html_()


@pytest.mark.parametrize("height", [3.6, 6])
def test_every_protected_node_of_a_large_network_is_named_legibly(height):
    y = {f"sector {i}": 1 / (i + 1) for i in reversed(range(3000))}
    best = sl.waterfill(y, np.sort(sl.thresholds(y).entry)[15])
    ax = best.plot(Figure((5, height), layout="constrained").add_subplot())
    ax.figure.draw_without_rendering()
    ticks = ax.get_yticklabels()
    assert best.k == 15 and [tick.get_text() for tick in ticks[:15]] == best.protected
    spacing = 72 * (ticks[0].get_window_extent().y0 - ticks[1].get_window_extent().y0) / 100
    assert 7 <= ticks[0].get_fontsize() <= 1.25 * spacing


def test_top_says_how_many_nodes_are_drawn():
    best = sl.waterfill(1 / np.arange(1.0, 501), 23)
    assert len(best.plot(Figure().add_subplot(), top=3).get_xticklabels()) == 3
    assert best.plot(Figure().add_subplot(), top=1000).get_xlim() == (1, 501)
    with pytest.raises(ValueError, match="top is 0"):
        best.plot(top=0)


@pytest.mark.parametrize(
    ("name", "allowed"),
    # Matplotlib ships the first in STIX only. The second depends on the machine's fonts.
    [("\u24b6\u24b7", [0]), ("茶园", [0, 1]), ("\U0010fffd", [1])],
)
def test_a_name_is_drawn_in_a_font_that_has_it_or_gets_one_warning(name, allowed):
    with warnings.catch_warnings(record=True, action="always") as caught:
        ax = sl.waterfill({name: 2, f"{name} 2": 1}, 2).plot(Figure().add_subplot())
        ax.figure.savefig(io.BytesIO())
    assert len(caught) in allowed
    assert (ax.get_xticklabels()[0].get_text() == name) == (not caught)


def test_a_high_floor_is_not_protection():
    best = sl.waterfill({(0, 0): 1, (0, 1): 4, (1, 1): 3}, 6, floor=[5, 0.5, 0.5])
    assert best.protected == [(0, 1), (1, 1)]
    assert best.to_frame()["protected"].to_dict() == {(0, 0): False, (0, 1): True, (1, 1): True}


@pytest.mark.parametrize("cost", [1, 2])
@pytest.mark.parametrize("n", [5, 30_000])
def test_a_result_shares_no_memory_with_its_input_or_its_table(n, cost):
    y = 1 / np.arange(1.0, n + 1)
    best = sl.waterfill(y, np.sqrt(cost * (n + 10)), cost)
    frame, y[0] = best.to_frame(), 7
    frame.loc[0, ["q", "centrality"]] = -1
    assert (best.to_frame()["centrality"][0], best.protected[0]) == (1, 0)
    assert best.q[0] > 1


def test_the_picture_cuts_the_bars_at_the_water_level():
    ax = sl.waterfill({"oak": 1, "elm": 3, "$\\ash$": 4}, 7.25**0.5).plot()
    ax.figure.savefig(io.BytesIO())  # fails if a label is read as mathematics
    plt.close(ax.figure)
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["$\\ash$", "elm", "oak"]
    bars = [(bar.get_center()[0], bar.get_y(), bar.get_height()) for bar in ax.patches]
    assert_allclose(bars, [(0, 2, 2), (1, 2, 1), (0, 0, 2), (1, 0, 2), (2, 0, 1)], atol=1e-12)
    assert_allclose(ax.lines[0].get_ydata(), 2)


@pytest.mark.parametrize("n", [12, 5000])
def test_long_names_stay_apart_in_the_picture(n):
    y = {f"Manufacture of other fabricated products, class {i}": 1 / (i + 1) for i in range(n)}
    ax = Figure().add_subplot()
    assert sl.waterfill(y, np.sqrt(n + 9)).plot(ax) is ax
    shown = "\n".join(text.get_text() for text in [*ax.get_yticklabels(), *ax.texts])
    assert all(f"…{i}" in shown for i in range(5))


words = st.sampled_from(["Manufacture of", "other", "wood", "wool", "x" * 30, "1", "…1"])


@given(st.sets(st.lists(words, max_size=6).map(" ".join), max_size=30), st.integers(8, 40))
def test_shortened_labels_fit_and_stay_distinct(labels, width):
    short = shorten(labels, width)
    assert len(set(short)) == len(labels)
    for label, name in zip(labels, short, strict=True):
        assert len(name) <= width
        assert name == label or len(label) > width
