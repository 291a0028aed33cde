"""The built site's pages joined into one document for printing."""

import re
from dataclasses import dataclass
from html import escape
from itertools import groupby
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

import yaml
from bs4 import BeautifulSoup, Tag

from shockprot_lib import __version__

from ..build import ROOT
from ..contents import Entry, contents
from ..course import assets
from ..course.printing import move_answers_to_the_end
from ..site.published.citation import book_address

_SCREEN_ONLY = "script, details.hide, details.sp-checks, .headerlink, .toctree-wrapper"
_SCREEN_ONLY += ", .sp-readout [aria-hidden], .only-dark, .sp-work"
# Chromium tags a picture with its description only if that very element paints an image.
_CLEAR_PIXEL = "data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7"
_TAG_PICTURES = f"[role=img] {{ background: url({_CLEAR_PIXEL}) center no-repeat; }}"
_ID_OR_USE = re.compile(r'(<[^<>]* id="|xlink:href="#|<use [^<>]*?(?<= )href="#|url\(#)')


@dataclass
class Chapter:
    """One page. Its ids start with its anchor, since pages repeat each other's."""

    anchor: str
    part: str
    title: str
    sections: dict[str, str]
    html: str


def _read(site: Path, entry: Entry) -> BeautifulSoup:
    return BeautifulSoup((site / f"{entry.file}.html").read_text(encoding="utf-8"), "html.parser")


def _redirect(link: Tag, here: Entry, names: set[str]) -> None:
    address = urlsplit(str(link["href"]))
    if address.scheme:
        return
    name = PurePosixPath(address.path).stem or here.name
    if name in names:
        is_id = address.fragment and "=" not in address.fragment  # Not an explorer's settings.
        link["href"] = f"#{name}--{address.fragment}" if is_id else f"#{name}"
    else:
        link.unwrap()


def _prepare_tags(article: Tag) -> None:
    for formula in article.select("mjx-container"):  # Chromium would drop its MathML.
        formula.attrs |= {"role": "img", "aria-label": formula["data-tex"]}
    for figure in article.select("figure"):  # The picture inside it is the one with a description.
        figure["role"] = "group"


def _chapter(site: Path, entry: Entry, names: set[str]) -> Chapter:
    (article,) = _read(site, entry).select("article.bd-article")
    for element in article.select(_SCREEN_ONLY):
        element.decompose()
    move_answers_to_the_end(article)
    _prepare_tags(article)
    for link in article.select("a[href]"):
        _redirect(link, entry, names)
    for box in article.select(".dropdown"):
        box["class"] = " ".join(c for c in box.get_attribute_list("class") if c != "dropdown")
    for control in article.select("input[disabled]"):
        del control["disabled"]  # It would print too faintly to read.
    for picture in article.select("img[loading]"):
        del picture["loading"]
    sections = {
        f"{entry.name}--{section['id']}": section.select("h2")[0].get_text()
        for section in article.select("section:has(> h2)")
    }
    body = _ID_OR_USE.sub(rf"\g<1>{entry.name}--", article.decode_contents())
    html = f'<article class="bd-article" id="{entry.name}">{body}</article>'
    return Chapter(entry.name, entry.part, article.select("h1")[0].get_text(), sections, html)


def _contents(chapters: list[Chapter]) -> str:
    lines = ["<h1>Contents</h1>"]
    for part, members in groupby(chapters, lambda chapter: chapter.part):
        lines.append(f"<h2>{escape(part)}</h2>" if part else "")
        for chapter in members:
            lines.append(f'<a href="#{chapter.anchor}">{escape(chapter.title)}<span></span></a>')
    # Chromium reports the page of an element only if something links to it.
    lines += [
        f'<a hidden href="#{name}"><span></span></a>' for c in chapters for name in c.sections
    ]
    return f'<nav class="print-contents">{"".join(lines)}</nav>'


class OnePage:
    """A title page, the contents and every chapter, with the site's styles but not its scripts."""

    def __init__(self, site: Path) -> None:
        settings = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
        self.title, self.author = settings["title"], settings["author"]
        entries = contents()
        self.chapters = [_chapter(site, entry, {e.name for e in entries}) for entry in entries]
        head = _read(site, entries[0]).select("link[rel=stylesheet]")
        style = assets.stylesheet() + Path(__file__).with_name("print.css").read_text(
            encoding="utf-8"
        )
        address = escape(book_address() or "")
        self.html = f"""<!doctype html><html lang="en" data-theme="light">
            <head><title>{escape(self.title)}</title>
            {"".join(map(str, head))}<style>{_TAG_PICTURES}{style}</style></head>
            <body><main class="bd-content">
            <header class="print-title">
              <h1>{escape(self.title)}</h1>
              <p>by {escape(self.author)}</p>
              <p>After <i>Systemic risk and network intervention</i>, by Luca Damonte, Giacomo Como
              and Fabio Fagnani, who did not write this book and have not endorsed it.</p>
              <p>Each explorer is shown at its starting state. It moves on the book's site and in
              its notebooks, which also hold the code that draws the figures.</p>
              <p>Version {__version__}. Text: CC BY 4.0. Code: MIT licence.</p>
              {f'<p><a href="{address}">{address}</a></p>' if address else ""}
            </header>
            {_contents(self.chapters)}{"".join(chapter.html for chapter in self.chapters)}
            </main></body></html>"""
