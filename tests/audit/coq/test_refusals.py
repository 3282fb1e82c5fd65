"""`verify --coq` can say no. A tiny project stands in for the shipped one, so that each case takes a moment."""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest

from exactcheck.audit import coq
from exactcheck.audit.coq import programs, sources
from exactcheck.kernel.objections import Invalid, Undecided
from tests.support import PROGRAM, ROOT, needs

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins for Coq are shell scripts")

STATEMENT = "(** Adding nothing. *)\nDefinition Right_zero : Prop :=\n  forall n, n + 0 = n."
HONEST = "Theorem right_zero : Right_zero.\nProof. intro n. induction n; simpl; congruence. Qed."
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


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Writes and pins a project, as if the package had shipped it."""

    def write(theorems=HONEST, statement=STATEMENT):
        files = {
            "_CoqProject": "-Q . ExactCheck\nStatements/Sums.v\nTheorems.v\n",
            "Statements/Sums.v": f"{statement}\n",
            "Theorems.v": f"From ExactCheck.Statements Require Import Sums.\n{theorems}\n",
        }
        (tmp_path / "coq/Statements").mkdir(parents=True)
        for name, text in files.items():
            (tmp_path / "coq" / name).write_text(text)
        pins = [f"{hashlib.sha256(text.encode()).hexdigest()}  {name}\n" for name, text in files.items()]
        (tmp_path / "pins").write_text("".join(pins))
        monkeypatch.setattr(sources, "PINS", tmp_path / "pins")
        return tmp_path / "coq"

    return write


@pytest.fixture
def stand_ins(tmp_path, monkeypatch):
    """Puts scripts in place of Coq's programs."""

    def install(script, version="8.16.1"):
        (tmp_path / "bin").mkdir()
        for name in ("coqc", "coqdep", "coqchk"):
            path = tmp_path / "bin" / name
            path.write_text(f'#!/bin/sh\n[ "$1" = --version ] && echo "Coq, version {version}" && exit\n{script}\n')
            path.chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")

    return install


def refused(cli, folder, code, *phrases):
    result = cli("verify", "--coq", folder, "--json")
    assert (result.code, result.json["coq"]["theorems"]) == (code, [])
    assert result.json["verdict"] == result.json["coq"]["verdict"] != "valid"
    assert [phrase for phrase in phrases if phrase not in " ".join(result.json["coq"]["problems"])] == []


@needs("coqc")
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
    assert "Coq accepts every proof. The Coq theorems are proved in full" in text
    assert "Theorem 1.1" not in text


@pytest.mark.parametrize("cheat", CHEATS)
def test_a_cheat_is_named_by_its_line(cli, project, cheat):
    refused(cli, project(CHEATS[cheat][0]), 1, "Theorems.v, line ", CHEATS[cheat][1])


@needs("coqc")
@pytest.mark.parametrize("cheat", CHEATS)
def test_coqchk_alone_finds_the_cheat_too(cli, project, monkeypatch, cheat):
    monkeypatch.setattr(sources, "FORBIDDEN", {})
    refused(cli, project(CHEATS[cheat][0]), 1, CHEATS[cheat][2])


@needs("coqc")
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


@needs("coqc")
@pytest.mark.parametrize("theorems", [f"(*\n{HONEST}\n*)", "Theorem right_zero : Right_zero.\nProof. exact I. Qed."])
def test_a_proof_that_coq_does_not_accept(cli, project, theorems):
    refused(cli, project(theorems), 3, "coqc failed on ", "Error")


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
    assert "proved in full" not in text
    statement.unlink()
    refused(cli, copy, 3, "Statements/Market.v is missing")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("command", [("verify", "shipped:alpha-100"), ("referee", "--only", "5.10")], ids=str)
def test_without_coq(cli, monkeypatch, tmp_path, command):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = cli(*command, "--coq")
    assert result.code == 3
    assert "apt-get install --no-install-recommends coq" in result.text


@pytest.mark.parametrize(
    ("script", "version", "phrases"),
    [
        ("echo Anomaly; exit 1", "9.9", ["status 1: Anomaly", "tested with Coq 8.16.1, and this is 9.9"]),
        ("kill -9 $$", "8.16.1", ["status -9: it printed nothing"]),
        ("exit 0", "8.16.1", ["did not print its summary"]),
        ("exit 0", "unknown", ["did not name a version"]),
    ],
)
def test_a_coq_that_fails_or_says_nothing(cli, project, stand_ins, script, version, phrases):
    stand_ins(script, version)
    refused(cli, project(), 3, *phrases)


def test_a_coq_that_never_ends(cli, project, stand_ins, monkeypatch):
    stand_ins("exec sleep 60")
    monkeypatch.setattr(programs, "PATIENCE", 1)
    refused(cli, project(), 3, "was stopped after 1 s")


@pytest.mark.parametrize(
    ("output", "objection"),
    [("", Undecided), ("== proved it\n", Undecided), ("== proved it\nAxioms:\nMine.classic : False\n", Invalid)],
)
def test_each_theorem_needs_its_own_answer(output, objection):
    with pytest.raises(objection):
        list(coq.read_answers(output, [sources.CoqClaim("it", "It", "")]))


def test_ctrl_c_stops_coq_and_leaves_nothing(stand_ins, tmp_path):
    started, scratch = tmp_path / "started", tmp_path / "scratch"
    stand_ins(f"echo $$ > {started}.new; mv {started}.new {started}; exec sleep 60")
    scratch.mkdir()
    command, environment = [*PROGRAM, "verify", "--coq", "certificates/coq"], os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(
        command,
        cwd=ROOT,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        while process.poll() is None and not started.exists():
            time.sleep(0.05)
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=30)
    assert (process.returncode, out, "interrupted" in err) == (130, "", True)
    assert not psutil.pid_exists(int(started.read_text()))
    assert list(scratch.iterdir()) == []
