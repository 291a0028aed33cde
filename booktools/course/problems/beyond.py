"""Chapters 11 to 15: beyond the paper."""

from fractions import Fraction

import numpy as np

import shockprot_lib as sl

from ..notation import (
    Exact,
    dec,
    frac,
    fractions,
    given,
    is_short,
    lines,
    matrix,
    over,
    result,
    vector,
)
from ..problem import Numbers, Problem


def _one_coin(first: int, second: int, rest: tuple[int, ...], C: int) -> Numbers | None:
    v = [first, second, *rest]
    n, room = len(v), C**2 - len(rest)
    h = Fraction(first + second, room)
    if not first > second > h > max(rest):
        return None
    apart = sl.Model(np.zeros((n, n)), n * np.array(v))  # No links, and these centralities.
    answer = apart.protect(C, "mean", "correlated").q[0] ** 2
    return Numbers(
        given(f"v = {vector(v)}", f"C = {C}"),
        answer,
        {
            "independent": apart.protect(C, "mean").q[0] ** 2,
            "root": answer**0.5,
            "floor": C**2 * first / sum(v),
            "free": C**2 * first / (first + second),
        },
        f"Guess that the first two nodes are protected. The others cost {len(rest)}, and the two "
        "share what is left in proportion to their centralities:"
        + lines(f"h = {over(f'{first} + {second}', f'{C**2} - {len(rest)}')} = {dec(h)}")
        + f"This lies between {max(rest)} and {second}, so the guess was right, and"
        + lines(f"q_1^2 = {over(first, 'h')} = {result(answer)}"),
    )


ONE_COIN = Problem(
    "correlated",
    "Against one coin",
    "The centralities for the mean are in the proportions $v$, and the budget is $C$. The attacker "
    "may correlate the shocks. **How much does the best defence spend on node 1?** "
    "That is, find $q_1^2$.",
    r"The rule is $q_i^2 = \max(1, v_i/h)$, with $h$ chosen to spend $C^2$. Guess which nodes are "
    "protected, find $h$, and check the guess.",
    {
        "independent": "That is the plan for independent shocks, with $q_i$ in proportion to "
        "$v_i$. Against correlated shocks it is $q_i^2$ that follows $v_i$.",
        "root": "That is the protection $q_1$. It costs its square.",
        "floor": r"You forgot the floor $q_i \ge 1$, and shared the budget among all the nodes in "
        "proportion to $v$. The smallest would get less than 1.",
        "free": "You gave the protected nodes the whole budget. Every other node still costs 1.",
    },
    {
        "first": range(8, 31),
        "second": range(3, 16),
        "rest": [(1, 1), (2, 1), (1, 1, 1), (2, 1, 1), (2, 2, 1)],
        "C": [3, 4],
    },
    _one_coin,
)


def _dear_node(
    first: int, second: int, third: int, cost: tuple[int, ...], floor: int, level: int
) -> Numbers | None:
    y, floors = [first, second, third], [1, 1, floor]
    squares, fixed = cost[0] * first**2 + cost[1] * second**2, cost[2] * floor**2
    budget = Fraction(squares, level**2) + fixed
    if not (first > second > level > Fraction(third, floor) and is_short(budget)):
        return None
    C = float(budget) ** 0.5
    best = sl.waterfill(y, C, cost=cost, floor=floors)
    answer = best.q[0]
    return Numbers(
        given(
            f"y = {vector(y)}",
            rf"\kappa = {vector(cost)}",
            rf"\underline q = {vector(floors)}",
            f"C^2 = {dec(budget)}",
        ),
        answer,
        {
            "variance": first / best.value,
            "floor": sl.waterfill(y, C, cost=cost).q[0],
            "cost": sl.waterfill(y, C, floor=floors).q[0],
            "one": float((budget - fixed - cost[1]) / cost[0]) ** 0.5,
        },
        f"At its floor node 3 is the least exposed, and costs {fixed}. Guess that it stays there, "
        "and that the other two are protected:"
        + lines(
            r"\lambda = "
            + over(
                rf"{cost[0]} \cdot {first}^2 + {cost[1]} \cdot {second}^2",
                f"{dec(budget)} - {fixed}",
            )
            + f" = {level**2}"
        )
        + f"The level is {level}. That is below node 2's centrality and above node 3's exposure, "
        "so the guess was right, and" + lines(rf"q_1 = y_1/\sqrt\lambda = {result(answer)}"),
    )


DEAR_NODE = Problem(
    "unequal",
    "Costs and a floor",
    r"Three nodes have the centralities $y$, the costs $\kappa$ and the floors $\underline q$. "
    r"There are no caps, and $\sum_i \kappa_iq_i^2$ may not exceed $C^2$. "
    "**What is the optimal protection $q_1$ of node 1?**",
    r"A node above the level costs $\kappa_iy_i^2/\lambda$, and any other costs "
    r"$\kappa_i\underline q_i^2$. Find the $\lambda$ that spends the budget, and then the level.",
    {
        "variance": r"You divided $y_1$ by $\lambda$. Exposures are cut to the level, which is "
        r"$\sqrt\lambda$.",
        "floor": "You forgot node 3's floor. It has to be paid for, which leaves less for the "
        "others.",
        "cost": "You left out the costs. They do not change the order of the nodes, but they do "
        "raise the level.",
        "one": "You protected only node 1. That leaves node 2 above the level, and the attacker "
        "goes there.",
    },
    {
        "first": range(5, 21),
        "second": range(3, 13),
        "third": [1, 2, 3],
        "cost": [(2, 1, 1), (1, 2, 1), (2, 1, 2), (1, 2, 2), (1, 3, 2), (3, 1, 2)],
        "floor": [2, 3],
        "level": [2, 3, 4, 5],
    },
    _dear_node,
    wider={"first": range(5, 61), "second": range(3, 21), "level": range(2, 11)},
)


def _sales_file(grain: int, flour: int, eggs: int, bread: int, beta: Fraction) -> Numbers:
    firms = ["Farm", "Mill", "Bakery", "Cafe"]
    sales = {(0, 1): grain, (0, 2): eggs, (1, 2): flour, (2, 3): bread}
    sold = np.zeros((4, 4))
    for pair, amount in sales.items():
        sold[pair] = amount

    def mill(W: np.ndarray) -> float:
        # A loop on the firm with no supplier leaves the mill alone, and spares us a warning.
        return float(sl.cobb_douglas(W + np.diag(~W.any(axis=1)), float(beta)).centrality()[1])

    answer, base, share = mill(sold.T), (1 - beta) / 4, Fraction(flour, flour + eggs)
    bakery = base * (1 + beta)
    rows = [f"{firms[i]},{firms[j]},{amount}" for (i, j), amount in sales.items()]
    return Numbers(
        given(rf"\beta = {dec(beta)}")
        + "\n\n```\n"
        + "\n".join(["seller,buyer,amount", *rows])
        + "\n```",
        answer,
        {
            "arrows": mill(sold),
            "weights": mill(np.sign(sold.T)),
            "one step": base * (1 + beta * share),
            "sum": 4 * answer,
        },
        "The arrows run from buyer to seller. Start at the cafe, which has no customer, and work "
        f"up the chain. The mill gets {flour} of the {flour + eggs} that the bakery spends:"
        + lines(
            rf"v_\text{{cafe}} = {over(f'1 - {dec(beta)}', 4)} = {dec(base)}",
            rf"v_\text{{bakery}} = {dec(base)} + {dec(beta)} \cdot {dec(base)}",
            f"= {dec(bakery)}",
            rf"v_\text{{mill}} = {dec(base)} + {dec(beta)} \cdot {frac(share)} \cdot {dec(bakery)}",
            f"= {result(answer)}",
        ),
    )


SALES_FILE = Problem(
    "your-network",
    "From a file to a centrality",
    "The file below lists every sale among four firms. Take the production model with coupling "
    r"$\beta$. **What is the mill's centrality $v$ for the mean?**",
    r"Who depends on whom? Every firm has $(1-\beta)/n$, plus $\beta$ times each customer's "
    "centrality, times its share of that customer's purchases.",
    {
        "arrows": "Your arrows follow the goods. They should run from the buyer, who depends, to "
        "the seller: this file names the supplier first.",
        "weights": "You ignored the amounts. The bakery does not rely equally on its two "
        "suppliers.",
        "one step": "You stopped at the bakery. It has a customer of its own, who feels the mill's "
        "shock too.",
        "sum": "That is the sum of the mill's footprint. Divide it by the number of firms.",
    },
    {
        "grain": range(10, 100, 10),
        "flour": range(10, 100, 10),
        "eggs": range(10, 70, 10),
        "bread": range(60, 160, 10),
        "beta": fractions(".4 .5 .6 .8"),
    },
    _sales_file,
    wider={"eggs": range(10, 100, 10), "beta": fractions(".3 .4 .5 .6 .7 .8 .9")},
)


def _domar(own: Fraction, a: Fraction, b: Fraction, first: int, second: int) -> Numbers | None:
    kept = 1 - own - a * b
    sales = (first + a * second) / kept
    if not is_short(sales) or sales == first + second:  # An answer of 1 could be guessed.
        return None
    A, GDP = [[own, a], [b, Fraction(0)]], first + second
    table = np.array(A, dtype=float)
    weights = sl.Model(table.T, 1).centrality("mean", weights=[first, second])
    answer = weights[0]
    return Numbers(
        given(f"A = {matrix(A)}", f"F = {vector([first, second])}"),
        answer,
        {
            "row": sl.Model(table, 1).centrality("mean", weights=[first, second])[0],
            "equal": sl.Model(table.T, 1).centrality("mean")[0],
            "final": first / GDP,
            "one round": (first + own * first + a * second) / GDP,
            "share": answer / weights.sum(),
        },
        "Each sector sells to final users, and to the sectors along its row. Call the sales $s$:"
        + lines(f"s_1 = {first} + {dec(own)}s_1 + {dec(a)}s_2", f"s_2 = {second} + {dec(b)}s_1")
        + "Put the second into the first. By Hulten's theorem the answer is the Domar weight, "
        "sales over GDP, and GDP is all final demand:"
        + lines(
            f"s_1 = {over(dec(first + a * second), dec(kept))} = {dec(sales)}",
            f"v_1 = {over(dec(sales), GDP)} = {result(answer)}",
        ),
    )


DOMAR = Problem(
    "dollars",
    "A Domar weight",
    "A dollar of good $j$ takes $A_{ij}$ dollars of good $i$, and final users spend $F$ dollars on "
    "the two goods. Total factor productivity in sector 1 rises by 1%. "
    "**To first order, by how many per cent does real GDP rise?**",
    "Hulten's theorem says that you need only sector 1's sales, as a share of GDP. The sales $s$ "
    "solve $s = As + F$.",
    {
        "row": "You took a column of $A$ for a row. A column is a sector's recipe; its customers "
        "are along its row.",
        "equal": "You weighted the two sectors equally. GDP weights them by final demand.",
        "final": "That is the sector's share of final demand. It also sells to firms, whose goods "
        "get cheaper too.",
        "one round": "You counted one round of supplies. Those supplies need supplies of their "
        "own.",
        "share": "You divided by all sales. A Domar weight divides by GDP, so the weights add up "
        "to more than 1.",
    },
    {
        "own": fractions(".1 .2 .3 .4"),
        "a": fractions(".2 .4 .5 .6"),
        "b": fractions(".1 .2 .25 .4 .5"),
        "first": range(10, 70, 10),
        "second": range(10, 90, 10),
    },
    _domar,
    unit="%",
)


def _move(link: Fraction, a: Fraction, b: Fraction) -> Numbers | None:
    if link * a >= 1 or link * b >= 1:
        return None
    laps = 1 / (1 - link * a)
    R: list[list[Exact]] = [
        [laps, link * laps, 0],
        [a * laps, laps, 0],
        [b * laps, b * link * laps, 1],
    ]
    if not all(is_short(entry) and entry < 10 for row in R for entry in row):
        return None
    moved = np.array([[0, 0, link], [a, 0, 0], [b, 0, 0]], dtype=float)
    answer = sl.Model(moved, 1).centrality("mean")[2]
    old, column, back = Fraction(1, 3), (1 + a + b) * laps / 3, link * (b - a) * laps
    return Numbers(
        given(f"R = {matrix(R)}", rf"\Lambda_{{12}} = {dec(link)}"),
        answer,
        {
            "first order": old + column * link,
            "row": old + (1 + link) * laps / 3 * link / (1 - back),
            "change": answer - old,
            "old": old,
        },
        r"The change to row 1 takes $\Lambda_{12}$ from place 2 and adds it at place 3. So "
        r"$\delta^\top R$ is $\Lambda_{12}$ times the difference between rows 3 and 2 of $R$, and "
        "we need its first and third entries:"
        + lines(
            rf"(\delta^\top R)_1 = {dec(link)} \cdot ({dec(b * laps)} - {dec(a * laps)})",
            f"= {dec(back)}",
            rf"(\delta^\top R)_3 = {dec(link)} \cdot (1 - 0) = {dec(link)}",
        )
        + f"Before the move, columns 1 and 3 average ${dec(column)}$ and ${frac(old)}$. After it,"
        + lines(
            rf"v_3 = {frac(old)} + {dec(column)} \cdot {over(dec(link), dec(1 - back))}",
            f"= {result(answer)}",
        ),
    )


MOVE = Problem(
    "rewiring",
    "Move one link",
    r"Three nodes have $D = I$ and the resolvent $R = (I-\Lambda)^{-1}$. Node 1 depends on node 2 "
    r"with the weight $\Lambda_{12}$, and moves that whole link to node 3. "
    "**What is node 3's centrality $v_3$ for the mean after the move?**",
    r"Row 1 of $\Lambda$ changes by $\delta = \Lambda_{12}(e_3 - e_2)$, so $R$ gains "
    r"$Re_1\,\delta^\top R/(1 - \delta^\top Re_1)$. Average column 3 of the sum.",
    {
        "first order": r"You left out the denominator $1 - \delta^\top Re_1$. It counts the walks "
        "that come back to node 1, and the move changes those.",
        "row": "You took row 1 of $R$ for $Re_1$, which is column 1: the change spreads to "
        "whoever depends on node 1.",
        "change": "That is the change. Add the centrality that node 3 had before.",
        "old": "That is the centrality before the move, when nobody depended on node 3.",
    },
    {
        "link": fractions(".2 .25 .4 .5 .6 .75 .8 1 1.5 2"),
        "a": fractions("0 .2 .25 .4 .5 .6 .75 .8 1"),
        "b": fractions(".1 .2 .25 .3 .4 .5 .6 .75 .8 1"),
    },
    _move,
)

PROBLEMS = [ONE_COIN, DEAR_NODE, SALES_FILE, DOMAR, MOVE]
