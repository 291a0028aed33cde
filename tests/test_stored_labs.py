"""The code by which a release kept a lab restores it. See stored/make_labs.py."""

import json
from pathlib import Path

import pytest

from tests.stored.make_labs import held

FILES = [Path(__file__).parent / "stored" / "labs-cbe76f6.json"]


@pytest.mark.parametrize("lab", [lab for file in FILES for lab in json.loads(file.read_bytes())])
def test_a_kept_lab_is_restored(lab):
    notebook = {}
    exec(lab["code"], notebook)
    assert held(notebook["lab"]) == lab["held"] | {"value": pytest.approx(lab["held"]["value"])}
