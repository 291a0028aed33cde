"""Read an input-output table as a statistical office publishes it."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

from ..support.inputs import warn
from .cells.delimited import read_delimited
from .cells.failures import ReadError, naming
from .cells.source import load
from .cells.text import decode
from .cells.workbook import Workbook, is_workbook
from .io_tables import labels
from .io_tables.accounts import Account, find_accounts, listed, set_accounts
from .io_tables.block import Block
from .io_tables.choice import choose_sheet, only_block
from .io_tables.long import Request, read_long, refuse_long
from .io_tables.names import from_key_sheet, sector_names, unused_names
from .io_tables.notes import about_amounts, about_range, doubts, left_out
from .io_tables.ranges import block_at, is_list
from .io_tables.sectors import choose_sectors, without_accounts
from .io_tables.sheet import Sheet
from .io_tables.verdicts import Verdicts
from .networks.links import build_graph, matrix_links


def read_io_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    cells: str | None = None,
    flows: Sequence[str] | None = None,
    where: Mapping[str, Any] | None = None,
    output: str | None = None,
    consumption: str | Sequence[str] | None = None,
    imports: str | Sequence[str] | None = None,
    encoding: str | None = None,
) -> nx.DiGraph:
    """Read the trade between sectors from an input-output table or a use table.

    Each row of such a table is a supplier and each column a buyer. The sectors are the labels
    that head both a row and a column, less the lines whose amounts show them to be totals or
    accounts. Negative entries become zero. One warning says what was left out or changed. A second
    names any line that is doubtful, with the `cells` that read it the other way.

    Parameters
    ----------
    path : str or path-like
        An xlsx workbook, or a CSV or other delimited text file.
    sheet : str, optional
        The name of the sheet, if several hold a table.
    cells : str, optional
        The amounts that sectors trade, without their labels, as a range such as ``"C8:BU78"``.
        It is needed if a sheet holds several tables, or labels its rows and columns differently.
        A list of ranges along the diagonal, such as ``"B2:D4,F6"``, names the sectors exactly.
    flows : (supplier, buyer, amount), optional
        The names of these three columns, in a long file: one with a flow on each line.
    where : dict, optional
        Picks the lines of a long file, as in ``{"TIME_PERIOD": 2020}``. Lines are never added
        up: if a pair of sectors still repeats, the error lists what varies.
    output, consumption, imports : str, optional
        The code or caption of a row or column outside the block of sectors: what each sector
        produces, what households spend on its product, and how much of that product is imported.
        The last two also take a list of lines, which are added up. The nodes get attributes of
        these three names, for :func:`input_output`, ``weights=`` and :func:`domestic`.
    encoding : str, optional
        The code page of a text file, such as ``"cp1251"``, if it is not Unicode or Windows-1252.

    Returns
    -------
    networkx.DiGraph
        The sectors in the order of the rows, by name if the file has names and otherwise by
        code. An edge runs from a buyer to its supplier, and its ``"weight"`` is the amount
        bought. A named sector keeps its code in the attribute ``"code"``.

    Raises
    ------
    ValueError
        If the file is damaged, a cell among the amounts is not a number, or there is no block of
        sectors or more than one. The message gives the `sheet` or `cells` that picks each.
        For a long file it gives the `flows` and `where`, and for an `output` or `consumption`
        that is not found, the rows and columns on offer.
    FileNotFoundError
        If there is no such file.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "table.csv")
    ...     _ = path.write_text("Code,Name,D1,D2\\nTTL_1,Ore,-,40\\nTTL_2,Steel,3,6\\n")
    ...     economy = read_io_table(path)
    >>> list(economy.edges(data="weight"))
    [('Ore', 'Steel', 3.0), ('Steel', 'Ore', 40.0), ('Steel', 'Steel', 6.0)]
    """
    request = Request(Path(path), sheet, flows, where, output, consumption, encoding, imports)
    return read_with_accounts(request, cells)[0]


def read_with_accounts(
    request: Request, cells: str | None = None
) -> tuple[nx.DiGraph, list[Account]]:
    """What `read_io_table` returns, and the rows and columns that `output=` could name."""
    file, sheet = request.file, request.sheet
    with naming(file):
        book = None
        if pivoted := read_long(request):
            grid, long_notes = pivoted
        else:
            long_notes = []
            data, suffix = load(file)
            if is_workbook(data, suffix):
                book = Workbook(data)
                sheet, grid = choose_sheet(book, sheet)
            else:
                grid = _text_sheet(data, request.encoding)
            refuse_long(grid, replace(request, sheet=sheet))
        block, verdicts, notes = _sectors(grid, request, cells)
        values, changes = grid.amounts(block.rows, block.columns)
        if not (values > 0).any():
            raise ValueError(f"cells {block.cells(grid)} hold no positive amount.")
        notes += [*about_amounts(values), *changes]
        names, codes = sector_names(grid, block)
        notes += unused_names(grid, block, names)
        if book and not labels.wordiness(names) and (key := from_key_sheet(book, sheet, names)):
            codes = names
            source, names = key
            notes.append(f"The names come from the sheet {source!r}")
        # Transposed, because a column buys from a row.
        links = matrix_links(names, np.maximum(values, 0).T)
        graph = build_graph(links, reverse=False, undirected=False, weighted=True)
        accounts = find_accounts(grid, block.rows, block.columns)
        notes += long_notes
        notes += set_accounts(graph, accounts, request.output, request.consumption, request.imports)
    if codes:
        nx.set_node_attributes(graph, dict(zip(names, codes, strict=True)), "code")
    if notes:
        place = "" if pivoted else f" from cells {block.cells(grid)}"
        warn(". ".join([f"{file.name}: read {len(names):,} sectors{place}", *notes]))
    if doubtful := list(doubts(grid, block, verdicts)):
        count = "1 line is" if len(doubtful) == 1 else f"{len(doubtful):,} lines are"
        warn("\n  ".join([f"{file.name}: {count} doubtful.", *doubtful]))
    return graph, accounts


def _sectors(
    sheet: Sheet, request: Request, cells: str | None
) -> tuple[Block, Verdicts, list[str]]:
    """The sectors, the verdict on each line, and notes on how the sectors were found."""
    block = only_block(sheet) if cells is None else block_at(sheet, cells)
    named = [*listed(request.output), *listed(request.consumption), *listed(request.imports)]
    if is_list(cells):
        return without_accounts(sheet, block, named), {}, []
    by_labels = cells is None and not block.guessed
    sectors, verdicts = choose_sectors(sheet, block, named, whole_table=by_labels)
    notes = list(left_out(sheet, sectors, verdicts))
    if not by_labels:
        notes += about_range(sheet, replace(sectors, guessed=block.guessed))
    return sectors, verdicts, notes


def _text_sheet(data: bytes, encoding: str | None) -> Sheet:
    try:
        # A cell with line breaks is one row in a spreadsheet, and cells= counts rows.
        text = re.sub(
            r'(?m)"(?<![^,;\t|\n]")(?:[^"]|"")*+"(?=[,;\t|]|$)',
            lambda cell: cell[0].replace("\n", " "),
            decode(data, encoding),
        )
        return Sheet(read_delimited(text, None, None))
    except ReadError as error:
        if error.option != "delimiter":
            raise
        # The advice is to pass an option that only read_network has.
        raise ValueError(f"{error.problem} Save it as xlsx, or as CSV in UTF-8.") from None
