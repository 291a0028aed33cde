"""Check the options, tell the file's format and hand it to that format's reader."""

import gc
import os
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Literal

import networkx as nx

from .cells.comments import without_comments
from .cells.delimited import HEAD, read_delimited
from .cells.failures import Choice, ReadError, naming, reworded
from .cells.limits import free_memory
from .cells.source import load
from .cells.table import Table
from .cells.text import decode
from .cells.workbook import is_workbook, read_workbook
from .io_tables.long import Request
from .networks.attributes import Document, read_document
from .networks.columns import Options
from .networks.doubts import label_notes
from .networks.graph_formats import DICT_LINE, read_dict_lines, read_gml, read_json
from .networks.konect import KONECT, read_konect
from .networks.layout import read_table
from .networks.links import Links, build_graph
from .networks.pajek import read_pajek
from .networks.xml_formats import read_xml
from .wrong_reader import redirected, suggesting_io_table


def read_network(
    path: str | os.PathLike[str],
    *,
    layout: Literal["edges", "matrix"] | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    weight: str | int | Literal[False] | None = None,
    undirected: bool = False,
    rows: Literal["dependents", "suppliers"] = "dependents",
    sheet: str | None = None,
    delimiter: str | None = None,
    decimal: Literal[".", ","] | None = None,
    comments: bool | None = None,
    encoding: str | None = None,
) -> nx.DiGraph:
    """Read a network from an edge list, a square matrix or a graph file.

    An edge from ``i`` to ``j``, or an entry in row ``i`` and column ``j``, means that ``i``
    depends on ``j``. Options left at ``None`` are worked out from the file. Where the file can
    be read in two ways, the error names the option that settles it.

    Parameters
    ----------
    path : str or path-like
        A CSV, TSV or other delimited text file, an xlsx workbook, or a GraphML, GEXF, GML,
        Pajek, node-link JSON, KONECT or Matrix Market file, packed with gzip or not.
    layout : {"edges", "matrix"}, optional
        Whether a table has one edge on each row or is a square matrix.
    header : bool, optional
        Whether the first row of an edge list holds names, or whether a matrix has labels.
    columns : pair of str or int, optional
        An edge list's column that depends and the one it depends on, by name or by number
        counted from 1. Lines on which either is blank are then left out, with a warning.
    weight : str, int or False, optional
        The column or edge attribute that holds the weights. ``False`` counts each link as 1,
        so that an edge weighs the number of times that it is listed.
    undirected : bool, default False
        Make every link run both ways. A link given both ways with one weight counts once.
    rows : {"dependents", "suppliers"}, default "dependents"
        ``"suppliers"`` reverses every edge, for files in which a row (or an edge's source)
        supplies the column (or target), as in an input-output table. Columns with names such
        as supplier and buyer need no option.
    sheet : str, optional
        The name of the workbook's sheet.
    delimiter : str, optional
        The character between cells. ``" "`` stands for any run of spaces and tabs.
    decimal : {".", ","}, optional
        The decimal mark. The other one may then separate thousands.
    comments : bool, optional
        Whether lines that begin with ``#`` or ``%`` are comments.
    encoding : str, optional
        The encoding of a text file that is not UTF-8, UTF-16 or Windows-1252.

    Returns
    -------
    networkx.DiGraph
        The nodes in the file's order, labelled by strings as typed, or by 0 to n - 1 if a
        matrix has no labels. Each edge has a positive ``"weight"``. Parallel edges add up.

    Raises
    ------
    ValueError
        If the file is damaged, ambiguous or too large for the free memory, or holds a bad cell.
    FileNotFoundError
        If there is no such file.

    Warns
    -----
    UserWarning
        If something looks wrong, such as weights that are timestamps or two spellings of a name.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "links.csv")
    ...     _ = path.write_text("From;To;Weight\\n007;NA;0,5\\nNA;mill;2\\n")
    ...     network = read_network(path)
    >>> list(network.edges(data="weight"))
    [('007', 'NA', 0.5), ('NA', 'mill', 2.0)]
    """
    _check_choice("layout", layout, "edges", "matrix", None)
    _check_choice("rows", rows, "dependents", "suppliers")
    _check_choice("decimal", decimal, ".", ",", None)
    _check_choice("header", header, True, False, None)
    _check_choice("comments", comments, True, False, None)
    _check_choice("undirected", undirected, True, False)
    _check_columns(columns, weight)
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise ReadError(
            f"delimiter={delimiter!r} must be one character, such as ';' or '\\t'.",
            option="delimiter",
        )

    file = Path(path)
    options = Options(layout, header, columns, weight, decimal, rows == "suppliers")

    def from_table(table: Table) -> Links:
        try:
            table = without_comments(table, comments)
            return read_table(table, options)
        except ValueError as error:
            raise redirected(error, table, Request(file, sheet, encoding=encoding)) from None

    def from_delimited(text: str, by_column: bool) -> Links:
        if konect := KONECT.match(text):
            return read_konect(konect, options, by_column)
        links = from_table(read_delimited(text, delimiter, comments, by_column))
        return links._replace(undirected=bool(re.match(r"\s*# Undirected graph\b", text)))  # SNAP

    def from_file(data: bytes, suffix: str) -> Links:
        if is_workbook(data, suffix):
            return from_table(read_workbook(data, sheet))
        text = decode(data, encoding)
        if not text or text.isspace():
            raise ValueError("it is empty.")
        if suffix == ".mtx" or re.match(r"\s*%%?MatrixMarket", text):
            from .networks.matrix_market import read_matrix_market  # scipy.io is slow to import

            return read_matrix_market(text)
        if document := _read_graph_format(text, suffix):
            return read_document(document, weight, decimal)
        if text.count("\n") > HEAD:
            with suppress(ValueError, IndexError):  # by row, the message can name the line
                return from_delimited(text, by_column=True)
        return from_delimited(text, by_column=False)

    arguments = options._asdict() | {"rows": rows, "undirected": undirected, "sheet": sheet}
    arguments |= {"delimiter": delimiter, "comments": comments, "encoding": encoding}
    # Measured first, since the graph reuses the memory that the parsed file gives back.
    memory = free_memory()
    with naming(file), _with_whole_calls(file, arguments), _no_garbage_collection():
        links = from_file(*load(file))
        graph = build_graph(
            links,
            reverse=options.suppliers_first if links.reverse is None else links.reverse,
            undirected=undirected,
            weighted=weight is not False,
            memory=memory,
        )
    for note in (*links.notes, *label_notes(links.nodes)):
        warnings.warn(f"{file.name}: {note}", stacklevel=2)
    return graph


@contextmanager
def _with_whole_calls(file: Path, arguments: dict[str, Any]) -> Iterator[None]:
    """End an error with a call for each of its choices, so that advice is never added to advice."""
    try:
        yield
    except ReadError as error:
        if error.option == "sheet":
            raise suggesting_io_table(error) from None
        if not error.choices:
            raise
        calls = [
            f"{choice.condition}, call {_call(file, arguments, choice)}" for choice in error.choices
        ]
        raise reworded(error, f"{error} " + "\n".join(calls)) from None


def _call(file: Path, arguments: dict[str, Any], choice: Choice) -> str:
    defaults = read_network.__kwdefaults__ or {}
    merged = {name: arguments[name] for name in defaults} | dict(choice.settings)
    given = [f"{name}={value!r}" for name, value in merged.items() if value != defaults[name]]
    return f"sl.read_network({str(file)!r}, {', '.join(given)})"


def _read_graph_format(text: str, suffix: str) -> Document | None:
    start = re.sub(r"\A(\s*[#%].*)*\s*", "", text[:20_000])
    if suffix in (".graphml", ".gexf") or re.match(r"<(\?xml|!--|graphml|gexf)", start):
        return read_xml(text)
    if suffix == ".gml" or re.match(r"((Creator|Version) .*\s+)*graph\s*\[", start):
        return read_gml(text)
    if suffix == ".json" or re.match(r'(\[\s*)?\{\s*"[^"]*"\s*:', start):
        return read_json(text)
    if re.search(r"(?im)^ *\*vertices\s", start):
        return read_pajek(text)
    if DICT_LINE.match(start):
        return read_dict_lines(text)
    return None


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Millions of new rows and edges would be searched for cycles again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _check_choice(name: str, value: object, *choices: object) -> None:
    if not any(type(value) is type(choice) and value == choice for choice in choices):
        raise ReadError(
            f"{name}={value!r} must be one of {', '.join(map(repr, choices))}.", option=name
        )


def _check_columns(columns: object, weight: object) -> None:
    def is_column(value: object) -> bool:
        return bool(value) and isinstance(value, str | int) and value is not True

    if columns is not None and not (
        isinstance(columns, tuple | list) and len(columns) == 2 and all(map(is_column, columns))
    ):
        raise ReadError(
            f"columns={columns!r} must be two names, or numbers counted from 1.", option="columns"
        )
    if not (weight is None or weight is False or is_column(weight)):
        raise ReadError(
            f"weight={weight!r} must be a name, a number counted from 1, or False.", option="weight"
        )
