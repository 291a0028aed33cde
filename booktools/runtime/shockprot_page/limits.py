"""Stop code that runs for too long or prints too much."""

import io
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NoReturn

_MOST_PRINTED = 100_000  # characters
_BETWEEN_INTERRUPTS = 0.5  # seconds, in which the marker can write its reply
_MOST_INTERRUPTS = 4
_GAVE_UP = 124  # worker.js knows this status.

signal.signal(signal.SIGINT, signal.SIG_IGN)  # A tick may come just before or after a run.


class Limits:
    """While this is entered, it handles the signal that the worker sends at every tick."""

    def __init__(self, seconds: float, tell_page: Callable[[], object]) -> None:
        self.seconds, self._tell_page = seconds, tell_page
        self.reason: str | None = None
        self.stack: list[tuple[str, int]] = []  # Where the code was, with the innermost call last.
        self._deadline = time.monotonic() + seconds
        self._interrupts = 0

    def __enter__(self) -> None:
        signal.signal(signal.SIGINT, self._check_time)

    def __exit__(self, *_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)

    @contextmanager
    def for_one_input(self) -> Iterator[None]:
        """As in a notebook, each of the marker's inputs gets the whole time."""
        if not self.reason:
            self._deadline = time.monotonic() + self.seconds
            self._tell_page()
        yield

    def interrupt(self, reason: str, frame: FrameType | None) -> NoReturn:
        """The first reason is the one that is kept."""
        if not self.reason:
            self.reason = reason
            while frame:
                self.stack.insert(0, (frame.f_code.co_filename, frame.f_lineno))
                frame = frame.f_back
        raise KeyboardInterrupt

    def _check_time(self, _signal: int, frame: FrameType | None) -> None:
        if time.monotonic() < self._deadline:
            return
        self._interrupts += 1
        if self._interrupts > _MOST_INTERRUPTS:
            # The code swallows interrupts, and WebKit cannot end a busy worker from outside.
            os._exit(_GAVE_UP)
        self._deadline = time.monotonic() + _BETWEEN_INTERRUPTS
        reason = f"it ran for more than {self.seconds:g} seconds. Look for a loop that never ends."
        self.interrupt(reason, frame)


class Output(io.StringIO):
    """Gathers what is printed, and stops a flood."""

    def __init__(self, limits: Limits) -> None:
        super().__init__()
        self._limits = limits

    def write(self, text: str) -> int:
        room = _MOST_PRINTED - self.tell()
        written = super().write(text[:room])
        if len(text) > room:
            reason = f"it printed more than {_MOST_PRINTED:,} characters."
            self._limits.interrupt(f"{reason} Look for a print inside a loop.", sys._getframe(1))
        return written
