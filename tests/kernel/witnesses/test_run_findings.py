"""A sequence with correct records is still rejected unless it shows its finding."""

from fractions import Fraction
from itertools import product

import pytest
from msgspec.structs import replace

from exactcheck.kernel.enumerations.walk import ShortRun
from exactcheck.kernel.witnesses import run_findings, runs
from exactcheck.kernel.witnesses.trace import State, Trace
from exactcheck.produce.witnesses import EXAMPLES, Run
from exactcheck.referee.literal import algorithm_1
from exactcheck.trade.arithmetic import HALF, Rational
from tests import transcription as paper
from tests.kernel.pins import rejected
from tests.support import check


def shown(finding, example=None):
    return check(*(example or EXAMPLES[finding]).witness(finding))[1].values


def traced(alpha, ratios):
    """From Algorithm 1, written out, and not from the kernel's step."""
    alpha, numbers = Rational(alpha), tuple(map(Rational, ratios.split(",")))
    long, short = ([State(*state) for state in algorithm_1(alpha, HALF, r).states] for r in (numbers, numbers[1:]))
    return Trace(alpha, ratios.split(","), long, short)


@pytest.mark.parametrize(
    ("finding", "known"),
    [
        ("negative-D", {"𝒟": "-1/100", "K": "1781/9000"}),
        ("expansion-13-differs", {"expansion 13": "-83/300", "true H": "-209/525", "true Ĥ": "-209/2100"}),
        ("raising-phi-changes-K", {"K": "211/96", "raised K": "1821/992"}),
        ("last-residual-is-zero", {"Q": "0", "difference": "31/38", "repaired Q": "31/38"}),
    ],
)
def test_known_values(finding, known):
    assert known.items() <= shown(finding).items()


@pytest.mark.parametrize(
    ("finding", "alpha", "ratios", "name", "value"),
    [
        ("short-run-not-stationary", "1/2", "1,1/4,1/20", "short threshold at b = k", "1"),  # and 2 at b = k+1
        ("raising-phi-changes-K", "2", "1,1/20", "raised r_1", "51/40"),  # halfway to 1/20 + 3/2
        ("last-residual-is-zero", "1/4", "1/20,1/2,1/20", "short allocation", "1"),
        ("incomparable-at-one", "1/4", "1/20,1,2", "short output", "(326/375; 0, 1, 2)"),
        ("undominated-at-zero", "2", "3", "α·r_1", "6"),
    ],
)
def test_values_on_other_sequences(finding, alpha, ratios, name, value):
    assert shown(finding, Run(alpha, ratios))[name] == value


@pytest.mark.parametrize(
    ("finding", "alpha", "ratios", "why"),
    [
        ("negative-D", "1", "2,1/20", "𝒟 = 1/4"),
        ("negative-D", "1", "1/10,1", "not threshold-stationary"),
        ("negative-D", "1", "6,1/4", "not regular"),
        ("negative-D", "0", "1,1", "must be positive"),
        ("no-such-finding", "1", "1", "unknown finding"),
        ("short-run-leaves-zero", "1", "2,1/20", "still at threshold 0"),
        ("short-run-leaves-zero", "1/4", "5,1/3", "outside the proposition"),
        ("short-run-not-stationary", "1/4", "5,1/3,1/3", "outside the proposition"),
        ("minimiser-outside-lemma", "1", "2,1/5", "not constant"),
        ("minimiser-outside-lemma", "1", "3,1", "K > 1"),
        ("minimiser-outside-lemma", "1", "41/20,1/20", "t < 2"),
        ("changed-sequence-irregular", "1", "1,1/4", "is regular"),
        ("changed-sequence-irregular", "1", "1,1", "turning point"),
        ("changed-sequence-irregular", "1/10", "3,275/459,inf", "no last ratio"),
        ("incomparable-at-one", "1", "1,1", "not at threshold 1"),
        ("undominated-at-zero", "1", "1", "does not rule out"),
        ("undominated-at-zero", "1", "2,2", "not of the form"),
        ("G-not-strict", "1", "inf", "G_2 > G_1"),
        ("G-not-strict", "0", "inf,inf", "more than one ratio"),
        ("short-run-leaves-zero", "1", "11/5,1/5", "outside the proposition"),
        ("minimiser-outside-lemma", "1", "3,1,1", "not constant"),
        ("changed-sequence-irregular", "1/4", "5,1/3", "turning point"),
        ("changed-sequence-irregular", "1", "1/10,1", "turning point"),
        ("incomparable-at-one", "1/4", "1/20,1/20", "not at threshold 1"),
        ("incomparable-at-one", "1", "1/20", "not at threshold 1"),
        ("incomparable-at-one", "1/4", "1/4,1/3", "are comparable"),
        ("undominated-at-zero", "1", "1/20", "not of the form"),
        ("negative-D", "1", "2", "not threshold-stationary"),
        ("minimiser-outside-lemma", "1", "1/10,1", "not threshold-stationary"),
        ("changed-sequence-irregular", "1", "1/10", "turning point"),
        ("changed-sequence-irregular", "1", "1/2,1/6", "turning point"),
        ("expansion-13-differs", "1", "2,1/20", "is right here"),
        ("expansion-13-differs", "1", "1/10,1/10", "outside the proposition"),
        ("raising-phi-changes-K", "1", "41/20,1/20", "does not change"),
        ("raising-phi-changes-K", "1", "1,1", "outside the proposition"),
        ("no-ratio-to-lower", "1", "1/10", "not a turning point"),
        ("no-ratio-to-lower", "1", "1,1/4,1", "not a turning point"),
        ("no-ratio-to-lower", "1", "1/10,1", "outside the proposition"),
        ("no-ratio-to-lower", "1/4", "1/20,1/20,1/20", "outside the proposition"),
        ("last-residual-is-zero", "1", "1/10,1", "outside the proposition"),
        ("last-residual-is-zero", "1/2", "1,1/4,1", "not threshold-stationary"),
        ("changed-sequence-irregular", "1/4", "2,1,1", "turning point"),
    ],
)
def test_sequences_that_do_not_show_the_finding(finding, alpha, ratios, why):
    with rejected(why):
        shown(finding, Run(alpha, ratios))


@pytest.mark.parametrize("failed", ["long", "short"])
def test_a_witness_needs_both_runs(monkeypatch, failed):
    """No run fails at β = 1/2, so each is failed in turn by hand."""
    reach, change = runs.Walk.reach, {"long": None} if failed == "long" else {"short": ShortRun(None, {}, {})}
    monkeypatch.setattr(runs.Walk, "reach", lambda *given: replace(reach(*given), **change))
    with rejected("a run fails"):
        shown("G-not-strict")


def test_D_and_K_are_the_papers():
    trace = traced(2, "3,2,1")
    assert (trace.D(), trace.K()) == paper.D_and_K(Fraction(2), Fraction(1, 2), paper.fractions("3,2,1"))


@pytest.mark.parametrize(("D", "K"), [(0, 0), (-1, 1)])
def test_negative_D_needs_both_strict_inequalities(monkeypatch, D, K):
    monkeypatch.setattr(Trace, "D", lambda _: D)
    monkeypatch.setattr(Trace, "K", lambda _: K)
    with rejected("and K = "):
        shown("negative-D")


def test_a_minimiser_with_K_exactly_one_shows_nothing(monkeypatch):
    monkeypatch.setattr(Trace, "K", lambda _: 1)
    with rejected("K > 1"):
        shown("minimiser-outside-lemma")


def test_the_changed_ratio_makes_x_one_and_must_break_regularity_strictly():
    trace = traced(2, "3,2,1")
    trace.long[-1] = State(1, HALF)
    changed = run_findings.changed_sequence_irregular(trace)["the last ratio becomes"]
    assert paper.x_of(Fraction(2), Fraction(1, 2), [Fraction(2), Fraction(changed)], 3) == 1
    trace = traced(2, "13/8,1/8")
    with rejected("is regular"):
        run_findings.changed_sequence_irregular(trace._replace(ratios=[str(Rational(3, 28) + Rational(3, 2)), "1/8"]))


def test_no_turning_point_if_the_short_run_has_moved():
    trace = traced(2, "13/8,1/8")
    trace.short[-1] = State(1, HALF)
    with rejected("turning point"):
        run_findings.changed_sequence_irregular(trace)


def test_an_infinite_ratio_is_undominated_at_zero():
    assert shown("undominated-at-zero", Run("1", "inf")) == {"output": "(5/16; 0, inf)", "α·r_1": "inf", "1+α": "2"}


@pytest.mark.parametrize("value", ["-83/300", "-83/75"])
def test_expansion_13_must_differ_under_either_normalisation(monkeypatch, value):
    monkeypatch.setattr(Trace, "artificial_H", lambda _: Rational(value))
    with rejected("is right here"):
        shown("expansion-13-differs")


def test_the_last_residual_must_be_zero():
    trace = traced(1, "1/10,1/10")
    trace.short[-1] = State(0, HALF)
    with rejected("Q = -22"):
        run_findings.last_residual_is_zero(trace)


def test_the_difference_must_not_be_zero(monkeypatch):
    monkeypatch.setattr(Trace, "artificial_H", lambda _: 0)
    with rejected("the difference is 0"):
        shown("last-residual-is-zero")


def test_the_repairs_hold_on_a_sample():
    """Q_2 = 1/(2(1+α)), and the repaired Q_{k+2} is positive and at most the difference."""
    first = last = 0
    for alpha, ratios in product(map(Rational, ("1/4", 1, 3)), product(("1/20", "1/5", "1/2", "1"), repeat=3)):
        trace = traced(alpha, ",".join(ratios))
        if trace.long[1].t == 1:
            assert trace.Q(2) == 1 / (2 * (1 + alpha))
            first += 1
        if trace.long[-2].t == 1 < trace.long[-1].t and trace.short[-2].t == 0:
            values = run_findings.last_residual_is_zero(trace)
            assert 0 < values["repaired Q"] <= values["difference"]
            last += 1
    assert min(first, last) > 0
