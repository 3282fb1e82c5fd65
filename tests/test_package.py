"""The product as a user gets it: from a wheel, in another folder, by the README's own commands."""

import json
import os
import re
import subprocess
import sys

import pytest

from exactcheck.audit.coq import shipped_claims
from exactcheck.audit.coq.answers import AXIOMS
from exactcheck.kernel.identities.lemmas import LEMMAS
from tests.support import PROGRAM, ROOT, needs

README = (ROOT / "README.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """An environment in which only the built wheel can supply the package."""
    target = tmp_path_factory.mktemp("site")
    install = ["pip", "install", "-q", "--no-deps", "--no-build-isolation", "--no-index", "--target", target, ROOT]
    subprocess.run([sys.executable, "-m", *install], check=True)
    folders = [target / "bin", os.path.dirname(sys.executable), os.environ["PATH"]]
    return os.environ | {"PYTHONPATH": str(target), "PATH": os.pathsep.join(map(str, folders))}


def test_the_wheel_finds_its_certificates_from_any_folder(installed, tmp_path):
    where = [sys.executable, "-c", "from exactcheck.audit.shipped import shipped_folder; print(shipped_folder())"]
    assert subprocess.check_output(where, cwd=tmp_path, env=installed, text=True).startswith(installed["PYTHONPATH"])
    assert os.path.exists(os.path.join(installed["PYTHONPATH"], "exactcheck", "py.typed"))
    ascii_only = installed | {"PYTHONIOENCODING": "ascii"}
    assert b"\nVALID: " in subprocess.check_output([*PROGRAM, "verify"], cwd=tmp_path, env=ascii_only)


@needs("coqc", "rocq")
def test_coq_confirms_the_shipped_proofs_from_the_wheel(installed, tmp_path):
    result = subprocess.run([*PROGRAM, "verify", "--coq", "--json"], cwd=tmp_path, env=installed, capture_output=True)
    report = json.loads(result.stdout)
    assert (result.returncode, report["verdict"], report["coq"]["problems"]) == (0, "valid", [])
    axioms = {theorem["name"]: theorem["axioms"] for theorem in report["coq"]["theorems"]}
    assert axioms.keys() == shipped_claims().keys()
    assert axioms["theorem_1_1"] == list(AXIOMS)
    assert list(tmp_path.iterdir()) == []


def test_the_readmes_first_command_installs_what_verify_needs():
    packages = re.search(r"pip install -q ([a-z0-9 -]+) && python -m exactcheck verify", README)[1].split()
    required = re.findall(r'"([a-z0-9-]+)>=', (ROOT / "pyproject.toml").read_text().split("optional-dependencies")[0])
    absent = {name.replace("-it-py", "_it") for name in required if name not in packages} | {"numpy"}
    assert {"sympy", "matplotlib"} <= absent
    script = f"import sys; sys.modules |= dict.fromkeys({absent}); from exactcheck.cli import main; sys.exit(main())"
    run = [sys.executable, "-c", script]
    assert subprocess.run([*run, "verify"], cwd=ROOT, capture_output=True).returncode == 0
    result = subprocess.run([*run, "referee"], cwd=ROOT, capture_output=True, text=True)
    assert (result.returncode, "pip install ." in result.stderr) == (3, True)


def test_the_readmes_commands_print_what_it_shows(installed, tmp_path):
    blocks = re.findall(r"```console\n(.*?)```", README, re.DOTALL)
    examples = [example.split("\n", 1) for block in blocks for example in re.split(r"^\$ ", block, flags=re.M)[1:]]
    assert len(examples) >= 5
    for command, shown in examples:
        result = subprocess.run(command, shell=True, cwd=tmp_path, env=installed, capture_output=True, encoding="utf-8")
        expected = re.search(r"# exits with (\d)", command)
        assert result.returncode == (int(expected[1]) if expected else 0), result.stderr
        unplaced = re.findall(r"docs/\S++(?!\s+in\s+exactcheck's\s+source)", result.stdout)
        assert unplaced == [], "the wheel has no such folder"
        for passage in shown.split("…\n"):
            assert passage in result.stdout, command


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_proofs_page_marks_every_obligation_and_every_readers_step():
    page = (ROOT / "docs" / "proofs.md").read_text(encoding="utf-8")
    marked = {name for names in re.findall(r"\[machine: (.*?)\]", page) for name in re.findall("`(.*?)`", names)}
    assert marked - {"name"} == {obligation.name for lemma in LEMMAS.values() for obligation in lemma.obligations}
    assert set(re.findall(r"\[reader: (.*?)\]", page)) == {s.split(":")[0] for m in LEMMAS.values() for s in m.glue}


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
def test_git_never_changes_a_certificates_line_ends():
    for path in ("certificates/alpha-1/manifest.json", "tests/frozen/format-1/market/manifest.json.minisig"):
        assert subprocess.check_output(["git", "check-attr", "text", path], cwd=ROOT, text=True).endswith("unset\n")
