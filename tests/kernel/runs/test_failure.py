"""A failing run fails where it says, and nowhere earlier."""

import json
from fractions import Fraction

import pytest

from exactcheck.kernel.balls import Ball, spell_cell
from exactcheck.kernel.enumerations import spelling
from exactcheck.kernel.objections import Invalid, Undecided
from exactcheck.produce.failure import failing_run
from exactcheck.trade.arithmetic import Rational
from tests import transcription as paper
from tests.kernel.pins import claim_of, rejected
from tests.support import check, compact, frozen


def test_a_run_that_does_not_fail_is_no_failing_run():
    with rejected("does not fail"):
        check(*failing_run(Rational(1), Rational(3, 4), 23))


def test_a_run_that_fails_earlier_than_claimed():
    kind, claim, records = failing_run(Rational(1), Rational(1), 60)
    assert len(records) < 60
    with rejected("before the claimed step"):
        check(kind, claim, records + [""] * (60 - len(records)))


@pytest.mark.parametrize("change", [{"alpha": "0"}, {"beta": "0"}, {"beta": "2"}, {"length": 0}, {"length": 2**63}])
def test_failing_run_claims_out_of_range(change):
    with rejected(r"needs α > 0|length must be"):
        check("failing-run", frozen("failing-run").claim | change, [])


@pytest.mark.parametrize("name", ["failing-run", "failing-run-balls"])
def test_a_wrong_step_of_a_failing_run(name):
    given = frozen(name)
    first, second, *rest = given.records
    with rejected("x is wrong"):
        check(given.kind, given.claim, [first, compact(json.loads(second) | {"x": "1"}), *rest])


def test_a_run_fails_only_where_x_passes_one():
    alpha, n = Rational(1, 2), 10
    ratios = [Fraction(3 * (n - i)) for i in range(n)]
    before_last, last = (1 / Rational(paper.x_of(Fraction(1, 2), 1, ratios, b)) for b in (n, n + 1))
    assert check(*failing_run(alpha, before_last, n))[0] == "valid"
    with pytest.raises(Invalid, match="does not fail"):
        check(*failing_run(alpha, last, n))
    kind, claim, records = failing_run(alpha, before_last + Rational(1, 10**9), n)
    with rejected("before the claimed step"):
        check(kind, claim, [*records, ""])


def test_a_run_in_balls_keeps_no_growing_rational(monkeypatch):
    given, spelled = frozen("failing-run-balls"), set()
    monkeypatch.setattr(spelling, "spell_cell", lambda x: spelled.add(type(x)) or spell_cell(x))
    check(given.kind, given.claim, given.records)
    assert spelled == {Ball}


def test_a_record_that_cannot_be_decided_hides_no_wrong_one():
    """This β puts the first x on the edge of a cell, where no ball can place it."""
    alpha, n = Fraction(1, 2), 10
    ratios = [Fraction(3 * (n - i)) for i in range(n)]
    xs = [paper.x_of(alpha, 1, ratios, b) for b in range(2, n + 2)]
    beta = Fraction(10 * (xs[0] / xs[-1] * 10**15 // 1) + 11, 10**16) / xs[0]
    cells = [json.loads(spell_cell(Rational(beta * x))) for x in xs]
    records = [{"b": i + 2, "r": str(ratios[i]), "x": cells[i]} for i in range(n)]
    records[0]["beta"] = str(beta)
    claim = {"alpha": "1/2", "beta": str(beta), "length": n, "arithmetic": "balls"}
    with pytest.raises(Undecided):
        check("failing-run", claim, list(map(compact, records)))
    records[5]["x"] = cells[4]
    with rejected("x is wrong"):
        check("failing-run", claim, list(map(compact, records)))


def family(alpha="1", length=1):
    return "failing-run", {"alpha": alpha, "beta": "1", "length": length, "arithmetic": "exact"}


def sized(make, characters):
    return make(alpha="1" * (characters + 1 - len(compact(make()[1]))))


def test_a_spare_record():
    given = frozen("failing-run")
    with rejected("number of records"):
        check(given.kind, given.claim, given.records + given.records[-1:])


@pytest.mark.parametrize(
    ("allowed", "past", "why"),
    [
        (sized(family, 2000), sized(family, 2001), "longer than"),
        (family("1/2", 500_000), family("1/2", 500_001), "length must be"),
    ],
)
def test_the_limits_of_a_claim_are_exact(allowed, past, why):
    claim_of(*allowed)
    with rejected(why):
        claim_of(*past)
