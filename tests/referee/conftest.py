"""The evidence is gathered once. Coq's audit is a stand-in, so that these tests need no Coq."""

from dataclasses import replace

import pytest

from exactcheck.audit.coq import CoqAudit, CoqTheorem, shipped_claims
from exactcheck.referee.notes import read_notes
from exactcheck.referee.report import assemble, gather


@pytest.fixture(scope="session")
def established():
    return gather(None, None, coq=False, progress=None)


@pytest.fixture(scope="session")
def report(established):
    return assemble(read_notes(), established)


@pytest.fixture(scope="session")
def accepted():
    return CoqAudit("valid", "0.0", [CoqTheorem(name, [], text) for name, text in shipped_claims().items()])


@pytest.fixture(scope="session")
def coq_report(established, accepted):
    return assemble(read_notes(), replace(established, coq=accepted))


@pytest.fixture
def referee(cli, established, accepted, monkeypatch):
    """The command, on the evidence already gathered."""

    def gathered(certificates, jobs, coq, progress):
        return replace(established, coq=accepted if coq else None)

    monkeypatch.setattr("exactcheck.referee.report.gather", gathered)
    return lambda *words: cli("referee", *words)
