"""The lab's rows of the speed table: how long an edit takes to redraw."""

from collections.abc import Iterator
from functools import partial

import networkx as nx
from playwright.sync_api import Browser

from booktools.browser import settle

from .report import SLACK, Benchmark, Row
from .sites import both_sites, redraws

_LINKS_A_NODE = 5

# An edit lasts from the change of a link's weight until the whole lab is laid out anew.
_EDITS = """async ([text, count]) => {
  const root = document.querySelector(".sp-lab");
  const frame = () => new Promise(requestAnimationFrame);
  async function timed(work) {
    await frame();
    await frame();
    const start = performance.now();
    await work();
    root.getBoundingClientRect();
    return (performance.now() - start) / 1000;
  }
  function enter(selector, value) {
    const field = root.querySelector(selector);
    field.value = value;
    field.dispatchEvent(new Event("change", { bubbles: true }));
    return root.drawn;
  }
  root.scrollIntoView({ behavior: "instant" });
  await enter("textarea", text);
  const edits = [];
  for (let i = 0; i < count; i++) {
    root.explorer.mark({ selected: root.state.source[(7 * i) % root.state.source.length] });
    await root.drawn;
    const before = root.state.y;
    edits.push(await timed(() => enter("[name=weight]", 2 + i / 100)));
    if (root.state.y === before || !root.state.ok) throw new Error("The edit was not solved.");
  }
  return edits;
}"""


def _edits(browser: Browser, n: int, count: int, address: str) -> list[float]:
    graph = nx.gnm_random_graph(n, _LINKS_A_NODE * n, seed=1, directed=True)
    text = "source,target\n" + "\n".join(f"{i},{j}" for i, j in graph.edges)
    with browser.new_page(viewport={"width": 1280, "height": 1000}) as page:
        page.goto(f"{address}/chapters/lab.html")
        settle(page)
        return list(page.evaluate(_EDITS, [text, count]))


def edit() -> Iterator[Row]:
    with both_sites() as sites:
        for n, count, rounds, target in ((40, 100, 7, SLACK), (300, 20, 3, None)):
            work = f"an edit in the lab, {n} nodes and {_LINKS_A_NODE * n:,} links"
            yield redraws(work, sites, partial(_edits, sites.browser, n, count), rounds, target)


ROWS: dict[str, Benchmark] = {"lab": edit}
