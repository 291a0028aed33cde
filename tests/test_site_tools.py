"""Typesetting, the lighter theme and the checks on the published example."""

import pytest
from fontTools.ttLib import TTFont
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from booktools.site.slimming import used_rules
from booktools.typesetting import mathematics
from shockprot_lib import book
from shockprot_lib.book.checks import STRICT


def test_formulas_are_drawn_and_code_is_left_alone(tmp_path):
    code = r"<pre>\(x\)</pre>"
    numbered = '<div class="math" id="e"><span class="eqno">(1)<a href="#e">#</a></span>'
    page = mathematics.typeset(
        rf'<span class="math">\(a &lt; \lambda\)</span>, {code}{numbered}\[z\]</div>'
    )
    assert "<mi>a</mi><mo>&lt;</mo><mi>λ</mi>" in page and code in page
    assert page.count("<mjx-container") == 2 and page.count('display="block"><mi>z') == 1
    assert r'data-tex="a &lt; \lambda"' in page and page.count('class="math notranslate"') == 2
    assert "1D706" in mathematics.write_stylesheet(tmp_path).read_text()
    font = TTFont(next(tmp_path.rglob("*Math-Italic.woff")))
    assert ord("λ") in font.getBestCmap()
    # A font that has been cut down keeps its notice, but may not keep its name.
    assert "Reserved Font Name MathJax_Math" in font["name"].getDebugName(13)
    assert "MathJax" not in font["name"].getBestFullName() + font["CFF "].cff.fontNames[0]


def test_each_font_keeps_the_characters_that_are_drawn_with_it(tmp_path):
    tall = r"\begin{pmatrix} 1 \\ 2 \\ 3 \\ 4 \end{pmatrix}"
    page = mathematics.typeset(rf'<div class="math">\[\mathbf{{Q}} + \mathrm{{j}}{tall}\]</div>')
    assert mathematics.fonts_in(page) == ["MJXTEX", "MJXTEX-B", "MJXTEX-S1", "MJXTEX-S4", "MJXZERO"]
    mathematics.write_stylesheet(tmp_path)
    plain, bold, brackets = (
        set(map(chr, TTFont(next(tmp_path.rglob(f"*{name}.woff"))).getBestCmap()))
        for name in ("Main-Regular", "Main-Bold", "Size4-Regular")
    )
    assert set("j+1234") <= plain and set("⎛⎜⎝⎞⎟⎠") <= brackets
    assert "Q" in bold and "j" not in bold


def test_a_mistyped_formula_is_named():
    with pytest.raises(ValueError, match=r"Undefined control sequence \\lamda"):
        mathematics.typeset(r'<span class="math">\(\lamda\)</span>')


def test_only_rules_that_can_match_are_kept(tmp_path):
    (tmp_path / "more.css").write_text("p{top:0}.gone{top:1px}")
    css = '@import "more.css";.a:not(.gone,.b),.a .gone{top:2px}@media print{.gone{top:3px}}'
    assert used_rules(css, {"a"}, tmp_path) == "p{top:0}.a:not(.gone,.b){top:2px}"


@pytest.mark.parametrize(
    "claim",
    [
        lambda **kind: book.check("the farm is bare", False, **kind),
        lambda **kind: book.check("the farm is bare", lambda: {}["Farm"] == 1, **kind),
        lambda **kind: book.check_close("the farm is bare", [1, 2], [1, 2, 3], **kind),
        lambda **kind: book.check_equal("the farm is bare", 1, 2, **kind),
    ],
)
def test_a_claim_about_the_published_example_is_fatal_only_in_the_build(monkeypatch, claim):
    InteractiveShell.instance()
    monkeypatch.delenv(STRICT, raising=False)
    with capture_output() as shown:
        claim(published=True)
    InteractiveShell.clear_instance()
    (note,) = (output.data["text/plain"] for output in shown.outputs)
    assert "published values" in note and "the farm is bare" in note and "✓" not in note
    with pytest.raises((book.CheckFailed, KeyError)):
        claim()
    monkeypatch.setenv(STRICT, "1")
    with pytest.raises((book.CheckFailed, KeyError)):
        claim(published=True)
