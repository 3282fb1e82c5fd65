import json

import pytest
from hypothesis import settings

from exactcheck.audit.crashes import CRASH
from exactcheck.certificate.minisign import new_key
from exactcheck.cli import main
from tests.support import Outcome, Signing

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True, scope="session")
def throw_away_configuration(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CONFIG_HOME", str(tmp_path_factory.mktemp("config")))
        patch.setenv("COLUMNS", "110")
        yield


@pytest.fixture(scope="session")
def signing():
    return Signing(new_key())


@pytest.fixture
def cli(capsys):
    def call(*words, crashes=False):
        code = main([str(word) for word in words])
        out, err = capsys.readouterr()
        assert (CRASH in out + err) == crashes, out + err  # a crash exits with 3, which other tests expect
        return Outcome(code, out, err, json.loads(out) if "--json" in words else None)

    return call
