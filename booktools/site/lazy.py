"""Move a page's pictures and its explorers' data into files, fetched when the reader nears them.

Pictures become images and data becomes scripts, since a page on disk may fetch nothing else.
"""

import hashlib
import json
import re
from pathlib import Path

from ..patching import require

PICTURES = "_pictures"
DATA = "_explorers"
_LIGHT_INK, _DARK_INK = "#222832", "#ced6dd"  # The theme's colours of text.
# An image cannot inherit the page's colour, so the address `….svg#dark` chooses the other one.
_INK = f"<style>svg{{color:{_LIGHT_INK}}}svg:target{{color:{_DARK_INK}}}</style>"
# Matplotlib's figures and Vega's still pictures. The lab's drawing needs the page's styles.
_DRAWING = re.compile(r'<svg aria-hidden="true"(?P<attributes>[^>]* xmlns=[^>]*)>(.*?)</svg>', re.S)
_ATTRIBUTE = re.compile(r'([\w:]+)="([^"]*)"')
_COORDINATES = re.compile(r' (?:d|x|y)="[^"]*"')
_SURPLUS_DIGITS = re.compile(r"(?<=\.\d\d)\d+(?![\de])")
_EXPLORER_DATA = re.compile(r'<script type="application/json">(\{"spec":.*?)</script>', re.S)
_BOOKKEEPING = re.compile(r' (?:role|aria-\w+|class)="[^"]*"')


def _store(text: str, site: Path, folder: str, suffix: str) -> str:
    """The file is named after its contents, so that no cache serves an old one."""
    name = f"{folder}/{hashlib.sha256(text.encode()).hexdigest()[:12]}{suffix}"
    (site / folder).mkdir(exist_ok=True)
    (site / name).write_text(text, encoding="utf-8")
    return name


def _lightened(drawing: str) -> str:
    """Only tags change: the text between them may be a reader's label."""

    def lighten(tag: re.Match[str]) -> str:
        bare = " ".join(_BOOKKEEPING.sub("", tag[0]).split())
        return _COORDINATES.sub(lambda found: _SURPLUS_DIGITS.sub("", found[0]), bare)

    return re.sub(r"<[^>]*>", lighten, drawing)


def _images(drawing: re.Match[str], site: Path, to_site: str) -> str:
    """One image for each theme. A browser fetches a lazy image only if it is displayed."""
    given = dict(_ATTRIBUTE.findall(drawing["attributes"]))
    *_, width, height = given["viewBox"].split()
    kept = " ".join(f'{name}="{given[name]}"' for name in given if name not in ("id", "class"))
    style = given.get("style", "")
    kept = kept.replace(f'style="{style}"', 'stroke-linejoin="round"')
    svg = f'<svg id="dark" {kept}>{_INK}{_lightened(drawing[2])}</svg>'
    address = to_site + _store(svg, site, PICTURES, ".svg")
    # The frame around a drawing has its description.
    shared = f'alt="" loading="lazy" style="aspect-ratio:{width}/{height};{style}"'
    return (
        f'<img class="sp-still only-light" {shared} src="{address}">'
        f'<img class="sp-still only-dark" {shared} src="{address}#dark">'
    )


def _waiting_script(data: str, site: Path, to_site: str) -> str:
    script = f"document.currentScript.data = {json.dumps(data)};"
    address = to_site + _store(script, site, DATA, ".js")
    return f'<script type="application/json" data-source="{address}"></script>'


def move_out(page: str, path: Path, site: Path) -> str:
    """The page at `path`, with its drawings and data written to files in the site."""
    to_site = "../" * (len(path.relative_to(site).parts) - 1)
    page = _EXPLORER_DATA.sub(lambda found: _waiting_script(found[1], site, to_site), page)
    page = _DRAWING.sub(lambda found: _images(found, site, to_site), page)
    left = re.search(r'<svg [^>]*(class="marks"|pt" viewBox)', page)
    require(not left, "we can find the drawings of Matplotlib and Vega")
    return page
