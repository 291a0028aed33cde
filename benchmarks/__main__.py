"""Print the speed table: ``python -m benchmarks [row ...]``."""

from . import lab, library, phone, python, reading, release, site
from .report import main

main(library.ROWS | reading.ROWS | site.ROWS | lab.ROWS | phone.ROWS | python.ROWS | release.ROWS)
