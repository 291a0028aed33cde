"""Whatever table a release read correctly, today's reader reads correctly."""

import csv
import os
import random
import warnings
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import shockprot_lib as sl
from booktools import release
from tests.test_io_tables_properties import economy, publish

# The sectors; the primary inputs; the final uses; the subtotal, and the totals of columns and rows.
LANGUAGES = [
    "Farming,Mining,Metals,Energy,Building,Trade,Transport;Wages,Imports,Taxes;"
    "Households,Exports,Investment;Total intermediate,Total outlays,Total output",
    "Ackerbau,Bergbau,Metalle,Energie,Baugewerbe,Handel,Verkehr;Löhne,Importe,Steuern;"
    "Konsum,Exporte,Investitionen;Summe,Gesamt,Gesamt",
    "Cultivos,Minería,Metales,Energía,Obras,Comercio,Transporte;Salarios,Importaciones,Impuestos;"
    "Hogares,Exportaciones,Inversión;Consumo intermedio,Producción,Producción",
    "Maatalous,Kaivokset,Metallit,Energia,Rakennus,Kauppa,Liikenne;Palkat,Tuonti,Verot;"
    "Kulutus,Vienti,Investoinnit;Yhteensä,Tuotos,Käyttö",
    "農業,鉱業,金属,電力,建設,商業,運輸;賃金,輸入,間接税;消費,輸出,投資;内生部門計,生産額,生産額",
]


def publish_numbered(rng, path):
    """Write a balanced table as a textbook or an office might. Return its sectors and flows."""
    names, inputs, uses, totals = (part.split(",") for part in rng.choice(LANGUAGES).split(";"))
    n = rng.randint(2, 7)
    values = economy(rng, n).round()
    down, across = names[:n] + inputs[: len(values) - n], names[:n] + uses[: values.shape[1] - n]
    if n > 3 and rng.random() < 0.2:
        across[rng.choice([0, 1, n - 1])] = "Xyzzy"  # a sector with two names
    if rng.random() < 0.3:
        values[n, n] = values[n].sum() // 5  # households pay wages too
    lines = {"rows": list(np.eye(len(down))), "columns": list(np.eye(len(across)))}
    subtotal, total = rng.random() < 0.3, rng.random() < 0.7
    for side, labels, name in (("rows", down, totals[1]), ("columns", across, totals[2])):
        parts = lines[side].copy()
        if total:
            lines[side].append(sum(parts))
            labels.append(name)
        if subtotal:
            lines[side].insert(n, sum(parts[:n]))
            labels.insert(n, totals[0])
    table = np.array(lines["rows"]) @ values @ np.array(lines["columns"]).T
    if total and rng.random() < 0.5:
        table[-1, -1] = 0
    if rng.random() < 0.2:
        table[n:, n:] = 0

    zero, numbered = rng.choice(["", "0", "-"]), rng.choice([0, n, 99, 99])
    numbers = [k if k <= numbered else "" for k in range(1, 20)]
    rows = [["", "", *numbers[: len(across)]], ["", "", *across]][:: rng.choice([1, -1])]
    for number, name, amounts in zip(numbers, down, table.astype(int), strict=False):
        rows.append([number, name, *(amount or zero for amount in amounts)])
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    flows = {(names[j], names[i]): values[i, j] for i, j in np.argwhere(values[:n, :n])}
    return set(names[:n]), flows


@pytest.fixture(scope="module")
def releases(tmp_path_factory):
    try:  # The first release had no read_io_table.
        return {
            commit: release.load(commit, tmp_path_factory.mktemp(commit))
            for commit in release.COMMITS[1:]
        }
    except (LookupError, FileNotFoundError) as missing:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(missing))


def reads(library, path, expected):
    with warnings.catch_warnings(action="ignore"):
        try:
            graph = library.read_io_table(path)
        except ValueError:
            return False
    return (set(graph), nx.get_edge_attributes(graph, "weight")) == expected


# The large seeds give rare kinds. In 896 a sector with two names sells to no other. In 1405 and
# 1954 the output has two names and a blank corner. In the rest a sector is named as an account.
@pytest.mark.parametrize(
    ("write", "seeds"),
    [
        (publish_numbered, [*range(120), 896, 1405, 1954]),
        (publish, [*range(40), 491, 617, 1427, 1589]),
    ],
)
def test_what_a_release_read_correctly_is_still_read_correctly(tmp_path, releases, write, seeds):
    path, right = tmp_path / "table.csv", Counter()
    for seed in seeds:
        expected = write(random.Random(seed), path)
        today = reads(sl, path, expected)
        for commit, library in releases.items():
            if reads(library, path, expected):
                right[commit] += 1
                assert today, f"{commit} read seed {seed}:\n{path.read_text('utf-8')}"
    assert all(right[commit] > len(seeds) / 5 for commit in releases)
