"""Print the speed table: ``python -m benchmarks [row ...]``."""

from . import lab, library, phone, python, reading, release, site, wide_tables
from .report import main

main(
    library.ROWS
    | reading.ROWS
    | wide_tables.ROWS
    | site.ROWS
    | lab.ROWS
    | phone.ROWS
    | python.ROWS
    | release.ROWS
)
