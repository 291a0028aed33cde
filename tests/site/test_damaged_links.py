"""A damaged link opens the state that it states, or changes nothing and says so."""

import random
import re
import zlib
from urllib.parse import parse_qsl, quote, unquote

import pytest

from tests.site.test_stored_links import links_to

pytestmark = pytest.mark.slow

SIGNS = "0123456789abC.,;&=%#+- é😀"
VALUES = [
    *("", " ", "0", "-1", "1", "2", "0.5", "1.5", "7", "1001", "1e-320", "1e200", "1e308", "1e999"),
    *("NaN", "null", "true", "constructor", "total", "quadratic", "%", "<b>x</b>"),
]
PLACES = ("node_x", "node_y")
COLUMNS = ["names", *PLACES, "own_beta", "own_rho", "own_attachment", "source", "target", "weight"]
OPEN = """async ([home, link]) => {
  const roots = [...document.querySelectorAll(".sp-explorer")];
  const values = () => Object.fromEntries(roots.map((root) => [root.id, root.values]));
  async function follow(fragment) {
    history.replaceState(null, "", fragment);
    dispatchEvent(new HashChangeEvent("hashchange"));
    await Promise.all(roots.map((root) => root.drawn));
    return values();
  }
  const notice = () => document.querySelector(".sp-explorer > .sp-notice");
  notice()?.remove();
  const before = home ? await follow(home) : values();
  const after = await follow(link);
  return [before, after, notice()?.textContent, roots.some((root) => root.ariaBusy)];
}"""


def settings_of(link):
    fields = parse_qsl(link[1:], keep_blank_values=True)
    return [(key, text) for key, text in fields if key not in ("link", "at", "check")]


def in_transit(link, rng):
    """What copying, a chat program or a slip of the hand does to a link."""
    at = rng.randrange(2, len(link))
    fields = link[1:].split("&")
    return rng.choice([
        link[:at],
        link[: rng.randrange(2, 12)],
        link[:at] + rng.choice(SIGNS) + link[at + 1 :],
        link[:at] + rng.choice(SIGNS) + link[at:],
        link[:at] + link[at + rng.randint(1, 9) :],
        link + rng.choice([".", ").", "x", "&utm_source=chat", link]),
        "#" + "&".join(rng.sample(fields, len(fields) - rng.randint(0, 1))),
        "#" + rng.choice([quote(link[1:]), quote(quote(link[1:])), quote(link[1:], safe="=&%")]),
        rng.choice([unquote(link), link.lower(), link.replace("&", "&amp;")]),
        link.replace("%20", "+"),
    ])  # fmt: skip


def damaged_network(text, rng):
    columns = [column.split(",") for column in text.split(";")]
    k = rng.randrange(len(columns))
    if columns[k] == [""]:  # Spell out a column that was left to its usual value.
        columns[k] = ["1"] * len(columns[6]) if k == 8 else ["-1"] * len(columns[0])
    cells, at = columns[k], rng.randrange(len(columns[k]))
    columns[k] = rng.choice([
        *[[*cells[:at], rng.choice(VALUES + cells[:3]), *cells[at + 1 :]]] * 4,
        [rng.choice(VALUES)] * len(cells),
        cells[:at],
        [*cells, cells[at]],
        [f"{cells[0]};{cells[0]}"],
    ])  # fmt: skip
    return ";".join(map(",".join, columns))


def with_a_true_check(link, rng):
    """Damage to one setting that the checksum does not reveal."""
    settings = settings_of(link)
    networks = [i for i, (key, _) in enumerate(settings) if key.endswith(".network")]
    i = rng.choice(networks if networks and rng.random() < 0.6 else range(len(settings)))
    key, text = settings[i]
    if rng.random() < 0.15:
        settings.append((rng.choice([key, f"{key}.x", f"0{key}", f"9{key}", "1.__proto__"]), text))
    else:
        settings[i] = key, damaged_network(text, rng) if i in networks else rng.choice(VALUES)
    check = zlib.adler32("&".join(map("=".join, settings)).encode())
    body = "&".join(f"{key}={quote(text)}" for key, text in settings)
    return f"#link=1&at=explorer-1&{body}&check={check:x}"


def assert_states(text, value):
    """The page's value against a reading of the link that shares no code with the page's."""
    if isinstance(value, dict):
        is_unplaced = any("-1" in cells or not cells for cells in text.split(";")[1:3])
        for column, cells in zip(COLUMNS, text.split(";"), strict=True):
            if column == "names":
                cells = [re.sub("%2[5C]|%3B", lambda s: unquote(s[0]), c) for c in cells.split(",")]
                assert value[column] == cells
            elif not cells:
                usual = {1} if column == "weight" else {-1}
                assert column in PLACES or set(value[column]) <= usual
            else:
                stated = list(map(float, cells.split(",")))
                assert value[column] == stated or (column in PLACES and is_unplaced)
    elif isinstance(value, bool | str):
        assert text == (value if isinstance(value, str) else str(value).lower())
    else:
        assert value == pytest.approx(float(text), rel=1e-9, abs=0)


@pytest.mark.parametrize(("name", "trials"), [("lab", 150), ("rewiring", 45), ("star", 45)])
def test_a_damaged_link_opens_whole_or_changes_nothing(visit, name, trials):
    page, rng = visit(f"chapters/{name}"), random.Random(name)
    home, *links = [link["link"] for link in links_to(f"chapters/{name}")]
    refusals, is_home = 0, False
    for trial in range(trials):
        whole = rng.choice(links)
        damage = with_a_true_check if trial % 3 else in_transit
        link = damage(whole, rng)
        before, after, message, is_stuck = page.evaluate(OPEN, [None if is_home else home, link])
        assert not is_stuck, link
        refusals += bool(message)
        is_home = bool(message)
        if message:
            assert re.match("(This link|The lab takes).*Nothing was taken", message), link
            assert after == before, link
            continue
        for key, text in settings_of(whole if damage is in_transit else link):
            number, control = key.split(".")
            assert_states(text, after[f"explorer-{number}"][control])
    assert 0 < refusals < trials  # Some damage is harmless, or states another good setting.
