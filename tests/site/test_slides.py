import gzip
import json
import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from booktools.build import ROOT
from booktools.slides.chapters import Chapters, SlideError
from booktools.slides.deck import read_deck
from tests.site.sampling import quick_for

DECKS = sorted(path.stem for path in ROOT.glob("slides/lecture-*.md"))
FAULTS = Path(__file__).with_name("slide_faults.js").read_text(encoding="utf-8")
# One script walks a whole deck, since a round trip for each of 160 slides would take minutes.
TOUR = Path(__file__).with_name("slide_tour.js").read_text(encoding="utf-8")
PAGE = """<article><section id="town"><h1>Town</h1>
<section id="port"><h2>Port</h2>
<figure class="sp-figure"><div role="img" style=""><svg style="">left</svg><svg style="">right</svg>
</div><figcaption>Two boats</figcaption></figure>
<div class="math" id="equation-town-sum">sum, as in <a href="#farm">the farm</a></div>
<div class="math">product</div>
<div class="solution admonition"><div class="math">secret</div></div></section>
<section id="farm"><h2>Farm</h2></section></section></article>"""
VALUES = [("num(k)", "'6'"), ("num(k)", "'6'"), ("n", "3"), ("n", "4"), ("name", "'<b>*x*'")]


def made(tmp_path, body):
    (tmp_path / "town.html").write_text(PAGE, encoding="utf-8")
    (tmp_path / "lecture-9.md").write_text(f"# Title\n\n## Slide\n\n{body}\n", encoding="utf-8")
    return read_deck(tmp_path / "lecture-9.md", Chapters(tmp_path, {"town": VALUES}))[1].markup(2)


@pytest.mark.parametrize(
    ("body", "shown", "absent"),
    [
        ("@equation town#town-sum", 'href="../chapters/town.html#farm"', "product"),
        ("@equation town#port 2/2", "product", "secret"),
        ("@figure town panels=2", "right", "left"),
        ("Just {eval}`town: num(k)` firms", "Just 6 firms", "eval"),
        ("{eval}`town: name`", "&lt;b&gt;*x*", "<b>"),
        ("1. First\n\n> Say so", '<li class="fragment">First', "blockquote"),
    ],
)
def test_a_slide_takes_what_it_names(tmp_path, body, shown, absent):
    slide = made(tmp_path, body)
    assert shown in slide and absent not in slide


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("@figure towns", "no chapter `towns`. The nearest is `town`"),
        ("@equation town#town-sun", "The nearest is `town-sum`"),
        ("@figure town#farm", "has none"),
        ("@equation town#port", "has 2, where the slide expects 1"),
        ("@equation town#port 1/3", "has 2, where the slide expects 3"),
        ("@equation town#port 0/2", "not a position"),
        ("@figure town panels=3", "panels 3 of 2"),
        ("@figure town hide=beta", "no option `hide`"),
        ("@picture town", "The kinds are"),
        ("@figure", "Give a place"),
        ("{eval}`town: num(m)`", "never evaluates `num(m)`. The nearest is `num(k)`"),
        ("{eval}`town: n`", "2 different values"),
        ("{eq}`town-sum`", "The only role"),
        ("See [the mill](town.md#mill).", "no heading or label `mill`"),
        ("$$x = 1$$", "must come from a chapter"),
    ],
)
def test_a_lost_or_ambiguous_reference_names_its_line_and_cause(tmp_path, body, cause):
    with pytest.raises(SlideError) as failure:
        made(tmp_path, f"{body}\n\n@table town")
    first, second = str(failure.value).split("slides/lecture-9.md:")[1:]
    assert first.startswith("5: ") and cause in first and second.startswith("7: ")


@pytest.fixture
def present(visit):
    def open_deck(name, **options):
        page = visit(f"slides/{name}", **options)
        page.wait_for_selector(".reveal.ready")
        return page

    return open_deck


def go_to(page, selector):
    """Show the first slide that holds such an element, and return the slide's index."""
    return page.evaluate(
        """async (selector) => {
            const has = (slide) => (slide.querySelector("template")?.content ?? slide).querySelector(selector);
            const index = Reveal.getSlides().findIndex(has);
            Reveal.slide(index);
            await Reveal.getCurrentSlide().querySelector(".sp-explorer")?.drawn;
            return index;
        }""",  # noqa: E501
        selector,
    )


def grave_faults(page):
    found = Axe().run(page, options={"preload": False, "resultTypes": ["violations"]}).response
    grave = [fault for fault in found["violations"] if fault["impact"] in ("serious", "critical")]
    return [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in grave]


@pytest.mark.parametrize("name", quick_for(DECKS[:1], DECKS))
def test_every_slide_fits_and_every_vote_and_explorer_works(present, site, name):
    page = present(name)
    slides = page.evaluate(f"({TOUR})({FAULTS})")
    source = (ROOT / "slides" / f"{name}.md").read_text(encoding="utf-8")
    assert len(slides) == len(re.findall(r"^##? ", source, re.MULTILINE)) > 25
    assert {slide["title"]: slide["faults"] for slide in slides if slide["faults"]} == {}
    assert all(len(slide["notes"].split()) >= 6 for slide in slides)
    assert re.fullmatch(r"#(/\d+)*/?", page.evaluate("location.hash"))

    votes = [slide["verdicts"] for slide in slides if "verdicts" in slide]
    assert len(votes) == source.count("@vote") >= 5
    assert all(verdicts.count("right") == 1 and "wrong" in verdicts for verdicts in votes)

    explorers = [slide for slide in slides if "start" in slide]
    assert len(explorers) == source.count("@explorer") >= 3
    for slide in explorers:
        chapter = (site / "slides" / urlsplit(slide["source"]).path).read_text(encoding="utf-8")
        scripts = re.findall(r'data-source="\.\./([^"]+)"', chapter)
        data = "".join((site / script).read_text(encoding="utf-8") for script in scripts)
        start = json.dumps(f'"values":{slide["start"]}')[1:-1]  # A script holds it in a string.
        assert start in data  # Its first view gives no vote away.

    asked = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")
    files = {site / urlsplit(url).path.split("/", 2)[2] for url in [page.url, *asked]}
    assert 200_000 < sum(len(gzip.compress(file.read_bytes(), 6)) for file in files) < 1_000_000


@pytest.mark.slow
@pytest.mark.parametrize("name", DECKS)
def test_a_deck_is_one_accessible_page_on_a_phone(visit, name):
    page = visit(f"slides/{name}", 390, has_touch=True, is_mobile=True, color_scheme="dark")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("template, .notes:visible, .sp-answer:visible").count() == 0
    assert page.locator(".sp-picture svg").count() >= 6
    vote = page.locator(".sp-predict:has(.sp-choices)").first
    vote.locator(".sp-choices button").first.tap()
    expect(vote.locator(".sp-reply .sp-answer")).to_be_visible()
    assert grave_faults(page) == []


@pytest.mark.slow
def test_each_kind_of_slide_is_accessible(present):
    """The decks share their styles and controls, and each one's content is audited on a phone."""
    page = present("lecture-1")
    for kind in ("h1", "div.math", ".sp-figure", ".sp-explorer", ".sp-predict"):
        go_to(page, kind)
        page.keyboard.press("a")
        assert grave_faults(page) == [], kind


@pytest.mark.slow
def test_keys_reach_the_slider_or_the_deck_but_never_both(present):
    page = present("lecture-1")
    index = go_to(page, ".sp-explorer")
    slider = page.locator(".present input[name=beta]")
    start = int(slider.input_value())

    def after(*keys):
        for key in keys:
            page.keyboard.press(key)
        return page.evaluate("Reveal.getIndices().h") - index, page.evaluate("Reveal.isOverview()")

    slider.focus()
    assert after("ArrowRight") == (0, False)
    assert after("PageDown") == (1, False)
    assert after("PageUp") == (0, False)
    slider.focus()
    assert after("Escape", "ArrowRight") == (1, False)
    assert after("ArrowLeft") == (0, False)
    assert int(slider.input_value()) == start + 1

    index = go_to(page, ".sp-choices")
    answer = page.locator(".present .sp-reply .sp-answer")
    assert not answer.is_visible()
    assert after("a") == (0, False) and answer.is_visible()
    page.get_by_role("button", name="Hide the answer").click()
    assert not answer.is_visible()
    page.locator(".present .sp-choices button").first.focus()
    assert after(" ") == (0, False) and answer.is_visible()
    assert after("ArrowRight") == (1, False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("vote", "on", "back"),
    [
        (".sp-choices", "PageDown", "PageUp"),
        (".sp-predict .sp-form", "ArrowRight", "ArrowLeft"),
        (".sp-choices", "Space", "Shift+Space"),
    ],
)
def test_a_remote_shows_a_votes_answer_before_it_moves_on(present, vote, on, back):
    page = present("lecture-3")
    index = go_to(page, vote)
    answer = page.locator(".present .sp-reply .sp-answer")

    def after(key):
        page.keyboard.press(key)
        return page.evaluate("Reveal.getIndices().h") - index, answer.is_visible()

    assert [after(key) for key in (on, back, on)] == [(0, True), (0, False), (0, True)]
    assert after(on)[0] == 1
    assert [after(back), after(back)] == [(0, True), (0, False)]
    assert after(back)[0] == -1
    assert after(on) == (0, False)
    page.get_by_role("button", name="Show the answer").click()
    assert after(on)[0] == 1  # An answer that is on show already costs no press.


@pytest.mark.slow
def test_alt_passes_a_vote_without_its_answer(present):
    page = present("lecture-3")
    index = go_to(page, ".sp-choices")
    page.keyboard.press("Alt+ArrowRight")
    assert page.evaluate("Reveal.getIndices().h") == index + 1
    assert page.locator(".sp-reply .sp-answer").count() == 0


@pytest.mark.slow
def test_a_finger_on_an_explorer_does_not_turn_the_slide(present):
    page = present("lecture-1", has_touch=True)
    index = go_to(page, ".sp-explorer")
    device = page.context.new_cdp_session(page)
    for selector, turned in ((".sp-picture", 0), ("h2", 1)):
        box = page.locator(f".present {selector}").first.bounding_box()
        path = [[{"x": box["x"] + x, "y": box["y"] + 15}] for x in (400, 300, 200, 100)]
        for kind, points in zip(("Start", "Move", "Move", "Move", "End"), [*path, []], strict=True):
            device.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        assert page.evaluate("Reveal.getIndices().h") == index + turned


@pytest.mark.slow
def test_the_puzzle_is_solved_with_the_mouse_on_a_scaled_slide(present):
    page = present("lecture-5")
    go_to(page, ".sp-puzzle")
    move = page.locator(".present .notes").text_content().partition("answer:")[2]
    tail, old, new = re.findall(r"\b[A-F]\b", move)[:3]
    start, end = page.locator(".present .sp-puzzle").evaluate(
        """async (root, [tail, old, head]) => {
            await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
            await root.drawn;
            const { names, source, target } = root.state;
            const link = source.findIndex((i, k) => names[i] === tail && names[target[k]] === old);
            const { drawing } = root.explorer;
            const onScreen = root.querySelector(".sp-stage > svg").getScreenCTM();
            return [drawing.courseOf(link)[2], drawing.centre(names.indexOf(head))]
                .map((point) => new DOMPoint(...point).matrixTransform(onScreen))
                .map(({ x, y }) => [x, y]);
        }""",
        [tail, old, new],
    )
    assert page.evaluate("Reveal.getScale()") > 1.5
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()
    expect(page.locator(".present .sp-puzzle")).to_have_attribute("data-verdict", "solved")


@pytest.mark.slow
def test_the_speaker_alone_sees_the_answer(present):
    page = present("lecture-3")
    go_to(page, ".sp-choices")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    notes = opened.value.locator(".speaker-controls-notes .value")
    expect(notes).to_contain_text("The answer: (c)", timeout=20_000)
    assert "The answer" not in page.locator("section.present").inner_text()
    frame = opened.value.frame_locator("#current-slide iframe")
    expect(frame.locator(".deck-bar")).to_have_attribute("hidden", "", timeout=20_000)


def test_the_lecturers_page_links_each_deck_and_sets_its_homework(site):
    page = (site / "chapters" / "lecturers.html").read_text(encoding="utf-8")
    for name in DECKS:
        deck = (site / "slides" / f"{name}.html").read_text(encoding="utf-8")
        row = page.partition(f'href="../slides/{name}.html"')[2].partition("</tr>")[0]
        assert re.search(r"<h1>(.*?)</h1>", deck)[1] in row
        assert re.findall(r"\d+\.\d+", row) == re.findall(r"<b>Exercise ([\d.]+)</b>", deck) != []
