import csv
import io
import random

import networkx as nx
import pytest

import shockprot_lib as sl
from shockprot_lib import explorers as ex
from shockprot_lib.support.text import number
from tests.site.hands import Fingers, Hands, show

pytestmark = pytest.mark.filterwarnings("ignore:no outgoing edge")

GAMES = {
    "production": (sl.cobb_douglas, "beta", [0, 0.3, 0.95]),
    "coordination": (sl.coordination_game, "rho", [0, 0.01, 3]),
    "opinions": (sl.friedkin_johnsen, "attachment", [0, 0.2, 1]),
    "quadratic": (sl.quadratic_game, "coupling", [0.02, 0.2, 0.6]),
}
PHONE = {"has_touch": True, "is_mobile": True}


def eleven():
    return nx.relabel_nodes(sl.datasets.eleven_nodes(), str)


class Mirror:
    """Makes each edit on the page, and separately on a graph of its own."""

    def __init__(self, lab, game, seed):
        self.lab, self.game, self.rng = lab, game, random.Random(seed)
        self.graph, self.parameter, self.spare = eleven(), 0.2, 3.0
        self.build, self.slider, self.choices = GAMES[game]
        lab.choose(game)
        lab.type(f"[name={self.slider}-exact]", self.parameter)
        lab.type("[name=C-exact]", (11 + self.spare) ** 0.5)

    def model(self):
        own = {node: value for node, value in self.graph.nodes(data="own") if value is not None}
        every = dict.fromkeys(self.graph, self.parameter) | own
        return self.build(self.graph, every if own else self.parameter)

    def select(self, node=None):
        node = node or self.rng.choice(list(self.graph))
        self.lab.click(self.lab.node(node))
        return node

    def select_link(self):
        tail, head = self.rng.choice(list(self.graph.edges))
        return self.select(tail), head

    def add_node(self):
        self.lab.press("Add a node")
        self.lab.type("[name=label]", name := f"n{self.rng.randrange(10**6)}")
        self.graph.add_node(name)

    def delete_node(self):
        self.graph.remove_node(self.select())
        self.lab.press("Delete")

    def rename(self):
        self.graph = nx.relabel_nodes(
            self.graph, {self.select(): (name := f"{self.rng.random():.4f}")}
        )
        self.lab.type("[name=label]", name)

    def add_link(self):
        tail, head = self.rng.choice(sorted(nx.non_edges(self.graph)))
        self.lab.choose("Draw")
        self.lab.drag(self.lab.node(tail), self.lab.node(head))
        self.lab.choose("Move")
        self.weigh(tail, head)

    def weigh(self, tail=None, head=None):
        tail, head = (tail, head) if tail else self.select_link()
        self.graph.add_edge(tail, head, weight=(weight := round(self.rng.lognormvariate(0, 1), 3)))
        self.lab.type(f'[aria-label="Weight of {tail} → {head}"]', weight)

    def remove_link(self):
        tail, head = self.select_link()
        self.graph.remove_edge(tail, head)
        self.lab.press(f"Remove {tail} → {head}")

    def redirect(self):
        tail, head = self.select_link()
        new = self.rng.choice(sorted(nx.non_neighbors(self.graph, tail)))
        self.graph.add_edge(tail, new, **self.graph[tail][head])
        self.graph.remove_edge(tail, head)
        self.lab.root.get_by_label(f"Target of {tail} → {head}", exact=True).select_option(
            label=new
        )

    def own_parameter(self):
        if self.game != "quadratic":
            self.graph.nodes[self.select()]["own"] = value = self.rng.choice(self.choices)
            self.lab.type("[name=own]", value)

    def slide(self):
        self.parameter = self.rng.choice(self.choices)
        self.lab.type(f"[name={self.slider}-exact]", self.parameter)

    def spend(self):
        self.spare = self.rng.choice([0, 0.5, 7, 400])
        self.lab.type("[name=C-exact]", (len(self.graph) + self.spare) ** 0.5)

    def switch_objective(self):
        self.lab.choose("total" if self.lab.state("objective") == "mean" else "mean")

    def delete_and_undo(self):
        self.select()
        self.lab.press("Delete")
        self.lab.press("Undo")


EDITS = [
    *(Mirror.add_node, Mirror.delete_node, Mirror.rename, Mirror.add_link, Mirror.weigh),
    *(Mirror.remove_link, Mirror.redirect, Mirror.own_parameter, Mirror.slide, Mirror.spend),
    *(Mirror.switch_objective, Mirror.delete_and_undo),
]


@pytest.mark.parametrize(
    ("game", "rounds"),
    [("production", 1), *(pytest.param(game, 6, marks=pytest.mark.slow) for game in GAMES)],
)
def test_after_every_edit_the_numbers_are_the_librarys(visit, game, rounds):
    lab = Hands(visit("chapters/lab"))
    mirror, compared = Mirror(lab, game, seed=f"{game}{rounds}"), 0
    for edit in mirror.rng.sample(EDITS * rounds, len(EDITS) * rounds):
        edit(mirror)
        assert lab.state("C") ** 2 - len(mirror.graph) == pytest.approx(mirror.spare, abs=1e-9)
        try:
            model = mirror.model()
        except ValueError:
            assert lab.text("[role=status]").startswith(("Unstable", "No equilibrium"))
            assert set(lab.graph().edges) == set(mirror.graph.edges)
            continue
        best = lab.assert_shows(model)
        assert f"=\u00a0{number(best.value, '.4g')}," in lab.text("[role=status]")
        compared += 1
    assert compared >= 4 * rounds
    before = lab.values()
    lab.reload()
    assert lab.values() == before


@pytest.mark.slow
@pytest.mark.parametrize(("hands", "width", "options"), [(Hands, 1280, {}), (Fingers, 390, PHONE)])
def test_the_drawing_is_edited_by_mouse_and_by_finger(visit, hands, width, options):
    lab, graph = hands(visit("chapters/lab", width, **options)), eleven()
    start = lab.values()
    lab.drag(lab.node("1"), goal := lab.spot(0.22, 0.72))
    assert lab.node("1") == pytest.approx(goal, abs=2)
    lab.drag(lab.link("6", "7"), lab.node("11"))
    assert "Moved 6 → 7 to 11. λ" in lab.text(".sp-hint")
    lab.choose("Draw")
    lab.drag(lab.node("8"), lab.node("6"))
    lab.click(lab.node("11"))
    lab.click(lab.node("5"))
    lab.drag(lab.node("7"), lab.spot(0.35, 0.95))
    lab.click(lab.spot(0.98, 0.05))
    lab.choose("Erase")
    lab.click(lab.link("3", "9"))
    lab.click(lab.node("4"))
    graph.remove_edges_from([("6", "7"), ("3", "9")])
    graph.add_edges_from([("6", "11"), ("8", "6"), ("11", "5"), ("7", "12")])
    graph.add_node("13")
    graph.remove_node("4")
    lab.assert_shows(sl.cobb_douglas(graph, 0.58))
    for _ in range(8):
        lab.press("Undo")
    assert lab.values() == start


@pytest.mark.slow
def test_a_finger_on_the_empty_drawing_scrolls_the_page(visit):
    lab = Fingers(visit("chapters/lab", 390, **PHONE))
    start, end = lab.spot(0.45, 0.97), lab.spot(0.45, 0.3)
    before = lab.values(), lab.page.evaluate("scrollY")
    lab.drag(start, end)
    lab.page.wait_for_function("top => scrollY > top + 50", arg=before[1])
    assert lab.values() == before[0]


@pytest.mark.slow
def test_the_keyboard_alone_makes_every_edit(visit):
    lab, graph = Hands(visit("chapters/lab")), eleven()

    def keys(*names):
        for name in names:
            lab.page.keyboard.press(name)
            lab.state("n")

    lab.root.get_by_role("slider", name="Budget C").focus()
    x = lab.state("node_x")[0]
    keys("Tab", "ArrowRight")
    assert lab.state("node_x")[0] == x + 20 and "lab.html" in lab.page.url
    keys("Enter", "Q", "Tab", "Tab", "Tab", "Tab", "3", "Tab")  # Rename 1, and weigh its link.
    keys("Tab", "ArrowDown", "ArrowDown", "Tab", "Enter")  # Link it to the third free node.
    keys("Shift+Tab", "Shift+Tab", "Enter", "Control+z")  # Remove that link, and think again.
    keys("Escape", "Tab", "Tab", "Delete")  # Back on Q, on to 3, and delete it.
    keys(*["Tab"] * 9, "Enter")  # Past seven nodes and the tools, to add a node.
    keys("Shift+Tab", "ArrowRight", *["Shift+Tab"] * 10, "Enter", "Tab", "Enter")  # Draw 2 → 4.
    graph = nx.relabel_nodes(graph, {"1": "Q"})
    graph.add_weighted_edges_from([("Q", "2", 3), ("Q", "5", 1), ("2", "4", 1)])
    graph.remove_node("3")
    graph.add_node("A")
    lab.assert_shows(sl.cobb_douglas(graph, 0.58))


@pytest.mark.slow
def test_a_bar_marks_its_node_and_a_node_its_bar(visit):
    lab = Hands(visit("chapters/lab"))
    ranked = sorted(zip(-sl.cobb_douglas(eleven(), 0.58).centrality(), eleven(), strict=True))
    columns = lab.root.locator(".sp-panel .mark-rect").first.locator("path")
    columns.nth(2).hover(force=True)
    assert lab.text(".sp-node.sp-pointed") == ranked[2][1]
    lab.page.mouse.move(*lab.node(ranked[6][1]))
    lab.state("n")
    lit = columns.evaluate_all("all => all.map((bar) => Number(bar.getAttribute('opacity')) > 0)")
    assert lit == [rank == 6 for rank in range(11)]


@pytest.mark.slow
@pytest.mark.parametrize("game", GAMES)
def test_300_nodes_are_listed_and_one_more_is_refused(visit, game):
    lab = Hands(visit("chapters/lab"))
    graph = nx.gnm_random_graph(300, 1500, seed=1, directed=True)
    build, slider, _ = GAMES[game]
    lab.choose(game)
    lab.type(f"[name={slider}-exact]", 0.15)
    lab.choose("total")
    lab.paste("from\tto\n" + "".join(f"{i}\t{j}\n" for i, j in graph.edges))
    best = lab.assert_shows(build(graph, 0.15))
    assert lab.text(".sp-ranking li:first-child span:first-child") == str(best.protected[0])
    lab.root.locator(".sp-ranking button").first.click()
    lab.press("Delete")
    graph.remove_node(best.protected[0])
    lab.assert_shows(build(graph, 0.15))
    lab.press("Add a node")
    lab.press("Add a node")
    assert "up to 300 nodes" in lab.text(".sp-hint") and lab.state("n") == 300


@pytest.mark.slow
def test_odd_labels_stay_text_everywhere(visit):
    labels = ["<img src=x>", "=1+1", "007", 'a,"b";%2C', "#tag", "$x$ & é"]
    lab = Hands(visit("chapters/lab"))
    for old, label in enumerate(labels, 1):
        lab.click(lab.node(str(old)))
        lab.type("[name=label]", label)
    lab.type("[name=label]", "007")
    assert "Another node is called “007”" in lab.text(".sp-hint")
    graph = lab.graph()
    lab.reload()
    assert lab.state("names")[:6] == labels and not lab.root.locator("img").count()
    assert set(labels) <= set(lab.root.locator(".sp-beside").all_text_contents())
    with lab.page.expect_download() as saving:
        lab.press("Download table (CSV)")
    table = list(csv.DictReader(io.StringIO(saving.value.path().read_text(encoding="utf-8-sig"))))
    assert [row["node"] for row in table[:6]] == [x.replace("=1", "'=1") for x in labels]
    lab.type("textarea", lab.root.locator("textarea").input_value() + "\n")
    assert "Read the edge list" in lab.text(".sp-hint")
    assert nx.utils.graphs_equal(lab.graph(), graph)


@pytest.mark.slow
def test_a_puzzle_recognises_its_goal_and_keeps_it_in_the_address(visit):
    best = sl.cobb_douglas(eleven(), 0.58).rewirings(3.962).iloc[0]
    goal = {"mean": best.value * 1.001, "total": 1}
    puzzle = ex.puzzle(eleven(), sl.cobb_douglas, 0.58, C=3.962, moves=1, goal=goal)
    lab = Fingers(show(visit("chapters/lab", 390, **PHONE), puzzle))
    lab.drag(lab.link("6", "7"), lab.node("6"))
    assert "0 of 1" in lab.text("[role=status]")
    lab.click(lab.link(best.node, best.old))
    lab.click(lab.node(best.new))
    assert lab.state("reached")[0] == pytest.approx(best.value, rel=1e-9)
    lab.reload()
    assert lab.text("[role=status]").startswith("✓ Solved")
    assert lab.text(".sp-panel:first-child").count("✓") == 2
    lab.drag(lab.link("6", "7"), lab.node("11"))
    assert lab.text("[role=status]").startswith("Too many moves")
    assert "✓" not in lab.root.inner_text() + lab.text(".sp-panel:first-child")
    lab.press("Start again")
    assert "0 of 1" in lab.text("[role=status]")
