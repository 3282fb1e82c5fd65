"""The product as a user gets it: from a wheel, in another folder, by the README's own commands."""

import os
import re
import subprocess
import sys

import pytest

from exactcheck.kernel.identities.lemmas import LEMMAS
from tests.support import PROGRAM, ROOT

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
    ascii_only = installed | {"PYTHONIOENCODING": "ascii"}
    assert b"\nVALID: " in subprocess.check_output([*PROGRAM, "verify"], cwd=tmp_path, env=ascii_only)


def test_the_readmes_commands_print_what_it_shows(installed, tmp_path):
    blocks = re.findall(r"```console\n(.*?)```", README, re.DOTALL)
    examples = [example.split("\n", 1) for block in blocks for example in re.split(r"^\$ ", block, flags=re.M)[1:]]
    assert len(examples) >= 8
    for command, shown in examples:
        result = subprocess.run(command, shell=True, cwd=tmp_path, env=installed, capture_output=True, encoding="utf-8")
        expected = re.search(r"# exits with (\d)", command)
        assert result.returncode == (int(expected[1]) if expected else 0), result.stderr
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
