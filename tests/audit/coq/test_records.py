"""Coq runs the theorems' own definitions on rationals, and must get the certificates' records, field for field."""

import json
import random
import re
import shutil
import subprocess
from fractions import Fraction

import pytest

from exactcheck import api
from tests.audit.coq.tiny import needs_coq
from tests.support import ROOT, contents, frozen

pytestmark = needs_coq

SAMPLE = 1000
STEPS = {"clear": ("Clear", "y", "c0", "c1"), "copy": ("Copy", "y", "H"), "fail-virtual": ("Fail_virtual",)}
HEADER = """From Coq Require Import QArith List.
From ExactCheck.Statements Require Import Algorithm Records.
Import ListNotations.
"""


def rational(text):
    value = Fraction(text)
    return f"(Qmake ({value.numerator}) {value.denominator})"


def as_coq(claim, record):
    """The equation that a record asserts. Every key is used up, so none can go unchecked."""
    left = dict(record)
    ratios = ["Infinite" if r == "inf" else f"Finite {rational(r)}" for r in left.pop("r").split(",")]
    kind, short, order = left.pop("step"), left.pop("short"), left.pop("order")
    threshold = "O = O"
    if kind in STEPS:
        name, *numbers = STEPS[kind]
        step = f"(Some ({name} {left.pop('t')} {' '.join(rational(left.pop(key)) for key in numbers)}))"
    elif kind == "fail-exhausted":
        step, threshold = "(Some Fail_exhausted)", f"({left.pop('t')} = {len(ratios)})%nat"
    else:
        step = {"failed-earlier": "None"}[kind]
    fields = [
        step,
        f"(Some ({short['t']}%nat, {rational(short['y'])}))" if short else "None",
        f"(Some {order.capitalize()})" if order else "None",
        f"(Some ({rational(left.pop('D'))}, {rational(left.pop('K'))}))" if "D" in left else "None",
    ]
    assert left == {}
    case = f"case {rational(claim['alpha'])} {rational(claim['beta'])} [{'; '.join(ratios)}]"
    return f"{case} = Build_Case Q {' '.join(fields)} /\\ {threshold}"


@pytest.fixture(scope="module")
def agreeing(tmp_path_factory):
    """Built as a reader without our Python would build it."""
    ignore = shutil.ignore_patterns("*.vo*", "Makefile*", ".*")
    folder = shutil.copytree(ROOT / "certificates/coq", tmp_path_factory.mktemp("build") / "coq", ignore=ignore)
    makefile, compiler = (["coq_makefile"], ["coqc"]) if shutil.which("coqc") else (["rocq", "makefile"], ["rocq", "c"])
    subprocess.run([*makefile, "-f", "_CoqProject", "-o", "Makefile"], cwd=folder, check=True)
    subprocess.run(["make", "-s", "Statements/Records.vo"], cwd=folder, check=True)

    def compare(cases):
        attempt = 'tryif vm_compute; split; reflexivity then idtac "same" else idtac "different"'
        goals = [f"Goal {as_coq(claim, record)}. {attempt}. Abort.\n" for claim, record in cases]
        (folder / "Compare.v").write_text(HEADER + "".join(goals))
        output = subprocess.check_output([*compiler, "-q", "-Q", ".", "ExactCheck", "Compare.v"], cwd=folder, text=True)
        return [answer == "same" for answer in re.findall("^(same|different)$", output, re.MULTILINE)]

    return compare


def cases_of(certificates):
    rational_ones = [given for given in certificates if given.kind == "rational-enumeration"]
    return [(given.claim, json.loads(line)) for given in rational_ones for line in given.records]


@pytest.fixture(scope="module")
def frozen_cases():
    return cases_of(frozen(f"rational-enumeration{name}") for name in ("", "-copies", "-failures"))


def test_a_sample_of_the_shipped_cases(agreeing):
    shipped = cases_of(map(contents, sorted((ROOT / "certificates").glob("alpha-*"))))
    assert agreeing(random.Random(2026).sample(shipped, SAMPLE)) == [True] * SAMPLE


def test_the_frozen_cases_with_copy_steps_and_failures(agreeing, frozen_cases):
    assert {record["step"] for _, record in frozen_cases} == {"clear", "copy", "fail-virtual"}
    assert agreeing(frozen_cases) == [True] * len(frozen_cases)


def test_the_other_ways_to_fail(agreeing, tmp_path):
    api.certify("1/4", "1/100,4,inf", 3, tmp_path / "failing", beta=1, jobs=1)
    cases = cases_of([contents(tmp_path / "failing")])
    assert {record["step"] for _, record in cases} >= {"fail-exhausted", "failed-earlier"}
    assert agreeing(cases) == [True] * len(cases)


def changes(record):
    for key in record.keys() & {"y", "c0", "c1", "H", "D", "K"}:
        yield key, record | {key: str(Fraction(record[key]) + Fraction(1, 10**30))}
    if "t" in record:
        yield "t", record | {"t": record["t"] + 1}
    if short := record["short"]:
        yield "short t", record | {"short": short | {"t": short["t"] + 1}}
        yield "short y", record | {"short": short | {"y": str(Fraction(short["y"]) / 2)}}
        yield "short", record | {"short": None}
    if "D" in record:
        yield "no D", {key: value for key, value in record.items() if key not in ("D", "K")}
    yield "order", record | {"order": "equal" if record["order"] == "dominated" else "dominated"}
    if record["step"] == "fail-virtual":
        yield "step", record | {"step": "fail-exhausted"}


def test_a_changed_record_fails_the_comparison(agreeing, frozen_cases):
    changed = {(key, record["step"]): (claim, new) for claim, record in frozen_cases for key, new in changes(record)}
    assert len({key for key, _ in changed}) == 13
    assert agreeing(changed.values()) == [False] * len(changed)
