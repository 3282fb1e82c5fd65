"""`verify --coq` can say no."""

import shutil

import pytest

from exactcheck.audit.coq import programs, sources
from tests.audit.coq.tiny import HONEST, STATEMENT, needs_coq, refused
from tests.support import ROOT

LOOP = "Fixpoint loop (n : nat) : False := loop n.\nTheorem right_zero : Right_zero.\nProof. case (loop 0). Qed."
CHEATS = {
    "admitted": ("Theorem right_zero : Right_zero.\nAdmitted.", "leaves a proof unfinished", "Theorems.right_zero"),
    "axiom": (f"Axiom unused : False.\n{HONEST}", "adds an axiom", "Theorems.unused"),
    "guard": (f"Unset Guard Checking.\n{LOOP}", "switch off", "unsafe (co)fixpoints"),
    "attribute": (f"#[bypass_check(guard)] {LOOP}", "switch off", "unsafe (co)fixpoints"),
    "universes": (f"Unset Universe Checking.\n{HONEST}", "switch off", "type-in-type"),
    "positivity": (
        f"Unset Positivity Checking.\nInductive bad := wrap (f : bad -> False).\n{HONEST}",
        "switch off",
        "positivity is assumed",
    ),
}


@needs_coq
def test_an_honest_project_passes_with_its_axioms_listed(cli, project):
    using = HONEST.replace("intro n.", "pose proof @functional_extensionality_dep. intro n.")
    folder = project(f"From Coq Require Import FunctionalExtensionality.\n{using}")
    (folder / "Stranger.v").write_text("This would not compile.")
    before = sorted(folder.rglob("*"))
    result = cli("verify", "--coq", folder, "--json")
    axiom = "Coq.Logic.FunctionalExtensionality.functional_extensionality_dep"
    theorem = {"name": "right_zero", "axioms": [axiom], "statement": STATEMENT}
    assert (result.code, result.json["coq"]["theorems"]) == (0, [theorem])
    assert "compiling 2 files" in result.err
    assert sorted(folder.rglob("*")) == before
    text = cli("verify", "--coq", folder, "--details").text
    assert "forall n, n + 0 = n" in text
    assert "The Coq theorems are proved as stated" in text
    assert "Theorem 1.1" not in text


@pytest.mark.parametrize("cheat", CHEATS)
def test_a_cheat_is_named_by_its_line(cli, project, cheat):
    refused(cli, project(CHEATS[cheat][0]), 1, "Theorems.v, line ", CHEATS[cheat][1])


@needs_coq
@pytest.mark.parametrize("cheat", CHEATS)
def test_coqchk_alone_finds_the_cheat_too(cli, project, monkeypatch, cheat):
    monkeypatch.setattr(sources, "FORBIDDEN", {})
    refused(cli, project(CHEATS[cheat][0]), 1, CHEATS[cheat][2])


@needs_coq
@pytest.mark.parametrize(
    ("theorems", "phrase"),
    [
        (f"Hypothesis anything : False.\n{HONEST}", "Theorems.anything"),
        (f"From Coq Require ProofIrrelevance.\n{HONEST}", "proof_irrelevance"),
        ("Theorem right_zero : True.\nProof. exact I. Qed.", "does not prove"),
        ("Definition Right_zero := True.\nTheorem right_zero : Right_zero.\nProof. exact I. Qed.", "does not prove"),
        ("Theorem right_zero : Right_zero -> Right_zero.\nProof. auto. Qed.", "does not prove"),
    ],
)
def test_a_cheat_without_a_forbidden_word(cli, project, theorems, phrase):
    refused(cli, project(theorems), 1, phrase)


@pytest.mark.parametrize("flags", [(), ("--coq",)])
def test_sources_do_not_hide_a_certificate_below_them(cli, project, stand_ins, flags):
    stand_ins("")
    folder = project()
    (folder / "sent").mkdir()
    (folder / "sent/manifest.json").write_text("{}")
    result = cli("verify", folder, "--json", *flags)
    assert (result.code, [found["verdict"] for found in result.json["certificates"]]) == (1, ["invalid"])


def test_a_missing_theorem(cli, project, stand_ins):
    stand_ins("")
    refused(cli, project(statement=f"{STATEMENT}\n\nDefinition Harder : Prop := False."), 1, "no theorem harder")


def test_no_claim_is_no_pass(cli, project, stand_ins):
    stand_ins("")
    refused(cli, project(statement=""), 1, "claim nothing")


@needs_coq
@pytest.mark.parametrize("theorems", [f"(*\n{HONEST}\n*)", "Theorem right_zero : Right_zero.\nProof. exact I. Qed."])
def test_a_proof_that_coq_does_not_accept(cli, project, theorems):
    refused(cli, project(theorems), 3, " failed on ", "Error")


def test_a_changed_source_is_never_compiled(cli, stand_ins, tmp_path):
    stand_ins(f"touch {tmp_path / 'ran'}")
    copy = shutil.copytree(ROOT / "certificates/coq", tmp_path / "copy/coq")
    statement = copy / "Statements/Market.v"
    statement.write_bytes(statement.read_bytes().replace(b"FB ES EB / 2", b"FB ES EB / 3"))
    refused(cli, copy, 1, "Statements/Market.v is not the file that this package pins")
    result = cli("verify", "--coq", ROOT / "certificates/coq", copy.parent)
    assert (result.code, "INVALID the Coq proofs, of which none counts" in result.text) == (1, True)
    text = cli("verify", "--coq", copy, "shipped:alpha-100").text
    assert "the Coq proofs were refused. Of the certificates, every record checks" in text
    assert "Coq proves" not in text
    statement.unlink()
    refused(cli, copy, 3, "Statements/Market.v is missing")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("command", [("verify", "shipped:alpha-100"), ("referee", "--only", "5.10")], ids=str)
def test_without_coq(cli, monkeypatch, tmp_path, command):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = cli(*command, "--coq")
    assert result.code == 3
    for words in ("Debian or Ubuntu", "apt-get install", "brew install rocq", "8.16.1, Coq 8.20.1 and Rocq 9.2"):
        assert words in result.text


@pytest.mark.parametrize(
    ("script", "version", "phrases"),
    [
        ("echo Anomaly; exit 1", "9.9", ["status 1: Anomaly", "Coq 8.16.1, Coq 8.20.1 and Rocq 9.2, and this is 9.9"]),
        ("kill -9 $$", "8.16.1", ["was killed on", "lack of memory"]),
        ("exit 137", "8.16.1", ["was killed on"]),
        ("kill -15 $$", "8.16.1", ["by signal 15: it printed nothing"]),
        ("exit 0", "8.16.1", ["summary of the axioms was not understood: it is empty"]),
        ("exit 0", "unknown", ["did not name a version"]),
    ],
)
def test_a_coq_that_fails_or_says_nothing(cli, project, stand_ins, script, version, phrases):
    stand_ins(script, version)
    refused(cli, project(), 3, *phrases)


def test_a_coq_that_never_ends(cli, project, stand_ins, monkeypatch):
    stand_ins("exec sleep 1000")
    monkeypatch.setattr(programs, "MAX_SECONDS", 1)
    refused(cli, project(), 3, "was stopped on", "its limit is 1 s")


def test_an_error_is_shown_without_the_warnings_before_it(cli, project, stand_ins):
    warnings = 'for i in $(seq 50); do echo "Warning: a path was remapped"; done'
    stand_ins(f"""({warnings}; echo 'File "A.v", line 3:'; echo 'Error: No such goal.') >&2; exit 1""")
    [problem] = cli("verify", "--coq", project(), "--json").json["coq"]["problems"]
    assert problem.endswith('with status 1: File "A.v", line 3: Error: No such goal.')


@pytest.mark.parametrize(
    ("save", "cause"),
    [
        (lambda text: text.replace("\n", "\r\n").encode(), "line ends were changed"),
        (lambda text: text.replace("\n", "\r").encode(), "line ends were changed"),
        (lambda text: text.encode("utf-8-sig"), "byte-order mark"),
        (lambda text: text.encode("utf-16"), "another encoding"),
    ],
)
def test_a_source_that_was_saved_again_gets_a_hint(cli, project, save, cause):
    source = project() / "Theorems.v"
    source.write_bytes(save(source.read_text()))
    refused(cli, source.parent, 1, "Theorems.v is not the file", cause, "get an unchanged copy")
