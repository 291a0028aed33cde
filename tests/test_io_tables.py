"""Invented tables in the shapes that statistical offices publish."""

import csv
import gzip
import random
import re
import warnings
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import shockprot_lib as sl

NAMES = ["Ore", "Steel", "Tools"]
FLOWS = [[1, 40, 4], [3, 6, 30], [8, 5, 2]]  # a row supplies a column
PLAIN = ",Ore,Steel,Tools\nOre,1,40,4\nSteel,3,6,30\nTools,8,5,2\n"

LAYOUTS = {
    "totals": """,Ore,Steel,Tools,Total
        Ore,1,40,4,45
        Steel,3,6,30,39
        Tools,8,5,2,15
        Total,12,51,36,99""",
    "totals first": """,TOTAL,Ore,Steel,Tools
        TOTAL,99,12,51,36
        Ore,45,1,40,4
        Steel,39,3,6,30
        Tools,15,8,5,2""",
    "a total in a language we do not know": """;Ore;Steel;Tools;Yhteensä;Vienti
        Ore;1,0;40;4;45;2
        Steel;3;6;30;39;2
        Tools;8;5;2;15;2
        Yhteensä;12;51;36;;
        Palkat;3;3;3;9;""",
    "a subtotal": """,Ore,Steel,Metals,Tools,Total
        Ore,1,40,41,4,45
        Steel,3,6,9,30,39
        Metals,4,46,50,34,84
        Tools,8,5,13,2,15
        Total,12,51,63,36,99""",
    "accounts both ways": """,Ore,Steel,Tools,Final use,Imports,Output
        Ore,1,40,4,9,-2,52
        Steel,3,6,30,9,-2,46
        Tools,8,5,2,9,-2,22
        Pay,7,7,7,,,
        Imports,1,1,1,4,,
        Output,20,59,44,,,""",
    "columns in another order": """,Tools,Ore,Steel,Exports
        Ore,4,1,40,7
        Steel,30,3,6,7
        Tools,2,8,5,7""",
    "BEA": """The use of commodities,,,,,,,
        (millions),,,,,,,
        ,Commodities/Industries,21A,331,331X,333,T001,F010
        IOCode,Name,Ore,Steel,Remelting,Tools,Total Intermediate,Personal consumption
        21A,Ore,1,40,...,4,45,3
        331,Steel,3,6,7,30,46,3
        333,Tools,8,5,1,2,16,3
        Used,Scrap,...,2,...,...,2,-1
        V001,Compensation,9,9,9,9,36,...
        Note. Detail may not add to total.""",
    "ABS": """Australian style,,,,,
        ,USE,0801,2101,2405,
        ,,Ore,Steel,Tools,Total Industry Uses
        FROM INDUSTRY,SUPPLY,,,,T4
        801,Ore,1,40,4,45
        2101,Steel,3,6,30,39
        2405,Tools,8,5,2,15
        T1,Total Intermediate Use,12,51,36,99
        P1,Compensation of employees,5,5,5,15""",
    "Eurostat": """Year 2031,,,,,,
        ,INDUSTRIES,Mining of ore,Making of steel,Making of tools,Total,Households
        Code,PRODUCTS,B,C24,C25_C28,TOTAL,P3_S14
        CPA_B,Ore,1,40,4,45,0
        CPA_C24,Steel,3,6,30,39,1
        CPA_C25_C28,Tools,8,5,2,15,9
        CPA_TOTAL,Total,12,51,36,99,10
        D1,Compensation of employees,5,5,5,15,:""",
    "OECD.Stat": """To,D07: Ore,D24: Steel,D28: Tools,HFCE: Households
        TTL_07: Ore,1,40,4,1
        TTL_24: Steel,3,6,30,1
        TTL_28: Tools,8,5,2,1
        VALU: Value added,9,9,9,0""",
    "ONS": """Supply,,,,,
        ,,Output,Imports,,
        Ore [B],,50,2,,
        Steel [C1],,60,3,,
        Tools [C2],,70,4,,

        Use,,1,2,3,,,Total
        ,,Ore,Steel,Tools,,,
        Ore [B],,1,40,4,,Ore [B],45
        Steel [C1],,3,6,30,,Steel [C1],39
        Tools [C2],,8,5,2,,Tools [C2],15

        Total consumption,,12,51,36,,,""",
    "numbered columns": """Sector,(1),(2),(3),Exports
        1. Ore,1,40,4,5
        2. Steel,3,6,30,5
        3. Tools,8,5,2,5""",
    "Roman numerals": """Sector,I,II,III,Exports
        I. Ore,1,40,4,5
        II. Steel,3,6,30,5
        III. Tools,8,5,2,5""",
    "codes written as floats": """Code,Name,1.0,2.0,3.0,Exports
        01,Ore,1,40,4,5
        02,Steel,3,6,30,5
        03,Tools,8,5,2,5""",
    "footnote marks": """,Ore,Steel,Tools,Total¹
        Ore²,1,40,4,50
        Steel3),3,6,30,50
        Tools⁴,8,5,2,50
        Total¹,20,60,40,150""",
    "a heading beside every sector": """,,Ore,Steel,Tools,Exports
        Intermediate consumption,Ore,1,40,4,5
        Intermediate consumption,Steel,3,6,30,5
        Intermediate consumption,Tools,8,5,2,5
        Value added,Wages,7,7,7,""",
    "a merged heading that says total": """,,Ore,Steel,Tools,Exports
        Total economy,Ore,1,40,4,5
        ,Steel,3,6,30,5
        ,Tools,8,5,2,5""",
    "output in a language we do not know": """;Ore;Steel;Tools;Vienti;Tuotos
        Ore;1,0;40;4;15;60
        Steel;3;6;30;21;60
        Tools;8;5;2;25;40
        Palkat;48;9;4;;
        Tuotos;60;60;40;;""",
    "a header on each page": """,Ore,Steel,Tools,Exports
        Ore,1,40,4,5
        Steel,3,6,30,5
        ,Ore,Steel,Tools,Exports
        Tools,8,5,2,5""",
    "a total of more than is listed": """,Ore,Steel,Total metals,Tools
        Ore,1,40,50,4
        Steel,3,6,20,30
        Total metals,9,50,80,40
        Tools,8,5,20,2""",
}


def write(tmp_path, text, name="table.csv"):
    path = tmp_path / name
    path.write_text(re.sub(r"(?m)^ +", "", text), encoding="utf-8")
    return path


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in csv.reader(re.sub(r"(?m)^ +", "", text).splitlines()):
            sheet.append([int(c) if re.fullmatch(r"-?[1-9]\d*|0", c) else c or None for c in row])
    book.save(path)
    return path


def read(path, **options):
    """The sectors' names, their table, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph = sl.read_io_table(path, **options)
    assert len(caught) <= 2
    return list(graph), nx.to_numpy_array(graph).T.tolist(), "".join(str(w.message) for w in caught)


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, change(part))
    return path


def test_edges_run_from_buyer_to_supplier_and_a_clean_table_needs_no_warning(tmp_path):
    path = write(tmp_path, PLAIN)
    assert read(path) == (NAMES, FLOWS, "")
    graph = sl.read_io_table(path)
    assert graph["Steel"]["Ore"]["weight"] == 40
    assert_allclose(sl.cobb_douglas(graph, 0.5).centrality(), [0.3377, 0.3571, 0.3052], atol=5e-5)
    (tmp_path / "t.csv.gz").write_bytes(gzip.compress(PLAIN.encode("utf-16")))
    assert read(tmp_path / "t.csv.gz") == (NAMES, FLOWS, "")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_block_is_found_in_text_and_in_a_workbook(tmp_path, layout):
    paths = [write(tmp_path, LAYOUTS[layout])]
    if ";" not in LAYOUTS[layout]:
        paths.append(workbook(tmp_path / "table.xlsx", Use=LAYOUTS[layout]))
    for path in paths:
        names, flows, message = read(path)
        assert flows == FLOWS and "Left out" in message
        assert all(name in found for name, found in zip(NAMES, names, strict=True))


def test_one_warning_names_what_was_left_out_and_changed(tmp_path):
    text = LAYOUTS["BEA"].replace("Ore,1,40", "Ore,-1,40").replace("Tools,8,5", "Tools,(8),:")
    path = write(tmp_path, text)
    _, flows, message = read(path)
    assert flows == [[0, 40, 4], [3, 6, 30], [0, 0, 2]]
    assert message == (
        "table.csv: read 3 sectors from cells C5:F7. Left out 2 rows ('Scrap', 'Compensation') and "
        "3 columns ('Remelting', 'Total Intermediate', 'Personal consumption'). Among the sectors, "
        "no row goes with the column 'Remelting'. 2 negative entries "
        "became zero. 1 withheld or missing entry became zero, such as ':' in cell D7"
    )
    with pytest.warns(UserWarning):
        codes = nx.get_node_attributes(sl.read_io_table(path), "code")
    assert codes == {"Ore": "21A", "Steel": "331", "Tools": "333"}


def test_prefixes_match_but_value_added_never_pairs_with_final_demand(tmp_path):
    text = ",D07,D24,D28,F1\nTTL_07,1,40,4,9\nTTL_24,3,6,30,9\nTTL_28,8,5,2,9\nV1,7,7,7,7"
    assert read(write(tmp_path, text))[:2] == (["D07", "D24", "D28"], FLOWS)
    text = ",a,b,F1,F2,F3\na,1,2,9,9,9\nb,3,4,9,9,9\nV1,7,7,1,1,1\nV2,7,7,1,2,1\nV3,7,7,3,1,1"
    assert read(write(tmp_path, text))[:2] == (["a", "b"], [[1, 2], [3, 4]])


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_sectors_that_repeat_for_each_country(tmp_path, suffix):
    index = pd.MultiIndex.from_product([["AUS", "BEL"], NAMES])
    flows = np.random.default_rng(0).integers(1, 99, (6, 6))
    table = pd.DataFrame(flows, index, index)
    table["AUS", "Households"] = 5
    path = tmp_path / f"world.{suffix}"
    table.to_csv(path) if suffix == "csv" else table.to_excel(path)  # which merges the countries
    assert read(path)[:2] == ([f"{country}: {name}" for country, name in index], flows.tolist())


def test_names_come_from_a_sheet_that_lists_the_codes(tmp_path):
    numbered = "Activity\n,1,2,3\n\n1,1,40,4\n2,3,6,30\n3,8,5,2"
    path = workbook(tmp_path / "t.xlsx", Key="Code,Name\n2,Steel\n1,Ore\n3,Tools", Flows=numbered)
    names, flows, message = read(path)
    assert (names, flows) == (NAMES, FLOWS) and "sheet 'Key'" in message


@pytest.mark.parametrize(
    ("spelling", "note"),
    [(",Ore,Metal,Tools", "'Steel' with the column 'Metal'"), (",Ore,Steel,Tool", "'Tool'")],
)
def test_a_label_spelt_differently_is_paired_by_place_and_reported(tmp_path, spelling, note):
    names, flows, message = read(write(tmp_path, PLAIN.replace(",Ore,Steel,Tools", spelling)))
    assert (names, flows) == (NAMES, FLOWS) and note in message


@pytest.mark.parametrize(
    ("sector", "name"),
    [("Ore", "Total Energies"), ("Steel", "Metals total"), ("Tools", "Services total"),
     ("Steel", "Imports of cars")],
)  # fmt: skip
def test_a_sector_that_only_sounds_like_a_total_is_kept_and_reported(tmp_path, sector, name):
    names, flows, message = read(write(tmp_path, PLAIN.replace(sector, name)))
    assert name in names and flows == FLOWS and f"doubtful.\n  {name!r}" in message


def test_names_lose_the_dots_that_lead_to_the_numbers(tmp_path):
    text = PLAIN.replace("\nOre", "\nOre ......").replace("\nSteel", "\nSteel. . . .")
    assert read(write(tmp_path, text)) == (NAMES, FLOWS, "")


def test_a_heading_with_no_corner_cell_as_r_writes_it(tmp_path):
    assert read(write(tmp_path, PLAIN.removeprefix(","))) == (NAMES, FLOWS, "")


def test_a_line_or_a_range_that_stops_short_is_reported(tmp_path):
    assert "Line 3 ends early" in read(write(tmp_path, PLAIN.replace("6,30", "6")))[2]
    assert "short of 'Tools'" in read(write(tmp_path, PLAIN), cells="B2:C3")[2]
    assert read(write(tmp_path, LAYOUTS["totals"]), cells="B2:D4") == (NAMES, FLOWS, "")


def test_two_sectors_of_one_name_stay_apart(tmp_path):
    names, flows, _ = read(write(tmp_path, PLAIN.replace("Steel", "Misc").replace("Tools", "Misc")))
    assert len(set(names)) == 3 and flows == FLOWS


DOUBLE = [[2 * amount for amount in row] for row in FLOWS]
SEVERAL = {
    "stacked": f"Domestic use of products\n{PLAIN}\nImported use of products\n"
    + ",Ore,Steel,Tools\nOre,2,80,8\nSteel,6,12,60\nTools,16,10,4",
    "one heading": ",D1,D2,D3\nDOM_1,1,40,4\nDOM_2,3,6,30\nDOM_3,8,5,2\n"
    "IMP_1,2,80,8\nIMP_2,6,12,60\nIMP_3,16,10,4",
    "side by side": ',"two\nlines"\n,a,b,c,a,b,c\n'
    "a,1,40,4,2,80,8\nb,3,6,30,6,12,60\nc,8,5,2,16,10,4",
}


@pytest.mark.parametrize("layout", SEVERAL)
def test_several_blocks_are_listed_with_the_cells_that_pick_each(tmp_path, layout):
    path = write(tmp_path, SEVERAL[layout])
    with pytest.raises(ValueError, match="2 blocks") as refusal:
        sl.read_io_table(path)
    ranges = re.findall(r"cells='(.*?)'", str(refusal.value))
    assert [read(path, cells=cells)[1] for cells in ranges] == [FLOWS, DOUBLE]
    assert ("Imported use" in str(refusal.value)) == (layout == "stacked")
    assert layout != "side by side" or ranges == ["B3:D5", "E3:G5"]


def test_several_sheets(tmp_path):
    path = workbook(tmp_path / "t.xlsx", Notes="a,b\nc,d", **{"2030": PLAIN, "2031": PLAIN})
    with pytest.raises(ValueError, match="sheet='2030'"):
        sl.read_io_table(path)
    assert read(path, sheet=2031)[1] == FLOWS
    assert list(sl.read_network(path, sheet=2031)) == NAMES


def test_cells_settle_labels_that_do_not_match(tmp_path):
    path = write(tmp_path, PLAIN.replace(",Ore,Steel,Tools", ",Mines,Mills,Works"))
    with pytest.raises(ValueError, match="cells="):
        sl.read_io_table(path)
    names, flows, message = read(path, cells="$b$2:$d$4")
    assert (names, flows) == (NAMES, FLOWS) and "by place" in message
    bare = write(tmp_path, "1,40,4\n3,6,30\n8,5,2")
    assert read(bare, cells="A1:C3")[:2] == (["1", "2", "3"], FLOWS)


def test_cells_are_matched_by_label_even_if_square(tmp_path):
    names, flows, message = read(write(tmp_path, LAYOUTS["BEA"]), cells="C5:F8")
    assert (names, flows) == (NAMES, FLOWS) and "'Scrap'" in message and "'Remelting'" in message


@pytest.mark.parametrize(
    ("text", "cells", "cause"),
    [
        (PLAIN.replace("30", "3O"), None, "cell D3 holds '3O'"),
        (PLAIN.replace("3,6,30", "see note,see note,30"), None, "cell B3"),
        (PLAIN.replace("40", "4,000"), None, "line 2 has more cells"),
        (PLAIN, "B2", "two corners"),
        (PLAIN, "X20:Z22", "are empty"),
        (PLAIN, "A1:D4", "take in the labels"),
        (",1,2,3\n1,5,6,7\n2,8,9,4\n3,4,4,4", "A1:D4", "take in the labels"),
        ("1,2,3\n4,5,6", "A1:C2", "2 rows and 3 columns"),
        ("9,1,2\n1,0,3\n2,1,0\n4,4,4", None, "no row of labels"),
        (PLAIN, "B2:C3,C3", "twice"),
        (PLAIN.replace("40", '"4,000"').replace("30", "3.000"), None, "one decimal mark"),
        ("from,to,weight\na,b,1\nb,a,2", None, "read_network"),
        (",a,b\na,0,0\nb,-,-1", None, "no positive amount"),
    ],
)
def test_bad_input_names_its_cause(tmp_path, text, cells, cause):
    with pytest.raises(ValueError, match=f"table.csv: .*{cause}"):
        sl.read_io_table(write(tmp_path, text), cells=cells)


def test_tables_that_are_not_flows_are_pointed_out(tmp_path):
    inverse = np.linalg.inv(np.eye(3) - np.divide(FLOWS, 100))
    for values, note in [
        (inverse, "Leontief inverse"),
        (500 * np.eye(3) + FLOWS, "supply or make"),
    ]:
        assert note in read(write(tmp_path, pd.DataFrame(values, NAMES, NAMES).to_csv()))[2]


def test_a_mark_before_three_digits_is_read_as_thousands_and_reported(tmp_path):
    _, flows, message = read(write(tmp_path, PLAIN.replace("40", '"4,000"')))
    assert flows[0][1] == 4000 and "1,234 was read as 1234" in message
    assert read(write(tmp_path, ";a;b\na;4,000;0,5\nb;1;1"))[1:] == ([[4, 0.5], [1, 1]], "")


def test_read_network_points_here(tmp_path):
    with pytest.raises(ValueError, match="read_io_table"):
        sl.read_network(write(tmp_path, LAYOUTS["Eurostat"]))


def test_a_formula_stored_as_zero_is_refused_only_where_it_is_needed(tmp_path):
    def uncalculated(text):
        path = workbook(tmp_path / "t.xlsx", Use=text)
        return rewritten(path, lambda part: re.sub(rb"</f><v\s*(/>|></v>)", b"</f><v>0</v>", part))

    with pytest.raises(ValueError, match="cell C2"):
        sl.read_network(uncalculated("from,to,weight\na,b,=2*3\nb,a,1"))
    with pytest.raises(ValueError, match="cell C2"):
        sl.read_io_table(uncalculated(PLAIN.replace("40", "=5*8")))
    assert read(uncalculated(LAYOUTS["totals"].replace("45", "=SUM(B2:D2)")))[1] == FLOWS
    path = uncalculated(PLAIN.replace("40", "=5*0"))
    calculated = rewritten(path, lambda part: part.replace(b'fullCalcOnLoad="1"', b""))
    assert read(calculated)[1][0] == [1, 0, 4]


def test_strict_open_xml(tmp_path):
    usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
    path = workbook(tmp_path / "t.xlsx", Use=PLAIN)
    rewritten(path, lambda part: re.sub(usual, rb"http://purl.oclc.org/ooxml/\1/", part))
    assert read(path)[:2] == (NAMES, FLOWS)
    assert list(sl.read_network(path)) == NAMES


def published(rng):
    """A random table with random furniture around it, its sectors' names and its flows."""
    n = rng.randint(2, 9)
    names = rng.sample(
        ["Farms", "Mines", "Mills", "Power", "Trade", "Banks", "Ports", "Care", "Arts"], n
    )
    flows = [
        [rng.choice([0, rng.randint(1, 9999), rng.randint(1, 9999)]) for _ in names] for _ in names
    ]
    flows[0][1] = rng.randint(1, 9999)
    down, across = rng.choice([("", ""), ("TTL_", "D"), ("CPA_C", "C"), ("X", "X")])
    zero, extra = rng.choice(["0", "", "-", "..."]), rng.randint(0, 3)
    numbers = sorted(rng.sample(range(1, 99), n))
    heading = [
        ["Code", "", *(f"{across}{k}" for k in numbers), *["T001", "F1", "F2"][:extra]],
        ["", "Name", *names, *["Total", "Households", "Exports"][:extra]],
    ]
    rng.shuffle(heading)
    rows = [["A table of flows"], []][: rng.randint(0, 2)] + heading[: rng.randint(1, 2)]
    for k, name, row in zip(numbers, names, flows, strict=True):
        rows.append([f"{down}{k}", name, *(x or zero for x in row), *[sum(row), 7, 8][:extra]])
    below = [["T005", "Total", *map(sum, zip(*flows, strict=True))], ["V1", "Wages", *[5] * n]]
    margin = [""] * rng.randint(0, 2)
    return [margin + row for row in rows + below[: rng.randint(0, 2)]], names, flows


def test_any_such_table_reads_back_and_a_damaged_one_gives_a_value_error(tmp_path):
    rng, path, refused = random.Random(0), tmp_path / "table.csv", 0
    for _ in range(150):
        rows, names, flows = published(rng)
        with path.open("w", newline="") as file:
            csv.writer(file, delimiter=rng.choice(",;\t")).writerows(rows)
        assert read(path)[:2] == (names, flows), path.read_text()
        data = bytearray(path.read_bytes())
        for _ in range(rng.randint(1, 12)):
            data[rng.randrange(len(data))] = rng.choice(b',;\n"x-1 \t')
        path.write_bytes(data[: rng.randint(len(data) // 2, len(data))])
        try:
            read(path, cells=rng.choice([None, None, "C3:E5", "A1:H9"]))
        except ValueError:
            refused += 1
    assert refused > 30
