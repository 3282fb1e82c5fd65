"""Workers that crash or die, and systems that start them in other ways."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from functools import partial

import pytest

from exactcheck import api
from exactcheck.audit import checking, process
from exactcheck.audit.pool import start_workers
from tests.support import ROOT

PAIR = ("shipped:cover-k1", "shipped:proof-lemma-5-2")
check_shards = checking.check_shards


def die_on_a_cover(kind, *rest):
    return os._exit(1) if kind == "region-cover" else check_shards(kind, *rest)


def die_while_answering():
    def send_the_beginning(pipe, _):
        os.write(pipe.fileno(), pickle.dumps("only a part of this" * 100)[:50])
        os._exit(1)

    process.send = send_the_beginning
    raise ValueError("the answer")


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


@pytest.mark.parametrize("forks", [True, False])
def test_a_stopped_worker_is_not_waited_for(forks, monkeypatch):
    monkeypatch.setattr(process, "forks", lambda: forks)
    with pytest.raises(KeyboardInterrupt), start_workers(2, None, 2) as workers:
        [(_, pid)] = workers.run([("label", os.getpid)])
        os.kill(pid, signal.SIGSTOP)
        for _ in range(2):  # One of these is too large for the stopped worker's pipe.
            workers.submit(partial(len, bytes(2**20)))
        raise KeyboardInterrupt
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_with_few_files_allowed_the_work_is_still_done(method):
    script = (
        f"import multiprocessing, resource; multiprocessing.set_start_method({method!r})\n"
        "from exactcheck.audit.verify import verify\n"
        "for limit in 8, 12, 14, 20:\n"
        "    resource.setrlimit(resource.RLIMIT_NOFILE, (limit, 20))\n"
        f"    print(verify(*{PAIR}, 'shipped:alpha-100', jobs=3).verdict)"
    )
    result = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True)
    assert (result.stdout, result.stderr) == (b"valid\n" * 4, b"")


def test_a_worker_that_cannot_load_its_libraries_is_done_without(monkeypatch):
    monkeypatch.setattr(process, "forks", lambda: False)
    monkeypatch.setattr(process, "module_folders", list)
    with start_workers(2, None, 2) as workers:
        assert list(workers.run([("label", os.getpid)])) == [("label", os.getpid())]


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_script_needs_no_main_guard(method, tmp_path):
    (tmp_path / "script.py").write_text(
        f"import multiprocessing; multiprocessing.set_start_method({method!r}); print('started')\n"
        f"from exactcheck.audit.verify import verify; print(verify(*{PAIR}, jobs=2).verdict)"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    result = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, env=environment, capture_output=True)
    assert (result.stdout, result.stderr) == (b"started\nvalid\n", b"")


@pytest.mark.parametrize("obstacle", ["daemon", "os.pipe", "multiprocessing.process.BaseProcess.start"])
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
