"""Pick the lines of one table from a long file, and find what tells its tables apart."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..cells.failures import ReadError
from ..cells.limits import check_memory
from ..cells.source import WITH_CODES
from ..cells.text import plain

if TYPE_CHECKING:
    import pandas as pd

_SHOWN = 60  # values of a column, which is enough for every country of a bulk download
_ENOUGH = 200_000  # lines to show what varies
_BYTES_PER_LINE, _BYTES_PER_CELL = 150, 16  # to join the pieces, and to search them
_FLAG = re.compile(r"(?i)flag|status|note|comment")


def find_column(name: object, names: Sequence[str], option: str) -> str:
    """The column that the user means."""
    found = [own for own in names if own == name] or [own for own in names if _is(own, name)]
    if len(found) != 1:
        raise ReadError(
            f"{option}= names the column {name!r}, but its columns are {_listed(names)}.",
            option=option,
        )
    return found[0]


def _is(text: str, wanted: object) -> bool:
    """2020 is also "2020", and "BE" is also "BE:Belgium"."""

    def spelt(value: object) -> str:
        return plain(str(value)).strip().casefold().removesuffix(".0")

    return spelt(wanted) in map(spelt, (text, *text.split(":", 1)))


def pick(
    pieces: Iterable[pd.DataFrame], flows: Sequence[str], where: Mapping[str, Any]
) -> pd.DataFrame:
    """The lines that `where` picks. If pairs repeat, it may give only some pairs' lines."""
    seen: dict[str, set[str]] = {column: set() for column in where}
    kept: list[pd.DataFrame] = []
    for lines in pieces:
        at = np.arange(len(lines))
        for column, wanted in where.items():
            codes, values = lines[column].iloc[at].factorize()
            seen[column].update(values)
            at = at[np.array([_is(value, wanted) for value in values], bool)[codes]]
        kept.append(lines.iloc[at])
        if sum(map(len, kept[1:])) > max(len(kept[0]), _ENOUGH):
            kept = [_joined(kept, flows)]
    _check_found(where, seen)
    lines = _joined(kept, flows)
    for name in lines.columns.drop(flows[2]):
        lines[name] = lines[name].astype("category").map(str.strip)
    return lines


def _joined(pieces: list[pd.DataFrame], flows: Sequence[str]) -> pd.DataFrame:
    """If a pair repeats, an error follows. It needs that pair's lines, and those of some others."""
    import pandas as pd

    check_memory(sum(_BYTES_PER_LINE * len(part) + _BYTES_PER_CELL * part.size for part in pieces))
    lines, pair = pd.concat(pieces, ignore_index=True), list(flows[:2])
    if len(lines) <= _ENOUGH:
        return lines
    repeated = named(lines[lines.duplicated(pair)], flows).index
    if repeated.empty:
        return lines
    lots = pd.util.hash_pandas_object(lines[pair], index=False).to_numpy()
    lots = lots ^ lots[repeated[0]]  # that pair draws 0
    return lines[lots <= np.partition(lots, _ENOUGH)[_ENOUGH]].copy()


def named(lines: pd.DataFrame, flows: Sequence[str]) -> pd.DataFrame:
    """The lines that have both a supplier and a buyer."""
    return lines[(lines[flows[0]] != "") & (lines[flows[1]] != "")]


def _check_found(where: Mapping[str, Any], seen: Mapping[str, Iterable[str]]) -> None:
    earlier: dict[str, Any] = {}
    for column, wanted in where.items():
        if not any(_is(value, wanted) for value in seen[column]):
            among = f" among those with {earlier}" if earlier else ""
            raise ReadError(
                f"no line{among} has {wanted!r} in the column {column!r}.",
                f"Pick one of {_listed(sorted(seen[column]))}.",
                option="where",
            )
        earlier[column] = wanted


def why_repeated(lines: pd.DataFrame, flows: Sequence[str]) -> str:
    """What to do about pairs whose lines no column tells apart."""
    *pair, amount = flows
    copies = lines.groupby(pair, observed=True).size()
    for end in pair:
        doubled = copies.groupby(end, observed=True).median() >= 2
        if doubled.any() and not doubled.all():
            return (
                f"So are most flows of {doubled.idxmax()!r}, which may be the caption of two "
                f"sectors. {WITH_CODES}"
            )
    return (
        "No column of labels tells them apart, and lines are never added up. Remove the copies, "
        f"or add them up first, as pandas does with groupby({pair})[{amount!r}].sum()."
    )


def telling_apart(lines: pd.DataFrame, flows: Sequence[str], *, sample: bool = False) -> list[str]:
    """The fewest columns that tell a pair's lines apart.

    Fixing any other, such as a flag for estimates, would drop lines from the table. A `sample`
    may hold no pair twice, so there the labels that come before the amount count too.
    """
    *pair, amount = flows
    needed = _labels(lines, flows)
    sure = []
    if sample:
        before = list(lines)[: list(lines).index(amount)]
        sure = [
            column
            for column in varying(lines, flows)
            if column in before and not any(_describes(lines, column, end) for end in pair)
        ]
    repeats = lines.duplicated(pair + needed).sum()
    # Flags go first, and then from the right, since a caption follows its code.
    for column in sorted(needed, key=lambda name: bool(_FLAG.search(name)))[::-1]:
        rest = [other for other in needed if other != column]
        if column not in sure and lines.duplicated(pair + rest).sum() == repeats:
            needed = rest
    return needed


def varying(lines: pd.DataFrame, flows: Sequence[str]) -> list[str]:
    """The columns of labels that vary, less flags and the captions of other columns."""
    found = list(flows[:2])
    for column in _labels(lines, flows):
        if not _FLAG.search(column) and not any(is_caption(lines, column, of) for of in found):
            found.append(column)
    return found[2:]


def _labels(lines: pd.DataFrame, flows: Sequence[str]) -> list[str]:
    """Row numbers and further amounts differ on most lines, and labels do not."""
    most = min(len(lines) / 2, 1000)
    return [name for name in lines if name not in flows and 1 < lines[name].nunique() <= most]


def is_caption(lines: pd.DataFrame, column: str, of: str) -> bool:
    """Whether a column only says in other words what another says."""
    codes = lines[of].nunique()
    return bool(0.8 * codes <= lines[column].nunique() <= codes) and _describes(lines, column, of)


def _describes(lines: pd.DataFrame, column: str, of: str) -> bool:
    """Whether a column follows from another, as a sector's country does from its code."""
    return bool(len(lines.drop_duplicates([column, of])) == lines[of].nunique())


def values_of(lines: pd.DataFrame, column: str) -> str:
    return f"{column!r}: {_listed(sorted(lines[column].unique()))}"


def fullest(lines: pd.DataFrame, columns: list[str]) -> dict[str, Any]:
    """The values of these columns that the most lines have, as a user would type them."""
    sizes = lines.groupby(columns, sort=False, observed=True).size()
    values = sizes.index.to_frame().iloc[sizes.argmax()]
    return {column: _typed(values[column]) for column in columns}


def _typed(value: str) -> str | int:
    return int(value) if re.fullmatch(r"[1-9][0-9]{0,8}", value) else str(value)


def _listed(values: Sequence[str]) -> str:
    more = f" and {len(values) - _SHOWN:,} more" if len(values) > _SHOWN else ""
    return ", ".join(repr(_typed(value)) for value in values[:_SHOWN]) + more
