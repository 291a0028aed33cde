"""Each problem is solved again from the numbers that the reader sees, without the library."""

import math
import re
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import brentq, fsolve, minimize

from booktools.contents import contents
from booktools.course.homework_choice import deal
from booktools.course.notation import result, rounded
from booktools.course.problem import TOLERANCE, Numbers, Problem
from booktools.course.problems import PROBLEMS


def shown(numbers):
    """The numbers of a set, in reading order."""
    text = re.sub(r"_\{?\d+\}?|\^2", "", numbers.given)
    text = re.sub(r"\\tfrac\{(\d+)\}\{(\d+)\}", lambda m: repr(int(m[1]) / int(m[2])), text)
    return [float(word) for word in re.findall(r"\d+\.?\d*", text)]


def square(*entries):
    return np.reshape(entries, (math.isqrt(len(entries)), -1))


def settle(Lambda, push):
    """Play the rounds, doubling their number at each step."""
    x, power = np.array(push, dtype=float), np.array(Lambda, dtype=float)
    for _ in range(16):
        x, power = x + power @ x, power @ power
    return x


def nash(utilities, n):
    """Where every player's utility is flat in that player's own action."""
    return fsolve(
        lambda x: [utilities(x + e)[i] - utilities(x - e)[i] for i, e in enumerate(np.eye(n))],
        np.ones(n),
        full_output=True,
    )[0]


def lowest_variance(y, budget, cost=1, floor=1):
    def excess(level):
        return np.sum(np.multiply(cost, np.maximum(floor, np.divide(y, level)) ** 2)) - budget

    return brentq(excess, 1e-3, max(y)) ** 2


def equilibria(*facts):
    return settle(square(*facts[:4]), square(*facts[4:8]) @ [0, facts[8]])[0]


def coordination(w12, w21, rho1, rho2, c1, c2):
    return nash(
        lambda x: -np.array([w12, w21]) * (x[0] - x[1]) ** 2 - [rho1, rho2] * (x - [c1, c2]) ** 2, 2
    )[0]


def opinions(first, second):
    x = (1, 0)
    for _ in range(400):
        x = ((1 - first) * x[1] + first, (1 - second) * x[0])
    return sum(x) / 2


def quadratic(m, beta, hub, friend):
    W, c = nx.to_numpy_array(nx.star_graph(int(m))), np.array([hub] + [friend] * int(m))
    return nash(lambda x: c * x - x**2 / 2 + beta * x * (W @ x), len(c))[0]


def production(*facts):
    *P, beta, fall = facts
    graph = nx.DiGraph(square(*P))
    return fall * nx.pagerank(graph, alpha=beta, tol=1e-12, max_iter=1000)[0]


def minmax(*facts):
    L, Q = square(*facts[:9]), np.diag(facts[9:])
    through = L @ np.linalg.inv(Q)
    return max(np.trace(through @ np.diag(attack) @ through.T) for attack in np.eye(3))


def waterfilling(*facts):
    return lowest_variance(facts[:-1], facts[-1] ** 2)


def star(n, beta):
    v = nx.pagerank(nx.star_graph(int(n) - 1), alpha=beta, tol=1e-12, max_iter=1000)
    return sum((value / v[1]) ** 2 for value in v.values())


def eleven_nodes(beta, d1, d2, shock):
    return settle([[0, beta / d1], [beta / d2, 0]], [(1 - beta) * shock, 0])[0]


def us_economy(n, C, first, second):
    y = [first, second] + [1] * (int(n) - 2)
    return (first / (C / n**0.5)) ** 2 / lowest_variance(y, C**2)


def correlated(*facts):
    v, budget = np.array(facts[:-1]), facts[-1] ** 2
    return minimize(
        lambda spent: np.sum(v**2 / spent) / (v @ v),
        np.full(len(v), budget / len(v)),
        bounds=[(1, None)] * len(v),
        constraints={"type": "eq", "fun": lambda spent: spent.sum() - budget},
        tol=1e-14,
    ).x[0]


def unequal(*facts):
    return facts[0] / lowest_variance(facts[:3], facts[9], facts[3:6], facts[6:9]) ** 0.5


def your_network(beta, _grain, eggs, flour, _bread):
    mill_bakery_cafe = [[0, 0, 0], [beta * flour / (flour + eggs), 0, 0], [0, beta, 0]]
    return settle(mill_bakery_cafe, [1 - beta, 0, 0]).sum() / 4


def dollars(*facts):
    """From the prices, where the problem's own solution uses the sales."""
    A, demand = square(*facts[:4]), np.array(facts[4:])
    return demand @ settle(A.T, [1, 0]) / demand.sum()


def rewiring(*facts):
    R, g = square(*facts[:9]), facts[9]
    Lambda = np.eye(3) - np.linalg.inv(R)
    assert Lambda[0] == pytest.approx([0, g, 0]) and Lambda.min() > -1e-12
    row = np.array([0, -g, g])
    return (R + np.outer(R[:, 0], row @ R) / (1 - row @ R[:, 0]))[:, 2].mean()


def history(*facts):
    a, budget = np.array(facts[:4]), facts[4]

    def slack(z):  # z holds each q², and then a bound on what any two hits can cause
        pairs = [z[4] - x - y for x, y in combinations(a**2 / z[:4], 2)]
        return [*pairs, budget - z[:4].sum()]

    start, limits = [*[budget / 4] * 4, 2 * a[0] ** 2], {"type": "ineq", "fun": slack}
    return minimize(
        lambda z: z[4], start, bounds=[(1, None)] * 5, constraints=limits, tol=1e-10
    ).fun


@cache
def sets(chapter):
    problem = PROBLEMS[chapter]
    homework = deal(problem, 0, "abcdefgh").values()
    return [*problem.on_site, *map(problem.for_exam, range(5)), *homework]


def value_of(tex):
    """The value of arithmetic written in LaTeX, or None if it has a symbol in it."""
    tex = re.sub(r"\\big|\\ ", "", tex).replace(r"\cdot", "*").replace("^", "**")
    while (flat := re.sub(r"\\t?frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", tex)) != tex:
        tex = flat
    if re.search(r"[a-zA-Z]", tex.replace(r"\max", "")):
        return None
    return eval(tex.replace(r"\max", "max"))


def chains(solution):
    """Each displayed equation, as the list of things that it says are equal."""
    for display in re.findall(r"\\begin\{aligned\}(.*?)\\end\{aligned\}", solution):
        for equation in re.split(r"\\\\\[2pt\](?! &)", display):
            exact = re.sub(r"\\\\\[2pt\]|&|\\approx.*", "", equation)
            yield [value for value in map(value_of, exact.split("=")) if value is not None]


def test_every_chapter_has_one_problem():
    assert list(PROBLEMS) == [entry.name for entry in contents() if entry.number]


@pytest.mark.parametrize("chapter", PROBLEMS)
def test_answers_agree_with_an_independent_method(chapter):
    solve = globals()[chapter.replace("-", "_")]
    for numbers in sets(chapter):
        assert numbers.answer == pytest.approx(solve(*shown(numbers)), rel=1e-5), numbers.given


@pytest.mark.parametrize("chapter", PROBLEMS)
def test_the_arithmetic_of_each_solution_is_right_and_ends_in_the_answer(chapter):
    for numbers in sets(chapter):
        found = list(chains(numbers.solution))
        for values in found:
            assert all(value == pytest.approx(values[0]) for value in values), numbers.solution
        assert found[-1][-1] == pytest.approx(numbers.answer)


@pytest.mark.parametrize("chapter", PROBLEMS)
def test_sets_are_many_and_small_and_no_reply_fits_two_slips(chapter):
    problem = PROBLEMS[chapter]
    assert len({n.given for n in problem.on_site}) == len(problem.on_site) >= 20
    assert len({rounded(n.answer) for n in problem.on_site}) >= 20
    for numbers in sets(chapter):
        assert numbers.slips.keys() == problem.slips.keys() and len(numbers.slips) >= 3
        assert not re.search(r"\d{4}|\.\d{3}", numbers.given)
        values = sorted([numbers.answer, *map(float, numbers.slips.values())])
        for low, high in combinations(values, 2):
            assert 0 <= low * (1 + TOLERANCE) < high * (1 - TOLERANCE)


@pytest.mark.parametrize(
    ("chapter", "slip", "mistake"),
    [
        ("waterfilling", "root", lambda *f: waterfilling(*f) ** 0.5),
        ("waterfilling", "C", lambda *f: lowest_variance(f[:-1], f[-1] + 1e-9)),
        ("waterfilling", "floor", lambda *f: lowest_variance(f[:-1], f[-1] ** 2, floor=0)),
        ("unequal", "variance", lambda *f: unequal(*f) ** 2 / f[0]),
        ("unequal", "floor", lambda *f: unequal(*f[:6], 1, 1, 1, f[9])),
        ("minmax", "row", lambda *f: minmax(*square(*f[:9]).T.flat, *f[9:])),
        ("dollars", "row", lambda *f: dollars(*square(*f[:4]).T.flat, *f[4:])),
        ("equilibria", "arrows", lambda *f: equilibria(*square(*f[:4]).T.flat, *f[4:])),
    ],
)
def test_making_a_slip_gives_its_number(chapter, slip, mistake):
    for numbers in sets(chapter):
        assert float(numbers.slips[slip]) == pytest.approx(mistake(*shown(numbers)))


def test_a_problem_whose_slip_is_the_answer_is_refused():
    def work(x):
        return Numbers(str(x), x, {"near": 1.02 * x}, "")

    problem = Problem("mine", "", "", "", {"near": ""}, {"x": range(1, 99)}, work)
    with pytest.raises(ValueError, match="mine has too few usable sets"):
        problem.for_exam(1)


def test_results_are_written_exactly():
    assert [result(x) for x in (45 / 11, 2.0000000001, 0.1875)] == [
        r"\tfrac{45}{11} \approx 4.091",
        "2",
        "0.1875",
    ]
