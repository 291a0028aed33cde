"""Binder, replayed: its files alone make the environment, and its button gives the path."""

import csv
import re
import shutil
from urllib.parse import parse_qs, urlsplit

import nbformat
import networkx as nx
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from booktools.build import ROOT
from booktools.notebooks.editions import notebook_pages
from tests.delivery.environments import Environment, install_quickly
from tests.delivery.lab import PATIENCE, Lab

pytestmark = pytest.mark.clean_install

ALREADY_IN_BINDER = ["notebook==7.4.7", "jupyterlab==4.4.9"]  # as in repo2docker 2026.4


@pytest.fixture(scope="module")
def image(checkout, tmp_path_factory):
    """The steps that repo2docker takes for a binder/ folder with these files."""
    environment = Environment(tmp_path_factory.mktemp("binder"))
    home = shutil.copytree(checkout, environment.folder / "home")
    for wanted in (ALREADY_IN_BINDER, ["-r", "binder/requirements.txt"]):
        install_quickly(environment.programs / "python", *wanted, cwd=home)
    # Binder uses pip, which must accept the same file and be content with the result.
    environment.python("-m", "pip", "install", "-r", "binder/requirements.txt", cwd=home)
    environment.python("-m", "pip", "check", cwd=home)
    environment.run(home / "binder" / "postBuild", cwd=home)
    return environment, home


@pytest.fixture(scope="module")
def server(image):
    environment, home = image
    with environment.jupyterlab(home) as started:
        yield started


@pytest.fixture
def lab(server, browser):
    with browser.new_page(viewport={"width": 1280, "height": 1200}) as page:
        opened = Lab(page, *server)
        yield opened
        assert opened.outside_requests == []


@pytest.fixture
def launch_path(fork_site):
    page = BeautifulSoup((fork_site / "chapters/minmax.html").read_text("utf-8"), "html.parser")
    (button,) = page.select("a.btn-launch-binder")
    return parse_qs(urlsplit(button["href"]).query)["urlpath"][0]


@pytest.fixture
def uploader(lab, image, request):
    """The upload widget's cell, alone in a notebook with a kernel of its own."""
    name, code = (
        f"{request.node.name}.ipynb",
        "import shockprot_lib as sl\n\nuploader = sl.explore_file()\nuploader",
    )
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=kernel)
    nbformat.write(notebook, image[1] / name)
    lab.open(f"lab/tree/{name}")
    lab.run_all()
    return lab.scroll_to("uploader = ")


def upload(cell, path, text=None):
    if text is not None:
        path.write_text(text)
    with cell.page.expect_file_chooser() as choosing:
        cell.get_by_role("button", name="Choose a file").click()
    choosing.value.set_files(path)


def downloaded(cell):
    with cell.page.expect_download() as saving:
        cell.get_by_role("button", name="Download table").click()
    return list(csv.DictReader(saving.value.path().read_text("utf-8-sig").splitlines()))


def prose(image, chapter):
    """The Markdown cells of a chapter's notebook, so that no test quotes its wording."""
    cells = nbformat.read(image[1] / "notebooks" / f"{chapter}.ipynb", 4).cells
    return [cell.source for cell in cells if cell.cell_type == "markdown"]


def test_every_chapter_ran_there_and_found_the_numbers_of_the_site(image, site):
    _, home = image
    written = {path.stem for path in (home / "notebooks").iterdir()}
    assert written == {entry.name for entry in notebook_pages(ROOT)}
    for name in written:
        cells = nbformat.read(home / "notebooks" / f"{name}.ipynb", 4).cells
        text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        words = BeautifulSoup(text, "html.parser").get_text()
        page = BeautifulSoup((site / f"chapters/{name}.html").read_text("utf-8"), "html.parser")
        assert [v.text for v in page.select("p span.output") if v.text not in words] == [], name


def test_a_slider_moves_the_picture_and_the_value_in_python(lab, launch_path):
    lab.open(launch_path)
    lab.run_all()
    explorer = lab.scroll_to("explorer = ").locator(".sp-explorer")
    bars = explorer.locator(".sp-picture svg .mark-rect path")
    bars.first.wait_for()

    def picture():
        return bars.evaluate_all("bars => bars.map(bar => bar.getAttribute('d'))")

    slider = lab.python("next(iter(explorer.controls))")
    before, value = picture(), lab.python(f"explorer.values['{slider}']")
    sentence = explorer.get_by_role("status").inner_text()
    explorer.locator(".noUi-handle").first.drag_to(
        explorer.locator(".noUi-base").first, force=True
    )  # To the middle of its track.
    expect(explorer.get_by_role("status")).not_to_have_text(sentence, timeout=PATIENCE)
    expect(explorer.locator("[aria-busy]")).to_have_count(0, timeout=PATIENCE)
    assert picture() != before
    assert lab.python(f"explorer.values['{slider}']") != value
    expect(explorer.get_by_role("status")).to_have_text(
        lab.python("explorer.readout"), timeout=PATIENCE
    )

    lab.python(f"explorer.set({slider}={value})")
    expect(explorer.get_by_role("status")).to_have_text(sentence, timeout=PATIENCE)


def test_the_text_is_readable_and_solutions_stay_folded(lab, launch_path, image):
    texts = prose(image, "minmax")
    lab.open(launch_path)
    lab.run_all()
    source = max(texts, key=lambda text: text.count("$$"))
    derivation = lab.scroll_to(source)
    displays = derivation.locator("mjx-container[display]")
    expect(displays).to_have_count(source.count("$$") // 2, timeout=PATIENCE)
    assert not re.search(r"\$|\{eq\}", derivation.inner_text())
    assert not lab.page.locator("mjx-merror").count()

    solutions = [text for text in texts if text.startswith("#### Solution")]
    answer = lab.cell(texts[texts.index(solutions[-1]) + 1])
    fold = lab.scroll_to(solutions[-1])
    expect(fold.locator(".jp-collapseHeadingButton.jp-mod-collapsed")).to_have_count(1)
    expect(answer).to_be_hidden()
    fold.locator(".jp-showHiddenCellsButton").click()
    expect(answer).to_be_visible(timeout=PATIENCE)

    lab.scroll_to("](waterfilling.ipynb)").locator("a[href*='waterfilling.ipynb']").first.click()
    lab.wait_for_notebook("notebooks/waterfilling.ipynb")
    theorem = lab.scroll_to("> **Theorem 7.1").locator("blockquote", has_text="Theorem 7.1").first
    expect(theorem.locator("mjx-container[display]").first).to_be_visible(timeout=PATIENCE)


def test_a_chapters_source_opens_as_a_notebook(lab):
    lab.open("lab/tree/chapters/minmax.md")
    cell = lab.scroll_to("import shockprot_lib")
    assert cell.evaluate("cell => cell.matches('.jp-CodeCell')")


def test_a_reopened_notebook_shows_pictures_and_says_to_run_it(lab, image):
    shutil.copy(image[1] / "notebooks/waterfilling.ipynb", image[1] / "saved.ipynb")
    lab.open("lab/tree/saved.ipynb")
    lab.run_all()
    cell = lab.scroll_to("sl.explore(")
    expect(cell.locator(".sp-in-notebook .sp-picture svg").first).to_be_visible(timeout=PATIENCE)
    expect(cell.get_by_text("Run the notebook down to this cell")).to_be_hidden()

    lab.save_and_shut_down()
    lab.open("lab/tree/saved.ipynb")
    cell = lab.scroll_to("sl.explore(")
    expect(cell.get_by_text("model not found")).to_be_attached(timeout=PATIENCE)
    expect(cell.get_by_text("model not found")).to_be_hidden()
    expect(cell.get_by_text("Run the notebook down to this cell")).to_be_visible()
    expect(cell.locator(".sp-saved svg").first).to_be_visible()


def test_an_uploaded_file_is_explored_and_its_table_saved(lab, tmp_path):
    lab.open("lab/tree/notebooks/your-network.ipynb")
    lab.run_all()
    cell, mine = lab.scroll_to("uploader = "), tmp_path / "mine.csv"
    upload(cell, mine, "source,target,weight\na,b,much\n")
    expect(cell.get_by_role("status")).to_contain_text("line 2, column 3", timeout=PATIENCE)
    upload(
        cell, mine, "source,target\n$x$,=1+1\n=1+1,<b>x</b>\n<b>x</b>,$x$\n<b>x</b>,=1+1\n$x$,$y$\n"
    )
    expect(cell).to_contain_text("no outgoing edge from node '$y$'", timeout=PATIENCE)
    cell.locator(".sp-picture text", has_text="<b>x</b>").first.wait_for()
    assert cell.locator("mjx-container").count() == 0

    sentence = cell.locator(".sp-readout [role=status]")
    cell.locator(".sp-budget .noUi-handle").drag_to(
        cell.locator(".sp-explorer"), target_position={"x": 2, "y": 50}
    )  # Past the left end of its track.
    expect(sentence).to_contain_text("budget, 0 of 4", timeout=PATIENCE)
    assert lab.python("uploader.explorer.values['C']") == "2.0"
    row = downloaded(cell)[1]
    assert (row["node"], row["C"], row["beta"]) == ("'=1+1", "2", "0.58")
    assert row["model"] == "Cobb–Douglas production"


def test_a_tables_output_and_consumption_are_picked_from_lists(lab, uploader, tmp_path):
    uploader.get_by_label("it holds").select_option(index=1)
    table = ",bread,flour,Homes\nbread,0,0,80\nflour,40,0,20\nWages,40,60,\nOutput,80,60,\n"
    upload(uploader, tmp_path / "village.csv", table)
    uploader.get_by_label("output", exact=True).select_option(index=2)
    uploader.get_by_label("consumption").select_option(index=1)
    expect(uploader).to_contain_text("Weighted mean", timeout=PATIENCE)
    assert [row["centrality_mean"] for row in downloaded(uploader)] == ["0.8", "0.6"]
    assert lab.python("uploader.model.centrality(weights=uploader.weights)") == "[0.8 0.6]"


def test_a_file_over_ten_mebibytes_arrives_and_one_over_the_limit_is_refused(uploader, tmp_path):
    lines = (f"firm {i % 500},firm {i * 7 % 499},{'a long remark ' * 20}" for i in range(50_000))
    upload(uploader, tmp_path / "big.csv", "\n".join(["source,target,remark", *lines]))
    assert (tmp_path / "big.csv").stat().st_size > 13 * 2**20
    expect(uploader).to_contain_text("big.csv: 500 nodes and 50,000 edges", timeout=PATIENCE)
    expect(uploader.locator(".sp-explorer")).to_be_visible(timeout=PATIENCE)

    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(260_000_000)
    upload(uploader, tmp_path / "huge.csv")
    expect(uploader).to_contain_text("huge.csv: it has at least 260,000,000", timeout=PATIENCE)
    expect(uploader.locator(".sp-explorer")).to_have_count(0)


def test_the_total_of_a_large_network_waits_and_can_be_interrupted(lab, uploader, tmp_path):
    nx.write_edgelist(
        nx.barabasi_albert_graph(20_000, 3, seed=0).to_directed(), tmp_path / "n.txt", data=False
    )
    upload(uploader, tmp_path / "n.txt")
    sentence = uploader.locator(".sp-readout [role=status]")
    expect(sentence).to_contain_text("of 20000 protected", timeout=PATIENCE)
    stops = [
        lab.page.locator("[data-command='notebook:interrupt-kernel']").first,
        uploader.get_by_role("button", name="Stop"),
    ]
    for stop, budget in zip(stops, ["150", "200"], strict=True):
        uploader.get_by_role("button", name="total", exact=True).click()
        expect(uploader).to_contain_text("to go", timeout=PATIENCE)
        before = sentence.inner_text()
        uploader.get_by_label("Budget C").first.fill(budget)
        lab.page.keyboard.press("Enter")
        expect(sentence).not_to_have_text(before, timeout=PATIENCE)
        stop.click()
        expect(uploader).to_contain_text("The total was stopped", timeout=PATIENCE)
        expect(uploader.locator(".widget-toggle-button.mod-active")).to_have_text("mean")
    assert lab.python("uploader.explorer.result['mean'].q.size") == "20000"

    nx.write_edgelist(nx.cycle_graph(1200).to_directed(), tmp_path / "n.txt", data=False)
    upload(uploader, tmp_path / "n.txt")
    expect(sentence).to_contain_text("of 1200 protected", timeout=PATIENCE)
    uploader.get_by_role("button", name="both", exact=True).click()
    expect(sentence).to_contain_text("Total:", timeout=PATIENCE)
    assert float(downloaded(uploader)[0]["q_total"]) >= 1
