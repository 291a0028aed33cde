"""The controls an explorer can have, and the scale of the budget slider."""

import html
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ...support.text import escape, number

BUDGET_STEPS = 500
_KNOTS = 50
_KNOT_STEPS = np.linspace(0, BUDGET_STEPS, _KNOTS + 1)
_FILLER = re.compile(
    "the|industry|industries|sectors?|business(es)?|company|companies|firms?|makers?"
)
Marks = Iterable[tuple[float, str]]


def marks_html(marks: Marks) -> str:
    """Labelled ticks, each at its share of a slider's travel."""
    ticks = "".join(f'<span style="--at:{at:.4f}">{escape(text)}</span>' for at, text in marks)
    return f'<div class="sp-marks">{ticks}</div>'


class Choice:
    """One of a few options, given as a mapping from value to what the reader sees."""

    kind = "choice"

    def __init__(self, name: str, label: str, options: Mapping[Any, str], start: Any) -> None:
        if not isinstance(options, Mapping):
            raise ValueError(f"The options of {name!r} must be a dict from each value to its text.")
        self.name, self.label = name, label
        self.values, self.texts = list(options), list(map(str, options.values()))
        self.start = self.values[self.index(start)]

    def index(self, value: Any) -> int:
        """Where `value` is among the options."""
        for i, option in enumerate(self.values):
            are_floats = isinstance(option, float) and isinstance(value, float)
            if option == value or (are_floats and math.isclose(option, value)):
                return i
        raise ValueError(f"{self.name} cannot be {value!r}; its values are {self.values}.")

    def html(self, value: Any) -> str:
        """Native inputs, disabled until the script takes charge of them."""
        chosen = self.index(value)
        buttons = ""
        for i, text in enumerate(self.texts):
            checked = " checked" if i == chosen else ""
            buttons += (
                f'<label><input type="radio" name="{self.name}" value="{i}" disabled{checked}>'
                f"<span>{escape(text)}</span></label>"
            )
        return (
            f'<fieldset class="sp-control sp-choice"><legend>{escape(self.label)}</legend>'
            f"<div>{buttons}</div></fieldset>"
        )


class Slider(Choice):
    """A slider over a list of numbers. `marks` labels some of them on the track."""

    kind = "slider"

    def __init__(
        self,
        name: str,
        label: str,
        values: Iterable[float],
        start: float,
        format: str = "",
        marks: Mapping[float, str] | None = None,
    ) -> None:
        if not re.fullmatch(r"(\.[0-9]+[efg%])?", format):
            raise ValueError(f"The format of {name!r} must be like .2f, .3g or .0%, not {format}.")
        options = {value: number(value, format) for value in np.asarray(list(values)).tolist()}
        super().__init__(name, label, options, start)
        last = max(len(self.values) - 1, 1)
        self.marks = [(self.index(value) / last, text) for value, text in (marks or {}).items()]

    def html(self, value: Any) -> str:
        chosen = self.index(value)
        return (
            f'<div class="sp-control"><span class="sp-label">{escape(self.label)} '
            f'<b style="min-width:{max(map(len, self.texts))}ch">{self.texts[chosen]}</b></span>'
            f'<input type="range" name="{self.name}" aria-label="{html.escape(self.label)}" '
            f'min="0" max="{len(self.values) - 1}" value="{chosen}" disabled>'
            f"{marks_html(self.marks) if self.marks else ''}</div>"
        )


class Menu(Choice):
    """One of many options, in a list that drops down."""

    kind = "menu"

    def html(self, value: Any) -> str:
        chosen = self.index(value)
        options = "".join(
            f"<option{' selected' if i == chosen else ''}>{html.escape(text)}</option>"
            for i, text in enumerate(self.texts)
        )
        return (
            f'<label class="sp-control sp-menu"><span class="sp-label">{escape(self.label)}</span>'
            f'<select name="{self.name}" disabled>{options}</select></label>'
        )


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())


def _is_plural(many: str, one: str) -> bool:
    return many in (f"{one}s", f"{one}es", re.sub("y$", "ies", one))


def _is_same(a: str, b: str) -> bool:
    return a == b or _is_plural(a, b) or _is_plural(b, a)


def _misfit(typed: str, text: str, synonyms: Sequence[str]) -> float:
    """Lower is better, and infinity is no match. The site's ``search.js`` must agree."""
    if typed == text:
        return -3
    if typed.strip().lower() == text.lower():
        return -2
    wanted = [word for word in _words(typed) if not _FILLER.fullmatch(word)] or _words(typed)
    if not wanted:
        return math.inf
    if any(_is_same(" ".join(wanted), " ".join(_words(synonym))) for synonym in synonyms):
        return -1
    # "Mining, except oil and gas" is a poor answer to "oil".
    words = _words(" ".join([re.sub(r"\bexcept\b[^)]*", "", text), *synonyms]))

    def fit(part: str) -> float:
        if any(_is_same(word, part) for word in words):
            return 0
        if any(word.startswith(part) for word in words):
            return 1
        return 2 if part in text.lower() else math.inf

    return sum(map(fit, wanted))


class Search(Choice):
    """One of many options, found by typing. `synonyms` maps a value to other names for it."""

    kind = "search"

    def __init__(
        self,
        name: str,
        label: str,
        options: Mapping[Any, str],
        start: Any,
        synonyms: Mapping[Any, Sequence[str]] | None = None,
    ) -> None:
        super().__init__(name, label, options, start)
        self.synonyms = [list((synonyms or {}).get(value, ())) for value in self.values]

    def matches(self, typed: str) -> list[int]:
        """The places of the options that fit, the best first.

        A whole text beats a synonym, and then come whole words, their beginnings and any part.
        A plural counts as its singular. In a tie the earlier option wins.
        """
        misfits = [_misfit(typed, *names) for names in zip(self.texts, self.synonyms, strict=True)]
        fitting = [i for i, misfit in enumerate(misfits) if misfit < math.inf]
        return sorted(fitting, key=misfits.__getitem__)

    def find(self, typed: str) -> int | None:
        """The place of the best match, if there is any."""
        return next(iter(self.matches(typed)), None)

    def html(self, value: Any) -> str:
        return (
            f'<div class="sp-control sp-search"><span class="sp-label">{escape(self.label)} '
            f'<small aria-live="polite"></small></span><input type="text" name="{self.name}" '
            f'aria-label="{html.escape(self.label)}" spellcheck="false" autocapitalize="off" '
            f'placeholder="{html.escape(self.texts[self.index(value)])}" disabled></div>'
        )


@dataclass(frozen=True)
class Budget:
    """The continuous budget C. A frame must supply its scale, as `budget_scale` makes it."""

    start: float
    label: str = "Budget C"
    name = "C"
    kind = "budget"

    def html(self, value: float, scale: Mapping[str, Any]) -> str:
        """A slider, and a box for typing an exact budget."""
        return (
            f'<div class="sp-control sp-budget"><label class="sp-label">{escape(self.label)} '
            f'<input type="number" name="C-exact" step="any" value="{value:.3f}" disabled></label>'
            f'<input type="range" name="C" aria-label="{html.escape(self.label)}" min="0" '
            f'max="{BUDGET_STEPS}" value="{step_of(value, scale)}" disabled>'
            f"{marks_html(scale['marks'])}</div>"
        )


def _shortened(budget: float, gap: float) -> float:
    """Rounded to within a hundredth of the gap, since a page's data is full of these numbers."""
    return round(budget, 2 - int(np.floor(np.log10(gap)))) if gap > 0 else budget


def budget_scale(
    minimum: float, maximum: float, landmarks: Mapping[float, tuple[float, str]]
) -> dict[str, Any]:
    """A scale that puts each landmark ``{share of travel: (budget, label)}`` at its place.

    Shares are multiples of 0.02. In between, travel is even in arcosh(C / minimum): fine near the
    minimum, where the value falls fastest, and logarithmic far from it.
    """
    if not 0 < minimum <= maximum:
        raise ValueError(f"A scale needs 0 < minimum ≤ maximum, not {minimum} and {maximum}.")
    stops = [(0.0, minimum, "min")]
    for share, (budget, label) in sorted(landmarks.items()):
        _, previous, _ = stops[-1]
        if previous * (1 + 1e-9) < budget < maximum:
            stops.append((share, budget, label))
    marks = [(share, f"{label}\n{number(budget, '.4g')}") for share, budget, label in stops]
    budgets = []
    for (left, low, _), (right, high, _) in pairwise([*stops, (1.0, maximum, "")]):
        ends = np.arccosh([low / minimum, high / minimum])
        between = np.linspace(ends[0], ends[1], round((right - left) * _KNOTS), endpoint=False)
        knots = (minimum * np.cosh(between)).tolist()
        budgets += [low, *(_shortened(knot, knot - last) for last, knot in pairwise(knots))]
    return {"budgets": [*budgets, maximum], "marks": marks}


def budget_at(step: float, scale: Mapping[str, Any]) -> float:
    """The budget at a position of the slider."""
    return float(np.interp(step, _KNOT_STEPS, scale["budgets"]))


def step_of(budget: float, scale: Mapping[str, Any]) -> int:
    """The position of the slider nearest to a budget."""
    return round(np.interp(budget, scale["budgets"], _KNOT_STEPS))


class Scripted(ABC):
    """A control that only the browser runs, from the script that ``shockprot.kinds`` has for it."""

    name: str
    kind: str
    start: Any

    @abstractmethod
    def spec(self) -> dict[str, Any]:
        """What that script needs to know."""

    @abstractmethod
    def html(self, state: Mapping[str, Any]) -> str:
        """Native inputs, disabled until the script takes charge of them."""


Control = Choice | Budget | Scripted
