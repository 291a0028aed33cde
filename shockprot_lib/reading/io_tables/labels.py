"""When a row and a column of an input-output table are labelled as the same sector."""

import re
from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import accumulate, product

Keys = list[str]  # one for each label; "" matches nothing

_CODE_AND_NAME = re.compile(
    r"(\S*\d\S*|[IVX]+[.:)]|[A-Z](?:[-–][A-Z])?[.:)]?)\s+(?:[-–:]\s+)?(.+)", re.DOTALL
)
_PREFIXES = (re.compile(r"[A-Za-z]+[_.:]"), re.compile(r"[A-Za-z]+ ?(?=\d)"))
# A code or a unit in brackets, or a footnote's mark.
_SUFFIX = re.compile(r"\s*([(\[][^(\[]*[)\]]|[¹²³⁰-⁹]+|\d[)/])$")
_ACCOUNT = re.compile(
    r"(gross |net |other )?(imports?|exports?|value added|va|gva|gdp|final (demand|uses?)|output"
    r"|taxes|subsidies|wages|labou?r|capital|households?|investment|savings?|inventories"
    r"|rest of the world|intermediate (consumption|demand|inputs?|uses?))( (at|less|on|of) .*)?"
)
_PART = re.compile(
    r"(of which|o w|thereof|darunter|davon|dont|di cui|waarvan|varav|w tym|de l[oa]s cuales"
    r"|d[oa]s quais|в том числе|из них)\b|其中|うち"
)


@lru_cache(maxsize=20_000)
def fold(label: str) -> str:
    """A label without its case, punctuation, leading zeros, a final .0 and Eurostat's CPA_."""
    label = label.removesuffix(".0")
    words = re.findall(r"[^\W_]+", label.casefold().replace("&", " and "))
    if len(words) > 1:
        words = [word for word in words if word != "cpa"]
    return " ".join(words).lstrip("0") or " ".join(words) or label


def spellings(labels: Sequence[str]) -> list[Keys]:
    """The ways to compare these labels with others, the strictest first."""
    parts = [_CODE_AND_NAME.fullmatch(label) for label in labels]
    ways = [
        labels,
        [_SUFFIX.sub("", label) for label in labels],
        [part[2] if part else label for part, label in zip(parts, labels, strict=True)],
        [part[1] if part else "" for part in parts],
        *(_without_prefix(labels, prefix) for prefix in _PREFIXES),
    ]
    return [list(map(fold, way)) for way in dict.fromkeys(map(tuple, ways)) if any(way)]


def _without_prefix(labels: Sequence[str], pattern: re.Pattern[str]) -> list[str]:
    """TTL_01 and D01 are both 01. Only a common prefix goes, so V1 does not become F1."""
    found = [match[0] if match else "" for match in map(pattern.match, labels)]
    counts = Counter(filter(None, found))
    enough = max(2, 0.8 * max(counts.values(), default=0))
    return [
        label[len(prefix) :] if counts[prefix] >= enough else ""
        for label, prefix in zip(labels, found, strict=True)
    ]


def shared(row_keys: Keys, column_keys: Keys) -> set[str]:
    return set(row_keys).intersection(column_keys) - {""}


def comparisons(rows: list[Keys], columns: list[Keys]) -> list[tuple[Keys, Keys]]:
    """The pairs of spellings under which some rows and columns match."""
    return [pair for pair in product(rows, columns) if len(shared(*pair)) > 1]


def names(labels: Sequence[str]) -> list[str]:
    """The labels that have words, folded, and without a code before them."""
    parts = zip(map(_CODE_AND_NAME.fullmatch, labels), labels, strict=True)
    return [fold(part[2] if part else label) for part, label in parts if wordiness([label])]


def is_account(label: str) -> bool:
    """Whether a label names final demand or a primary input."""
    return any(map(_ACCOUNT.fullmatch, [fold(label), *names([label])]))


def is_part(label: str) -> bool:
    """Whether a label starts with "of which"."""
    return any(map(_PART.match, names([label])))


def alike(ones: Sequence[str], others: Sequence[str]) -> bool:
    """Whether two lines have nearly the same name. Equal labels that did not match are regions."""
    both = product({*names(ones)} - {*names(others)}, {*names(others)} - {*names(ones)})
    return any(SequenceMatcher(None, one, other).ratio() >= 0.7 for one, other in both)


def wordiness(labels: Sequence[str]) -> int:
    """How many letters the distinct labels have in words, as against codes."""
    letters = 0
    for label in set(labels):
        for word in re.findall(r"[^\W\d_]{2,}", label):
            if len(word) > 4 or (len(word) > 2 and not word.isupper()):
                letters += len(word)
    # In some scripts a word has only one or two characters.
    return letters or sum(len(label) for label in set(labels) if not label.isascii())


def quoted(labels: Sequence[str]) -> str:
    """A row or a column for a message, by the label of its own that says most."""
    name = max(labels, key=lambda label: (wordiness([label]), len(label)), default="")
    name = " ".join(name.split())
    return repr(name if len(name) <= 45 else f"{name[:44].rstrip()}…")


def filled_forward(labels: Sequence[str]) -> list[str]:
    """A merged cell, such as a country over its sectors, has its text only in its first place."""
    return list(accumulate(labels, lambda before, label: label or before, initial=""))[1:]
