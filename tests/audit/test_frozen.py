"""What a release wrote keeps opening. Never regenerate tests/frozen: add a folder for each new format."""

from exactcheck import api
from exactcheck.certificate.keys import PINNED
from tests.support import FROZEN


def test_every_frozen_certificate_opens_whole():
    result = api.verify(FROZEN, signers=[FROZEN / "signer.pub"])
    verdicts = {audit.folder.name: audit.verdict for audit in result.certificates}
    assert verdicts.pop("rational-enumeration-failures") == "counterexample"
    assert list(verdicts.values()) == ["valid"] * 11


def test_release_keys_are_only_ever_added():
    assert set((FROZEN.parent / "release-keys.txt").read_text().split()) <= set(PINNED.read_text().split())


def test_the_public_names():
    released = "Enclosure InputError Unfinished certify hunt prove referee run solve tight tight_below verify"
    assert set(released.split()) <= set(api.__all__)
