"""Marking the function that a student writes. ``docs/code-exercises.md`` describes it."""

import dis
import inspect
import io
import linecache
import sys
import textwrap
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext, redirect_stdout, suppress
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .answers import changed, difference, written

Function = Callable[..., Any]
_INPUTS_OF_EACH_SIZE = 3
_LONGEST_VALUE = 1500  # characters


class Verdict(NamedTuple):
    """`outcome` is "passed", "failed" or "not attempted"."""

    outcome: str
    text: str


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
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is None:
        return nullcontext()
    from unittest.mock import patch  # slow to import

    return patch.object(shell.display_pub, "publish")


def _try(function: Function, arguments: tuple[Any, ...]) -> _Trial:
    trial = _Trial(arguments, deepcopy(arguments))
    with (
        redirect_stdout(io.StringIO()) as printed,
        _nothing_displayed(),
        warnings.catch_warnings(action="ignore"),
    ):
        try:
            trial.found = function(*trial.copies)
        except (Exception, SystemExit) as error:
            trial.error = error
    trial.printed = printed.getvalue().rstrip()
    return trial


def _raised_at(error: BaseException, function: Function, call: Function | None) -> tuple[str, str]:
    """The last of the student's functions that an error passed through, and their last two lines.

    Two, because a function that is right can fail on what its caller gave it.
    """
    name, places = "", []
    for frame, number in traceback.walk_tb(error.__traceback__):
        in_notebook = frame.f_globals is getattr(function, "__globals__", None)
        if in_notebook and frame.f_code is not getattr(call, "__code__", None):
            name = frame.f_code.co_name
            line = linecache.getline(frame.f_code.co_filename, number).strip()
            places.append(f"\nin {name}, at line {number} of its cell:\n    {line}")
    return name, "".join(places[-2:])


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
    slips: Mapping[str, Function]
    accept: Function | None
    call: Function | None
    rtol: float
    atol: float

    def judge(self, function: Any) -> Verdict:
        if not callable(function):
            advice = f"Run the cell that defines `{self.name}`, and keep that name."
            return Verdict("not attempted", f"○ {self.name}: not attempted yet. {advice}")

        def use(*arguments: Any) -> Any:
            return self.call(function, *arguments) if self.call else function(*arguments)

        trials = [_try(use, case) for case in self.cases]
        first = trials[0].error
        if first and all(isinstance(trial.error, NotImplementedError) for trial in trials):
            unwritten, _ = _raised_at(first, function, self.call)
            advice = f"Write your code in place of the `raise` in `{unwritten or self.name}`."
            return Verdict("not attempted", f"○ {self.name}: not attempted yet. {advice}")
        faults = [(trial, fault) for trial in trials if (fault := self._fault(trial, function))]
        if not faults:
            return Verdict("passed", f"✓ {self.name}: right on all {len(trials)} inputs.")
        trial, fault = faults[0]
        lines = [f"✗ {self.name}: wrong on {len(faults)} of {len(trials)} inputs.", fault]
        lines += [
            textwrap.fill(hint, 88, break_on_hyphens=False)
            for hint in self._hints(trials, function)
        ]
        return Verdict("failed", "\n".join([*lines, *self._account(trial)]))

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
            _, place = _raised_at(trial.error, function, self.call)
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
            yield f"It reads {names} from the notebook. Should it use only its arguments?"

    def _explains(self, slip: Function, trial: _Trial) -> bool:
        slipped = _try(slip, trial.arguments)
        if trial.error or slipped.error:
            return type(trial.error) is type(slipped.error)
        return difference(trial.found, slipped.found, self.rtol, self.atol) is None

    def _account(self, trial: _Trial) -> Iterator[str]:
        yield "\nThe smallest input on which it fails:"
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
    accept: Function | None = None,
    call: Function | None = None,
    rtol: float = 1e-6,
    atol: float = 1e-9,
) -> None:
    """Try the notebook's function called `name` against `answer`, and print the verdict.

    ``inputs(rng, size)`` draws a tuple of arguments. `slips` maps a message to a function that
    makes that mistake. ``accept(found, *arguments)`` admits other right answers, as with ties.
    ``call(function, *arguments)`` uses the student's function, if a plain call is not enough.
    """
    cases = [
        inputs(np.random.default_rng([size, repeat]), size)
        for size in sorted(sizes)
        for repeat in range(_INPUTS_OF_EACH_SIZE)
    ]
    if not cases or not all(isinstance(case, tuple) for case in cases):
        raise TypeError(f"The inputs of {name} must be tuples of arguments, of one size or more.")
    EXERCISES[name] = Exercise(name, answer, cases, slips, accept, call, rtol, atol)
    print(EXERCISES[name].judge(sys._getframe(1).f_globals.get(name)).text)


def ready(*names: str) -> bool:
    """Whether the notebook's functions of these names all pass. If not, say which are missing."""
    notebook = sys._getframe(1).f_globals
    missing = []
    for name in names:
        if name not in EXERCISES:
            missing.append(f"{name} (its marking cell has not run)")
        elif (outcome := EXERCISES[name].judge(notebook.get(name)).outcome) != "passed":
            missing.append(f"{name} ({outcome})")
    if missing:
        print("○ This cell is waiting for your", *missing, sep="\n    ")
    return not missing
