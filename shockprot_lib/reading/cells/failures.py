"""Give every failure one type, the file's name, and what may settle it."""

import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from .limits import SMALLER


class Choice(NamedTuple):
    """One way to read a file: when it is the right one, and the arguments that it takes."""

    condition: str
    settings: Mapping[str, Any]


class ReadError(ValueError):
    """A refusal whose advice is also data, so that no caller has to search the message.

    `option` is the reader's argument that the message tells the user to pass or to correct.
    `suggests_io_table` says that it sends them to ``read_io_table``. `advice` is given apart from
    `problem` where another reader may have to replace it. ``read_network`` spells out each of
    the `choices` as a whole call.
    """

    def __init__(
        self,
        problem: str,
        advice: str = "",
        *,
        option: str | None = None,
        suggests_io_table: bool = False,
        choices: Sequence[Choice] = (),
    ) -> None:
        super().__init__(f"{problem} {advice}" if advice else problem)
        self.problem = problem
        self.option = option
        self.suggests_io_table = suggests_io_table
        self.choices = choices


def reworded(error: ValueError, message: str) -> ReadError:
    """The same refusal in other words."""
    new = ReadError(message)
    if isinstance(error, ReadError):
        vars(new).update(vars(error), problem=message)
    return new


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """On a damaged file, other libraries' parsers raise anything from KeyError to zlib.error."""
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {str(error)[:200]}"
        raise ValueError(f"it cannot be read as {kind} ({cause}). Export it again.") from error


@contextmanager
def naming(file: Path) -> Iterator[None]:
    """Start each message with the file's name."""
    try:
        yield
    except (ValueError, MemoryError) as error:
        traceback.clear_frames(error.__traceback__)  # or a notebook keeps the half-read file
        if isinstance(error, MemoryError):
            raise ReadError(f"{file.name}: the memory ran out. {SMALLER}") from error.__cause__
        raise reworded(error, f"{file.name}: {error}") from error.__cause__
