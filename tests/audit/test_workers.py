"""Workers that crash or die, and systems that start them in other ways."""

import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import pytest

from exactcheck import api
from exactcheck.audit import verify, workers
from tests.support import ROOT

PAIR = ("shipped:cover-k1", "shipped:proof-lemma-5-2")
check_shards = verify.check_shards


def die_on_a_cover(kind, *rest):
    return os._exit(1) if kind == "region-cover" else check_shards(kind, *rest)


def test_a_certificate_that_kills_its_worker_hides_no_other_verdict(monkeypatch):
    monkeypatch.setattr(verify, "check_shards", die_on_a_cover)
    first, *others = api.verify(*PAIR, "shipped:alpha-100", jobs=2).certificates
    assert (first.verdict, [audit.verdict for audit in others]) == ("incomplete", ["valid", "valid"])
    assert "a worker died" in first.problems[0].message


def test_a_crash_in_a_worker_is_unfinished_work():
    with pytest.raises(api.Unfinished, match="ZeroDivisionError"), workers.start_workers(2, None, 2) as pool:
        list(pool.run([("label", partial(divmod, 1, 0))]))


@pytest.mark.parametrize("method", sorted({"spawn", "forkserver"} & set(multiprocessing.get_all_start_methods())))
def test_a_script_needs_no_main_guard(method, tmp_path):
    (tmp_path / "script.py").write_text(
        f"import multiprocessing; multiprocessing.set_start_method({method!r}); print('started')\n"
        f"from exactcheck.audit.verify import verify; print(verify(*{PAIR}, jobs=2).verdict)"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    result = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, env=environment, capture_output=True)
    assert (result.stdout, result.stderr) == (b"started\nvalid\n", b"")


def test_windows_gets_at_most_61_processes(monkeypatch):
    monkeypatch.setattr("sys.platform", "win32")
    with workers.start_workers(128, None, 1000) as pool:
        assert pool.count == 61


@pytest.mark.parametrize("obstacle", ["daemon", "no semaphores"])
def test_where_no_process_can_start_the_work_is_done_here(obstacle, monkeypatch):
    def refuse(*_, **__):
        raise OSError(38, "Function not implemented")

    if obstacle == "daemon":
        monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    else:
        monkeypatch.setattr(ProcessPoolExecutor, "__init__", refuse)
    assert api.verify(*PAIR, jobs=2).verdict == "valid"
