"""Runs a chapter as a student would: with a parameter changed, and moving each explorer.

``python -m tests.student star beta 0.9`` runs one such edit.
"""

import ast
import os
import shutil
import sys
import tempfile
import traceback
import warnings
from contextlib import chdir
from functools import partial
from pathlib import Path

import jupytext

from tests import forks
from tests.outputs import Shown

ROOT = Path(__file__).parent.parent
_FOLDED = {"hide-input", "remove-input", "hide-cell", "remove-cell", "marker"}


def cells(chapter, root=ROOT):
    """Each code cell's source and tags."""
    notebook = jupytext.read(root / "chapters" / f"{chapter}.md", fmt="md:myst")
    code = (cell for cell in notebook.cells if cell.cell_type == "code")
    return [(cell.source, set(cell.metadata.get("tags", []))) for cell in code]


def visible(chapter):
    """The cells that are open in the chapter's notebook."""
    return [
        (code, tags) for code, tags in cells(chapter) if "parameters" in tags or not tags & _FOLDED
    ]


def assignments(tree):
    """The name and the value of each top-level assignment in a cell."""
    for statement in tree.body:
        for target in statement.targets if isinstance(statement, ast.Assign) else ():
            if isinstance(target, ast.Name):
                yield target.id, statement.value
            elif isinstance(target, ast.Tuple) and isinstance(statement.value, ast.Tuple):
                pairs = zip(target.elts, statement.value.elts, strict=False)
                yield from ((to.id, value) for to, value in pairs if isinstance(to, ast.Name))


def parameters(chapter):
    """The names assigned in the visible cells tagged ``parameters``, with repeats."""
    marked = (source for source, tags in visible(chapter) if "parameters" in tags)
    return [name for source in marked for name, _ in assignments(ast.parse(source))]


def _edited(source, name, value):
    """The cell with another value for `name`, less the statements that built up the old one."""
    tree = ast.parse(source)
    old = dict(assignments(tree)).get(name)
    if old is None:
        return source

    class Swap(ast.NodeTransformer):
        def visit(self, node):
            if node is old:
                return ast.parse(value, mode="eval").body
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
                call = node.value
                subjects = [getattr(call.func, "value", None), *call.args[:1]]
                if any(getattr(subject, "id", None) == name for subject in subjects):
                    return None
            return self.generic_visit(node)

    return ast.unparse(Swap().visit(tree))


def _move(explorer):
    """Leave every control away from where it started, and work out what is then shown."""
    for control in getattr(explorer, "controls", {}).values():
        if options := getattr(control, "options", None):
            control.index = 0 if control.index == len(options) - 1 else len(options) - 1
    if "C" in explorer.controls and not hasattr(explorer.controls["C"], "options"):
        explorer.controls["C"].value *= 1.37
    assert explorer.readout


class _Kernel:
    """Runs cells, and notes what they show. It raises if a cell fails or warns."""

    def __init__(self, moving):
        from IPython.core.interactiveshell import InteractiveShell
        from traitlets.config import Config

        from shockprot_lib.book.checks import STRICT
        from shockprot_lib.explorers.engine import assets
        from tests import remembering

        remembering.start()
        os.environ[assets.BUILDING_SITE] = os.environ[STRICT] = "1"
        os.environ["IPYTHONDIR"] = os.getcwd()
        self.shell = InteractiveShell.instance(
            config=Config({"HistoryManager": {"enabled": False}})
        )
        self.shown, self._moving, self._moved = Shown(), moving, set()

    def run(self, code, tags):
        from IPython.utils.capture import capture_output

        from shockprot_lib.explorers import Explorer

        last = []  # The forms of the cell's value, which IPython would print as plain text.
        self.shell.displayhook.write_output_prompt = lambda: None
        self.shell.displayhook.write_format_data = lambda forms, _metadata: last.append(forms)
        with capture_output() as captured, warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            result = self.shell.run_cell(code)
        if error := result.error_before_exec or result.error_in_exec:
            raise AssertionError(f"{code}\n\n{''.join(traceback.format_exception(error)[-4:])}")
        outputs = [{"text/plain": captured.stdout}, *(out.data for out in captured.outputs), *last]
        self.shown.add(outputs, with_text="parameters" not in tags)
        for made in [result.result, *self.shell.user_ns.values()]:
            if self._moving and isinstance(made, Explorer) and id(made) not in self._moved:
                self._moved.add(id(made))
                _move(made)

    def finish(self, code_cells, name, value):
        """Run the remaining cells. Claims about the published values bind only without an edit."""
        from shockprot_lib.book.checks import STRICT

        if name:
            del os.environ[STRICT]
        for source, tags in code_cells:
            self.run(
                _edited(source, name, value) if name and "parameters" in tags else source, tags
            )
        return self.shown


def _in_new_folder(job, copied=None):
    with tempfile.TemporaryDirectory() as folder:
        if copied:
            shutil.copytree(copied, folder, dirs_exist_ok=True)
        with chdir(folder):
            return job()


def _run(code_cells, name, value, moving, then):
    kernel = _Kernel(moving)
    shown = kernel.finish(code_cells, name, value)
    return then(kernel.shell.user_ns) if then else shown


def run_cells(code_cells, name=None, value=None, moving=True, then=None):
    """All that the cells show, or what `then` makes of the names that they leave."""
    job = partial(_run, code_cells, name, value, moving, then)
    return forks.apart(partial(_in_new_folder, job))


def _shown_or_failure(run, *arguments):
    try:
        return run(*arguments)
    except AssertionError as failure:
        return failure


def _run_branching(code_cells, edits):
    kernel, edited = _Kernel(moving=True), {}
    for place, (source, tags) in enumerate(code_cells):
        names = dict(assignments(ast.parse(source))) if "parameters" in tags else {}
        for edit in edits:
            if edit[0] in names and edit not in edited:
                rest = partial(kernel.finish, code_cells[place:], *edit)
                job = partial(_in_new_folder, rest, copied=os.getcwd())
                edited[edit] = _shown_or_failure(forks.branch, job)
        kernel.run(source, tags)
    return kernel.shown, {edit: edited[edit] for edit in edits}


def run_edits(code_cells, edits):
    """What the cells show as published, and what they show or raise for each name and value.

    The cells above a parameter are run once, and each of its edits goes on from there.
    """
    if forks.CAN_BRANCH:
        return forks.apart(partial(_in_new_folder, partial(_run_branching, code_cells, edits)))
    edited = {edit: _shown_or_failure(run_cells, code_cells, *edit) for edit in edits}
    return run_cells(code_cells), edited


if __name__ == "__main__":
    from tests import student  # The process that runs the chapter finds `_run` by this name.

    chapter, *edit = sys.argv[1:]
    student.run_cells(cells(chapter), *edit)
    print("It ran to the end.")
