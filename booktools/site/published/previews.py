"""The description and the picture that sphinxext-opengraph gives a shared link."""

import re
import textwrap
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from docutils import nodes
from matplotlib.figure import Figure
from sphinx.application import Sphinx

import shockprot_lib as sl
from shockprot_lib.support import palette

from ...patching import require
from ...repository import site_address

_PICTURE = "preview.png"
_PICTURE_SHOWS = "Bars in order of height, with the tallest cut down to one common level."
_TAGLINE = "An interactive book. The best\nprotection is a waterfilling\non a centrality."
_LENGTH = 200
_FORMULA = "\N{OBJECT REPLACEMENT CHARACTER}"
_TAGS = re.compile(r'<meta (?:property="og:|name="(?:twitter:|description))[^>]*>')


def _sentences(paragraph: nodes.Element) -> list[str]:
    text = "".join(
        _FORMULA if isinstance(part.parent, nodes.math) else part.astext()
        for part in paragraph.findall(nodes.Text)
    )
    return re.split(r"(?<=[.?!]) (?=[A-Z])", " ".join(text.split()))


def description(tree: nodes.document) -> str:
    """The sentences that open a page, less any that has a formula or leads up to one."""
    chosen = ""
    for paragraph in tree.findall(nodes.paragraph):
        if paragraph.parent.parent is not tree:  # In a box, or under a later heading.
            continue
        for sentence in _sentences(paragraph):
            if _FORMULA in sentence or not sentence.endswith((".", "?", "!")):
                continue
            if len(chosen) + len(sentence) >= _LENGTH and len(chosen) > _LENGTH / 3:
                return chosen
            chosen = textwrap.shorten(f"{chosen} {sentence}", _LENGTH, placeholder="…")
    return chosen


def describe_page(
    app: Sphinx, _page: str, _template: str, context: dict[str, Any], tree: nodes.document | None
) -> None:
    """Set the fields by which a page overrides sphinxext-opengraph, which would quote its code."""
    if tree is None:
        return
    said = description(tree) or f"From the interactive book {app.config.html_title}."
    site = site_address()
    context["meta"] = (context["meta"] or {}) | {
        "og:description": escape(said, quote=False),
        "og:image": f"{site}/{_PICTURE}" if site else context["pathto"](_PICTURE, resource=True),
        "og:image:alt": _PICTURE_SHOWS,
    }
    if not site:
        context["meta"]["og:url"] = context["pathto"](context["pagename"])
    context["metatags"] += f'<meta name="description" content="{escape(said)}" />\n'


def draw(title: str, target: Path) -> None:
    """The title beside the waterfilling of the eleven nodes, at 1200 × 630."""
    model = sl.cobb_douglas(sl.datasets.eleven_nodes(), 0.58)
    plan = model.protect(np.sqrt(model.n + 4), "mean")
    heights, level = np.sort(model.centrality("mean"))[::-1], np.sqrt(plan.value)
    canvas = Figure(figsize=(12, 6.3), dpi=100, facecolor="#14181e")
    canvas.text(0.055, 0.85, textwrap.fill(title, 15), size=44, weight="bold", color="w", va="top")
    canvas.text(0.055, 0.15, _TAGLINE, size=24, color="#ced6dd", linespacing=1.4)
    bars = canvas.add_axes((0.53, 0.15, 0.42, 0.72))
    places = np.arange(model.n)
    colours = np.where(heights > level, palette.PROTECTED, palette.GREY)
    bars.bar(places, heights, color=colours, alpha=0.3)
    bars.bar(places, np.minimum(heights, level), color=colours)
    bars.axhline(level, color=palette.MEAN, linewidth=4)
    bars.set_axis_off()
    canvas.savefig(target)


def finish(app: Sphinx, failure: Exception | None) -> None:
    """Draw the picture. The site's own address only redirects, so give it the front page's tags."""
    if failure:
        return
    draw(app.config.html_title, Path(app.outdir, _PICTURE))
    front = Path(app.outdir, f"{app.config.root_doc}.html").read_text(encoding="utf-8")
    tags = _TAGS.findall(front)
    require(any("og:title" in tag for tag in tags), "sphinxext-opengraph tags the front page")
    index = Path(app.outdir, "index.html")
    redirect = index.read_text(encoding="utf-8")
    index.write_text("\n".join(['<meta charset="utf-8" />', *tags, redirect]), encoding="utf-8")
