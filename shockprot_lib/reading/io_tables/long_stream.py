"""The lines of a long file. A large one is read a piece at a time, and need not fit in memory."""

import codecs
import csv
import io
import random
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, TYPE_CHECKING

import numpy as np

from ...support.optional import with_progress
from ..cells.delimited import read_delimited
from ..cells.failures import reworded
from ..cells.limits import check_memory
from ..cells.source import opened, unpacked_size
from ..cells.table import Table, filled
from ..cells.text import decode
from .long_columns import Cells, column_names, heading_at, is_comment

if TYPE_CHECKING:
    import pandas as pd

LARGEST = 2_000_000_000  # bytes, once unpacked
_HEAD, _PIECE = 1_000_000, 8_000_000  # bytes
_SAMPLES, _SAMPLE = 200, 20_000  # how many, and the bytes of each
_BYTES_PER_BYTE = 20  # of a piece, while pandas splits it


@dataclass(frozen=True)
class Lines:
    """A heading and the rows under it. If these are only the start of a file, that `file`."""

    heading: Cells
    head: Table
    file: Path | None = None
    encoding: str | None = None

    @classmethod
    def of(cls, table: Table) -> "Lines | None":
        """None if no row names three columns or more, with rows under it."""
        at = heading_at([cells for _, cells in table.rows[:100]])
        if at is None:
            return None
        rows = [row for row in table.rows[at + 1 :] if not is_comment(row[1])]
        return cls(table.rows[at][1], replace(table, rows=rows))

    @classmethod
    def start_of(cls, file: Path, encoding: str | None) -> "Lines | None":
        """None for a small file, and for any other that has to be read whole."""
        with opened(file) as data:
            start = _whole_lines(data, _HEAD)
            # A workbook and UTF-16 have zero bytes, and cannot be cut at the ends of lines.
            if not data.read(1) or b"\0" in start or not start.endswith(b"\n"):
                return None
        with suppress(ValueError):
            lines = cls.of(read_delimited(decode(start, encoding), None, None))
            if lines and lines.head.delimiter != " ":
                marked = start.startswith(codecs.BOM_UTF8)
                return replace(lines, file=file, encoding="utf-8" if marked else encoding)
        return None

    def sample(self) -> list[Cells]:
        """The head, and lines from all over the file. It is sorted, so may start with one year."""
        head = [cells for _, cells in self.head.rows]
        if self.file is None:
            return head
        pieces, size = [], _checked_size(self.file)
        step = max(size // _SAMPLES, _SAMPLE)
        jitter = random.Random(0)  # even steps could fall in time with the sorting
        with opened(self.file) as data:
            for offset in range(_HEAD, size, step):
                data.seek(offset + jitter.randint(0, step - _SAMPLE))
                pieces += data.read(_SAMPLE).split(b"\n")[1:-1]
        lines = decode(b"\n".join(pieces), self.encoding).split("\n")
        # A cell with a line break may have been cut, and would swallow the lines after it.
        whole = (line for line in lines if line.count('"') % 2 == 0)
        rows = csv.reader(whole, delimiter=str(self.head.delimiter), skipinitialspace=True)
        found = (tuple(map(str.strip, cells)) for cells in rows if len(cells) == len(self.heading))
        return head + [cells for cells in found if not is_comment(cells)]

    def frame(self, rows: list[Cells]) -> "pd.DataFrame":
        import pandas as pd

        width = len(self.heading)
        rows = [(cells + ("",) * width)[:width] for cells in rows if not is_comment(cells)]
        return pd.DataFrame(rows, columns=column_names(self.heading), dtype=object)

    def pieces(self) -> Iterator["pd.DataFrame"]:
        """All the lines, as text, so that the code 01 does not become the number 1."""
        yield self._checked_frame(self.head)
        if self.file is None:
            return
        count = _checked_size(self.file) // _PIECE + 1
        with opened(self.file) as data:
            above = _count(_whole_lines(data, _HEAD), "\n")
            pieces = iter(lambda: _whole_lines(data, _PIECE), b"")
            for piece in with_progress(pieces, "pieces", count):
                _checked_size(self.file, data.tell())
                check_memory(_BYTES_PER_BYTE * len(piece))
                try:
                    yield self._split(piece)
                except ValueError as error:
                    raise _counting_from(above, error) from None
                above += _count(piece, "\n")

    def _split(self, piece: bytes) -> "pd.DataFrame":
        """pandas is quick on plain lines. The ordinary reader has the last word on any others."""
        import pandas as pd

        if not piece.isascii() or self.encoding:
            piece = decode(piece, self.encoding).encode()
        if b"#" not in piece or not re.search(b"(?m)^#", piece):
            with suppress(ValueError):
                lines = pd.read_csv(
                    io.BytesIO(piece),
                    sep=self.head.delimiter,
                    names=column_names(self.heading),
                    dtype=object,
                    na_filter=False,
                    low_memory=False,
                    skipinitialspace=True,
                )
                if isinstance(lines.index, pd.RangeIndex):  # or its first line has a cell too many
                    return lines
        return self._checked_frame(read_delimited(decode(piece, None), self.head.delimiter, None))

    def _checked_frame(self, table: Table) -> "pd.DataFrame":
        for row in table.rows:
            if filled(row[1]) > len(self.heading) and not is_comment(row[1]):
                raise table.ragged(row, len(self.heading))
        return self.frame([cells for _, cells in table.rows])


def _whole_lines(data: IO[bytes], size: int) -> bytes:
    """About `size` bytes, up to the end of a line that is not inside a quoted cell."""
    parts = [data.read(size) + data.readline(_PIECE)]
    quotes = _count(parts[0], '"')
    while quotes % 2 and len(parts) < 100:  # a stray quote is never closed
        parts.append(data.readline(_PIECE))
        quotes += _count(parts[-1], '"')
    return b"".join(parts)


def _count(data: bytes, character: str) -> int:
    """Several times quicker than bytes.count."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord(character)))


def _counting_from(above: int, error: ValueError) -> ValueError:
    """An error about a line of a piece, with that line's number in the file."""
    message = re.sub(
        r"(?<=\bline )\d+", lambda line: str(above + int(line[0])), str(error), count=1
    )
    return reworded(error, message)


def _checked_size(file: Path, seen: int = 0) -> int:
    """Refuse a file past the limit, by its stated size or by the bytes `seen` so far."""
    size = max(unpacked_size(file), seen)
    if size > LARGEST:
        doubt = ", unless the download was cut short" if size > file.stat().st_size else ""
        raise ValueError(
            f"it has at least {size:,} bytes{doubt}, and the limit for a long file is "
            f"{LARGEST:,}. Download one country or one year."
        )
    return size
