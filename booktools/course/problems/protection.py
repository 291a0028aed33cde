"""Chapters 6 and 7: shocks and protection."""

from fractions import Fraction
from itertools import accumulate, product

import numpy as np

import shockprot_lib as sl

from ..notation import given, lines, matrix, over, result, vector
from ..problem import Numbers, Problem


def _score(a: int, b: int, c: int, own: tuple[int, ...], q1: int, q2: int) -> Numbers | None:
    if max((b + a * c) * own[0], a * own[0], c * own[1]) > 9:  # Keep the entries of L small.
        return None
    model, q = sl.Model([[0, 0, 0], [a, 0, 0], [b, c, 0]], own), np.array([q1, q2, 1])
    L = model.influence().round().astype(int)
    squares = (L**2).sum(axis=0)
    answer = model.worst_case(q, "total")
    harms = [Fraction(int(square), int(p**2)) for square, p in zip(squares, q, strict=True)]
    return Numbers(
        given(f"L = {matrix(L.tolist())}", f"q = {vector(q.tolist())}"),
        answer,
        {
            "row": sl.rules.worst_case(np.linalg.norm(L, axis=1), q),
            "root": answer**0.5,
            "q": (squares / q).max(),
            "leader": harms[squares.argmax()],
            "sum": sum(harms),
        },
        "Add up the squares in each column:"
        + lines(
            *(
                rf"\ell_{i + 1}^2 = {' + '.join(f'{x}^2' for x in L[:, i])} = {squares[i]}"
                for i in range(3)
            )
        )
        + "Divide each by the square of that node's protection. The attacker takes the largest, "
        f"at node {harms.index(max(harms)) + 1}:"
        + lines(
            rf"\text{{score}} = \max\big({', '.join(map(over, squares, q**2))}\big)",
            f"= {result(answer)}",
        ),
    )


SCORE = Problem(
    "minmax",
    "Score a defence",
    "Three nodes have the influence matrix $L$, and the planner has chosen the protection $q$. "
    "**What is the largest total variance that the attacker can cause?**",
    r"The centrality $\ell_i$ is the length of column $i$. The attacker puts all the variance "
    r"where the exposure $\ell_i/q_i$ is largest.",
    {
        "row": "You measured the rows of $L$. A node's footprint is its column.",
        "root": "That is the largest exposure. The variance is its square.",
        "q": "You divided a variance by $q_i$. Protection divides the shock by $q_i$, and so its "
        "variance by $q_i^2$.",
        "leader": "You struck the most central node. The attacker sees the defence first, and "
        "another node is more exposed.",
        "sum": "You added up the three nodes. The attacker has only one unit of variance, and "
        "does best to spend it in one place.",
    },
    {
        "a": [0, 1, 2, 3],
        "b": [0, 1, 2],
        "c": [0, 1, 2],
        "own": list(product(range(1, 5), range(1, 8), (1, 2))),
        "q1": [2, 3, 4, 5],
        "q2": [2, 3, 4],
    },
    _score,
    wider={
        "c": [0, 1, 2, 3, 4],
        "own": list(product(range(1, 10), range(1, 10), (1, 2))),
        "q1": range(2, 10),
        "q2": range(2, 9),
    },
)


def _level(top: int, second: int, rest: tuple[int, ...], place: int, C: int) -> Numbers | None:
    ranked = [top, second, *rest]
    n = len(ranked)
    if not top > second > rest[0] or n > C:
        return None
    y = ranked[place:] + ranked[:place]
    best = sl.waterfill(y, C)
    sums = list(accumulate(value**2 for value in ranked))
    candidates = [over(total, C**2 - n + k) for k, total in enumerate(sums, start=1)]
    return Numbers(
        given(f"y = {vector(y)}", f"C = {C}"),
        best.value,
        {
            "root": best.value**0.5,
            "C": sl.waterfill(y, C**0.5).value,
            "floor": sums[-1] / C**2,
            "free": sums[best.k - 1] / C**2,
            "one": sums[0] / (C**2 - n + 1),
        },
        "Sort the centralities, largest first, and keep a running sum of their squares:"
        + lines(f"S = {vector(sums)}")
        + f"Divide the sum of the first $k$ by ${C**2} - {n} + k$, and take the largest:"
        + lines(rf"\lambda = \max\big({', '.join(candidates)}\big)", f"= {result(best.value)}")
        + f"So {best.k} nodes are protected. The level is about {best.value**0.5:.2f}, and the "
        f"next centrality, {ranked[min(best.k, n - 1)]}, is not above it.",
    )


LEVEL = Problem(
    "waterfilling",
    "Find the level",
    "The nodes have the centralities $y$, and the budget is $C$. "
    r"**What is the worst-case variance $\lambda$ under the best protection?**",
    r"Sort the nodes. If the first $k$ are protected, they cost $S_k/\lambda$ and the others 1 "
    r"each. Try every $k$: the largest $\lambda$ is the true one.",
    {
        "root": r"That is the level, $\sqrt\lambda$. The variance $\lambda$ is its square.",
        "C": "You spent $C$. The squares of the protections may add up to $C^2$.",
        "floor": r"You forgot the floor $q_i \ge 1$. Protection in proportion to $y$ would give "
        "the least central nodes less than 1.",
        "free": "You gave the protected nodes the whole budget. Every other node still costs 1.",
        "one": "You protected only the most central node. That leaves the second above the level, "
        "and the attacker goes there.",
    },
    {
        "top": range(5, 13),
        "second": range(3, 12),
        "rest": [(2, 1), (2, 2), (3, 1), (3, 2), (2, 2, 1), (2, 1, 1), (3, 1, 1), (2, 2, 2)],
        "place": range(4),
        "C": [4, 5],
    },
    _level,
    wider={
        "top": range(5, 21),
        "second": range(3, 20),
        "rest": [(2, 1), (3, 2), (4, 2), (4, 3), (5, 3), (2, 2, 1), (3, 2, 2), (4, 3, 1)],
    },
)

PROBLEMS = [SCORE, LEVEL]
