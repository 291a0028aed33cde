"""Altair charts fed by an explorer's formulas, in the book's colours."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np
import vl_convert

from ...support.palette import GREY, MEAN, PROTECTED
from .formulas import Tree, evaluate, parse

_ROWS, _LIVE = "rows:", "live:"
_INK = "currentColor"  # Text follows the page, so one drawing serves both themes.
_FONT = "Helvetica, Arial, sans-serif"
_CONFIG = {
    "aria": False,  # A panel has one description; a label on every bar would bury it.
    "background": "transparent",
    "font": _FONT,
    "view": {"stroke": None},
    "text": {"color": _INK, "fontSize": 12},
    "rule": {"color": _INK},
    "axis": {
        "labelColor": _INK, "titleColor": _INK, "domainColor": GREY, "tickColor": GREY,
        "gridColor": GREY, "gridOpacity": 0.2, "labelFontSize": 11, "titleFontSize": 12,
        "titleFontWeight": "normal", "tickCount": 5, "labelSeparation": 6,
    },
    "axisX": {"grid": False},
    # Room for the widest label, so that the plot holds still when the labels change.
    "axisY": {"minExtent": 38},
    "legend": {
        "labelColor": _INK, "titleColor": _INK, "labelFontSize": 12, "orient": "top", "title": None,
    },
}  # fmt: skip


def rows(**columns: str | float) -> alt.NamedData:
    """Chart data with a formula for each column. Single values repeat down their column."""
    return alt.NamedData(name=_ROWS + json.dumps(columns, default=str))


def live(formula: str | float) -> alt.ExprRef:
    """A chart property, such as one end of an axis, that follows a formula."""
    return alt.ExprRef(expr=f"{_LIVE}{formula}")


def pointable(chart: alt.Chart, control: str, option: str) -> alt.Chart:
    """An unseen copy of a chart of points or rules, to be layered beneath it.

    It glows near the pointer, and a click or a tap there sets `control` to the formula `option`.
    A row whose `option` is not among the control's values cannot be pointed at.
    """
    columns = json.loads(chart.data.name.removeprefix(_ROWS))
    copy = chart.properties(data=rows(**columns, sets=repr(control), option=option))
    places = {name: chart.encoding[name] for name in ("x", "y", "x2", "y2")}
    copy.encoding = alt.FacetedEncoding(**places)
    if places["x2"] is alt.Undefined:
        return copy.mark_circle(size=1000, color=MEAN, opacity=0)
    return copy.mark_rule(strokeWidth=12, strokeCap="round", color=MEAN, opacity=0)


def named_bars(
    table: alt.Chart, count: int, longest: str, color: Any, whole: str, kept: str = ""
) -> alt.TopLevelMixin:
    """Rows of a title and a figure, above bars of length `whole` that are thin beyond `kept`."""
    place = f"arange(len({whole}))"
    thick = alt.Chart(rows(row=place, left="0", right=kept or whole))
    bars = [thick.mark_rule(color=color, strokeWidth=6, yOffset=11)]
    if kept:
        thin = alt.Chart(rows(row=place, left=kept, right=whole))
        bars.append(thin.mark_rule(color=PROTECTED, strokeWidth=2, yOffset=11))
    row = alt.Y("row:Q", axis=None, scale=alt.Scale(domain=[count - 0.3, -0.4], nice=False))
    scale = alt.Scale(domain=live(f"[0, {longest}]"), nice=False)
    span = alt.X("left:Q", axis=None, scale=scale), alt.X2("right:Q")
    weight = alt.ExprRef(expr="datum.chosen ? 'bold' : 'normal'")
    room = alt.ExprRef(expr="width - 58")
    return alt.layer(
        *(bar.encode(row, *span) for bar in bars),
        table.mark_text(align="left", x=0, limit=room, fontWeight=weight).encode(
            row, text="title:N", tooltip="title:N"
        ),
        table.mark_text(align="right", x="width", fontWeight=weight).encode(row, text="figure:N"),
    )


@dataclass(frozen=True)
class Panel:
    """One picture of an explorer.

    `description` is read to those who cannot see it, and `note` is printed under the title.
    `wide` (the panel takes a whole row) and `when` (it is shown at all) are formulas, or
    simply True or False.
    """

    title: str
    chart: alt.TopLevelMixin
    description: str
    note: str = ""
    height: int = 220
    wide: str | bool = "False"
    when: str | bool = "True"

    def compile(self) -> dict[str, Any]:
        """The Vega-Lite specification, with the formulas behind its tables and signals."""
        tables: dict[str, str] = {}
        signals: dict[str, str] = {}

        def rename(part: Any) -> Any:
            if isinstance(part, list):
                return [rename(item) for item in part]
            if not isinstance(part, dict):
                return part
            if str(part.get("name")).startswith(_ROWS) and len(part) == 1:
                return {"name": tables.setdefault(part["name"], f"table{len(tables)}")}
            if str(part.get("expr")).startswith(_LIVE) and len(part) == 1:
                return {"expr": signals.setdefault(part["expr"], f"live{len(signals)}")}
            return {key: item if key == "datasets" else rename(item) for key, item in part.items()}

        spec = rename(self.chart.to_dict(validate=False))
        spec.update(config=_CONFIG, height=self.height, padding=6)
        spec["autosize"] = {"type": "fit", "contains": "padding"}
        columns = {}
        for key, name in tables.items():
            formulas = json.loads(key.removeprefix(_ROWS))
            columns[name] = {column: parse(formula) for column, formula in formulas.items()}
        return {
            "spec": spec,
            "wide": parse(self.wide),
            "when": parse(self.when),
            "signals": {name: parse(key.removeprefix(_LIVE)) for key, name in signals.items()},
            "tables": columns,
        }


def to_vega(panel: Mapping[str, Any]) -> dict[str, Any]:
    """A compiled panel with its chart in Vega, which spares the reader's browser that compiler."""
    spec = panel["spec"]
    params = [*spec.get("params", []), *({"name": name} for name in panel["signals"])]
    return {**panel, "spec": vl_convert.vegalite_to_vega({**spec, "width": 1, "params": params})}


def _columns(formulas: Mapping[str, Tree], state: Mapping[str, Any]) -> Sequence[np.ndarray]:
    columns = {name: np.atleast_1d(evaluate(tree, state)) for name, tree in formulas.items()}
    lengths = {name: len(column) for name, column in columns.items() if len(column) != 1}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"The columns of rows() must have one length, but theirs are {lengths}.")
    return np.broadcast_arrays(*columns.values())


def filled_spec(panel: Mapping[str, Any], state: Mapping[str, Any]) -> dict[str, Any]:
    """The Vega specification of a panel from `to_vega`, with the numbers of one state."""

    def filled(table: dict[str, Any]) -> dict[str, Any]:
        formulas = panel["tables"].get(table["name"])
        if formulas is None:
            return table
        records = zip(*(column.tolist() for column in _columns(formulas, state)), strict=True)
        return {**table, "values": [dict(zip(formulas, record, strict=True)) for record in records]}

    def valued(signal: dict[str, Any]) -> dict[str, Any]:
        formula = panel["signals"].get(signal["name"])
        if formula is None:
            return signal
        return {**signal, "value": np.asarray(evaluate(formula, state)).tolist()}

    spec = dict(panel["spec"])
    spec["data"] = [filled(table) for table in spec.get("data", [])]
    spec["signals"] = [valued(signal) for signal in spec.get("signals", [])]
    return spec


def still_picture(panel: Mapping[str, Any], state: Mapping[str, Any], width: int) -> str:
    """The same as SVG."""
    svg = vl_convert.vega_to_svg(filled_spec(panel, state) | {"width": width}, allowed_base_urls=[])
    return svg.replace("<svg", '<svg aria-hidden="true"', 1)
