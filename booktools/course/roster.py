"""The students of a class, from a spreadsheet that was saved as CSV."""

import csv
import io
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from shockprot_lib.reading.cells.text import decode

# Headings without their case, spaces and punctuation. In each list the earlier one is preferred.
_NUMBERS = ["studentnumber", "studentid", "studentno", "idnumber", "id", "username"]
_NUMBERS += ["email", "emailaddress"]
_NAMES = ["name", "fullname", "studentname", "student"]
_FIRST_NAMES = ["firstname", "givenname", "forename"]
_LAST_NAMES = ["lastname", "surname", "familyname"]

Row = tuple[int, list[str]]


class Student(NamedTuple):
    """Either text may be empty, but not both."""

    number: str
    name: str

    @property
    def identity(self) -> str:
        """The same text, also after a spreadsheet has turned 007 into 7.0."""
        text = (self.number or self.name).casefold().replace("’", "'")
        whole = re.fullmatch(r"0*([0-9]+)(?:[.,]0+)?", text)
        return whole[1] if whole else text


def _columns(cells: list[str]) -> tuple[list[int], list[int]]:
    """Where a line of headings has the student's number, and the parts of the name."""
    headings = [re.sub(r"[\W_]", "", cell.casefold()) for cell in cells]

    def first(wanted: list[str]) -> list[int]:
        return [headings.index(heading) for heading in wanted if heading in headings][:1]

    # Beside a surname, a column called "name" holds the first name.
    last = first(_LAST_NAMES)
    name = first(_FIRST_NAMES + _NAMES) + last if last else first(_NAMES + _FIRST_NAMES)
    return first(_NUMBERS), name


def _rows(text: str, delimiter: str) -> list[Row]:
    """The lines that are not empty, from the headings on. There are none without headings."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows = [(reader.line_num, [" ".join(cell.split()) for cell in cells]) for cells in reader]
    rows = [row for row in rows if any(row[1])]
    start = next((i for i, (_, cells) in enumerate(rows) if any(_columns(cells))), len(rows))
    return rows[start:]


def _table(text: str) -> list[Row]:
    """The rows, by the delimiter that gives the most headings. A comma may be part of a name."""
    tables = []
    for delimiter in "\t;|,":
        with suppress(csv.Error):  # Quoted cells cannot be split at the wrong delimiter.
            tables.append(_rows(text, delimiter))
    if not any(tables):
        if text.count('"') % 2:
            raise ValueError("its quotation marks do not match")
        raise ValueError('no column has the heading "name" or "student number". Add one')
    return max(filter(None, tables), key=lambda rows: len(rows[0][1]))


def _students(rows: list[Row]) -> list[Student]:
    (_, headings), *lines = rows
    number, name = _columns(headings)
    seen: dict[str, int] = {}
    students = []
    for line, cells in lines:
        if cells == headings:  # They may be repeated on each printed page.
            continue
        if any(cells[len(headings) :]):
            raise ValueError(f"line {line} has more cells than there are headings")
        cells += [""] * len(headings)
        student = Student(*(" ".join(cells[i] for i in part).strip() for part in (number, name)))
        for columns, text in zip((number, name), student, strict=True):
            if columns and not text:
                raise ValueError(
                    f"line {line} has nothing under {headings[columns[0]]!r}. "
                    "Fill that in, or delete the line if it is no student"
                )
        if seen.setdefault(student.identity, line) != line:
            raise ValueError(
                f"lines {seen[student.identity]} and {line} are both "
                f"{student.number or student.name!r}. Give each student a different entry under "
                'the heading "student number"'
            )
        students.append(student)
    if not students:
        raise ValueError("it has headings, but no students")
    return students


def read_roster(path: Path) -> list[Student]:
    """Raises ValueError, with the cause, if the file does not say plainly who the students are."""
    try:
        if path.suffix.lower() in (".xlsx", ".xls", ".ods", ".numbers"):
            raise ValueError("it is a workbook. Save it as CSV")
        try:
            text = decode(path.read_bytes(), None)
        except ValueError:
            raise ValueError('its encoding is not known. Save it as "CSV UTF-8"') from None
        return _students(_table(text))
    except (OSError, ValueError) as fault:
        cause = fault.strerror if isinstance(fault, OSError) else fault
        raise ValueError(f"Cannot read the roster {path}: {cause}.") from None
