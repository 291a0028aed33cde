"""Recognise an input-output table with one flow on each line, whose final demand is no node."""

from collections import Counter
from operator import eq

from ..cells.failures import ReadError
from ..cells.limits import check_memory
from ..cells.names import end_columns
from .columns import Listing, Options
from .direction import Ends

LOOKS_LIKE_ACCOUNTS = (
    "it looks like an input-output table, whose final demand and value added are no nodes."
)


def accounts_notes(listing: Listing, ends: Ends, options: Options) -> list[str]:
    """For such a table that can be read as edges. With suppliers first, the caller must insist."""
    if not listing.names or end_columns(listing.names):
        return []
    if not has_block(listing.body.column(ends.first), listing.body.column(ends.second)):
        return []
    advice = "Use read_io_table with flows=(supplier, buyer, amount)"
    if ends.backwards and not options.suppliers_first:
        advice += ", or pass rows='suppliers' if it is not one."
        raise ReadError(LOOKS_LIKE_ACCOUNTS, advice, suggests_io_table=True)
    return [f"{LOOKS_LIKE_ACCOUNTS} {advice}."]


def has_block(rows: list[str], columns: list[str]) -> bool:
    """Whether most sectors buy from themselves and each other, and trade with an outsider."""
    # A quick way out: n sectors have about n loops, among lines that number about n squared.
    if 100 * sum(map(eq, rows, columns)) ** 2 < len(rows):
        return False
    sellers, buyers = set(rows) - {""}, set(columns) - {""}
    sectors = sellers & buyers
    if len(sectors) < 2 or len(sectors) ** 2 > 2 * len(rows) or sellers == buyers:
        return False
    check_memory(250 * len(rows))
    pairs = set(zip(rows, columns, strict=True))
    inner = {pair for pair in pairs if sectors.issuperset(pair)}
    own = sum(seller == buyer for seller, buyer in inner)
    outsiders = Counter(end for pair in pairs - inner for end in pair if end not in sectors)
    half = len(sectors) / 2
    return own > half and len(inner) > half * len(sectors) and max(outsiders.values()) > half
