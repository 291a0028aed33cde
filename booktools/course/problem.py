"""What a practice problem is, and which of its sets of numbers go to the site or to an exam."""

import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, islice
from typing import SupportsFloat

from .notation import as_fraction

SETS_ON_SITE = 20
TOLERANCE = 0.01
"""The relative error that is still marked right. Three significant figures are always within it."""
_GAP = 4 * TOLERANCE
SAME_ANSWER = 1e-3
"""Two sets count as one if their answers agree to this relative error."""
_DRAWS = 20_000


@dataclass(frozen=True)
class Numbers:
    """One set of numbers, worked out. Texts are Markdown; `slips` has a value for each message."""

    given: str
    answer: float
    slips: Mapping[str, SupportsFloat]
    solution: str

    @property
    def tells_slips_apart(self) -> bool:
        values = [self.answer, *map(float, self.slips.values())]
        return not any(math.isclose(a, b, rel_tol=_GAP) for a, b in combinations(values, 2))


@dataclass(frozen=True)
class Problem:
    """A question whose words stay the same while its numbers change.

    `work` takes one of the `choices` for each name, and returns None if they do not suit. `slips`
    has the reply to each slip, under the name that `work` gives its value. Homework needs more
    sets than an exam, and takes any choices in `wider` in place of those of the same name.
    """

    chapter: str
    title: str
    question: str
    hint: str
    slips: Mapping[str, str]
    choices: Mapping[str, Sequence[object]]
    work: Callable[..., Numbers | None]
    unit: str = ""
    wider: Mapping[str, Sequence[object]] = field(default_factory=dict)

    def _draw(self, seed: str, taken: Sequence[Numbers] = ()) -> Iterator[Numbers]:
        """Usable sets, each with an answer of its own: a permuted set would be no new set."""
        # Python promises the same stream in every version for random() alone.
        chance = random.Random(f"{self.chapter} {seed}").random
        answers = [numbers.answer for numbers in taken]
        tried = set()
        for _ in range(_DRAWS):
            places = tuple(int(chance() * len(of)) for of in self.choices.values())
            if places in tried:
                continue
            tried.add(places)
            picks = zip(self.choices.items(), places, strict=True)
            numbers = self.work(**{name: of[place] for (name, of), place in picks})
            if numbers is None or not numbers.tells_slips_apart:
                continue
            if numbers.slips.keys() != self.slips.keys():
                raise ValueError(
                    f"The problem of {self.chapter} in booktools/course/problems/ has replies to "
                    f"the slips {sorted(self.slips)}, but its `work` gives values for "
                    f"{sorted(numbers.slips)}. Use the same names in both."
                )
            if not any(math.isclose(numbers.answer, old, rel_tol=SAME_ANSWER) for old in answers):
                answers.append(numbers.answer)
                yield numbers
        raise ValueError(
            f"The problem of {self.chapter} has too few usable sets of numbers. Give it more "
            "`choices` in booktools/course/problems/, or slips that lie further apart."
        )

    @cached_property
    def on_site(self) -> list[Numbers]:
        """The roundest answers come first. Print and notebooks show only the first set."""
        drawn = islice(self._draw("site"), SETS_ON_SITE)
        return sorted(drawn, key=lambda numbers: as_fraction(numbers.answer).denominator)

    def for_exam(self, seed: int) -> Numbers:
        """A set that is not on the site, and whose answer is not there either."""
        return next(self._draw(str(seed), self.on_site))

    def for_homework(self, lot: str, taken: Sequence[Numbers]) -> Numbers:
        """Likewise, and with none of the answers in `taken`. Raises ValueError if none is left."""
        widened = replace(self, choices={**self.choices, **self.wider})
        return next(widened._draw(lot, [*self.on_site, *taken]))
