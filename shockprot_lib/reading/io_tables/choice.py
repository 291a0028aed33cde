"""Find the one sheet and the one block that hold a table, or say how to pick one."""

from ..cells.failures import ReadError
from ..cells.workbook import Workbook
from .block import BAND, Block, find_blocks
from .notes import is_supply
from .ranges import bare_block, listing
from .sectors import choose_sectors
from .sheet import Sheet

_MOST_LISTED = 5  # a workbook may hold twenty years, and each takes time to read


def choose_sheet(book: Workbook, name: str | None) -> tuple[str, Sheet]:
    if name is not None or len(book.used_sheets) == 1:
        name = book.only_sheet() if name is None else str(name)
        return name, Sheet(book.table(name))
    found: dict[str, Sheet] = {}
    supply: dict[str, bool] = {}
    unread = list(book.used_sheets)
    while unread and len(found) < _MOST_LISTED:
        title = unread.pop(0)
        sheet = Sheet(book.table(title))
        if blocks := find_blocks(sheet):
            found[title] = sheet
            supply[title] = is_supply(sheet.numbers(blocks[0].rows, blocks[0].columns))
    if len(found) == 1:
        return found.popitem()
    if not found:
        raise ReadError(
            "on none of its sheets does a row of labels match a column of labels. They are "
            f"{_quoted(book.used_sheets)}. Pass the table's sheet as sheet=, and the range of the "
            "amounts that sectors trade as cells=.",
            option="sheet",
        )
    later = f" Its later sheets were not searched: {_quoted(unread)}." if unread else ""
    raise ReadError(
        f"more than one of its sheets has a block of sectors: {_quoted(list(found))}. Pick one, "
        f"as in sheet={min(found, key=supply.__getitem__)!r}.{later}",
        option="sheet",
    )


def _quoted(names: list[str]) -> str:
    return ", ".join(map(repr, names))


def only_block(sheet: Sheet) -> Block:
    blocks = find_blocks(sheet)
    if len(blocks) == 1:
        return blocks[0]
    if blocks:
        choices = "".join(f"\n  {_offer(sheet, block)}" for block in blocks)
        raise ReadError(
            f"it has {len(blocks)} blocks of sectors. Pick one:{choices}", option="cells"
        )
    # With no labels to pair them, a square that has totals may have accounts too.
    bare = bare_block(sheet)
    if bare and choose_sectors(sheet, bare)[0].pairs == bare.pairs:
        return bare
    raise ReadError(
        "no row of labels matches a column of labels, so the sectors cannot be found. Pass cells= "
        "with the range of the amounts that they trade, from its top left to its bottom right, "
        "such as 'C8:BU78'. These must be plain numbers, with no $ or %. A list with one flow on "
        "each line needs flows=, or read_network.",
        option="cells",
    )


def _offer(sheet: Sheet, block: Block) -> str:
    """The `cells` that pick a block's sectors, and what the block is."""
    sectors = choose_sectors(sheet, block)[0]
    (top, left), count = sectors.corner, len(sectors.pairs)
    unbroken = sectors.pairs == [(top + step, left + step) for step in range(count)]
    cells = sectors.cells(sheet) if unbroken else listing(sheet, sectors.pairs)
    return f"cells={cells!r}: {count} sectors{_title(sheet, sectors)}"


def _title(sheet: Sheet, block: Block) -> str:
    """The longest text between a block and the amounts above it, the sectors' labels aside."""
    texts: list[str] = []
    for row in reversed(range(min(block.rows))[-BAND:]):
        if sheet.amount[row, block.columns].any() and row < (block.header or 0):
            break
        beside = min(block.columns)
        if sheet.text[row, block.columns].sum() < 2:
            beside += 1  # a title may stand over the first column of amounts
        texts += sheet.rows[row][:beside]
    title = " ".join(max(texts, key=lambda text: len(text.split()), default="").split())
    first = sheet.rows[block.rows[0]][block.stub or 0]
    return f", under {title[:90]!r}" if len(title) > 8 else f", from {first[:40]!r}"
