"""Writing, resuming, and spreading the work."""

import errno
import json
import os
import signal
import subprocess
import sys

import pytest
from distributed import Client

from exactcheck import api
from exactcheck.produce import certify, draft
from tests.support import FROZEN, ROOT, contents

WORKLOAD = ("1", "1/20,1/4,1/2,1,3/2,2,3,5")


def words(folder, length=7):
    return [
        "certify",
        "--alpha",
        WORKLOAD[0],
        "--ratios",
        WORKLOAD[1],
        "--max-length",
        str(length),
        "--out",
        str(folder),
    ]


def digests(folder):
    return (folder / "manifest.json").read_bytes()


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    return api.certify(*WORKLOAD, 7, tmp_path_factory.mktemp("reference") / "c").folder


def test_a_counterexample_is_recorded_and_reported(tmp_path, cli):
    result = cli(
        "certify", "--alpha", "1/2", "--beta", "1", "--ratios", "1/2,4,6", "--max-length", "3", "--out", tmp_path / "c"
    )
    assert result.code == 5 == cli("verify", tmp_path / "c").code
    assert result.out.startswith("Certifying 25 cases.")
    assert "fails at b = 4" in cli("show", tmp_path / "c", "--ratios", "1/2,6,4").out


def test_undecided_cases_make_it_incomplete(tmp_path, cli):
    result = cli(
        "certify",
        "--alpha",
        "sqrt(2)",
        "--ratios",
        "sqrt(1/50)",
        "--max-length",
        "1",
        "--balls",
        "--out",
        tmp_path / "c",
    )
    assert (
        result.code == 3 == cli("verify", tmp_path / "c").code == cli("show", tmp_path / "c", "--ratios", "√0.02").code
    )


def test_nothing_is_overwritten(tmp_path, cli):
    assert cli(*words(tmp_path / "c", 1)).code == 0
    before = digests(tmp_path / "c")
    for place in (tmp_path / "c", tmp_path, tmp_path / "c" / "manifest.json"):
        assert cli(*words(place, 2)).code == 2
    assert digests(tmp_path / "c") == before


def test_the_records_do_not_depend_on_jobs(tmp_path, monkeypatch):
    monkeypatch.setattr(certify, "SHARD_RECORDS", 50)
    one, three = (contents(api.certify(*WORKLOAD, 3, tmp_path / str(jobs), jobs=jobs).folder) for jobs in (1, 3))
    assert one == three
    assert len(one.shards) > 5


def test_numbers_far_past_4300_digits(tmp_path, cli):
    assert (
        cli("certify", "--alpha", "1", "--ratios", "1e-20000,1", "--max-length", "3", "--out", tmp_path / "c").code == 0
    )
    assert cli("verify", tmp_path / "c").code == 0 == cli("show", tmp_path / "c", "--ratios", "1e-20000,1").code


def test_a_full_disk_loses_no_finished_shard(tmp_path, monkeypatch, cli):
    monkeypatch.setattr(certify, "SHARD_RECORDS", 50)
    folder, write = tmp_path / "c", draft.write_whole

    def full(path, *rest):
        if path.name.startswith("records-00004"):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        write(path, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(draft, "write_whole", full)
        result = cli(*words(folder, 3))
    assert result.code == 3 == cli("verify", folder).code
    assert "No space left" in result.err
    assert cli(*words(folder, 2)).code == 2  # another claim
    (folder / "records-00001.jsonl.gz").write_bytes(b"damaged")
    assert cli(*words(folder, 3), "--json").json["resumed_cases"] == 150
    assert contents(folder) == contents(api.certify(*WORKLOAD, 3, tmp_path / "whole").folder)
    assert cli("verify", folder).code == 0


@pytest.fixture
def cluster(tmp_path):
    def start(*words):
        command = [sys.executable, "-m", "dask", *words, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", tmp_path / "scheduler.json"]
        environment = os.environ | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
        processes.append(subprocess.Popen(command, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL))

    processes = []
    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--nthreads", "1", "--no-nanny")
        with Client(scheduler_file=tmp_path / "scheduler.json", timeout=600) as client:
            client.wait_for_workers(2)
        yield json.loads((tmp_path / "scheduler.json").read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.parametrize("dies_in", ["certify", "verify"])
def test_a_cluster_survives_the_death_of_a_worker(dies_in, cluster, tmp_path, reference):
    address, workers = cluster

    def kill_one(done, total):
        if done > total // 4:
            workers[0].kill()

    if dies_in == "certify":
        api.certify(*WORKLOAD, 7, tmp_path / "c", scheduler=address, progress=kill_one)
        assert digests(tmp_path / "c") == digests(reference)
    else:
        result = api.verify(reference, scheduler=address, progress=kill_one)
        assert (result.verdict, result.cases) == ("valid", 846_431)
        assert api.verify(FROZEN, scheduler=address).verdict == "counterexample"
    assert workers[0].wait() == -signal.SIGKILL


def test_a_scheduler_needs_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = cli("verify", "shipped:cover-k1", "--scheduler", "tcp://127.0.0.1:1")
    assert result.code == 2
    assert "[cluster]" in result.err
