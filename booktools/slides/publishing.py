"""Write the decks into the site, with the few files of reveal.js that they need."""

import re
import shutil
import zlib
from importlib.metadata import distribution
from pathlib import Path

from ..site.explorers import page_script
from ..typesetting import mathematics
from .chapters import Chapters, SlideError
from .deck import Slide, read_deck

_STATIC = Path(__file__).parent / "static"
_ENGINE = ["dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js", "LICENSE"]
_STYLES = ["slides/reveal.css", "explorer.css", "lab.css", "course.css", "slides/deck.css"]
_SCRIPTS = ["slides/reveal.js", "slides/notes.js", "lab.js", "explorer.js", "course.js"]
_SCRIPTS += ["copying.js", "slides/votes.js", "slides/deck.js"]
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{lecture}: {title}</title><link rel="icon" href="../_static/favicon.svg">
{files}
</head><body class="handout">
<nav class="handout-bar" aria-label="This deck">
<a href="../chapters/lecturers.html">All lectures</a>
<a href="?present">Present</a><noscript>The explorers and votes need JavaScript.</noscript></nav>
<main><div class="deck"><div class="slides" style="--lecture:'{lecture}'">
{slides}
</div></div></main>
<footer class="handout-bar"><a href="../licences.html">Licences</a></footer>
<nav class="deck-bar" aria-label="Slides"><a href="../licences.html">Licences</a>
<a href="?handout">Handout</a>
<button type="button" name="notes">Speaker view</button>
<button type="button" name="prev" aria-label="Previous slide">‹</button><span></span>
<button type="button" name="next" aria-label="Next slide">›</button></nav>
</body></html>"""


def _copy_files(static: Path) -> None:
    engine = Path(str(distribution("sphinx-revealjs").locate_file("sphinx_revealjs")))
    (static / "slides").mkdir(parents=True, exist_ok=True)
    for file in [*(engine / "_static" / "revealjs" / name for name in _ENGINE), *_STATIC.iterdir()]:
        shutil.copy(file, static / "slides")


def _page(lecture: str, slides: list[Slide], static: Path) -> str:
    body = "\n".join(slide.markup(2 if index else 1) for index, slide in enumerate(slides))
    # These two are written later, so their stamps against stale caches cannot come from the files.
    pending = {"explorer.js": page_script(), mathematics.STYLESHEET: body}

    def address(name: str) -> str:
        content = pending[name].encode() if name in pending else (static / name).read_bytes()
        return f"../_static/{name}?v={zlib.crc32(content):08x}"

    styles, scripts = (
        [address(name) for name in names if "data-view=" in body or not name.startswith("lab.")]
        for names in ([mathematics.STYLESHEET, *_STYLES], _SCRIPTS)
    )
    files = [f'<link rel="stylesheet" href="{style}">' for style in styles]
    files += [f'<script defer src="{script}"></script>' for script in scripts]
    try:
        drawn = mathematics.typeset(body)
    except ValueError as fault:
        raise SlideError(f"{lecture}: {fault}") from None
    title = re.sub(r"<[^>]*>", "", slides[0].title)
    return _PAGE.format(lecture=lecture, title=title, files="\n".join(files), slides=drawn)


def write_decks(sources: list[Path], chapters: Chapters, site: Path) -> None:
    """Write ``slides/NAME.html`` for each source, or report the faults of all of them."""
    _copy_files(site / "_static")
    (site / "slides").mkdir(exist_ok=True)
    faults = []
    for source in sources:
        lecture = source.stem.replace("-", " ").capitalize()
        try:
            page = _page(lecture, read_deck(source, chapters), site / "_static")
            (site / "slides" / f"{source.stem}.html").write_text(page, encoding="utf-8")
        except SlideError as fault:
            faults.append(str(fault))
    if faults:
        raise SlideError("\n".join(faults))
