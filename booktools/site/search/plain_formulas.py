"""A formula as a line of text, such as "λ = ∑ᵢ vᵢ²", for places that cannot typeset it."""

import re
import unicodedata
from xml.etree.ElementTree import Element, fromstring

from ...typesetting.mathematics import typeset

LEFT_OUT = "[…]"
_LONGEST = 60
_MATHML = re.compile(r"<math [^>]*>(.*?)</math>", re.DOTALL)
_RELATIONS = set("=<>≤≥≠≈∈→∝")
_ACCENTS = {"^": "\u0302", "~": "\u0303", "¯": "\u0304", "―": "\u0304"}
_INVISIBLE = dict.fromkeys(range(0x2061, 0x2065))  # MathML's unseen "times" and its like.


def _small_forms(position: str) -> dict[str, str]:
    """The characters that Unicode has as a ``<sub>`` or a ``<super>``."""
    forms = {}
    for small in map(chr, [*range(0xB2, 0xBA), *range(0x2B0, 0x2C7D)]):
        if unicodedata.decomposition(small).startswith(position):
            forms[unicodedata.normalize("NFKC", small)] = small
    return forms


_SMALL = {
    "_": _small_forms("<sub>"),
    "^": _small_forms("<super>") | {"⊤": "ᵀ", "∗": "*", "⋆": "*", "′": "′"},
}


def _grouped(text: str) -> str:
    return f"({text})" if re.search(r"[+−/ ]|\d[^\W\d²]", text) else text


def _script(sign: str, text: str) -> str:
    text = text.strip()
    if all(character in _SMALL[sign] for character in text):
        return "".join(_SMALL[sign][character] for character in text)
    return sign + _grouped(text)


def _text(element: Element) -> str:
    parts = [_text(child) for child in element]
    for place, child in enumerate(element):
        if child.tag == "mfrac" and re.match(r"\s*[\w(∑√]", "".join(parts[place + 1 :])):
            parts[place] = f"({parts[place]})"  # Or the next factor would seem to divide.
    match element.tag:
        case "munder" if parts[1] == "―":
            return parts[0] + "\u0332"
        case "msub" | "munder" | "msubsup" | "munderover":
            return parts[0] + "".join(map(_script, "_^", parts[1:]))
        case "msup":
            return parts[0] + _script("^", parts[1])
        case "mover":
            return parts[0] + _ACCENTS.get(parts[1], parts[1])
        case "mfrac":
            return "/".join(map(_grouped, parts))
        case "msqrt":
            return "√" + _grouped("".join(parts))
        case "mtable":
            return LEFT_OUT
        case "mspace":
            return "" if element.get("width", "").startswith("-") else " "
        case "mo" if element.text in _RELATIONS:
            return f" {element.text} "
    return (element.text or "") + "".join(parts)


def plain(formula: str) -> str:
    """The text of one of Sphinx's ``math`` elements. A matrix or a long formula is `LEFT_OUT`."""
    found = _MATHML.search(typeset(formula))
    if not found:
        raise ValueError(f"This is not a formula: {formula[:80]}")
    tree = fromstring(f"<math>{found[1].replace('&nbsp;', ' ')}</math>")
    text = " ".join(_text(tree).translate(_INVISIBLE).split())
    return text if len(text) <= _LONGEST else LEFT_OUT
