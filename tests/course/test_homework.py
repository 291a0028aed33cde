"""Homework: each student's own numbers, a key that fits them, and rosters as people save them."""

import csv
import json
import re
import subprocess
import sys
from dataclasses import replace

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from booktools.browser import find_chromium
from booktools.build import ROOT
from booktools.course import homework
from booktools.course.homework_choice import deal
from booktools.course.problems import PROBLEMS
from booktools.course.roster import Student, read_roster

CLASS = [f"{1000 + i},Student {i}" for i in range(60)]
HOSTILE = ["=1+1", "<b>$x$</b>", r"\(a\) \"", "../../up", "李 雷", "a" * 300]


def run(folder, lines, chapters="7", seed="123"):
    """The key's rows, and the text of each sheet by its student's number."""
    roster = folder / "class.csv"
    roster.write_text("\n".join(["Student number,Name", *lines]), encoding="utf-8")
    options = ["--chapters", chapters, "--roster", str(roster), "--seed", seed, "--no-pdf"]
    homework.main(options, folder / "out")
    with open(folder / "out" / "key.csv", encoding="utf-8-sig", newline="") as file:
        key = list(csv.DictReader(file))
    pages = {row["student number"]: folder / "out/sheets" / f"{row['sheet']}.html" for row in key}
    assert set(pages.values()) == set((folder / "out").glob("sheets/*.html"))
    return key, {number: page.read_text(encoding="utf-8") for number, page in pages.items()}


def test_sixty_students_get_their_own_numbers_and_the_key_solves_their_sheets(tmp_path, capsys):
    key, sheets = run(tmp_path, CLASS)
    assert len({row["answer"] for row in key}) == 60 and "too few" not in capsys.readouterr().out
    on_site = {f"{numbers.answer:.6g}" for numbers in PROBLEMS["waterfilling"].on_site}
    for row in key:
        formulas = BeautifulSoup(sheets[row["student number"]], "html.parser").select(
            ".given [data-tex]"
        )
        y, C = (eval(f["data-tex"].partition("=")[2].replace("\\", "")) for f in formulas)
        level = float(row["answer"])
        assert sum(max(1, a * a / level) for a in y) == pytest.approx(C * C, rel=1e-5)
        assert float(row["slip 1 gives"]) == pytest.approx(level**0.5, rel=1e-5)
        assert row["answer"] not in on_site and not row["same answer as"]


def test_a_changed_roster_changes_nobody_elses_sheet(tmp_path):
    _, before = run(tmp_path, CLASS[:30], chapters="3")
    _, after = run(tmp_path, [*CLASS[30:40], *CLASS[29:0:-1]], chapters="3")
    assert {number: after[number] for number in before if number != "1000"} == {
        number: sheet for number, sheet in before.items() if number != "1000"
    }
    (tmp_path / "out" / "order.json").unlink()
    _, afresh = run(tmp_path, CLASS[:31], chapters="3")
    assert before.items() < afresh.items()
    assert run(tmp_path, CLASS[:30], chapters="3", seed="124")[1] != before


@pytest.mark.slow
@pytest.mark.parametrize("chapter", PROBLEMS)
def test_every_problem_has_enough_sets_for_sixty(chapter):
    dealt = deal(PROBLEMS[chapter], 1, CLASS).values()
    assert len({numbers.given for numbers in dealt}) == len({n.answer for n in dealt}) == 60


def test_a_shortage_is_reported_and_the_key_names_who_shares(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(PROBLEMS, "star", replace(PROBLEMS["star"], wider={}))
    key, _ = run(tmp_path, CLASS, chapters="8")
    sharing = [row for row in key if row["same answer as"]]
    assert sharing and f"{len(sharing)} of the 60 students share" in capsys.readouterr().out
    answers = {row["name"]: row["answer"] for row in key}
    for row in key:
        twins = {name for name in answers if answers[name] == row["answer"]} - {row["name"]}
        assert twins <= set(row["same answer as"].split("; "))


def test_names_stay_text(tmp_path):
    lines = [f'{i},"{name.replace(chr(34), chr(34) * 2)}"' for i, name in enumerate(HOSTILE)]
    key, sheets = run(tmp_path, lines)
    assert [row["name"] for row in key] == ["'=1+1", *HOSTILE[1:]]
    for number, name in enumerate(HOSTILE):
        assert name in BeautifulSoup(sheets[str(number)], "html.parser").select_one(".student").text


@pytest.mark.slow
@pytest.mark.skipif(find_chromium() is None, reason="needs Chromium")
def test_the_command_prints_a_sheet_with_its_numbers(tmp_path):
    (tmp_path / "class.csv").write_text("name\nZoe\n")
    # In a new process, whose typesetter has drawn no character yet.
    options = ["--chapters", "8", "--roster", str(tmp_path / "class.csv"), "--seed", "1"]
    call = f"import pathlib, {homework.__name__} as homework\n"
    call += f"homework.main({options}, pathlib.Path({str(tmp_path)!r}))"
    subprocess.run([sys.executable, "-c", call], check=True, cwd=ROOT)
    (sheet,) = tmp_path.glob("sheets/*.pdf")
    text = "".join(PdfReader(sheet).pages[0].extract_text().split())
    assert "Zoe" in text and re.search(r"n=[0-9]+", text)


def test_a_later_record_of_the_order_is_left_alone(tmp_path):
    run(tmp_path, CLASS[:1])
    record = tmp_path / "out" / "order.json"
    later = json.dumps({"version": 2, "queues": {}})
    record.write_text(later)
    with pytest.raises(SystemExit, match="later edition"):
        run(tmp_path, CLASS[:2])
    assert record.read_text() == later


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Student ID,Name\n007,Zoë Ng\n", "utf-8-sig"),
        ("Autumn class;;\r\n\r\nID;First name;Surname\r\n007;Zoë;Ng\r\n;;\r\n", "cp1252"),
        ("Surname\tName\tID number\tE-mail\nNg\tZoë\t007\tz@example.org\n", "utf-16"),
        ('sep=,\n"name", "id"\n"Zoë  Ng", "007"\n"name", "id"\n', "utf-8"),
    ],
)
def test_a_roster_as_a_spreadsheet_saves_it(tmp_path, text, encoding):
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    assert read_roster(tmp_path / "class.csv") == [Student("007", "Zoë Ng")]


def test_a_roster_of_names_alone_may_have_commas_in_them(tmp_path):
    (tmp_path / "class.csv").write_text('Name\nNg, Zoe\n"Roy, Sam"\n')
    assert [student.name for student in read_roster(tmp_path / "class.csv")] == [
        "Ng, Zoe",
        "Roy, Sam",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Zoe,007\n", 'no column has the heading "name"'),
        ("name\n", "no students"),
        ("name\nZoe\nzoe\n", "lines 2 and 3 are both"),
        ("id,name\n007,Zoe\n7.0,Sam\n", "lines 2 and 3 are both"),
        ("id,name\n1,Zoe\nTotal: 1\n", "line 3 has nothing under 'name'"),
        ("id,name\n1,Ng, Zoe\n", "line 2 has more cells"),
        ('id,name\n1,"Zoe\n2,Sam\n', "quotation marks"),
    ],
)
def test_a_doubtful_roster_is_refused_with_the_cause(tmp_path, text, cause):
    (tmp_path / "class.csv").write_text(text)
    with pytest.raises(ValueError, match=cause):
        read_roster(tmp_path / "class.csv")
