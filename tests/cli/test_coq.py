import shutil

from exactcheck.audit.coq import CoqAudit, CoqTheorem, shipped_claims
from exactcheck.cli.coq import HEADLINES, NOT_CHECKED, established
from tests.support import ROOT


def test_the_theorems_that_verify_puts_into_words_are_shipped():
    accepted = CoqAudit("valid", "0.0", [CoqTheorem(name, [], text) for name, text in shipped_claims().items()])
    assert [words for words in HEADLINES.values() if words not in established(accepted)] == []


def test_coq_sources_that_were_passed_over_are_mentioned(cli, tmp_path):
    shutil.copytree(ROOT / "certificates/witness-negative-D", tmp_path / "witness")
    assert NOT_CHECKED not in cli("verify", tmp_path).text
    shutil.copytree(ROOT / "certificates/coq", tmp_path / "coq")
    assert NOT_CHECKED in cli("verify", tmp_path).text
