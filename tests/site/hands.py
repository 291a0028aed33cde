"""A reader's hands on the lab, and pages made for one test."""

import networkx as nx
import numpy as np
from numpy.testing import assert_allclose

from booktools.browser import settle

_HEAD = """<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,"><link rel="stylesheet" href="../_static/explorer.css">
<link rel="stylesheet" href="../_static/lab.css"><script defer src="../_static/lab.js"></script>
<script defer src="../_static/explorer.js"></script>"""


def show(page, explorer):
    """Go from a chapter to a page that holds this explorer alone, run by the site's scripts."""
    address = page.url.rpartition("/")[0] + "/made-for-a-test.html"
    body = _HEAD + explorer._scene.html(explorer.values, stills=False)
    page.route(address, lambda route: route.fulfill(body=body, content_type="text/html"))
    page.goto(address)
    settle(page)
    return page


def reopen(page, address):
    """Load an address afresh, even if only its fragment differs from the present one."""
    page.goto("about:blank")
    page.goto(address)
    settle(page)


class Hands:
    def __init__(self, page, position=0, scrolls=True):
        """With `scrolls`, the drawing is brought into view before a place on it is given."""
        self.scrolls = scrolls
        self.page, self.root = page, page.locator(".sp-lab").nth(position)

    def state(self, *names):
        script = "async (root, names) => (await root.drawn, names.map((name) => root.state[name]))"
        found = self.root.evaluate(script, names)
        return found if len(names) > 1 else found[0]

    def values(self):
        return self.root.evaluate("root => root.values")

    def graph(self):
        names, *links = self.state("names", "source", "target", "weight")
        graph = nx.DiGraph()
        graph.add_nodes_from(names)
        graph.add_weighted_edges_from(
            (names[i], names[j], w) for i, j, w in zip(*links, strict=True)
        )
        return graph

    def text(self, selector):
        self.state("n")
        return self.root.locator(selector).text_content()

    def press(self, name):
        self.root.get_by_role("button", name=name, exact=True).click()

    def choose(self, label):
        self.root.get_by_label(label, exact=True).check()

    def type(self, selector, value):
        box = self.root.locator(selector)
        box.fill(str(value))
        box.blur()

    def paste(self, text):
        """Playwright's own fill types line by line, which is slow for a long list."""
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        for keys in ("ControlOrMeta+a", "ControlOrMeta+v"):
            self.root.locator("textarea").press(keys)

    def reload(self):
        self.page.wait_for_timeout(800)  # After many quick changes the address waits a moment.
        self.page.reload()
        settle(self.page)

    def _on_screen(self, script, argument):
        return self.root.evaluate(
            f"""async (root, argument) => {{
                await root.drawn;
                const svg = root.querySelector(".sp-stage > svg");
                if ({str(self.scrolls).lower()}) {{
                    svg.scrollIntoView({{ block: "center", behavior: "instant" }});
                }}
                const [box, {{ drawing }}] = [svg.getBoundingClientRect(), root.explorer];
                const {{ names, source, target }} = root.state;
                const [x, y] = {script};
                const scale = box.width / svg.size[0]; // A slide is scaled to its screen.
                return [box.left + scale * x, box.top + scale * y];
            }}""",
            argument,
        )

    def node(self, name):
        return self._on_screen("drawing.centre(names.indexOf(argument))", name)

    def link(self, tail, head, quarters=2):
        found = (
            "source.findIndex((i, k) => String([names[i], names[target[k]]]) === String(argument))"
        )
        return self._on_screen(f"drawing.courseOf({found})[{quarters}]", [tail, head])

    def spot(self, across, down):
        return self._on_screen(
            "[svg.size[0] * argument[0], svg.size[1] * argument[1]]", [across, down]
        )

    def click(self, point):
        self.page.mouse.click(*point)

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=2)
        self.page.mouse.up()

    def assert_shows(self, model):
        """The page's numbers against the library's, node by node."""
        names, y, q, value, C, objective = self.state("names", "y", "q", "value", "C", "objective")
        assert sorted(names) == sorted(map(str, model.labels))
        order = [names.index(str(label)) for label in model.labels]
        best = model.protect(C, objective)
        assert_allclose(np.take(y, order), model.centrality(objective), rtol=1e-9, atol=1e-15)
        assert_allclose(np.take(q, order), best.q, rtol=1e-9)
        assert_allclose(value, best.value, rtol=1e-9)
        return best


class Fingers(Hands):
    def click(self, point):
        self.page.touchscreen.tap(*point)

    def drag(self, start, end):
        device = self.page.context.new_cdp_session(self.page)
        path = [{"x": x, "y": y} for x, y in np.linspace(start, end, 6).tolist()]
        for kind, points in [("Start", path[:1]), *(("Move", [p]) for p in path[1:]), ("End", [])]:
            device.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        device.detach()
