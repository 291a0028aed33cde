"""The widget that turns a reader's own file into an explorer."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import ipywidgets as widgets
import networkx as nx

from ...datasets import isic
from ...games import cobb_douglas, coordination_game, friedkin_johnsen, quadratic_game
from ...leontief import input_output
from ...model import Model
from ...reading import ReadError
from ...reading.io_tables.accounts import set_accounts
from ...tables import domestic, merge_sectors
from ..engine.saved import ShowsWhenSaved
from ..standard.case import COBB_DOUGLAS, QUADRATIC, Case, is_slow
from ..standard.long_work import status
from ..standard.waterfilling import WaterfillingExplorer, explorer_of
from . import options
from .contents import Contents, note, noting, read_upload
from .picker import FilePicker

# Each model, with the name of its parameter and a value to start from.
_MODELS: dict[str, tuple[Callable[[Any, float], Model], str, float]] = {
    COBB_DOUGLAS: (cobb_douglas, "beta", 0.58),
    "Coordination game": (coordination_game, "rho", 1.0),
    "Friedkin–Johnsen opinions": (friedkin_johnsen, "attachment", 0.4),
    QUADRATIC: (quadratic_game, "beta", 0.05),
}
_LISTS = (*options.ACCOUNTS, "leave out")  # A table fills these, once it has been read.


def _row(controls: dict[str, widgets.ValueWidget]) -> widgets.Box:
    box = widgets.Box(list(controls.values()), layout={"flex_flow": "row wrap"})
    return box.add_class("sp-upload-options")


def _close(widget: widgets.Widget) -> None:
    """Closing a box leaves its children alive, and an explorer's panels hold megabytes."""
    for child in getattr(widget, "children", ()):
        _close(child)
    widget.close()


class FileExplorer(ShowsWhenSaved, widgets.VBox):
    """The widget that :func:`~shockprot_lib.explore_file` returns.

    Attributes
    ----------
    controls : dict
        Its ipywidgets: ``"file"``, ``"kind"``, ``"model"``, ``"parameter"``, ``"sectors"``,
        ``"leave out"``, and one for each option of :func:`~shockprot_lib.read_network` and
        :func:`~shockprot_lib.read_io_table`.
    explorer : WaterfillingExplorer or None
        The explorer of the current file, once it has been read.
    network : networkx.DiGraph or None
        What was read, with the chosen output and consumption as attributes of its nodes.
    weights : dict or None
        The chosen consumption by sector, to pass as ``weights=``. None stands for equal weights.
    """

    def __init__(self) -> None:
        basic = {
            "file": FilePicker(self._start_file, description="Choose a file"),
            "kind": widgets.Dropdown(
                options=[options.NETWORK, options.TABLE], description="it holds"
            ),
            "output": widgets.Dropdown(description="output"),
            "consumption": widgets.Dropdown(description="consumption"),
            "imports": widgets.Dropdown(description="imports"),
            "sectors": widgets.Dropdown(options=list(options.SECTORS), description="sectors"),
            "model": widgets.Dropdown(options=list(_MODELS), description="model"),
            "parameter": widgets.FloatText(step=0.01),
            "rows": widgets.Dropdown(options=options.ROWS, description="rows"),
            "undirected": widgets.Checkbox(description="undirected"),
        }
        further = options.further_controls()
        further["leave out"] = widgets.SelectMultiple(
            description="leave out", rows=4, layout={"width": "604px"}
        )
        self.controls = basic | further
        self.explorer: WaterfillingExplorer | None = None
        self.network: nx.DiGraph | None = None
        self.weights: dict[Hashable, float] | None = None
        self._model: Model | None = None
        self._contents: Contents | None = None
        self._name: str | None = None
        self._view: dict[str, Any] = {}  # the budget and objective, which outlast a change of β
        self._quiet = False
        self._message = widgets.HTML().add_class("sp-upload-result")
        self._place = widgets.VBox().add_class("sp-upload-result")
        self._fold = widgets.Accordion([_row(further)], titles=["Options for an ambiguous file"])
        super().__init__([_row(basic), self._fold, self._message, self._place])
        for name in ("sp-upload", "tex2jax_ignore", "mathjax_ignore"):
            self.add_class(name)
        handlers = {"model": self._choose_model, "parameter": self._choose_parameter}
        handlers |= dict.fromkeys([*_LISTS, "sectors"], self._choose_from_list)
        for name, control in self.controls.items():
            control.observe(handlers.get(name, self._read_again), "value")
        self._choose_model()

    @property
    def model(self) -> Model | None:
        """The model that the explorer shows, or None while there is no explorer."""
        if self._model is None or self.explorer is None:
            return None
        beta = self.explorer.values.get("beta", self._model.beta)  # A program may have moved it.
        return self._model if beta == self._model.beta else self._model.with_beta(beta)

    @property
    def _is_table(self) -> bool:
        return bool(self.controls["kind"].value == options.TABLE)

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Set several controls without a reading of the file for each."""
        self._quiet = True
        try:
            yield
        finally:
            self._quiet = False

    def _start_file(self, name: str, refusal: str | None) -> None:
        with self._quietly():
            # What settled the last file may well fit this one, and read it wrongly.
            if self._name not in (None, name):
                for option in options.FURTHER:
                    self.controls[option].value = options.unset(option)
                for option in _LISTS:
                    self.controls[option].options = ()
                self.controls["sectors"].index = 0
        self._name, self._contents = name, None
        self._clear(f"⚠ {name}: {refusal}" if refusal else "")
        self._arrange()

    def _read_again(self, change: Any) -> None:
        if self._quiet:
            return
        if isinstance(change["owner"], widgets.Text) and (values := options.pasted(change["new"])):
            with self._quietly():
                change["owner"].value = ""
                for option, value in values.items():
                    if option in options.ACCOUNTS:  # The list is filled once the table is read.
                        self.controls[option].options = [value]
                    self.controls[option].value = value
        self._contents = None
        self._refresh()

    def _choose_from_list(self, _change: Any) -> None:
        if not self._quiet:
            self._refresh()

    def _choose_model(self, _change: Any = None) -> None:
        parameter = self.controls["parameter"]
        previous = parameter.value
        _, parameter.description, start = _MODELS[self.controls["model"].value]
        self._clear("")
        parameter.value = start
        if previous == start:  # Otherwise that change has refreshed the widget already.
            self._refresh()

    def _choose_parameter(self, change: Any) -> None:
        if self.explorer is None or self.explorer.values.get("beta") != change["new"]:
            self._refresh()

    def _clear(self, message: str) -> None:
        """Take the results away, so that they are never read as those of the next request."""
        explorer, self.explorer, self._place.children = self.explorer, None, ()
        self.network = self.weights = self._model = None
        if explorer is not None:
            self._view = explorer.values
            _close(explorer)
        self._message.value = status(message)

    def _refresh(self) -> None:
        if self.controls["file"].value:
            self._clear("Working…")
            self._show()
        elif self._is_table:
            self._clear(
                "Choose an xlsx or CSV file: a table, or a list with one flow on each line."
            )
        else:
            self._clear("Choose an edge list, a matrix or a graph file.")
        self._arrange()

    def _applying(self) -> tuple[str, ...]:
        """The options that the reader of this kind of file takes."""
        return options.OF_TABLES if self._is_table else options.OF_NETWORKS

    def _chosen(self, account: str) -> str | None:
        """The row or column that is picked as the output, the consumption or the imports."""
        on_offer = self._contents is not None and self._contents.accounts
        return self.controls[account].value if on_offer else None

    def _arrange(self) -> None:
        """Hide the controls that would have no effect."""
        shown = {"file", "kind", *self._applying()}
        if self._contents is not None and self._contents.accounts:
            shown.update(options.ACCOUNTS)
        if self._contents is not None and self._is_table:
            shown.update(["leave out", "sectors"])
        if self._chosen("output") is None:
            shown.update(["model", "parameter"])
            shown.discard("imports")  # The domestic shares need the output.
        for name, control in self.controls.items():
            control.layout.display = None if name in shown else "none"

    def _show(self) -> None:
        try:
            if self._contents is None:
                self._view = {}
                self._contents = self._read()
            notes = list(self._contents.notes)
            if self._is_table:
                notes += self._take_table(self._contents)
            else:
                self.network = self._contents.network
            with noting(notes):
                self.explorer = self._explore()
            self._place.children = (self.explorer,)
        except KeyboardInterrupt:
            notes = ["Stopped. Choose the file again, or change an option."]
        except Exception as error:  # Jupyter would hide a callback's traceback in its log.
            notes = self._explain(error)
        self._message.value = status(*notes)

    def _explain(self, error: Exception) -> list[str]:
        text = str(error) or type(error).__name__
        lines = f"⚠ {text}".splitlines()
        if isinstance(error, ReadError):
            gives_call = bool(error.choices) or error.option in ("flows", "where")
            if gives_call or error.option in options.FURTHER:
                self._fold.selected_index = 0
            if gives_call:
                lines.append("You can paste a whole call into any of the options' boxes.")
            elif error.suggests_io_table:
                lines.append(f"To read it that way here, set “it holds” to “{options.TABLE}”.")
        elif self.network is not None and self._chosen("output") is not None:
            self._fold.selected_index = 0
            lines.append("To remove a sector here, click it in the list “leave out”.")
        return lines

    def _read(self) -> Contents:
        given = {n: options.argument(n, self.controls[n].value) for n in self._applying()}
        contents = read_upload(self.controls["file"].value[0], self._is_table, given)
        if self._is_table:
            with self._quietly():
                self._fill_lists(contents)
        return contents

    def _fill_lists(self, table: Contents) -> None:
        """A choice that is still on offer stays, as when only the year has changed."""
        names = [account.name for account in table.accounts]
        for option in options.ACCOUNTS:
            control = self.controls[option]
            chosen = control.value
            control.options = options.offers(option, table.accounts)
            control.index = 0
            if chosen in names:
                control.value = chosen
        sectors = self.controls["leave out"]
        unwanted = [sector for sector in sectors.value if sector in table.network]
        sectors.options = list(table.network)
        sectors.value = unwanted

    def _take_table(self, contents: Contents) -> list[str]:
        """Set `network` and `weights`, and say what was changed or is left to choose."""
        network = contents.network.copy()
        output, consumption = self._chosen("output"), self._chosen("consumption")
        imports = output and self._chosen("imports")
        changes = set_accounts(network, contents.accounts, output, consumption, imports)
        unwanted = self.controls["leave out"].value
        network.remove_nodes_from(unwanted)
        if imports:
            network = domestic(network)
        if column := options.SECTORS[self.controls["sectors"].value]:
            network = merge_sectors(network, isic(network)[column])
        self.network = network
        self.weights = nx.get_node_attributes(network, "consumption") or None
        notes = [note(change) for change in changes]
        if unwanted:
            notes.append(f"You have left out {', '.join(map(repr, unwanted))}.")
        if contents.accounts and output is None:
            notes.append("Choose the “output” to give each sector its own shares, in place of β.")
        if contents.accounts and consumption is None:
            notes.append("Choose the “consumption” to weigh the sectors as households do.")
        return notes

    def _build(self) -> tuple[Model, str]:
        """The chosen model, and its name in the downloaded table."""
        if self._chosen("output") is not None:
            return input_output(self.network), "Input-output, own shares"
        game, value = self.controls["model"].value, self.controls["parameter"].value
        build, name, _ = _MODELS[game]
        if name != "beta":
            game = f"{game}, {name} = {value:.12g}"
        return build(self.network, value), game

    def _explore(self) -> WaterfillingExplorer:
        model, game = self._build()
        self._model, weights = model, self.weights

        def case(other: Model) -> Case:
            return replace(Case.of(other, weights=weights), game=game)

        objective = "mean" if is_slow(model) else self._view.get("objective", "both")
        explorer = explorer_of(model, case, self._view.get("C"), objective)
        slider = explorer.controls.get("beta")
        if slider is not None:
            # The reader has one control for β, ours. Programs may still set the explorer's.
            boxes = explorer.children[0]
            boxes.children = [box for box in boxes.children if slider not in box.children]
            widgets.dlink((slider, "value"), (self.controls["parameter"], "value"))
        return explorer

    def __repr__(self) -> str:
        return "FileExplorer(open this notebook in Jupyter to choose a file)"


def explore_file() -> FileExplorer:
    """A widget for Jupyter: upload a network or an input-output table, explore it, save the plan.

    For a table, pick its output and its consumption from lists. The model is then
    :func:`input_output`, and the consumption gives the weights. Further lists apply
    :func:`domestic`, and name or merge the sectors by :func:`datasets.isic`. The widget's
    ``network``, ``model`` and ``weights`` hand what it shows back to Python.

    A problem with the file or the model appears as a message in the widget. It takes the files
    that :func:`read_network` and :func:`read_io_table` do, with up to 100,000 nodes. Above 1,000
    nodes it shows the mean, and computes the total only when that is chosen.

    Returns
    -------
    FileExplorer

    Examples
    --------
    >>> import shockprot_lib as sl
    >>> widget = sl.explore_file()
    >>> print(widget.network, widget.model)  # until a file is chosen
    None None
    """
    return FileExplorer()
