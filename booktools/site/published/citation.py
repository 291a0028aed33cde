"""How to cite the book and the paper, according to ``CITATION.cff``."""

from dataclasses import dataclass
from typing import Any

import yaml

from shockprot_lib import __version__

from ...build import ROOT
from ...repository import find_repository, site_address


@dataclass(frozen=True)
class Citation:
    text: str
    bibtex: str


def _record() -> dict[str, Any]:
    return yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))


def _bibtex(kind: str, key: str, **fields: object) -> str:
    lines = [f"  {name} = {{{value}}}," for name, value in fields.items() if value]
    return "\n".join([f"@{kind}{{{key},", *lines, "}"])


def paper() -> Citation:
    work = _record()["preferred-citation"]
    names = [(author["family-names"], author["given-names"]) for author in work["authors"]]
    *others, last = (f"{family}, {given[0]}." for family, given in names)
    return Citation(
        f"{', '.join(others)} and {last} ({work['year']}). {work['title']}. {work['url']}",
        _bibtex(
            work["type"],
            f"{names[0][0].lower()}{work['year']}",
            author=" and ".join(map(", ".join, names)),
            **{field: work[field] for field in ("title", "journal", "year", "url")},
        ),
    )


def book_address() -> str | None:
    """The site's address, or else the repository's."""
    if site := site_address():
        return f"{site}/"
    repository = find_repository()
    return repository.url if repository else None


def book(year: str) -> Citation:
    """It starts with the title, since the book has no named author."""
    work, address = _record(), book_address()
    author = work["authors"][0]["name"]
    text = f"{work['title']} ({year}). By {author}. Version {__version__}."
    return Citation(
        f"{text} {address}" if address else text,
        _bibtex(
            "misc",
            f"shockprot{year}",
            author=f"{{{author}}}",  # The braces stop BibTeX from looking for a surname.
            title=work["title"],
            year=year,
            note=f"Version {__version__}",
            url=address,
        ),
    )
