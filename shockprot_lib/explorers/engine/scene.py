"""An explorer as plain data: what a page needs in order to run it with no kernel."""

import html
import inspect
import json
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from ...support.text import escape
from .charts import Panel, filled_spec, still_picture, to_vega
from .controls import BUDGET_STEPS, Budget, Choice, Control, Scripted, budget_at
from .formulas import evaluate, parse, parse_template

Frame = Callable[..., Mapping[str, Any]]
_STATES_SAMPLED = 40
_DOWNLOAD_BUTTON = (
    '<button type="button" class="sp-download" disabled>Download table (CSV)</button>'
)


def _plain(value: Any) -> Any:
    """JSON for a value of NumPy or pandas. Arrays keep 12 digits, which lightens the page."""
    if not hasattr(value, "__array__"):
        raise TypeError(f"A page can hold numbers, text and arrays, but no {type(value).__name__}.")
    array = np.asarray(value)
    if array.ndim and array.dtype.kind == "f":
        return np.reshape([float(f"{x:.12g}") for x in array.flat], array.shape).tolist()
    return array.tolist()


def _array(value: Any) -> Any:
    """The inverse of `_plain`. An empty list may be a list of indices, so it holds integers."""
    if not isinstance(value, list):
        return value
    return np.array(value) if value else np.array([], dtype=int)


def _titled(panel: Panel, picture: str) -> str:
    return (
        f'<p class="sp-title"><b>{escape(panel.title)}</b> {escape(panel.note)}</p>'
        f'<div class="sp-picture" role="img" aria-label="{html.escape(panel.description)}" '
        f'style="height:{panel.height}px">{picture}</div>'
    )


def _panel_html(
    panel: Panel, compiled: Mapping[str, Any], state: Mapping[str, Any], stills: bool
) -> str:
    shown, wide = evaluate(compiled["when"], state), evaluate(compiled["wide"], state)
    picture = ""
    if stills and shown:
        picture = still_picture(compiled, state, 690 if wide else 340)
    classes = "sp-panel sp-wide" if wide else "sp-panel"
    hidden = "" if shown else " hidden"
    return f'<div class="{classes}"{hidden}>{_titled(panel, picture)}</div>'


def _control_spec(control: Control) -> dict[str, Any]:
    keys = ("name", "kind", "values", "texts", "synonyms")
    spec = {key: getattr(control, key, None) for key in keys}
    if isinstance(control, Scripted):
        spec |= control.spec()
    return spec


def still(panel: Panel, state: Mapping[str, Any], width: int) -> str:
    """A panel that will never move, with its title."""
    return _titled(panel, still_picture(to_vega(panel.compile()), state, width))


@dataclass(frozen=True)
class View:
    """A part that is no chart. The script that ``shockprot.views`` has under its name draws it.

    `still` takes the state and gives the HTML that stands in where no script runs.
    """

    name: str
    still: Callable[[Mapping[str, Any]], str] | None = None

    def html(self, state: Mapping[str, Any], stills: bool) -> str:
        picture = self.still(state) if stills and self.still else ""
        return f'<div class="sp-view sp-{self.name}" data-view="{self.name}">{picture}</div>'


class Scene:
    """Controls, the numbers behind them and the panels that draw them. See `Explorer`."""

    def __init__(
        self,
        controls: Sequence[Control],
        frames: Sequence[Frame],
        formulas: Mapping[str, str],
        panels: Sequence[Panel | View],
        readout: str,
        download: Mapping[str, str],
        classes: Sequence[str] = (),
    ) -> None:
        self._classes = "".join(f"{name} " for name in classes)
        self.controls = {control.name: control for control in controls}
        if len(self.controls) < len(controls):
            raise ValueError(f"Two controls have one name, among {[c.name for c in controls]}.")
        self.panels = panels
        self._pool: dict[str, int] = {}
        tabulated = [self._tabulate(frame) for frame in frames]
        self._arrays = [_array(json.loads(text)) for text in self._pool]
        self.spec: dict[str, Any] = {
            "controls": [_control_spec(control) for control in controls],
            "frames": tabulated,
            # NumPy gives the items of a mixed list one type, and the browser must see the same.
            "pool": [x.tolist() if isinstance(x, np.ndarray) else x for x in self._arrays],
            "formulas": [[name, parse(formula)] for name, formula in formulas.items()],
            "panels": [to_vega(panel.compile()) for panel in panels if isinstance(panel, Panel)],
            "readout": parse_template(readout),
            "download": [[name, parse(formula)] for name, formula in download.items()],
        }
        self.start = {control.name: control.start for control in controls}
        self.spec["longest"] = self._rehearse()

    @property
    def has_views(self) -> bool:
        """Whether it needs the lab's scripts, which draw every `View`."""
        return any(isinstance(part, View) for part in self.panels)

    def _choice(self, name: str) -> Choice:
        control = self.controls.get(name)
        if not isinstance(control, Choice):
            raise ValueError(f"A frame takes {name!r}, which is not a Slider or a Choice.")
        return control

    def _tabulate(self, frame: Frame) -> dict[str, Any]:
        """Call a frame at every setting of the controls it names. Equal results are stored once."""
        if not callable(frame):
            raise ValueError("A frame is a function that returns a dict, as in lambda: {'n': 3}.")
        names = list(inspect.signature(frame).parameters)
        settings = product(*(self._choice(name).values for name in names))
        results = [frame(**dict(zip(names, setting, strict=True))) for setting in settings]
        keys = list(results[0]) if isinstance(results[0], Mapping) else []
        if not all(isinstance(found, Mapping) and found.keys() >= set(keys) for found in results):
            raise ValueError(f"The frame of {names} must always return a dict with the same keys.")

        def store(key: str, value: Any) -> int:
            try:
                text = json.dumps(value, allow_nan=False, default=_plain)
            except TypeError as error:
                raise ValueError(f"The frame's {key!r} cannot be stored. {error}") from None
            except ValueError:
                raise ValueError(f"The frame's {key!r} holds NaN or infinity.") from None
            return self._pool.setdefault(text, len(self._pool))

        cells = [[store(key, result[key]) for key in keys] for result in results]
        return {"controls": names, "keys": keys, "cells": cells}

    def lookup(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The controls' values, and what the frames hold for them."""
        state = dict(values)
        for name, given in self.controls.items():
            if given.kind == "network":
                state.update({column: _array(cells) for column, cells in values[name].items()})
        for frame in self.spec["frames"]:
            row = 0
            for control in map(self._choice, frame["controls"]):
                row = row * len(control.values) + control.index(values[control.name])
            cells = zip(frame["keys"], frame["cells"][row], strict=True)
            state.update({key: self._arrays[cell] for key, cell in cells})
        return state

    def state(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Every named quantity at one setting of the controls."""
        state = self.lookup(values)
        for name, formula in self.spec["formulas"]:
            state[name] = evaluate(formula, state)
        return state

    def readout(self, values: Mapping[str, Any]) -> str:
        """The sentence under the controls."""
        return evaluate(self.spec["readout"], self.state(values))

    def _sampled_values(self) -> Iterator[dict[str, Any]]:
        rng = random.Random(0)
        choices = [c for c in self.controls.values() if isinstance(c, Choice)]
        for _ in range(_STATES_SAMPLED):
            ends = rng.random() < 0.3  # Special cases live at the ends of sliders.
            values = dict(self.start)
            for choice in choices:
                options = [choice.values[0], choice.values[-1]] if ends else choice.values
                values[choice.name] = rng.choice(options)
            if isinstance(self.controls.get("C"), Budget):
                step = rng.choice((0, BUDGET_STEPS)) if ends else rng.randrange(BUDGET_STEPS)
                scale = self.lookup(values).get("scale")
                if not isinstance(scale, dict) or not scale.keys() >= {"budgets", "marks"}:
                    raise ValueError(
                        "A Budget needs a frame that returns its scale, as in "
                        "lambda: {'scale': budget_scale(minimum, maximum, {})}."
                    )
                values["C"] = budget_at(step, scale)
            yield values

    def _rehearse(self) -> list[str]:
        """Work everything out at some settings, so that a mistake shows before a reader meets it.

        Returns sentences to reserve room for, so that the panels never move during a drag.
        """
        sentences, untried = set(), dict(enumerate(self.spec["panels"]))
        for values in self._sampled_values():
            state = self.state(values)
            sentences.add(evaluate(self.spec["readout"], state))
            for i in [i for i, panel in untried.items() if evaluate(panel["when"], state)]:
                evaluate(untried[i]["wide"], state)
                filled_spec(untried.pop(i), state)
        for _, column in self.spec["download"]:
            evaluate(column, state)
        longest_first = sorted(sentences, key=lambda text: (-len(text), text))
        return [f"{text} 0000" for text in longest_first[:3]]

    def body(self, values: Mapping[str, Any], *, stills: bool) -> str:
        """The read-out and the panels' frames, with or without a still picture in each."""
        state = self.state(values)
        # In an attribute, so that they do not show where the style sheet is missing.
        spacers = map(html.escape, self.spec["longest"])
        room = "".join(f'<p aria-hidden="true" data-room="{text}"></p>' for text in spacers)
        charts = iter(self.spec["panels"])
        figures = []
        for part in self.panels:
            if isinstance(part, View):
                figures.append(part.html(state, stills))
            else:
                figures.append(_panel_html(part, next(charts), state, stills))
        button = _DOWNLOAD_BUTTON if self.spec["download"] else ""
        sentence = escape(evaluate(self.spec["readout"], state))
        return (
            f'<div class="sp-readout"><p role="status">{sentence}</p>{room}</div>'
            f'<div class="sp-panels">{"".join(figures)}</div>'
            f'<div class="sp-actions">{button}</div>'
        )

    def html(self, values: Mapping[str, Any], *, stills: bool = True) -> str:
        """The whole explorer for a page: a still picture until the site's script wakes it."""
        state = self.state(values)

        def inputs(control: Control) -> str:
            if isinstance(control, Scripted):
                return control.html(state)
            if isinstance(control, Budget):
                return control.html(values[control.name], state["scale"])
            return control.html(values[control.name])

        form = "".join(map(inputs, self.controls.values()))
        contents = {"spec": self.spec, "values": values}
        data = json.dumps(contents, separators=(",", ":"), default=_plain)
        data = data.replace("<", "\\u003c")  # A label must not be able to close the script.
        return (
            f'<div class="sp-explorer {self._classes}tex2jax_ignore mathjax_ignore" role="group" '
            f'aria-label="Explorer"><form class="sp-controls" autocomplete="off">{form}</form>'
            f'{self.body(values, stills=stills)}<script type="application/json">{data}</script>'
            "</div>"
        )
