"""A formula has one value in Python and in JavaScript, or both refuse it."""

import json
import math
import random
import re
from collections import Counter

import numpy as np
import pytest
from py_mini_racer import MiniRacer

import shockprot_lib as sl
from shockprot_lib import explorers as ex
from shockprot_lib.explorers.engine import assets
from shockprot_lib.explorers.engine.formulas import FUNCTIONS, OPERATORS, evaluate, parse

NAN, INF = math.nan, math.inf
START = {
    "whole": [0, 1, -1, 2, 3, -3, 2.0, -0.0],
    "number": [
        0.5,
        2.5,
        -2.5,
        0.125,
        0.285,
        999999.6,
        0.00099996,
        1.5e-7,
        5e11,
        1e22,
        NAN,
        INF,
        -INF,
    ],
    "truth": [True, False],
    "text": ["", "a", "1", "😀b", "ﬁ", ' =a"b'],
    "vector": [
        [3.0, 0.5, 2],
        [-1.5, 0, 2.5],
        [0, 1, 1],
        [1, NAN, 0],
        [INF, -INF, 1],
        [4, 7],
        [0.5],
    ],
    "positions": [[2, 0, 1], [-1, 0, 0], [1], [1, 0], []],
    "mask": [[True, False, True], [False, False, False], [False, True], [True]],
    "texts": [["b", "", "a"], ["😀", "ﬁ", "1"], ["=1", "\t"]],
    "square": [
        [[0, 0.5, 0], [0.25, 0, 0.5], [0, 0, 0.125]],
        [[0, 4, 0], [1, 0, 0], [0, 3, 0]],
        [[0, 2], [0.5, 0]],
        [[0, INF], [0, 0]],
        [[0.5, -2], [1, 0]],
        [[False, True], [False, False]],
        [[0.5]],
    ],
    "table": [[[1, -2, 3], [0, 1, 0.5]], [[1], [2], [0]], [["a", "b"]], [[[1, 0]], [[2, 3]]]],
    "nothing": [None, [1, None, 2]],
}
BINARY = ["+", "-", "*", "/", "**", "<", "<=", ">", ">=", "==", "!=", "and", "or"]
FORMATS = ["", ".0f", ".2f", ".20f", ".1g", ".4g", ".12g", ".0%", ".1%"]
# Each slot names the sort of value that suits it. Some of the time it gets any other.
FORMS = [
    *(f"<any> {sign} <any>" for sign in BINARY),
    *(f"<texts> {sign} <text>" for sign in ("+", "<", ">=", "==")),
    *(f"{name}(<any>)" for name in ("-", "not ", "abs", "exp", "log", "sqrt", "round", "len")),
    *(f"{name}(<vector>)" for name in ("sum", "mean", "max", "min", "cumsum", "listing")),
    *(f"{name}(<vector>)" for name in ("argmax", "argmin", "argsort")),
    *(f"{name}(<texts>)" for name in ("argmax", "argsort", "listing", "csv_cells")),
    *(f"f'x{{<number>:{spec}}}'" for spec in FORMATS),
    "<square> @ <vector>", "<vector> @ <square>", "<vector> @ <vector>", "<table> @ <square>",
    "maximum(<any>, <any>)", "minimum(<any>, <any>)", "round(<any>, <whole>)",
    "where(<mask>, <any>, <any>)", "where(<any>, <square>, <number>)",
    "<any> if <truth> else <any>",
    "arange(<whole>)", "arange(<number>, <whole>)", "interp(<any>, <vector>, <vector>)",
    "<any>[<whole>]", "<any>[<positions>]", "<any>[<mask>]",
    "<any>[<whole>:]", "<any>[:<whole>]", "<any>[<whole>:<whole>]",
    "[]", "[<any>]", "[<any>, <any>]", "[<vector>, <mask>]", "[<number>, <truth>, <whole>]",
    "matrix(3, <positions>, <positions>, <vector>)", "matrix(<whole>, [], [], [])",
    "radius(<square>)", "resolvent(<square>)", "reaches(<square>, <mask>)",
    "waterfill_value(<vector>, <number>)", "waterfill_value(<vector>, <whole>, <vector>)",
]  # fmt: skip
REFUSED = "refused"
LONG_CYCLE = math.factorial(60) ** (1 / 60)
# JSON has no NaN or infinity, so they come back inside an object.
RUN = """(formula, name) => {
  try {
    state[name] = shockprot.evaluate(JSON.parse(formula), state);
  } catch (error) {
    if (!error.message.startsWith("A formula")) throw error;
    return "";
  }
  const mark = (_, x) => (typeof x === "number" && !isFinite(x) ? { float: String(x) } : x);
  return JSON.stringify(state[name], (key, x) => (x === undefined ? "UNDEFINED" : mark(key, x)));
}"""


class Engines:
    """Both engines. Each keeps its own results, for later formulas to build on."""

    def __init__(self, javascript):
        self.state, self.javascript = {}, javascript
        javascript.eval(assets.joined(assets.EVALUATOR))
        javascript.eval(f"var state = {{}}, run = {RUN};")

    def define(self, name, value):
        self.state[name] = np.array(value) if isinstance(value, list) else value
        self.javascript.eval(f"state.{name} = {json.dumps(value)}; null")

    def run(self, formula, name="result"):
        tree = parse(formula)
        try:
            self.state[name] = evaluate(tree, self.state)
            here = np.asarray(self.state[name]).tolist()
        except ValueError as error:
            assert str(error).startswith("A formula")
            here = REFUSED
        text = self.javascript.eval(f"run({json.dumps(json.dumps(tree))}, '{name}')")
        return here, json.loads(text, object_hook=lambda x: float(x["float"])) if text else REFUSED


@pytest.fixture
def engines():
    with MiniRacer() as javascript:
        yield Engines(javascript)


def same(a, b, tolerance=0.0):
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(same(x, y, tolerance) for x, y in zip(a, b, strict=True))
    if {type(a), type(b)} <= {int, float}:
        a, b = float(a), float(b)
        both_nan = math.isnan(a) and math.isnan(b)
        return both_nan or math.isclose(a, b, rel_tol=tolerance, abs_tol=tolerance / 100)
    return type(a) is type(b) and a == b


def sort_of(value):
    array = np.asarray(value)
    if array.ndim > 1:
        return "square" if array.shape == (len(array), len(array)) else "table"
    single, many = {
        "b": ("truth", "mask"),
        "i": ("whole", "positions"),
        "f": ("number", "vector"),
        "U": ("text", "texts"),
        "O": ("nothing", "nothing"),
    }[array.dtype.kind]
    return many if array.ndim else single


def is_modest(value):
    """Whether it could be the size of a range or a matrix without slowing the test."""
    items = np.asarray(value, dtype=object).ravel()
    return len(items) < 30 and not any(type(x) in (int, float) and 50 < abs(x) < 2e7 for x in items)


@pytest.mark.parametrize("seed", range(3))
def test_generated_formulas_agree_or_are_refused_by_both(engines, seed):
    rng = random.Random(seed)
    given = {sort: [f"{sort}{i}" for i in range(len(values))] for sort, values in START.items()}
    for sort, values in START.items():
        for name, value in zip(given[sort], values, strict=True):
            engines.define(name, value)
    made = {sort: list(names) for sort, names in given.items()}

    def operand(slot):
        sort = rng.choice(list(START)) if slot[1] == "any" or rng.random() < 0.2 else slot[1]
        return rng.choice(rng.choice([given, made])[sort])

    answered, differences = Counter(), []
    for i, form in enumerate(FORMS * 40):
        formula = re.sub(r"<(\w+)>", operand, form)
        if "arange" in form and not all(map(is_modest, used(formula, engines.state).values())):
            continue
        here, there = engines.run(formula, f"r{i}")
        if not same(here, there, 1e-5 if "radius" in form else 1e-12):
            differences.append((formula, used(formula, engines.state), here, there))
        elif here != REFUSED:
            answered[parse(formula)[0]] += 1
            # A difference in the last digit would grow in a later comparison or subtraction.
            if same(here, there) and is_modest(here):
                made[sort_of(engines.state[f"r{i}"])].append(f"r{i}")
    assert not differences, "\n".join(map(str, differences[:20]))
    assert set(answered) == {*FUNCTIONS, *OPERATORS, "if"} - {"format"}  # That is inside "join".


def used(formula, state):
    return {name: state[name] for name in re.findall(r"\w+", formula) if name in state}


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("-M", [[-1, 4], [0, -9]]),
        ("sqrt(abs(M))", [[1, 2], [0, 3]]),
        ("where(M > 0, M, y)", [[1, 0.5], [3, 9]]),
        ("(y > 0) + (y > 1)", [2, 1]),
        ("y + [1]", [4, 1.5]),
        ("y[len(y) / 2]", 0.5),
        ("max(y, 0)", 3),
        ("round([0.5, 1.5, -2.5])", [0, 2, -2]),
        ("arange(2.5)", [0, 1, 2]),
        ("2 ** -arange(2) * 2 ** 64", [2**64, 2**63]),
        ("listing(y)", "3 and 0.5"),
        ("1 == '1'", False),
        ("radius(matrix(60, arange(60), arange(60) - 1, arange(1, 61)))", LONG_CYCLE),
        ("[radius([[0, 9], [0, 0]]), radius([[0.1, 5], [0, 0.3]])]", [0, 0.3]),
        ("resolvent([[0, 0.5], [1, 0]])", [[2, 1], [2, 2]]),
        ("[waterfill_value(y, 2), waterfill_value(y, -1), waterfill_value(y, 2, 4)]", [3, 9, 6]),
        ("waterfill_value(y, 2, [1, 2, 3])", REFUSED),
        ("y + [1, 2, 3]", REFUSED),
        ("y[2]", REFUSED),
        ("sum(M)", REFUSED),
        ("1 if y > 1 else 0", REFUSED),
        ("'a' * 2", REFUSED),
        ("constructor", REFUSED),
    ],
)
def test_both_give_the_known_answer(engines, formula, value):
    engines.define("M", [[1, -4], [0, 9]])
    engines.define("y", [3, 0.5])
    for answer in engines.run(formula):
        assert same(answer, value, 1e-5 if "radius" in formula else 1e-12)


def test_both_find_the_librarys_water_level_with_costs_and_floors(engines):
    rng = np.random.default_rng(0)
    for n in range(1, 30):
        y, cost, floor = rng.integers(1, 9, n) / 4, rng.uniform(0.1, 5, n), rng.uniform(1, 2, n)
        spare = rng.exponential(n)
        for name, value in {"y": y, "cost": cost, "floor": floor, "spare": spare}.items():
            engines.define(name, np.asarray(value).tolist())
        equal = sl.waterfill(y, np.sqrt(n + spare))
        unequal = sl.waterfill(y, np.sqrt(cost @ floor**2 + spare), cost=cost, floor=floor)
        both = "[waterfill_value(y, spare), waterfill_value(y / floor, spare, cost * floor**2)]"
        for answer in engines.run(both):
            assert answer == pytest.approx([equal.value, unequal.value], rel=1e-12)


@pytest.mark.parametrize(
    "formula", ["7 % 2", "1e999", "2j", "b'a'", "max(1, 2)", "arange(0, 4, 2)", "f'{1:.0g}'"]
)
def test_what_a_browser_would_misread_is_refused_at_definition(formula):
    with pytest.raises(ValueError, match="A browser cannot run"):
        parse(formula)


def test_a_frames_mixed_list_reads_the_same_in_both(engines):
    frame = {"labels": [1, "a"], "sizes": [True, 2], "huge": 10**20}
    readout = "{listing(labels)}; {listing(sizes)}; {huge / 1e19}"
    explorer = ex.Explorer(controls=[], frames=[lambda: frame], panels=[], readout=readout)
    for name, value in zip(frame, explorer._scene.spec["pool"], strict=True):
        engines.define(name, value)
    assert engines.run(f"f'{readout}'")[1] == explorer.readout == "1 and a; 1 and 2; 10"
