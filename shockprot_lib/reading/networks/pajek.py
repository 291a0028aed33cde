"""Read Pajek networks and projects."""

import re
from typing import Any

from ..cells.limits import check_memory, check_size
from .attributes import Document, Edge

_EXTRAS = {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}
_TIME_MARK = re.compile(r"\s\[[-\d,*\s]+\]")  # as in: 1 2 4 [6-9,12-*]


def read_pajek(text: str) -> Document:
    """networkx is not used because it reads a second heading as an edge, and skips bad weights."""
    check_memory(4 * len(text) + 300 * (text.count(" ") + text.count("\t") + text.count("\n")))
    nodes: dict[str, dict[str, Any]] = {}
    edges: list[Edge] = []
    relations: set[str] = set()
    section, row = "", 0
    timed = False
    first_mode = 0  # in a two-mode network, how many nodes are of the first kind
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith("%"):
            continue
        if "[" in line and section.startswith(("*arcs", "*edges")) and _TIME_MARK.search(line):
            line, timed = _TIME_MARK.sub("", line), True
        head, *rest = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line)]
        if section in _EXTRAS and head.lower() != "*network":
            continue  # a project's partitions and vectors have *Vertices of their own
        found = []
        if head.startswith("*"):
            section, row = head.lower(), 0
            if rest and rest[0].startswith(":"):
                relations.add(rest[0])
            if section == "*vertices":
                if nodes or not rest or not all(map(str.isdecimal, rest[:2])):
                    raise ValueError(f"line {number} starts a second network, or has no size.")
                size = int(rest[0])
                first_mode = int(rest[1]) if len(rest) > 1 else 0
                check_size(size, "nodes")
                check_memory(400 * size)
                nodes = {str(i + 1): {} for i in range(size)}
        elif section == "*vertices" and head in nodes:
            nodes[head] = {"label": rest[0]} if rest else {}
        elif section in ("*arcs", "*edges") and rest:
            # The weight may be left out before drawing options, as in: 1 2 c Blue
            drawn = len(rest) > 2 and rest[1].isalpha()
            found = [(head, rest[0], "1" if drawn or len(rest) < 2 else rest[1])]
        elif section in ("*arcslist", "*edgeslist"):
            found = [(head, other, "1") for other in rest]
        elif section == "*matrix" and first_mode + len(rest) + 1 == len(nodes):
            row += 1
            cells = enumerate([head, *rest], first_mode + 1)
            found = [(str(row), str(j), cell) for j, cell in cells if cell.strip("0.")]
        else:
            raise ValueError(f"line {number} ({line[:60]!r}) does not fit under {section!r}.")
        mutual = section.startswith("*edges") or (section == "*matrix" and first_mode > 0)
        for u, v, weight in found:
            if u not in nodes or v not in nodes:
                raise ValueError(f"line {number} names a vertex outside 1 to {len(nodes)}.")
            edges.append(Edge(u, v, {"weight": weight}, mutual))
    note = f"its {len(relations)} relations were added up. Delete those that you do not want."
    notes = (note,) if len(relations) > 1 else ()
    return Document(list(nodes.items()), edges, notes=notes, timed=timed)
