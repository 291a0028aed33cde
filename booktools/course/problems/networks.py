"""Chapters 8 to 10: three networks."""

from fractions import Fraction

import numpy as np

import shockprot_lib as sl

from ..notation import dec, frac, fractions, given, lines, over, result, vector
from ..problem import Numbers, Problem


def _leaves(n: int, beta: Fraction) -> Numbers | None:
    m = n - 1
    centre = ((1 - beta) / n + beta) / (1 + beta)
    leaf = (1 - centre) / m
    ratio = centre / leaf
    if ratio.numerator > 100:
        return None
    star = sl.cobb_douglas([[0] + [1] * m] + [[1] + [0] * m] * m, float(beta))
    answer = sl.thresholds(star.centrality("mean")).high ** 2
    return Numbers(
        given(f"n = {n}", rf"\beta = {frac(beta)}"),
        answer,
        {"root": answer**0.5, "ratio": m + ratio, "free": ratio**2, "limit": (beta * n) ** 2},
        "The leaves buy only from the centre, and the centralities add up to 1:"
        + lines(
            f"v_0 = {frac((1 - beta) / n)} + {frac(beta)}(1 - v_0)",
            f"v_0 = {frac(centre)}",
            rf"v_\varepsilon = {over(f'1 - {frac(centre)}', m)} = {frac(leaf)}",
        )
        + "The leaves enter when the centre has been brought down to their level, while they "
        "still cost 1 each:"
        + lines(
            rf"q_0 = v_0/v_\varepsilon = {frac(ratio)}",
            rf"C^2 = {m} + \big({frac(ratio)}\big)^2",
            f"= {result(answer)}",
        ),
    )


LEAVES = Problem(
    "star",
    "When the leaves come in",
    r"A star has $n$ nodes in all, in the production model with coupling $\beta$. Each leaf "
    "depends on the centre, and the centre equally on all the leaves. The planner watches the "
    "mean. **Above what value of $C^2$ are the leaves protected?**",
    r"The centre has $v_0 = (1-\beta)/n + \beta(1 - v_0)$, and the leaves share the rest. What "
    "does it cost to bring the centre's exposure down to a leaf's?",
    {
        "root": "That is $C$. The question asks for $C^2$, the sum of the squared protections.",
        "ratio": r"The centre needs $q_0 = v_0/v_\varepsilon$, and that costs its square.",
        "free": "That is the centre's cost alone. Each leaf costs 1 even with no protection.",
        "limit": r"You used $C \sim \beta n$, which holds only as the star grows. This one is "
        "small enough to solve exactly.",
    },
    {"n": range(3, 13), "beta": fractions("1/2 1/3 2/3 1/4 3/4 1/5 2/5 3/5 4/5 1/6 5/6")},
    _leaves,
    wider={"n": range(3, 21), "beta": [Fraction(a, b) for b in range(2, 11) for a in range(1, b)]},
)


def _round_trip(beta: Fraction, d1: int, d2: int, shock: int) -> Numbers:
    W = np.eye(3)  # The third node stands for all the suppliers from which no walk returns.
    W[:2] = [[0, 1, d1 - 1], [1, 0, d2 - 1]]
    answer = shock * sl.cobb_douglas(W, float(beta)).influence()[0, 0]
    hit, trip = (1 - beta) * shock, beta**2 / (d1 * d2)
    return Numbers(
        given(rf"\beta = {frac(beta)}", f"d_1 = {d1}", f"d_2 = {d2}", f"s = {shock}"),
        answer,
        {
            "direct": hit,
            "shares": hit / (1 - beta**2),
            "one step": hit / (1 - trip / beta),
            "no D": answer / (1 - beta),
        },
        "The direct hit, and the weight of one round trip, are"
        + lines(
            rf"(1-\beta)s = {frac(1 - beta)} \cdot {shock} = {frac(hit)}",
            rf"\beta^2/(d_1d_2) = {frac(beta / d1)} \cdot {frac(beta / d2)} = {frac(trip)}",
        )
        + "The trip can be made any number of times, which gives a geometric series:"
        + lines(f"x_1 = {over(frac(hit), f'1 - {frac(trip)}')} = {result(answer)}"),
    )


ROUND_TRIP = Problem(
    "eleven-nodes",
    "The weight of an echo",
    r"In a production network with coupling $\beta$, nodes 1 and 2 supply each other. Counting "
    "each other, they have $d_1$ and $d_2$ suppliers, on which they rely equally. No other cycle "
    "passes through either. The input of node 1 rises by $s$. **By how much does its own state "
    "rise?**",
    r"Add up the walks from node 1 back to itself. A step out of node $j$ has the weight "
    r"$\beta/d_j$.",
    {
        "direct": "That is the direct hit. The shock also comes back through node 2.",
        "shares": r"You gave each step the weight $\beta$. A node divides that among its "
        "suppliers.",
        "one step": r"A round trip has two steps, so its weight has $\beta^2$ in it, not $\beta$.",
        "no D": r"You left out $D$. A node feels only the share $1-\beta$ of its own input.",
    },
    {
        "beta": fractions("1/2 1/3 2/3 3/4 2/5 3/5 4/5"),
        "d1": [1, 2],
        "d2": [2, 3, 4],
        "shock": range(2, 11),
    },
    _round_trip,
)


def _gain(n: int, C: int, first: int, second: int) -> Numbers | None:
    if not (n < C**2 <= 2 * n and first > second):
        return None
    y = [first, second] + [1] * (n - 2)
    best = sl.waterfill(y, C)
    if best.k != 2 or best.value < 1.01:
        return None
    uniform = sl.rules.worst_case(y, sl.rules.uniform(y, C))
    answer, squares = uniform / best.value, first**2 + second**2
    even, value = Fraction(first**2 * n, C**2), Fraction(squares, C**2 - n + 2)
    if (even / value).numerator > 2000:
        return None
    return Numbers(
        given(f"n = {n}", f"C = {C}", f"(y_1, y_2) = {vector([first, second])}"),
        answer,
        {
            "root": answer**0.5,
            "floor": uniform / sl.rules.worst_case(y, sl.rules.proportional(y, C)),
            "bare": first**2 / best.value,
            "one": even / Fraction(first**2, C**2 - n + 1),
        },
        "Uniform protection gives every sector $q_i^2 = C^2/n$, and the attacker strikes the "
        "leader. The optimum protects the two leaders, and pays 1 for each of the others:"
        + lines(
            rf"\text{{uniform}} = {first}^2 \cdot {over(n, C**2)} = {dec(even)}",
            rf"\lambda = {over(f'{first}^2 + {second}^2', f'{C**2} - {n - 2}')} = {dec(value)}",
        )
        + f"This lies between 1 and {second**2}, so exactly those two stand above the level. "
        "The ratio is" + lines(rf"\text{{uniform}}/\lambda = {result(answer)}"),
    )


GAIN = Problem(
    "us-economy",
    "What targeting gains",
    "An economy has $n$ sectors. Two leaders have the centralities $y_1$ and $y_2$, and all the "
    "others have 1. One planner spends the budget $C$ uniformly, and another optimally. "
    "**The first planner's worst-case variance is how many times the second's?**",
    r"Uniform protection is $q_i = C/\sqrt n$. For the optimum, guess that only the leaders are "
    r"protected, and check that the level $\sqrt\lambda$ lies between 1 and $y_2$.",
    {
        "root": r"You compared the exposures, with $\sqrt\lambda$ for $\lambda$. Variances are "
        "their squares.",
        "floor": r"Your optimum is $q = Cy/\|y\|$, which forgets the floor $q_i \ge 1$. The small "
        "sectors cannot be given less than 1.",
        "bare": "You compared the optimum with no protection at all. The uniform plan does lower "
        "the leader's exposure a little.",
        "one": "Your optimum protects only the first leader. The second would then be the target.",
    },
    {
        "n": [20, 30, 40, 50, 60, 80, 90, 100],
        "C": range(5, 13),
        "first": range(4, 11),
        "second": range(2, 9),
    },
    _gain,
)

PROBLEMS = [LEAVES, ROUND_TRIP, GAIN]
