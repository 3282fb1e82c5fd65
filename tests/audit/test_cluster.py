"""A cluster's faults end in one line. tests/produce/test_certify.py has a cluster of separate processes."""

import pytest
from distributed import Client, LocalCluster

from exactcheck import api
from exactcheck.audit import cluster as ours

VERIFY = ("verify", "shipped:cover-k1", "--json", "--scheduler")


@pytest.fixture
def cluster(tmp_path):
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    with LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **local) as started:
        yield started


def test_a_scheduler_that_dies(cluster, tmp_path):
    def close(*_):
        for client in Client._instances:  # Connecting had all the time that it needed, and reconnecting gets none.
            client._timeout = 0
        cluster.close()

    with pytest.raises(api.Unfinished, match=r"the cluster at .* was lost.* give the same arguments again"):
        api.certify(1, "1,2", 2, tmp_path / "c", scheduler=cluster.scheduler_address, progress=close)


def test_a_cluster_of_another_version(cluster, cli, monkeypatch):
    def submit(*_, **__):
        raise RuntimeError("cannot deserialise\nTraceback (most recent call last):")

    def packages(version):
        return {"packages": {"python": "3", "distributed": version}}

    monkeypatch.setattr("distributed.Client.submit", submit)
    versions = {"client": packages("2026.1"), "scheduler": packages("2024.1"), "workers": {}}
    monkeypatch.setattr("distributed.Client.get_versions", lambda _: versions)
    result = cli(*VERIFY, cluster.scheduler_address)
    assert (result.code, "Traceback" in result.text) == (3, False)
    assert "the scheduler has distributed 2024.1, and this machine 2026.1" in result.out


def test_a_scheduler_that_is_gone(cluster, cli, monkeypatch):
    monkeypatch.setattr(ours, "PATIENCE", 0.3)
    address = cluster.scheduler_address
    cluster.close()
    result = cli(*VERIFY, address)
    assert (result.code, "cannot reach" in result.json["error"]) == (2, True)


def test_a_workers_threads_take_turns():
    assert ours.in_turn(ours.TURN.locked)
    assert not ours.TURN.locked()
