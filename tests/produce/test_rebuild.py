"""Rebuilding adds what is missing, under one new key, and leaves everything else alone."""

import json

import pytest

from exactcheck.audit.shipped import shipped_digests, shipped_folder
from exactcheck.audit.verify import verify
from exactcheck.produce.rebuild import Enumerated, rebuild, shipped_makers
from exactcheck.produce.witnesses import EXAMPLES
from tests.support import contents

WITNESS = {"witness-negative-D": shipped_makers()["witness-negative-D"]}
BOTH = WITNESS | {"grid": Enumerated("1", "1,2", 2).write}


@pytest.fixture
def places(tmp_path):
    (tmp_path / "set" / "coq").mkdir(parents=True)
    (tmp_path / "set" / "coq" / "Proof.v").write_text("Check 1.")
    (tmp_path / "index.json").write_text("{}")
    (tmp_path / "keys.txt").write_text("")
    return {"folder": tmp_path / "set", "index": tmp_path / "index.json", "pinned": tmp_path / "keys.txt"}


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_only_the_missing_ones_are_added(places, tmp_path):
    assert rebuild(WITNESS, **places) == ["witness-negative-D"]
    before = files(places["folder"])
    assert rebuild(BOTH, **places) == ["grid"]
    assert before.items() < files(places["folder"]).items()
    assert (places["folder"] / "coq" / "Proof.v").read_text() == "Check 1."

    keys = places["pinned"].read_text().split()
    result = verify(*(places["folder"] / name for name in BOTH), signers=keys, jobs=1)
    assert (result.verdict, len(keys)) == ("valid", 2)
    assert json.loads(places["index"].read_text()) == {a.folder.name: a.manifest_digest for a in result.certificates}

    before = files(tmp_path)
    assert rebuild(BOTH, **places) == []
    assert files(tmp_path) == before


def test_nothing_changes_unless_all_are_valid(places, tmp_path):
    def damaged(folder, key):
        BOTH["grid"](folder, key)
        (folder / "records-00000.jsonl.gz").write_bytes(b"")

    before = files(tmp_path)
    with pytest.raises(SystemExit, match="invalid, so none is added"):
        rebuild(WITNESS | {"grid": damaged}, **places)
    assert files(tmp_path) == before


def test_a_folder_that_the_index_lacks_is_not_adopted(places):
    (places["folder"] / "grid").mkdir()
    with pytest.raises(SystemExit, match="does not list grid"):
        rebuild(BOTH, **places)


def test_the_shipped_set_is_what_the_recipes_make():
    assert set(shipped_makers()) == set(shipped_digests())
    for finding, example in EXAMPLES.items():
        shipped = contents(shipped_folder() / f"witness-{finding}")
        assert example.witness(finding) == (shipped.kind, shipped.claim, shipped.records)
