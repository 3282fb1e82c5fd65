"""No mutant verifies, although each has correct digests and a trusted signature."""

import json
from fractions import Fraction
from functools import cache

import pytest

from exactcheck.kernel import KINDS
from tests.mutants import changed_orders, changed_texts
from tests.support import FROZEN, compact, frozen, second_checker
from tests.transcription import H

NAMES = sorted(path.name for path in FROZEN.iterdir() if path.is_dir())
SECOND = second_checker()
EXITS = {"valid": 0, "invalid": 1, "incomplete": 3, "counterexample": 5}


def remembered(function):
    """The mutants share their claims, so the second checker need not derive the same true values for each."""
    cached = cache(function)
    return lambda claim, *rest: cached(claim._replace(ratios=tuple(claim.ratios)), *rest)


SECOND.step, SECOND.big_x = remembered(SECOND.step), remembered(SECOND.big_x)


def shape(line):
    """Records of one shape are checked by the same code, so the harness takes the first and last of each."""
    record = json.loads(line)
    if "obligation" in record:
        return (
            record["obligation"]
            if record["obligation"] in ("extremal-sum", "tail", "below-two", "family-shift")
            else None
        )
    return (*record, str(record.get("step")), record.get("order"), record.get("short") is None)


def representatives(records):
    first, last = {}, {}
    for i, line in enumerate(records):
        first.setdefault(shape(line), i)
        last[shape(line)] = i
    return sorted({i for group in (first, last) for key, i in group.items() if key})


def assert_rejected(signing, folder, original, description):
    audit = signing.audit(folder)
    assert audit.verdict in ("invalid", "incomplete"), description
    if original.kind == "rational-enumeration":
        other_kind = audit.manifest and audit.manifest.kind in set(KINDS) - {original.kind}
        assert SECOND.main([str(folder)]) == (2 if other_kind else EXITS[audit.verdict]), description


def test_every_kind_takes_part():
    assert {frozen(name).kind for name in NAMES} == set(KINDS)


@pytest.mark.parametrize("name", NAMES)
def test_the_unchanged_certificate_passes_the_harness(name, signing, tmp_path):
    original = frozen(name)
    expected = "counterexample" if "failures" in name else "valid"
    for shards in (original.shards, [[line] for line in original.records]):
        folder = signing.write(tmp_path / "c", original.but(shards=shards))
        assert signing.audit(folder).verdict == expected
        if original.kind == "rational-enumeration":
            assert SECOND.main([str(folder)]) == EXITS[expected]


@pytest.mark.parametrize("name", NAMES)
def test_changed_fields(name, signing, tmp_path):
    original, count = frozen(name), 0
    records = original.records
    for i in representatives(records):
        mutants = changed_texts(records[i])
        for mutant in mutants[:: 1 + len(mutants) // 500]:
            changed = original.but(shards=[[*records[:i], mutant, *records[i + 1 :]]])
            assert_rejected(signing, signing.write(tmp_path / "c", changed), original, mutant)
            count += 1
    assert count > 100


@pytest.mark.parametrize("name", NAMES)
def test_changed_manifest(name, signing, tmp_path):
    """This widens and narrows the claim too: each bound moves by one, and each list gains and loses an entry."""
    original = frozen(name)
    folder = signing.write(tmp_path / "c", original)
    for mutant in changed_texts((folder / "manifest.json").read_text().removesuffix("\n"), indent=2):
        signing.sign(folder, (mutant + "\n").encode())
        assert_rejected(signing, folder, original, mutant)


@pytest.mark.parametrize("name", NAMES)
def test_changed_order_of_records_and_shards(name, signing, tmp_path):
    original = frozen(name)
    records = original.records
    thirds = [part for part in (records[:1], records[1:3], records[3:]) if part]
    for shards in [*([order] for order in changed_orders(records)), *changed_orders(thirds), [[*records, "{}"]], []]:
        changed = original.but(shards=shards)
        if changed.records != records:
            assert_rejected(signing, signing.write(tmp_path / "c", changed), original, shards)


def test_a_run_that_satisfies_every_equality_but_skips_a_threshold(signing, tmp_path):
    """At α = 1, r = (1), the forger leaves x(0,2) at 1/4 and lets type 1 repay the deficit, with y in (0, 1]."""
    one, half, f = Fraction(1), Fraction(1, 2), [1, Fraction(1)]
    x = {(0, 1): Fraction(1, 4), (0, 2): Fraction(1, 4), (1, 2): Fraction(3, 4)}
    assert H(one, half, f, x, 1) == H(one, half, f, x, 2) == 0
    record = {"r": "1", "step": "clear", "t": 1, "y": "3/4", "c0": "-3/4", "c1": "1"}
    record |= {"short": {"t": 0, "y": "1/4"}, "order": "incomparable"}
    original = frozen("rational-enumeration")
    forged = original.but(
        claim=original.claim | {"alpha": "1", "ratios": ["1"], "max_length": 1}, shards=[[compact(record)]]
    )
    folder = signing.write(tmp_path / "c", forged)
    assert_rejected(signing, folder, original, record)
    assert "not the threshold at which" in signing.audit(folder).problems[0].message


@pytest.mark.parametrize("shift", [(10, 10), (-10, -10), (-10, 10), (0, -9)])
def test_an_enclosure_that_misses_the_value_or_is_not_its_cell(shift, signing, tmp_path):
    original = frozen("ball-enumeration")
    *records, last = original.records
    record = json.loads(last)
    record["y"] = [str(Fraction(end) + Fraction(by, 10**16)) for end, by in zip(record["y"], shift, strict=True)]
    audit = signing.audit(signing.write(tmp_path / "c", original.but(shards=[[*records, compact(record)]])))
    assert audit.verdict == "invalid"
    assert "recorded y" in audit.problems[0].message
