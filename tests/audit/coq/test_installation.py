"""Only the pinned sources and the installed Coq decide."""

import os
import shlex
import subprocess
import sys

import pytest

from exactcheck.audit.coq.installation import PROGRAMS, find_commands
from tests.audit.coq.tiny import HONEST, needs_coq, refused

pytestmark = [needs_coq, pytest.mark.skipif(sys.platform == "win32", reason="the wrappers are shell scripts")]

FALSE_CLAIM = "Definition Right_zero : Prop :=\n  forall n, n + 1 = n."


def accepted(cli, folder):
    result = cli("verify", "--coq", folder, "--json")
    assert (result.code, result.json["coq"]["problems"]) == (0, [])
    return result.json["coq"]


def write_script(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)


@pytest.fixture
def start_up_file(tmp_path, monkeypatch):
    def write(line):
        (tmp_path / "home/coq").mkdir(parents=True)
        for name in (".coqrc", "coq/coqrc"):
            (tmp_path / "home" / name).write_text(line)
        monkeypatch.setenv("HOME", str(tmp_path / "home"))
        monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "home"))

    return write


@pytest.fixture
def needy_coq(tmp_path, monkeypatch):
    """An installation that works only where COQLIB is `right`."""
    for program, command in find_commands().items():
        guard = '[ "$COQLIB" = right ] || { echo "Warning: odd" >&2; echo "Error: no prelude" >&2; exit 1; }'
        write_script(tmp_path / "bin" / program, f'{guard}\nunset COQLIB\nexec {shlex.join(command)} "$@"')
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")


def test_a_start_up_file_cannot_spoil_a_proof(cli, project, start_up_file):
    start_up_file("From Coq Require Import Program.")
    accepted(cli, project())


def test_a_start_up_file_cannot_change_a_claim(cli, project, start_up_file):
    start_up_file('Notation "a + b" := (Nat.mul a b) : nat_scope.')
    refused(cli, project(HONEST, FALSE_CLAIM), 3, "failed on Theorems.v", "Error")


def test_runtime_settings_and_stale_paths_are_ignored(cli, project, monkeypatch, tmp_path):
    root = subprocess.check_output([*find_commands()["coqc"], "-where"], text=True).strip()
    stale = ("COQLIB", "COQCORELIB", "ROCQLIB", "ROCQRUNTIMELIB", "OCAMLPATH", "OCAMLFIND_CONF")
    settings = {"OCAMLRUNPARAM": "v=0x400", "CAMLRUNPARAM": "v=0x400", "COQ_COLORS": "?", "LD_DEBUG": "libs"}
    for name, value in (settings | {"COQPATH": root} | dict.fromkeys(stale, str(tmp_path / "gone"))).items():
        monkeypatch.setenv(name, value)
    assert accepted(cli, project())["settings"] == []


def test_the_users_libraries_cannot_be_loaded(cli, project, monkeypatch, tmp_path):
    library = tmp_path / "home/.local/share/coq/Mine"
    library.mkdir(parents=True)
    (library / "Own.v").write_text("")
    subprocess.run([*find_commands()["coqc"], "-q", "-Q", ".", "Mine", "Own.v"], cwd=library, check=True)
    for name in ("COQPATH", "ROCQPATH"):
        monkeypatch.setenv(name, str(library.parent))
    for name in ("XDG_DATA_HOME", "XDG_DATA_DIRS"):
        monkeypatch.setenv(name, str(library.parent.parent))
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    refused(cli, project(f"From Mine Require Own.\n{HONEST}"), 3, "Own")


def test_a_setting_that_the_installation_needs_is_used_and_named(cli, project, needy_coq, monkeypatch):
    monkeypatch.setenv("COQLIB", "right")
    monkeypatch.setenv("COQPATH", "not needed")
    settings = accepted(cli, project())["settings"]
    assert ("COQLIB" in settings, "COQPATH" in settings) == (True, False)


def test_a_setting_that_stops_the_run_is_named(cli, project, needy_coq, monkeypatch):
    monkeypatch.setenv("COQLIB", "stale")
    refused(cli, project(), 3, "your setting of", "COQLIB", "status 1: Error: no prelude")


def test_rocq_serves_where_there_is_no_coqc(cli, project, monkeypatch, tmp_path):
    cases = [f'{PROGRAMS[name]}) exec {shlex.join(words)} "$@";;' for name, words in find_commands().items()]
    path = f"export PATH={shlex.quote(os.environ['PATH'])}"
    write_script(
        tmp_path / "bin/rocq", "\n".join([path, "command=$1; shift; case $command in", *cases, "esac; exit 1"])
    )
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    assert len(accepted(cli, project())["theorems"]) == 1
