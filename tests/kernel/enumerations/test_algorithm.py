"""The mathematics alone, beside the paper's formulas term by term."""

from fractions import Fraction
from itertools import product

import pytest

from exactcheck.kernel.enumerations.algorithm import CLEAR, COPY, FAIL_EXHAUSTED, FAIL_VIRTUAL, Algorithm, H, order
from exactcheck.kernel.enumerations.sequences import read_ratio
from exactcheck.kernel.enumerations.spelling import ORDERS
from exactcheck.kernel.rationals import ONE, Rational, rational
from tests import transcription as paper


def steps_of(alpha, beta, names):
    """Each step, and the run after it."""
    algorithm = Algorithm(rational(alpha), rational(beta))
    run = algorithm.start()
    for name in names:
        ratio = read_ratio(name, algorithm.alpha, rational)
        step = algorithm.step(run, ratio)
        run = algorithm.advance(run, ratio, step)
        yield step, run


@pytest.mark.parametrize(("alpha", "beta"), [("0", "1/2"), ("1/4", "1"), ("1", "1/2"), ("3", "4/5")])
def test_every_step_is_that_of_equation_6(alpha, beta):
    a, b = Fraction(alpha), Fraction(beta)
    for names in product(["1/20", "1", "4", "inf"], repeat=3):
        ratios = paper.fractions(",".join(names))
        if not paper.is_regular(a, ratios):
            continue
        expected, end = paper.algorithm_2(a, b, b / (1 + a), [Fraction(0)], ratios)
        steps = [step for step, _ in steps_of(alpha, beta, names)]
        for step, (_, t, y, _, c0, c1) in zip(steps, expected, strict=False):
            found = (step.c0, step.threshold.slope) if step.outcome == CLEAR else (H(step, step.threshold), None)
            assert (step.outcome, step.t, step.y, *found) == (COPY if c1 is None else CLEAR, t, y, c0, c1)
        if end != "ok":
            failure = steps[len(expected)]
            assert (failure.outcome, failure.t) == (FAIL_VIRTUAL if end[0] == "virtual" else FAIL_EXHAUSTED, end[2])


@pytest.mark.parametrize(
    ("long", "short", "expected"),
    [
        ((0, 0), (0, 1), "incomparable"),
        ((1, 0), (0, 1), "incomparable"),
        ((2, 0), (0, 1), "dominating"),
        ((1, 1), (1, 0), "dominated"),
        ((3, 0), (1, 1), "dominating"),
        ((2, 0), (1, 1), "dominated"),
        ((2, 1), (1, 1), "equal"),
        ((2, 1), (1, 0), "dominating"),
    ],
)
def test_definition_5_2(long, short, expected):
    assert ORDERS[order(*long, *short)] == expected


@pytest.mark.parametrize(("ratio", "passes"), [("199/100", True), ("2", False), ("inf", False)])
def test_the_virtual_value_test_at_the_newest_type(ratio, passes):
    algorithm = Algorithm(ONE, ONE)
    assert bool(algorithm.next_threshold(algorithm.start().threshold, read_ratio(ratio, ONE, rational))) == passes


def test_a_run_is_no_larger_than_the_records():
    """At α = 0 and β = 1 every type trades at once, so the records stay short although F(b) grows."""
    ratio = str(Rational(10**50 + 7, 3**100))
    *_, (_, run) = steps_of("0", "1", [ratio] * 40)
    numbers = (run.owed_so_far, run.beta_F, run.threshold.gain, run.threshold.slope)
    assert max(len(str(number)) for number in numbers) < 3 * len(ratio)
