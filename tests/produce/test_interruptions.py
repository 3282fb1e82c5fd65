"""A run that is stopped leaves no process and no half of a file, and resumes."""

import os
import pty
import signal
import subprocess
import sys

import psutil
import pytest

from exactcheck import api
from exactcheck.audit.signals import STOP_SIGNALS
from exactcheck.produce import certify, draft
from tests.support import ROOT, contents

ALPHA, RATIOS, LENGTH, SHARD_RECORDS = "1", "1/20,1/4,1/2,1,3/2,2,3,5", 4, 20
# The command line, which stops in the middle of writing its fourth shard until its input is closed.
PAUSING = f"""
import multiprocessing, pathlib, sys
from exactcheck.cli import main
from exactcheck.produce import certify

def pause(temporary, target, replace=pathlib.Path.replace):
    if target.name.startswith("records-00003"):
        print("paused", flush=True)
        sys.stdin.read()
    return replace(temporary, target)

multiprocessing.set_start_method(sys.argv[1])
certify.SHARD_RECORDS, pathlib.Path.replace = {SHARD_RECORDS}, pause
sys.exit(main(sys.argv[2:]))
"""


@pytest.fixture
def paused(tmp_path):
    def start(method="fork", ignored=None, stderr=subprocess.PIPE):
        def set_signals():
            for number in STOP_SIGNALS:
                signal.signal(number, signal.SIG_IGN if number == ignored else signal.SIG_DFL)

        words = f"certify --alpha {ALPHA} --ratios {RATIOS} --max-length {LENGTH} --jobs 2 --out".split()
        process = subprocess.Popen(
            [sys.executable, "-c", PAUSING, method, *words, tmp_path / "c"],
            cwd=ROOT,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stderr,
            text=True,
            start_new_session=True,
            preexec_fn=set_signals,
        )
        assert "paused\n" in iter(process.stdout.readline, "")
        assert len(psutil.Process(process.pid).children()) >= 2
        return process

    return start


def ending(process):
    """The exit code and the errors. The pipes close only once every process that the run started has gone too."""
    errors = process.communicate()[1]
    return process.returncode, errors


@pytest.fixture
def resumes(tmp_path, monkeypatch):
    def check():
        monkeypatch.setattr(certify, "SHARD_RECORDS", SHARD_RECORDS)
        assert api.verify(tmp_path / "c").verdict == "incomplete"
        assert api.certify(ALPHA, RATIOS, LENGTH, tmp_path / "c", jobs=1).resumed_cases >= 3 * SHARD_RECORDS
        assert contents(tmp_path / "c") == contents(api.certify(ALPHA, RATIOS, LENGTH, tmp_path / "d", jobs=1).folder)

    return check


@pytest.mark.parametrize(("method", "send"), [("fork", os.kill), ("fork", os.killpg), ("spawn", os.killpg)])
@pytest.mark.parametrize("number", STOP_SIGNALS)
def test_a_signal(number, method, send, paused, tmp_path):
    process = paused(method)
    send(process.pid, number)
    message = "exactcheck: interrupted. Finished shards are kept: the same command resumes.\n"
    assert ending(process) == (128 + number, message)
    assert not list(tmp_path.rglob("*.tmp"))


def test_nohup(paused):
    process = paused(ignored=signal.SIGHUP)
    os.killpg(process.pid, signal.SIGHUP)
    assert ending(process) == (0, "")


def test_a_terminal_that_hung_up(paused, resumes):
    ours, terminal = pty.openpty()
    process = paused(stderr=terminal)
    os.close(ours)
    os.close(terminal)
    os.killpg(process.pid, signal.SIGHUP)
    assert ending(process) == (129, None)
    resumes()


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_killed_parent(method, paused, resumes):
    process = paused(method)
    process.kill()
    assert ending(process) == (-signal.SIGKILL, "")
    resumes()


def test_a_killed_worker(paused, resumes):
    process = paused()
    psutil.Process(process.pid).children()[0].kill()
    code, errors = ending(process)
    assert (code, "a worker died" in errors) == (3, True)
    resumes()


@pytest.mark.parametrize("at", ["records-00000.jsonl.gz", "manifest.json"])
def test_a_certificate_that_is_made_in_one_piece_leaves_no_folder(at, tmp_path, monkeypatch, cli):
    def write_or_stop(path, *rest, write=draft.write_whole):
        if path.name == at:
            signal.raise_signal(signal.SIGTERM)
        write(path, *rest)

    monkeypatch.setattr(draft, "write_whole", write_or_stop)
    assert cli("tight", "--below", "0.7", "--out", tmp_path / "c").code == 143
    assert list(tmp_path.iterdir()) == []
