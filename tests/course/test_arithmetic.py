"""The script that reads a typed answer, against Python and against what students write."""

import math
import random

import pytest
from py_mini_racer import MiniRacer

from booktools.build import ROOT

SOURCE = ROOT / "booktools/course/static/arithmetic.js"
READ = """function read(...entry) {
  try { return readEntry(...entry); }
  catch (fault) { if (fault instanceof Unreadable) return fault.message; throw fault; }
}"""
SPELLINGS = {
    "**": ["^", "**"],
    "*": ["*", "×", "·", " x "],
    "/": ["/", "÷"],
    "-": ["-", "−"],
    "sqrt": ["sqrt", "Sqrt", "√"],
}


@pytest.fixture(scope="module")
def read():
    with MiniRacer() as javascript:
        javascript.eval(SOURCE.read_text(encoding="utf-8") + READ)
        yield lambda *entry: javascript.call("read", *entry)


@pytest.mark.parametrize(
    ("typed", "value", "shown"),
    [
        ("(8/18)^2", 16 / 81, "(8/18)^2 ≈ 0.197531"),
        ("sqrt(2)", 2**0.5, "√(2) ≈ 1.41421"),
        ("√2/2", 0.5**0.5, "√(2)/2 ≈ 0.707107"),
        ("2sqrt(2)", 8**0.5, "2 × √(2) ≈ 2.82843"),
        ("√3+1", 3**0.5 + 1, "√(3) + 1 ≈ 2.73205"),
        ("50%", 0.5, "50/100 = 0.5"),
        *((name + "4", 4, "4") for name in ("λ=", "lambda = ", "q_1² ≈ ", r"\lambda=", "=", "+")),
        *((f"2{times}3", 6, "2 × 3 = 6") for times in ("×", "·", "*", "x", " x ")),
        ("2**3", 8, "2^3 = 8"),
        ("3²", 9, "3^2 = 9"),
        ("2×10⁻³", 0.002, "2 × (10^(−3)) = 0.002"),
        ("4^{1/2}", 2, "4^(1/2) = 2"),
        ("4^1/2", 2, "(4^1)/2 = 2"),
        ("−1", -1, "−1"),
        ("2(1+3)", 8, "2 × (1 + 3) = 8"),
        ("[1+1](1,5)", 3, "(1 + 1) × 1.5 = 3"),
        ("1e-3", 0.001, "0.001"),
        ("1E−3", 0.001, "0.001"),
        ("-2^2", -4, "−(2^2) = −4"),
        ("2^3^2", 512, "2^(3^2) = 512"),
        *((typed, 4.09, "4.09") for typed in ("4.09", "4,09", " 4.09e0 ")),
        *((typed, 0.5, "0.5") for typed in (".5", ",5", "0,500")),
        ("4.", 4, "4"),
        ("1 ⁄ –4", -0.25, "1/(−4) = −0.25"),
        *((typed, 1250.5, "1250.5") for typed in ("1 250,5", "1,250.5")),
        *((typed, 1e6, "1000000") for typed in ("1 000 000", "1,000,000")),
        ("(" * 99 + "1" + ")" * 99, 1, "1"),
    ],
)
def test_what_students_write(read, typed, value, shown):
    assert read(typed) == [{"value": pytest.approx(value), "text": shown}]


def test_a_comma_before_three_digits_has_two_readings(read):
    assert [meaning["value"] for meaning in read("1,250/2,5")] == [0.5, 500]


@pytest.mark.parametrize(
    ("typed", "unit", "shown"),
    [
        ("50%", "%", "50%"),
        ("50", "%", "50%"),
        ("0.5", "%", "0.5%"),
        ("3/2 %", "%", "3/2 = 1.5%"),
        ("2*6 hours", "hours", "2 × 6 = 12 hours"),
    ],
)
def test_the_questions_unit_may_be_typed_or_left_out(read, typed, unit, shown):
    assert [meaning["text"] for meaning in read(typed, unit)] == [shown]


@pytest.mark.parametrize(
    ("message", "entries"),
    [
        ("Type a number", ["", " ", "λ ="]),
        ("two ways", ["1/2sqrt(2)", "1/2(3)", "6/2√2", "√4%"]),
        ("1 + 1/2", ["1 1/2", "1, 2", "(8/18)2"]),
        ("divides by zero", ["1/0", "1/(2-2)", "0^-1", "1/(1/0)"]),
        ("root of a negative", ["sqrt(-1)", "√-1", "(-8)^0.5"]),
        ("too large", ["1e999", "9^9^9", "1/9^9^9"]),
        ("too long", ["(" * 10**5, "1+" * 100 + "1"]),
        ("“)” is missing", ["(1+2", "sqrt(2"]),
        ("has no partner", ["1+2)", "(1]", ")("]),
        ("number is missing", ["2+", "*2", "()", "2^^3", "sqrt", "²", "5%%"]),
        ("one side", ["45/11 = 4.09", "λ = 2 = 2"]),
        ("not a number", ["four", "1.2.3", "<b>1</b>", "alert(1)", "1½", "1;2", ".", "2e", "NaN"]),
    ],
)
def test_a_refusal_names_its_cause(read, message, entries):
    for typed in entries:
        assert message in read(typed), typed[:20]


def test_a_percent_sign_inside_an_answer_in_percent_is_refused(read):
    assert "in per cent already" in read("3% * 0.5", "%")


def random_tokens(chance, depth):
    """Brackets come at random, so the order of operations is for each reader to work out."""
    if depth == 0 or chance.random() < 0.15:
        return [str(chance.randrange(40) / chance.choice([1, 4, 10]))]
    left, right = random_tokens(chance, depth - 1), random_tokens(chance, depth - 1)
    joined = [*left, chance.choice(["+", "-", "*", "/", "**"]), *right]
    return chance.choice(
        [joined, joined, ["(", *joined, ")"], ["-", *left], ["sqrt", "(", *left, ")"]]
    )


def in_python(source):
    try:
        value = eval(source, {"sqrt": math.sqrt})
    except (ArithmeticError, ValueError, TypeError):
        return None
    return value if isinstance(value, float) and math.isfinite(value) else None


def test_random_expressions_and_their_shown_readings_agree_with_python(read):
    chance, agreed = random.Random(0), 0
    for _ in range(2000):
        tokens = random_tokens(chance, 3)
        spelt = [chance.choice(SPELLINGS.get(t, [t, t.replace(".", ",")])) for t in tokens]
        typed = chance.choice(["", " "]).join(spelt)
        expected, found = in_python(" ".join(tokens)), read(typed)
        if expected is None:
            assert isinstance(found, str), typed
            continue
        (meaning,) = found
        assert meaning["value"] == pytest.approx(expected, rel=1e-9), typed
        shown = meaning["text"].replace("≈", "=").partition("=")[0]
        for sign, python in {"−": "-", "×": "*", "^": "**", "√": "sqrt"}.items():
            shown = shown.replace(sign, python)
        assert eval(shown, {"sqrt": math.sqrt}) == pytest.approx(expected, rel=1e-9), typed
        agreed += 1
    assert 1500 < agreed < 2000


def test_any_jumble_is_read_or_refused(read):
    chance = random.Random(0)
    for _ in range(2000):
        found = read("".join(chance.choices("0123,. +-*/^()[]√²⁻%e=xλ", k=chance.randint(1, 7))))
        assert "undefined" not in str(found) and "NaN" not in str(found)
