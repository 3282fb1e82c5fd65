"""The shipped Coq sources, as far as they can be held to their rules without Coq."""

import re

import pytest

from exactcheck.audit.coq import shipped_claims
from exactcheck.audit.coq.sources import module_of, read_pinned, refuse_forbidden_words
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
    checked_by_coq = page.partition("\n## The identity certificates")[0]
    text = "".join(read_pinned(FOLDER).values())
    defined = set(re.findall(r"^(?:Lemma|Theorem|Corollary|Definition|Fixpoint|Inductive|Record) ([\w']+)", text, re.M))
    named = set(re.findall(r"`([\w']+)`", checked_by_coq))
    assert len(named) > 25
    assert named - defined == set()
    assert {f"Proofs/{name}" for name in re.findall(r"`(\S+\.v)`", page)} <= read_pinned(FOLDER).keys()


def imported_by(name, sources):
    """The files of ours that any word of this file's `Require` commands may name."""
    commands = re.findall(r"((?:From \S+\s+)?Require\b.*?)\.\s", code(sources[name]), re.DOTALL)
    direct = set()
    for words in map(str.split, commands):
        prefix = words[1] if words[0] == "From" else ""
        for other in sources.keys() - {name}:
            module = module_of(other)
            if module.startswith(prefix) and any(f".{module}".endswith(f".{word}") for word in words):
                direct.add(other)
    return direct


def loaded_by(theorem):
    sources = read_pinned(FOLDER)
    [file] = re.findall(rf"exact (\w+\.\w+)\.{theorem}_holds\. Qed", sources["Theorems.v"])
    loaded, new = set(), {f"Proofs/{file.replace('.', '/')}.v"}
    while new:
        loaded |= new
        new = {other for name in new for other in imported_by(name, sources)} - loaded
    return loaded


@pytest.mark.parametrize(
    "theorem", ["theorem_5_12_by_algorithm_2", "guarantee_at_multiplier", "more_than_half", "more_than_half_unbounded"]
)
def test_the_papers_route_loads_nothing_of_the_rescaling_proof(theorem):
    rescaling = {f"Proofs/Market/{name}.v" for name in ("Layers", "Scales", "Shrinking", "Rescaling", "LowerBound")}
    assert rescaling <= loaded_by("theorem_5_12")
    assert rescaling & loaded_by(theorem) == set()
    assert {"Proofs/Route/IronedSeller.v", "Proofs/Section5/Comparison.v"} <= loaded_by(theorem)


def test_plain_verify_says_that_it_left_the_proofs_out(cli):
    assert "were not checked in this run; --coq checks them" in cli("verify").text
