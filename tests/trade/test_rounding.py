"""The enclosures against values that we did not compute, and against markets that we can solve exactly."""

from fractions import Fraction
from random import Random

import mpmath
import pytest
from flint import ctx

from exactcheck.trade import distributions as named
from exactcheck.trade import rounding
from exactcheck.trade.arithmetic import Rational as R
from exactcheck.trade.arithmetic import as_arb, enclose
from exactcheck.trade.distributions import Finite, rational_bounds
from exactcheck.trade.rounding import Bracket, Grid, narrow
from exactcheck.trade.second_best import second_best
from exactcheck.trade.tightness import closed_forms

UNIT = named.uniform(R(0), R(1))


def holds(bounds, value):
    return bounds.low <= R(str(value)) <= bounds.high


def on_grid(seller, buyer, points):
    grid = Grid(seller, buyer)
    grid.refine(points)
    lower, upper = (second_best(*market) for market in grid.markets())
    return Bracket(lower, upper, grid.tail(grid.points[-1].price), points)


@pytest.mark.parametrize(("a", "b"), [(0, 1), (-7, -4)])
def test_two_uniform_priors_have_myerson_and_satterthwaites_ratio(a, b):
    prior = named.uniform(R(a), R(b))
    bracket = narrow(prior, prior, R(1, 100))
    assert holds(bracket.first_best, R(b - a, 6))
    assert holds(bracket.second_best, R(9 * (b - a), 64))
    assert holds(bracket.ratio, "27/32")
    assert bracket.width <= R(1, 100)


@pytest.mark.parametrize(
    ("alpha", "c", "width"), [("9", "1e-6", "1/30"), ("1", "1/100", "1/100"), ("1/3", "5", "1/200")]
)
def test_section_6_has_the_papers_closed_forms(alpha, c, width):
    alpha, c = R(alpha), R(c)
    bracket = narrow(named.section_6_seller(alpha, c), named.section_6_buyer(alpha, c), R(width))
    with ctx.workprec(128):
        first, second, _ = closed_forms(as_arb(alpha), as_arb(c), 128)
    for bounds, value in (bracket.first_best, first), (bracket.second_best, second), (bracket.ratio, second / first):
        assert all(holds(bounds, end) for end in enclose(value))
    assert bracket.width <= R(width)


@pytest.mark.parametrize("points", [2, 3, 6, 300])
def test_unbounded_priors_are_enclosed_even_where_the_tail_is_most_of_the_gains(points):
    """With rate 1 on both sides FB is 1/2, and the second best trades if b ≥ s + k·eˢ, for the k that balances."""

    def expected(k, term):
        return mpmath.quad(lambda s: term(s, s + k * mpmath.exp(s)) * mpmath.exp(-2 * s - k * mpmath.exp(s)), [0, 2, 8])

    k = mpmath.findroot(lambda k: expected(k, lambda s, price: price - s - mpmath.expm1(s)), 0.35)
    bracket = on_grid(named.exponential(R(1)), named.exponential(R(1)), points)
    assert holds(bracket.first_best, "1/2")
    assert holds(bracket.second_best, expected(k, lambda s, price: price + 1 - s))
    assert bracket.tail > 0


def test_the_tail_counts_with_the_multiplier():
    """The capped buyer's second best and the tail alone are too little: the tail also pays for other trades."""
    seller, tail = {R(0): R(3, 5), R(5): R(2, 5)}, R(1, 4) * R(2, 3)
    capped, true = (second_best(seller, {R(1): R(1, 3), top: R(2, 3)}) for top in (R(6), R(25, 4)))
    assert true.second_best > capped.second_best + tail
    assert holds(Bracket(capped, capped, tail, 0).second_best, true.second_best)


def test_finite_markets_lie_within_their_own_rounding(monkeypatch):
    monkeypatch.setattr(rounding, "MAX_CORNERS", 0)
    random, binding = Random(6), 0
    for _ in range(300):
        weights = ({R(random.randint(-6, 10), 4): R(random.randint(1, 9)) for _ in range(6)} for _ in range(2))
        seller, buyer = ({value: w / sum(side.values()) for value, w in side.items()} for side in weights)
        true, bracket = second_best(seller, buyer), on_grid(Finite(seller), Finite(buyer), random.randint(2, 40))
        assert holds(bracket.first_best, true.first_best)
        assert holds(bracket.second_best, true.second_best)
        binding += true.second_best < true.first_best
    assert binding > 100


def test_a_small_finite_side_is_not_rounded():
    seller = {R(0): R(7, 10), R(1, 3): R(3, 10)}
    bracket = on_grid(Finite(seller), UNIT, 50)
    for market in (bracket.lower, bracket.upper):
        assert {offer.value: offer.mass for offer in market.sellers} == seller


def test_atoms_stay_at_their_values():
    """A buyer of equal-revenue(4) has the value 4 with probability 1/4, and gains from a seller at 3 by log(4/3)."""
    bracket = on_grid(Finite({R(3): R(1)}), named.equal_revenue(R(4)), 200)
    assert (bracket.lower.buyers[-1].value, bracket.lower.buyers[-1].mass) == (4, R(1, 4))
    assert holds(bracket.second_best, mpmath.log(mpmath.mpf(4) / 3))


@pytest.mark.parametrize("low", [1, 2])
def test_a_seller_above_the_buyer_has_no_gains(low):
    bracket = narrow(named.uniform(R(low), R(3)), UNIT, R(1, 100))
    assert (bracket.first_best, bracket.second_best, bracket.ratio) == ((0, 0), (0, 0), None)


def lognormal_density(x):
    return mpmath.npdf(mpmath.log(x), -1, 1.5) / x


@pytest.mark.parametrize(
    ("prior", "density", "top"),
    [
        (named.beta(R(5, 2), R(4)), lambda x: x**1.5 * (1 - x) ** 3 / mpmath.beta(2.5, 4), 1),
        (named.exponential(R(3)), lambda x: 3 * mpmath.exp(-3 * x), mpmath.inf),
        (named.lognormal(R(-1), R(3, 2)), lognormal_density, mpmath.inf),
    ],
)
def test_a_family_agrees_with_its_density(prior, density, top):
    def close(value, low, high):
        return abs(float(low) - value) < 1e-10 and 0 <= high - low < Fraction(1, 10**10)

    above = mpmath.quad(density, [0.75, 1, top])
    assert close(above, *prior.acceptance(R(3, 4), buys=True))
    assert close(1 - above, *prior.acceptance(R(3, 4), buys=False))
    if prior.high is None:
        excess = mpmath.quad(lambda x: (x - 0.75) * density(x), [0.75, 10, 1000, 10**6, top])
        assert close(excess, *rational_bounds(lambda: prior.excess(R(3, 4))))


def test_probabilities_are_rounded_in_the_safe_direction():
    """Thirds are no multiples of a power of 1/2, so every rounding moves them."""
    prior = named.uniform(R(0), R(3))
    grid = Grid(prior, named.uniform(R(0), R(1)))
    grid.refine(9)
    (dear, _), (cheap, _) = grid.markets()
    for price in (R(i, 8) for i in range(1, 9)):
        assert sum(mass for value, mass in dear.items() if value <= price) <= price / 3
        assert sum(mass for value, mass in cheap.items() if value < price) >= price / 3


def test_a_probability_too_small_to_hold_is_still_not_zero():
    least, most = named.exponential(R(1)).acceptance(R(10**30), buys=True)
    assert least == 0 < most < R(1, 10**300)
