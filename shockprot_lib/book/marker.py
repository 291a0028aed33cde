"""Marking the function that a student writes. ``docs/code-exercises.md`` describes it."""

import _thread
import dis
import inspect
import io
import sys
import textwrap
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import (
    AbstractContextManager,
    contextmanager,
    nullcontext,
    redirect_stdout,
    suppress,
)
from copy import deepcopy
from dataclasses import dataclass
from traceback import FrameSummary, walk_tb
from typing import Any, NamedTuple

import numpy as np

from .answers import changed, difference, written
from .cells import out_of_date, record_runs, running_shell

Function = Callable[..., Any]
_INPUTS_OF_EACH_SIZE = 3
_LONGEST_VALUE = 1500  # characters
_TIME_LIMIT = 10  # seconds for one input

record_runs()


class Verdict(NamedTuple):
    """`outcome` is "passed", "failed" or "not attempted".

    `line` is the file and the number of the student's line at which an error arose.
    """

    outcome: str
    text: str
    line: tuple[str, int] | None = None


@dataclass
class _Trial:
    """One call: the arguments, the copies that the function got, and what came of it."""

    arguments: tuple[Any, ...]
    copies: tuple[Any, ...]
    found: Any = None
    error: BaseException | None = None
    printed: str = ""


def _nothing_displayed() -> AbstractContextManager[Any]:
    """Spares the notebook a widget for each input. IPython's `capture_output` breaks `interact`."""
    shell = running_shell()
    if shell is None:
        return nullcontext()
    from unittest.mock import patch  # slow to import

    return patch.object(shell.display_pub, "publish")


@contextmanager
def _time_limit() -> Iterator[None]:
    """Interrupt code that runs too long. The site has no threads, and puts its own limit here."""
    if sys.platform == "emscripten" or threading.current_thread() is not threading.main_thread():
        yield
        return
    timer = threading.Timer(_TIME_LIMIT, _thread.interrupt_main)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


class _Printed(io.StringIO):
    """Keeps only the start of what is printed, so that a flood cannot fill the memory."""

    def write(self, text: str) -> int:
        return super().write(text) if self.tell() <= _LONGEST_VALUE else len(text)


def _try(function: Function, arguments: tuple[Any, ...]) -> _Trial:
    trial = _Trial(arguments, deepcopy(arguments))
    with redirect_stdout(_Printed()) as printed, _nothing_displayed(), _time_limit():
        try:
            trial.found = function(*trial.copies)
        except (Exception, SystemExit) as error:
            trial.error = error
    trial.printed = printed.getvalue().rstrip()
    return trial


def _places(error: BaseException, function: Function, call: Function | None) -> list[FrameSummary]:
    """The lines of the student's functions that an error passed through, the innermost last."""
    return [
        FrameSummary(frame.f_code.co_filename, number, frame.f_code.co_name)
        for frame, number in walk_tb(error.__traceback__)
        if frame.f_globals is getattr(function, "__globals__", None)
        and frame.f_code is not getattr(call, "__code__", None)
    ]


def _quoted(places: list[FrameSummary]) -> str:
    """The last two, because a function that is right can fail on what its caller gave it."""
    return "".join(
        f"\nin {place.name}, at line {place.lineno} of its cell:\n    {place.line}"
        for place in places[-2:]
    )


def _last_line(places: list[FrameSummary]) -> tuple[str, int] | None:
    return (places[-1].filename, places[-1].lineno or 0) if places else None


def _borrowed(function: Function) -> list[str]:
    """The notebook's variables that a function reads. They do not follow its arguments."""
    if not inspect.isfunction(function):
        return []
    read = {step.argval for step in dis.get_instructions(function) if step.opname == "LOAD_GLOBAL"}
    values = {name: function.__globals__[name] for name in read & function.__globals__.keys()}
    return sorted(
        n for n, value in values.items() if not (callable(value) or inspect.ismodule(value))
    )


def _entry(label: str, text: str) -> str:
    if len(text) > _LONGEST_VALUE:
        text = text[:_LONGEST_VALUE] + " …"
    return f"  {label} " + text.replace("\n", "\n" + " " * (len(label) + 3))


@dataclass
class Exercise:
    """What `mark` was told about one function."""

    name: str
    answer: Function
    cases: list[tuple[Any, ...]]
    special: Mapping[str, tuple[Any, ...]]
    slips: Mapping[str, Function]
    accept: Function | None
    call: Function | None
    rtol: float
    atol: float
    verdict: Verdict | None = None

    def judge_in(self, notebook: Mapping[str, Any]) -> Verdict:
        """The verdict on the notebook's function, which is also kept as `verdict`."""
        if reason := out_of_date(self.name):
            self.verdict = Verdict("failed", f"✗ {self.name}: not marked. {reason}")
        else:
            self.verdict = self.judge(notebook.get(self.name))
        return self.verdict

    def judge(self, function: Any) -> Verdict:
        if not callable(function):
            advice = f"Run the code that defines `{self.name}`, and keep that name."
            return Verdict("not attempted", f"○ {self.name}: not attempted yet. {advice}")
        try:
            with warnings.catch_warnings(action="ignore"):  # One could quote a line of the answer.
                return self._judge(function)
        except KeyboardInterrupt as stop:  # Its traceback would show the answer.
            places = _places(stop, function, self.call)
            advice = "Look for a loop that never ends."
            text = f"✗ {self.name}: stopped before it finished. {advice}{_quoted(places)}"
            return Verdict("failed", text, _last_line(places))

    def _judge(self, function: Function) -> Verdict:
        def use(*arguments: Any) -> Any:
            return self.call(function, *arguments) if self.call else function(*arguments)

        trials = [_try(use, case) for case in [*self.cases, *self.special.values()]]
        first = trials[0].error
        if first and all(isinstance(trial.error, NotImplementedError) for trial in trials):
            places = _places(first, function, self.call)
            unwritten = places[-1].name if places else self.name
            advice = f"Write your code in place of the `raise` in `{unwritten}`."
            return Verdict("not attempted", f"○ {self.name}: not attempted yet. {advice}")
        faults = {i: fault for i, t in enumerate(trials) if (fault := self._fault(t, function))}
        if not faults:
            return Verdict("passed", f"✓ {self.name}: right on all {len(trials)} inputs.")

        place = min(faults)
        trial, drawn = trials[place], len(self.cases)
        lines = [f"✗ {self.name}: wrong on {len(faults)} of {len(trials)} inputs.", faults[place]]
        # A student's slip and ours may go wrong in different ways on a special input.
        hints = self._hints(trials[:drawn] if place < drawn else trials, function)
        lines += [textwrap.fill(hint, 88, break_on_hyphens=False) for hint in hints]
        if place < drawn:
            lines.append("\nThe smallest input on which it fails:")
        else:
            lines.append(f"\nIt fails on an input with {list(self.special)[place - drawn]}:")
        line = _last_line(_places(trial.error, function, self.call)) if trial.error else None
        return Verdict("failed", "\n".join([*lines, *self._account(trial)]), line)

    @property
    def _parameters(self) -> list[str]:
        return list(inspect.signature(self.answer).parameters)

    def _expected(self, trial: _Trial) -> Any:
        return self.answer(*deepcopy(trial.arguments))

    def _tampering(self, trial: _Trial) -> str | None:
        arguments = zip(self._parameters, trial.copies, trial.arguments, strict=False)
        for name, after, before in arguments:
            if changed(after, before):
                return f"It changed its argument `{name}`. Work on a copy."
        return None

    def _fault(self, trial: _Trial, function: Function) -> str | None:
        if trial.error:
            place = _quoted(_places(trial.error, function, self.call))
            return f"It raised {type(trial.error).__name__}: {trial.error}{place}"
        if complaint := self._tampering(trial):
            return complaint
        if self.accept:
            with suppress(Exception):  # `accept` need not be ready for a value of the wrong kind.
                if self.accept(trial.found, *deepcopy(trial.arguments)):
                    return None
        return difference(trial.found, self._expected(trial), self.rtol, self.atol)

    def _hints(self, trials: list[_Trial], function: Function) -> Iterator[str]:
        for message, slip in self.slips.items():
            if all(self._explains(slip, trial) for trial in trials):
                yield f"Likely slip: {message}"
                return
        if borrowed := _borrowed(function):
            names = ", ".join(f"`{name}`" for name in borrowed)
            yield f"It reads {names} from outside itself. Should it use only its arguments?"

    def _explains(self, slip: Function, trial: _Trial) -> bool:
        slipped = _try(slip, trial.arguments)
        if trial.error or slipped.error:
            return type(trial.error) is type(slipped.error)
        return difference(trial.found, slipped.found, self.rtol, self.atol) is None

    def _account(self, trial: _Trial) -> Iterator[str]:
        for name, value in zip(self._parameters, trial.arguments, strict=False):
            yield _entry(f"{name} =", written(value))
        yield ""
        if trial.printed:
            yield _entry("It printed:", trial.printed)
        if not trial.error:
            yield _entry("Came back: ", written(trial.found))
        yield _entry("Expected:  ", written(self._expected(trial)))


EXERCISES: dict[str, Exercise] = {}
"""The exercises whose marking cells have run, by the name of the student's function."""


def mark(
    name: str,
    *,
    answer: Function,
    inputs: Callable[[np.random.Generator, int], tuple[Any, ...]],
    slips: Mapping[str, Function],
    sizes: Sequence[int] = (2, 3, 4, 6, 9),
    special: Mapping[str, tuple[Any, ...]] | None = None,
    accept: Function | None = None,
    call: Function | None = None,
    rtol: float = 1e-6,
    atol: float = 1e-9,
) -> None:
    """Try the notebook's function called `name` against `answer`, and print the verdict.

    ``inputs(rng, size)`` draws a tuple of arguments, and `special` maps a description, such as
    "a tie", to another. `slips` maps a message to a function that makes that mistake.
    ``accept(found, *arguments)`` admits other right answers, as with ties.
    ``call(function, *arguments)`` uses the student's function, if a plain call is not enough.
    """
    cases = [
        inputs(np.random.default_rng([size, repeat]), size)
        for size in sorted(sizes)
        for repeat in range(_INPUTS_OF_EACH_SIZE)
    ]
    if not cases or not all(isinstance(case, tuple) for case in cases):
        raise TypeError(f"The inputs of {name} must be tuples of arguments, of one size or more.")
    EXERCISES[name] = Exercise(name, answer, cases, special or {}, slips, accept, call, rtol, atol)
    print(EXERCISES[name].judge_in(sys._getframe(1).f_globals).text)


def ready(*names: str) -> bool:
    """Whether the notebook's functions of these names all pass. If not, say which are missing."""
    notebook = sys._getframe(1).f_globals
    missing = []
    for name in names:
        if name not in EXERCISES:
            missing.append(f"{name} (its marking cell has not run)")
        elif (outcome := EXERCISES[name].judge_in(notebook).outcome) != "passed":
            missing.append(f"{name} ({outcome})")
    if missing:
        print("○ This cell is waiting for your", *missing, sep="\n    ")
    return not missing
