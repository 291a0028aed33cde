"""Which of a notebook's names a piece of code sets and reads, and which packages it needs.

The page runs this file too, on the student's code, so it imports only the standard library.
"""

import dis
import sys
from collections.abc import Iterator
from types import CodeType
from typing import TypedDict

_ALWAYS_THERE = {"numpy", "shockprot_lib", *sys.stdlib_module_names}
# The library imports these packages inside the call, where no import of the caller shows them.
_NEEDED_BY_CALL = {
    "networkx": {"eleven_nodes", "star", "us_network"},
    "pandas": {"rewirings", "to_frame", "us_accounts", "us_history", "us_own_shares"},
    "scipy": {"read_io_table", "read_network"},
    "matplotlib": {"axes", "figure", "plot"},
}
US_TABLE = "us_centrality_2002.csv"
"""The page's library lacks this large file. Code that needs it counts as reading this name."""


class Names(TypedDict):
    sets: list[str]
    reads: list[str]
    """Those that it takes from other code, at once or when one of its functions is called."""
    packages: list[str]
    """Apart from NumPy, the library and the standard library."""


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _instructions(inner)


def names_in(source: str) -> Names:
    """Reads the bytecode, where the compiler has settled which names are local to a function."""
    sets, reads, imports, attributes = set(), set(), set(), set()
    for step in _instructions(compile(source, "cell", "exec")):
        if step.opname in ("STORE_NAME", "STORE_GLOBAL"):
            sets.add(step.argval)
        elif step.opname in ("LOAD_NAME", "LOAD_GLOBAL") and step.argval not in sets:
            reads.add(step.argval)
        elif step.opname == "IMPORT_NAME":
            imports.add(step.argval.partition(".")[0])
        elif step.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            attributes.add(step.argval)
    if attributes & {"us_betas", "us_centrality"}:
        reads.add(US_TABLE)
    imports |= {package for package, calls in _NEEDED_BY_CALL.items() if calls & attributes}
    return Names(sets=sorted(sets), reads=sorted(reads), packages=sorted(imports - _ALWAYS_THERE))


def names_in_draft(source: str) -> Names | None:
    """None for code that does not compile. Running it will say why."""
    try:
        return names_in(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
