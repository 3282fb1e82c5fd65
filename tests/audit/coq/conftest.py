import hashlib
import os
import sys

import pytest

from exactcheck.audit.coq import sources
from tests.audit.coq.tiny import HONEST, STATEMENT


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
    """Puts scripts in place of Coq's programs. They pass the trial of the installation, and then run `script`."""

    if sys.platform == "win32":
        pytest.skip("the stand-ins for Coq are shell scripts")

    def install(script, version="8.16.1"):
        (tmp_path / "bin").mkdir()
        for name in ("coqc", "coqdep", "coqchk"):
            path = tmp_path / "bin" / name
            opening = f'case "$*" in *--version) echo "Coq, version {version}"; exit;; *Trial.v) exit;; esac'
            path.write_text(f"#!/bin/sh\n{opening}\n{script}\n")
            path.chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")

    return install
