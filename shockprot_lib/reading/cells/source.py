"""Fetch a file's bytes, unpack them, and refuse the formats that are not read."""

import gzip
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from .limits import check_memory, check_size

WITH_CODES = "Download the table again as SDMX-CSV, with codes and not only captions."
_GZIP = b"\x1f\x8b"
_PIECE = 2_000_000  # bytes
_BEST_PACKING = 100  # to one
_FORMATS = "CSV, xlsx, GraphML, GEXF, GML, Pajek, node-link JSON or Matrix Market"
# Each format's suffixes, and how it starts. Those that are text would otherwise be split into
# cells that mean nothing.
_NOT_READ = {
    "an old .xls workbook or one with a password": ("", rb"\xd0\xcf\x11\xe0"),
    "an archive": (".zip .tar .tgz .7z .rar", rb"(?s:.{257})ustar[\0 ]|\x1f\x8b"),
    "packed with bzip2 or xz": (".bz2 .xz", rb"BZh\d1AY|\xfd7zXZ"),
    "a UCINET DL file": ("", rb"(?i)dl[\s,]+(n[rcm]?\s*=|n \d+\s+[a-z]|format\b)"),
    "a Graphviz DOT file": (".dot .gv", rb"(?i)(strict\s+)?(di)?graph(\s+[^\n\[]*)?\s*\{"),
    "an ODS file": (".ods", rb"PK(?s:.{28})mimetype.*opendocument\.spreadsheet"),
    "a GDF file": ("", rb"nodedef>"),
    "a Netdraw VNA file": ("", rb"(?i)\*(node|tie) data"),
    "a LEDA file": ("", rb"LEDA\.GRAPH"),
    "a Tulip file": ("", rb"\(tlp "),
    "a DIMACS file": ("", rb"(c\b.*\s+)*+p (sp|edge|col|max|min) \d+ \d+\s"),
    "a Cytoscape SIF file": (".sif", b""),
    "an adjacency list": (".adjlist .lgl .metis", b""),
    "a graph6 file": (".g6 .s6", b""),
    "a web page": (".html .htm", rb"(?i)<(!doctype )?html"),
    "a Git LFS pointer, not the data": ("", rb"version https://git-lfs"),
    "a {} file": (
        ".numbers .xlsb .docx .pdf .rtf .yaml .npy .npz .mat .parquet .feather .pkl .pickle "
        ".gpickle .rds .rda .rdata .dta .sav .h5 .gt .gephi .cys",
        b"",
    ),
}


def load(file: Path) -> tuple[bytes, str]:
    """The contents, unpacked if they are gzip, and the suffix that goes with them."""
    data = bytearray()
    with opened(file) as source:
        check_size(file.stat().st_size, "bytes")
        while piece := source.read(_PIECE):  # a small file may unpack to any size
            data += piece
            check_size(len(data), "bytes")
            check_memory(len(data))
    if not data:
        raise ValueError("it is empty.")
    return bytes(data), _suffix(file)


@contextmanager
def opened(file: Path) -> Iterator[IO[bytes]]:
    """The unpacked bytes of a file, unless its format is one that is not read."""
    file.stat()  # a missing file raises FileNotFoundError
    if not file.is_file():
        raise ValueError(f"it is a folder or a device. Pick a {_FORMATS} file.")
    try:
        with file.open("rb") as raw:
            data = gzip.GzipFile(fileobj=raw) if raw.peek().startswith(_GZIP) else raw
            _check_format(data.read(5000).removeprefix(b"\xef\xbb\xbf").lstrip(), _suffix(file))
            data.seek(0)
            yield cast("IO[bytes]", data)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise ValueError(
            f"it is a gzip file that is damaged or cut short ({error}). Download it again."
        ) from error
    except OSError as error:
        raise ValueError(f"it cannot be opened ({error.strerror}).") from error


def unpacked_size(file: Path) -> int:
    """At least this. A gzip file ends with its size, but counts only up to 4 GB."""
    with file.open("rb") as data:
        packed = data.read(2) == _GZIP
        size = data.seek(-4, 2) + 4
        stated = int.from_bytes(data.read(), "little")
    # A download that was cut short ends with anything, so an unlikely size is not believed.
    return stated if packed and size < stated < _BEST_PACKING * size else size


def _suffix(file: Path) -> str:
    return Path(file.name.lower().removesuffix(".gz")).suffix


def _check_format(start: bytes, suffix: str) -> None:
    if re.match(rb"(?i)(\w+,)+\w+\\time(_period)?\t", start):
        raise ValueError(
            f"it has Eurostat's bulk layout, with a column for each year. {WITH_CODES}"
        )
    for name, (suffixes, mark) in _NOT_READ.items():
        if suffix in suffixes.split() or (mark and re.match(mark, start)):
            raise ValueError(
                f"it is {name.format(suffix)}, which is not read. Save or unpack it as {_FORMATS}."
            )
