"""The marker, on what a student might hand in."""

import signal
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display

import shockprot_lib as sl
from shockprot_lib import book
from shockprot_lib.book import cells, marker
from shockprot_lib.book.answers import changed, difference, written

STRAY = 3


@pytest.fixture
def marked(capsys):
    """What a notebook prints when it marks this function as one that doubles a vector."""

    def run(function, code="book.mark('double', **options)", **options):
        options = {
            "answer": lambda y: 2 * y,
            "inputs": lambda rng, n: (rng.uniform(1, 2, n).round(1),),
            "slips": {"You squared it.": lambda y: y**2},
        } | options
        exec(code, {"book": book, "double": function, "options": options})
        return capsys.readouterr().out

    return run


def untouched(y):
    raise NotImplementedError


def in_place(y):
    y *= 2
    return y


def broken(y):
    print("so far so good")
    return y[99]


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda y: [entry + entry for entry in y], "✓ double: right on all 15"),
        (untouched, "not attempted yet"),
        (lambda y: untouched(y), "the `raise` in `untouched`"),
        (None, "not attempted yet. Run the code"),
        (lambda y: y * y, "Likely slip: You squared it."),
        (in_place, "changed its argument `y`"),
        (lambda y: y.sort() or y[99], "changed its argument `y`"),
        (broken, "IndexError"),
        (broken, "of its cell:\n    return y[99]"),
        (broken, "It printed: so far so good"),
        (lambda y: broken(y), "lambda y: broken(y)"),
        (lambda: 1, "TypeError"),
        (lambda y: sys.exit(), "SystemExit"),
        (lambda y: None, "`return` missing"),
        (lambda y: np.log(-y), "NaN"),
        (lambda y: 2 * y[:, None], "shape (2, 1), where shape (2,)"),
        (lambda y: 2 * y.sum(), "is a single number, where shape (2,)"),
        (lambda y: 2 * y + 3e-5, "close, but out by 3e-05"),
        (lambda y: 2 * y[::-1], "right values, but in another order"),
        (lambda y: 2.1 * y, "not what was expected"),
        (lambda y: (2 * y).astype(str), "It is text"),
        (lambda y: {"y": y}, "Its type is dict"),
        (lambda y: [y, 1], "Its type is list"),
        (lambda y: STRAY * y, "reads `STRAY` from outside itself"),
    ],
)
def test_a_verdict_says_what_happened(marked, function, words):
    assert words in marked(function)


def test_the_smallest_failing_input_is_shown_and_no_slip_is_invented(marked):
    text = marked(lambda y: 2 * y[:3], inputs=lambda rng, n: (np.arange(n),), sizes=(9, 3, 4))
    assert "wrong on 6 of 9" in text and "slip" not in text
    assert text.endswith(
        "y = [0, 1, 2, 3]\n\n  Came back:  [0, 2, 4]\n  Expected:   [0, 2, 4, 6]\n"
    )


def test_a_complaint_from_the_marking_cell_points_at_no_line(marked):
    def refuse(function, y):
        raise TypeError("Return a slider.")

    assert "Return a slider.\n\nThe smallest" in marked(lambda y: y, call=refuse)


def test_what_a_function_displays_stays_out_of_the_notebook(marked, monkeypatch, request):
    request.addfinalizer(InteractiveShell.clear_instance)
    shown = []
    publisher = InteractiveShell.instance().display_pub
    monkeypatch.setattr(publisher, "publish", lambda data, **_: shown.append(data["text/plain"]))
    assert marked(lambda y: display(y) or 2 * y)[0] == "✓"
    display(7)
    assert shown == ["7"]


def test_either_of_two_tied_answers_passes(marked):
    tied = {
        "answer": lambda y: 0,
        "inputs": lambda rng, n: (np.array([n, 0, n]),),
        "accept": lambda found, y: y[found] == y.max(),
    }
    assert [marked(lambda y, i=i: i, **tied)[0] for i in (0, 1, 2, "a")] == list("✓✗✓✗")


def test_a_simulation_may_draw_from_its_generator(marked):
    coin = {"answer": lambda p, rng: p, "inputs": lambda rng, n: (1 / n, rng), "atol": 0.02}
    assert marked(lambda p, rng: np.mean(rng.random(20_000) < p), **coin)[0] == "✓"
    assert marked(lambda p, rng: np.mean(rng.random(20_000) > p), **coin)[0] == "✗"


def test_a_cell_waits_for_the_function_as_it_is_now(marked):
    marked(lambda y: 2 * y)
    assert marked(lambda y: 2 * y, "print(book.ready('double'))") == "True\n"
    assert marked(lambda y: y, "print(book.ready('double'))").endswith("double (failed)\nFalse\n")
    assert "has not run" in marked(None, "book.ready('unheard_of')")


@pytest.mark.parametrize(
    ("expected", "right", "wrong"),
    [
        ((np.ones(2), 3.0), [[1, 1], 3], (3.0, np.ones(2))),
        (["a", "b"], np.array(["a", "b"]), "ab"),
        ({1, 2}, [2, 1], [1]),
        ({"a": 0.5}, pd.Series({"a": 0.5}), {"a": 0.6}),
        ("Rail", np.str_("Rail"), ["Rail"]),
        (True, np.True_, False),
        (nx.DiGraph([(1, 2)]), nx.DiGraph([(1, 2)]), nx.DiGraph([(2, 1)])),
    ],
)
def test_each_kind_of_answer(expected, right, wrong):
    assert difference(right, expected) is None
    assert difference(wrong, expected) and difference(object(), expected)


def test_a_graph_is_watched_and_written_out():
    graph = nx.DiGraph([("<b>", "$x$")])
    assert not changed(graph.copy(), graph) and changed(graph.reverse(), graph)
    assert written(graph) == "DiGraph with nodes ['<b>', '$x$']\nand edges [('<b>', '$x$')]"
    assert "[0.25, 0.  ]" in written(sl.Model([[0, 0.5], [0.25, 0]], D=1))


def test_one_result_in_place_of_a_pair_is_named():
    for n in (2, 3):
        for found in (np.ones(n), [1] * n):
            assert "Return both" in difference(found, (np.ones(n), np.ones(n)))
    assert "Return both" in difference(1.0, (1.0, 2.0))
    assert difference([np.ones(2), 3], (np.ones(2), 3.0)) is None


def test_a_special_input_is_described_when_only_it_fails(marked):
    text = marked(lambda y: 2 * abs(y), special={"a negative entry": (np.array([-1.0]),)})
    assert "wrong on 1 of 16" in text and "an input with a negative entry:\n  y = [-1.]" in text


def endless(y):
    while True:
        print("again")


def test_an_endless_loop_gets_a_reply_that_keeps_the_answer_hidden(marked, monkeypatch, request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # As a kernel sets it.
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    monkeypatch.setattr(marker, "_TIME_LIMIT", 0.2)
    text = marked(endless)
    assert text.startswith("✗ double: stopped") and "in endless, at line" in text
    assert "2 * y" not in text
    assert marker.EXERCISES["double"].verdict.line[0] == __file__


STARTER = 'def double(y):\n    """Twice the vector y, as a list."""\n    raise NotImplementedError'
RIGHT = STARTER.replace("raise NotImplementedError", "return 2 * y")


@pytest.mark.parametrize("cell_id", ["the starter", None])
@pytest.mark.parametrize("earlier", [STARTER, RIGHT])
@pytest.mark.parametrize(
    ("edited", "words"),
    [
        (RIGHT.replace("2 * y", "2 * (y"), "stopped with SyntaxError"),
        (RIGHT.replace("def ", "df "), "stopped with SyntaxError"),
        (RIGHT.replace("double", "duoble"), "no longer defines `double`"),
        ("import no_such_thing\n" + RIGHT, "stopped with ModuleNotFoundError"),
    ],
)
def test_only_the_code_that_is_now_in_the_cell_is_marked(
    edited, words, earlier, cell_id, capsys, monkeypatch, request
):
    request.addfinalizer(InteractiveShell.clear_instance)
    monkeypatch.setattr(cells, "_RUNS", [])
    shell = InteractiveShell.instance()
    cells.record_runs()

    def verdict(code):
        shell.run_cell(code, cell_id=cell_id)
        shell.run_cell(RIGHT.replace("double", "double_solution"), cell_id=cell_id and "solution")
        capsys.readouterr()
        shell.run_cell(
            "from shockprot_lib import book\n"
            "book.mark('double', answer=lambda y: 2 * y, inputs=lambda _, n: (n,), slips={})\n"
            "book.ready('double');"
        )
        return capsys.readouterr().out

    assert verdict(earlier)[0] in "✓○"
    text = verdict(edited)
    assert text[0] == "✗" and words in text and "double (failed)" in text
    assert verdict(RIGHT)[0] == "✓"
