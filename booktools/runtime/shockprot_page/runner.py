"""Run the book's code and the student's in a fresh namespace, and say what came of it."""

import ast
import io
import json
import linecache
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import asdict, dataclass
from typing import Any

from shockprot_lib.book import marker

from .fresh import undone_afterwards
from .limits import Limits, Output
from .packages import NOTEBOOK_ONLY, TO_FETCH, missing

Place = tuple[str, int]  # A file's name, and a line in it.
_BOOK = "<book>"
_LONGEST_SHOWN = 10_000  # characters
_PLACES_SHOWN = 2  # A function that is right can fail on what its caller gave it.

_places_in_notebook = marker._places


def _places_outside_the_book(
    error: BaseException, function: marker.Function, call: marker.Function | None
) -> list[traceback.FrameSummary]:
    """In a notebook the marker may quote a chapter's helper. The page does not show those."""
    places = _places_in_notebook(error, function, call)
    return [place for place in places if place.filename != _BOOK]


marker._places = _places_outside_the_book


@dataclass
class Reply:
    outcome: str
    text: str
    line: dict[str, Any] | None = None
    printed: str = ""
    value: Any = None


def _shortened(text: str) -> str:
    if len(text) <= _LONGEST_SHOWN:
        return text.rstrip()
    return f"{text[:_LONGEST_SHOWN]}\n… (only the first {_LONGEST_SHOWN:,} characters are shown)"


def _as_json(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    text = json.dumps(value, default=lambda array: array.tolist())
    return json.loads(text, parse_constant=lambda _: None)


class Run:
    def __init__(self, cells: list[dict[str, str]], limits: Limits) -> None:
        self.cells = {f"<{cell['name']}>": cell for cell in cells}  # By the name of its file.
        self.namespace: dict[str, Any] = {"__name__": "__main__"}
        self.limits = limits
        self.printed = Output(self.limits)

    def reply(self, setup: list[str], then: str, exercise: str | None) -> Reply:
        try:
            with self.limits:
                for source in setup:
                    self._run_book(source)
                for file, cell in self.cells.items():
                    self._run_student(file, cell["source"])
                reply = self._conclude(then, exercise)
        except BaseException as error:
            reply = self._failure(error)
        if self.limits.reason:
            text = f"✗ Your code was stopped, because {self.limits.reason}"
            reply = self._pointing("stopped", text, self.limits.stack)
        reply.text, reply.printed = _shortened(reply.text), _shortened(self.printed.getvalue())
        return reply

    def _run_book(self, source: str) -> str:
        with redirect_stdout(Output(self.limits)) as printed:
            exec(compile(source, _BOOK, "exec"), self.namespace)
        return printed.getvalue()

    def _run_student(self, file: str, source: str) -> None:
        """As in a notebook, a cell that ends in an expression shows its value."""
        lines = [f"{line}\n" for line in source.split("\n")]
        linecache.cache[file] = (len(source), None, lines, file)
        with redirect_stdout(self.printed), redirect_stderr(self.printed):
            cell = ast.parse(source, file)
            last = cell.body[-1] if cell.body else None
            if isinstance(last, ast.Expr):
                cell.body.pop()
            exec(compile(cell, file, "exec"), self.namespace)
            if isinstance(last, ast.Expr):
                value = eval(compile(ast.Expression(last.value), file, "eval"), self.namespace)
                if value is not None:
                    print(repr(value))

    def _conclude(self, then: str, exercise: str | None) -> Reply:
        students_own = self.namespace.get("result")
        reply = Reply("passed", self._run_book(then))
        if (result := self.namespace.get("result")) is not students_own:
            reply.value = _as_json(result)
        if exercise:
            verdict = marker.EXERCISES[exercise].verdict
            assert verdict is not None
            reply.outcome = verdict.outcome
            reply.line = self._line([verdict.line] if verdict.line else [])
        return reply

    def _failure(self, error: BaseException) -> Reply:
        frames = traceback.walk_tb(error.__traceback__)
        places = [(frame.f_code.co_filename, number) for frame, number in frames]
        if isinstance(error, SyntaxError) and error.filename in self.cells:
            text = f"✗ Python cannot read your code. {type(error).__name__}: {error.msg}"
            return self._pointing("failed", text, [(error.filename, error.lineno or 1)])
        said = f"{type(error).__name__}: {error}".removesuffix(": ")
        if self._line(places):
            return self._pointing("failed", f"✗ Your code raised {said}", places)
        return Reply("failed", f"✗ The book's code, which runs with yours, raised {said}")

    def _line(self, places: list[Place]) -> dict[str, Any] | None:
        """The last of these places that is in the student's code."""
        for file, number in reversed(places):
            if file in self.cells:
                return {"name": self.cells[file]["name"], "number": number}
        return None

    def _pointing(self, outcome: str, text: str, places: list[Place]) -> Reply:
        own = [place for place in dict.fromkeys(places) if place[0] in self.cells]
        for file, number in own[-_PLACES_SHOWN:]:
            code = linecache.getline(file, number).strip()
            text += f"\nin the box for {self.cells[file]['name']}, at line {number}:\n    {code}"
        return Reply(outcome, text, self._line(places))


def _after_missing_import(reply: Reply) -> dict[str, Any]:
    """The marker catches the error, and some imports are only tried, so ask what was looked for."""
    for name in reversed(missing.names if reply.outcome == "failed" else []):
        if name in TO_FETCH:
            return {"fetch": TO_FETCH[name]}
        if name in NOTEBOOK_ONLY and "ModuleNotFoundError" in reply.text:
            reply.outcome = "needs notebook"
            reply.text = (
                f"○ This code needs {NOTEBOOK_ONLY[name]}, which cannot run on the page. "
                "Run it in the chapter's notebook, or use NumPy in its place."
            )
            break
    return asdict(reply)


def answer(message: str, tell_page: Callable[[], object]) -> str:
    """The worker's entry. The request and the reply are JSON.

    `tell_page` says that the time limit starts again, so that the page does not end the worker.
    """
    request = json.loads(message)
    missing.names.clear()
    sys.stdin = io.StringIO()  # Nobody can answer input().
    limits = Limits(request["seconds"], tell_page)
    vars(marker)["_time_limit"] = limits.for_one_input
    run = Run(request["cells"], limits)
    with undone_afterwards():
        reply = run.reply(request["setup"], request["then"], request["exercise"])
    return json.dumps(_after_missing_import(reply))
