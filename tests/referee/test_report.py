"""Statuses and the verdict follow the evidence, and nothing else."""

import re
import shutil
from dataclasses import replace

import pytest
from msgspec import structs

from exactcheck import api
from exactcheck.audit.coq import CoqAudit
from exactcheck.referee import evidence
from exactcheck.referee.check import Check, Disagreement
from exactcheck.referee.notes import read_notes
from exactcheck.referee.report import assemble
from tests.support import ROOT


def rows(report):
    return {row.number: row for row in report.statements}


def having(report, status):
    return {row.number for row in report.statements if row.status == status}


def without(established, *names):
    return replace(established, audits={name: audit for name, audit in established.audits.items() if name not in names})


def test_the_statuses_without_coq(report):
    assert report.verdict == "valid"
    assert all(row.evidence or row.reason for row in report.statements)
    assert all(finding.confirmed for finding in report.findings)
    equations = {"Equation (13)", "Equation (15), identity", "Equation (18)", "Equation (23)"}
    assert having(report, "refuted") == {"Lemma 4.4", "Theorem 5.11", *equations}
    assert having(report, "proved") == {"Equation (10)", "Equation (15)", *(f"Lemma 5.{n}" for n in (2, 5, 7, 8))}
    assert having(report, "gap") == {"Proposition 3.1", "Theorem 4.6", "Proposition 5.6", "Proposition 5.9"}
    assert (having(report, "cited"), having(report, "unchecked")) == ({"Theorem 4.5"}, {"Lemma 3.4", "Theorem 3.5"})
    assert not any(theorem.checked or theorem.statement for row in report.statements for theorem in row.coq)


def test_a_printed_proof_is_flagged_only_for_what_needs_a_repair(report):
    proofs = {number: row.printed_proof for number, row in rows(report).items()}
    assert (proofs["Lemma 3.3"], proofs["Proposition 5.4"]) == ("gap", "minor gap")
    assert proofs["Theorem 6.2"] == "no fault found"
    assert rows(report)["Lemma 3.4"].flagged_premises == ["Lemma 3.3"]  # and not (18)
    assert proofs["Theorem 5.12"] == "flagged premise"


def test_released_findings_keep_their_numbers(report):
    places = "4.4 5.9 5.11 (3) (18) 4.4 5.6 5.6 5.9 5.9 3.4 5.2 6.2 1 2 5.9 5.11"
    released = [(f"F{n}", place) for n, place in enumerate(places.split(), 1)]
    assert [(finding.id, finding.subject.split()[1]) for finding in report.findings[:17]] == released


def accepting_all_but(name, established, accepted):
    others = replace(accepted, theorems=[theorem for theorem in accepted.theorems if theorem.name != name])
    return assemble(read_notes(), replace(established, coq=others))


def test_the_verdict_without_coq_claims_no_proof(report):
    truth, first_half, repaired, second_half, run = report.summary
    assert "It was not checked this time: the checked letter is docs/report.md" in truth
    assert "is true" not in truth
    assert "argument breaks at Lemma 4.4, and needs repairs in Lemma 3.3, " in first_half
    assert "Coq has not checked" in repaired
    assert "which is no proof. We certify a market of 178 × 178 types" in second_half
    assert "did not run Coq" in run


def test_coq_proves_a_statement_and_leaves_its_printed_proof_alone(report, coq_report):
    assert coq_report.summary[0].startswith("The theorem is true")
    assert coq_report.summary[1] == report.summary[1]
    row = rows(coq_report)["Proposition 5.6"]
    assert (row.status, row.printed_proof) == ("proved", "gap")
    assert "Definition Truncation_dominates" in row.coq[0].statement
    assert [r.printed_proof for r in coq_report.statements] == [r.printed_proof for r in report.statements]
    assert having(coq_report, "refuted") == having(report, "refuted")


@pytest.mark.parametrize("name", ["theorem_5_12_by_algorithm_2", "ironing_construction", "theorem_4_6"])
def test_the_plan_holds_only_if_coq_checked_it_and_each_repair(name, established, accepted, report, coq_report):
    assert coq_report.summary[2].startswith("The paper's plan holds once it is repaired")
    assert accepting_all_but(name, established, accepted).summary[2] == report.summary[2]


@pytest.mark.parametrize("unproved", [None, "Proposition 6.1", "Section 6, SB", "Section 6, order"])
def test_section_6_is_right_only_if_coq_checked_each_of_its_rows(unproved, established, accepted):
    notes = read_notes()
    entries = {
        number: structs.replace(entry, coq=() if number == unproved else ("theorem_6_2",))
        for number, entry in notes.entries.items()
    }
    second_half = assemble(replace(notes, entries=entries), replace(established, coq=accepted)).summary[3]
    assert ("is right" in second_half, "not all of Section 6" in second_half) == (not unproved, bool(unproved))


def test_a_serious_finding_on_section_6_goes_to_the_second_half(established, report):
    notes = read_notes()
    worse = [structs.replace(s, consequence="local repair") if s.id == "F25" else s for s in notes.suspicions]
    summary = assemble(replace(notes, suspicions=worse), established).summary
    assert (summary[1], "needs repairs in Proposition 6.1." in summary[3]) == (report.summary[1], True)


def test_more_than_half_is_claimed_only_if_coq_checked_it(established, accepted, coq_report):
    assert "SB > FB/2" in coq_report.summary[0]
    settled = {finding.id: [theorem.name for theorem in finding.coq] for finding in coq_report.findings}
    assert ("more_than_half" in settled["F18"], settled["F29"]) == (True, ["more_than_half_unbounded"])
    truth = accepting_all_but("more_than_half", established, accepted).summary[0]
    assert (truth.startswith("The theorem is true"), "SB > FB/2" in truth) == (True, False)


def test_a_theorem_that_says_less_proves_no_row(established, accepted):
    notes = read_notes()
    entry = structs.replace(
        notes.entries["Lemma 3.4"], coq=(), coq_related=("theorem_5_12",), coq_note="It says other things."
    )
    [row] = assemble(notes, replace(established, coq=accepted), [entry]).statements
    assert (row.status, row.coq[0].checked, row.coq_note) == ("unchecked", True, "It says other things.")


def test_a_place_with_one_unproved_repair_is_not_called_checked(established, accepted):
    notes = read_notes()
    suspicions = [
        structs.replace(suspicion, coq=()) if suspicion.id == "F21" else suspicion for suspicion in notes.suspicions
    ]
    repaired = assemble(replace(notes, suspicions=suspicions), replace(established, coq=accepted)).summary[2]
    assert "Coq has not checked" in repaired


def test_a_theorem_that_coq_did_not_list_counts_for_nothing(established, accepted):
    report = accepting_all_but("theorem_5_12", established, accepted)
    assert having(report, "proved").isdisjoint({"Theorem 5.12", "Theorem 1.1"})
    assert "is true" not in report.summary[0]


@pytest.mark.parametrize("verdict", ["invalid", "incomplete"])
def test_a_failed_coq_audit_counts_for_nothing(verdict, established, accepted, report):
    failed = assemble(read_notes(), replace(established, coq=replace(accepted, verdict=verdict)))
    assert failed.verdict == verdict
    assert having(failed, "proved") == having(report, "proved")
    assert "no verdict" in failed.summary[0]
    assert re.findall(r"Coq checked (\w+)", " ".join(failed.summary)) == []


@pytest.mark.parametrize(
    ("number", "name"),
    [
        ("Lemma 4.4", "witness-ironing-raises-ratio"),
        ("Lemma 5.8", "proof-lemma-5-8"),
        ("Lemma 5.3", "alpha-0"),
        ("Theorem 5.11", "witness-undominated-at-zero"),
    ],
)
def test_a_row_falls_back_with_its_certificate(number, name, established):
    report = assemble(read_notes(), without(established, name))
    assert (report.verdict, rows(report)[number].standing) == ("incomplete", "unchecked")


def test_no_sentence_outlives_its_evidence(established):
    others = set(established.audits) - {"market-below-2-over-e"}
    summary = " ".join(assemble(read_notes(), without(established, *others)).summary)
    assert "no verdict" in summary
    assert [words for words in ("SB/FB <", "Lemma 4.4", "Theorem 5.11", "samples") if words in summary] == []


def test_only_the_pinned_set_is_evidence_and_all_of_it_must_verify(tmp_path, cli, monkeypatch):
    copy = shutil.copytree(ROOT / "certificates", tmp_path / "set")
    shutil.copytree(copy / "alpha-0", copy / "again")
    api.certify(1, "1/20,2", 3, copy / "other-beta", beta=1, jobs=1)
    for folder in copy.glob("alpha-[1-9]*"):
        (folder / "records-00000.jsonl.gz").write_bytes(b"x")
    monkeypatch.setattr("exactcheck.referee.report.audit_coq", lambda *_: CoqAudit(problems=["no Coq here"]))
    result = cli("referee", "--only", "5.10", "--certificates", copy, "--coq")
    balls = api.verify("shipped:alpha-0", "shipped:balls-alpha-pi", "shipped:balls-alpha-sqrt2", jobs=1)
    assert result.code == 1
    assert f"no run fails. [{balls.cases:,} cases]" in result.text
    assert "no Coq here" in result.text
    assert "other-beta" not in result.text


def test_a_witness_takes_its_numbers_from_the_audit(established):
    name = "witness-trade-above-diagonal"
    tally = established.audits[name].tally
    changed = replace(established.audits[name], tally=replace(tally, values=tally.values | {"left side": "-77/5"}))
    report = assemble(read_notes(), replace(established, audits=established.audits | {name: changed}))
    assert report.findings[3].witness.summary.endswith("the objective is 3/8. In fact it is −77/5.")


def test_a_witness_whose_records_have_gone_since_its_audit_confirms_nothing(established, report, tmp_path):
    name = "witness-trade-above-diagonal"
    assert "the seller {0: 1/2, 1: 1/2} and the buyer {0: 1/2, 1: 1/2}" in report.findings[3].witness.summary
    moved = replace(established.audits[name], folder=tmp_path)
    later = assemble(read_notes(), replace(established, audits=established.audits | {name: moved}))
    assert (later.verdict, later.findings[3].confirmed) == ("incomplete", False)


def test_slips_have_one_standard(coq_report):
    """A minor finding that only corrects a statement leaves it proved, and the row's note names the finding."""
    slips = {"Lemma 3.4": "F11", "Equation (3)": "F4", "Equation (5)": "F4", "Lemma 5.2": "F12", "Algorithm 2": "F15"}
    slips |= {f"Proposition 5.{n}": "F33" for n in (4, 6, 9)}
    for number, slip in slips.items():
        row = rows(coq_report)[number]
        assert (row.status, slip in row.findings, slip in row.coq_note) == ("proved", True, True), number


def test_an_example_that_does_not_reproduce_confirms_nothing(established, monkeypatch):
    monkeypatch.setitem(evidence.EXAMPLES, "identity_15_fails", fails)
    report = assemble(read_notes(), replace(established, examples={}))
    assert (report.verdict, report.findings[6].confirmed) == ("incomplete", False)
    assert rows(report)["Equation (15), identity"].status == "unchecked"


def test_a_repair_that_does_not_reproduce_leaves_no_verdict(established):
    failed = established.results | {"repaired_ironing_loses_little": "it does not hold here"}
    report = assemble(read_notes(), replace(established, results=failed))
    assert (report.verdict, report.findings[0].confirmed) == ("incomplete", True)


def fails():
    raise Disagreement("here")


@pytest.mark.parametrize("check", [fails, lambda: 0])
def test_a_failed_or_vacuous_check_is_no_evidence(check, monkeypatch):
    monkeypatch.setitem(evidence.CHECKS, "check", Check("It holds.", check))
    piece = evidence.live(evidence.Established({}), "check", "command", "checked")
    assert (piece.shows, piece.reproduced) == (None, False)
