"""The Sphinx extension that gathers a section's checks and folded code into one fold at its end."""

from typing import Any

from docutils import nodes
from myst_nb.sphinx_ import HideInputCells
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform


def _is_check(node: nodes.Node) -> bool:
    return isinstance(node, nodes.raw) and node.astext().startswith('<p class="sp-check">')


def _home(cell: nodes.Element) -> nodes.Element:
    """The section that a cell belongs to. A solution keeps its own checks, which would spoil it."""
    node = cell.parent
    while node.parent and not (isinstance(node, nodes.section) or "solution" in node["classes"]):
        node = node.parent
    return node


def _take_audit(cell: nodes.Element) -> list[nodes.Node]:
    """Remove a cell's folded code and its check lines, and return them."""
    taken: list[nodes.Node] = []
    for part in list(cell.findall(nodes.container, include_self=False)):
        if part.get("nb_element") == "cell_code_source" and cell.get("hide_mode") == "input":
            cell.remove(part)
            del cell["hide_mode"]
            taken.append(nodes.container("", part, classes=["cell"]))
    for check in list(cell.findall(_is_check)):
        check.parent.remove(check)
        taken.append(check)
    for part in reversed(list(cell.findall(nodes.container))):
        if not part.children:
            part.parent.remove(part)
    return taken


def _fold(audit: list[nodes.Node]) -> list[nodes.Node]:
    count = sum(map(_is_check, audit))
    title = f"✓ {count} check{'s' * (count > 1)}" if count else "Code"
    title += ", and the code" * (0 < count < len(audit))
    opening = f'<details class="sp-checks"><summary>{title}</summary>'
    return [
        nodes.raw("", opening, format="html"),
        *audit,
        nodes.raw("", "</details>", format="html"),
    ]


class GatherChecks(SphinxPostTransform):
    # Just before MyST-NB would give each folded cell a bar of its own.
    default_priority = HideInputCells.default_priority - 1
    formats = ("html",)

    def run(self, **_: Any) -> None:
        audits: dict[nodes.Element, list[nodes.Node]] = {}
        for cell in list(self.document.findall(nodes.container)):
            if cell.get("nb_element") == "cell_code":
                audits.setdefault(_home(cell), []).extend(_take_audit(cell))
        carried: list[nodes.Node] = []
        sections = [home for home in audits if isinstance(home, nodes.section)]
        for home, audit in audits.items():
            if home in sections:
                audit, carried = carried + audit, []
                # Imports and drawing code alone do not earn an interruption.
                if home is not sections[-1] and not any(map(_is_check, audit)):
                    carried = audit
                    continue
            if audit:
                end = home.first_child_matching_class(nodes.section)
                end = len(home) if end is None or home not in sections else end
                home[end:end] = _fold(audit)


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_post_transform(GatherChecks)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
