"""The book's rows of the speed table: its build, its weight and its slider."""

import shutil
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import Browser

from booktools.browser import load_pictures, settle
from booktools.build import ROOT, build
from booktools.contents import pages

from .report import SLACK, Benchmark, Row, duration
from .sites import RELEASE, both_sites, built_site, counterpart, gzipped, redraws, released_site

# A step lasts from the input event until the new picture is laid out.
_STEPS = """async () => {
  const root = document.querySelector(".sp-explorer");
  const slider = root.querySelector("input[name=C]");
  root.scrollIntoView({ behavior: "instant" });
  const moves = [];
  for (let position = 0; position <= slider.max; position += 2) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    slider.value = position;
    slider.dispatchEvent(new Event("input"));
    await root.drawn;
    root.getBoundingClientRect();
    moves.push((performance.now() - start) / 1000);
  }
  return moves;
}"""


def clean_build() -> Iterator[Row]:
    for part in ("html", ".doctrees", "jupyter_execute"):
        shutil.rmtree(ROOT / "_build" / part, ignore_errors=True)
    start = time.perf_counter()
    build()
    seconds = time.perf_counter() - start
    result = f"{duration(seconds / len(pages()))} a page"
    yield Row("a clean build", duration(seconds), "", result, "3 minutes", seconds <= 180)


def _weights(browser: Browser, site: Path, address: str, name: str) -> tuple[int, int]:
    """The gzipped size of what a page requests with an empty cache: at first, and in all."""
    requested: set[str] = set()

    def so_far() -> int:
        files = (site / path[1:] for path in requested)
        return sum(len(gzipped(file)) for file in files if file.is_file())

    with browser.new_context() as context:
        page = context.new_page()
        page.on("request", lambda request: requested.add(urlsplit(request.url).path))
        page.goto(f"{address}/{name}.html", wait_until="networkidle")
        at_first = so_far()
        settle(page)
        load_pictures(page)
    return at_first, so_far()


def page_weight() -> Iterator[Row]:
    decks = sorted(f"slides/{deck.stem}" for deck in built_site().glob("slides/lecture-*.html"))
    with both_sites() as (browser, ours, theirs):
        for name in [*pages(), *decks]:
            peer = counterpart(name)
            at_first, in_all = _weights(browser, built_site(), ours, name)
            before, _ = _weights(browser, released_site(), theirs, peer)
            yield Row(
                f"the weight of `{Path(name).name}`",
                f"{at_first / 1e3:.0f} kB at first, {in_all / 1e3:.0f} kB in all",
                f"`{Path(peer).name}` at commit {RELEASE}: {before / 1e3:.0f} kB",
                f"{at_first / before:.2f}× and {in_all / before:.2f}×",
                "at most 1× at first",
                at_first <= before,
            )


def _steps(browser: Browser, view: str, address: str) -> list[float]:
    with browser.new_page(viewport={"width": 1280, "height": 1000}) as page:
        page.goto(f"{address}/chapters/us-economy.html")
        settle(page)
        page.locator(".sp-explorer").get_by_label(view, exact=True).check()
        settle(page)
        return list(page.evaluate(_STEPS))


def slider_step() -> Iterator[Row]:
    with both_sites() as sites:
        for view, target in (("mean", None), ("both", SLACK)):
            work = f"a slider step on the US page, showing {view}"
            yield redraws(work, sites, partial(_steps, sites.browser, view), 7, target)


ROWS: dict[str, Benchmark] = {"build": clean_build, "weight": page_weight, "slider": slider_step}
