"""Balanced tables with random labels, totals and layouts give their sectors or name the doubt."""

import csv
import random
import re
import warnings
from collections import Counter
from dataclasses import dataclass

import networkx as nx
import numpy as np

import shockprot_lib as sl

SCRIPTS = [
    "abcdefghiklmnoprstuv",
    "абвгдежзиклмнопрсту",
    "農林水産鉱業製造建設電力商運輸",
    "ابتثجحخدرزسشصط",
]
MISLEADING = ["Total Energies", "Households", "Imports of cars", "Sum", "Output", "Services total"]


@dataclass
class Line:
    """A row or a column, which adds up these rows or columns of the underlying accounts."""

    label: str
    parts: list
    is_sector: bool = False


def economy(rng, n):
    """Sectors, then value added below and final demand beside them, so that each one balances."""
    numbers = np.random.default_rng(rng.randrange(2**32))
    size = numbers.lognormal(0, 0.7, n)
    flows = rng.choice([30, 3000]) * np.outer(size, size) * numbers.lognormal(0, 1, (n, n))
    flows[numbers.random((n, n)) < rng.choice([0, 0.1, 0.3])] = 0
    flows[0, 1] += 20
    output = np.maximum(flows.sum(0), flows.sum(1)) * numbers.uniform(1.2, 3, n) + 50
    incomes, uses = rng.randint(1, 3), rng.randint(1, 3)
    accounts = np.zeros((n + incomes, n + uses))
    accounts[:n, :n] = flows
    accounts[n:, :n] = (output - flows.sum(0)) * numbers.dirichlet([3] * incomes, n).T
    accounts[:n, n:] = (output - flows.sum(1))[:, None] * numbers.dirichlet([3] * uses, n)
    return accounts


def layout(rng, n, shape):
    """The rows and the columns, with their labels and in their order."""
    script, used = rng.choice(SCRIPTS), set()

    def word():
        while (new := "".join(rng.choices(script, k=rng.randint(4, 9)))) in used:
            pass
        used.add(new)
        return new

    names = [word() for _ in range(n)]
    if rng.random() < 0.2:
        names[rng.randrange(n)] = rng.choice(MISLEADING)
    rows, columns = ([Line(name, [i], True) for i, name in enumerate(names)] for _ in "rc")
    if n > 3 and rng.random() < 0.2:
        columns[rng.choice([0, n - 1, rng.randrange(n)])].label = word()

    def add(row_parts, column_parts, label, at=None):
        for lines, parts in ((rows, row_parts), (columns, column_parts)):
            lines.insert(len(lines) if at is None else at, Line(label, list(parts)))

    if n > 3 and rng.random() < 0.4:
        first, count = rng.randrange(n - 2), rng.randint(2, 3)
        parts = rng.choice([range(first, first + count), rng.sample(range(n), count)])
        add(parts, parts, word(), rng.choice([first, first + count]))
    if rng.random() < 0.6:
        add(range(n), range(n), rng.choice([word(), word(), "Total"]), rng.choice([None, None, 0]))
    rows += [Line(word(), [i]) for i in range(n, shape[0])]
    columns += [Line(word(), [i]) for i in range(n, shape[1])]
    if rng.random() < 0.6:
        add(range(shape[0]), range(shape[1]), word())
        if rng.random() < 0.3:
            columns[-1].label = word()
    if n > 3 and rng.random() < 0.15:
        for lines in (rows, columns):
            lines.sort(key=lambda line: line.label)
    return rows, columns


def publish(rng, path):
    """Write a table. Return its sectors' flows by name, and the labels of each row's line."""
    n = rng.randint(2, 12)
    accounts = economy(rng, n)
    rows, columns = layout(rng, n, accounts.shape)
    digits, zero = rng.choice([0, 0, 1]), rng.choice(["0", "", "-"])
    blank_crossings, withheld = rng.random() < 0.5, rng.choice([0, 0, 0, 0.03])
    margin, flows = [""] * rng.randint(0, 1), {}
    lines = [["A table"], []][: rng.randint(0, 2)]
    lines.append([*margin, "", *(column.label for column in columns)])
    for row in rows:
        cells = []
        for column in columns:
            amount = round(accounts[np.ix_(row.parts, column.parts)].sum(), digits)
            cell = f"{amount:.{digits}f}" if amount else zero
            if row.is_sector and column.is_sector:
                if rng.random() < withheld and (row.parts, column.parts) != ([0], [1]):
                    cell, amount = "x", 0
                flows[row.parts[0], column.parts[0]] = amount
            elif blank_crossings and not row.is_sector and not column.is_sector:
                cell = ""
            cells.append(cell)
        lines.append([*margin, row.label, *cells])
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=rng.choice(",;\t")).writerows(lines)
    names = {row.parts[0]: row.label for row in rows if row.is_sector}
    return set(names.values()), {(names[j], names[i]): x for (i, j), x in flows.items() if x}


def read(path, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph = sl.read_io_table(path, **options)
    doubts = [str(w.message) for w in caught if "doubtful" in str(w.message)]
    return (set(graph), nx.get_edge_attributes(graph, "weight")), "".join(doubts).split("\n")[1:]


def outcome(seed, path):
    """How a table fared. One that is read wrongly must have each wrong line named as doubtful."""
    expected = publish(random.Random(seed), path)
    try:
        found, doubts = read(path)
    except ValueError as error:
        assert "cells=" in str(error)
        return "refused"
    if found == expected:
        return "right, with a doubt" if doubts else "right"
    wrong = found[0] ^ expected[0]
    named = [doubt for name in wrong for doubt in doubts if repr(name) in doubt]
    assert wrong and len(named) >= len(wrong), f"seed {seed}: {wrong} in\n{path.read_text()}"
    if len(wrong) == 1:
        cells = re.search("cells='(.*)'", named[0])[1]
        assert read(path, cells=cells) == (expected, []), f"seed {seed}: {named[0]}"
    return "wrong, and said so"


def test_a_balanced_table_gives_its_sectors_or_names_the_doubtful_line(tmp_path):
    outcomes = Counter(outcome(seed, tmp_path / "table.csv") for seed in range(200))
    assert outcomes["right"] > 125
    assert outcomes["right"] + outcomes["right, with a doubt"] > 188
