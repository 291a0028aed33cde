"""Read and write the ranges of cells that say where the sectors are."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ..cells.failures import ReadError
from .block import Block, Pair, match_within
from .sheet import Sheet


def is_list(cells: str | None) -> bool:
    """Whether these are several ranges, which name the sectors exactly."""
    return "," in str(cells)


def block_at(sheet: Sheet, cells: str) -> Block:
    """The block in a range, or in a list of ranges along its diagonal."""
    if not is_list(cells):
        return _in_range(sheet, str(cells))
    parts = [part if ":" in part else f"{part}:{part}" for part in cells.split(",")]
    blocks = [_in_range(sheet, part) for part in parts]
    whole = Block(sorted(pair for block in blocks for pair in block.pairs))
    if min(len(set(whole.rows)), len(set(whole.columns))) < len(whole.pairs):
        raise ReadError(f"cells={cells!r} name a row or a column twice.", option="cells")
    return replace(match_within(sheet, whole.rows, sorted(whole.columns)), pairs=whole.pairs)


def _in_range(sheet: Sheet, cells: str) -> Block:
    """Labels pair the rows and columns of a range if they can, and otherwise places."""
    rows, columns = sheet.within(cells)
    if not sheet.rows[rows[0]][columns[0]] and len(rows) > 2:
        top, left = sheet.row(rows[0], columns[1:]), sheet.column(columns[0], rows[1:])
        if top[:2] == left[:2] and all(top) and len(set(top)) == len(top):
            amounts = Block([(rows[1], columns[1]), (rows[-1], columns[-1])]).cells(sheet)
            raise ReadError(
                f"the cells {cells} take in the labels. Name only the amounts: cells={amounts!r}.",
                option="cells",
            )
    block = match_within(sheet, rows, columns)
    diagonal = list(zip(rows, columns, strict=False))
    if len(rows) == len(columns) and set(block.pairs) <= set(diagonal):
        return replace(block, pairs=diagonal, guessed=sorted(set(diagonal) - set(block.pairs)))
    if 2 * len(block.pairs) > min(len(rows), len(columns)):
        return block
    raise ReadError(
        f"cells={cells!r} have {len(rows)} rows and {len(columns)} columns, and their labels do "
        "not say which row goes with which column. Name a square range, in which the rows and "
        "the columns are the same sectors in the same order.",
        option="cells",
    )


def bare_block(sheet: Sheet) -> Block | None:
    """A sheet that is one square of amounts, with at most a line of codes above or beside it."""
    height, width = len(sheet.rows), sheet.width
    top, left = max(height - width, 0), max(width - height, 0)
    if top + left > 1 or min(height, width) < 3 or sheet.text[top:, left:].any():
        return None
    codes = sheet.rows[0] if top else sheet.column(0, range(height))
    if top + left and not _are_codes(codes):
        return None
    labelled = range(top, height), range(left, width)
    pairs = list(zip(*labelled, strict=True))
    return Block(pairs, 0 if top else None, 0 if left else None, pairs, labelled)


def _are_codes(cells: Sequence[str]) -> bool:
    """Numbers are told from amounts by rising, as codes in a classification do."""
    if not all(cells) or len(set(cells)) < len(cells):
        return False
    if all(cell.isdecimal() for cell in cells):
        return list(cells) in (sorted(cells), sorted(cells, key=int))
    return all(any(map(str.isalpha, cell)) for cell in cells)


def listing(sheet: Sheet, pairs: Collection[Pair]) -> str:
    """The value of `cells` for exactly these sectors: always a list, so nothing is judged."""
    runs: list[list[Pair]] = []
    for row, column in sorted(pairs):
        if runs and runs[-1][-1] == (row - 1, column - 1):
            runs[-1].append((row, column))
        else:
            runs.append([(row, column)])
    if len(runs) == 1:
        runs = [runs[0][:-1], runs[0][-1:]]
    return ",".join(
        Block(run).cells(sheet) if len(run) > 1 else sheet.address(*run[0]) for run in runs if run
    )
