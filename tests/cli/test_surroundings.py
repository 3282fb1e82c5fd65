"""A crash is never a verdict, and odd streams change no exit code."""

import io
import json
import os
import shlex
import subprocess

import pytest

from exactcheck.cli import main
from exactcheck.cli.spelling import SPELL_OUT
from exactcheck.kernel.covers.cover import Cover
from tests.support import PROGRAM, ROOT

RUN = ("run", "--alpha", "1", "--ratios", "2,1/20")


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize("error", [KeyError("x" * 999), RecursionError(), SystemExit(1), BaseException("a\nb")])
def test_a_crash_is_incomplete(error, cli, monkeypatch):
    monkeypatch.setattr("exactcheck.cli.run.execute", raising(error))
    result = cli(*RUN, "--json", crashes=True)
    assert (result.code, result.json["verdict"], result.err.count("\n")) == (3, "incomplete", 1)
    assert type(error).__name__ in result.json["error"]
    assert len(result.err) < 400


@pytest.mark.parametrize(("error", "code"), [(MemoryError(), 3), (OSError(5, "bad"), 3), (KeyboardInterrupt(), 130)])
def test_every_error_has_json(error, code, cli, monkeypatch):
    monkeypatch.setattr("exactcheck.cli.run.execute", raising(error))
    result = cli(*RUN, "--json")
    assert result.code == code
    assert result.json["error"] in result.err


@pytest.mark.parametrize(("library", "code"), [("gmpy2", 3), ("flint", 3), ("msgspec", 3), ("nacl", 3), ("jinja2", 0)])
def test_a_broken_library(library, code, tmp_path):
    (tmp_path / f"{library}.py").write_text("raise ImportError('wrong architecture')")
    words = [*PROGRAM, "verify", "shipped:cover-k1", "--json"]
    result = subprocess.run(words, cwd=ROOT, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True)
    assert result.returncode == code
    assert ("pip install ." in json.loads(result.stdout).get("error", "")) == (code == 3)


@pytest.mark.parametrize("method", ["__init__", "check"])
def test_one_certificates_crash_hides_no_other_verdict(method, cli, monkeypatch):
    monkeypatch.setattr(Cover, method, raising(ZeroDivisionError()))
    result = cli("verify", "shipped:cover-k1", "shipped:alpha-100", "--jobs", "1", "--json", crashes=True)
    assert (result.code, [each["verdict"] for each in result.json["certificates"]]) == (3, ["incomplete", "valid"])


@pytest.mark.parametrize(
    ("ending", "code"),
    [
        ("shipped:cover-k1 >&-", 0),
        ("shipped:cover-k1 <&- >&- 2>&-", 0),
        ("shipped:cover-k1 1</dev/null", 3),
        ("absent --json 1</dev/null 2</dev/null", 2),
    ],
)
def test_closed_and_unwritable_streams(ending, code):
    result = subprocess.run(f"{shlex.join(PROGRAM)} verify {ending}", shell=True, cwd=ROOT, capture_output=True)
    assert (result.returncode, result.stderr.count(b"\n")) == (code, int(code == 3))


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
@pytest.mark.parametrize("words", [RUN, ("verify", "shipped:alpha-100", "shipped:proof-truncation", "--details")])
def test_a_narrow_encoding_gets_words_for_symbols(encoding, words, monkeypatch):
    monkeypatch.setattr("sys.stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding))
    assert main(words) == 0
    text = stream.buffer.getvalue().decode(encoding)
    assert "\\" not in text
    assert "D = 1/4" in text or "D >= 0" in text


def test_spelling_out():
    assert "𝒟 ≥ 10⁻²⁰·α² + x₁₂Φ 日".encode("ascii", SPELL_OUT) == rb"D >= 10^-20*alpha^2 + x_12Phi \u65e5"
