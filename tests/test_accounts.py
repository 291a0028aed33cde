"""Output and consumption from a table, and the economy that input_output makes of them."""

import os
import pickle
import re
import warnings

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import shockprot_lib as sl
from shockprot_lib.reading.io_table import read_with_accounts
from shockprot_lib.reading.io_tables.long import Request

TABLE = """\
,,A,B,C,P3,P6,TU
,,Grain,Tools,Carts,Households,Exports,Total use
A,Grain,12,30,8,50,20,120
B,Tools,15,22,41,100,22,200
C,Carts,6,18,9,7,120,160
B1G,Value added,87,130,102,,,
P1,Output at basic prices,120,200,160,,,
"""
OUTPUT, HOUSEHOLDS, FINAL = [120, 200, 160], [50, 100, 7], [70, 122, 127]
SHARES = np.array([[12, 15, 6], [30, 22, 18], [8, 41, 9]]) / np.array(OUTPUT)[:, None]


@pytest.fixture
def read(tmp_path):
    def read(text=TABLE, **options):
        path = tmp_path / "table.csv"
        path.write_text(text)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            table = sl.read_io_table(path, **options)
        return table, " ".join(str(warning.message) for warning in caught)

    return read


def attribute(table, name):
    return [value for _, value in table.nodes(data=name)]


@pytest.mark.parametrize(
    ("output", "consumption"),
    [("P1", "P3"), ("Output at basic prices", "Households"), ("total USE", " households")],
)
def test_an_account_is_named_by_its_code_or_its_caption(read, output, consumption):
    table, _ = read(output=output, consumption=consumption)
    assert attribute(table, "output") == OUTPUT
    assert attribute(table, "consumption") == HOUSEHOLDS


@pytest.mark.parametrize("name", ["Sales", "Output"])
def test_an_unknown_name_lists_what_is_on_offer(read, name):
    with pytest.raises(ValueError, match="names no row or column") as error:
        read(output=name)
    assert error.value.option == "output"
    assert str(error.value).splitlines()[1:] == [
        "  rows: 'B1G' (Value added), 'P1' (Output at basic prices)",
        "  columns: 'P3' (Households), 'P6' (Exports), 'TU' (Total use)",
    ]


def test_each_choice_for_an_ambiguous_name_picks_its_own_line(read):
    text = ",A,B,Sum,Home,Home\nA,1,2,3,10,30\nB,4,7,11,20,50\nSum,5,9,14,,\n"
    for name, lines in (("Sum", [[5, 9], [3, 11]]), ("Home", [[10, 20], [30, 50]])):
        with pytest.raises(ValueError, match="could mean 2 lines") as error:
            read(text, output=name)
        choices = re.findall(r"'(.+?)'", str(error.value))[1:]
        assert [attribute(read(text, output=c)[0], "output") for c in choices] == lines


def test_a_stacked_table_offers_only_its_own_accounts(tmp_path):
    path = tmp_path / "two.csv"
    path.write_text(f"{TABLE}\n{TABLE.replace('120,200,160', '121,201,161')}")
    for cells, output in (("C3:E5", OUTPUT), ("C11:E13", [121, 201, 161])):
        with warnings.catch_warnings(action="ignore"):
            table, accounts = read_with_accounts(Request(path, output="P1"), cells)
        assert [account.name for account in accounts] == ["B1G", "P1", "P3", "P6", "TU"]
        assert attribute(table, "output") == output


def test_an_account_uses_the_decimal_mark_of_the_block(read):
    table, _ = read(";A;B\nA;0,5;0,25\nB;0,1;0,3\nOut;1,250;2,500\n", output="Out")
    assert attribute(table, "output") == [1.25, 2.5]


def test_negative_and_missing_consumption_become_zero_and_are_named(read):
    text = TABLE.replace("50,20", "-5,75").replace("7,120", ":,127")
    table, warning = read(text, output="P1", consumption="P3")
    assert "consumption is negative at node 'Grain'" in warning
    assert "consumption is missing at node 'Carts'" in warning
    assert attribute(table, "consumption") == [0, 100, 0]


def test_consumption_in_a_row_suggests_a_transposed_table(read):
    assert "runs backwards" in read(consumption="B1G")[1]


def test_a_table_gives_the_model_of_hultens_theorem(read):
    model = pickle.loads(pickle.dumps(sl.input_output(read(output="P1")[0])))
    assert model.labels == ["Grain", "Tools", "Carts"]
    assert_allclose(model.Lambda, SHARES)
    assert_allclose(model.centrality("mean", weights=FINAL), np.divide(OUTPUT, sum(FINAL)))


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, pd.DataFrame])
def test_any_network_takes_its_output_as_numbers(form):
    purchases = form(SHARES * np.array(OUTPUT)[:, None])
    assert_allclose(sparse.csr_array(sl.input_output(purchases, OUTPUT).Lambda).toarray(), SHARES)


def test_advice_leads_from_raw_flows_to_the_model(read):
    table, _ = read()
    with pytest.raises(ValueError, match=r"input_output\(network\)"):
        sl.Model(table, 1)
    with pytest.raises(ValueError, match=r"output='\?'"):
        sl.input_output(table)
    with pytest.raises(ValueError, match="Output at basic prices"):
        read(output="?")


def test_the_shares_of_the_us_industries_are_not_divided_again():
    economy = sl.datasets.us_industries(15)
    for output in (None, dict(economy.nodes(data="sales"))):
        assert_allclose(sl.input_output(economy.copy(), output).Lambda, nx.to_numpy_array(economy))


def test_an_empty_sector_stays_and_the_advice_gives_costs_by_sales(read):
    table, _ = read(output="P1")
    table.add_node("Oil", output=0)
    table.add_edge("Carts", "Oil", weight=16)
    with pytest.warns(UserWarning, match="output is 0 at node 'Oil'") as caught:
        model = sl.input_output(table)
    assert_allclose(model.Lambda[2:, 3], [0.1, 0])
    eval(re.search(r"table\.remove_nodes_from\(.*\)", str(caught[0].message))[0])
    plan = sl.input_output(table).protect(30, cost=dict(table.nodes(data="output")))
    assert_allclose(plan.q**2 @ OUTPUT, 900)


def test_several_columns_are_added_up(read):
    regions = (
        ",,East,East,West,West,East,West,\n,,Fish,Nets,Fish,Nets,Households,Households,Output\n"
        "East,Fish,5,9,2,4,60,20,100\nEast,Nets,12,3,7,1,37,30,90\nWest,Fish,3,6,11,8,22,70,120\n"
        "West,Nets,4,2,15,6,13,40,80\n,Value added,76,70,85,61,,,\n"
    )
    table, _ = read(regions, consumption=["East Households", "West Households"])
    assert attribute(table, "consumption") == [80, 67, 92, 53]
    for wrong, message in [([], "at least one"), (["P3", "Households"], "once"), (["P9"], "'P9'")]:
        with pytest.raises(ValueError, match=message):
            read(consumption=wrong)


def test_a_merged_heading_is_not_taken_for_its_first_column(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "merged.xlsx"
    for row in [
        [None, "Kelp", "Rope", "Ferries", "Households", None, None, "Exports", "Output"],
        [None, None, None, None, "Island", "Mainland", "Subtotal"],
        ["Kelp", 5, 12, 3, 40, 10, 50, 30, 100],
        ["Rope", 8, 6, 21, 4, 61, 65, 50, 150],
        ["Ferries", 14, 9, 7, 6, 104, 110, 60, 200],
        ["Value added", 73, 123, 169],
    ]:
        book.active.append(row)
    book.active.merge_cells("E1:G1")
    book.save(path)
    with pytest.raises(ValueError, match=r"'Households Island', 'Mainland', 'Subtotal'$"):
        sl.read_io_table(path, consumption="Households")
    for name in ("Subtotal", ["Island", "Mainland"]):
        with pytest.warns(UserWarning, match="read 3 sectors"):
            assert sum(attribute(sl.read_io_table(path, consumption=name), "consumption")) == 225


def test_a_code_is_no_heading_for_an_uncoded_line_after_it(read):
    table, _ = read(TABLE + ",Employment,3,4,5,,,\n", output="p1")
    assert attribute(table, "output") == OUTPUT


def test_a_frame_laid_out_as_offices_print_it_gets_a_warning():
    sectors = ["oil", "cars", "food"]  # Most oil is imported, so more is sold than produced.
    printed = pd.DataFrame([[1, 30, 20], [2, 5, 4], [1, 3, 9]], sectors, sectors)
    with pytest.warns(UserWarning, match=r"balances better when transposed.*table\.T"):
        sl.input_output(printed, [10, 90, 80])
    with warnings.catch_warnings(action="error"):
        sl.input_output(printed.T, [10, 90, 80])


def test_shares_that_have_lost_their_mark_get_a_warning():
    table = sl.datasets.us_industries(15)
    del table.graph["weights"]
    with pytest.warns(UserWarning, match=r"nearly zero.*graph\['weights'\] = 'shares'"):
        sl.input_output(table)


def test_output_in_other_units_is_called_that(read):
    table, _ = read()
    with pytest.raises(ValueError, match="different units") as error:
        sl.input_output(table, np.array(OUTPUT) / 1000)
    assert "remove" not in str(error.value)
    with pytest.warns(UserWarning, match="different units"):
        sl.input_output(table, np.array(OUTPUT) * 1000)


def test_costs_by_sales_get_advice_that_works(read):
    model = sl.input_output(read(output="P1")[0])
    with pytest.raises(ValueError, match="The costs average 160; divide them by that"):
        model.protect(2, cost=OUTPUT)
    assert model.protect(2, cost=np.array(OUTPUT) / 160).k > 0


def test_an_output_that_is_only_rounding_counts_as_empty():
    with pytest.warns(UserWarning, match="output is 0 at node 1"):
        model = sl.input_output([[2e7, 0], [0, 1e-7]], [1e8, 1e-7])
    assert_allclose(model.Lambda, [[0.2, 0], [0, 0]])


def test_a_sector_that_adds_no_value_is_named():
    town = nx.DiGraph([("rail", "coal", {"weight": 12}), ("coal", "rail", {"weight": 5})])
    with pytest.warns(UserWarning, match="as large as output, or larger, at node 'rail'"):
        assert sl.input_output(town, {"rail": 10, "coal": 20}).Lambda[0, 1] == 1.2
    with pytest.raises(ValueError, match=r"no stable .* table\.remove_nodes_from\(\['rail'\]\)"):
        sl.input_output(town, {"rail": 2, "coal": 20})


@pytest.mark.parametrize(
    ("output", "message"), [([1, -1], "negative"), ([0, 0], "every node"), ([1], "2 nodes")]
)
def test_bad_output_is_refused(output, message):
    with pytest.raises(ValueError, match=message):
        sl.input_output(np.zeros((2, 2)), output)


@pytest.mark.skipif(not os.environ.get("SHOCKPROT_BEA"), reason="SHOCKPROT_BEA is not set")
def test_beas_flows_give_its_published_total_requirements(read):
    from scripts import bea_tables

    economy = bea_tables.Economy.read(2017, 398)
    codes = economy.requirements.index
    sales = economy.sectors.sales.reindex(codes, fill_value=1)
    flows = economy.requirements * sales
    flows.loc["Output"] = sales
    table, _ = read(flows.to_csv(), output="Output")
    with warnings.catch_warnings(action="ignore"):
        model = sl.input_output(table)
    sheet = pd.read_excel(
        bea_tables.source("CxC_TR_2017_PRO_DET.xlsx"), "2017", header=4, index_col=0
    )
    published = sheet.rename(index=str, columns=str).loc[codes, codes].to_numpy(float)
    assert model.labels == list(codes)
    # BEA keeps a few negative flows, which the reader sets to zero.
    errors = np.abs(model.influence().T - published)
    assert (errors > 6e-4).sum() < 10
    assert errors.max() < 4e-3
