"""How records are split into shards, shards grouped into tasks, and tasks shared among jobs changes no verdict."""

import json
import os
import shutil
import sys
from itertools import pairwise
from random import Random

import pytest

from exactcheck import api
from exactcheck.audit import checking
from exactcheck.certificate.manifest import shard_name
from exactcheck.certificate.shards import digest, read_shard
from exactcheck.kernel.covers.cover import Cover
from exactcheck.kernel.objections import Undecided
from tests.support import compact, contents, frozen

RECORD_FAULTS = ("wrong", "says undecided", "undecidable")
SHARD_FAULTS = ("missing", "other digest", "not gzip")


@pytest.fixture(scope="module")
def at_the_edge(tmp_path_factory):
    """At α = 0 and β = 1 every step ends at y = 1, which no precision decides once a ratio is irrational."""
    return contents(api.certify(0, "1,sqrt(2)", 3, tmp_path_factory.mktemp("edge") / "c", beta=1, balls=True).folder)


def with_fault(records, index, fault):
    names = json.loads(records[index])["r"]
    if fault == "says undecided":
        return compact({"r": names, "step": "undecided"})
    return compact(json.loads(records[1]) | {"r": "7" if fault == "wrong" else names})


def write(signing, folder, original, faults, cuts):
    """`faults` are by record. A faulty shard holds that one record, and the others are split at `cuts`."""
    records = [
        with_fault(original.records, i, faults[i]) if faults.get(i) in RECORD_FAULTS else line
        for i, line in enumerate(original.records)
    ]
    alone = [i for i, fault in faults.items() if fault in SHARD_FAULTS]
    starts = sorted({0, len(records), *cuts, *alone, *(i + 1 for i in alone)})
    signing.write(folder, original.but(shards=[records[start:end] for start, end in pairwise(starts)]))
    manifest = (folder / "manifest.json").read_text()
    for i in alone:
        shard, other = folder / shard_name(starts.index(i)), b"not gzip"
        if faults[i] == "not gzip":
            manifest = manifest.replace(digest(shard.read_bytes()), digest(other))
        shard.unlink()
        if faults[i] != "missing":
            shard.write_bytes(other)
    signing.sign(folder, manifest.encode())
    return folder


def expected(faults, without_faults):
    """After a missing shard only digests are compared."""
    gap = min((i for i, fault in faults.items() if fault == "missing"), default=sys.maxsize)
    if any(fault == "other digest" or (fault in ("wrong", "not gzip") and i < gap) for i, fault in faults.items()):
        return "invalid"
    return "incomplete" if faults else without_faults


@pytest.mark.parametrize("seed", range(40))
def test_no_split_grouping_or_number_of_jobs_changes_a_verdict(seed, at_the_edge, signing, tmp_path, monkeypatch):
    random = Random(seed)
    original, without_faults = [
        (at_the_edge, "incomplete"),
        (at_the_edge, "incomplete"),
        (frozen("ball-enumeration"), "valid"),
        (frozen("rational-enumeration"), "valid"),
        (frozen("rational-enumeration-failures"), "counterexample"),
    ][seed % 5]
    count = len(original.records)
    kinds = ["wrong", *SHARD_FAULTS] + ["says undecided"] * (original.kind == "ball-enumeration")
    faults = {i: random.choice(kinds) for i in random.sample(range(count), seed // 5 % 4)}
    if original is at_the_edge:
        faults[[json.loads(line)["r"] for line in original.records].index("sqrt(2)")] = "undecidable"
    for cuts in [], range(count), random.sample(range(count), 3):
        folder = write(signing, tmp_path / "c", original, faults, cuts)
        for task_records, jobs in (8192, 1), (1, 1), (random.randint(1, 6), random.randint(2, 3)):
            monkeypatch.setattr(checking, "TASK_RECORDS", task_records)
            verdict = api.verify(folder, signers=[signing.public], jobs=jobs).verdict
            assert verdict == expected(faults, without_faults), (faults, cuts, task_records, jobs)


@pytest.mark.parametrize(("later", "verdict"), [(None, "incomplete"), ("not gzip", "invalid"), ("wrong", "invalid")])
def test_what_follows_an_undecidable_record(later, verdict, at_the_edge, signing, tmp_path):
    index = [json.loads(line)["r"] for line in at_the_edge.records].index("sqrt(2)")
    folder = write(signing, tmp_path / "c", at_the_edge, {index: "undecidable", index + 1: later}, [])
    assert signing.audit(folder).verdict == verdict


def test_a_kind_that_gives_up_at_once_hides_no_damage(signing, tmp_path, monkeypatch):
    def give_up(*_):
        raise Undecided("too wide")

    monkeypatch.setattr(Cover, "check", give_up)
    for faults, verdict in ({}, "incomplete"), ({1: "not gzip"}, "invalid"):
        assert signing.audit(write(signing, tmp_path / "c", frozen("region-cover"), faults, [])).verdict == verdict


def write_manifest(signing, folder, digests):
    claim = frozen("rational-enumeration").claim | {"max_length": 12}
    listed = [{"name": shard_name(i), "records": 1, "sha256": each} for i, each in enumerate(digests)]
    manifest = {"format": 1, "kind": "rational-enumeration", "claim": claim, "shards": listed}
    signing.sign(folder, (json.dumps(manifest, indent=2) + "\n").encode())


@pytest.fixture
def shards_read(monkeypatch):
    names = []
    monkeypatch.setattr(checking, "read_shard", lambda at, shard: names.append(shard.name) or read_shard(at, shard))
    return names


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize(("last", "verdict", "reads"), [(b"one", "incomplete", 2), (b"two", "invalid", 3)])
def test_links_to_one_file_cost_one_reading(link, last, verdict, reads, signing, tmp_path, shards_read):
    (tmp_path / "file").write_bytes(b"one")
    for number in range(1, 50):
        link(tmp_path / "file", tmp_path / shard_name(number))
    write_manifest(signing, tmp_path, [digest(b"one")] * 49 + [digest(last)])
    assert (signing.audit(tmp_path).verdict, len(shards_read)) == (verdict, reads)


def test_sparse_files_cost_little(signing, tmp_path, shards_read, monkeypatch):
    monkeypatch.setattr(checking, "MAX_HOLE_BYTES", 2**21)
    for number in range(1, 50):
        (shard := tmp_path / shard_name(number)).touch()
        os.truncate(shard, 2**20)
    if shard.stat().st_blocks > 8:
        pytest.skip("this file system has no sparse files")
    write_manifest(signing, tmp_path, [digest(bytes(2**20))] * 50)
    assert (signing.audit(tmp_path).verdict, len(shards_read)) == ("incomplete", 4)


def test_certificates_share_only_so_much_by_links(signing, tmp_path, cli, monkeypatch):
    first = signing.write(tmp_path / "a", frozen("market"))
    shutil.copytree(first, tmp_path / "b", copy_function=os.link)
    size = sum(path.stat().st_size for path in first.iterdir())
    for limit, paths, code in (size, [tmp_path], 0), (size - 1, [tmp_path], 2), (0, [first, tmp_path / "b"], 0):
        monkeypatch.setattr("exactcheck.certificate.search.MAX_SHARED_BYTES", limit)
        assert cli("verify", *paths, "--signer", signing.public, "--jobs", "1").code == code


@pytest.mark.parametrize(
    ("name", "missing", "said"),
    [
        ("rational-enumeration", 1, "The later records were not checked"),
        ("rational-enumeration", -1, None),
        ("region-cover", -1, "its records were not checked"),
    ],
)
def test_a_missing_shard_says_what_went_unchecked(name, missing, said, signing, tmp_path):
    given = frozen(name)
    [problem] = signing.audit(write(signing, tmp_path, given, {missing % len(given.records): "missing"}, [])).problems
    assert problem.message.endswith(said or "names unchanged")


def test_absent_shards_cost_linear_work(signing, tmp_path, cli):
    """Work is counted in lines of Python run, which a busy machine does not distort."""

    def lines_run(shards):
        write_manifest(signing, tmp_path, ["0" * 64] * shards)
        count, earlier = 0, sys.gettrace()

        def trace(*_):
            nonlocal count
            count += 1
            return trace

        sys.settrace(trace)
        try:
            result = cli("verify", tmp_path, "--details", "--jobs", "1")
        finally:
            sys.settrace(earlier)
        assert (result.code, result.text.count("the file is missing")) == (3, shards)
        return count

    lines_run(1)  # The first run also imports.
    assert lines_run(800) < 4.2 * lines_run(200)


def test_progress_moves_within_one_task(signing, tmp_path, monkeypatch):
    monkeypatch.setattr(checking, "REPORT_SECONDS", 0)
    whole, done = frozen("ball-enumeration"), []
    folder = signing.write(tmp_path / "c", whole.but(shards=[whole.records]))
    result = api.verify(folder, signers=[signing.public], progress=lambda cases, _: done.append(cases))
    assert (result.verdict, done) == ("valid", [*range(len(whole.records) + 1)])
    with pytest.raises(ZeroDivisionError):  # The caller's error is not laid on the certificate.
        api.verify(folder, progress=lambda *_: 1 / 0)
