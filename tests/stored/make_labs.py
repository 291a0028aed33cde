"""Write labs-COMMIT.json: the code under "Keep this network", and what each lab then held.

Run ``python make_labs.py COMMIT`` once, with that release's files first on PYTHONPATH.
"""

import json
import sys
from pathlib import Path

import networkx as nx

import shockprot_lib as sl
from shockprot_lib.explorers import Lab


def held(lab):
    return {
        "edges": repr(list(lab.network.edges(data="weight"))),
        "objective": lab.values["objective"],
        "budget": lab.result["mean"].budget,
        "value": lab.result["total"].value,
    }


def main(commit):
    assert not Path(sl.__file__).is_relative_to(Path(__file__).parents[2]), "this is no release"
    graph = nx.cycle_graph([1, "a, b", (2, 3), "é'\"\\"], create_using=nx.DiGraph)
    graph.add_edge("a, b", 1, weight=0.25)
    labs = [
        Lab(graph, sl.cobb_douglas, 0.6),
        Lab(graph, sl.coordination_game, [1, 0, 2, 0.5]),
        Lab(graph, sl.friedkin_johnsen, 0.3),
        Lab(graph, sl.quadratic_game, 0.2),
    ]
    labs[0].values = labs[0].values | {"C": 3.1, "objective": "total"}
    stored = [{"code": lab.code, "held": held(lab)} for lab in labs]
    text = json.dumps(stored, indent=1, ensure_ascii=False)
    Path(__file__).with_name(f"labs-{commit}.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
