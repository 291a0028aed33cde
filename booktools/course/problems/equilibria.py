"""Chapters 1 to 5: where equilibria come from."""

from fractions import Fraction

import shockprot_lib as sl

from ..notation import dec, frac, fractions, given, lines, matrix, over, result, vector
from ..problem import Numbers, Problem


def _echo(a: Fraction, b: Fraction, d1: int, d2: int, shock: int) -> Numbers | None:
    if a * b >= 1:
        return None
    L = sl.Model([[0, float(a)], [float(b), 0]], [d1, d2]).influence()
    answer = shock * L[0, 1]
    return Numbers(
        given(
            rf"\Lambda = {matrix([[0, a], [b, 0]])}",
            f"D = {matrix([[d1, 0], [0, d2]])}",
            f"s = {shock}",
        ),
        answer,
        {
            "row": shock * L[1, 0],
            "arrows": answer * b / a,
            "no echo": a * d2 * shock,
            "no D": answer / d2,
            "wrong D": answer * d1 / d2,
        },
        "Footprints add, so we may take the other input to be zero. The equations are"
        + lines(f"x_1 = {dec(a)}x_2", f"x_2 = {dec(b)}x_1 + {d2 * shock}")
        + "Put the second into the first, and collect the echo on the left:"
        + lines(
            f"x_1 = {dec(a * b)}x_1 + {dec(a * d2 * shock)}",
            f"x_1 = {over(dec(a * d2 * shock), f'1 - {dec(a * b)}')} = {result(answer)}",
        ),
    )


ECHO = Problem(
    "equilibria",
    "A shock and its echo",
    r"Two nodes obey $x = \Lambda x + Dc$. The input of node 2 rises by $s$. "
    "**By how much does the state of node 1 rise?**",
    "Write out the two equations with $c = (0, s)$, and substitute one into the other.",
    {
        "row": "You took a row for a column: that is how node 2 feels a shock to node 1. The "
        "footprint of node 2 is column 2 of $L$, so you need $L_{12}$.",
        "arrows": r"You read $\Lambda$ by columns. Its first row says how node 1 depends on node "
        "2.",
        "no echo": "That is the first ripple only. Node 2 depends on node 1 in turn, so the shock "
        "keeps coming back.",
        "no D": "You left out $D$. Node 2 multiplies its input by $D_{22}$ before passing it on.",
        "wrong D": "You used $D_{11}$. The shock enters at node 2, so $D_{22}$ scales it: in "
        r"$L = (I-\Lambda)^{-1}D$, the $D$ stands on the right.",
    },
    {
        "a": fractions("0.2 0.25 0.4 0.5 1.5 2"),
        "b": fractions("0.2 0.25 0.4 0.5 0.8 1 2"),
        "d1": [2, 3, 4],
        "d2": [2, 3, 5],
        "shock": [1, 2, 3, 4],
    },
    _echo,
)


def _compromise(w1: int, w2: int, rho1: int, rho2: int, c1: int, c2: int) -> Numbers:
    def play(first: int, second: int) -> list[float]:
        game = sl.coordination_game([[0, first], [second, 0]], [rho1, rho2])
        return list(game.equilibrium([c1, c2]))

    answer, other = play(w1, w2)
    a, b = Fraction(w1, w1 + rho1), Fraction(w2, w2 + rho2)
    own1, own2 = (1 - a) * c1, (1 - b) * c2
    return Numbers(
        given(
            f"W_{{12}} = {w1}",
            f"W_{{21}} = {w2}",
            rf"\rho = {vector([rho1, rho2])}",
            f"c = {vector([c1, c2])}",
        ),
        answer,
        {"arrows": play(w2, w1)[0], "one reply": a * c2 + own1, "other": other},
        "Each best reply averages the other's action and the player's own anchor:"
        + lines(f"x_1 = {frac(a)}x_2 + {frac(own1)}", f"x_2 = {frac(b)}x_1 + {frac(own2)}")
        + "In equilibrium both hold. Put the second into the first:"
        + lines(
            f"x_1 = {frac(a * b)}x_1 + {frac(a * own2 + own1)}",
            f"x_1 = {over(frac(a * own2 + own1), f'1 - {frac(a * b)}')} = {result(answer)}",
        ),
    )


COMPROMISE = Problem(
    "coordination",
    "Two players meet part of the way",
    "In a coordination game, player 1 wants to match player 2 with the weight $W_{12}$, and player "
    r"2 to match player 1 with $W_{21}$. Their anchors are $c$, with strengths $\rho$. "
    "**What does player 1 play in the Nash equilibrium?**",
    r"Player 1's best reply is $(W_{12}x_2 + \rho_1c_1)/(W_{12} + \rho_1)$. Write down player 2's, "
    "and solve the two together.",
    {
        "arrows": "You swapped the two weights. $W_{12}$ is in the first row, so it belongs in "
        "player 1's reply.",
        "one reply": "That is the best reply to player 2's anchor. But player 2 compromises too, "
        "and does not stay there.",
        "other": "That is player 2's action. Put it into player 1's best reply.",
    },
    {
        "w1": [1, 2, 3],
        "w2": [1, 2, 3, 4],
        "rho1": [1, 2, 3],
        "rho2": [1, 2],
        "c1": range(1, 7),
        "c2": range(8, 16),
    },
    _compromise,
)


def _influence(first: Fraction, second: Fraction) -> Numbers:
    def talk(*attachments: Fraction) -> sl.Model:
        return sl.friedkin_johnsen([[0, 1], [1, 0]], [float(a) for a in attachments])

    model = talk(first, second)
    answer, loop = model.centrality("mean")[0], (1 - first) * (1 - second)
    own = first / (1 - loop)
    return Numbers(
        given(rf"\alpha_1 = {dec(first)}", rf"\alpha_2 = {dec(second)}"),
        answer,
        {
            "row": model.influence()[0].mean(),
            "sum": 2 * answer,
            "own": own,
            "openness": talk(1 - first, 1 - second).centrality("mean")[0],
            "one round": (first + 1 - second) / 2,
        },
        "The footprint of person 1 is where the opinions settle when they start from 1 and 0:"
        + lines(f"x_1 = {dec(1 - first)}x_2 + {dec(first)}", f"x_2 = {dec(1 - second)}x_1")
        + "Solve these, and average the two opinions:"
        + lines(
            f"x_1 = {over(dec(first), f'1 - {dec(loop)}')} = {dec(own)}",
            rf"v_1 = {over(f'1 + {dec(1 - second)}', 2)} \cdot {dec(own)}",
            f"= {result(answer)}",
        ),
    )


INFLUENCE = Problem(
    "opinions",
    "Whose opinion counts",
    "Two people listen only to each other, in the Friedkin–Johnsen model. Their attachments to "
    r"their first opinions are $\alpha_1$ and $\alpha_2$. "
    "**What is the social influence $v_1$ of person 1?**",
    "Start them at $c = (1, 0)$. Find the opinions that no longer move, and take their average.",
    {
        "row": "You averaged a row of $L$, which gives a half for anybody. Influence is the "
        "average of a column.",
        "sum": "That is the sum of the footprint. Divide it by the number of people.",
        "own": "That is $L_{11}$, person 1's weight in their own final opinion. Average it with "
        "their weight in the other's.",
        "openness": r"You gave the weight $\alpha_i$ to what is heard. It belongs to one's own "
        "first opinion.",
        "one round": "That is the average after one round. The opinions go on moving.",
    },
    dict.fromkeys(("first", "second"), fractions(".1 .2 .25 .3 .4 .5 .6 .7 .75 .8 .9")),
    _influence,
    wider=dict.fromkeys(("first", "second"), tuple(Fraction(k, 20) for k in range(1, 20))),
)


def _effort(m: int, beta: Fraction, hub: int, friend: int) -> Numbers | None:
    if m * beta**2 >= 1:
        return None
    star = [[0] + [1] * m] + [[1] + [0] * m] * m
    answer, other, *_ = sl.quadratic_game(star, float(beta)).equilibrium([hub] + [friend] * m)
    first, trip = hub + m * beta * friend, m * beta**2
    return Numbers(
        given(f"m = {m}", rf"\beta = {frac(beta)}", f"c_0 = {hub}", f"c_1 = {friend}"),
        answer,
        {
            "one round": first,
            "one trip": first / (1 - beta**2),
            "shares": (hub + beta * friend) / (1 - beta**2),
            "other": other,
        },
        "All the friends work equally hard, so two best replies are enough:"
        + lines(f"x_0 = {hub} + {frac(m * beta)}x_1", f"x_1 = {friend} + {frac(beta)}x_0")
        + "Put the second into the first. The round trip returns less than it takes, so the "
        "equilibrium exists:"
        + lines(
            f"x_0 = {frac(first)} + {frac(trip)}x_0",
            f"x_0 = {over(frac(first), f'1 - {frac(trip)}')} = {result(answer)}",
        ),
    )


EFFORT = Problem(
    "quadratic",
    "The hub of a study group",
    "In a quadratic game, a hub has $m$ friends who do not know each other. Every friendship is "
    r"mutual and has weight 1, and the coupling is $\beta$. An hour brings the hub the benefit "
    "$c_0$, and each friend $c_1$. **How many hours does the hub work in equilibrium?**",
    r"A best reply is one's own benefit, plus $\beta$ times the sum of one's friends' efforts. By "
    "symmetry there are only two unknowns.",
    {
        "one round": "That is the hub's reply to friends who work as if alone. They respond to the "
        "hub, and the hub to them again.",
        "one trip": "You counted the round trip through one friend. There is one through each, so "
        r"together they return $m\beta^2$.",
        "shares": "You averaged the friends' efforts, or counted one friend. In this game nothing "
        "is divided by the degree: their efforts add up.",
        "other": "That is a friend's effort. Put it into the hub's best reply.",
    },
    {
        "m": range(2, 9),
        "beta": fractions("1/2 1/3 1/4 1/5"),
        "hub": range(1, 5),
        "friend": range(1, 5),
    },
    _effort,
)


def _bad_year(own: Fraction, other: Fraction, beta: Fraction, fall: int) -> Numbers:
    P = [[own, 1 - own], [other, 1 - other]]

    def loss(coupling: Fraction) -> float:
        economy = sl.cobb_douglas([[float(share) for share in row] for row in P], float(coupling))
        return float(fall * economy.centrality("mean")[0])

    answer, base = loss(beta), (1 - beta) / 2
    constant, slope = base + beta * other, beta * (own - other)
    return Numbers(
        given(f"P = {matrix(P)}", rf"\beta = {dec(beta)}", f"t = {fall}"),
        answer,
        {
            "row": fall / 2,
            "direct": fall * base,
            "Domar": answer / (1 - beta),
            "other": fall - answer,
        },
        "Sector 1 sells to the household, to itself and to sector 2, whose share of all sales is "
        "what sector 1 leaves:"
        + lines(
            f"v_1 = {dec(base)} + {dec(beta * own)}v_1 + {dec(beta * other)}(1 - v_1)",
            f"v_1 = {over(dec(constant), dec(1 - slope))} = {dec(constant / (1 - slope))}",
        )
        + "Real value added falls by that share of the fall in productivity:"
        + lines(rf"t\,v_1 = {fall} \cdot {dec(constant / (1 - slope))} = {result(answer)}"),
    )


BAD_YEAR = Problem(
    "production",
    "One sector’s bad year",
    "A Cobb–Douglas economy has two sectors. Row $i$ of $P$ says how sector $i$ divides its "
    r"spending on supplies, and $\beta$ is the share of supplies in costs. The productivity of "
    "labour in sector 1 falls by $t$ per cent. "
    "**To first order, by how many per cent does real value added fall?**",
    r"You need the sales share $v_1$. Use $v_j = (1-\beta)/n + \beta\sum_i v_iP_{ij}$, and the "
    "fact that the shares add up to 1.",
    {
        "row": "Equal shares come from using a row of $P$ for a column, or from ignoring the "
        "network. A sector's customers are in its column.",
        "direct": "That counts only what the household buys. The sector also supplies firms.",
        "Domar": "You used sales over GDP, the weight of total factor productivity. Labour's "
        r"productivity has $1-\beta$ times that weight, which is $v_1$.",
        "other": "That is the loss from a bad year in sector 2.",
    },
    {
        "own": fractions(".1 .2 .4 .5 .6 .8"),
        "other": fractions(".2 .4 .5 .6 .8 1"),
        "beta": fractions(".4 .5 .6 .8"),
        "fall": [2, 3, 4, 5, 6],
    },
    _bad_year,
    unit="%",
)

PROBLEMS = [ECHO, COMPROMISE, INFLUENCE, EFFORT, BAD_YEAR]
