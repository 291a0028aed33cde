"""The converter, on small pages."""

import re

import jupytext
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

from booktools.contents import contents
from booktools.notebooks.__main__ import evaluate
from booktools.notebooks.blocks import UnknownMarkup
from booktools.notebooks.convert import convert
from booktools.notebooks.editions import for_binder, for_download
from shockprot_lib.book.checks import STRICT
from shockprot_lib.explorers.engine.assets import BUILDING_SITE
from tests import student

EXERCISE = """
:::{exercise} Try
:label: try
Question.
:::

```{solution-start} try
:class: dropdown
```

Answer.

```{code-cell} ipython3
:tags: [hide-input]
2 + 2
```

```{solution-end}
```
"""


def page(text):
    return jupytext.reads(text, fmt="md:myst")


def cells(text, values=(), formulas=None):
    options = {"link": lambda target: None, "preface": "", "closing": "## End"}
    return convert(page(text), number=3, values=values, formulas=formulas, **options).cells


@pytest.mark.parametrize(
    ("myst", "plain"),
    [
        ("# Title", "# 3. Title"),
        ("See {eq}`b`.\n\n$$\nx\n$$ (a)\n\n$$\ny\n$$\n\n$$\nz\n$$ (b)",
         "See (3.2).\n\n$$ x \\tag{3.1} $$\n\n$$ y $$\n\n$$ z \\tag{3.2} $$"),
        (":::{prf:lemma} Name\n:label: a\n\nIf $x\n= y$,\n\n$$\nz\n$$\n:::\n\nBy {prf:ref}`a`.",
         "> **Lemma 3.1 (Name)**\n>\n> If $x = y$,\n>\n> $$ z $$\n\nBy Lemma 3.1."),
        ("1. So\n\n   $$\n   x\n   $$ (a)\n2. Next", "1. So\n\n   $$ x \\tag{3.1} $$\n2. Next"),
        ("::::{admonition} Box\n:::{prf:proof}\nEasy.\n:::\n::::",
         "> **Box**\n>\n> > *Proof.* Easy."),
        ("[Lost $[0, 1]$](star.md), [kept](https://example.org)",
         "Lost $[0, 1]$, [kept](https://example.org)"),
        ("`[a](b.md)` and $f[x](y)$", "`[a](b.md)` and $f[x](y)$"),
        ("```python\n{eq}`a` $$\n```", "```python\n{eq}`a` $$\n```"),
        (r"\$1 or \$2", r"<span>\$</span>1 or <span>\$</span>2"),
    ],
)  # fmt: skip
def test_markup(myst, plain):
    assert cells(myst)[0].source == plain


@pytest.mark.parametrize(
    "myst",
    [":::{margin}\nx\n:::", "{cite}`x`", "{eq}`elsewhere`", "(x)=\n# Title",
     ":::{prf:lemma}\n:nonumber:\nx\n:::", "- ```{figure} x.png\n  ```"],
)  # fmt: skip
def test_unknown_markup_is_an_error(myst):
    with pytest.raises(UnknownMarkup):
        cells(myst)


def test_an_expression_has_its_value_at_that_point_of_the_chapter():
    text = "".join(
        f"```{{code-cell}}\nx = {x}\n```\n\nIt is {{eval}}`x`.\n\n" for x in (1, "'a*b'")
    )
    prose = [cell.source for cell in cells(text, *evaluate(page(text)))[1::2]]
    assert prose == ["It is 1.", "It is a&#42;b."]


def test_a_solution_folds_its_prose_and_code_and_nothing_after_them():
    question, fold, answer, code, stop, after, _ = cells(f"{EXERCISE}\nMore.")
    assert question.source == "### Exercise 3.1 (Try)\n\nQuestion."
    assert fold.source == "#### Solution to Exercise 3.1"
    assert fold.metadata == {"jp-MarkdownHeadingCollapsed": True}
    assert (answer.source, code.source, after.source) == ("Answer.", "2 + 2", "More.")
    assert code.metadata == {"jupyter": {"source_hidden": True}}
    assert stop.source.startswith("#### ") and not stop.metadata


@pytest.mark.parametrize("tags", ["parameters", "parameters, hide-input"])
def test_a_cell_of_parameters_is_open_and_keeps_its_tag(tags):
    cell = cells(f"```{{code-cell}}\n:tags: [{tags}]\nbeta = 0.5\n```")[1]
    assert (cell.source, cell.metadata) == ("beta = 0.5", {"tags": ["parameters"]})


def shown(notebook):
    """Run a notebook, and give the plain text of each code cell's outputs."""
    NotebookClient(notebook, kernel_name="python3").execute()
    code = (cell for cell in notebook.cells if cell.cell_type == "code")
    return [[output.data["text/plain"] for output in cell.outputs] for cell in code]


@pytest.mark.slow
def test_a_changed_parameter_gets_one_note_and_failed_claims_one_line(monkeypatch):
    monkeypatch.delenv(STRICT, raising=False)
    settings = ["beta, spare = 0.5, 4", "seed = 0  # any", "sizes = [1]\nsizes.append(2)"]
    text = "".join(f"```{{code-cell}}\n:tags: [parameters]\n{code}\n```\n" for code in settings)
    watch, *parameters, _ = cells(text)
    edits = ["beta, spare = 0.7, 2", "import math\nseed=0", "sizes = [1]"]
    for cell, edit in zip(parameters, edits, strict=True):
        cell.source = edit
    claims = "for n in (1, 2, 4): book.check(f'spare is {n}', spare == n, published=True)"
    others = [new_code_cell(code) for code in (claims, claims, settings[0])]
    again = new_code_cell(watch.source)
    _, _, changed, same, shortened, checks, rerun, back = shown(
        new_notebook(cells=[watch, again, *parameters, *others])
    )
    (note,) = changed
    assert "the predictions and the captions" in note and note.endswith("(0.5, 4)")
    assert same == back == [] and len(shortened) == 1
    unmet, ticked = checks
    assert unmet.startswith("✗ 2 checks") and unmet.endswith("spare is 1; spare is 4")
    assert ticked == "✓ Checked: spare is 2" and rerun == checks


@pytest.mark.slow
def test_formulas_are_there_before_a_run_and_once_after_it(monkeypatch):
    monkeypatch.delenv(BUILDING_SITE, raising=False)
    code = 'from shockprot_lib import book\nbook.equation(("x", 1))\n'
    code += 'book.equation(("y", 2), label="b")'
    text = f"$$\nw\n$$ (a)\n\n```{{code-cell}}\n:tags: [hide-input]\n{code}\n```"
    cell = cells(text, *evaluate(page(text)))[1]
    before = [output.data for output in cell.outputs]
    assert [forms["text/markdown"] for forms in before] == [
        r"$$ \begin{aligned}x &= 1\end{aligned} $$",
        r"$$ \begin{aligned}y &= 2\end{aligned} \tag{3.2} $$",
    ]
    notebook = new_notebook(cells=[cell])
    shown(notebook)
    assert [output.data for output in notebook.cells[0].outputs] == before


@pytest.mark.slow
def test_the_edit_that_the_front_page_invites_changes_its_explorer():
    text = (student.ROOT / "chapters/intro.md").read_text("utf-8")
    name, value = re.search(r"Set `(\w+) = (.+?)`", text).groups()
    assert student.run_cells(student.cells("intro"), name, value, False, nodes_explored) == 7


def nodes_explored(names):
    return int(re.search(r"of (\d+)", names["explorer"].readout)[1])


def test_a_starter_is_open_and_may_fail_and_its_marker_is_folded():
    text = "".join(f"```{{code-cell}}\n:tags: [{tag}]\n1\n```\n" for tag in ("starter", "marker"))
    starter, marker, _ = cells(text)
    assert starter.metadata == {"tags": ["starter", "raises-exception"]}
    assert marker.metadata == {"jupyter": {"source_hidden": True}}


@pytest.mark.parametrize("kind", ["hint dropdown", "dropdown"])
def test_a_dropdown_is_folded(kind):
    hint = cells(f":::{{admonition}} Hint\n:class: {kind}\nSort $y$.\n:::")[0]
    assert hint.source == "<details><summary>Hint</summary>\n\nSort $y$.\n\n</details>"


def test_equations_from_code_are_numbered_among_the_others():
    code = 'plot(label="a")\nbook.equation(("y", y),\n    label="b")'
    text = f"See {{eq}}`b`.\n\n$$\nx\n$$ (a)\n\n```{{code-cell}}\n{code}\n```\n\n$$\nz\n$$ (c)"
    assert [cell.source for cell in cells(text)[:3]] == [
        "See (3.2).\n\n$$ x \\tag{3.1} $$",
        'plot(label="a")\nbook.equation(("y", y),\n    tag="3.2")',
        "$$ z \\tag{3.3} $$",
    ]


def test_a_prediction_uses_each_of_its_values_once():
    text = ":::{predict}\nHow many?\n\n- [=] {eval}`k` ± 1\n  - So.\n"
    text += "- [<] Too low\n  - Over {eval}`k - 2`.\n- [>] Too high\n  - Fewer.\n:::"
    shown, folded = cells(text, [("k", "12"), ("k - 2", "10")])[0].source.split("<details>")
    assert shown == "> **Predict**\n>\n> How many?\n>\n> "
    assert "> **12 ± 1.** So.\n>\n> *Too low?* Over 10." in folded


def test_links_in_each_edition(tmp_path):
    texts = {
        "intro": "# Start\n\n[a](star.md#the-hubs-share) [b](api.md)",
        "star": "# Star\n\n## The hub's share",
        "api": "# API\n\n```{eval-rst}\n```",
    }
    (tmp_path / "chapters").mkdir()
    for entry in contents():
        (tmp_path / f"{entry.file}.md").write_text(texts.get(entry.name, "# Other"))
    intro, site = contents()[0], "https://example.org/book"
    assert "[a](star.ipynb#The-hub%27s-share) b" in for_binder(tmp_path, intro, []).cells[0].source
    online = for_download(tmp_path, intro, [], None, site).cells[2].source
    assert f"[a]({site}/chapters/star.html#the-hubs-share) [b]({site}/chapters/api.html)" in online
    install, _, text, _ = for_download(tmp_path, intro, [], None, None).cells
    assert text.source.endswith("\na b")
    assert "pip install jupyterlab .\n" in install.source


def test_a_marker_that_runs_first_after_a_restart_says_so_and_shows_no_answer(capsys):
    code = "# Mark your f.\nbook.mark('f', answer=lambda y: 2 * y)"
    _, marker, _ = cells(f"# Title\n```{{code-cell}}\n:tags: [marker]\n{code}\n```\n")
    assert marker.source.startswith("# Mark your f.\n")
    exec(marker.source, {})
    assert capsys.readouterr().out.startswith("○ The cells above have not run.")
