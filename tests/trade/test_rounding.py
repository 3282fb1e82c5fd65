"""The two rounded markets, against values that we did not compute and markets that we can solve exactly."""

from random import Random

import mpmath
import pytest

from exactcheck.trade import families as named
from exactcheck.trade import rounding
from exactcheck.trade.arithmetic import Rational as R
from exactcheck.trade.distributions import Finite
from exactcheck.trade.rounding import Bracket, Grid
from exactcheck.trade.second_best import second_best

UNIT = named.uniform(R(0), R(1))


def holds(bounds, value):
    return bounds.low <= R(str(value)) <= bounds.high


def on_grid(seller, buyer, points):
    grid = Grid(seller, buyer)
    grid.refine(points)
    return Bracket(*(second_best(*market) for market in grid.markets()), grid.tail)


def test_unbounded_priors_are_enclosed_even_where_the_tail_is_most_of_the_gains():
    """With rate 1 on both sides FB is 1/2, and the second best trades if b ≥ s + k·eˢ, for the k that balances.

    Reflecting both priors swaps their roles, and changes neither value.
    """

    def expected(k, term):
        return mpmath.quad(lambda s: term(s, s + k * mpmath.exp(s)) * mpmath.exp(-2 * s - k * mpmath.exp(s)), [0, 2, 8])

    k = mpmath.findroot(lambda k: expected(k, lambda s, price: price - s - mpmath.expm1(s)), 0.35)
    gains = expected(k, lambda s, price: price + 1 - s)
    for prior in (named.exponential(R(1)), named.exponential(R(1)).mirrored()):
        for points in (2, 3, 6, 100):
            bracket = on_grid(prior, prior, points)
            assert holds(bracket.bounds.first_best, "1/2")
            assert holds(bracket.bounds.second_best, gains)
            assert bracket.tail > 0


def test_the_tail_counts_with_the_multiplier():
    """The capped buyer's second best and the tail alone are too little: the tail also pays for other trades."""
    seller, tail = {R(0): R(3, 5), R(5): R(2, 5)}, R(1, 4) * R(2, 3)
    capped, true = (second_best(seller, {R(1): R(1, 3), top: R(2, 3)}) for top in (R(6), R(25, 4)))
    assert true.second_best > capped.second_best + tail
    assert holds(Bracket(capped, capped, tail).bounds.second_best, true.second_best)


def test_finite_markets_lie_within_their_own_rounding(monkeypatch):
    monkeypatch.setattr(rounding, "MAX_CORNERS", 0)
    random, binding = Random(6), 0
    for _ in range(300):
        weights = ({R(random.randint(-6, 10), 4): R(random.randint(1, 9)) for _ in range(6)} for _ in range(2))
        seller, buyer = ({value: w / sum(side.values()) for value, w in side.items()} for side in weights)
        true, bracket = second_best(seller, buyer), on_grid(Finite(seller), Finite(buyer), random.randint(2, 40))
        assert holds(bracket.bounds.first_best, true.first_best)
        assert holds(bracket.bounds.second_best, true.second_best)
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
    assert holds(bracket.bounds.second_best, mpmath.log(mpmath.mpf(4) / 3))


@pytest.mark.parametrize("low", [1, 2])
def test_a_seller_above_the_buyer_has_no_gains(low):
    bounds = on_grid(named.uniform(R(low), R(3)), UNIT, 9).bounds
    assert (*bounds, bounds.ratio) == ((0, 0), (0, 0), None)


def test_probabilities_are_rounded_in_the_safe_direction():
    """Thirds are no multiples of a power of 1/2, so every rounding moves them."""
    prior = named.uniform(R(0), R(3))
    grid = Grid(prior, named.uniform(R(0), R(1)))
    grid.refine(9)
    (dear, _), (cheap, _) = grid.markets()
    for price in (R(i, 8) for i in range(1, 9)):
        assert sum(mass for value, mass in dear.items() if value <= price) <= price / 3
        assert sum(mass for value, mass in cheap.items() if value < price) >= price / 3
