"""Edge lists that are easily misread, and errors whose advice is taken to the letter."""

import ast
import io
import random
import re
import warnings

import pandas as pd
import pytest

import shockprot_lib as sl
from shockprot_lib.network import as_matrix

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SALES = "unit,seller,purchaser,value\nshells,Grain,Bread,40\nshells,Bread,Inns,9\n"
BOUGHT = {("Bread", "Grain"): 40, ("Inns", "Bread"): 9}
TRADE = """,year,item,usd,exporter,importer
0,2031,55,400.0,ELM,YEW
1,2031,55,250.0,YEW,OAK
2,2031,55,90.0,OAK,ELM
3,2031,55,30.0,ELM,
4,2031,55,75.0,YEW,ELM
"""
SPACED = "Hill Farm River Mill 2.5\nRiver Mill Corner Shop 4\nCorner Shop Hill Farm 1.5\n"
SECTORS = ["Grain", "Tools", "Carts"]
BLOCK = [[12, 30, 8], [15, 22, 41], [6, 18, 9]]
PURCHASES = {(SECTORS[j], SECTORS[i]): BLOCK[i][j] for i in range(3) for j in range(3)}
FLOWS = [
    *((seller, buyer, amount) for (buyer, seller), amount in PURCHASES.items()),
    *zip(SECTORS, ["P3"] * 3, [70, 122, 127], strict=True),
    *zip(["B1G"] * 3, SECTORS, [87, 130, 102], strict=True),
]


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "net.csv").write_text(text, "utf-8")
        return tmp_path / "net.csv"

    return save


def edges(graph):
    return {(u, v): weight for u, v, weight in graph.edges(data="weight")}


def spelled_out(expected):
    return {tuple(ends): weight for ends, weight in expected.items()}


def follow(path, true=lambda line: True, **options):
    """Make the first call whose line is `true` of the file, until one reads it.

    Returns the graph, the errors on the way and the warnings at the end.
    """
    reader, errors = sl.read_network, []
    while len(errors) < 4:
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                return reader(path, **options), errors, [str(w.message) for w in caught]
        except ValueError as error:
            errors.append(str(error))
        offers = re.findall(r"(?m)^.*?(read_\w+\(.*\))", errors[-1])
        lines = [line for line in errors[-1].splitlines() if re.search(r"read_\w+\(", line)]
        chosen = [offer for offer, line in zip(offers, lines, strict=True) if true(line)]
        assert chosen, errors
        call = ast.parse(chosen[0], mode="eval").body
        reader = getattr(sl, call.func.id)
        options = {word.arg: ast.literal_eval(word.value) for word in call.keywords}
    raise AssertionError(errors)


@pytest.mark.parametrize(
    "header",
    ["supplier_id,buyer_id", "Supplier Name,Customer Name", "exporter,importer", "Vendor,Client"],
)
@pytest.mark.parametrize("rows", ["dependents", "suppliers"])
def test_a_buyer_depends_on_its_supplier(saved, header, rows):
    graph = sl.read_network(saved(f"{header}\nore,steel\nsteel,cars\n"), rows=rows)
    assert list(graph) == ["ore", "steel", "cars"]
    assert edges(graph) == {("steel", "ore"): 1, ("cars", "steel"): 1}


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (SALES, {}, BOUGHT),
        (SALES, {"columns": ("seller", "purchaser"), "rows": "suppliers"}, BOUGHT),
        ("supplier,firm,weight\na,b,2\n", {"rows": "suppliers"}, {"ba": 2}),
        ("Seller 1,Buyer 1,5\n", {}, {("Seller 1", "Buyer 1"): 5}),
        ("seller,buyer\nbuyer,x\n", {}, {("seller", "buyer"): 1, ("buyer", "x"): 1}),
        ("seller,buyer,c,d\n0,2,0,0\n" + "0,0,0,0\n" * 3, {}, {("seller", "buyer"): 2}),
        ("firm 1,firm 2\nfirm 2,firm 3\nfirm 3,firm 1\n", {},
         {("firm 1", "firm 2"): 1, ("firm 2", "firm 3"): 1, ("firm 3", "firm 1"): 1}),
        ("from,to,via\na,b,c\nb,c,a\n", {}, {"ab": 1, "bc": 1}),
        ("Source,Target,Type,Weight\na,b,Undirected,3\nb,a,Undirected,3\n", {}, {"ab": 3, "ba": 3}),
        ("from,to,Type,Weight\na,b,Mutual,3\nb,a,Directed,3\n", {}, {"ab": 3, "ba": 6}),
        ("from,to,directed\na,b,0\nb,c,1\n", {}, {"ab": 1, "ba": 1, "bc": 1}),
        ("from,to,type\na,b,loan\nb,c,share\nc,a,bond\n", {}, {"ab": 1, "bc": 1, "ca": 1}),
        ("from,to,tonnes\na,b,5\na,b,7\n", {"weight": False}, {"ab": 2}),
        ("a,b,5\na,b,7\n", {"weight": False}, {"ab": 2}),
        ("a b c 2\nb c a 3\n", {"columns": (1, 2), "weight": 4}, {"ab": 2, "bc": 3}),
    ],
)  # fmt: skip
def test_values(saved, text, options, expected):
    assert edges(sl.read_network(saved(text), **options)) == spelled_out(expected)


@pytest.mark.parametrize(
    ("text", "options", "words", "expected"),
    [
        (SALES, {"columns": ("purchaser", "seller"), "rows": "suppliers"}, "not applied", BOUGHT),
        ("buyer,seller\na,b\n", {"rows": "suppliers"}, "made 'seller' depend", {"ba": 1}),
        ("from,to,Type,Weight\na,b,Mutual,3\nb,a,Mutual,2\n", {}, "added up", {"ab": 5, "ba": 5}),
        ("Source,Target,Type\na,b,Non orienté\n", {}, "'Non orienté'.*both ways", {"ab": 1}),
        ("% asym dynamic\n1 2 +1 1\n2 3 +1 2\n1 2 -1 3", {"weight": False}, "the end", {"23": 1}),
        ("% sym dynamic\n1 2 +1 3\n2 1 -1 2\n1 2 +1 1", {}, "the end", {"12": 1, "21": 1}),
        ("*Vertices 2\n*Arcs\n1 2 [1-5]\n1 2 4 [6,9-*]\n", {}, "over time", {"12": 5}),
        ("Hill Farm River Mill 2\n", {"weight": 5}, "If names hold spaces", {("Hill", "Farm"): 2}),
        ("from,to,kind,weight\na,b,DOM,1\na,b,ALL,3\n", {}, "every kind .*added up", {"ab": 4}),
    ],
)  # fmt: skip
def test_doubts(saved, text, options, words, expected):
    with pytest.warns(UserWarning, match=words):
        assert edges(sl.read_network(saved(text), **options)) == spelled_out(expected)


@pytest.mark.parametrize("options", [{}, {"weight": False}, {"weight": 3}, {"layout": "edges"}])
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SPACED, "names hold spaces"),
        ("oak elm yew ash\nelm yew\nyew ash oak\nash elm\n", "adjacency list"),
        ("oak,elm,yew\nelm,yew\nyew,oak\n", "adjacency list"),
        ("oak, elm 0.5, yew 3, ash 7\nelm, yew 1.5, ash 2\nyew, ash 4.5\nash,\n", "adjacency list"),
        ("oak elm:2 yew:3\nelm yew:1\nyew oak:4\n", "adjacency list"),
        ("oak,elm,2,yew,3\nelm,yew,1\nyew,oak,4\n", "adjacency list"),
        ("1 2 3 4\n2 3\n3 4 1\n4 2\n", "adjacency list"),
    ],
)
def test_no_option_cuts_a_line_down_to_its_first_two_words(saved, text, words, options):
    with pytest.raises(ValueError, match=words):
        sl.read_network(saved(text), **options)


def test_a_frame_counts_a_link_that_is_listed_each_way_once():
    frame = pd.read_csv(io.StringIO("Source,Target,Type,Weight\na,b,Mutual,3\nb,a,Mutual,3\n"))
    assert as_matrix(frame)[0].tolist() == [[0, 3], [3, 0]]


def test_one_error_gives_the_whole_call(saved):
    graph, errors, notes = follow(saved(TRADE))
    assert len(errors) == 1 and "year" not in errors[0].replace(str(saved(TRADE)), "")
    bought = {("YEW", "ELM"): 400, ("OAK", "YEW"): 250, ("ELM", "OAK"): 90, ("ELM", "YEW"): 75}
    assert edges(graph) == bought
    assert notes == ["net.csv: line 5 has no importer, and was left out."]


@pytest.mark.parametrize("options", [{}, {"rows": "suppliers"}, {"columns": ("user", "supplier")}])
def test_a_long_table_with_a_fall_in_stocks_leads_to_its_sectors(saved, options):
    lines = [f"{seller},{buyer},{amount}" for seller, buyer, amount in FLOWS]
    text = "\n".join(["supplier,user,value", *lines, "Grain,Stocks,-4"])
    assert edges(follow(saved(text), **options)[0]) == PURCHASES


def test_a_long_table_that_could_be_read_as_edges_leads_there_too(saved):
    path = saved(pd.DataFrame(FLOWS, columns=["seller", "buyer", "value"]).to_csv(index=False))
    assert edges(follow(path)[0]) == PURCHASES


@pytest.mark.parametrize("prefix", ["", "CPA_"])
def test_a_long_table_of_several_years_leads_to_one_of_them(saved, prefix):
    graph, errors, _ = follow(saved(panel(prefix)))
    assert len(errors) == 1 and all(word in errors[0] for word in ("2031", "2032", "DOM", "ALL"))
    assert sorted(edges(graph).values()) in [
        sorted(k * w for w in PURCHASES.values()) for k in (1, 2, 3)
    ]


def panel(prefix=""):
    """Three tables in one file, whose amounts are 1, 2 and 3 times those of FLOWS."""
    lines = ["flow,supplier,user,TIME_PERIOD,OBS_VALUE"]
    codes = {"Grain": "A01", "Tools": "C25", "Carts": "C29", "P3": "P3", "B1G": "B1G"}
    for times, (kind, year) in enumerate([("DOM", 2031), ("ALL", 2031), ("DOM", 2032)], 1):
        for seller, buyer, amount in FLOWS:
            code = prefix * (seller in SECTORS) + codes[seller]
            lines.append(f"{kind},{code},{codes[buyer]},{year},{times * amount}")
    return "\n".join(lines)


def test_a_long_table_that_is_forced_to_be_edges_is_not_added_up_in_silence(saved):
    path = saved(panel())
    notes = " ".join(follow(path, columns=("user", "supplier"), weight="OBS_VALUE")[2])
    assert all(words in notes for words in ("every flow", "every TIME_PERIOD", "read_io_table"))


def test_options_that_errors_name_one_after_another_add_up_to_the_right_network(saved):
    """These errors offer two values of one option, and the file's author knows which is true."""
    rng, longest = random.Random(0), 0
    for _ in range(150):
        nodes = rng.choice([["1", "2", "3"], ["ash", "elm", "#oak"]])
        pairs = rng.sample([(u, v) for u in nodes for v in nodes if u != v], rng.randint(2, 4))
        written = {pair: rng.randint(1001, 9999) for pair in pairs}
        header = rng.random() < 0.5
        lines = [f"{u};{v};{w // 1000}.{w % 1000:03}" for (u, v), w in written.items()]
        path = saved("\n".join(["firm;bank;2031"] * header + lines))
        truth = {"layout": "edges", "header": header, "decimal": ",", "comments": False}
        truth["weight"], options = "2031", {}
        for _ in range(len(truth) + 1):
            try:
                graph = sl.read_network(path, **options)
                break
            except ValueError as error:
                named = [item for item in truth.items() if "{}={!r}".format(*item) in str(error)]
                assert named and dict(named).keys() - options.keys(), (path.read_text(), error)
                options.update(named)
        assert edges(graph) == written, path.read_text()
        longest = max(longest, len(options))
    assert longest >= 3


ENDS = [
    ("source", "target"),
    ("importer", "exporter"),
    ("Buyer ID", "Supplier ID"),
    ("firm", "supplier"),
    ("reporter", "partner"),
]
EXTRAS = {"year": 2031, "item": 55, "unit": "shells", "hs_code": 1001}


@pytest.mark.parametrize("seed", range(4))
def test_following_the_advice_leads_to_the_network_that_was_written(saved, seed):
    rng, advised = random.Random(seed), 0
    for _ in range(40):
        (dependent, other), amount = rng.choice(ENDS), rng.choice(["weight", "usd", "OBS_VALUE"])
        nodes = ["ash", "elm", "oak", "yew", "box"]
        pairs = rng.sample([(u, v) for u in nodes for v in nodes if u != v], rng.randint(6, 12))
        written = {pair: rng.randint(1, 999) / 4 for pair in pairs}
        rows = [(*pair, weight) for pair, weight in written.items()]
        if rng.random() < 0.3:
            rows.insert(rng.randint(1, 5), (None, "ash", 7))
        frame = pd.DataFrame(rows, columns=[dependent, other, amount])
        frame = frame.assign(**dict(rng.sample(sorted(EXTRAS.items()), rng.randint(1, 3))))
        frame = frame[rng.sample(list(frame), frame.shape[1])]
        text = frame.to_csv(index=rng.random() < 0.5, sep=rng.choice(",;\t"))

        def true(line, wrong=f"If {other!r} depends"):
            return wrong not in line

        graph, errors, _ = follow(saved(text), true)
        assert edges(graph) == written and len(errors) <= 1, (text, errors)
        advised += len(errors)
    assert advised > 20
