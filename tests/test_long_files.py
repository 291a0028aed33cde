"""Invented files with one flow on each line, laid out as Eurostat's and the OECD's are."""

import gzip
import random
import warnings
from itertools import product

import networkx as nx
import pandas as pd
import pytest

import shockprot_lib as sl
from shockprot_lib.reading.io_tables import long_lines, long_stream
from shockprot_lib.support import optional

SECTORS = {"A01": "Grain", "C25": "Tools", "C29": "Carts"}
CAPTIONS = SECTORS | {
    "B1G": "Value added",
    "P1": "Output",
    "P3_S14": "Households",
    "P52": "Stocks",
    "TOTAL": "Total",
}
BLOCK = [[12, 30, 8], [15, 22, 41], [6, 18, 9]]  # a row supplies a column
CELLS = {
    supplier: dict(zip([*SECTORS, "P3_S14", "P52", "TOTAL"], amounts, strict=False))
    for supplier, amounts in {
        "A01": [*BLOCK[0], 74, -4, 50],
        "B1G": [87, 130, 102],
        "C25": [*BLOCK[1], 120, 2, 78],
        "C29": [*BLOCK[2], 127, 0, 33],
        "P1": [120, 200, 160],
        "TOTAL": [33, 70, 58, 321, -2, 161],
    }.items()
}
TABLES = {("DOM", 2031): 1, ("DOM", 2032): 2, ("IMP", 2031): 3, ("IMP", 2032): 4}
PLAIN = ("supplier", "user", "value")
FIRST = {"flow": "DOM", "year": 2031}


def flows():
    for ((flow, year), factor), (supplier, row) in product(TABLES.items(), CELLS.items()):
        for buyer, amount in row.items():
            yield flow, year, supplier, buyer, amount * factor


def plain():
    return pd.DataFrame(flows(), columns=["flow", "year", *PLAIN])


def eurostat(label=lambda code, caption: code):
    def product_code(code):
        return label(f"CPA_{code}" if code in SECTORS else code, CAPTIONS[code])

    lines = [
        {
            "DATAFLOW": "ESTAT:NAIO_10_CP1700(1.0)",
            "stk_flow": label(flow, "Some flows"),
            "prd_use": product_code(buyer),
            "prd_ava": product_code(supplier),
            "TIME_PERIOD": year,
            "OBS_VALUE": amount,
            "OBS_FLAG": "e" if amount % 4 == 0 else "",
        }
        for flow, year, supplier, buyer, amount in flows()
    ]
    return pd.DataFrame(lines).sort_values(["stk_flow", "prd_use", "prd_ava"])


def eurostat_with_captions():
    return eurostat(lambda code, caption: f"{code}:{caption}")


def oecd():
    return pd.DataFrame(
        {
            "STRUCTURE": "DATAFLOW",
            "MEASURE": flow,
            "Measure": f"Flows, {flow}",
            "ACTIVITY": buyer,
            "Economic activity": CAPTIONS[buyer],
            "PRODUCT": f"CPA08_{supplier}" if supplier in SECTORS else supplier,
            "Product": CAPTIONS[supplier],
            "TIME_PERIOD": year,
            "Time period": "",
            "OBS_VALUE": amount,
            "Observation value": "",
            "UNIT_MULT": 6,
        }
        for flow, year, supplier, buyer, amount in flows()
    )


@pytest.fixture(params=["whole", "in pieces"])
def save(request, tmp_path, monkeypatch):
    if request.param == "in pieces":
        monkeypatch.setattr(long_stream, "_HEAD", 500)
        monkeypatch.setattr(long_stream, "_PIECE", 700)

    def save(lines, name="long.csv", **options):
        lines.to_csv(tmp_path / name, **{"index": False} | options)
        return tmp_path / name

    return save


def noted(reading):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        table = reading()
    return table, " ".join(str(warning.message) for warning in caught)


def read(path, flows=PLAIN, **options):
    return noted(lambda: sl.read_io_table(path, flows=flows, **options))


def refusal(path, **options):
    with pytest.raises(ValueError, match=path.name) as error:
        sl.read_io_table(path, **options)
    return str(error.value)


def follow(message):
    return noted(lambda: eval(message.splitlines()[-1]))[0]


def block(table):
    return nx.to_numpy_array(table).T.tolist()


@pytest.mark.parametrize(
    ("layout", "names"),
    [
        (plain, list(SECTORS)),
        (eurostat, [f"CPA_{code}" for code in SECTORS]),
        (eurostat_with_captions, list(SECTORS.values())),
        (oecd, list(SECTORS.values())),
    ],
)
def test_the_call_in_the_error_reads_one_table_with_its_accounts(save, layout, names):
    message = refusal(save(layout()), output="P1", consumption="P3_S14")
    assert "2031, 2032" in message
    assert "'IMP" in message
    table = follow(message)
    assert list(table) == names
    assert block(table) == BLOCK
    assert [value for _, value in table.nodes(data="output")] == [120, 200, 160]
    assert [value for _, value in table.nodes(data="consumption")] == [74, 120, 127]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("long.csv.gz", {}),
        ("long.csv", {"sep": ";", "decimal": ",", "encoding": "cp1252"}),
        ("long.csv", {"encoding": "utf-8-sig", "index": True, "lineterminator": "\r\n"}),
        ("long.txt", {"sep": "\t", "encoding": "utf-16"}),
    ],
)
def test_other_ways_to_save_it(save, name, options):
    lines = plain().replace({"A01": "Blé"}).astype({"value": float})
    table = follow(refusal(save(lines, name, **options)))
    assert list(table) == ["Blé", "C25", "C29"]
    assert block(table) == BLOCK


def test_codes_may_be_numbers(save):
    codes = dict(zip(CAPTIONS, ["01", "02", "03", "81", "82", "91", "92", "99"], strict=True))
    lines = plain().query("supplier != 'TOTAL' != user").replace(codes)
    table = follow(refusal(save(lines)))
    assert list(table) == ["01", "02", "03"]
    assert block(table) == BLOCK


def test_a_table_of_small_numbers_is_not_taken_for_a_long_file(tmp_path):
    rng, path = random.Random(0), tmp_path / "stacked.csv"
    for _ in range(20):
        amounts = [[rng.randrange(1, 5) for _ in range(4)] for _ in range(8)]
        pd.DataFrame(amounts, [1, 2, 3, 4] * 2, list("abcd")).to_csv(path)
        assert block(read(path, flows=None, cells="B2:E5")[0]) == amounts[:4]


def test_the_advice_does_not_fix_a_column_that_groups_the_sectors(save):
    lines = plain()
    lines.insert(0, "group", lines.supplier.str[0])
    assert block(follow(refusal(save(lines)))) == BLOCK


def test_a_code_page_is_asked_for(save):
    path = save(plain().replace({"A01": "Зерно"}), encoding="cp1251")
    assert "encoding=" in refusal(path, flows=PLAIN, where=FIRST)
    assert "Зерно" in read(path, where=FIRST, encoding="cp1251")[0]


def test_a_workbook_with_a_title(tmp_path):
    path = tmp_path / "long.xlsx"
    with pd.ExcelWriter(path) as book:
        plain().to_excel(book, index=False, startrow=2)
        book.sheets["Sheet1"]["A1"] = "Flows between sectors"
    assert block(follow(refusal(path))) == BLOCK


def test_lines_in_any_order_give_the_same_edges(save):
    expected = set(read(save(plain()), where=FIRST)[0].edges(data="weight"))
    for seed in range(5):
        path = save(plain().sample(frac=1, random_state=seed))
        assert set(read(path, where=FIRST)[0].edges(data="weight")) == expected


@pytest.mark.parametrize("year", [2032, "2032", 2032.0])
def test_a_value_matches_however_it_is_typed(save, year):
    table, _ = read(save(plain()), where={"FLOW": "imp", "year": year})
    assert table.size("weight") == 4 * 161


def test_a_pair_that_still_repeats_lists_only_what_tells_its_lines_apart(save):
    columns = ("prd_ava", "prd_use", "OBS_VALUE")
    message = refusal(save(eurostat()), flows=columns, where={"stk_flow": "IMP"})
    assert message.splitlines()[1:-2] == ["  'TIME_PERIOD': 2031, 2032"]
    assert follow(message).size("weight") == 3 * 161


def test_years_that_share_no_pair_are_not_mixed_in_silence(save):
    lines = plain().query("flow == 'DOM' and (year == 2031) == (value < 20)")
    _, warning = read(save(lines.drop_duplicates(["supplier", "user"])))
    assert "differ in 'year': 2031, 2032" in warning


def test_a_sector_that_never_buys_is_named_as_doubtful(save):
    table, warning = read(save(plain().query("user != 'C29'")), where=FIRST)
    assert list(table) == ["A01", "C25"]
    assert "Doubtful: 'C29'" in warning


def test_a_sector_that_is_spelled_in_two_ways_is_named_as_doubtful(save):
    lines = plain()
    lines.loc[0, "supplier"] = "a01"
    assert "Doubtful: 'a01' and 'A01' were not joined" in read(save(lines), where=FIRST)[1]


def test_a_sector_sorted_after_the_total_is_kept(save):
    codes = [*(f"CPA_C{number}" for number in range(10, 22)), "CPA_TOTAL", "CPA_U"]
    rng = random.Random(0)
    wide = pd.DataFrame([[rng.randrange(1, 99) for _ in codes] for _ in codes], codes, codes)
    wide["CPA_TOTAL"] = wide.drop(columns="CPA_TOTAL").sum(axis=1)
    wide.loc["CPA_TOTAL"] = wide.drop("CPA_TOTAL").sum()
    table, _ = read(save(wide.stack().reset_index().set_axis(PLAIN, axis=1)))
    assert list(table) == [code for code in codes if code != "CPA_TOTAL"]


def test_lines_with_a_gap_are_counted(save):
    lines = plain().astype(object)
    lines.loc[0, "value"] = lines.loc[1, "user"] = ""
    table, warning = read(save(lines), where=FIRST)
    assert "1 line with no supplier or no buyer" in warning
    assert "missing on 1 line" in warning
    assert block(table)[0] == [0, 0, 8]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"where": {"year": 1999}}, "Pick one of 2031, 2032."),
        ({"where": {"when": 2031}}, "its columns are 'flow', 'year', 'supplier', 'user', 'value'"),
        ({"where": {"year": [2031, 2032]}}, "one value for each column"),
        ({"flows": "supplier"}, "must name three columns"),
        ({"flows": ("user", "user", "value")}, "three different columns"),
        ({"flows": ("supplier", "user", "flow"), "where": FIRST}, "'DOM' in the column 'flow'"),
        ({"where": FIRST, "output": "?"}, "'B1G', 'P1'"),
    ],
)
def test_bad_arguments_say_what_there_is(save, options, message):
    assert message in refusal(save(plain()), **{"flows": PLAIN} | options)


def test_copies_of_a_line_are_not_added_up(save):
    message = refusal(save(pd.concat([plain(), plain()[:1]])), flows=PLAIN, where=FIRST)
    assert "from 'A01' to 'A01' is on more than one line" in message


def test_a_line_with_a_cell_too_many_is_refused(save):
    path = save(plain())
    path.write_text(path.read_text().replace("DOM,2031,C25,C29,41", "DOM,2031,C25,C29,4,1"))
    assert "quotes" in refusal(path, flows=PLAIN, where=FIRST)


def test_the_advice_sees_what_varies_only_late_in_a_large_file(tmp_path):
    rng, sectors = random.Random(0), [f"S{number}" for number in range(40)]
    places = product(("EUR", "PLN"), sectors, sectors, range(2000, 2020))
    lines = [(*place, rng.randrange(1, 9999)) for place in places]
    path = tmp_path / "bulk.csv.gz"
    pd.DataFrame(lines, columns=["unit", "use", "prod", "year", "value"]).to_csv(path, index=False)
    message = refusal(path)
    assert "sample" in message
    assert "'unit': 'EUR', 'PLN'" in message
    assert follow(message).number_of_edges() == 1600

    path.write_bytes(path.read_bytes()[:-100])
    assert "cut short" in refusal(path, flows=("prod", "use", "value"))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("options", [{}, {"flows": PLAIN}])
def test_a_file_past_the_limit_is_refused_unread(tmp_path, monkeypatch, pack, options):
    path = tmp_path / "bulk.csv"
    path.write_bytes(pack(plain().to_csv(index=False).encode()))
    monkeypatch.setattr(long_stream, "_HEAD", 2200)
    monkeypatch.setattr(long_stream, "LARGEST", 1000)
    monkeypatch.delattr(pd, "read_csv")
    assert "the limit for a long file is 1,000" in refusal(path, **options)


def test_points_separate_thousands_between_semicolons_as_in_a_wide_file(save):
    lines = plain().assign(value=[f"{100 * value:_}".replace("_", ".") for value in plain().value])
    table, warning = read(save(lines, sep=";"), where=FIRST)
    assert block(table) == [[100 * amount for amount in row] for row in BLOCK]
    assert "1.234 was read as 1234" in warning


def test_a_no_break_space_separates_thousands(save):
    lines = plain().assign(value=[f"{100 * v:_}".replace("_", "\xa0") for v in plain().value])
    table, _ = read(save(lines), where={"flow": "IMP", "year": 2032})
    assert block(table) == [[400 * amount for amount in row] for row in BLOCK]


@pytest.mark.parametrize("note", ["Source: an office, 2020, table 3, p. 4, a, b", 'See "5, 6'])
def test_comments_are_skipped(save, note):
    path = save(plain())
    clean = read(path, where=FIRST)[1]
    path.write_text(f"# {note}\n{path.read_text()}# {note}\n")
    assert block(follow(refusal(path))) == BLOCK
    assert read(path, where=FIRST)[1] == clean


def test_a_footnote_is_named_by_its_line_and_the_advice_works(save):
    path, note = save(plain()), "Source: an office, 2020, table 3, p. 4, a, b"
    text = path.read_text()
    path.write_text(text + note)
    message = refusal(path, flows=PLAIN, where=FIRST)
    assert f"line {len(plain()) + 2} has 6 cells" in message and "'# ' before" in message
    path.write_text(f"{text}# {note}")
    assert block(read(path, where=FIRST)[0]) == BLOCK


def test_a_piece_does_not_end_inside_a_quoted_cell(save):
    table, _ = read(save(plain().replace({"C25": "Tools\nand\nparts"})), where=FIRST)
    assert list(table) == ["A01", "Tools and parts", "C29"]
    assert block(table) == BLOCK


def test_two_sectors_with_one_caption_need_the_codes(save):
    def caption(code, text):
        return {"Carts": "Tools", "Some flows": code}.get(text, text)

    call = refusal(save(eurostat(caption).drop(columns="OBS_FLAG")))
    with pytest.raises(ValueError, match=r"'Tools'.*two sectors.*SDMX-CSV, with codes") as error:
        follow(call)
    assert "add them up" not in str(error.value)
    with_codes = eurostat(lambda code, text: f"{code}:{caption(code, text)}")
    assert block(follow(refusal(save(with_codes)))) == BLOCK


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("options", [{}, {"flows": ("prd_ava", "prd_use", "2030")}])
def test_the_bulk_layout_is_refused_with_the_download_to_make(tmp_path, pack, options):
    text = b"freq,prd_use,prd_ava,geo\\TIME_PERIOD\t2030 \t2031 \nA,CPA_A,CPA_C,XX\t5 \t6 p\n"
    (tmp_path / "bulk.tsv").write_bytes(pack(text))
    assert "SDMX-CSV, with codes" in refusal(tmp_path / "bulk.tsv", **options)


def test_a_part_of_the_lines_is_enough_for_the_error_about_repeats(save, monkeypatch):
    monkeypatch.setattr(long_lines, "_ENOUGH", 20)
    message = refusal(save(plain()), flows=PLAIN)
    assert message.splitlines()[1:3] == ["  'flow': 'DOM', 'IMP'", "  'year': 2031, 2032"]
    assert block(follow(message)) == BLOCK
    for copy in range(0, 30, 7):
        lines = plain().iloc[[*range(30), copy]]
        pair = "from {!r} to {!r}".format(*lines.iloc[-1, 2:4])
        assert pair in refusal(save(lines), flows=PLAIN)


def test_only_a_slow_read_shows_its_progress(save, capsys, monkeypatch):
    path = save(plain())
    read(path, where=FIRST)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(optional, "_PATIENCE", -1)
    assert block(read(path, where=FIRST)[0]) == BLOCK
    assert "Reading" in capsys.readouterr().err
