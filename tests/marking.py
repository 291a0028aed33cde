"""Hands in right and wrong answers to a chapter's code exercises, from ``tests/exercises/``.

``python -m tests.marking project`` prints each verdict as a student would see it.
"""

import ast
import runpy
import symtable
import sys
from copy import deepcopy
from functools import partial

from tests import student


def answers_file(chapter):
    return student.ROOT / "tests" / "exercises" / f"{chapter.replace('-', '_')}.py"


def starters(cells):
    """The name of the function in each starter cell."""
    trees = [ast.parse(source) for source, tags in cells if "starter" in tags]
    return [node.name for tree in trees for node in tree.body if isinstance(node, ast.FunctionDef)]


def _global_names(table):
    """The notebook's names that a cell, or any function in it, sets or reads."""
    names = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_global()}
    return names.union(*map(_global_names, table.get_children()))


def layout_faults(cells):
    """What would let one of a chapter's cells disturb the student's work, or depend on it."""
    names = starters(cells)
    if len(names) != len(set(names)):
        yield "Two starters define the same name."
    for (source, tags), (following, its_tags) in zip(cells, [*cells[1:], ("", ())], strict=True):
        if "starter" in tags:
            own = starters([(source, tags)])
            if len(own) != 1 or "marker" not in its_tags or f'"{own[0]}"' not in following:
                yield f"The starter of {own} must define one function, and its marker come next."
        elif "book.ready(" not in source:
            for name in _global_names(symtable.symtable(source, "cell", "exec")) & set(names):
                yield f"Only its starter may set or use `{name}`, but so does:\n{source}"
        if "marker" in tags and not source.startswith("# Mark your "):
            yield f"A marker's first line, which shows when folded, is '# Mark your …':\n{source}"


def _constant(exercise):
    """A function that always gives the right answer to the first input."""
    value = exercise.answer(*deepcopy(exercise.cases[0]))
    return lambda *arguments: value


def _hand_in(chapter, notebook):
    """For each attempt: what it is, the verdict, and whether it deserves that verdict."""
    from shockprot_lib.book.marker import EXERCISES

    answers = runpy.run_path(str(answers_file(chapter)))
    results = []
    for name in starters(student.cells(chapter)):
        exercise, slips = EXERCISES[name], answers["SLIPS"][name]
        attempts = [
            ("the starter", notebook[name], "not attempted"),
            ("the solution", notebook[f"{name}_solution"], "passed"),
            ("another right answer", answers["RIGHT"][name], "passed"),
            ("a constant", _constant(exercise), "failed"),
        ]
        for function in answers.get("WRONG", {}).get(name, []):
            attempts.append((f"the wrong answer {function.__name__}", function, "failed"))
        for what, function, outcome in attempts:
            verdict = exercise.judge(function)
            results.append((f"{name}, {what}", verdict.text, verdict.outcome == outcome))
        untried = set(exercise.slips)
        for words, function in slips.items():
            meant = [message for message in exercise.slips if words in message]
            untried -= set(meant)
            text = exercise.judge(function).text
            named = len(meant) == 1 and " ".join(meant[0].split()) in " ".join(text.split())
            results.append((f"{name}, the one slip that says {words!r}", text, named))
        if untried or not slips:
            results.append((name, f"It needs slips, each with a test. Untried: {untried}", False))
    return results


def results(chapter):
    """Run the chapter once, as published, and then mark every attempt."""
    cells = student.cells(chapter)
    if faults := list(layout_faults(cells)):
        return [("the chapter's cells", fault, False) for fault in faults]
    return student.run_cells(cells, moving=False, then=partial(_hand_in, chapter))


if __name__ == "__main__":
    from tests import marking  # The process that runs the chapter finds `_hand_in` by this name.

    found = marking.results(sys.argv[1])
    for what, text, deserved in found:
        print(f"--- {what}{'' if deserved else ': NOT AS IT SHOULD BE'}\n{text}\n")
    wrong = [what for what, _, deserved in found if not deserved]
    if wrong or not found:
        sys.exit(f"Not as they should be: {wrong or 'there is no starter'}")
    print("Every verdict is as it should be.")
