import io
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import shockprot_lib as sl
from shockprot_lib.explorers.engine import assets
from shockprot_lib.explorers.lab.controls import Network
from shockprot_lib.network import as_matrix
from shockprot_lib.reading.cells import names
from tests.site.hands import Hands

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

READ = """([texts, control]) => texts.map((text) => {
  try {
    return shockprot.edgeList.read(text, control);
  } catch (error) {
    if (error instanceof shockprot.Refusal) return error.message;
    throw error;
  }
})"""
LABELS = [
    ["a", "b", "c", "d"],
    ["1", "2", "3", "0", "10"],
    ["007", "7", "NA", "1.5", "x", "2020"],
    ["New York", "São Paulo", "Sa\u0303o\xa0Paulo", "a,b", "a;b", 'say "hi"', "a|b", "<b>", "=1"],
    ["#a", "%b", "# c", "a", "b", "from", "to", "weight", "Source: BEA", "Total", "{x}", "*"],
]
WEIGHTS = [
    ["1", "2", "30"],
    ["0.5", "2", "1e-3", "0", "1.25", ".5", "+3."],
    ["0,5", "2", "1,25", "1.234,5", "1 234,5"],
    ["1,234", "1.234", "1,234.5", "1'000", "12"],
    ["1", "2", "3", "4", "-1", "", "x", "inf", "1e999", "2021", "5%", "$3", "٣", "1_0"],
]
HEADERS = [*names.ENDS, ("Target", "Source"), ("lender", "borrower"), ("supplier", "buyer")]
HEADERS += [("Importer", "exporter_id"), ("Seller ID", "Client"), ("vendor", "firm")]
THIRDS = [*sorted(names.WEIGHTS), "Weight (t)", "tonnes", "id", "type", "directed", "note"]
NOISE = ["", "  ", "# a note", "# a, b", "% sym", "# Undirected graph", "Title", '"', ",,", "sep=;"]


@pytest.fixture
def box(browser):
    """What the lab's script makes of each text: a network, or the words of its refusal."""
    with browser.new_page() as page:
        page.add_script_tag(content=assets.lab_script())
        yield lambda texts: page.evaluate(READ, [texts, Network({}).spec()])


def pasted(rng):
    """An edge list as someone might type or paste it, often with a flaw."""
    delimiter, labels, weights = rng.choice("\t\t,,;; |"), rng.choice(LABELS), rng.choice(WEIGHTS)
    width = rng.choice([2, 3, 3, 3, 4])
    rows = [
        [
            rng.choice(labels),
            rng.choice(labels),
            rng.choice(weights),
            rng.choice(["no", "Mutual", "4"]),
        ]
        for _ in range(rng.choice([1, 2, 3, 4, 7]))
    ]
    if rng.random() < 0.5:
        rows.insert(0, [*rng.choice(HEADERS), *rng.choices(THIRDS, k=2)])
    order = rng.sample(range(width), width) if rng.random() < 0.15 else range(width)
    gap, quoting = rng.choice(["", "", "", " ", "\t"]), rng.choice([0, 0, 0.3, 1])

    def cell(text):
        needed = (delimiter in text or '"' in text) and rng.random() < 0.9
        return '"' + text.replace('"', '""') + '"' if needed or rng.random() < quoting else text

    lines = [(delimiter + gap).join(cell(row[i]) for i in order) for row in rows]
    if rng.random() < 0.3:
        lines.insert(rng.randrange(len(lines) + 1), rng.choice(NOISE))
    if rng.random() < 0.15:
        lines[rng.randrange(len(lines))] += rng.choice([delimiter, " ", "\t", f"{delimiter}9"])
    return rng.choice(["\n", "\r\n"]).join(lines) + rng.choice(["", "\n"])


def by_the_library(text, folder):
    (folder / "pasted.txt").write_bytes(text.encode())
    try:
        graph = sl.read_network(folder / "pasted.txt")
    except ValueError as error:
        return str(error)
    return list(graph), sorted(graph.edges(data="weight"))


def by_the_lab(found):
    links = zip(found["source"], found["target"], found["weight"], strict=True)
    return found["names"], sorted((found["names"][i], found["names"][j], w) for i, j, w in links)


@pytest.mark.parametrize("count", [1500, pytest.param(20_000, marks=pytest.mark.slow)])
def test_what_the_box_accepts_it_reads_as_read_network_does(box, tmp_path, count):
    rng = random.Random(count)
    texts = [pasted(rng) for _ in range(count)]
    results = zip(texts, box(texts), strict=True)
    accepted = [(text, found) for text, found in results if not isinstance(found, str)]
    pairs = [(text, by_the_lab(found), by_the_library(text, tmp_path)) for text, found in accepted]
    assert [pair for pair in pairs if pair[1] != pair[2]][:8] == []
    assert len(accepted) > count / 4


# Each header's name for the end that depends, and for the one that it depends on.
KNOWN = [
    ("source", "target"),
    ("buyer_id", "supplier_id"),
    ("Customer Name", "Supplier Name"),
    ("importer", "exporter"),
    ("PurchaserISO", "SellerISO"),
    ("name of client", "vendor (code)"),
]
HALF_KNOWN = [("firm", "supplier"), ("Customer", "firm")]  # refused unless they come in this order


def test_files_frames_and_the_box_agree_on_direction(box, tmp_path):
    rng, texts, answers = random.Random(0), [], []
    for _ in range(150):
        ends = rng.choice(KNOWN + HALF_KNOWN)
        labels = rng.choice([["ore", "steel", "cars", "ships"], [11, 12, 13, 14]])
        pairs = rng.sample([(u, v) for u in labels for v in labels if u != v], 6)
        weighted = ends in HALF_KNOWN or rng.random() < 0.7
        edges = [(u, v, rng.randint(2, 9) if weighted else 1) for u, v in pairs]
        frame = pd.DataFrame(edges, columns=[*ends, "weight"])
        order = rng.sample(ends, 2)
        frame = frame[order + ["weight"] * weighted]
        if ends in KNOWN and rng.random() < 0.4:
            frame.insert(rng.randrange(3), "directed", 1)
        texts.append(frame.to_csv(index=False))
        refused = ends in HALF_KNOWN and tuple(order) != ends
        answers.append(None if refused else sorted((str(u), str(v), w) for u, v, w in edges))
    assert None in answers
    for text, found, answer in zip(texts, box(texts), answers, strict=True):
        readings = [by_the_library(text, tmp_path), by_a_frame(text)]
        readings.append(found if isinstance(found, str) else by_the_lab(found))
        if answer is None:
            assert all("depends" in reading for reading in readings), text
        else:
            assert readings == [(readings[0][0], answer)] * 3, text


def by_a_frame(text):
    try:
        matrix, labels = as_matrix(pd.read_csv(io.StringIO(text)))
    except ValueError as error:
        return str(error)
    nodes = list(map(str, labels))
    return nodes, sorted((nodes[i], nodes[j], matrix[i, j]) for i, j in np.argwhere(matrix))


def test_cells_from_a_spreadsheet_are_accepted_and_a_bad_line_is_named(box):
    good = [
        "Mill\tPort\t1,5\r\nPort\tFarm\t2\r\n",
        "From;To;Weight\nMill;Port;1,5\nPort;Farm;2",
        'buyer,seller,amount\nMill,Port,"1,5"\nPort,Farm,2\n\n',
        "# my town\nMill Port 1\nPort Farm 2\nMill Port 0.5",
        "weight,target,source\n1.5,Port,Mill\n2,Farm,Port",
    ]
    bad = {
        "a,b,1\nb,c,x": "Line 2 has “x” for a weight",
        "a,b,1\n\nb,c,-2": "Line 3 has the negative weight",
        "a,b,1\nb": "Line 2 needs two names",
        "a,b\nb,c,1": "Line 2 has 3 cells",
        'a,b\n"b,c': "Line 2 has a stray quotation mark",
        "a;b;1,234\nb;c;2": "Line 1 has the weight 1,234",
        "from,to,Type\na,b,Non orienté": "Line 2 has “Non orienté” under Type",
        "supplier,firm\na,b\nb,c": "Head the column that depends source",
        " \n": "The list is empty",
        "from,to\n" + "\n".join(f"{i},{i + 1}" for i in range(300)): "up to 300 nodes. For more",
        "a,b\n" * 500_000: "up to 20,000 links",
    }
    found = box([*good, *bad])
    town = (["Mill", "Port", "Farm"], [("Mill", "Port", 1.5), ("Port", "Farm", 2)])
    assert [by_the_lab(one) for one in found[: len(good)]] == [town] * len(good)
    for said, wanted in zip(found[len(good) :], bad.values(), strict=True):
        assert wanted in said


@pytest.mark.slow
def test_the_box_takes_effect_when_left_and_never_loses_work(visit):
    lab = Hands(visit("chapters/lab"))
    box, before = lab.root.locator("textarea"), lab.graph()
    box.fill("a,b,1\nb,c,x")
    assert not lab.root.locator(".sp-notice").is_visible()
    box.blur()
    assert "Line 2" in lab.text(".sp-notice") and nx.utils.graphs_equal(lab.graph(), before)
    lab.press("Add a node")
    assert box.input_value() == "a,b,1\nb,c,x"
    lab.press("Go to the line")
    lab.page.keyboard.type("b,c,2")
    assert lab.state("n") == 12
    lab.click(lab.node("9"))  # Leaves the box, for a node that is about to go.
    assert lab.state("selected") == -1
    assert list(lab.graph().edges(data="weight")) == [("a", "b", 1), ("b", "c", 2)]
    for answer, nodes in [("It is a header", "xyz"), ("It is a link", "pqxyz")]:
        lab.type("textarea", "p\tq\nx\ty\ny\tz")
        lab.press(answer)
        assert lab.state("names") == list(nodes)
    lab.press("Undo")
    expect(box).to_have_value("source,target,weight\nx,y,1\ny,z,1")
