"""What a release wrote keeps opening. Never regenerate tests/frozen: add a folder for each new format."""

import gzip
import pickle
from fractions import Fraction

import pytest

from exactcheck import api
from exactcheck.certificate.keys import PINNED
from tests.support import FROZEN


def test_every_frozen_certificate_opens_whole():
    result = api.verify(FROZEN, signers=[FROZEN / "signer.pub"])
    verdicts = {audit.folder.name: audit.verdict for audit in result.certificates}
    assert verdicts.pop("rational-enumeration-failures") == "counterexample"
    assert list(verdicts.values()) == ["valid"] * 11


@pytest.mark.parametrize("release", ["0.2.0", "0.3.0"])
def test_pickled_results_still_load(release):
    """A field that a later release adds to a result needs a default."""
    results = pickle.loads(gzip.decompress((FROZEN.parent / "pickles" / f"{release}.pickle.gz").read_bytes()))
    solved, report = results["solve"], results["referee"]
    assert (solved.ratio, solved.read.seller.value_column.name) == (Fraction(20, 21), "cost")
    assert [results[name].verdict for name in ("run", "certify", "verify", "referee")] == ["ok", *["valid"] * 3]
    for result in [*results.values(), *report.findings, *report.statements, *report.certificates.values()]:
        assert repr(result).startswith(type(result).__name__)
        assert all(hasattr(result, name) for name in getattr(result, "__dataclass_fields__", ()))


def test_release_keys_are_only_ever_added():
    assert set((FROZEN.parent / "release-keys.txt").read_text().split()) <= set(PINNED.read_text().split())


def test_the_public_names():
    released = "Enclosure InputError Unfinished certify hunt prove referee run solve tight tight_below verify"
    assert set(released.split()) <= set(api.__all__)
