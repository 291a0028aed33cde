"""Runs a chapter as a student would: with a parameter changed, and moving each explorer.

``python -m tests.student star beta 0.9`` runs one such edit.
"""

import ast
import hashlib
import multiprocessing
import os
import sys
import tempfile
import traceback
import warnings
from pathlib import Path

import jupytext

ROOT = Path(__file__).parent.parent
_FOLDED = {"hide-input", "remove-input", "hide-cell", "remove-cell", "marker"}
_PRELOADED = ["altair", "sympy", "pandas", "scipy.optimize", "scipy.stats", "IPython"]
_PRELOADED += [
    "matplotlib.figure",
    "networkx",
    "shockprot_lib.book.figures",
    "shockprot_lib.explorers",
]
# Libraries import these on first use, which every run would otherwise pay for.
_PRELOADED += ["matplotlib.pyplot", "matplotlib.backends.backend_svg", "sympy.physics.units"]
_PRELOADED += ["matplotlib.backends.backend_agg", "sympy.combinatorics", "sympy.tensor.tensor"]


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


def _run(code_cells, name, value, moving, then=None):
    """A digest of all that the chapter shows, or what `then` makes of the names that it leaves.

    Raises if a cell fails or warns.
    """
    from IPython.core.interactiveshell import InteractiveShell
    from IPython.utils.capture import capture_output
    from traitlets.config import Config

    from shockprot_lib.book.checks import STRICT
    from shockprot_lib.explorers import Explorer
    from shockprot_lib.explorers.engine import assets

    os.environ[assets.BUILDING_SITE] = "1"
    os.environ.pop(STRICT, None)
    if name is None:
        os.environ[STRICT] = "1"
    shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
    shown, moved = hashlib.sha256(), set()
    for source, tags in code_cells:
        code = _edited(source, name, value) if name and "parameters" in tags else source
        with capture_output() as captured, warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            result = shell.run_cell(code)
        if error := result.error_before_exec or result.error_in_exec:
            raise AssertionError(f"{code}\n\n{''.join(traceback.format_exception(error)[-4:])}")
        texts = [output.data.get("text/html", "") for output in captured.outputs]
        texts += [output.data.get("text/latex", "") for output in captured.outputs]
        if "parameters" not in tags:
            shown.update("".join([captured.stdout, repr(result.result), *texts]).encode())
        for made in [result.result, *shell.user_ns.values()]:
            if moving and isinstance(made, Explorer) and id(made) not in moved:
                moved.add(id(made))
                _move(made)
    return then(shell.user_ns) if then else shown.hexdigest()


def _run_in_empty_folder(*edit):
    with tempfile.TemporaryDirectory() as folder:
        os.environ["IPYTHONDIR"] = folder
        os.chdir(folder)
        try:
            return _run(*edit)
        finally:
            os.chdir(ROOT)


def run_cells(code_cells, name=None, value=None, moving=True, then=None):
    """Run in a process of its own. A fork server, where there is one, saves the imports."""
    forks = "forkserver" in multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if forks else "spawn")
    if forks:
        context.set_forkserver_preload([*_PRELOADED, __name__])
    with context.Pool(1) as pool:
        return pool.apply(_run_in_empty_folder, (code_cells, name, value, moving, then))


def run(chapter, name=None, value=None):
    return run_cells(cells(chapter), name, value)


if __name__ == "__main__":
    chapter, *edit = sys.argv[1:]
    _run_in_empty_folder(cells(chapter), *(edit or (None, None)), True)
    print("It ran to the end.")
