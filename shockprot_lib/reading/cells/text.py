"""Turn bytes into text."""

import codecs
import re
import unicodedata

from .failures import ReadError
from .limits import check_memory

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# No-break and thin spaces, and those of no width.
_SPACES = {"\xa0": " ", "\u202f": " ", "\u2009": " ", "\ufeff": "", "\u200b": ""}
_CONTROL = [chr(code) for code in (*range(9), *range(14, 32))]
# Windows-1252 decodes almost anything. These are the traces that other encodings leave in it:
# Cyrillic or Asian scripts, UTF-8, then DOS, Mac and Central European accents.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{4}|[ÂÃ][^\x00-\x7f]|[a-z][‚ƒ„†‡ˆ‰Š‹ŒŽŸ]|[£³¹¿±][a-z]|\ufffd"
)


def decode(data: bytes, encoding: str | None) -> str:
    """The text of a file, with every kind of line end as a newline."""
    check_memory(len(data) * (2 if data.isascii() else 8))
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or encoding or _declared(data) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise ReadError(
            f"encoding={encoding!r} is unknown.", "Try 'utf-8' or 'cp1252'.", option="encoding"
        ) from None
    except UnicodeError as error:
        if encoding:
            raise ReadError(
                f"it is not {encoding} text ({error}).", "Pass encoding=...", option="encoding"
            ) from None
        text = _western(data)
    text = text.rstrip("\x1a")  # it ends a DOS file
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    _refuse_binary(text)
    return plain(text)


def plain(text: str) -> str:
    """Remove differences that nobody can see, so that they do not split one node into two."""
    if text.isascii():
        return text
    for space, seen in _SPACES.items():
        text = text.replace(space, seen)
    return unicodedata.normalize("NFC", text)


def _declared(data: bytes) -> str | None:
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", data)
    # A declaration that can be read as ASCII is not UTF-16, whatever it says.
    return declared[1].decode() if declared and b"utf" not in declared[1].lower() else None


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) > len(data[:2000]) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _western(data: bytes) -> str:
    text = data.decode("cp1252", errors="replace")
    _refuse_binary(text.rstrip("\x1a"))
    if odd := _NOT_WESTERN.search(text):
        line = text.count("\n", 0, odd.start()) + 1
        raise ReadError(
            f"it is not UTF-8, and line {line} looks wrong as Windows-1252 ({odd[0]!r}).",
            "Save it as UTF-8, or name its code page, as in encoding='cp1251'.",
            option="encoding",
        )
    return text


def _refuse_binary(text: str) -> None:
    if found := [text.index(control) for control in _CONTROL if control in text]:
        line, control = text.count("\n", 0, min(found)) + 1, text[min(found)]
        raise ValueError(
            f"it is binary, not text (line {line} holds {control!r}). Save it as CSV or xlsx."
        )
