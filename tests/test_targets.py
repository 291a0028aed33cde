"""Several targets, shocks of unequal size, and correlated shocks at unequal nodes."""

import pickle

import cvxpy as cp
import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import shockprot_lib as sl

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
ELEVEN = sl.cobb_douglas(sl.datasets.eleven_nodes(), 0.58)


def random_limits(rng, n, caps=True):
    """Round numbers, so that heights, floors and caps often tie."""
    cost = rng.choice([0.25, 1, 1, 4], n) if rng.random() < 0.6 else np.ones(n)
    floor = rng.choice([0.5, 1, 1, 2], n) if rng.random() < 0.5 else np.ones(n)
    cap = np.full(n, np.inf)
    if caps and rng.random() < 0.6:
        cap = floor * rng.choice([1, 1.5, 2, 3, np.inf], n)
    spare = rng.choice([0, 1e-9, 0.5, 3, 3, 12, 12, 200])
    return np.sqrt(cost @ floor**2 + spare), cost, floor, cap


def random_problem(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 10)
    y = rng.integers(0, 7, n).astype(float) if seed % 2 else rng.lognormal(0, 1, n)
    targets = rng.choice([rng.integers(2, n + 1), rng.uniform(1, n), n, 1 + 1e-9])
    return y, *random_limits(rng, n), targets


def least(objective, x, C, cost, floor, cap):
    """The minimum over x = q², by a general solver."""
    bounded = np.isfinite(cap)
    limits = [cost @ x <= C**2, x >= floor**2, x[bounded] <= cap[bounded] ** 2]
    return cp.Problem(cp.Minimize(objective), limits[: 3 if bounded.any() else 2]).solve("CLARABEL")


def best_reply(damage, C, cost, floor, cap):
    """The least Σ damage/q² that the budget buys, by bisecting on the price of money."""
    low, high = -80.0, 80.0
    for _ in range(70):
        middle = (low + high) / 2
        x = np.clip(np.sqrt(damage / cost) * np.exp(middle), floor**2, cap**2)
        low, high = (low, middle) if cost @ x > C**2 else (middle, high)
    return damage @ (1 / x)


def assert_consistent(best, C, cost, floor, cap):
    assert (floor <= best.q).all() and (best.q <= cap).all()
    assert cost @ best.q**2 + best.unspent == pytest.approx(C**2, rel=1e-11)
    assert_array_equal(best.to_frame()["protected"], best.q > floor)
    assert best.k == len(best.protected) == (best.q > floor).sum()


@pytest.mark.parametrize("seed", range(40))
def test_several_targets_agree_with_a_general_solver(seed):
    y, C, cost, floor, cap, targets = random_problem(seed)
    x, h = cp.Variable(y.size), cp.Variable(nonneg=True)
    worst = targets * h + cp.sum(cp.pos(cp.multiply(y**2, cp.inv_pos(x)) - h))
    best = sl.waterfill(y, C, cost, floor, cap, targets=targets)
    assert best.value == pytest.approx(least(worst, x, C, cost, floor, cap), rel=2e-5, abs=1e-7)


def test_the_plan_and_the_attack_form_a_saddle_point():
    regimes = set()
    for seed in range(600):
        y, C, cost, floor, cap, targets = random_problem(seed)
        best = sl.waterfill(y, C, cost, floor, cap, targets=targets)
        regimes.add(best.regime)
        assert_consistent(best, C, cost, floor, cap)
        attack, squares = best.worst_shock, np.sort((y / best.q) ** 2)[::-1]
        assert attack.min() >= 0 and attack.max() <= 1 and attack.sum() <= targets + 1e-9, seed
        assert best.value == pytest.approx(np.clip(targets - np.arange(y.size), 0, 1) @ squares)
        assert attack @ (y / best.q) ** 2 == pytest.approx(best.value, rel=1e-9), seed
        reply = best_reply(attack * y**2, C, cost, floor, cap)
        assert reply == pytest.approx(best.value, rel=1e-8), seed
    assert regimes == {"none", "low", "intermediate", "high", "capped"}


@pytest.mark.parametrize(
    ("targets", "value", "first"),
    [(1, 45 / 11, 8.8), (1.5, 6.091176, 8.4215), (2, 7.688885, 7.4957), (3, 121 / 12, 72 / 11)],
)
@pytest.mark.parametrize("unit", [1, 1e-140, 1e140])
def test_four_nodes(targets, value, first, unit):
    best = sl.waterfill(unit * np.array([6, 3, 2, 1]), 13**0.5, targets=targets)
    assert best.value == pytest.approx(value * unit**2, rel=1e-6, abs=0)
    assert best.q[0] ** 2 == pytest.approx(first, rel=1e-4)


def test_a_cap_stops_the_spending_only_for_one_target():
    one, two = (sl.waterfill([6, 3, 2], 4, cap=[1, 9, 9], targets=count) for count in (1, 2))
    assert (one.regime, one.k, two.unspent, two.protected) == ("capped", 0, 0, [1, 2])
    assert two.value == pytest.approx(36 + 13 / 15)


def test_a_large_problem_spends_its_budget_and_meets_its_attack():
    y = np.round(1 + np.random.default_rng(0).pareto(1.5, 50_000), 2)
    for C, targets in ((230, 7.5), (400, 3000), (5000, 49_000)):
        best = sl.waterfill(y, C, targets=targets)
        assert best.q @ best.q == pytest.approx(C**2, rel=1e-11) and best.unspent == 0
        reply = best_reply(best.worst_shock * y**2, C, np.ones(y.size), 1, np.inf)
        assert reply == pytest.approx(best.value, rel=1e-8)


@pytest.mark.parametrize("objective", ["mean", "total"])
@pytest.mark.parametrize("seed", range(16))
def test_correlated_shocks_at_unequal_nodes_agree_with_a_general_solver(seed, objective):
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 7)
    model = sl.Model(rng.random((n, n)) * (rng.random((n, n)) < 0.4) / n, 1)
    scale = np.append(2, rng.choice([0, 1, 1, 3], n - 1))
    C, cost, floor, cap = random_limits(rng, n, caps=objective == "mean")
    L = np.linalg.inv(np.eye(n) - model.Lambda)
    L = L.mean(axis=0, keepdims=True) if objective == "mean" else L
    x, inverse = cp.Variable(n), cp.Variable(n)
    damped = (L * scale) @ cp.diag(inverse) @ (L * scale).T
    limits = [cost @ x <= C**2, x >= floor**2, x <= np.minimum(cap**2, 1e4)]
    worst = cp.lambda_max((damped + damped.T) / 2)
    value = cp.Problem(cp.Minimize(worst), [*limits, cp.inv_pos(x) <= inverse]).solve("CLARABEL")

    best = model.protect(C, objective, "correlated", cost=cost, floor=floor, cap=cap, scale=scale)
    assert best.value == pytest.approx(value, rel=5e-5)
    assert_consistent(best, C, cost, floor, cap)
    scored = model.worst_case(best.q, objective, "correlated", scale=scale)
    assert scored == pytest.approx(best.value)
    # The attack is allowed, and no affordable protection holds it below the value.
    attack, hit = best.worst_shock, scale > 0
    assert np.sum(attack.diagonal()[hit] / scale[hit] ** 2) == pytest.approx(1)
    assert np.trace((L / best.q) @ attack @ (L / best.q).T) == pytest.approx(best.value)


def test_correlated_shocks_skip_a_dear_leader_and_spend_past_a_cap():
    model = sl.Model(np.zeros((3, 3)), [12, 6, 3])
    dear = model.protect(19**0.5, "mean", "correlated", cost=[16, 1, 1])
    assert_allclose(dear.q**2, [1, 2, 1])
    capped = model.protect(7**0.5, "mean", "correlated", cap=[1, 9, 9])
    assert_allclose([*capped.q**2, capped.value], [1, 4, 2, 17.5])


@pytest.mark.parametrize("objective", ["mean", "total"])
@pytest.mark.parametrize(("shocks", "targets"), [("independent", 3.5), ("correlated", 1)])
def test_simulated_shocks_cause_the_value(objective, shocks, targets):
    rng, draws = np.random.default_rng(0), 100_000
    scale = dict(zip(ELEVEN.labels[::-1], rng.uniform(0.3, 3, 11), strict=True))
    game = {"scale": scale, "targets": targets}
    best = ELEVEN.protect(6, objective, shocks, cost=np.linspace(0.5, 2, 11), **game)
    covariance = np.diag(best.worst_shock) if shocks == "independent" else best.worst_shock
    eta = rng.multivariate_normal(np.zeros(11), covariance, draws)
    x = ELEVEN.equilibrium((eta / best.q).T)
    found = x.mean(axis=0).var() if objective == "mean" else x.var(axis=1).sum()
    assert found == pytest.approx(best.value, rel=5 * np.sqrt(2 / draws))
    assert ELEVEN.worst_case(best.q, objective, shocks, **game) == pytest.approx(best.value)
    assert best.to_frame()["scale"].to_dict() == scale
    assert_array_equal(pickle.loads(pickle.dumps(best)).worst_shock, best.worst_shock)


@pytest.mark.parametrize("targets", [1, 2.5, 11])
def test_the_picture_shows_what_the_attacker_is_left_with(targets):
    scale, v = np.linspace(3, 0, 11), ELEVEN.centrality()
    best = ELEVEN.protect(5, scale=scale, targets=targets, floor=np.linspace(1, 1.2, 11))
    ax = best.plot(Figure().add_subplot())
    removed, kept = ax.containers
    exposure = np.sort(scale * v / best.q)
    assert_allclose(sorted(bar.get_height() for bar in kept), exposure)
    assert len(removed) == best.k and ax.get_ylabel() == "scale × centrality ÷ floor"
    assert_array_equal(best.to_frame()["centrality"], v)
    levels = [line.get_ydata()[0] for line in ax.lines]
    assert_allclose(levels, [] if targets == 11 else [exposure[-int(np.ceil(targets))]])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"targets": 0.5}, "targets is 0.5; it must be from 1 to .* 11"),
        ({"targets": 12}, "targets is 12"),
        ({"targets": np.nan}, "targets is nan"),
        ({"targets": "2"}, "targets is '2'"),
        ({"targets": [2, 5]}, r"targets is \[2, 5\].* how many"),
        ({"targets": True}, "targets is True"),
        ({"targets": 2, "shocks": "correlated"}, "several targets are not solved"),
        ({"scale": -1}, "scale is negative"),
        ({"scale": [1] * 10 + [np.inf]}, "scale at node 11 is infinite"),
        ({"scale": [1, 2]}, r"scale has shape \(2,\)"),
        ({"scale": {"oak": 1}}, "scale has the key 'oak'"),
    ],
)
def test_a_bad_value_is_named(options, message):
    for call in (ELEVEN.protect, ELEVEN.worst_case):
        with pytest.raises(ValueError, match=message):
            call(4, **options)


@pytest.mark.parametrize("targets", [1, 2, 2.5])
def test_rounding_among_tied_nodes_protects_nobody(targets):
    for n in range(3, 40):
        ring = sl.cobb_douglas(nx.cycle_graph(n), 0.5)
        capped = np.where(np.arange(n) < targets, 1, 9)
        for best in (
            ring.protect(np.sqrt(n), targets=targets),
            ring.protect(np.sqrt(2 * n), cost=2, targets=targets),
            ring.protect(n, cap=capped, targets=targets),
        ):
            assert (best.k, best.protected) == (0, [])
            assert (best.q == 1).all()


@pytest.mark.parametrize("y", [[3, 1, 0], [3, 0, 0], [0, 0, 0]])
@pytest.mark.parametrize("targets", [1.5, 2.5, 3])
def test_targets_that_are_of_no_use_are_still_in_the_attack(y, targets):
    best = sl.waterfill(y, 3, targets=targets)
    assert best.worst_shock.sum() == pytest.approx(targets)
    assert best.worst_shock.max() <= 1
    assert best.worst_shock @ (y / best.q) ** 2 == pytest.approx(best.value)
