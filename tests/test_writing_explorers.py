"""What the author of a new explorer meets: the docs' example, and errors that name a cause."""

import json
import re
from pathlib import Path

import altair as alt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import shockprot_lib as sl
from shockprot_lib import explorers as ex
from shockprot_lib.explorers.engine import assets

DOCS = Path(__file__).parent.parent / "docs" / "explorers.md"
SIZE = ex.Slider("a", "Size", [1, 2, 3], 2)


@pytest.fixture(autouse=True)
def no_bundling(monkeypatch):
    monkeypatch.setenv(assets.BUILDING_SITE, "1")


def explorer(**parts):
    return ex.Explorer(**{"controls": [SIZE], "panels": [], "readout": "{a}"} | parts)


def panel(options=None, **columns):
    chart = alt.Chart(ex.rows(**columns)).mark_point().encode(x="x:Q")
    return ex.Panel("Points.", chart, "Some points.", **options or {})


def page(widget):
    return widget._repr_mimebundle_()["text/html"]


def test_the_example_in_the_docs_shows_the_librarys_answer():
    (code,) = re.findall(r"```python\n(.*?)```", DOCS.read_text(encoding="utf-8"), re.DOTALL)
    exec(code, names := {})
    example = names["explorer"]
    example.set(C=5, beta=0.8)
    best = sl.cobb_douglas(sl.datasets.eleven_nodes(), 0.8).protect(5)
    assert_allclose(example.state["q"], best.q)
    assert f"{best.value:#.3g}, with {best.k} of 11" in example.readout
    assert page(example).count("<svg") == 1


@pytest.mark.parametrize(
    ("readout", "sentence"),
    [
        ("{a} is 'low'", "2 is 'low'"),
        (r"\beta = {a:.1f}, \n and \N \ ", r"\beta = 2.0, \n and \N \ "),
        ("'''{a}\"\"\" ends in \\", "'''2\"\"\" ends in \\"),
        ("{{{a}}} {{a}}\nratio: {a / 4:.0%}", "{2} {a}\nratio: 50%"),
        ("""{'x:}' if a != 2 else "it's {"}""", "it's {"),
        ("{sum([1, a, 4][1:])} {f'{a:.2f}'}", "6 2.00"),
        ("", ""),
    ],
)
def test_a_readout_is_text_outside_its_braces(readout, sentence):
    assert explorer(readout=readout).readout == sentence


def test_a_constant_stands_for_its_formula():
    panels = [panel({"wide": True}, x=np.int64(3)), panel({"when": False}, x=0.5)]
    shown = explorer(formulas={"b": 4}, panels=panels, readout="{a * b}")
    assert shown.readout == "8"
    assert re.findall(r'<div class="sp-panel( sp-wide"|" hidden)', page(shown)) == [
        ' sp-wide"',
        '" hidden',
    ]


def test_values_of_numpy_and_pandas_reach_the_page():
    frame = {"list": list(np.arange(3)), "nested": [np.ones(2)], "series": pd.Series([0.5, 2])}
    shown = explorer(
        controls=[ex.Choice("a", "Size", {i: i for i in np.arange(3)}, 1), ex.Budget(np.int64(2))],
        frames=[lambda a: frame | {"scale": ex.budget_scale(np.int64(1), np.int64(5), {})}],
        readout="{list[a]} {sum(nested[0])} {series[1]} {C}",
    )
    assert shown.readout == "1 2 2 2"
    data = json.loads(re.search(r'json">(.*)</script>', page(shown))[1])
    assert data["spec"]["pool"][:3] == [[0, 1, 2], [[1, 1]], [0.5, 2]]
    assert data["values"] == {"a": 1, "C": 2}


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda: explorer(readout="{a"), "encloses no formula"),
        (lambda: explorer(readout="{a:>9}"), "cannot run"),
        (lambda: explorer(formulas={"b": "a +"}), "'a \\+' is not valid Python"),
        (lambda: explorer(controls=[SIZE, ex.Budget(2)]), "budget_scale"),
        (lambda: explorer(controls=[SIZE, SIZE]), "Two controls"),
        (lambda: explorer(panels=[panel(x="aa")]), "uses 'aa'"),
        (lambda: explorer(panels=[panel({"when": "a == 3"}, x="aa")]), "uses 'aa'"),
        (lambda: explorer(panels=[panel(x="[1, 2]", y="[1, 2, 3]")]), "'x': 2, 'y': 3"),
        (lambda: explorer(download={"size": "aa"}), "uses 'aa'"),
        (lambda: explorer(frames=[{"n": 3}]), "is a function"),
        (lambda: explorer(frames=[lambda a: a]), "return a dict"),
        (lambda: explorer(frames=[lambda a: {f"n{a}": 1}]), "the same keys"),
        (lambda: explorer(frames=[lambda: {"nodes": {1, 2}}]), "'nodes' .* no set"),
        (lambda: explorer(frames=[lambda: {"graph": nx.path_graph(3)}]), "'graph' .* no Graph"),
        (lambda: ex.Choice("a", "Size", ["small", "large"], "small"), "must be a dict"),
        (lambda: ex.Slider("a", "Size", [1, 2], 1, "d"), "must be like .2f"),
        (lambda: ex.budget_scale(0, 5, {}), "0 < minimum"),
    ],
)
def test_a_mistake_is_named_when_the_explorer_is_defined(mistake, cause):
    with pytest.raises(ValueError, match=cause):
        mistake()
