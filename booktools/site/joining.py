"""Join the scripts that every page loads into one, which waits until the page has been read.

Most would otherwise stop the browser's reading, each for a round trip of its own.
"""

import re
import zlib
from pathlib import Path

from ..patching import require

_SCRIPT = re.compile(r'<script [^>]*src="([^"]*_static/)([^"?]+)[^>]*></script>\s*')
_PRELOAD = re.compile(r'<link rel="preload" as="script"[^>]*>\s*')
# Only comments that fill their lines, which need no parser to find. A notice starts with "/*!".
_COMMENT_OR_INDENT = re.compile(r"^ */\*[^!](?:[^*]|\*(?!/))*\*/$|^ *//.*|^ +", re.MULTILINE)
_OPTIONS = "documentation_options.js"  # The page's own scripts add to it, so it cannot wait.
# Ours asks for data, so it comes first. The others expect the theme's two to have run.
_FIRST = ["nearing.js", "scripts/bootstrap.js", "scripts/pydata-sphinx-theme.js"]
_NOTICE = "/*! Joined from several scripts, whose licences are in ../licences.html */"


def compact(script: str) -> str:
    """A script without its indentation, its blank lines and its lines of comment."""
    return re.sub(r"\n+", "\n", _COMMENT_OR_INDENT.sub("", script)).lstrip()


def join_scripts(pages: dict[Path, str], static: Path) -> dict[Path, str]:
    """The pages, with the scripts that all of them share replaced by ``site.js``."""
    loaded = [[name for _, name in _SCRIPT.findall(page)] for page in pages.values()]
    shared = [name for name in loaded[0] if all(name in names for names in loaded)]
    require({_OPTIONS, *_FIRST} <= set(shared), "every page loads the theme's scripts")
    order = [name for name in dict.fromkeys([*_FIRST, *shared]) if name != _OPTIONS]
    parts = [(static / name).read_text(encoding="utf-8") for name in order]
    script = compact("\n;\n".join([_NOTICE, *parts]))
    (static / "site.js").write_text(script, encoding="utf-8")
    stamp = f"{zlib.crc32(script.encode()):08x}"
    options = (static / _OPTIONS).read_text(encoding="utf-8")

    def replace(found: re.Match[str]) -> str:
        folder, name = found.groups()
        if name == _OPTIONS:
            joined = f'<script defer src="{folder}site.js?v={stamp}"></script>'
            return f"<script>{options}</script>{joined}\n"
        return "" if name in shared else found[0]

    return {path: _SCRIPT.sub(replace, _PRELOAD.sub("", page)) for path, page in pages.items()}
