"""The readers' options as controls. A box takes an option as a message spells it, or bare."""

import ast
import re
from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets

from ...reading import ReadError
from ...reading.io_tables.accounts import Account

NETWORK, TABLE = "a network", "an input-output table"
ROWS = ["dependents", "suppliers"]
_CHOICES: dict[str, list[Any]] = {
    "layout": ["edges", "matrix"],
    "header": [True, False],
    "decimal": [".", ","],
    "delimiter": [",", ";", "\t", " ", "|"],
    "comments": [True, False],
}
_EXAMPLES = {
    "columns": "buyer, seller",
    "weight": "a name, a number or False",
    "sheet": "a sheet's name",
    "cells": "C8:BU78",
    "flows": "supplier, buyer, amount",
    "where": "{'TIME_PERIOD': 2020}",
    "encoding": "cp1251",
}
FURTHER = (*_CHOICES, *_EXAMPLES)
OF_NETWORKS = ("rows", "undirected", *_CHOICES, "columns", "weight", "sheet", "encoding")
OF_TABLES = ("sheet", "cells", "flows", "where", "encoding")
# Where each account usually stands, and what the model does without it.
ACCOUNTS = {
    "output": ("row", "none: one β"),
    "consumption": ("column", "none: equal weights"),
    "imports": ("column", "none: flows as they are"),
}
# What to call a table's sectors: a column of datasets.isic, if any.
SECTORS = {"as in the file": None, "ISIC 4 codes, in words": "name", "ISIC 4 sections": "section"}


def offers(name: str, accounts: Sequence[Account]) -> list[tuple[str, str | None]]:
    """The entries of the list that picks the output or the consumption, the likely kind first."""
    usual, without = ACCOUNTS[name]
    ordered = sorted(accounts, key=lambda account: account.kind != usual)
    return [(without, None), *((str(account), account.name) for account in ordered)]


def further_controls() -> dict[str, widgets.ValueWidget]:
    """A control for each option that only an ambiguous file needs."""
    controls = {}
    for name, values in _CHOICES.items():
        options = [("detect", None)] + [(repr(value), value) for value in values]
        controls[name] = widgets.Dropdown(options=options, index=0, description=name)
    for name, example in _EXAMPLES.items():
        controls[name] = widgets.Text(
            description=name, placeholder=example, continuous_update=False
        )
    return controls


def unset(name: str) -> str | None:
    """What one of those controls holds until the reader touches it."""
    return "" if name in _EXAMPLES else None


def argument(name: str, value: Any) -> Any:
    """What a control holds, as the argument of that name."""
    if name not in _EXAMPLES:
        return value
    text = value.strip()
    if not text:
        return None
    return _PARSERS.get(name, _text)(text)


def pasted(text: str) -> dict[str, Any]:
    """The value for each control, if `text` is ``name=value`` or holds a reader's whole call.

    A whole call also sets the kind of file, and unsets the options that it does not name.
    """
    whole = re.search(r"(read_network|read_io_table)(\(.*\))", text)
    arguments = whole[2] if whole else f"({text.strip().rstrip('.')})"
    try:
        call = ast.parse(f"read{arguments}", mode="eval").body
        keywords = call.keywords if isinstance(call, ast.Call) else []
        given = {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in keywords}
    except (ValueError, SyntaxError, TypeError):
        return {}
    values: dict[str, Any] = {}
    if whole:
        values = {name: unset(name) for name in FURTHER}
        values |= {"rows": ROWS[0], "undirected": False}
        values["kind"] = TABLE if whole[1] == "read_io_table" else NETWORK
    allowed: dict[str, list[Any]] = _CHOICES | {"rows": ROWS, "undirected": [True, False]}
    for name, value in given.items():
        if name in _EXAMPLES:
            values[name] = repr(value)
        elif (name in ACCOUNTS and isinstance(value, str | None)) or value in allowed.get(name, ()):
            values[name] = value
        else:
            return {}  # The reader will then refuse the text.
    return values


def _literal(text: str) -> Any:
    """The value of text that is spelt as in Python, or else None."""
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError):
        return None


def _text(text: str) -> str:
    value = _literal(text)
    return value if isinstance(value, str) else text.strip(" '\"")


def _column(text: str) -> str | int:
    text = text.strip()
    return int(text) if text.isdecimal() else _text(text)


def _columns(text: str) -> tuple[Any, ...]:
    value = _literal(text)
    if isinstance(value, tuple | list):
        return tuple(value)
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    return tuple(_column(part) for part in text.split(","))


def _weight(text: str) -> str | int:
    return False if text.lower() == "false" else _column(text)


def _where(text: str) -> dict[Any, Any]:
    value = _literal(text)
    if not isinstance(value, dict):
        raise ReadError(
            f"where cannot be {text}. Give each column and its value, with names in quotes, "
            "as in {'geo': 'HR', 'TIME_PERIOD': 2020}.",
            option="where",
        )
    return value


_PARSERS: dict[str, Callable[[str], Any]] = {
    "columns": _columns,
    "flows": _columns,
    "weight": _weight,
    "where": _where,
}
