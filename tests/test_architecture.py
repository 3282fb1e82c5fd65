"""The direction of the arrows, and the kernel's diet."""

import ast
import re
import shutil
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.metadata import packages_distributions
from importlib.util import resolve_name
from pathlib import Path

import pytest

from tests.support import ROOT, compact, frozen

PACKAGE = ROOT / "exactcheck"

# What each part may import besides itself. A module belongs to the longest name here that it falls under.
ARROWS = {
    "__version__": "",
    "errors": "",
    "parameters": "",
    "kernel": "",
    "certificate": "errors parameters",
    "audit": "__version__ errors parameters summaries kernel certificate",
    "trade.arithmetic": "",
    "trade": "errors summaries",
    "formats": "",
    "results": "trade formats",
    "summaries": "decimals",
    "decimals": "",
    "inputs": "errors parameters trade decimals",
    "produce": "errors parameters summaries kernel certificate audit trade decimals inputs",
    "display": "errors certificate trade decimals produce",
    "referee": "__version__ errors parameters summaries kernel certificate audit trade decimals display produce",
    "api": "errors parameters audit results inputs produce referee",
    "cli": "__version__ errors parameters kernel certificate audit trade decimals display inputs produce referee",
    "__main__": "audit cli",
}
TRUSTED_CORE = ("kernel", "certificate", "audit")  # All but these may also use the producer's numbers.
# Within the kernel: the other folders that each kind of certificate rests on.
KINDS = {
    "enumerations": "",
    "markets": "",
    "identities": "",
    "covers": "",
    "runs": "enumerations",
    "witnesses": "enumerations markets",
}


def nodes(part):
    return [node for path in (PACKAGE / part).rglob("*.py") for node in ast.walk(ast.parse(path.read_text("utf-8")))]


def imports(path):
    """The full dotted name of everything that a file imports, anywhere in it."""
    package = ".".join(path.parent.relative_to(ROOT).parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def libraries(part):
    return {name.split(".")[0] for path in (PACKAGE / part).rglob("*.py") for name in imports(path)} - {"exactcheck"}


def part_of(name):
    return max((part for part in ARROWS if f"{name}.".startswith(f"exactcheck.{part}.")), key=len, default=name)


def folders(top):
    return {path.parent.relative_to(top).as_posix() for path in top.rglob("*.py")}


def test_the_arrows_have_no_cycle():
    assert {*TopologicalSorter({part: used.split() for part, used in ARROWS.items()}).static_order()} == {*ARROWS}


def test_every_import_follows_an_arrow():
    for path in {*PACKAGE.rglob("*.py")} - {PACKAGE / "__init__.py"}:
        part = part_of(".".join(path.relative_to(ROOT).with_suffix("").parts))
        used = {part_of(name) for name in imports(path) if name.startswith("exactcheck")}
        assert used <= {part, *ARROWS[part].split(), *["trade.arithmetic"] * (part not in TRUSTED_CORE)}, path
    assert not list(imports(PACKAGE / "__init__.py"))


def test_a_kind_of_certificate_rests_on_few_others():
    kernel = PACKAGE / "kernel"
    assert folders(kernel) == {".", *KINDS}
    for path in {*kernel.rglob("*.py")} - {kernel / "__init__.py"}:
        own = path.parent.name
        used = {name.split(".")[2] for name in imports(path) if name.startswith("exactcheck")}
        assert used & {*KINDS} <= {own, *KINDS.get(own, "").split()}, path


@pytest.mark.parametrize(("name", "kind"), [("rational", "Enumeration"), ("ball", "BallEnumeration")])
def test_an_enumerations_verdict_needs_only_its_folder_and_the_modules_above(name, kind, tmp_path):
    others = shutil.ignore_patterns("__init__.py", "__pycache__", *KINDS.keys() - {"enumerations"})
    shutil.copytree(PACKAGE / "kernel", tmp_path / "alone", ignore=others)
    script = (
        f"import sys; sys.modules['exactcheck'] = None; from alone.enumerations.enumeration import {kind};"
        f"claim = {kind}(input()); print(claim.verdict(claim.check(sys.stdin.read().split())))"
    )
    given = frozen(f"{name}-enumeration")
    text = "\n".join([compact(given.claim), *given.records])
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, input=text, text=True) == "valid\n"


def test_the_tests_mirror_the_package():
    assert folders(ROOT / "tests") - {"benchmarks"} <= folders(PACKAGE)
    trusted_or_top = {name for name in folders(PACKAGE) if "/" not in name or name.startswith("kernel/")}
    assert trusted_or_top <= folders(ROOT / "tests")


def test_the_kernel_imports_only_arithmetic_and_parsing():
    standard = "bisect collections contextlib dataclasses fractions functools hashlib itertools re typing"
    assert libraries("kernel") <= {*standard.split(), "flint", "gmpy2", "msgspec"}


def test_the_papers_mathematics_neither_parses_nor_prints():
    standard = "bisect collections dataclasses fractions functools itertools math operator typing"
    assert libraries("trade") <= {*standard.split(), "flint", "gmpy2", "msgspec"}
    names = {getattr(node, "id", None) or getattr(node, "attr", None) for node in nodes("trade")}
    assert not names & {"open", "print", "input", "json"}


def test_the_kernel_has_no_float_no_assert_and_no_io():
    for node in nodes("kernel"):
        assert not isinstance(node, ast.Assert)
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float))
        assert not (isinstance(node, ast.Name) and node.id in ("float", "open", "print", "input"))


def test_only_the_command_line_spells_a_flag():
    """Elsewhere a message names a parameter. Whole commands, which are shown to be pasted, are no messages."""
    for path in {*PACKAGE.rglob("*.py")} - {*(PACKAGE / "cli").iterdir(), PACKAGE / "parameters.py"}:
        constants = [node.value for node in ast.walk(ast.parse(path.read_text("utf-8"))) if type(node) is ast.Constant]
        spelled = [text for text in constants if isinstance(text, str) and re.search(r"--(?!version)[a-z]", text)]
        assert [text for text in spelled if not re.search("exactcheck (verify|referee)|apt-get", text)] == [], path


def test_no_text_is_evaluated():
    names = {getattr(node, "id", None) or getattr(node, "attr", None) for node in nodes(".")}
    assert not names & {"eval", "exec", "sympify", "parse_expr"}
    unpickling = {path.name for path in PACKAGE.rglob("*.py") if "pickle" in imports(path)}
    assert unpickling == {"pool.py", "process.py"}  # They read only the pipes between our own processes.


def test_verifying_loads_neither_sympy_nor_the_producer():
    script = (
        "import sys; from exactcheck.audit.verify import verify;"
        "print(verify('shipped:proof-truncation', 'shipped:cover-k1', 'shipped:alpha-100', jobs=1).verdict,"
        "[name for name in sys.modules if name.startswith(('sympy', 'exactcheck.trade'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "valid []\n"


def test_trust_md_names_exactly_what_the_verify_command_loads():
    """On a terminal, so that the progress bar is loaded too."""
    script = (
        "import runpy, sys; old = {*sys.modules}; sys.argv[1:] = ['verify']; sys.stderr.isatty = lambda: 1\n"
        "try: runpy.run_module('exactcheck', run_name='__main__')\n"
        "finally: print(*(getattr(m, '__file__', '') for name, m in sys.modules.items() if name not in old), sep='|')"
    )
    output = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    files = {Path(name) for name in output.splitlines()[-1].split("|")}
    ours = {path for path in files if PACKAGE in path.parents} | {PACKAGE / "__main__.py"}
    has_code = {path for path in ours if len(ast.parse(path.read_text("utf-8")).body) > 1}
    believed = (ROOT / "docs" / "trust.md").read_text("utf-8").partition("You must trust:")[2].partition("You need")[0]
    named = {PACKAGE / name for name in re.findall(r"`([\w/]+(?:/|\.py))`", believed)}
    assert [path for path in has_code if not named & {path, *path.parents}] == []
    assert [path for path in named if not any(path in (other, *other.parents) for other in has_code)] == []
    marked = re.findall(r"^  (\S.*?) +TRUSTED", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.MULTILINE)
    tops = {name.rstrip("/") for names in marked for name in names.split(", ")}
    assert tops == {path.relative_to(PACKAGE).parts[0] for path in named}

    sites = {path.parts[path.parts.index("site-packages") + 1] for path in files if "site-packages" in path.parts}
    installed = packages_distributions()
    loaded = {name.lower() for top in sites for name in installed.get(top.partition(".")[0], [])}
    libraries = re.search(r"The libraries:\*\* Python, (.*?)\.\s", believed, re.DOTALL)[1]
    assert loaded - {"typing_extensions"} == {*re.split(r",\s+|\s+and\s+", libraries.lower())}


def test_the_second_checker_stands_alone(tmp_path):
    script, certificate = ROOT / "docs" / "check_enumeration.py", ROOT / "certificates" / "alpha-100"
    result = subprocess.run([sys.executable, "-I", "-S", script, certificate], cwd=tmp_path, capture_output=True)
    assert result.returncode == 0
    assert b"minisign" in result.stdout
