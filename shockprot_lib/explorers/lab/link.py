"""A chapter's way into the lab. The site's ``address.js`` reads what is written here."""

import html
import os
import re
import zlib
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import quote

import ipywidgets as widgets
from IPython.display import HTML

from ...model import Model
from ...support.text import escape
from ..engine import assets
from ..engine.saved import ShowsWhenSaved
from .keeping import Keeper
from .values import UNSET, Columns, TooLarge, settings
from .widget import Lab

VERSION = "1"


def _text(value: Any) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _cell(value: Any) -> str:
    """An entry of a column, without the signs that part entries and columns."""
    return re.sub("[%,;]", lambda sign: quote(sign[0]), _text(value))


def _network_text(table: Columns) -> str:
    def cells(name: str, column: list[Any]) -> str:
        usual = 1 if name == "weight" else UNSET
        if all(item == usual for item in column):
            return ""
        return ",".join(_cell(item) for item in column)

    return ";".join(cells(name, column) for name, column in table.items())


def fragment(values: Mapping[str, Any]) -> str:
    """What follows the page's address in a link to the lab at these values."""
    pairs = [
        (f"1.{name}", _network_text(value) if name == "network" else _text(value))
        for name, value in values.items()
    ]
    check = zlib.adler32("&".join(map("=".join, pairs)).encode())
    fields = [("link", VERSION), ("at", "explorer-1"), *pairs, ("check", f"{check:x}")]
    return "#" + "&".join(f"{key}={quote(text, safe=',;')}" for key, text in fields)


def lab_link(
    network: Any,
    game: Callable[..., Model],
    parameter: Any,
    text: str = "Open this network in the lab",
    C: float | None = None,
    objective: str = "mean",
) -> HTML | widgets.VBox:
    """A link to the lab at this model. In a notebook it is a button that opens the lab in place.

    The arguments other than `text` are those of :class:`Lab`.
    """
    try:
        values, _ = settings(network, game, parameter, C, objective)
    except TooLarge as error:
        return HTML(f"<p>{escape(error)}</p>")
    if os.environ.get(assets.BUILDING_SITE):
        address = html.escape(f"lab.html{fragment(values)}")
        return HTML(f'<p class="sp-way-in"><a href="{address}">{escape(text)}</a></p>')
    return _Door(text, lambda: Lab(network, game, parameter, C=C, objective=objective))


class _Door(ShowsWhenSaved, widgets.VBox):
    """A button that gives way to a lab, which is then its ``lab``."""

    def __init__(self, text: str, build: Callable[[], Lab]) -> None:
        self._text, self._build = text, build
        self.lab: Lab | None = None
        self._keeper: Keeper | None = None
        button = widgets.Button(description=text, icon="flask", layout={"width": "max-content"})
        button.on_click(self._open)
        super().__init__([button])

    def _open(self, _button: widgets.Button) -> None:
        self.lab = self._build()
        self.children = [self.lab]
        if self._keeper:
            self.lab._keep_in(self._keeper)

    def _display_saved(self, page: str) -> None:
        self._keeper = Keeper(page)

    def __repr__(self) -> str:
        return f"{self._text}: in a running notebook, a button here opens it."

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return {**super()._repr_mimebundle_(**options), "text/html": f"<p>{escape(repr(self))}</p>"}
