"""The practice problem of each chapter. One module holds those of one part of the book."""

from ..problem import Problem
from . import beyond, equilibria, history, networks, protection

PROBLEMS = {
    problem.chapter: problem
    for part in (equilibria, protection, networks, beyond, history)
    for problem in part.PROBLEMS
}


def problem_of(chapter: str) -> Problem:
    """Raises ValueError, which says where to add the problem, if the chapter has none."""
    if chapter not in PROBLEMS:
        raise ValueError(
            f"The chapter {chapter} has no practice problem. Add one to the list PROBLEMS of a "
            "module in booktools/course/problems/, and name a new module in the __init__.py there."
        )
    return PROBLEMS[chapter]
