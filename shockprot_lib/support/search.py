"""Search a rising sequence whose terms are dear to work out."""

import math
from bisect import bisect_right
from collections.abc import Callable
from functools import cache

from .optional import installed

_LONG = 10_000  # terms; in fewer, halving is as quick as guessing


def count_within(term: Callable[[int], float], size: int, limit: float) -> int:
    """How many of the positive terms are at most `limit`. The first always counts."""
    known = cache(term)
    low, high = 1, size
    # The last term may be infinite, which would spoil a guess.
    if size > _LONG and installed("scipy") and known(0) < limit < known(size - 2):
        from scipy.optimize import brentq

        near = int(brentq(lambda i: math.log(known(int(i)) / limit), 0, size - 2, xtol=1))
        # Many terms can be equal, so the guess is checked before it narrows the search.
        if near > 2 and known(near - 2) <= limit:
            low = near - 1
        if near + 2 < size and known(near + 2) > limit:
            high = near + 2
    return bisect_right(range(size), limit, low, high, key=known)
