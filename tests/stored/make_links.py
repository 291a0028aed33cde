"""Record the links that a built site makes, and what it shows at each.

    python -m tests.stored.make_links SITE tests/stored/links-COMMIT.json

Run it once for a release, on the site of that commit. A stored file is never rewritten.
"""

import json
import re
import sys
from pathlib import Path
from typing import Any

from playwright.sync_api import Locator, Page

from booktools.browser import chromium, serve, settle

_SHOWN = """async (roots) => {
  await Promise.all(roots.map((root) => root.drawn));
  const sentence = (root) => root.querySelector("[role=status]").textContent;
  return roots.map((root) => [root.id, root.values, sentence(root)]);
}"""
_NUMBER = re.compile(r"−?[0-9]+(?:\.[0-9]+)?(?:\u00a0×\u00a010[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")
_EDGES = 'source,target,weight\n"a, b",é;(x),2.5\né;(x),50%,1\n50%,"a, b",0.125\n50%,😀,1\n😀,50%,3'


def shown(page: Page) -> dict[str, Any]:
    """Each explorer's values and the numbers in its sentence, by its id."""
    return {
        name: {"values": values, "numbers": _NUMBER.findall(sentence)}
        for name, values, sentence in page.locator(".sp-explorer").evaluate_all(_SHOWN)
    }


def _edit_network(root: Locator, turn: int) -> None:
    if "sp-puzzle" in (root.get_attribute("class") or ""):
        root.evaluate(
            """({ explorer }, link) => {
              const { network } = explorer.values;
              const taken = [network.source[link], network.target[link]];
              const to = network.names.findIndex((_, i) => !taken.includes(i));
              explorer.set({ network: shockprot.network.redirect(network, link, to, true) });
            }""",
            turn,
        )
    elif turn % 2 == 0:
        root.locator(".sp-examples select").select_option(str(turn + 1))
    else:
        root.locator("textarea").fill(_EDGES)
        root.locator("textarea").blur()
        root.evaluate("root => (root.explorer.mark({ selected: 1 }), root.drawn)")
        for own in root.locator("[name=own]:visible").all():  # The quadratic game has none.
            own.fill("0.25")
            own.blur()


def _move_every_control(root: Locator, turn: int) -> None:
    form = root.locator(".sp-controls")
    for group in form.locator("fieldset").all():
        count, chosen = group.locator("input").count(), group.locator(":checked").input_value()
        group.locator("input").nth((int(chosen) + 1) % count).check()
    for search in form.locator(".sp-search").all():
        search.locator("input").click()
        options = search.get_by_role("option")
        options.nth((7 * turn + 3) % options.count()).click()
    for menu in form.locator("select[name]:visible").all():
        menu.select_option(index=(7 * turn + 3) % menu.locator("option").count())
    if root.locator("[data-view=editor]").count():
        _edit_network(root, turn)
    root.evaluate("root => root.drawn")
    for slider in root.locator("input[type=range]:visible").all():
        last = int(slider.get_attribute("max") or 0)
        step = round((0.37, 1, 0.62, 0)[turn] * last)
        slider.fill(str((step + 1) % (last + 1) if str(step) == slider.input_value() else step))


def record(page: Page, address: str, name: str) -> list[dict[str, Any]]:
    """Links that carry all of a page's explorers, and those by which it leads into the lab."""
    page.goto(f"{address}/{name}.html")
    settle(page)
    links, roots = [], page.locator(".sp-explorer").all()
    for turn in range(4 if page.locator(".sp-examples").count() else 2):  # The lab has four games.
        for root in roots:
            _move_every_control(root, turn)
        roots[-1 - turn % len(roots)].get_by_role("button", name="Copy link").click()
        links.append({"page": name, "link": page.evaluate("location.hash"), "shown": shown(page)})
    for way_in in page.eval_on_selector_all(".sp-way-in a", "all => all.map((a) => a.href)"):
        page.goto("about:blank")
        page.goto(way_in)
        settle(page)
        link = way_in[way_in.index("#") :]
        links.append({"page": "chapters/lab", "link": link, "shown": shown(page)})
    return links


def main(site: Path, output: Path) -> None:
    links = []
    with serve(site) as address, chromium() as browser:
        page = browser.new_page()
        for file in sorted(site.glob("chapters/*.html")):
            if 'class="sp-explorer' in file.read_text(encoding="utf-8"):
                links += record(page, address, f"chapters/{file.stem}")
    lines = ",\n".join(json.dumps(link, ensure_ascii=False) for link in links)
    output.write_text(f'{{"version": 1, "links": [\n{lines}\n]}}\n', encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
