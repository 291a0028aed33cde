"""Lighten the theme for a phone: one small style sheet, a few icons, and no needless script.

Each patch stops the build when it finds nothing to act on. docs/dependencies.md lists them.
"""

import hashlib
import re
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import tinycss2

from ..patching import require
from ..typesetting.fonts import characters, write_subset
from .joining import compact

_SHEET = re.compile(r'<link (?=[^>]*rel="stylesheet")[^>]*href="[^"]*_static/([^"?]+)[^>]*>\s*')
_SCRIPT = re.compile(r'<script [^>]*src="[^"]*_static/([^"?]+)')
_CLASSES = re.compile(r'class="([^"]*)"')
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\]]*\]")
_COMPOSED_BY_SCRIPTS = {"bs-tooltip-auto", "sp-loading", "sp-laid-out"}
_UNUSED_COMPONENTS = ("carousel", "offcanvas", "modal", "popover", "toast")  # Bootstrap's.
_VARIABLE_USE = re.compile(r"var\(\s*(--[\w-]+)")
_VARIABLE = re.compile(r'(?<=[{;])\s*(--[\w-]+):(?:"[^"]*"|\([^()]*\)|[^;{}])*;?')
_ICONS = "vendor/fontawesome/webfonts/fa-solid-900.ttf"
ICON_FONT = "Font Awesome 6 Free"
_ICON_FACE = (
    f'@font-face{{font-family:"{ICON_FONT}";font-weight:900;font-display:block;'
    "src:url(icons.woff?v=%s)}"
)
_NOTICE = "/*! Cut from several style sheets, whose licences are in ../licences.html */"
# The theme and Jupyter Book's extensions copy these into the site, and no page asks for them.
_UNUSED_FILES = ["images", "locales", "vendor", "**/*.map", "*webpack-macros.html"]
_UNUSED_FILES += ["scripts/fontawesome.js*", "sphinx-thebe.*", "play-solid.svg"]
_UNUSED_FILES += ["sphinx-design.min.css", "design-tabs.js"]
_ICON_SCRIPT = re.compile(r"<script [^>]*fontawesome\.js[^>]*></script>")
_THEME = re.compile(r"document\.documentElement\.dataset\.theme = localStorage[^;]*;")
_OPENING = Path(__file__).with_name("static") / "opening.js"


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:8]


def _can_match(selector: str, used: set[str]) -> bool:
    while (bare := _BRACKETED.sub("", selector)) != selector:
        selector = bare
    return used.issuperset(re.findall(r"\.([\w-]+)", selector))


def _selectors(prelude: Iterable[Any]) -> list[str]:
    parts = [""]
    for token in prelude:
        if token == ",":
            parts.append("")
        else:
            parts[-1] += token.serialize()
    return [part.strip() for part in parts]


def used_rules(css: Any, used: set[str], folder: Path) -> str:
    """The rules whose classes are all in use, with imports written in and icon fonts left out."""
    kept = []
    for rule in tinycss2.parse_stylesheet(css, skip_comments=True, skip_whitespace=True):
        keyword = getattr(rule, "lower_at_keyword", None)
        if rule.type == "qualified-rule":
            if live := [s for s in _selectors(rule.prelude) if _can_match(s, used)]:
                kept.append(f"{','.join(live)}{{{tinycss2.serialize(rule.content)}}}")
        elif keyword == "import":
            path = folder / tinycss2.serialize(rule.prelude).strip(" \"'")
            kept.append(used_rules(path.read_text(encoding="utf-8"), used, path.parent))
        elif keyword in ("media", "supports"):
            if inner := used_rules(rule.content, used, folder):
                kept.append(f"@{keyword}{tinycss2.serialize(rule.prelude)}{{{inner}}}")
        elif keyword not in (None, "charset") and "fontawesome/" not in rule.serialize():
            kept.append(rule.serialize())
    return "".join(kept)


def _words_in_use(pages: Iterable[str], static: Path) -> set[str]:
    used, scripts = set(_COMPOSED_BY_SCRIPTS), set()
    for page in pages:
        used.update(" ".join(_CLASSES.findall(page)).split())
        used.update(_VARIABLE_USE.findall(page))
        scripts.update(_SCRIPT.findall(page))
    require("scripts/pydata-sphinx-theme.js" in scripts, "we can find the pages' scripts")
    for name in scripts:
        words = re.findall(r"[\w-]+", (static / name).read_text(encoding="utf-8"))
        used.update(word for word in words if not word.startswith(_UNUSED_COMPONENTS))
    return used


def without_unused_variables(css: str, used: set[str]) -> str:
    """`used` names those that are read elsewhere. Dropping one may leave another unused."""
    wanted = used | set(_VARIABLE_USE.findall(css))
    shorter = _VARIABLE.sub(lambda found: found[0] if found[1] in wanted else "", css)
    return css if shorter == css else without_unused_variables(shorter, used)


def _write_shared_sheet(names: list[str], used: set[str], static: Path) -> str:
    sources = {static / name: (static / name).read_text(encoding="utf-8") for name in names}
    notices = re.findall(r"/\*!.*?\*/", "".join(sources.values()), re.DOTALL)
    css = "".join(used_rules(text, used, path.parent) for path, text in sources.items())
    css = without_unused_variables(re.sub(r"/\*.*?\*/|(?<=\n) +", "", css, flags=re.S), used)
    icons = {character for character in characters(css) if "\ue000" <= character <= "\uf8ff"}
    require(icons, "the theme's style sheet names its icons by their characters")
    require("fontawesome/" not in css, "we can leave out the theme's whole icon fonts")
    write_subset(static / _ICONS, icons, static / "icons.woff")
    face = _ICON_FACE % _digest("".join(sorted(icons)).encode())
    css = "".join([_NOTICE, *dict.fromkeys(notices), face, css])
    (static / "site.css").write_text(css, encoding="utf-8")
    return f"site.css?v={_digest(css.encode())}"


def lighten_head(page: str) -> str:
    """Icons come from a font, and the colours are settled before anything is painted."""
    page, found = _ICON_SCRIPT.subn("", page)
    require(found, "the theme loads fontawesome.js")
    opening = compact(_OPENING.read_text(encoding="utf-8"))
    page, found = _THEME.subn(lambda _: opening, page)
    require(found, "the theme sets its colours from localStorage in the page's head")
    # With no script, "auto" would stay, and the theme has no colours for it.
    return page.replace('data-theme="auto"', 'data-theme="light"', 1)


def _remove_unused_files(static: Path) -> None:
    for pattern in _UNUSED_FILES:
        unused = list(static.glob(pattern))
        require(unused, f"the site is given _static/{pattern}")
        for path in unused:
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()


def slim(pages: dict[Path, str], static: Path) -> dict[Path, str]:
    """The pages, with the style sheets that all of them share replaced by one."""
    pages = {path: lighten_head(page) for path, page in pages.items()}
    linked = [_SHEET.findall(page) for page in pages.values()]
    shared = [name for name in linked[0] if all(name in names for names in linked)]
    require("styles/pydata-sphinx-theme.css" in shared, "we can find the pages' style sheets")
    used = _words_in_use(pages.values(), static)
    for name in {name for names in linked for name in names} - set(shared):
        used.update(_VARIABLE_USE.findall((static / name).read_text(encoding="utf-8")))
    sheet = _write_shared_sheet(shared, used, static)
    _remove_unused_files(static)

    def relink(found: re.Match[str]) -> str:
        if found[1] == shared[0]:
            return re.sub(r'_static/[^"]*', f"_static/{sheet}", found[0])
        return "" if found[1] in shared else found[0]

    return {path: _SHEET.sub(relink, page) for path, page in pages.items()}
