"""Send an input-output table that was given to ``read_network`` on to ``read_io_table``."""

from dataclasses import replace

from .cells.failures import ReadError, reworded
from .cells.names import end_columns
from .cells.table import Table
from .io_tables.block import looks_like_io_table
from .io_tables.long import Request, advice_on
from .io_tables.long_columns import column_names, guess_flows, match
from .io_tables.long_stream import Lines
from .networks.accounts import LOOKS_LIKE_ACCOUNTS, has_block

_IO_TABLE = "If it is an input-output table, use read_io_table, which finds the block of sectors."
_ENOUGH = 100_000  # lines


def suggesting_io_table(error: ValueError) -> ReadError:
    """The same refusal, with a pointer to the other reader."""
    suggestion = reworded(error, f"{error} {_IO_TABLE}")
    suggestion.suggests_io_table = True
    return suggestion


def redirected(error: ValueError, table: Table, request: Request) -> ValueError:
    """What to raise for a table that could not be read as a network."""
    if table.rest:
        return error  # it will be read again, by row
    lines = Lines.of(replace(table, rows=table.rows[:_ENOUGH]))
    if lines and _is_long_table(lines):
        advice = advice_on(Lines.start_of(request.file, request.encoding) or lines, request)
        # Advice on columns would lead to the wrong network, but a bad cell is still worth naming.
        settled = isinstance(error, ReadError) and (error.choices or error.suggests_io_table)
        cause = "" if settled else f"{error} Besides, "
        return ReadError(
            f"{cause}{LOOKS_LIKE_ACCOUNTS} (If it is not one, name its columns= and weight=.) "
            f"For read_io_table, {advice or 'name its columns with flows=.'}",
            suggests_io_table=True,
        )
    return suggesting_io_table(error) if looks_like_io_table(table) else error


def _is_long_table(lines: Lines) -> bool:
    flows = None if end_columns(lines.heading) else guess_flows(lines.heading, lines.sample())
    if flows is None:
        return False
    names = column_names(lines.heading)
    sellers, buyers = (lines.head.column(names.index(name)) for name in flows[:2])
    # A sector may have one code as a seller and another as a buyer, such as TTL_01 and D01.
    as_buyer = match(list(dict.fromkeys(sellers)), list(dict.fromkeys(buyers)))
    return has_block([as_buyer.get(seller, seller) for seller in sellers], buyers)
