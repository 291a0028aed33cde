"""An explorer in Jupyter: ipywidgets controls above the same panels that the site shows."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from ...support.text import escape
from . import assets
from .charts import Panel
from .controls import (
    BUDGET_STEPS,
    Budget,
    Choice,
    Menu,
    Search,
    Slider,
    budget_at,
    marks_html,
    step_of,
)
from .saved import ShowsWhenSaved
from .scene import Frame, Scene, View


def load_assets(widget: anywidget.AnyWidget, scene: Scene) -> None:
    """Give a widget the script and the style that its scene needs."""
    # Bundling Vega takes seconds, and a page of the site loads its own copy.
    if not os.environ.get(assets.BUILDING_SITE):
        script, style = (assets.lab_script(), assets.lab_style()) if scene.has_views else ("", "")
        widget._esm = script + assets.widget_script()
        widget._css = assets.read("explorer.css") + style


class _Panels(anywidget.AnyWidget):
    spec = traitlets.Dict().tag(sync=True)
    body = traitlets.Unicode().tag(sync=True)
    values = traitlets.Dict().tag(sync=True)

    def __init__(self, scene: Scene, values: Mapping[str, Any]) -> None:
        load_assets(self, scene)
        body = scene.body(values, stills=False)
        super().__init__(spec=scene.spec, body=body, values=dict(values))


def _styled(box: widgets.DOMWidget, *classes: str) -> widgets.DOMWidget:
    for name in classes:
        box.add_class(name)
    return box


class ShowsScene(ShowsWhenSaved):
    """For a widget that has a scene, and the `values` of that scene's controls."""

    _scene: Scene
    values: Any

    @property
    def state(self) -> dict[str, Any]:
        """Every quantity that the frames and formulas define, at the current values."""
        return self._scene.state(self.values)

    @property
    def readout(self) -> str:
        """The sentence now shown."""
        return self._scene.readout(self.values)


class Explorer(ShowsScene, widgets.VBox):
    """A few controls, a few linked panels and one sentence, defined once.

    In Jupyter it is a box of ipywidgets. On the book's site, native inputs drive the same panels
    with no kernel. In print it is a still picture.

    Parameters
    ----------
    controls : list of Slider, Choice, Menu, Search or Budget
        What the reader can move.
    frames : list of functions
        Each takes some of the sliders and choices by name and returns a dict of numbers, strings
        and arrays. Python calls it in advance for every setting of those controls.
    formulas : dict
        Further quantities, as NumPy expressions that are worked out at each move.
    panels : list of Panel
        The pictures.
    readout : str
        The sentence, with formulas in braces as in an f-string.
    download : dict
        A formula for each column of a table that the reader can save.

    Attributes
    ----------
    controls : dict
        The ipywidgets control of each name. Its ``value`` can be read, set and observed.
    """

    def __init__(
        self,
        *,
        controls: Sequence[Choice | Budget],
        frames: Sequence[Frame] = (),
        formulas: Mapping[str, str] | None = None,
        panels: Sequence[Panel | View],
        readout: str,
        download: Mapping[str, str] | None = None,
    ) -> None:
        self._scene = scene = Scene(
            controls, frames, formulas or {}, panels, readout, download or {}
        )
        self.controls: dict[str, widgets.ValueWidget] = {}
        self._settling = False
        self._scale: Mapping[str, Any] = {}
        boxes = [self._budget(c) if isinstance(c, Budget) else self._choice(c) for c in controls]
        self._panels = _Panels(scene, scene.start)
        self._panels.on_msg(self._pointed)
        super().__init__([_styled(widgets.Box(boxes), "sp-controls"), self._panels])
        _styled(self, "sp-explorer", "sp-in-notebook", "tex2jax_ignore", "mathjax_ignore")
        self._settle()
        for control in self.controls.values():
            control.observe(self._settle, "value")

    def _pointed(self, _panels: _Panels, values: Mapping[str, Any], _buffers: Any) -> None:
        self.set(**values)

    def _choice(self, control: Choice) -> widgets.DOMWidget:
        options = list(zip(control.texts, control.values, strict=True))
        if isinstance(control, Search):
            return self._search(control, widgets.Dropdown(options=options, value=control.start))
        kind = widgets.ToggleButtons
        if isinstance(control, Slider):
            kind = widgets.SelectionSlider
        elif isinstance(control, Menu):
            kind = widgets.Dropdown
        widget = self.controls[control.name] = kind(
            options=options, value=control.start, tooltip=control.label
        )
        parts = [widgets.HTML(escape(control.label)), widget]
        if isinstance(control, Slider) and control.marks:
            parts.append(widgets.HTML(marks_html(control.marks)))
        return _styled(widgets.VBox(parts), "sp-control", f"sp-{control.kind}")

    def _search(self, control: Search, chosen: widgets.Dropdown) -> widgets.DOMWidget:
        """A box that empties after each choice, and a menu of the other matches."""
        self.controls[control.name] = chosen
        box = widgets.Combobox(options=control.texts, continuous_update=False)
        others = widgets.Dropdown(tooltip="Other matches", layout={"display": "none"})
        widgets.dlink((chosen, "label"), (box, "placeholder"))

        def choose(change: Any) -> None:
            if found := control.matches(change["new"]):
                chosen.index, box.value = found[0], ""
                heading = (f"Other matches for “{change['new']}”", None)
                others.index = None  # Or the old place would choose among the new matches.
                others.options = [heading, *((control.texts[i], i) for i in found[1:])]
                others.index = 0
                others.layout.display = None if found[1:] else "none"

        def choose_other(change: Any) -> None:
            if change["new"] is not None:
                chosen.index = change["new"]

        box.observe(choose, "value")
        others.observe(choose_other, "value")
        parts = [widgets.HTML(escape(control.label)), box, others]
        return _styled(widgets.VBox(parts), "sp-control", "sp-search")

    def _budget(self, control: Budget) -> widgets.DOMWidget:
        exact = self.controls["C"] = widgets.FloatText(control.start, description=control.label)
        self._track = widgets.IntSlider(max=BUDGET_STEPS, readout=False, tooltip=control.label)
        self._marks = widgets.HTML()
        self._track.observe(self._drag, "value")
        return _styled(widgets.VBox([exact, self._track, self._marks]), "sp-control", "sp-budget")

    def _drag(self, change: Any) -> None:
        if not self._settling:
            self.controls["C"].value = budget_at(change["new"], self._scale)

    def _settle(self, _change: Any = None) -> None:
        """Keep the budget on its scale, which other controls may have moved, and redraw."""
        if self._settling:
            return
        self._settling = True
        try:
            if isinstance(self._scene.controls.get("C"), Budget):
                scale, C = self._scene.lookup(self.values)["scale"], self.controls["C"].value
                least, most = scale["budgets"][0], scale["budgets"][-1]
                # With another number of nodes the old budget means nothing; keep the thumb instead.
                if self._scale and self._scale["budgets"][0] != least:
                    C = budget_at(self._track.value, scale)
                self._scale = scale
                self.controls["C"].value = C = min(max(least, C), most)
                self._track.value = step_of(C, scale)
                self._marks.value = marks_html(scale["marks"])
            self._panels.values = self.values
        finally:
            self._settling = False

    @property
    def values(self) -> dict[str, Any]:
        """The current value of each control."""
        return {name: control.value for name, control in self.controls.items()}

    def set(self, **values: Any) -> None:
        """Move controls by name. If a value is not on its control, nothing moves."""
        wanted = dict(values)
        for name, value in values.items():
            control = self._scene.controls.get(name)
            if control is None:
                raise ValueError(f"No control is called {name!r}; there are {list(self.controls)}.")
            if isinstance(control, Choice):
                wanted[name] = control.values[control.index(value)]
        if "C" in wanted and isinstance(self._scene.controls["C"], Budget):
            least, *_, most = self._scene.lookup(self.values | wanted)["scale"]["budgets"]
            if not least <= wanted["C"] <= most:
                raise ValueError(f"C = {wanted['C']} is off the slider, {least} to {most}.")
        for name, value in wanted.items():
            if name != "C":
                self.controls[name].value = value
        if "C" in wanted:  # Last, since the others may rescale it.
            self.controls["C"].value = wanted["C"]

    def __repr__(self) -> str:
        return f"Explorer({self.readout})"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return {**super()._repr_mimebundle_(**options), "text/html": self._scene.html(self.values)}
