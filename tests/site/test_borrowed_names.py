"""Our styles and scripts lean on names that a theme, an extension or reveal.js may change."""

import re

from booktools.build import ROOT

# In these files every class, id and variable that is not ours counts. Elsewhere, the themes' do.
MOSTLY_BORROWED = ["book.css", "print.css"]
ANY_NAME = re.compile(r"(?:[.#](?![\da-f]{3,6}\b)|var\()((?!sp-|--sp-|print-)[a-z_-][\w-]+)")
THEMES_NAME = re.compile(r"(?<![\w-])(?:--pst|pst|bd|mjx|reveal|toggle)-[\w-]+")
WITH_OURS_IN = ["site.css", "site.js", "course.js", "lab.js", "explorer.js"]


def test_every_name_that_we_borrow_is_still_in_use(site):
    ours = [
        path
        for folder in ("booktools", "shockprot_lib")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".css", ".js")
    ]
    not_theirs = {*WITH_OURS_IN, "lab.css", *(path.name for path in ours)}
    theirs = [
        path
        for path in site.rglob("*")
        if path.suffix in (".css", ".js", ".html") and path.name not in not_theirs
    ]
    known = set()
    for path in theirs:
        known.update(re.findall(r"[\w-]+", path.read_text(encoding="utf-8")))
    borrowed = set()
    for path in ours:
        code = re.sub(r"/\*.*?\*/", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
        borrowed.update(THEMES_NAME.findall(code))
        if path.name in MOSTLY_BORROWED:
            borrowed.update(ANY_NAME.findall(code))
    assert {"bd-article", "--pst-color-link", "cell_output", "reveal-viewport"} <= borrowed
    only_when_published = {"btn-launch-binder", "btn-source-issues-button"}
    assert borrowed - known - only_when_published == set()
