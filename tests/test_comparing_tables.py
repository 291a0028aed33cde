"""Imports, merged sectors, ISIC codes, and weights that name an attribute."""

import os
import pickle
import re
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import shockprot_lib as sl
from shockprot_lib.datasets.files import rows

# Each row's uses, less its imports, are its output. All oil is imported.
TABLE = """\
,D06,D10T12,D20,D68,HFCE,IMPO,OUTPUT
D06,0,5,30,5,10,-50,0
D10T12,0,20,4,6,120,-50,100
D20,0,15,10,5,70,-20,80
D68,0,10,6,14,90,0,120
VALU,0,50,30,90,,,
"""
OUTPUT = [0, 100, 80, 120]

pytestmark = pytest.mark.filterwarnings("ignore:.*read 4 sectors", "ignore:output is 0")


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(TABLE)
    return sl.read_io_table(path, output="OUTPUT", consumption="HFCE", imports="IMPO")


def values(table, name):
    return [value for _, value in table.nodes(data=name)]


def implied_output(table):
    """L'F, since households are the only final buyers."""
    v = sl.input_output(table).centrality(weights="consumption")
    return v * sum(values(table, "consumption"))


def test_imports_printed_as_a_deduction_are_positive(table):
    assert values(table, "imports") == [50, 50, 20, 0]


def test_imports_may_be_several_rows(tmp_path):
    path = tmp_path / "rows.csv"
    path.write_text(",a,b\na,1,2\nb,3,4\nVA,5,6\nEU,1,-3\nRest,2,1\n")
    with pytest.warns(UserWarning, match="negative at node 'b'.*imports of each product"):
        assert values(sl.read_io_table(path, imports=["EU", "Rest"]), "imports") == [3, 0]


def test_only_the_domestic_table_satisfies_the_accounting_identity(table):
    before = pickle.dumps(table.adj), values(table, "consumption")
    home = sl.domestic(table)
    assert_allclose(implied_output(home), OUTPUT)
    assert not np.allclose(implied_output(table), OUTPUT, rtol=0.1)
    assert home["D68"]["D20"]["weight"] == pytest.approx(5 * 80 / 100)
    assert values(home, "output") == OUTPUT and home.in_degree("D06") == 0
    assert nx.utils.graphs_equal(sl.domestic(home), home)
    assert (pickle.dumps(table.adj), values(table, "consumption")) == before


def test_merging_adds_up_what_relabelling_loses(table):
    groups = {"D10T12": "C", "D20": "C"}
    merged = sl.merge_sectors(table, groups)
    assert list(merged) == ["D06", "C", "D68"]
    assert_allclose(nx.to_numpy_array(merged), [[0, 0, 0], [35, 49, 16], [5, 11, 14]])
    assert merged.nodes["C"] == {"output": 180, "consumption": 190, "imports": 70}
    assert nx.relabel_nodes(table, groups).size("weight") < merged.size("weight") == 130
    home = sl.merge_sectors(sl.domestic(table), pd.Series(groups))
    assert_allclose(implied_output(home), [0, 180, 120])


def test_names_only_rename(table):
    table.nodes["D20"]["code"] = "D20"
    named = sl.merge_sectors(table, sl.datasets.isic(table)["name"])
    assert list(named)[1:] == ["Food, drink and tobacco", "Chemicals", "Real estate"]
    assert_allclose(nx.to_numpy_array(named), nx.to_numpy_array(table))
    assert named.nodes["Chemicals"] == table.nodes["D20"]


@pytest.mark.skipif("SHOCKPROT_TABLES" not in os.environ, reason="SHOCKPROT_TABLES is not set")
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_chapters_results_for_belgium_and_the_uk():
    folder = Path(os.environ["SHOCKPROT_TABLES"])
    belgium = sl.read_io_table(
        folder / "BEL2020ttl.csv", output="OUTPUT", consumption="HFCE", imports="IMPO"
    )
    uk = sl.read_io_table(
        next(folder.glob("nasu1719pr*.xlsx")), sheet="IOT", output="P1", consumption="P3 S14"
    )
    found = []
    for published, home in [(belgium, sl.domestic(belgium)), (uk, uk)]:
        names, sections = sl.datasets.isic(home).to_dict("series").values()
        with_food = sections.mask(names.str.match("Food|Drinks"), "food")
        tables = [published, home, *(sl.merge_sectors(home, g) for g in (sections, with_food))]
        plans = [
            sl.input_output(t).protect((1.28 * len(t)) ** 0.5, weights="consumption")
            for t in tables
        ]
        found.append([plan.value for plan in plans])
    chapter = (Path(__file__).parents[1] / "chapters/your-network.md").read_text("utf-8")
    printed = re.findall(r"\| (0\.\d+) \| (0\.\d+) \| (\d\.\d) \|", chapter)
    assert printed == [(f"{b:.5f}", f"{u:.5f}", f"{b / u:.1f}") for b, u in np.transpose(found)]


def test_shares_are_merged_as_amounts():
    shares = sl.datasets.us_industries(15)
    whole = sl.merge_sectors(shares, dict.fromkeys(shares, "all"))
    expected = np.average(nx.to_numpy_array(shares).sum(axis=1), weights=values(shares, "output"))
    assert sl.input_output(whole).Lambda.item() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ({"D20": "C", "D21": "C"}, "node 'D21', which the table does not have"),
        (pd.Series({"D20": "C", "D68": None}), "name of a group for node 'D68'"),
        ({"D20": ["D68"]}, "name of a group for node 'D20'"),
        (pd.DataFrame({"section": {"D20": "C"}}), "not DataFrame"),
    ],
)
def test_bad_groups_are_named(table, groups, message):
    with pytest.raises(ValueError, match=message):
        sl.merge_sectors(table, groups)


def test_domestic_says_what_it_lacks():
    with pytest.raises(ValueError, match=r"no imports.*imports='\?'"):
        sl.domestic(sl.datasets.us_industries(15))
    with pytest.raises(ValueError, match="must be a directed graph"):
        sl.domestic(np.eye(2))


@pytest.mark.parametrize(
    ("code", "section", "name"),
    [
        ("D01", "A", "Farming and hunting"),
        ("TTL_45T47", "G", "Wholesale and retail trade"),
        ("D35", "D", "Electricity and gas"),
        ("D35T39", "D-E", "Utilities"),
        ("D24A", "C", "Iron and steel"),
        ("D302T309", "C", "Trains, aircraft and cycles"),
        ("CPA_C10-12", "C", "Food, drink and tobacco"),
        ("CPA_C31_C32", "C", "Furniture and other goods"),
        ("CPA_F", "F", "Construction"),
        ("CPA_F41, F42 & F43", "F", "Construction"),
        ("CPA_C102_3", "C", "Food (C102_3)"),
        ("CPA_C11.01-6 & C12", "C", "Drinks and tobacco (C11.01-6 & C12)"),
        ("CPA_L68BXL683", "L", "Real estate (L68BXL683)"),
        ("C10 & C12", "C", "Food; Tobacco"),
        ("C13-C16", "C", "Textiles to Wood products"),
        ("Production [B-E]", "B-E", "Industry"),
    ],
)
def test_each_offices_spelling(code, section, name):
    found = sl.datasets.isic(nx.empty_graph([code], nx.DiGraph)).loc[code]
    assert found.to_dict() == {"name": name, "section": section}


def test_codes_that_cannot_be_placed_are_all_listed():
    wrong = ["D04", "K62", "B1G", "Fish", "C10-", 7]
    with pytest.raises(ValueError, match="no code 'D04', 'K62', 'B1G', 'Fish', 'C10-', '7'"):
        sl.datasets.isic(nx.path_graph(["D01", *wrong], nx.DiGraph))


def test_names_are_distinct_and_each_runs_section_follows_from_its_divisions():
    listed = rows("isic.csv")
    found = sl.datasets.isic(nx.path_graph([row["code"] for row in listed], nx.DiGraph))
    assert found["name"].is_unique
    assert found["section"].tolist() == [row["section"] for row in listed]
    assert sum(len(row["code"]) == 2 for row in listed) == 88


@pytest.mark.parametrize(
    "build",
    [
        sl.input_output,
        partial(sl.coordination_game, rho=1),
        partial(sl.friedkin_johnsen, attachment=0.5),
        lambda table: sl.cobb_douglas(table, 0.5).with_beta(0.3),
        lambda table: sl.quadratic_game(table, 0.01).with_beta(0.02),
        lambda table: sl.Model(nx.create_empty_copy(table), 1),
    ],
)
@pytest.mark.filterwarnings("ignore:no outgoing edge")
def test_a_string_names_an_attribute_as_it_was_when_the_model_was_built(table, build):
    basket = values(table, "consumption")
    table.nodes["D20"]["note"] = lambda: "cannot be pickled"
    model = pickle.loads(pickle.dumps(build(table)))
    table.nodes["D20"]["consumption"] = 0
    for call in [
        partial(model.centrality, "total"),
        partial(model.worst_case, 1, "total", "correlated"),
        lambda weights: model.protect(3, weights=weights).q,
        lambda weights: model.protect(3, "total", "correlated", weights=weights).removed,
        lambda weights: model.rewirings(3, weights=weights)["value"].tolist(),
    ]:
        assert_allclose(call(weights="consumption"), call(weights=basket))


def test_the_explorer_takes_a_string_too(table):
    model = sl.input_output(table)
    by_name, by_value = (
        sl.explore(model, weights=weights).readout
        for weights in ("consumption", values(table, "consumption"))
    )
    assert by_name == by_value != sl.explore(model).readout


def test_an_attribute_that_is_unknown_or_incomplete_is_named(table):
    del table.nodes["D20"]["consumption"]
    model = sl.input_output(table)
    with pytest.raises(ValueError, match=r"weights='HFCE' names no .* 'output', 'consumption' and"):
        model.centrality(weights="HFCE")
    with pytest.raises(ValueError, match="'consumption' at node 'D20'"):
        model.centrality(weights="consumption")


def test_part_of_a_division_keeps_the_tables_own_name():
    table = nx.DiGraph([("Dairy", "CPA_C106"), ("Dairy", "Buildings and land")])
    nx.set_node_attributes(table, {"Dairy": "CPA_C105", "Buildings and land": "CPA_L68"}, "code")
    assert list(sl.datasets.isic(table)["name"]) == ["Food: Dairy", "Food (C106)", "Real estate"]
