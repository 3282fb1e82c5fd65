"""The shipped Coq sources, as far as they can be held to their rules without Coq."""

import re

from exactcheck.audit.coq import shipped_claims
from exactcheck.audit.coq.sources import read_pinned, refuse_forbidden_words
from tests.support import ROOT

FOLDER = ROOT / "certificates" / "coq"


def code(text):
    return re.sub(r"\(\*.*?\*\)", "", text, flags=re.DOTALL)


def test_every_source_is_pinned_and_in_the_project():
    sources = read_pinned(FOLDER)
    refuse_forbidden_words(sources)
    files = {path.relative_to(FOLDER).as_posix() for path in FOLDER.rglob("*.v")}
    assert files == set(sources) - {"_CoqProject"}
    assert {line for line in sources["_CoqProject"].splitlines() if line.endswith(".v")} == files


def test_statements_stand_apart_from_proofs():
    for path in FOLDER.glob("Statements/*.v"):
        text = code(path.read_text(encoding="utf-8"))
        assert not re.search(r"\b(Lemma|Theorem|Proof|Qed|Defined|Ltac|ltac|Hypothesis|Proofs)\b", text), path
        assert set(re.findall(r"^From (\S+) Require", text, re.MULTILINE)) <= {"Coq", "ExactCheck.Statements"}


def test_the_last_file_has_exactly_the_claims():
    theorems = re.findall(r"^Theorem (\w+) : (\w+)\.$", (FOLDER / "Theorems.v").read_text(encoding="utf-8"), re.M)
    assert sorted(name for name, claim in theorems if name == claim.lower()) == sorted(shipped_claims())
    assert shipped_claims()["theorem_5_12"].endswith("GFT ES EB m >= FB ES EB / 2 - ε.")


def test_the_proofs_page_names_real_lemmas():
    page = (ROOT / "docs" / "proofs.md").read_text(encoding="utf-8")
    checked_by_coq = "".join(page.split("\n## ")[1:4])
    text = "".join(read_pinned(FOLDER).values())
    defined = set(re.findall(r"^(?:Lemma|Theorem|Corollary|Definition|Fixpoint|Inductive|Record) ([\w']+)", text, re.M))
    named = set(re.findall(r"`([\w']+)`", checked_by_coq))
    assert len(named) > 50
    assert named - defined == set()


def test_plain_verify_says_that_it_left_the_proofs_out(cli):
    assert "were not checked in this run; --coq checks them" in cli("verify").text
