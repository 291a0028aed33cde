"""The lab's two kinds of control. ``static/lab/controls.js`` runs them."""

import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...reading.networks.direction import VOCABULARY
from ...support.text import escape
from ..engine.controls import Scripted, marks_html
from ..engine.formulas import evaluate, parse
from .values import LIMITS, Columns


@dataclass(frozen=True)
class Network(Scripted):
    """A control whose value is a network. Formulas see its columns, such as ``weight``, by name.

    Its menu offers the `examples` and then the `experiments`, as examples.py describes them. With
    `rewiring`, links can only be moved.
    """

    start: Columns
    examples: Sequence[Mapping[str, Any]] = ()
    rewiring: bool = False
    title: str = ""
    experiments: Sequence[Mapping[str, Any]] = ()
    name = kind = "network"

    def spec(self) -> dict[str, Any]:
        return {
            "limits": LIMITS,
            "vocabulary": VOCABULARY,
            "examples": list(self.examples),
            "experiments": list(self.experiments),
            "rewiring": self.rewiring,
        }

    def html(self, state: Mapping[str, Any]) -> str:
        if self.rewiring:
            return f'<p class="sp-control sp-heading">{escape(self.title)}</p>'
        options = [
            f'<option value="{i}">{html.escape(entry["title"])}</option>'
            for i, entry in enumerate([*self.examples, *self.experiments])
        ]
        examples, experiments = options[: len(self.examples)], options[len(self.examples) :]
        return (
            '<label class="sp-control sp-examples"><span class="sp-label">Network</span>'
            f'<select disabled><option value="-1" hidden>Start from…</option>{"".join(examples)}'
            f'<optgroup label="Things to try">{"".join(experiments)}</optgroup></select></label>'
        )


@dataclass(frozen=True)
class Amount(Scripted):
    """Any number from `least` to `most`, typed or set by a slider that passes through `stops`.

    `stops`, `least`, `when` (it is shown at all) and `mark` (a value to label) are formulas.
    `least` sees only the controls and frames. A `pinned` one stands in the lab's scoreboard.
    """

    name: str
    label: str
    start: float
    stops: str
    most: float
    least: str = "0"
    when: str = "True"
    mark: str = "0"
    mark_text: str = ""
    steps: int = 100
    digits: int = 3
    pinned: bool = False
    kind = "amount"

    def spec(self) -> dict[str, Any]:
        formulas = {key: parse(getattr(self, key)) for key in ("stops", "least", "when", "mark")}
        return formulas | {"most": self.most, "mark_text": self.mark_text, "digits": self.digits}

    def html(self, state: Mapping[str, Any]) -> str:
        return "" if self.pinned else self.inputs(state)

    def inputs(self, state: Mapping[str, Any]) -> str:
        value, stops = state[self.name], evaluate(parse(self.stops), state)
        step = round(np.interp(value, stops, np.linspace(0, self.steps, len(stops))))
        hidden = "" if evaluate(parse(self.when), state) else " hidden"
        return (
            f'<div class="sp-control sp-amount"{hidden}><label class="sp-label">{self.label} '
            f'<input type="number" name="{self.name}-exact" step="any" value="{value:.6g}" '
            f'autocomplete="off" disabled></label><input type="range" name="{self.name}" '
            f'aria-label="{self.label}" min="0" max="{self.steps}" value="{step}" disabled>'
            f"{marks_html([])}</div>"
        )
