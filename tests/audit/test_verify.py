"""Verdicts, and the faults that other checkers' users have reported."""

import json
import pickle
import shutil

import pytest

from exactcheck import api
from exactcheck.audit.coq import CoqAudit
from exactcheck.kernel.claims import worst
from tests.support import ROOT, compact, frozen

GOOD = frozen("rational-enumeration")


def with_record(contents, index, **changes):
    records = contents.records
    records[index] = compact(json.loads(records[index]) | changes)
    return contents.but(shards=[records[:5], records[5:]])


def test_a_step_with_an_empty_justification(signing, tmp_path):
    assert (
        signing.audit(signing.write(tmp_path / "c", with_record(frozen("identity"), 3, evidence=[]))).verdict
        == "invalid"
    )


def test_a_part_of_the_range_is_not_reported_as_the_whole(signing, tmp_path):
    audit = signing.audit(signing.write(tmp_path / "c", GOOD.but(shards=[GOOD.records[:-1]])))
    assert (audit.verdict, audit.cases) == ("incomplete", len(GOOD.records) - 1)


def test_an_incomplete_proof_does_not_pass(signing, tmp_path):
    proof = frozen("identity")
    assert signing.audit(signing.write(tmp_path / "c", proof.but(shards=[proof.records[:-1]]))).verdict == "incomplete"


@pytest.mark.parametrize("field", ["c0", "c1", "order", "D", "K"])
def test_no_field_is_read_and_then_ignored(field, signing, tmp_path):
    index = next(i for i, line in enumerate(GOOD.records) if '"D"' in line)
    audit = signing.audit(signing.write(tmp_path / "c", with_record(GOOD, index, **{field: "7"})))
    assert f'recorded {field} = "7"' in audit.problems[0].message


def test_a_trivial_input_does_not_loop(tmp_path, cli):
    assert cli("certify", "--alpha", "0", "--ratios", "inf", "--max-length", "1", "--out", tmp_path / "c").code == 0
    (tmp_path / "c" / "loop").symlink_to(tmp_path / "c")
    assert cli("verify", tmp_path / "c").code == 3


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_an_error_names_the_file_the_line_the_sequence_and_both_sides(jobs, signing, tmp_path, cli):
    record = json.loads(GOOD.records[7])
    result = cli("verify", signing.write(tmp_path / "c", with_record(GOOD, 7, y="1/7")), "--jobs", jobs)
    assert result.code == 1
    assert "records-00001.jsonl.gz, line 3\n" in result.out
    assert f"ratios ({record['r'].replace(',', ', ')})" in result.out
    assert f'recorded y = "1/7", but it must be "{record["y"]}"' in result.out


def test_nothing_to_check_is_incomplete(tmp_path, cli):
    assert cli("verify", tmp_path, "--json").json["verdict"] == "incomplete" == worst([])
    assert cli("verify", tmp_path / "absent").code == 2


def test_the_first_of_1_3_5_4_wins(signing, tmp_path, cli):
    steps = [
        (4, GOOD),
        (5, frozen("rational-enumeration-failures")),
        (3, GOOD.but(shards=[])),
        (1, with_record(GOOD, 0, t=9)),
    ]
    for code, contents in steps:
        signing.write(tmp_path / "deep" / str(code), contents)
        assert cli("verify", tmp_path).code == code


def test_a_bad_digest_after_a_missing_shard_is_still_found(signing, tmp_path):
    folder = signing.write(tmp_path / "c", with_record(GOOD, 0))
    (folder / "records-00000.jsonl.gz").unlink()
    (folder / "records-00001.jsonl.gz").write_bytes(b"x")
    assert signing.audit(folder).verdict == "invalid"


def test_a_wrong_record_before_a_missing_shard_is_still_found(signing, tmp_path):
    folder = signing.write(tmp_path / "c", with_record(GOOD, 0, t=9))
    (folder / "records-00001.jsonl.gz").unlink()
    assert signing.audit(folder).verdict == "invalid"


def test_small_shards_are_checked_together(signing, tmp_path, monkeypatch):
    monkeypatch.setattr("exactcheck.audit.checking.TASK_RECORDS", 7)
    monkeypatch.setattr("exactcheck.audit.checking.REPORT_SECONDS", float("inf"))
    folder, done = signing.write(tmp_path / "c", GOOD.but(shards=[[record] for record in GOOD.records])), []
    result = api.verify(folder, signers=[signing.public], progress=lambda cases, _: done.append(cases))
    assert (result.verdict, done) == ("valid", [*range(7, result.cases, 7), len(GOOD.records)])


def test_a_hypothesis_that_no_case_meets_is_reported_as_such(tmp_path, cli):
    api.certify(1, "1", 1, tmp_path / "c")
    text = cli("verify", tmp_path / "c", tmp_path / "c" / "manifest.json").text
    assert "under Proposition 5.6 not exercised" in text
    assert "1 certificate, 1 record" in text
    assert "establishes nothing about" in text


def test_a_certificate_counts_once_however_it_is_reached(signing, tmp_path):
    folder = signing.write(tmp_path / "all" / "c", GOOD)
    (tmp_path / "link").symlink_to(folder)
    (tmp_path / "up").symlink_to(folder.parent)
    ways = [folder, tmp_path / "link", tmp_path / "up", tmp_path / "link" / "manifest.json", folder / ".." / "c"]
    result = api.verify(*ways, signers=signing.public)
    assert (result.verdict, len(result.certificates), result.cases) == ("valid", 1, len(GOOD.records))


@pytest.mark.parametrize(("name", "remedy"), [("c.ZIP", "unpack it"), ("c.tar.gz", "unpack it"), ("c.txt", "folder")])
def test_a_file_in_place_of_a_folder(name, remedy, tmp_path, cli):
    (tmp_path / name).touch()
    result = cli("verify", tmp_path / name)
    assert (result.code, remedy in result.err) == (2, True)


def test_coq_sources_need_their_flag(cli):
    result = cli("verify", ROOT / "certificates" / "coq")
    assert (result.code, "--coq" in result.err) == (2, True)


def test_a_verification_can_be_pickled():
    result = api.verify("shipped:proof-lemma-5-2", "shipped:cover-k1", jobs=1)
    assert pickle.loads(pickle.dumps(result)).verdict == "valid"


def test_the_shipped_set(cli):
    result = cli("verify", "--json")
    assert (result.code, result.json["verdict"]) == (0, "valid")
    enumerations = [c for c in result.json["certificates"] if c["kind"].endswith("enumeration")]
    assert sum(c["cases"] for c in enumerations) >= 100_000
    for key in ("truncation_inequality", "proposition_5_6", "proposition_5_9", "beyond_both"):
        assert sum(c["counts"].get(key, 0) for c in enumerations) >= 2000
    assert sum(path.stat().st_size for path in (ROOT / "certificates").glob("*/*")) < 6 * 10**6


def test_a_missing_or_swapped_shipped_certificate_is_noticed(tmp_path, monkeypatch):
    folder = tmp_path / "certificates"
    shutil.copytree(ROOT / "certificates" / "cover-k1", folder / "cover-k1")
    shutil.copytree(ROOT / "certificates" / "cover-k1", folder / "cover-k2")
    (folder / "cover-k4").symlink_to("cover-k1")
    monkeypatch.setattr("exactcheck.audit.verify.shipped_folder", lambda: folder)
    verdicts = {audit.name: audit.verdict for audit in api.verify().certificates}
    assert [verdicts[f"cover-k{k}"] for k in (1, 2, 3, 4)] == ["valid", *["incomplete"] * 3]


def test_a_shipped_certificate_that_is_named_alone_is_held_to_its_pin(tmp_path, monkeypatch, cli):
    shutil.copytree(ROOT / "certificates" / "cover-k1", tmp_path / "cover-k1")
    shutil.copytree(ROOT / "certificates" / "cover-k1", tmp_path / "cover-k2")
    monkeypatch.setattr("exactcheck.audit.shipped.shipped_folder", lambda: tmp_path)
    for command in "verify", "show":
        assert [cli(command, name).code for name in ("shipped:cover-k1", "shipped:cover-k2")] == [0, 3]
    assert "not the certificate that the package ships" in cli("verify", tmp_path / "cover-k2").text


def test_a_certificate_directly_in_the_shipped_folder_is_not_skipped(tmp_path, monkeypatch):
    (tmp_path / "manifest.json").write_text("junk")
    monkeypatch.setattr("exactcheck.audit.verify.shipped_folder", lambda: tmp_path)
    assert api.verify(jobs=1).verdict == "invalid"


@pytest.mark.parametrize("below", [".", "coq", "supplement/certificates/proofs"])
@pytest.mark.parametrize("missing", [[], ["_CoqProject"], ["_CoqProject", "Theorems.v"]])
def test_a_changed_copy_of_the_coq_sources_is_never_passed_over(below, missing, tmp_path, monkeypatch):
    monkeypatch.setattr("exactcheck.audit.coq.find_coq", lambda *_: pytest.fail("Coq was given other sources"))
    shutil.copytree(ROOT / "certificates" / "coq", tmp_path / below, dirs_exist_ok=True)
    shutil.copytree(ROOT / "certificates" / "cover-k1", tmp_path / "cover-k1")
    (tmp_path / below / "Statements" / "Market.v").write_text("Axiom anything : False.")
    for name in missing:
        (tmp_path / below / name).unlink()
    assert api.verify(tmp_path).found_coq_sources
    assert api.verify(tmp_path, coq=True).coq.verdict in ("invalid", "incomplete")


def test_the_user_is_told_when_the_coq_sources_are_not_theirs(cli, monkeypatch):
    monkeypatch.setattr("exactcheck.audit.verify.audit_coq", lambda *_: CoqAudit("valid", "0.0"))
    assert "took the package's own" in cli("verify", "--coq", "shipped:cover-k1").text
    assert "took the package's own" not in cli("verify", "--coq", ROOT / "certificates" / "coq").text


def test_without_a_home_no_key_in_the_current_folder_is_ones_own(signing, tmp_path, monkeypatch):
    (tmp_path / "~/.config/exactcheck").mkdir(parents=True)
    (tmp_path / "~/.config/exactcheck/exactcheck.pub").write_text(signing.public)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("XDG_CONFIG_HOME")
    monkeypatch.setattr("os.path.expanduser", str)
    assert api.verify(signing.write(tmp_path / "c", GOOD)).verdict == "untrusted"
