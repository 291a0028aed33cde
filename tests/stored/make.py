"""Write COMMIT.pickle.gz: the models and results that a release stores, and its answers.

Run ``python make.py COMMIT`` once, with that release's files first on PYTHONPATH.
"""

import gzip
import pickle
import sys
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from scipy import sparse

import shockprot_lib as sl


def stored(item, use):
    """The pickles before and after `use` fills the caches, and what `use` returned."""
    fresh, answers = pickle.dumps(item, 4), use(item)
    return {"fresh": fresh, "used": pickle.dumps(item, 4), "answers": answers}


def model_answers(model):
    return {
        "mean": model.centrality("mean"),
        "total": model.centrality("total"),
        "radius": model.spectral_radius,
        "labels": model.labels,
        "repr": repr(model),
        "D at 0.1": None if model.beta is None else model.with_beta(0.1).D,
    }


def result_answers(result, protected):
    answers = {"shock": result.worst_shock, "repr": repr(result), "protected": protected}
    if hasattr(result, "to_frame"):
        answers["frame"] = result.to_frame().to_dict("split")
    return answers


def later_items(graph):
    """The models and results that the first release could not make."""
    weights, cost = {"a": 1, "b": 0, "c": 2, "d": 5}, {"a": 2, "b": 1, "c": 1, "d": 0.5}
    model = sl.cobb_douglas(graph, {"a": 0.2, "b": 0.5, "c": 0.7, "d": 0.4})
    results = {
        "labelled": sl.waterfill({"oak": 1, "elm": 3, "ash": 4}, 7.25**0.5),
        "weights and costs": model.protect(3, weights=weights, cost=cost),
        "weights, correlated": model.protect(3, "mean", "correlated", weights=weights),
    }
    return {"cobb_douglas, own shares": model}, {k: (r, r.protected) for k, r in results.items()}


def third_items(graph):
    """The models and results that the second release could not make."""
    model = sl.input_output(graph, output={"a": 2, "b": 3, "c": 5, "d": 4})
    scale, floor = {"a": 1, "b": 3, "c": 0.5, "d": 2}, [1.5, 1, 0.5, 1]
    results = {
        "several targets": model.protect(3, scale=scale, targets=2.5),
        "several targets, capped": sl.waterfill([6, 3, 2, 1], 5, floor=floor, cap=2, targets=2),
        "scales, floors": model.protect(3, scale=scale, floor=floor),
        "scales, correlated mean": model.protect(3, "mean", "correlated", scale=scale, cost=floor),
        "floors, correlated total": model.protect(3, "total", "correlated", floor=floor),
    }
    return {"input_output": model}, {k: (r, r.protected) for k, r in results.items()}


def main(commit):
    assert not Path(sl.__file__).is_relative_to(Path(__file__).parents[2]), "this is no release"
    graph = nx.DiGraph(["ab", "bc", "ca", "cb", "da"])
    matrix = nx.to_scipy_sparse_array(graph)
    ring = sparse.csr_array(np.roll(np.eye(1001), 1, axis=1))
    games = {
        "cobb_douglas": partial(sl.cobb_douglas, beta=0.5),
        "coordination_game": partial(sl.coordination_game, rho=[1, 0, 2, 1]),
        "friedkin_johnsen": partial(sl.friedkin_johnsen, attachment=0.3),
        "quadratic_game": partial(sl.quadratic_game, beta=0.2),
        "Model": lambda network: sl.Model(sl.quadratic_game(network, 0.3).Lambda, [1, 2, 3, 4]),
    }
    built = {f"{name}, dense": game(graph) for name, game in games.items()}
    built |= {f"{name}, sparse": game(matrix) for name, game in games.items()}
    built["cobb_douglas, large"] = sl.cobb_douglas(ring, 0.5)
    model, y = games["cobb_douglas"](graph), [1, 4, 3]
    results = {
        "plain": (sl.waterfill(y, 7.25**0.5), [1, 2]),
        "none": (sl.waterfill(y, 3**0.5), []),
        "costs": (sl.waterfill(y, 3.5, cost=[1, 2, 1]), [1, 2]),
        "floors": (sl.waterfill(y, 6, floor=[5, 0.5, 0.5]), [1, 2]),
        "capped": (sl.waterfill(y, 10, cap=2), [1, 2]),
    }
    for objective in ("mean", "total"):
        for shocks in ("independent", "correlated"):
            best = model.protect(2.3, objective, shocks)
            names = [model.labels[i] for i in np.argsort(-best.q) if best.q[i] > 1]
            results[f"{objective}, {shocks}"] = (best, names)
    for items in {"5cb5d71": [], "f95eaa7": [later_items]}.get(commit, [later_items, third_items]):
        more_models, more_results = items(graph)
        built |= more_models
        results |= more_results

    everything = {
        "models": {name: stored(model, model_answers) for name, model in built.items()},
        "results": {
            name: stored(result, partial(result_answers, protected=protected))
            for name, (result, protected) in results.items()
        },
        "sweep": stored(sl.sweep(y, [2, 3]), lambda sweep: sweep.q),
        "thresholds": stored(sl.thresholds(y), tuple),
    }
    target = Path(__file__).with_name(f"{commit}.pickle.gz")
    target.write_bytes(gzip.compress(pickle.dumps(everything, 4), mtime=0))


if __name__ == "__main__":
    main(sys.argv[1])
