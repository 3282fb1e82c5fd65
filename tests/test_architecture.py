"""The direction of the arrows, and the kernel's diet."""

import ast
import subprocess
import sys

import pytest

from tests.support import ROOT

PACKAGE = ROOT / "exactcheck"


def nodes(part):
    return [node for path in (PACKAGE / part).rglob("*.py") for node in ast.walk(ast.parse(path.read_text()))]


def imports(part):
    names = set()
    for node in nodes(part):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            names.add(node.module)
    return names


def test_the_kernel_imports_only_arithmetic_and_parsing():
    standard = "bisect collections collections.abc dataclasses fractions functools hashlib itertools re typing"
    assert imports("kernel") <= {*standard.split(), "flint", "gmpy2", "msgspec"}


@pytest.mark.parametrize("part", ["certificate"])
def test_producer_and_envelope_know_nothing_of_the_rest(part):
    assert {name for name in imports(part) if name.startswith(("exactcheck", "."))} == {"exactcheck.errors"}


def test_the_kernel_has_no_float_no_assert_and_no_io():
    for node in nodes("kernel"):
        assert not isinstance(node, ast.Assert)
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float))
        assert not (isinstance(node, ast.Name) and node.id in ("float", "open", "print", "input"))


def test_no_text_is_evaluated():
    names = {getattr(node, "id", None) or getattr(node, "attr", None) for node in nodes(".")}
    assert not names & {"eval", "exec", "sympify", "parse_expr", "pickle"}


def test_verifying_loads_neither_sympy_nor_the_producer():
    script = (
        "import sys; from exactcheck.audit.verify import verify;"
        "print(verify('shipped:proof-truncation', 'shipped:cover-k1', 'shipped:alpha-100', jobs=1).verdict,"
        "[name for name in sys.modules if name.startswith(('sympy', 'exactcheck.trade'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "valid []\n"


def test_the_second_checker_stands_alone(tmp_path):
    script, certificate = ROOT / "docs" / "check_enumeration.py", ROOT / "certificates" / "alpha-100"
    result = subprocess.run([sys.executable, "-I", "-S", script, certificate], cwd=tmp_path, capture_output=True)
    assert result.returncode == 0
    assert b"minisign" in result.stdout
