"""What a page says, without its code, pictures and controls, and with formulas as text."""

import re
from html import escape

from bs4 import BeautifulSoup

from .plain_formulas import plain

# These are most of a page, and slow to parse.
_BULK = re.compile(r"<(svg|script|pre|style)\b.*?</\1>", re.DOTALL)
_FORMULA = re.compile(
    r'(?P<end></p>\s*)?<(?P<tag>span|div) [^>]*?class="(?:[^"]* )?math[ "][^>]*>'
    r"[^\\]*\\[(\[][^<]*\\[)\]]\s*</(?P=tag)>"
)
_NOT_PROSE = [
    *(".sp-explorer", ".sp-checks", "details.hide", ".cell_input", ".sp-starter", ".sp-table"),
    *(".headerlink", ".toctree-wrapper", "summary", ".admonition-title:not(.proof *, .exercise *)"),
    # A result should not give an answer away.
    *(".sp-choices", ".sp-key", ".sp-hint", ".solution"),
]


def _as_text(formula: re.Match[str]) -> str:
    """A displayed formula joins the paragraph before it, whose sentence it continues."""
    text = escape(plain(formula[0]))
    return f" {text}</p>" if formula["end"] else text


def prose(body: str) -> BeautifulSoup:
    """From a page's article as Sphinx wrote it, before its formulas are typeset."""
    body = _FORMULA.sub(_as_text, _BULK.sub("", body))
    article = BeautifulSoup(body, "html.parser")
    for element in article.select(", ".join(_NOT_PROSE)):
        element.extract()
    return article
