"""A link names an explorer by a number, which has to outlast any reordering of the page."""

import re
from collections import Counter

from bs4 import BeautifulSoup, Tag


def _number(explorer: Tag) -> int:
    """The N of the tag ``explorer-N`` on its cell, or else 1, as ``address.js`` reads it."""
    cell = explorer.find_parent(class_="cell")
    for name in cell.get_attribute_list("class") if cell else []:
        if tagged := re.fullmatch(r"tag_explorer-([1-9][0-9]*)", name):
            return int(tagged[1])
    return 1


def check(page: str) -> None:
    """Refuse a page on which two explorers have one number."""
    if page.count("sp-explorer") < 2:
        return
    numbers = Counter(map(_number, BeautifulSoup(page, "html.parser").select(".sp-explorer")))
    for number, uses in numbers.items():
        if uses > 1:
            raise ValueError(
                f"{uses} explorers have the number {number} (one with no tag has 1). Give the new "
                f"one a cell of its own with `:tags: [explorer-{max(numbers) + 1}]`. Leave the "
                "older ones as they are, wherever they now stand: readers' links name them."
            )
