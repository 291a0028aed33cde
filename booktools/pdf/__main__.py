"""Build a site that offers the whole book as one PDF: ``python -m booktools.pdf``."""

import os
import shutil

from ..browser import chromium
from ..build import ROOT, build
from ..site.published import OFFER_PDF, PDF


def main() -> None:
    with chromium() as browser:  # First, so that a missing browser is reported at once.
        from .printing import print_book  # It needs the development packages.

        print("Building the book, which runs every chapter…")
        os.environ[OFFER_PDF] = "1"
        site = build()
        printed = print_book(site, browser, ROOT / "_build" / PDF)
    shutil.copy(printed, site)
    print(f"The PDF is {printed}, and the site in {site} offers it.")


if __name__ == "__main__":
    main()
