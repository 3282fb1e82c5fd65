"""A run that is interrupted, terminated or hung up leaves no process and no folder."""

import os
import select
import signal
import subprocess
import sys

import pytest

from tests.support import PROGRAM, ROOT

CALLERS = {
    "command": [*PROGRAM, "verify", "--coq", "certificates/coq"],
    "script": [sys.executable, "-c", "from exactcheck import api; api.verify('certificates/coq', coq=True)"],
}


@pytest.mark.parametrize(
    ("caller", "name"), [("command", "SIGINT"), ("command", "SIGTERM"), ("command", "SIGHUP"), ("script", "SIGTERM")]
)
def test_a_signal_stops_coq_and_leaves_nothing(stand_ins, tmp_path, caller, name):
    number, pipe, scratch = signal.Signals[name], tmp_path / "pipe", tmp_path / "scratch"
    os.mkfifo(pipe)
    scratch.mkdir()
    stand_ins(f"sleep 1000 > {pipe}; exit")  # The script's child holds the pipe open for as long as it lives.
    process = subprocess.Popen(
        CALLERS[caller],
        cwd=ROOT,
        env=os.environ | {"TMPDIR": str(scratch)},
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    )
    with pipe.open() as from_the_child:
        assert list(scratch.iterdir())
        process.send_signal(number)
        assert (process.communicate()[0], process.returncode) == (b"", 128 + number)
        assert select.select([from_the_child], [], [], 100)[0], "the child is still running"
    assert list(scratch.iterdir()) == []
