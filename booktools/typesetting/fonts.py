"""Cut a font down to the characters that a style sheet draws with it, and fetch it early."""

import json
import logging
import re
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

from ..patching import require

_STRING = re.compile(r'"((?:[^"\\]|\\.)*)"')
_ESCAPE = re.compile(r"\\([0-9a-fA-F]{1,6}) ?|\\(.)")
_FACE = re.compile(r'@font-face[^{]*\{font-family: ?"?([^";]+)[^}]*url\("?([^")]+)')
_SITE_SHEET = re.compile(r'<link href="([^"]*)site\.css')
_NAME = "BookSubset"
_NAME_RECORDS = {1, 3, 4, 6, 16}  # Family, identifier, full, PostScript and typographic names.
# A page on disk may not preload a font.
_PRELOAD = """<script>if (location.protocol !== "file:") for (const href of %s)
document.head.append(Object.assign(document.createElement("link"),
{rel: "preload", as: "font", crossOrigin: "", href}));</script>"""
_LOAD = '<script>for (const name of %s) document.fonts.load(`1em "${name}"`);</script>'

logging.getLogger("fontTools").setLevel(logging.ERROR)


def characters(css: str) -> set[str]:
    """Every character in the style sheet's quoted strings."""
    quoted = "\n".join(_STRING.findall(css))
    return set(_ESCAPE.sub(lambda found: found[2] or chr(int(found[1], 16)), quoted))


def font_files(css: str) -> dict[str, str]:
    """The address of each family that the style sheet defines."""
    return dict(_FACE.findall(css))


def ask_early(page: str, families: list[str], files: dict[str, str]) -> str:
    """The page, fetching these fonts beside its style sheet.

    A browser would ask for each only on meeting its letters, and then lay all out again.
    """

    def preload(sheet: re.Match[str]) -> str:
        addresses = [sheet[1] + files[family] for family in families]
        return _PRELOAD % json.dumps(addresses) + sheet[0]

    page, found = _SITE_SHEET.subn(preload, page, count=1)
    require(found, "we can find a page's link to site.css")
    return page.replace("</head>", f"{_LOAD % json.dumps(families)}</head>", 1)


def _rename(font: TTFont) -> None:
    """The Open Font License reserves these fonts' names for unchanged copies."""
    for record in font["name"].names:
        if record.nameID in _NAME_RECORDS:
            record.string = _NAME
    if "CFF " in font:
        outlines = font["CFF "].cff
        outlines[0].FullName = outlines[0].FamilyName = _NAME
        outlines.fontNames = [_NAME]


def write_subset(font: Path, kept: set[str], target: Path) -> None:
    """Write a WOFF file with only those characters. It keeps the font's licence notice."""
    options = subset.Options(flavor="woff", hinting=False, desubroutinize=True, name_IDs=["*"])
    loaded = subset.load_font(font, options)
    cutter = subset.Subsetter(options)
    # Browsers reject a font with no characters.
    cutter.populate(unicodes=[*map(ord, kept), min(loaded.getBestCmap())])
    cutter.subset(loaded)
    _rename(loaded)
    target.parent.mkdir(parents=True, exist_ok=True)
    subset.save_font(loaded, target, options)
