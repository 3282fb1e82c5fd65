"""The report in a terminal, in JSON and as a letter."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from html import unescape
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from exactcheck.referee import letter
from exactcheck.referee.formulas import DISPLAY
from exactcheck.referee.notes import read_notes
from exactcheck.referee.report import assemble
from tests.support import ROOT


def test_no_line_has_to_break_at_80_columns(referee, coq_report, monkeypatch):
    notes = read_notes()
    monkeypatch.setattr("exactcheck.referee.report.read_notes", lambda: notes)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    overview = referee().out.splitlines()
    assert len(overview) <= 150
    text = " ".join(" ".join(overview).split())
    assert [f.id for f in coq_report.findings if f"{f.id} {f.where}: {f.headline}" not in text] == []
    in_full = [referee("--coq", "--only", row.number).out for row in coq_report.statements]
    assert [line for line in overview + "".join(in_full).splitlines() if len(line) > 80] == []


def test_one_finding_in_full(referee):
    result = referee("--only", "f4")
    assert result.code == 0
    assert "GFT + αΛ_D - β·FB = Σ_b f_B(b) H(b;x)." in result.text
    assert "Depends on: Equation (4)." in result.text
    assert "By (3) the objective is 3/8. In fact it is −9/8." in result.text


def test_a_coq_statement_is_shown_only_once_it_is_checked(referee):
    assert "Definition Theorem_5_12" in referee("--only", "5.12", "--coq").out
    assert re.search(r"Proposition 5\.9 .* proved +Coq, with a note +gap", referee("--coq").out)
    unchecked = referee("--only", "5.12").text
    assert re.search(r"In Coq: theorem_5_12, .* \(shipped, and not checked in this run\)", unchecked)
    assert "Definition Theorem_5_12" not in unchecked


def test_json_keeps_the_released_keys(referee):
    result = referee("--json").json
    assert (result["verdict"], len(result["summary"]), result["coq"]) == ("valid", 5, None)
    row = next(row for row in result["statements"] if row["label"] == "lem:Lagrangian")
    released = "label number title statement status standing printed_proof reason evidence findings command"
    assert set(released.split()) <= set(row)
    assert (row["depends_on"], row["uses"]) == (["prop:discrete"], ["Corollary 3.2"])
    assert {"id", "kind", "where", "headline", "printed", "affects", "repair", "confirmed"} <= set(
        result["findings"][0]
    )
    assert result["findings"][0]["witness"]["reproduced"]
    assert referee("--json", "--coq").json["coq"]["version"] == "0.0"


def test_the_letters_main_part_is_a_short_report(report, coq_report):
    for each in (report, coq_report):
        main = letter.render(each).partition("\n# Appendix\n")[0]
        assert 800 <= len(main.split()) <= 1200
        assert re.findall("^## (.*)", main, re.MULTILINE) == ["Summary", "Assessment", "Requests", "Minor points"]
        assert "\n1. **Replace Lemma 4.4.**" in main
        assert "model-written" in main
        assert "](https://arxiv.org/abs/2606.03849)" in main


def test_the_letter_has_each_proof_once_and_labels_only_as_keys(coq_report):
    text = letter.render(coq_report)
    body, _, keys = text.partition("## How to reproduce this")
    assert re.findall(r"\bF[0-9]+\b", body) == []
    assert [finding.id for finding in coq_report.findings if not re.search(rf"\b{finding.id}\b", keys)] == ["F12"]
    assert text == letter.render(replace(coq_report, coq=replace(coq_report.coq, version="9.9")))
    html = MarkdownIt().enable("table").render(text)
    assert "<table>" in html
    assert len(re.findall("<em>", html)) == 3  # the title and two notes, and no formula
    shown = " ".join(unescape(re.sub("<.*?>", "", html)).split())
    for request in read_notes().requests:
        for paragraph in (request.claim, *request.proof):
            assert shown.count(paragraph.replace("; ", " ") if DISPLAY.fullmatch(paragraph) else paragraph) == 1


def test_without_coq_the_letter_says_that_coq_checked_nothing(report, coq_report):
    claims = "Coq checked|Coq, a proof assistant, checked|and checked it|theorem is true|plan holds"
    assert re.findall(f"{claims}|is right", letter.render(report)) == []
    assert letter.render(report).count("and did not check it") == len(report.offers)
    assert set(re.findall(claims, letter.render(coq_report))) == set(claims.split("|"))


def test_a_finding_in_full_has_its_proof_and_says_what_coq_states(referee):
    text = referee("--only", "F20").text
    assert "(R13) H(b) = " in text
    assert "Coq states the result, and not the repair: theorem_4_6 (shipped," in text


def test_the_committed_letter_is_current(coq_report):
    """The letter takes nothing from Coq but which theorems it accepts, and a real run must accept all of them."""
    committed = (ROOT / "docs" / "report.md").read_text(encoding="utf-8")
    assert committed == letter.render(coq_report), "run: exactcheck referee --coq --markdown docs/report.md"


def test_the_letter_asks_nothing_on_a_witness_that_is_gone(established):
    audits = {name: audit for name, audit in established.audits.items() if name != "witness-undominated-at-zero"}
    text = letter.render(assemble(read_notes(), replace(established, audits=audits)))
    assert "Correct Theorem 5.11" not in text
    assert "6. We leave this request out" in text


def test_an_edited_letter_is_never_replaced(referee, tmp_path):
    path = tmp_path / "letter.md"
    assert referee("--markdown", path).code == referee("--coq", "--markdown", path).code == 0
    edited = path.read_text(encoding="utf-8").replace("left to the referee who signs this letter", "accept")
    assert "The theorem is true" in edited
    path.write_text(edited, encoding="utf-8")
    result = referee("--markdown", path)
    assert (result.code, path.read_text(encoding="utf-8")) == (2, edited)
    assert "choose another name" in result.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--markdown x.pdf", "is Markdown"),
        ("--markdown absent/x.md", "folder does not exist"),
        ("--html .", "not a regular file"),
        ("--markdown x.md --only 4.4", "whole paper"),
        ("--html f --markdown f", "two different files"),
        ("--html f --markdown ./F", "two different files"),
        ("--only 4.9", "no statement"),
    ],
)
def test_a_bad_request_is_refused_before_the_work(words, message, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("exactcheck.referee.report.gather", None)
    result = cli("referee", *words.split())
    assert (result.code, list(tmp_path.iterdir())) == (2, [])
    assert message in result.err


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
def test_two_paths_to_one_file_are_refused_before_the_work(link, cli, tmp_path, monkeypatch):
    monkeypatch.setattr("exactcheck.referee.report.gather", None)
    (tmp_path / "one").touch()
    link(tmp_path / "other", tmp_path / "one")
    result = cli("referee", "--html", tmp_path / "one", "--markdown", tmp_path / "other")
    assert (result.code, "two different files" in result.err) == (2, True)


def test_the_report_is_the_same_without_docstrings(referee):
    words = ["referee", "--only", "5.9", "--json", "--jobs", "1"]
    stripped = subprocess.run([sys.executable, "-OO", "-m", "exactcheck", *words], cwd=ROOT, capture_output=True)
    assert json.loads(stripped.stdout) == referee(*words[1:]).json


@pytest.mark.parametrize("flag", ["--html", "--markdown"])
@pytest.mark.parametrize("leads_to", ["absent/file", "link"])
def test_a_link_that_cannot_be_written_is_refused_before_the_work(flag, leads_to, cli, tmp_path, monkeypatch):
    monkeypatch.setattr("exactcheck.referee.report.gather", None)
    (tmp_path / "link").symlink_to(tmp_path / leads_to)
    result = cli("referee", flag, tmp_path / "link")
    assert (result.code, "cannot write" in result.err) == (2, True)
