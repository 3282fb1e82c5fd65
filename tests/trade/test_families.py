"""Every family, moved and truncated, against scipy's distribution function."""

import pytest
from scipy import integrate

from exactcheck.inputs.typed_priors import parse_typed
from exactcheck.trade.arithmetic import Rational as R
from tests import quadrature as plain

PRIORS = [
    plain.uniform(-1, 3),
    plain.beta(2.5, 4),
    plain.beta(0.75, 1),
    plain.beta(300, 200),
    plain.exponential(3),
    plain.normal(1, 0.5),
    plain.lognormal(-1, 0.5),
    plain.moved(plain.pareto(5), -1, 1),
    plain.truncated(plain.moved(plain.pareto(1), -1, 1), 0, 9),
]


def seller(text):
    return parse_typed(text, "seller").distribution


def is_near(bounds, value):
    return float(bounds.low) == pytest.approx(value, rel=1e-7) and bounds.high - bounds.low < R(1, 10**12) * bounds.low


@pytest.mark.parametrize("prior", PRIORS, ids=lambda prior: prior.text)
def test_a_familys_answers(prior):
    cut = plain.truncated(prior, 0.25, 0.75)
    for form, price in (
        (prior, "0.6"),
        (plain.moved(prior, 2, -3), "0.2"),
        (cut, "0.6"),
        (plain.moved(cut, 0, -1), "-0.6"),
    ):
        answer, x = seller(form.text).answer(R(price)), float(price)
        marks = [mark for mark in form.marks if mark < x]
        assert is_near(answer.below, form.cdf(x)) and is_near(answer.up_to, form.cdf(x))
        assert is_near(answer.sparsity, 1 / form.pdf(x))
        assert is_near(answer.surplus, integrate.quad(form.cdf, marks[0], x, points=marks[1:], epsabs=1e-9)[0])


@pytest.mark.parametrize("prior", PRIORS, ids=lambda prior: prior.text)
def test_the_density_between_two_prices_is_enclosed_or_not_claimed(prior):
    ours, claimed = seller(f"-({prior.text})"), 0
    for left in range(1, 8):
        for right in range(left + 1, 16):
            if bounds := ours.sparsity(ours.answer(R(-right, 8)), ours.answer(R(-left, 8))):
                inside = [1 / prior.pdf((left + (right - left) * i / 10) / 8) for i in range(1, 10)]
                assert bounds.low < min(inside) * (1 + 1e-9) and max(inside) * (1 - 1e-9) < bounds.high
                claimed += 1
    assert claimed > 5


@pytest.mark.parametrize(
    ("text", "price", "below", "up_to"),
    [
        ("equal-revenue(4)", 4, "3/4", 1),
        ("-equal-revenue(4)", -4, 0, "1/4"),
        ("truncated(equal-revenue(4),2,4)", 4, "1/2", 1),
        ("truncated(-equal-revenue(4),-9,-2)", -4, 0, "1/2"),
        ("truncated(equal-revenue(4),1,2)", 2, 1, 1),
        ("section6(1,2/3)", 0, 0, "1/2"),
        ("truncated(section6(1,2/3),1/2,1)", "1/2", 0, 0),
    ],
)
def test_an_atom_moves_with_the_prior_and_survives_a_cut_only_inside_it(text, price, below, up_to):
    answer = seller(text).answer(R(price))
    for bounds, value in (answer.below, R(below)), (answer.up_to, R(up_to)):
        assert bounds.low <= value <= bounds.high < bounds.low + R(1, 10**15)


def test_a_probability_too_small_to_hold_is_still_not_zero():
    least, most = seller("-exponential(1)").answer(R(-(10**30))).up_to
    assert least == 0 < most < R(1, 10**300)
