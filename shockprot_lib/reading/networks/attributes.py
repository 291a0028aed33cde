"""Pick the labels and the weights from the attributes of a graph file's nodes and edges."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from ..cells.failures import ReadError
from ..cells.limits import check_size
from ..cells.names import find_name, key, weight_column
from ..cells.table import preview
from ..cells.weights import is_amount, parse_weights
from .links import Links, labelled_links


class Edge(NamedTuple):
    source: str
    target: str
    data: dict[str, Any]  # a list stands for an attribute that has several values
    mutual: bool


class Document(NamedTuple):
    """What a graph file says."""

    nodes: list[tuple[str, dict[str, Any]]]  # each id, with its attributes
    edges: list[Edge]
    omitted_weight: str = ""  # what the format means by an edge with no "weight"
    notes: tuple[str, ...] = ()
    timed: bool = False  # whether edges come and go


def read_document(document: Document, weight: str | int | None, decimal: str | None) -> Links:
    """The edges, between nodes in the order in which they are listed."""
    nodes, edges = document.nodes, document.edges
    check_size(len(edges), "edges")
    listed = dict(nodes)
    if len(listed) < len(nodes):
        repeated = Counter(name for name, _ in nodes).most_common(1)[0][0]
        raise ValueError(f"the node id {repeated!r} is used twice. Give each node its own.")
    ends = (end for edge in edges for end in (edge.source, edge.target))
    unlisted: dict[str, dict[str, Any]] = {end: {} for end in ends if end not in listed}
    labels = _labels(listed | unlisted)
    sources = [labels[edge.source] for edge in edges]
    targets = [labels[edge.target] for edge in edges]
    weights = _weights(document, labels, weight, decimal)
    mutual = [edge.mutual for edge in edges]
    links = labelled_links(sources, targets, weights, mutual, labels.values())
    notes = list(document.notes)
    if document.timed:
        notes.append(
            "its edges come and go over time, and all were kept and added up. "
            "Export one moment to leave some out."
        )
    if listed and unlisted:
        notes.append(
            f"its edges name {preview(unlisted)}, which are not among its nodes. They were added."
        )
    if zeros := np.count_nonzero(weights == 0):
        notes.append(
            f"{zeros} of its links weigh 0 and make no edge. Pass weight=False to keep all."
        )
    return links._replace(notes=tuple(notes))


def _weights(
    document: Document, labels: dict[str, str], weight: str | int | None, decimal: str | None
) -> np.ndarray:
    edges = document.edges
    names = list(dict.fromkeys(name for edge in edges for name in edge.data))

    def numeric(index: int) -> bool:
        values = (edge.data.get(names[index]) for edge in edges)
        return any(is_amount(str(v[0] if v and isinstance(v, list) else v)) for v in values)

    def place(i: int) -> str:
        return f"the edge from {labels[edges[i].source]!r} to {labels[edges[i].target]!r}"

    index = find_name(str(weight), names) if weight else None
    if weight is None:
        index = weight_column(dict(enumerate(names)), numeric)
    if index is None:
        return np.ones(len(edges))
    name = names[index]
    omitted = document.omitted_weight if key(name) == "weight" else ""
    values = [edge.data.get(name, omitted) for edge in edges]
    kinds = list(map(type, values))
    if list in kinds:
        raise ReadError(
            f"{place(kinds.index(list))} has several values of {name!r}, perhaps over time. "
            "Export one moment of the network, or pass weight=False.",
            option="weight",
        )
    cells = [str(value).strip() for value in values]
    if float in kinds:
        decimal = "."  # as str has just written them
    return parse_weights(cells, place, decimal)


def _labels(nodes: dict[str, dict[str, Any]]) -> dict[str, str]:
    """Each node's label, or else its name or id. A shared label is followed by the id."""
    labels = {}
    for node, data in nodes.items():
        named = {k.lower(): str(v).strip() for k, v in data.items() if v is not None}
        labels[node] = named.get("label") or named.get("name") or node
    uses = Counter(labels.values())
    unique = [f"{text} ({node})" if uses[text] > 1 else text for node, text in labels.items()]
    if len(set(unique)) < len(unique):
        raise ValueError("two nodes have the same label and id. Give each node its own.")
    return dict(zip(labels, unique, strict=True))
