"""The evidence is gathered once. Coq's audit is a stand-in, so that these tests need no Coq."""

from dataclasses import replace

import pytest

from exactcheck.audit.coq import CoqAudit, CoqTheorem, shipped_claims
from exactcheck.referee.reading import read
from exactcheck.referee.report import assemble, gather


@pytest.fixture(scope="session")
def claims():
    named = {name: f"Definition {name.capitalize()}" for entry in read().entries.values() for name in entry.coq}
    return named | shipped_claims()


@pytest.fixture(scope="session")
def record(claims):
    return replace(gather(None, None, coq=False, progress=None), shipped_theorems=list(claims))


@pytest.fixture(scope="session")
def report(record):
    return assemble(read(), record)


@pytest.fixture(scope="session")
def accepted(claims):
    return CoqAudit("valid", "0.0", [CoqTheorem(name, [], text) for name, text in claims.items()])


@pytest.fixture(scope="session")
def coq_report(record, accepted):
    return assemble(read(), replace(record, coq=accepted))


@pytest.fixture
def referee(cli, record, accepted, monkeypatch):
    """The command, on the evidence already gathered."""

    def gathered(certificates, jobs, coq, progress):
        return replace(record, coq=accepted if coq else None)

    monkeypatch.setattr("exactcheck.referee.report.gather", gathered)
    return lambda *words: cli("referee", *words)
