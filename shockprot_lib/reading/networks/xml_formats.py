"""Read GraphML and GEXF.

networkx is not used because it knows few namespaces, refuses mixed directions, stops at
attributes that we do not need, and passes over nested graphs and changing weights.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from ..cells.failures import parsing
from ..cells.limits import check_memory
from .attributes import Document, Edge

_Keys = dict[str | None, tuple[str, str | None]]  # an attribute's name and type, by its id
_TIMES = {"start", "end", "timestamp", "timestamps", "intervals"}


def read_xml(text: str) -> Document:
    """A GraphML or GEXF document, in any namespace. Nested nodes stand beside their parents."""
    if "<!ENTITY" in text:
        raise ValueError("it defines XML entities, which can expand without limit. Remove them.")
    check_memory(3 * len(text) + 300 * text.count("<") + 200 * text.count("="))
    with parsing("XML"):
        # The text is decoded already, so the declared encoding no longer applies.
        root = fromstring(re.sub(r"\A\s*<\?xml[^>]*>", "", text))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag not in ("graphml", "gexf"):
        raise ValueError(f"it is XML of the kind <{root.tag}>, not GraphML or GEXF.")
    if len(root.findall("graph")) > 1 or root.find(".//hyperedge") is not None:
        raise ValueError("it has several graphs, or hyperedges. Export one plain graph.")
    return _gexf(root) if root.tag == "gexf" else _graphml(root)


def _graphml(root: Element) -> Document:
    declared = list(root.iter("key"))
    keys = _keys(declared, "attr.name", "attr.type")
    defaults = _defaults(keys, [key for key in declared if key.get("for") in (None, "all", "edge")])

    def data(element: Element) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for item in element.findall("data"):
            if len(item) == 0:  # it holds text, not elements
                found |= _values(keys, [(item.get("key"), item.text or "")])
            elif label := item.findtext(".//NodeLabel"):  # yEd
                found["label"] = label
        return found

    edges = []
    for graph in root.iter("graph"):
        usual = str(graph.get("edgedefault") == "directed")
        for edge in graph.findall("edge"):
            mutual = edge.get("directed", usual).strip().lower() not in ("true", "1")
            edges.append(
                Edge(_id(edge, "source"), _id(edge, "target"), defaults | data(edge), mutual)
            )
    return Document([(_id(node, "id"), data(node)) for node in root.iter("node")], edges)


def _gexf(root: Element) -> Document:
    declared, keys = {}, {}
    for kind in ("node", "edge"):
        declared[kind] = root.findall(f".//attributes[@class='{kind}']/attribute")
        keys[kind] = _keys(declared[kind], "title", "type")
        keys[kind]["weight"] = ("weight", "double")
    defaults = _defaults(keys["edge"], declared["edge"])

    def data(element: Element, own: str) -> dict[str, Any]:
        pairs = []
        for group in element.findall("attvalues"):
            pairs += [(item.get("for", item.get("id")), item.get("value", "")) for item in group]
        found = _values(keys[element.tag], pairs)
        if own in element.attrib and not isinstance(found.get(own), list):
            found |= _values(keys[element.tag], [(own, element.attrib[own])])
        found.pop("networkx_key", None)
        return found

    edges, timed = [], False
    for graph in root.findall("graph"):
        usual = graph.get("defaultedgetype", "undirected")
        for edge in graph.iter("edge"):
            mutual = edge.get("type", usual).strip().lower() != "directed"
            values = defaults | data(edge, "weight")
            edges.append(Edge(_id(edge, "source"), _id(edge, "target"), values, mutual))
            if _TIMES.intersection(edge.attrib) or edge.find("spells") is not None:
                timed = True
    nodes = [(_id(node, "id"), data(node, "label")) for node in root.iter("node")]
    return Document(nodes, edges, omitted_weight="1", timed=timed)


def _keys(declared: Iterable[Element], name: str, kind: str) -> _Keys:
    """`name` and `kind` are what the format calls an attribute's name and its type."""
    return {key.get("id"): (key.get(name) or key.get("id", ""), key.get(kind)) for key in declared}


def _id(element: Element, name: str) -> str:
    value = element.get(name)
    if not value:
        raise ValueError("a node has no id, or an edge has no source or target. Fill it in.")
    return value


def _defaults(keys: _Keys, declared: Iterable[Element]) -> dict[str, Any]:
    pairs = ((key.get("id"), key.findtext("default")) for key in declared)
    return _values(keys, [(key, text) for key, text in pairs if text])


def _values(keys: _Keys, pairs: list[tuple[str | None, str]]) -> dict[str, Any]:
    """Attributes by name, from (id, text). One that is given different values becomes a list."""
    found: dict[str, Any] = {}
    for key, text in pairs:
        name, kind = keys.get(key, (str(key), None))
        value: Any = text
        if kind == "boolean":
            value = text.strip().lower() in ("true", "1")
        elif kind in ("float", "double"):
            with suppress(ValueError):  # it matters only in the weight, which is checked later
                value = float(text)
        if name in found and found[name] != value:
            value = [value, found[name]]
        found[name] = value
    return found
