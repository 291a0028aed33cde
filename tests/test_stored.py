"""What a release pickled loads whole, and works with every method. See stored/make.py."""

import gzip
import pickle
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal, assert_equal

import shockprot_lib as sl
from booktools.release import COMMITS

FOLDER = Path(__file__).parent / "stored"
STORED = {
    commit: pickle.loads(gzip.decompress((FOLDER / f"{commit}.pickle.gz").read_bytes()))
    for commit in COMMITS
}

pytestmark = [
    pytest.mark.parametrize("state", ["fresh", "used"]),
    pytest.mark.filterwarnings("error::UserWarning"),
]


def every(kind):
    return [
        pytest.param(item, id=f"{commit} {name}")
        for commit in COMMITS
        for name, item in STORED[commit][kind].items()
    ]


@pytest.mark.parametrize("item", every("models"))
def test_a_stored_model(item, state):
    model, answers = pickle.loads(item[state]), item["answers"]
    assert (repr(model), model.labels) == (answers["repr"], answers["labels"])
    assert model.spectral_radius == pytest.approx(answers["radius"])
    if model.beta is not None:
        assert_array_equal(model.with_beta(0.1).D, answers["D at 0.1"])
    twin, C = sl.Model(model.Lambda, model.D, model.labels), np.sqrt(model.n + 5)
    options = {"weights": np.arange(model.n), "cap": 2}
    for objective in ("mean", "total"):
        assert_allclose(model.centrality(objective), answers[objective])
        ours, theirs = (m.protect(C, objective, **options).to_frame() for m in (model, twin))
        assert ours.equals(theirs)
        if model.n < 10:
            assert model.rewirings(C, objective).equals(twin.rewirings(C, objective))
    assert_allclose(pickle.loads(pickle.dumps(model)).centrality(), answers["mean"])


@pytest.mark.parametrize("item", every("results"))
def test_a_stored_result(item, state):
    best, answers = pickle.loads(item[state]), item["answers"]
    assert (repr(best), best.protected) == (answers["repr"], answers["protected"])
    assert_allclose(best.worst_shock, answers["shock"])
    frame = best.to_frame()
    assert set(frame.index[frame["protected"]]) == set(answers["protected"])
    assert_array_equal(frame["q"], best.q)
    bars = best.plot(Figure().add_subplot()).patches
    if "frame" in answers:
        released = frame.iloc[:, : len(answers["frame"]["columns"])]
        assert released.to_dict("split") == answers["frame"]
        assert len(bars) == best.q.size + best.k
    else:
        assert_allclose(sorted(bar.get_height() for bar in bars)[-best.q.size :], np.sort(best.q))


def test_a_stored_result_reports_what_it_can_and_says_what_it_lacks(state):
    first, third = (STORED[commit]["results"] for commit in ("5cb5d71", "cbe76f6"))
    plain = pickle.loads(third["plain"][state])  # y = (1, 4, 3) and q = (1, 2, 1.5)
    assert plain.removed == pytest.approx(1 - 4 / 16)
    assert_allclose(plain.to_frame()["share"], [0, 3 / 4.25, 1.25 / 4.25])
    for item in (first["plain"], third["floors, correlated total"]):
        with pytest.raises(ValueError, match="an earlier release stored this result without"):
            _ = pickle.loads(item[state]).removed
    for item in (first["floors"], third["costs"]):
        assert "share" not in pickle.loads(item[state]).to_frame()


@pytest.mark.parametrize("commit", COMMITS)
def test_a_stored_sweep_and_thresholds(commit, state):
    sweep, thresholds = STORED[commit]["sweep"], STORED[commit]["thresholds"]
    assert_array_equal(pickle.loads(sweep[state]).q, sweep["answers"])
    found = pickle.loads(thresholds[state])
    assert isinstance(found, sl.Thresholds)
    assert_equal(tuple(found), thresholds["answers"])
