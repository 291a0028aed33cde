"""Python in the browser, through ``shockprotPython``. Most tests share one page and its worker."""

import gzip

import pytest

from booktools.browser import QuietHandler, serve
from tests.conftest import IN_CI
from tests.site.python_page import ENDLESS, RIGHT, STUBBORN, request, write_page
from tests.site.webkit import MISSING, find_programs, webkit

START = """async (packages) => {
    const seen = [];
    const size = shockprotPython.size(packages);
    await shockprotPython.start({ packages, onProgress: (amounts) => seen.push(amounts) });
    return { size, seen };
}"""
REFUSAL = """(packages) =>
    shockprotPython.start({ packages: packages ?? [] }).then(() => null, (why) => why.message)"""


class Recording(QuietHandler):
    def do_GET(self):
        self.asked.append(self.path.partition("?")[0])
        super().do_GET()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_page(tmp_path_factory.mktemp("python"))


@pytest.fixture(scope="module")
def bare(folder):
    Recording.asked = []
    with serve(folder, Recording) as root:
        yield f"{root}/book/index.html"


@pytest.fixture(scope="module")
def page(browser, bare):
    problems = []
    with browser.new_context() as context:
        own = (bare.removesuffix("index.html"), "blob:")
        context.on("request", lambda sent: sent.url.startswith(own) or problems.append(sent.url))
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.goto(bare)
        yield page
    assert problems == []


@pytest.fixture
def run(page):
    return lambda source, **changes: page.evaluate(
        "request => shockprotPython.run(request)", request(source, **changes)
    )


def test_the_size_is_known_beforehand_and_is_what_is_fetched(page, folder):
    started = page.evaluate(START, [])
    loaded = [amounts["loaded"] for amounts in started["seen"]]
    assert loaded == sorted(loaded) and loaded[-1] == started["size"]
    assert {amounts["total"] for amounts in started["seen"]} == {started["size"]}
    asked = list(Recording.asked)
    page.evaluate(START, [])
    assert Recording.asked == asked
    files = {folder / path[1:] for path in asked if "sympy" not in path and "networkx" not in path}
    assert sum(file.stat().st_size for file in files if file.suffix == ".bin") == started["size"]
    scripts = [gzip.compress(file.read_bytes()) for file in files if file.suffix == ".js"]
    assert started["size"] + sum(map(len, scripts)) <= 13e6


def test_the_markers_verdict_comes_back_with_what_was_printed(run):
    right = run(f"{RIGHT}\nprint('<b>')\nnorm(np.array([3, 4])).item()")
    assert (right["outcome"], right["printed"]) == ("passed", "<b>\n5.0")
    assert right["text"].startswith("✓ norm")
    wrong = run("def norm(y):\n    return y.sum()")
    assert (wrong["outcome"], wrong["line"]) == ("failed", None) and "Expected" in wrong["text"]
    assert run("def norm(y):\n    raise NotImplementedError")["outcome"] == "not attempted"


@pytest.mark.parametrize(
    ("source", "words", "line"),
    [
        ("x = 1\ndef norm(y)\n    return 1", "SyntaxError", 2),
        ("def norm(y):\nreturn 1", "IndentationError", 2),
        ("x = 1\nreturn x", "SyntaxError", 2),
        ("x = 1\n\n_secret(0)", "ZeroDivisionError", 3),
        ("def norm(y):\n    y = y + 1\n    return _secret(0)", "ZeroDivisionError", 3),
        ("def norm(y):\n    return norm(y)", "RecursionError", 2),
        ("raise SystemExit", "SystemExit", 1),
        ("input()", "EOFError", 1),
        ("import numpi", "No module named 'numpi'", 1),
    ],
)
def test_an_error_points_to_the_students_line_and_not_into_the_book(run, source, words, line):
    reply = run(source)
    assert (reply["outcome"], reply["line"]) == ("failed", {"name": "norm", "number": line})
    assert words in reply["text"] and source.split("\n")[line - 1].strip() in reply["text"]
    assert "1 / x" not in reply["text"] and "in _secret" not in reply["text"]


def test_an_error_in_an_earlier_exercise_names_that_box(run):
    cells = [
        {"name": "square", "source": "\ndef square(y):\n    return y[99]"},
        {"name": "norm", "source": "def norm(y):\n    return square(y)"},
    ]
    assert run("", cells=cells)["line"] == {"name": "square", "number": 3}


def test_nothing_is_left_from_an_earlier_run(run):
    with_sqrt = "def norm(y):\n    return np.sqrt(y @ y)"
    assert run(f"{RIGHT}\nnp.sqrt = 2\nnp.seterr(all='raise')")["outcome"] == "passed"
    assert run("")["outcome"] == "not attempted"
    assert run(f"{with_sqrt}\nnp.ones(1) / 0")["outcome"] == "passed"


def test_a_result_comes_back_from_the_library_and_its_data(run):
    then = """import shockprot_lib as sl
best = sl.waterfill([4, 3, 0.1], 26**0.5)
file = sl.datasets.files.DATA / "eleven_nodes.csv"
result = {"q": best.q, "gap": np.nan, "file": file.exists()}"""
    value = run("result = object()", then=then, exercise=None)["value"]
    assert value == {"q": pytest.approx([4, 3, 1]), "gap": None, "file": True}
    assert run(f"{RIGHT}\nresult = object()")["outcome"] == "passed"


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("import pandas as pd", "pandas"),
        ("import matplotlib.pyplot as plt", "Matplotlib"),
        ("from ipywidgets import interact", "ipywidgets"),
        ("def norm(y):\n    from scipy.linalg import norm\n    return norm(y)", "SciPy"),
    ],
)
def test_a_package_with_no_wheel_needs_the_notebook(run, source, name):
    reply = run(source)
    assert reply["outcome"] == "needs notebook" and f"needs {name}," in reply["text"]


def test_an_import_that_is_only_tried_changes_no_verdict(run):
    tried = "try:\n    import scipy\nexcept ImportError:\n    pass\n"
    assert run(f"{tried}def norm(y):\n    return 0")["outcome"] == "failed"


def test_a_students_import_fetches_the_package(run):
    assert run("import networkx as nx\nlen(nx.path_graph(3))")["printed"] == "3"
    in_function = "def norm(y):\n    import sympy\n    return float(sympy.Matrix(y).norm())"
    assert run(in_function)["outcome"] == "passed"


def test_an_endless_loop_and_a_flood_are_stopped_at_their_line(run):
    endless = run(ENDLESS, seconds=1)
    assert (endless["outcome"], endless["line"]["number"]) == ("stopped", 2)
    assert "never ends" in endless["text"]
    flood = run("while True:\n    print('x' * 10**6)")
    assert (flood["outcome"], flood["line"]["number"]) == ("stopped", 2)
    assert "printed more than" in flood["text"] and 1000 < len(flood["printed"]) < 11_000
    assert run(RIGHT)["outcome"] == "passed"


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("import os\nos.abort()", "crashed"),
        pytest.param(STUBBORN, "never ends", marks=pytest.mark.slow),
        pytest.param("sum(range(10**15))", "never ends", marks=pytest.mark.slow),
    ],
    ids=["a crash", "swallowed interrupts", "a loop inside C"],
)
def test_a_lost_worker_is_replaced_without_another_download(run, source, words):
    run(RIGHT)
    Recording.asked.clear()
    reply = run(source, seconds=1)
    assert reply["outcome"] == "stopped" and words in reply["text"]
    assert run(RIGHT)["outcome"] == "passed"
    assert not [path for path in Recording.asked if path.endswith(".bin")]


@pytest.mark.slow
def test_a_failed_download_can_be_tried_again(browser, bare):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(bare)
        page.route("**/wasm.bin*", lambda route: route.fulfill(body="Sign in first"), times=1)
        assert "could not be downloaded" in page.evaluate(REFUSAL)
        assert page.evaluate(REFUSAL) is None
        for fault in (lambda route: route.abort(), lambda route: route.fulfill(status=404)):
            page.route("**/networkx.bin*", fault, times=1)
            assert "could not be downloaded" in page.evaluate(REFUSAL, ["networkx"])
        assert page.evaluate(REFUSAL, ["networkx"]) is None


def test_an_engine_that_refuses_the_webassembly_gets_a_sentence(browser, bare):
    with browser.new_context() as context:
        page = context.new_page()
        page.route("**/wasm.bin*", lambda route: route.fulfill(body=gzip.compress(b"\0asm?")))
        page.goto(bare)
        refusal = page.evaluate(
            "shockprotPython.start().catch((why) => `${why.message} ${why.cause}`)"
        )
        assert "could not start" in refusal and "CompileError" in refusal


def test_it_says_why_python_cannot_run(browser, bare, folder):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto((folder / "book" / "index.html").as_uri())
        assert "opened from a folder" in page.evaluate(REFUSAL)
        page.goto(bare)
        assert page.evaluate("shockprotPython.unavailable()") is None
        page.evaluate("delete globalThis.DecompressionStream")
        assert "too old" in page.evaluate("shockprotPython.unavailable()")


def test_the_editor_indents_runs_marks_a_line_and_lets_the_keyboard_leave(page):
    page.evaluate("""() => {
        window.heard = [];
        const [onChange, onRun] = [(text) => heard.push(text), () => heard.push("run")];
        window.editor = shockprotEditor.create(box, { text: "", label: "Code", onChange, onRun });
        editor.focus();
    }""")
    page.keyboard.type("def f(y):\nreturn y")
    page.keyboard.press("Shift+Enter")
    assert page.evaluate("heard.slice(-2)") == ["def f(y):\n    return y", "run"]
    page.keyboard.press("Tab")
    assert page.evaluate("editor.getText()") == "def f(y):\n        return y"
    field = page.get_by_role("textbox", name="Code")
    assert field.evaluate("field => getComputedStyle(field).fontSize") == "16px"
    assert field.get_attribute("autocorrect") == "off"
    for key in ("Control+a", "Escape", "Tab"):
        page.keyboard.press(key)
    assert page.evaluate("document.activeElement.textContent") == "After"
    page.evaluate("heard.length = 0; editor.setText('a\\nb'); editor.markLine(2)")
    assert page.locator(".cm-marked-line").all_inner_texts() == ["b"]
    page.evaluate("editor.markLine(null)")
    assert page.locator(".cm-marked-line").count() == 0 and page.evaluate("heard") == []


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_editor_has_the_colours_of_the_books_code(visit, address, scheme):
    page = visit("chapters/project", color_scheme=scheme)
    page.add_script_tag(url=f"{address}/_static/python/editor.js")
    ours, theirs, paper, sheet = page.evaluate("""() => {
        const parent = document.querySelector(".bd-article");
        shockprotEditor.create(parent, { text: "def f(): pass", label: "Code" });
        const style = (selector) => getComputedStyle(document.querySelector(selector));
        const editor = ".bd-article > .cm-editor";
        return [
            style(`${editor} .k`).color, style(".highlight pre .k").color,
            style(editor).backgroundColor, style("body").backgroundColor,
        ];
    }""")
    assert ours == theirs and paper == sheet


@pytest.mark.slow
def test_webkit_gives_verdicts_and_its_worker_stops_loops_itself(bare):
    if (programs := find_programs()) is None:
        (pytest.fail if IN_CI else pytest.skip)(MISSING)
    with webkit(*programs) as window:
        window.set_script_timeout(120)
        window.get(bare)
        window.execute_script("""
            const Real = Worker;
            window.said = [];
            window.Worker = function (...inputs) {
                const worker = new Real(...inputs);
                worker.addEventListener("message", ({ data }) => said.push(data.fault));
                return worker;
            };""")

        def run(source, **changes):
            return window.execute_script(
                "return shockprotPython.run(arguments[0])", request(source, **changes)
            )

        assert run(RIGHT)["outcome"] == "passed"
        endless = run(ENDLESS, seconds=1)
        assert (endless["outcome"], endless["line"]["number"]) == ("stopped", 2)
        assert run(STUBBORN, seconds=1)["outcome"] == "stopped"
        assert window.execute_script("return said.at(-1)") == "unstoppable"
        assert run(RIGHT)["outcome"] == "passed"


@pytest.mark.slow
def test_the_time_limit_is_for_each_input_as_in_a_notebook(run):
    slow = "import time\ndef slow(*_):\n    time.sleep(0.6)\n    return 1"
    marker = "book.mark('slow', answer=lambda n: 1, inputs=lambda _, n: (n,), slips={})"
    cells = [{"name": "slow", "source": slow}]
    # The 15 inputs outlast both the limit and the page's patience with a silent worker.
    assert run("", cells=cells, then=marker, exercise="slow", seconds=3)["outcome"] == "passed"
