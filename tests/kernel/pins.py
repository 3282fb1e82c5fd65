"""Exact outputs, kept under the name of their test, in the folder expected/ beside its file.

After a deliberate change, run these tests in one process with UPDATE_EXPECTED=1, and read the diff.
"""

import os
import re
from contextlib import contextmanager

import pytest

from exactcheck.kernel import read_claim
from exactcheck.kernel.objections import Invalid
from tests.support import ROOT, compact

CURRENT_TEST = re.compile(r"(.*?)/test_(\w+)\.py::test_(.*) \(\w+\)")


def pin(text):
    """At most once in a test."""
    folder, module, name = CURRENT_TEST.fullmatch(os.environ["PYTEST_CURRENT_TEST"]).groups()
    path = ROOT / folder / "expected" / f"{module}.txt"
    sections = ("\n" + path.read_text("utf-8")).split("\n## ")[1:] if path.exists() else []
    known = dict(section.rstrip("\n").split("\n", 1) for section in sections)
    if os.environ.get("UPDATE_EXPECTED"):
        known[name] = text
        path.parent.mkdir(exist_ok=True)
        path.write_text("\n".join(f"## {key}\n{value}\n" for key, value in known.items()), "utf-8")
    if text != known.get(name):
        pytest.fail(f"expected/{path.name} has\n{known.get(name)}\nbut the kernel gives\n{text}")


@contextmanager
def rejected(why, error=Invalid):
    """The objection is for the reason `why`, and its whole text and its record are the pinned ones."""
    with pytest.raises(error, match=why) as caught:
        yield
    record = getattr(caught.value, "record", None)
    text = re.sub(r"(malformed \w+: ).*", r"\1(the parser's words)", str(caught.value))
    pin(text if record is None else f"[record {record}] {text}")


def claim_of(kind, claim):
    return read_claim(kind, compact(claim))


def described(kind, claim, records):
    """All that a user is told about a certificate."""
    statement = claim_of(kind, claim)
    tally = statement.check(records)
    told = {name: getattr(statement, name) for name in ("title", "words", "scope", "cases", "divisible", "light")}
    told |= {f"glue {n}": step for n, step in enumerate(statement.glue, 1)}
    told |= {"verdict": statement.verdict(tally), "checked": tally.cases}
    told |= {"undecided": tally.undecided, "counterexamples": tally.counterexamples}
    told |= {"smallest": tally.smallest and ", ".join(map(str, tally.smallest))}
    pairs = [*told.items(), *tally.faults.items(), *sorted(tally.counts.items()), *tally.values.items()]
    return "\n".join(f"{name}: {value}" for name, value in pairs)
