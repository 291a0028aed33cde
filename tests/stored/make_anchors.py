"""Record the addresses within each page of a built site.

    python -m tests.stored.make_anchors SITE tests/stored/anchors-COMMIT.json

Run it once for a release, on the site of that commit. A stored file is never rewritten.
"""

import json
import re
import sys
from pathlib import Path

from bs4 import BeautifulSoup

_LINKABLE = "article :is(section, .exercise, .proof, .math, dt)[id]:not([id$='-content'])"
# Sphinx and its extensions count off whatever has no label, so nobody can rely on these.
_COUNTED = re.compile(r"id[0-9]+|proof")


def anchors(page):
    """The ids of a page's sections, exercises, theorems, equations and library names."""
    found = BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser").select(_LINKABLE)
    return [part["id"] for part in found if not _COUNTED.fullmatch(part["id"])]


if __name__ == "__main__":
    site, output = map(Path, sys.argv[1:])
    pages = {page.stem: " ".join(anchors(page)) for page in sorted(site.glob("chapters/*.html"))}
    output.write_text(json.dumps(pages, indent=0, ensure_ascii=False) + "\n", encoding="utf-8")
