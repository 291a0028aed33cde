"""The meaning of the sectors' codes in ISIC Rev. 4, whose divisions NACE Rev. 2 shares."""

import re
from typing import TYPE_CHECKING

from ..support.optional import require
from ..tables import check_table
from .files import rows

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

# A section's letter, a division's two digits, or both. What follows them names part of a division.
_PART = re.compile(r"([A-U])?(?:(\d\d)([\d.]*(?:[A-D]|OTHER)?(?:X[A-U]\d+)?))?")
_JOIN = re.compile(r"\s*([-–_&,+]|(?<=\d)T(?=\d))\s*")


def isic(table: "nx.DiGraph") -> "pd.DataFrame":
    """A short ``name`` and the ``section`` of each sector, from its ISIC 4 or NACE 2 code.

    Either column can be given to :func:`~shockprot_lib.merge_sectors`. No two names are equal, so
    the first only renames. Part of a division also gets the table's own name for it, if any.
    A section is a letter from A to U, or a range such as ``"D-E"`` for a
    sector that spans several. The code is the node's ``"code"``, or else its label, as the OECD,
    Eurostat or the ONS spells it. Other classifications use the same numbers for other things,
    so check which one your table follows.

    Raises
    ------
    ValueError
        Listing the codes that are not of this classification.

    Examples
    --------
    >>> import networkx as nx
    >>> import shockprot_lib as sl
    >>> sl.datasets.isic(nx.DiGraph([("D10T12", "D68")]))
                               name section
    sector
    D10T12  Food, drink and tobacco       C
    D68                 Real estate       L
    """
    check_table(table)
    require("isic", "pandas")
    import pandas as pd

    codes = {sector: str(code or sector) for sector, code in table.nodes(data="code")}
    found = [_describe(code, str(sector)) for sector, code in codes.items()]
    if unknown := [code for code, known in zip(codes.values(), found, strict=True) if not known]:
        raise ValueError(
            f"ISIC 4 and NACE 2 have no code {', '.join(map(repr, unknown))}. Call isic on the "
            "table as it was read, before any merging. If the table has other codes, give "
            "merge_sectors a dict of your own names or groups"
        )
    index = pd.Index(list(table), name="sector", tupleize_cols=False)
    frame = pd.DataFrame(found, index, ["name", "section"])
    repeated = frame["name"].duplicated(keep=False)
    frame.loc[repeated, "name"] += [f" ({sector})" for sector in index[repeated]]
    return frame


def _describe(code: str, label: str) -> tuple[str, str] | None:
    """The name and the section, or None if the code is not understood."""
    names = {row["code"]: row["name"] for row in rows("isic.csv")}
    section = {row["code"]: row["section"] for row in rows("isic.csv") if len(row["code"]) == 2}
    is_named = label != code
    code = re.sub(r"^(CPA|TTL|DOM)_|^.*\[|\]$", "", code.strip())
    divisions, whole = _divisions(code, section)
    if not divisions:
        return None
    first, last = divisions[0], divisions[-1]
    is_run = divisions == [division for division in section if first <= division <= last]
    name = "; ".join(names[division] for division in divisions)
    if is_run and len(divisions) > 2:
        name = f"{names[first]} to {names[last]}"
    if is_run:
        name = names.get(f"{first}-{last}", name)
    if not whole:
        in_words = label if label.startswith(name) else f"{name}: {label}"
        part = in_words if is_named else f"{name} ({code})"
        name = names.get(code.lstrip(section[first] + "D"), part)
    return name, "-".join(dict.fromkeys([section[first], section[last]]))


def _divisions(code: str, section: dict[str, str]) -> tuple[list[str], bool]:
    """The divisions that a code touches, and whether it covers each of them whole."""
    found: list[str] = []
    whole = True
    pieces = ["", *_JOIN.split(code)]
    for join, piece in zip(pieces[::2], pieces[1::2], strict=True):
        if not whole and piece.isdigit() and (len(piece) == 1 or piece < found[-1]):
            continue  # the end of a range within a division, as in 10.2-3
        part = _PART.fullmatch(piece)
        letter, digits, rest = part.groups() if part else (None, None, None)
        # The OECD puts D before the divisions of every section.
        if digits in section and letter in (None, "D", section[digits]):
            these = [digits]
        elif not digits and letter:
            these = [division for division in section if section[division] == letter]
        else:
            return [], False
        if join in ("-", "–", "T"):
            found += [division for division in section if found[-1] < division < these[0]]
        found += these
        whole = whole and not rest
    return sorted(set(found)), whole
