"""Workers that crash or die, and systems that start them in other ways."""

import multiprocessing
import os
import subprocess
import sys
import threading
from functools import partial
from multiprocessing.connection import Connection

import pytest

from exactcheck import api
from exactcheck.audit import checking
from exactcheck.audit.pool import start_workers
from tests.support import ROOT

PAIR = ("shipped:cover-k1", "shipped:proof-lemma-5-2")
check_shards = checking.check_shards


def die_on_a_cover(kind, *rest):
    return os._exit(1) if kind == "region-cover" else check_shards(kind, *rest)


def die_while_answering():
    def send_the_beginning(connection, _):
        os.write(connection.fileno(), (1000).to_bytes(4) + b"only a part of 1,000 bytes")
        os._exit(1)

    Connection._send = send_the_beginning


def never_end():
    threading.Event().wait()


def test_a_certificate_that_kills_its_worker_hides_no_other_verdict(monkeypatch):
    monkeypatch.setattr(checking, "check_shards", die_on_a_cover)
    first, *others = api.verify(*PAIR, "shipped:alpha-100", jobs=2).certificates
    assert (first.verdict, [audit.verdict for audit in others]) == ("incomplete", ["valid", "valid"])
    assert "a worker died" in first.problems[0].message


@pytest.mark.parametrize(("task", "cause"), [(partial(divmod, 1, 0), "ZeroDivision"), (die_while_answering, "died")])
def test_a_crash_in_a_worker_is_unfinished_work(task, cause):
    with pytest.raises(api.Unfinished, match=cause), start_workers(2, None, 2) as workers:
        list(workers.run([("label", task)]))


def test_busy_workers_are_not_waited_for():
    before = set(multiprocessing.active_children())
    with start_workers(2, None, 2) as workers:
        assert next(workers.run(enumerate([os.getpid, *[never_end] * 3])))[1] != os.getpid()
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_script_needs_no_main_guard(method, tmp_path):
    (tmp_path / "script.py").write_text(
        f"import multiprocessing; multiprocessing.set_start_method({method!r}); print('started')\n"
        f"from exactcheck.audit.verify import verify; print(verify(*{PAIR}, jobs=2).verdict)"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    result = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, env=environment, capture_output=True)
    assert (result.stdout, result.stderr) == (b"started\nvalid\n", b"")


@pytest.mark.parametrize("obstacle", ["daemon", "multiprocessing.Pipe", "multiprocessing.process.BaseProcess.start"])
def test_where_no_process_can_start_the_work_is_done_here(obstacle, monkeypatch):
    def refuse(*_, **__):
        raise OSError(38, "Function not implemented")

    if obstacle == "daemon":
        monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    else:
        monkeypatch.setattr(obstacle, refuse)
    with start_workers(2, None, 2) as workers:
        assert list(workers.run([("label", os.getpid)])) == [("label", os.getpid())]


def test_workers_need_no_semaphores(monkeypatch):
    monkeypatch.setattr("_multiprocessing.SemLock", None)
    assert api.verify(*PAIR, jobs=2).verdict == "valid"
