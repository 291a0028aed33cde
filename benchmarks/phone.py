"""How long a reader on a slow phone waits, beside the latest release's wait in the same run."""

from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser

from booktools.contents import pages

from .report import SLACK, Benchmark, Row, duration
from .sites import RELEASE, both_sites, counterpart

_NETWORK = {
    "offline": False,
    "latency": 150,
    "downloadThroughput": 1.6e6 / 8,
    "uploadThroughput": 750e3 / 8,
}
_SLOWDOWN = 4
_ROUNDS = 3
# The reader goes straight to the first explorer, so putting off its data cannot flatter a page.
# Ready is the first frame after it has drawn itself, and the scripts and fonts are there.
_WATCH = """
let arrived = false;
addEventListener("DOMContentLoaded", () => (arrived = true));
globalThis.ready = new Promise(function watch(done) {
  const explorer = document.querySelector(".sp-explorer");
  if (document.readyState !== "loading" && explorer?.getBoundingClientRect().top > innerHeight) {
    explorer.scrollIntoView({ behavior: "instant" });
  }
  const drawn = !explorer || explorer.matches(".sp-awake:not([aria-busy])");
  const isReady = arrived && drawn && document.fonts.status === "loaded";
  requestAnimationFrame(() => {
    if (isReady) setTimeout(() => done(performance.now() / 1000));
    else watch(done);
  });
});"""


def _wait(browser: Browser, address: str) -> float:
    viewport = {"width": 390, "height": 800}
    with browser.new_context(viewport=viewport, is_mobile=True, has_touch=True) as context:  # type: ignore[arg-type]
        page = context.new_page()
        page.add_init_script(_WATCH)
        device = context.new_cdp_session(page)
        device.send("Network.enable")
        device.send("Network.emulateNetworkConditions", _NETWORK)
        device.send("Emulation.setCPUThrottlingRate", {"rate": _SLOWDOWN})
        page.goto(address, wait_until="commit")
        return float(page.evaluate("ready"))


def phone_wait() -> Iterator[Row]:
    with both_sites() as (browser, ours, theirs):
        for page in pages():
            peer = counterpart(page)
            addresses = [f"{ours}/{page}.html", f"{theirs}/{peer}.html"]
            rounds = [[_wait(browser, address) for address in addresses] for _ in range(_ROUNDS)]
            now, before = map(min, zip(*rounds, strict=True))
            yield Row(
                f"a slow phone's wait for `{Path(page).name}`",
                duration(now),
                f"`{Path(peer).name}` at commit {RELEASE}: {duration(before)}",
                f"{now / before:.2f}×",
                f"at most {SLACK}×",
                now <= SLACK * before,
            )


ROWS: dict[str, Benchmark] = {"phone": phone_wait}
