"""In balls, a record's fate and its cost depend on its own case. Work is counted, never timed."""

import json
from functools import cache
from itertools import pairwise
from random import Random

import pytest
from flint import ctx

from exactcheck.kernel.balls import Ball
from exactcheck.kernel.claims import Tally, worst
from exactcheck.kernel.enumerations.algorithm import Algorithm
from exactcheck.kernel.objections import Invalid, Undecided
from exactcheck.kernel.rationals import Rational
from exactcheck.produce.enumeration import Enumerator
from tests.kernel.pins import claim_of, rejected
from tests.support import compact

TIED = ("sqrt(2)", "sqrt(1/50),1", 2)  # The first step has y = 1 exactly, which no ball can show.
LONG = f"{3**1300}/{2**2060}"  # This is about 1.4, in 1,243 characters.


@cache
def produced(alpha, ratios, length):
    tree = Enumerator(alpha, ratios, length, "1/2", True)
    return tree.claim(), tree.records(0, tree.cases)[0]


def made(*given):
    claim, lines = produced(*given)
    return claim_of("ball-enumeration", claim), list(lines)


def with_step(line, step):
    return compact({"r": json.loads(line)["r"], "step": step})


@pytest.fixture
def steps(monkeypatch):
    """The precision of each step that is taken, and whether α is a ball in it."""
    taken, step = [], Algorithm.step

    def counted(self, *given):
        taken.append((ctx.prec, isinstance(self.alpha, Ball)))
        return step(self, *given)

    monkeypatch.setattr(Algorithm, "step", counted)
    return taken


def verdict_in_stretches(claim, lines, cuts):
    tally, verdicts = Tally(), []
    for start, end in pairwise([0, *cuts, len(lines)]):
        try:
            tally.add(claim.check(lines[start:end], start))
        except (Invalid, Undecided) as objection:
            verdicts.append("invalid" if isinstance(objection, Invalid) else "incomplete")
    return worst([claim.verdict(tally), *verdicts])


def test_the_verdict_is_the_same_however_the_lines_are_split():
    random, verdicts = Random(0), set()
    for _ in range(40):
        claim, lines = made(*TIED)
        changed = random.sample(range(len(lines)), 2)
        for index in changed:
            lines[index] = with_step(lines[index], random.choice(["undecided", "clear"]))
        wrong = any(line.endswith('"clear"}') and "sqrt" not in line for line in lines)
        for count in range(len(lines)):
            verdict = verdict_in_stretches(claim, lines, sorted(random.sample(range(1, len(lines)), count)))
            assert verdict == ("invalid" if wrong else "incomplete")
            verdicts.add(verdict)
    assert len(verdicts) == 2


def test_the_first_case_that_cannot_be_decided_is_named():
    claim, lines = made(*TIED)
    lines[:2] = [with_step(line, "clear") for line in lines[:2]]
    with rejected("undecided at", Undecided):
        claim.check(lines)


def test_a_case_that_cannot_be_decided_hides_no_error_from_the_lines():
    claim, lines = made(*TIED)

    def damaged():
        yield with_step(lines[0], "clear")
        raise OSError

    with pytest.raises(OSError):
        claim.check(damaged())


def test_a_case_that_cannot_be_decided_still_needs_its_own_record():
    claim, lines = made(*TIED)
    with rejected("not the record of"):
        claim.check([with_step(lines[0], "clear"), with_step(lines[2], "clear")])


def test_a_wrong_record_is_named_by_its_number():
    claim, lines = made("pi", "1,2", 2)
    with rejected("not the kind of step"):
        claim.check([lines[2], with_step(lines[3], "copy")], 2)


def test_an_undecided_record_costs_no_step(steps):
    claim, lines = made("pi", "1,2", 4)
    claim.check(lines[:1])
    steps.clear()
    assert claim.check([with_step(line, "undecided") for line in lines[1:]], 1).undecided == len(lines) - 1
    assert not steps


def test_undecided_records_make_no_later_case_start_afresh(steps):
    claim, lines = made("pi", "1", 30)
    lines[1::2] = [with_step(line, "undecided") for line in lines[1::2]]
    assert claim.check(lines).undecided == 15
    assert len(steps) <= 3 * len(lines)


def test_a_hard_case_raises_the_precision_for_itself_alone(steps):
    claim, lines = made("sqrt(2)", "1/1" + "0" * 30 + ",1", 1)
    with ctx.workprec(77):
        assert (claim.check(lines).cases, ctx.prec) == (2, 77)
    assert [bits for bits, _ in steps] == [128, 512, 128]


def test_a_long_rational_is_enclosed(steps):
    claim, lines = made(LONG, "1/20,1,inf", 3)
    assert claim.verdict(claim.check(lines)) == "valid"
    assert set(steps) == {(128, True)}


@pytest.mark.parametrize(("digits", "bits"), [(70, 512), (17_000, 32768)])
def test_a_long_rational_is_exact_where_a_tie_needs_it(steps, digits, bits):
    """With this r_1, the first step has y = 1 exactly."""
    alpha = 1 + Rational(1, 10**digits)
    claim, lines = made(str(alpha), str(1 / (2 + 4 * alpha - alpha / (1 + alpha))), 1)
    assert claim.verdict(claim.check(lines)) == "valid"
    assert steps[-1] == (bits, False)
