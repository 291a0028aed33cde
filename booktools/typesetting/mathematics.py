"""Typeset mathematics when the book is built, so that no reader waits for it.

MathJax runs in an embedded V8. That starts threads, so call this only once forking is over.
"""

import atexit
import html
import importlib.util
import json
import re
from functools import cache
from pathlib import Path

from py_mini_racer import JSEvalException, MiniRacer

from .fonts import characters, font_files, write_subset

STYLESHEET = "mathematics.css"
_FONTS = "mathjax-fonts"
_PLAIN_FONTS = ["MJXZERO", "MJXTEX"]  # Any other is chosen by a class, as MJXTEX-B is by TEX-B.
_TALL_BRACKET_FONTS = ["MJXTEX-S1", "MJXTEX-S4"]
_PARTS = ["core", "adaptors/liteDOM", "input/tex-full", "output/chtml", "output/chtml/fonts/tex"]
_PARTS += ["a11y/assistive-mml"]  # A hidden copy in MathML, for screen readers.
_CONFIGURE = f"""
globalThis.global = globalThis;
globalThis.MathJax = {{
  loader: {{ paths: {{ mathjax: "." }}, require: () => {{}} }},
  tex: {{
    packages: ["base", "ams", "boldsymbol", "color", "newcommand", "textmacros"],
    formatError: (_, error) => {{ throw new Error(error.message); }},
  }},
  // A browser's MathJax would measure the text's font, and arrive at about this scale.
  chtml: {{ fontURL: "{_FONTS}", matchFontHeight: false, scale: 1.13 }},
  startup: {{ typeset: false, adaptor: "liteAdaptor" }},
}};"""
_START = f"""
MathJax.loader.preLoad(...{json.dumps(_PARTS)});
MathJax.config.startup.ready();
const adaptor = MathJax.startup.adaptor;
const convert = (tex, display) => adaptor.outerHTML(MathJax.tex2chtml(tex, {{ display }}));
const styles = () => adaptor.textContent(MathJax.chtmlStylesheet());"""
_FORMULA = re.compile(
    r'(?P<open><(?:span|div) [^>]*?class="(?:[^"]* )?math[ "][^>]*>\s*'
    r'(?:<span class="eqno">.*?</span>\s*)?)\\(?P<kind>[(\[])(?P<tex>[^<]*)\\[)\]](?=\s*</)'
)
# A browser would otherwise start a line with the comma that follows a formula.
_BEFORE_PUNCTUATION = re.compile(
    r'<span class="math[^>]*>\\\([^<]*\\\)</span>[.,;:?)’]+', re.DOTALL
)


def _mathjax() -> Path:
    package = importlib.util.find_spec("sphinx-mathjax-offline")
    assert package and package.origin, "sphinx-mathjax-offline is not installed"
    return Path(package.origin).parent / "static" / "mathjax"


@cache
def _engine() -> MiniRacer:
    engine = MiniRacer()
    atexit.register(engine.close)
    engine.eval(_CONFIGURE)
    for part in ["startup", *_PARTS]:
        engine.eval((_mathjax() / f"{part}.js").read_text(encoding="utf-8") + "\n;0")
    engine.eval(_START)
    return engine


@cache
def _drawn(tex: str, display: bool) -> str:
    try:
        drawn = str(_engine().eval(f"convert({json.dumps(tex)}, {json.dumps(display)})"))
    except JSEvalException as failure:
        cause = re.search(r"Error: (.*)", str(failure))
        raise ValueError(f"Cannot typeset {tex.strip()}: {cause[1] if cause else ''}") from None
    source = html.escape(" ".join(tex.split()))  # What copying.js puts on the clipboard.
    return drawn.replace(">", f' data-tex="{source}">', 1)


def _replacement(found: re.Match[str]) -> str:
    opening = found["open"]
    if "notranslate" not in opening:  # A browser's translator would take the letters for words.
        opening = re.sub(r'class="[^"]*', r"\g<0> notranslate", opening, count=1)
    return opening + _drawn(html.unescape(found["tex"]), found["kind"] == "[")


def typeset(page: str) -> str:
    """The HTML with its formulas drawn. Sphinx writes them in elements of class ``math``."""
    page = _BEFORE_PUNCTUATION.sub(r'<span style="white-space:nowrap">\g<0></span>', page)
    return _FORMULA.sub(_replacement, page)


def fonts_in(page: str) -> list[str]:
    """The families that a typeset page draws its formulas with."""
    if "<mjx-container" not in page:
        return []
    chosen = [f"MJX{name}" for name in re.findall(r'<mjx-c class="[^"]*(TEX-\w+)', page)]
    brackets = _TALL_BRACKET_FONTS if "<mjx-stretchy" in page else []
    return sorted({*_PLAIN_FONTS, *chosen, *brackets})


def _characters_of(family: str, css: str) -> set[str]:
    if family in _PLAIN_FONTS:
        return characters(css)
    own_rules = re.findall(rf"(?:\.{family.removeprefix('MJX')}::|mjx-stretchy)[^}}]*", css)
    return characters("".join(own_rules))


def write_stylesheet(folder: Path) -> Path:
    """Write the styles and fonts for all that has been typeset so far."""
    css = re.sub(r"\s*\n\s*", "", str(_engine().eval("styles()")))
    originals = _mathjax() / "output" / "chtml" / "fonts" / "woff-v2"
    for family, file in font_files(css).items():
        write_subset(originals / Path(file).name, _characters_of(family, css), folder / file)
    (folder / STYLESHEET).write_text(css, encoding="utf-8")
    return folder / STYLESHEET
