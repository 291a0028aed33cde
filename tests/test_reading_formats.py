"""Workbooks, graph files, Matrix Market, and files that are damaged or too large."""

import datetime
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

from shockprot_lib.reading import read_io_table, read_network
from shockprot_lib.reading.cells.limits import LIMITS

HEADER = ["source", "target", "weight"]
BANNER = "%%MatrixMarket matrix coordinate"
NODES = '<node id="a"/><node id="b"/>'


def edges(graph):
    return {(u, v): weight for u, v, weight in graph.edges(data="weight")}


def write(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def workbook(path, **sheets):
    book = openpyxl.Workbook()  # its first sheet stays empty
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        sheet["A3"].number_format = "000"
    book.save(path / "net.xlsx")
    return path / "net.xlsx"


def rezip(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in data for data in members.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data.replace(old, new))


def graphml(body, keys=""):
    root = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    return f'{root}{keys}<graph edgedefault="directed">{body}</graph></graphml>'


def test_workbook_numbers_as_labels_and_weights(tmp_path):
    path = workbook(tmp_path, links=[HEADER, [7.0, "NA", 1.234], [7, 2.5, "0,5"]])
    rezip(path, b'ref="A1:C3"', b'ref="A1:A1"')
    assert edges(read_network(path)) == {("7", "NA"): 1.234, ("007", "2.5"): 0.5}


def test_workbook_matrix_away_from_the_corner(tmp_path):
    rows = [
        ["Title"],
        [],
        [None, None, "a", "b", "c"],
        [None, "a", None, 2],
        [None, "b"],
        [None, "c"],
    ]
    graph = read_network(workbook(tmp_path, notes=[["Read me"]], table=rows))
    assert (list(graph), edges(graph)) == (["a", "b", "c"], {("a", "b"): 2})


def test_workbook_without_labels_or_zeros_has_no_clear_outline(tmp_path):
    path = workbook(tmp_path, table=[[None, 1, 1, 1], [None, None, 1, 1], [None, None, None, 1]])
    with pytest.raises(ValueError, match="nodes or padding"):
        read_network(path)


def test_several_sheets(tmp_path):
    path = workbook(tmp_path, old=[HEADER, ["a", "b", 1]], new=[HEADER, ["a", "b", 2]])
    assert edges(read_network(path, sheet="new")) == {("a", "b"): 2}
    with pytest.raises(ValueError, match=r"'old', 'new'.*sheet="):
        read_network(path)
    with pytest.raises(ValueError, match="no sheet 'x'"):
        read_network(path, sheet="x")


def test_formulas_need_their_saved_values(tmp_path):
    path = workbook(tmp_path, table=[[None, "a", "b"], ["a", 0, "=1+1"], ["b", 0, 0]])
    with pytest.raises(ValueError, match="line 2, column 3 holds a formula"):
        read_network(path)
    rezip(path, b"<f>1+1</f>", b"<f>1+1</f><v>2</v>")
    assert edges(read_network(path)) == {("a", "b"): 2}


@pytest.mark.parametrize("cell", [datetime.date(2020, 3, 1), "#N/A"])
@pytest.mark.parametrize("column", [0, 2])
def test_dates_and_errors_are_bad_cells(tmp_path, cell, column):
    row = ["a", "b", 1]
    row[column] = cell
    with pytest.raises(ValueError, match=f"line 2, column {column + 1} holds"):
        read_network(workbook(tmp_path, links=[HEADER, row]))


@pytest.mark.parametrize("kind", ["graphml", "gexf", "gml"])
@pytest.mark.parametrize("directed", [True, False])
def test_graph_files_with_parallel_edges(tmp_path, kind, directed):
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from(["alone", "Café", "007"])
    graph.add_weighted_edges_from(
        [("Café", "007", 1.234), ("Café", "007", 2.0), ("007", "007", 4.0)]
    )
    getattr(nx, f"write_{kind}")(graph, tmp_path / f"net.{kind}")
    network = read_network(tmp_path / f"net.{kind}")
    expected = {("Café", "007"): 3.234, ("007", "007"): 4}
    assert list(network) == ["alone", "Café", "007"]
    assert edges(network) == expected | ({} if directed else {("007", "Café"): 3.234})


@pytest.mark.parametrize("scope", ["edge", "all"])
def test_graphml_default_weight(tmp_path, scope):
    key = f'<key id="w" for="{scope}" attr.name="Weight" attr.type="double">'
    key += "<default>5</default></key>"
    body = '<edge source="a" target="b"/><edge source="b" target="a"><data key="w">2</data></edge>'
    path = write(tmp_path / "net.graphml", graphml(NODES + body, key))
    assert edges(read_network(path)) == {("a", "b"): 5, ("b", "a"): 2}


def test_gexf_labels_and_omitted_weights(tmp_path):
    text = """<?xml version="1.0" encoding="ISO-8859-2"?><gexf xmlns="http://gexf.net/1.3">
    <graph defaultedgetype="directed"><nodes><node id="0" label="Łódź"/><node id="1" label="x"/>
    <node id="2" label="x"/></nodes><edges><edge source="0" target="1"/>
    <edge source="1" target="2" weight="3"/></edges></graph></gexf>"""
    graph = read_network(write(tmp_path / "net.gexf", text.encode("iso-8859-2")))
    assert edges(graph) == {("Łódź", "x (1)"): 1, ("x (1)", "x (2)"): 3}


def test_gml_as_other_programs_write_it(tmp_path):
    text = """Creator "graph [ 1e5" graph [ directed 1 node [ id 1 label 007 ] node [ id 2 ]
    edge [ source 1 target 2 value 5e-01 ] edge [ source 1 target 2 value 2 ] ]"""
    assert edges(read_network(write(tmp_path / "net.gml", text))) == {("007", "2"): 2.5}


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("back", [0.5, 2])
def test_matrix_market(tmp_path, form, back):
    scipy.io.mmwrite(tmp_path / "net.mtx", form(np.array([[1, 0.5, 0], [back, 0, 0], [0, 0, 0]])))
    graph = read_network(tmp_path / "net.mtx")
    assert (list(graph), edges(graph)) == ([0, 1, 2], {(0, 0): 1, (0, 1): 0.5, (1, 0): back})


def test_matrix_market_pattern(tmp_path):
    path = write(tmp_path / "net.txt", f"{BANNER} pattern symmetric\r\n% note\r\n2 2 1\r\n2 1")
    assert edges(read_network(path)) == {(0, 1): 1, (1, 0): 1}


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.xlsx", b"PK\x03\x04junk", "xlsx workbook"),
        ("a.xls", b"\xd0\xcf\x11\xe0junk", "old .xls"),
        ("a.json", '{"a": 1, "b": 2}', "not node-link JSON"),
        ("a.graphml", "<graphml><graph>", "XML.*line 1"),
        ("a.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities"),
        ("a.graphml", graphml(NODES + '</graph><graph><node id="c"/>'), "several graphs"),
        ("a.graphml", graphml(NODES + '<edge source="a"/>'), "no source or target"),
        ("a.graphml", graphml(NODES + NODES), "'a' is used twice"),
        ("a.graphml", graphml(""), "no nodes"),
        ("a.gml", "graph [ node [ id", "GML"),
        ("a.gml", "graph [ node [ id 1 ] edge [ source 1 target 1 km 3 ] ]", "weight='km'"),
        ("a.gml", "graph [ node [ id 1 ] edge [ source 1 target 1 weight -3 ] ]", "negative"),
        ("a.mtx", "1 2 3\n", "does not start like"),
        ("a.mtx", f"{BANNER} real general\n2 3 0\n", "2 rows and 3 columns"),
        ("a.mtx", f"{BANNER} real general\n2 2 1\n1 2 1,5\n", "line 3"),
        ("a.mtx", f"{BANNER} real general\n2 2 1\n1 2 -1\n", "line 3"),
        ("a.mtx", f"{BANNER} real general\n2 2 1\n1 3 1\n", "Line 3"),
        ("a.mtx", f"{BANNER} real general\n2 2 2\n1 2 1\n", "Truncated"),
        ("a.mtx", f"{BANNER} real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "both triangles"),
        ("a.mtx", f"{BANNER} complex general\n2 2 1\n1 2 1 1\n", "complex"),
        ("a.mtx", f"{BANNER} real general\n{10**12} {10**12} 0\n", "nodes, and the limit"),
        ("a.mtx", f"{BANNER} real general\n2 2 {10**12}\n", "edges, and the limit"),
    ],
)
def test_bad_files(tmp_path, name, content, message):
    with pytest.raises(ValueError, match=f"^{name}: .*{message}"):
        read_network(write(tmp_path / name, content))


def test_folder_and_missing_file(tmp_path):
    with pytest.raises(ValueError, match="folder"):
        read_network(tmp_path)
    with pytest.raises(FileNotFoundError):
        read_network(tmp_path / "absent.csv")


@pytest.mark.parametrize("unit", LIMITS)
def test_every_limit_applies(tmp_path, monkeypatch, unit):
    path = workbook(tmp_path, table=[[None, "a", "b"], ["a", 0, 1], ["b", 1, 0]])
    monkeypatch.setitem(LIMITS, unit, 1)
    with pytest.raises(ValueError, match=f"{unit}, and the limit is 1\\."):
        read_network(path)


@pytest.mark.parametrize("reader", [read_network, read_io_table])
def test_an_ods_file_is_known_under_any_name(tmp_path, reader):
    with zipfile.ZipFile(tmp_path / "table.xlsx", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    with pytest.raises(ValueError, match=r"it is an ODS file, which is not read\. Save"):
        reader(tmp_path / "table.xlsx")
