"""Answer every prediction and every practice problem, as the built pages offer them."""

import re
from fractions import Fraction

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from booktools.browser import laid_out
from booktools.contents import contents
from booktools.course.problems import PROBLEMS
from booktools.site import lazy
from tests.site.sampling import quick_for

# Replies are gathered inside the page: a round trip for each of thousands would take minutes.
REPLY = """(box, text) => {
  const input = box.querySelector("input");
  if (input) input.value = text;
  box.querySelectorAll(input ? "form button" : ".sp-choices button")[input ? 0 : text].click();
  const reply = box.querySelector(".sp-reply");
  return [reply.dataset.verdict, reply.textContent];
}"""
WORK_EVERY_SET = f"""(box, sets) => sets.map(typed => {{
  const replies = typed.map(text => ({REPLY})(box, text));
  box.querySelector(".sp-key").open = true;
  const [given, worked] = [".sp-given", ".sp-worked"].map(name => box.querySelector(name));
  const room = Math.min(...[...worked.querySelectorAll("div.math")].map(
    display => display.clientWidth / display.querySelector("mjx-math").offsetWidth));
  const set = {{ replies, room, given: given.textContent, worked: worked.textContent }};
  set.spills = given.scrollWidth > given.clientWidth;
  box.querySelector(".sp-deal button").click();
  return set;
}})"""
# The rest of a page has its own tests, and would make every layout and the audit slow.
KEEP_ONLY_QUESTIONS = """() => document.querySelectorAll(".bd-article section > *").forEach(
  part => part.matches(".sp-ask, :has(.sp-ask)") || part.remove())"""
REASONS = """key => Object.fromEntries([...key.querySelectorAll(".sp-reason")].map(reason => [
  reason.dataset.reply,
  [reason.textContent.replace(reason.querySelector(".sp-lead")?.textContent ?? "", ""),
   "right" in reason.dataset]]))"""


@pytest.fixture
def ask(browser, address):
    """Open a page without its explorers. Answering may use no network and no cookie."""
    contexts, problems = [], []

    def open_page(name, width=1280, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": 800}, **options))
        page = contexts[-1].new_page()
        page.route(
            re.compile(r"_static/(explorer|lab)\b[^/]*\.js"), lambda route: route.fulfill(body="")
        )
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.goto(f"{address}/chapters/{name}.html")
        if options.get("java_script_enabled", True):
            page.keyboard.press("Shift")  # Or later sections would wait for the explorers.
            laid_out(page)
        folders = f"_static|{lazy.PICTURES}|{lazy.DATA}"  # Scrolling to a question may fetch these.
        static = re.compile(rf"{re.escape(address)}/({folders})/[\w./-]+(\?v=\w+)?")
        page.on("request", lambda r: static.fullmatch(r.url) or problems.append(r.url))
        return page

    yield open_page
    for context in contexts:
        state = context.storage_state()
        stored = {item["name"] for origin in state["origins"] for item in origin["localStorage"]}
        strays = [key for key in stored if not re.match("mode$|theme$|shockprot-answers:", key)]
        problems += [*state["cookies"], *strays]
        context.close()
    assert problems == []


def digits(text):
    return re.sub(r"\D", "", text)


def answer_prediction(box):
    key = box.locator(".sp-key")
    assert key.is_hidden() and not box.locator(".sp-reply").text_content()
    reasons, answer = key.evaluate(REASONS), key.locator(".sp-answer").text_content()
    assert sum(right for _, right in reasons.values()) == 1
    assert len({reason for reason, _ in reasons.values()}) == len(reasons) >= 2
    if "=" in reasons:
        low, high = (float(key.get_attribute(f"data-{end}")) for end in ("low", "high"))
        printed = re.search(r"[−\d][\d.,]*", answer)[0].replace("−", "-")
        step = (high - low) / 100 or 0.01
        tries = [(printed, "="), (low, "="), (high, "="), (low - step, "<"), (high + step, ">")]
    else:
        assert box.locator(".sp-choices button").count() == len(reasons)
        tries = [(mark, mark) for mark in reasons]
    for given, mark in tries:
        reason, right = reasons[mark]
        verdict, reply = box.evaluate(REPLY, str(given))
        assert verdict == ("right" if right else "wrong")
        assert reply.endswith(reason + answer)
    key.evaluate("key => key.open = true")


def work_problem(box, problem):
    typed = [
        [
            *(f"{float(numbers.slips[slip]):.3g}" for slip in problem.slips),
            f"{numbers.answer:.3g}",
            f"{numbers.answer:.3g}".replace(".", ","),
            str(Fraction(numbers.answer).limit_denominator(10**5)),
        ]
        for numbers in problem.on_site
    ]
    messages = box.locator(".sp-slips > p").all_text_contents()
    for message, source in zip(messages, problem.slips.values(), strict=True):
        assert message.strip().startswith(re.match(r"[\w ,.:]*", source)[0])
    seen = box.evaluate(WORK_EVERY_SET, typed)
    for numbers, found in zip(problem.on_site, seen, strict=True):
        assert digits(found["given"]) == digits(numbers.given)
        assert digits(found["worked"]).endswith(
            digits(numbers.solution.split("=")[-1].replace("[2pt]", ""))
        )
        verdicts, replies = zip(*found["replies"], strict=True)
        assert verdicts == ("wrong",) * len(messages) + ("right",) * 3
        assert all(map(str.endswith, replies, messages))
        assert found["room"] > 0.8 and not found["spills"], numbers.given
    box.evaluate(REPLY, typed[0][0])
    box.locator("summary").first.click()
    box.locator("summary").last.click()


@pytest.mark.parametrize(
    "entry", quick_for(contents()[6:7], contents()), ids=lambda entry: entry.name
)
def test_every_question_replies_and_stays_accessible_on_a_phone(ask, site, entry):
    source = (site / f"{entry.file}.html").read_text(encoding="utf-8")
    asks = "sp-ask" in source
    assert ("course.js" in source) == ("course.css" in source) == asks
    assert asks or not entry.number
    if not asks:
        return
    page = ask(entry.name, 390, color_scheme="dark" if (entry.number or 0) % 2 else "light")
    assert page.locator("#practice:has(+ #exercises) .sp-practice").count() == bool(entry.number)
    page.evaluate(KEEP_ONLY_QUESTIONS)
    for box in page.locator(".sp-predict").all():
        answer_prediction(box)
    if entry.number:
        work_problem(page.locator(".sp-practice"), PROBLEMS[entry.name])
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.evaluate(
        "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
    )
    options = {"preload": False, "resultTypes": ["violations"]}
    found = Axe().run(page, ".sp-ask", options).response["violations"]
    assert [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in found] == []


@pytest.mark.slow
def test_a_reader_works_a_problem_with_the_keyboard(ask):
    box, sets = ask("waterfilling").locator(".sp-practice"), PROBLEMS["waterfilling"].on_site
    field, reply, solution = (
        box.get_by_label("Your answer"),
        box.locator(".sp-reply"),
        box.locator(".sp-worked"),
    )
    right = sets[0].answer
    for text, expected in [
        ("", "Type a number"),
        *((bad, "not a number") for bad in ("four", "1.2.3", "<b>1</b>")),
        ("1/0", "divides by zero"),
        ("1000", "Not yet"),
        (f"{-right}", "Not yet"),
        (f"{1.02 * right}", "Nearly"),
        (f"{right**0.5:.3}", "That is the level"),
    ]:
        field.fill(text)
        field.press("Enter")
        expect(reply).to_contain_text(expected)
        assert field.input_value() == text
    expect(box.get_by_text("Worked solution", exact=True)).to_be_hidden()
    box.get_by_text("Hint", exact=True).press("Enter")
    box.get_by_text("Worked solution", exact=True).press("Enter")
    expect(solution).to_be_visible()
    box.get_by_role("button", name="New numbers").press("Space")
    expect(solution).to_be_hidden()
    assert (field.input_value(), reply.text_content()) == ("", "")
    field.fill(f" {2 * sets[1].answer:.3f} / 2 ".replace(".", ","))
    field.press("ArrowLeft")  # Elsewhere on the page this key turns to the previous chapter.
    field.press("Enter")
    expect(reply).to_contain_text("Right")


@pytest.mark.slow
def test_without_a_script_questions_show_and_answers_unfold(ask):
    page = ask("waterfilling", java_script_enabled=False)
    boxes = page.locator(".sp-ask").all()
    assert len(boxes) >= 2 and not page.locator(".sp-ask :is(button, input)").count()
    for box in boxes:
        answer = box.locator(".sp-answer, .sp-worked")
        assert box.locator(".sp-question").is_visible() and answer.is_hidden()
        box.locator(".sp-key > summary").click()
        assert answer.is_visible()


def test_no_exam_is_published(site):
    assert not [path for path in site.rglob("*") if re.match(r"exam\b|seed-", path.name)]
