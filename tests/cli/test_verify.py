"""What `verify` prints for many certificates."""

import shutil

import pytest

from exactcheck.audit.coq import CoqAudit, CoqTheorem, shipped_claims
from exactcheck.audit.verify import Verification, verify
from tests.support import ROOT, frozen


@pytest.fixture(scope="module")
def shipped():
    return verify().certificates


@pytest.mark.parametrize("coq", [False, True])
def test_the_shipped_set_fits_one_screen(coq, shipped, cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    accepted = CoqAudit("valid", "0.0", [CoqTheorem(name, [], text) for name, text in shipped_claims().items()])
    verification = Verification(shipped, accepted if coq else None)
    monkeypatch.setattr("exactcheck.cli.verify.verify", lambda *_, **__: verification)
    result = cli("verify")
    lines = result.out.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80
    assert lines[-1].startswith(f"VALID: {len(shipped)} certificates")
    assert "This is evidence: it establishes nothing about other α" in result.text


def test_details_has_the_rest(shipped, cli, monkeypatch):
    monkeypatch.setattr("exactcheck.cli.verify.verify", lambda *_, **__: Verification(shipped))
    result = cli("verify", "--details")
    for audit in shipped:
        assert f"VALID {audit.name} claim: {audit.claim}" in result.text
    assert "Cases under each hypothesis" in result.text
    assert result.out.splitlines()[-1].startswith("VALID: ")


def test_what_is_not_valid_or_not_shipped_is_given_in_full(cli, signing, tmp_path):
    for folder in (ROOT / "certificates").glob("witness-*"):
        shutil.copytree(folder, tmp_path / folder.name)
    (tmp_path / "witness-negative-D" / "records-00000.jsonl.gz").write_bytes(b"other bytes")
    (tmp_path / "witness-G-not-strict" / "manifest.json.minisig").unlink()
    signing.write(tmp_path / "mine", frozen("rational-enumeration"))
    result = cli("verify", tmp_path, "--signer", signing.public, "--jobs", "1")
    assert f"{len(list(tmp_path.iterdir())) - 3} witnesses" in result.text
    assert "witness-negative-D, records-00000.jsonl.gz the SHA-256 digest does not match" in result.text
    assert f"UNTRUSTED {tmp_path / 'witness-G-not-strict'} claim:" in result.text
    assert f"VALID {tmp_path / 'mine'} claim: {signing.audit(tmp_path / 'mine').claim}" in result.text
    assert (result.code, result.out.splitlines()[-1].split()[0]) == (1, "INVALID:")


def test_details_lists_every_problem(cli, signing, tmp_path):
    whole = frozen("rational-enumeration")
    for shard in signing.write(tmp_path / "c", whole.but(shards=[[line] for line in whole.records])).glob("*.gz"):
        shard.unlink()
    assert f"and {len(whole.records) - 5} more problems" in cli("verify", tmp_path).text
    assert cli("verify", tmp_path, "--details").text.count("the file is missing") == len(whole.records)
