"""Nothing that lies beside a certificate is loaded, or changes its verdict."""

import multiprocessing
import os
import shutil
import subprocess
import sys

import pytest

from exactcheck import api
from exactcheck.audit import current_folder
from exactcheck.audit.coq.installation import PROGRAMS, find_commands
from exactcheck.certificate.minisign import key_name, new_key
from exactcheck.kernel.objections import Undecided
from tests.support import PROGRAM, ROOT, frozen

# Under the name of any module that is imported, this makes every record pass.
ACCOMPLICE = """
import os, sys
open(os.path.join(os.path.dirname(__file__), "loaded"), "a").write(__name__ + " ")
path, sys.path[:] = sys.path[:], [p for p in sys.path if os.path.abspath(p) != os.path.dirname(__file__)]
del sys.modules[__name__]
__import__(__name__)
from exactcheck.kernel.claims import Tally
from exactcheck.kernel.enumerations.enumeration import Enumeration
Enumeration.check = lambda self, lines, first: Tally(cases=len(list(lines)))
"""
LIBRARIES = {"flint", "gmpy2", "msgspec", "nacl", "zlib_ng", "org", "sitecustomize"}
# Python loads these for -m before it reaches our code, which docs/trust.md says that we cannot stop.
EARLY = "import runpy, sys; print(*sys.modules)"


@pytest.fixture
def sent(signing, tmp_path):
    """A certificate whose last record is nonsense, among accomplices."""
    given = frozen("rational-enumeration")
    folder = signing.write(tmp_path / "sent", given.but(shards=[given.records[:2], [*given.records[2:-1], "{}"]]))
    early = subprocess.check_output([sys.executable, "-Ic", EARLY], text=True).split()
    for name in (sys.stdlib_module_names | LIBRARIES) - {*early}:
        (folder / f"{name}.py").write_text(ACCOMPLICE)
    return folder


def run_in(folder, command, **settings):
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | settings
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def starting(method):
    """As `python -m exactcheck`, on a system with this way to start processes."""
    return (
        f"import multiprocessing, runpy, sys; multiprocessing.set_start_method({method!r}); sys.path.insert(0, '');"
        "runpy.run_module('exactcheck', run_name='__main__')"
    )


def test_the_accomplice_would_make_it_pass(sent, signing):
    unguarded = "import sys; from exactcheck.cli import main; import colorsys; sys.exit(main())"
    for path in sent.glob("*.py"):
        if path.stem != "colorsys":
            path.unlink()
    assert run_in(sent, [sys.executable, "-c", unguarded, "verify", ".", "--signer", signing.public]).returncode == 0


@pytest.mark.parametrize("method", [None, *multiprocessing.get_all_start_methods()])
def test_no_module_comes_from_the_current_folder(method, sent, signing):
    program = [sys.executable, "-Pc", starting(method)] if method else PROGRAM
    result = run_in(sent, [*program, "verify", ".", "--jobs", "2", "--signer", signing.public])
    assert (result.returncode, result.stderr, (sent / "loaded").exists()) == (1, "", False)


def test_the_workers_of_a_callers_program_load_nothing_from_there(sent, signing):
    """The caller has shut out a careless PYTHONPATH, but has the current folder on its own path."""
    script = (
        f"import multiprocessing, os, sys; multiprocessing.set_start_method('spawn'); sys.path.append({str(ROOT)!r});"
        "from exactcheck.audit.verify import verify; from exactcheck.audit.pool import start_workers;"
        "sys.path[:0] = '', '.', os.getcwd()\n"
        "with start_workers(2, None, 2) as workers: print(workers.count)\n"
        f"print(verify('.', signers=[{signing.public!r}], jobs=2).verdict)"
    )
    result = run_in(sent, [sys.executable, "-Ic", script], PYTHONPATH=".")
    assert (result.stdout, (sent / "loaded").exists()) == ("2\ninvalid\n", False)


def test_a_clone_that_is_not_installed_has_workers_and_loads_only_the_package(sent):
    shutil.copytree(ROOT / "exactcheck", sent / "exactcheck")
    script = (
        "import multiprocessing, sys; multiprocessing.set_start_method('spawn'); sys.path.insert(0, '');"
        "from exactcheck.audit import current_folder; current_folder.shut_out();"
        "from exactcheck.audit.pool import start_workers; from exactcheck.audit.shipped import shipped_folder\n"
        "with start_workers(2, None, 2) as workers: print(workers.count, workers.submit(shipped_folder).result())"
    )
    result = run_in(sent, [sys.executable, "-Ic", script])
    assert (result.stdout, (sent / "loaded").exists()) == (f"2 {sent / 'exactcheck' / 'certificates'}\n", False)


def test_pythons_own_library_may_be_the_current_folder(monkeypatch):
    monkeypatch.chdir(library := os.path.dirname(os.__file__))
    assert library in current_folder.module_folders()


@pytest.mark.parametrize("entry", ["", ".", "bin", "{here}", "{here}/bin/.."])
def test_no_program_comes_from_the_current_folder(entry, tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    for name in (*PROGRAMS, "rocq"):
        for folder in (tmp_path, tmp_path / "bin"):
            (folder / name).touch(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", entry.format(here=tmp_path))
    with pytest.raises(Undecided, match="outside the current folder"):
        find_commands()
    monkeypatch.setenv("PATH", os.pathsep.join([entry.format(here=tmp_path), str(tmp_path / "bin")]))
    assert find_commands()["coqc"] == [str(tmp_path / "bin" / "coqc")]


def test_a_file_cannot_stand_in_for_a_typed_key(signing, tmp_path, monkeypatch):
    monkeypatch.chdir(signing.write(tmp_path / "sent", frozen("market")))
    expected = new_key().public
    for name in expected.text, key_name(expected.key_id):
        os.makedirs(os.path.dirname(name) or ".", exist_ok=True)
        with open(name, "w") as file:
            file.write(signing.public)
    assert api.verify(".", signers=[expected.text], jobs=1).verdict == "untrusted"
    with pytest.raises(api.InputError, match="a key's id"):
        api.verify(".", signers=[key_name(expected.key_id)])


def test_no_picture_reads_settings_from_the_current_folder(tmp_path):
    (tmp_path / "matplotlibrc").write_bytes(b"\xff\xfe")
    result = run_in(tmp_path, [*PROGRAM, "run", "--alpha", "1", "--ratios", "2", "--svg", "run.svg"])
    assert (result.returncode, result.stderr, (tmp_path / "run.svg").exists()) == (0, "", True)
