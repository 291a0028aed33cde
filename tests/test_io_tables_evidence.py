"""Codes, names and balances are weighed together, and a conflict among them is reported."""

import logging
import re

import numpy as np
import pandas as pd
import pytest

from tests.test_io_tables import FLOWS, NAMES, read, workbook, write
from tests.test_io_tables_sectors import advised, refusal

NUMBERED_ACCOUNTS = """,,1,2,3,4,5
    ,,Farms,Mills,Shops,Households,Total
    1,Farms,12,41,9,58,120
    2,Mills,21,133,64,282,500
    3,Shops,14,82,170,534,800
    4,Wages,73,244,557,,874
    5,Total,120,500,800,874,"""
TEXTBOOK = """,Farming,Industry,Final demand,Total output
    Farming,130,420,350,900
    Industry,240,160,1400,1800
    Payments,530,1220,900,2650
    Total outlays,900,1800,2650,5350"""
NUMBERED_GERMAN = """No,Name,1,2,3,4,5,6,7
    ,,Farming,Manufacturing,Energy,Services,Konsum,Exporte,Gesamt
    1,Farming,12,41,2,9,36,20,120
    2,Manufacturing,21,133,17,64,165,100,500
    3,Energy,8,37,23,29,33,10,140
    4,Services,14,82,21,170,413,100,800
    5,Importe,5,57,27,28,70,12,199
    6,Löhne,60,150,50,500,,,760
    7,Gesamt,120,500,140,800,717,242,"""
SERIAL_NUMBERS = """,,Farming,Milling,Carting,,
    No.,Product,1,2,3,Households,Total use
    1,Oats,4,30,1,25,60
    2,Barley,3,22,2,13,40
    3,Flour,2,5,6,77,90
    4,Bran,9,1,3,17,30
    5,Haulage,7,11,4,58,80
    ,Value added,75,51,64,,
    ,Output,100,120,80,,"""
OF_WHICH = """,Farming,Manufacturing,of which: Cars,Energy,Services,Final demand,Output
    Farming,12,41,3,2,9,56,120
    Manufacturing,21,133,52,17,64,265,500
    of which: Cars,4,31,22,2,13,90,140
    Energy,8,37,11,23,29,43,140
    Services,14,82,19,21,170,513,800
    Value added,65,207,55,77,528,,
    Output,120,500,140,140,800,,"""
SIDE_BY_SIDE = """,Tin,Wax,Mid,Final Use,Gross,,,Tin,Wax,Mid,Final Use,Gross
    Tin,14,41,55,245,300,,Tin,14,41,55,245,300
    Wax,120,30,150,-6,144,,Wax,120,30,150,-6,144
    Scrap,7,9,16,-12,4,,Scrap,,,0,,0
    Mid,141,80,,,,,Mid,134,71,,,
    VA,159,68,,,,,VA,159,68,,,
    Gross,300,148,,,,,Gross,293,139,,,"""
CODED_ACCOUNTS = """,aK,aR,cK,cR,flab,hhd-1,gov,total
    aK,,,100,,,,,100
    aR,,,,80,,,,80
    cK,10,20,,,,55,15,100
    cR,30,10,,,,35,5,80
    flab,60,50,,,,,,110
    hhd-1,,,,,110,,,110
    gov,,,,,,20,,20
    total,100,80,100,80,110,110,20,"""
OWNERSHIP_NAMES = """,,,K1,K1,K2,K2,,
    ,,,Quince,,Pewter,,,
    ,,,Foreign owned,Locally owned,Foreign owned,Locally owned,Households,Output
    K1,Quince,Foreign owned,5,9,2,4,80,100
    K1,,Locally owned,12,3,7,1,67,90
    K2,Pewter,Foreign owned,3,6,11,8,92,120
    K2,,Locally owned,4,2,15,6,53,80
    Value added,,,76,70,85,61,,"""

# The table, its sectors, their trade, and the rows that are doubtful.
TABLES = {
    "numbered accounts": (NUMBERED_ACCOUNTS, 3, 546, ["Wages"]),
    "the same in Finnish": (
        NUMBERED_ACCOUNTS.replace("Wages", "Palkat").replace("Households", "Kulutus"),
        3,
        546,
        ["Palkat"],
    ),
    "the same in German": (NUMBERED_GERMAN, 4, 683, ["Importe", "Löhne"]),
    "a numbered sector with two names": (
        NUMBERED_GERMAN.replace("4,Services", "4,Dienste"),
        4,
        683,
        ["Dienste", "Importe", "Löhne"],
    ),
    "an account that only a number pairs": (
        ",,1,2,3,4\n1,Tilat,12,41,9,58\n2,Myllyt,21,133,64,282\n3,Palkat,73,244,,",
        3,
        597,
        ["Palkat"],
    ),
    "a textbook": (TEXTBOOK, 2, 950, []),
    "the same in French": (
        TEXTBOOK.replace("Payments", "Revenus").replace("Final demand", "Demande finale"),
        2,
        950,
        ["Revenus"],
    ),
    "of which": (OF_WHICH, 4, 683, []),
    "the same in Russian": (OF_WHICH.replace("of which:", "в том числе"), 4, 683, []),
    "a part that only the total betrays": (OF_WHICH.replace("of which: ", ""), 5, 840, ["Cars"]),
}


def doubtful(message):
    return re.findall(r"(?m)^  (?:The row )?'(.*?)'", message)


@pytest.mark.parametrize("case", TABLES)
def test_accounts_and_parts_are_no_sectors(tmp_path, case):
    text, *expected = TABLES[case]
    names, flows, message = read(write(tmp_path, text))
    assert [len(names), np.sum(flows), doubtful(message)] == expected


def test_products_and_industries_are_not_paired_by_their_serial_numbers(tmp_path):
    path = write(tmp_path, SERIAL_NUMBERS)
    message = refusal(path)
    assert "5 numbered rows and 3 numbered columns share only their serial numbers" in message
    assert "serial numbers" in refusal(path, cells="C3:E7")
    assert read(path, **advised(message)[0])[0] == ["Oats", "Barley", "Flour"]


def test_serial_numbers_are_enough_where_the_totals_confirm_them(tmp_path):
    text = """,,Maatalous,Myllyt,Kauppa,Kulutus
        ,,1,2,3,
        1,Farms,12,41,9,58
        2,Mills,21,133,64,282
        3,Shops,14,82,170,534
        4,Wages,73,244,557,"""
    assert read(write(tmp_path, text))[0] == ["Farms", "Mills", "Shops"]


def test_a_row_with_the_next_serial_number_is_not_left_out_in_silence(tmp_path):
    text = """,,Farms,Mills,Trade,Sum,Homes
        ,,1,2,3,,
        1,Farms,12,41,9,62,58
        2,Mills,21,133,64,218,282
        3,Shops,14,82,,96,534
        ,Sum,47,256,73,376,874
        ,Pay,73,244,557,874,20"""
    assert "Shops" in doubtful(read(write(tmp_path, text))[2])


def test_tables_side_by_side_are_offered_without_their_totals(tmp_path):
    path = write(tmp_path, SIDE_BY_SIDE)
    tables = [read(path, **advice)[:2] for advice in advised(refusal(path))]
    assert tables == 2 * [(["Tin", "Wax"], [[14, 41], [120, 30]])]


@pytest.mark.parametrize("output", [None, "total"])
def test_the_accounts_of_a_social_accounting_matrix_are_doubtful(tmp_path, output):
    path = write(tmp_path, CODED_ACCOUNTS)
    assert {"flab", "hhd-1", "gov"} <= set(doubtful(read(path, output=output)[2]))
    assert np.sum(read(path, cells="B2:E5", output=output)[1]) == 250


def test_a_use_table_with_few_shared_labels_is_found_and_suggested(tmp_path):
    rows = ["Ore", *"abcd", "Steel", "Tools", *"efghijk", "Total"]
    amounts = np.random.default_rng(0).integers(1, 60, (len(rows), 11))
    use = pd.DataFrame(amounts, rows, [*NAMES, *"tuvwxyz", "Total"])
    use.loc[NAMES, NAMES] = FLOWS
    make = pd.DataFrame(np.diag([50, 60, 70]), NAMES, NAMES)
    path = workbook(tmp_path / "t.xlsx", Make=make.to_csv(), Use=use.to_csv())
    assert advised(refusal(path)) == [{"sheet": "Use"}]
    assert read(path, sheet="Use")[:2] == (NAMES, FLOWS)


def test_the_summary_says_where_the_names_are_that_the_labels_lack(tmp_path):
    names, _, message = read(write(tmp_path, OWNERSHIP_NAMES))
    assert names[0] == "K1: Foreign owned" and "'Quince' in cell B4" in message


def test_each_verdict_is_logged_with_its_reason(tmp_path, caplog):
    with caplog.at_level(logging.DEBUG, "shockprot_lib"):
        read(write(tmp_path, NUMBERED_ACCOUNTS))
    assert [message.split()[0] for message in caplog.messages] == ["C3", "D4", "E5", "F6", "G7"]
    assert "keep=False, reason='has one number but two names'" in caplog.messages[3]


@pytest.mark.parametrize("groups", [np.arange(60) // 20, np.arange(60) % 3])
def test_subtotals_of_many_sectors_are_found_wherever_their_parts_stand(tmp_path, groups):
    flows = np.random.default_rng(0).integers(0, 99, (60, 60))
    adding = np.vstack([np.eye(60, dtype=int), groups == np.arange(3)[:, None]])
    codes = [f"S{number}" for number in range(63)]
    table = pd.DataFrame(adding @ flows @ adding.T, codes, codes)
    assert read(write(tmp_path, table.to_csv()))[:2] == (codes[:60], flows.tolist())
