"""The narrow enclosures against values that we did not compute, and against markets that we can solve exactly."""

from functools import cache
from itertools import accumulate, pairwise
from random import Random

import pytest
from flint import ctx
from scipy import integrate

from exactcheck.inputs.typed_priors import parse_typed
from exactcheck.trade import narrowing
from exactcheck.trade.arithmetic import Enclosure, as_arb, enclose
from exactcheck.trade.arithmetic import Rational as R
from exactcheck.trade.curves import attained, dual_bound, minorant
from exactcheck.trade.distributions import Finite
from exactcheck.trade.narrowing import common, narrow
from exactcheck.trade.rounding import Bounds
from exactcheck.trade.second_best import second_best
from exactcheck.trade.tightness import closed_forms
from tests import quadrature as plain

SIX_DIGITS = R(1, 10**6)


@pytest.fixture(autouse=True)
def small_markets(monkeypatch):
    monkeypatch.setattr(narrowing, "MAX_ROUNDED_POINTS", narrowing.FIRST_POINTS)


def ours(text, side="seller"):
    return parse_typed(text, side).distribution


def enclosed(seller, buyer, width):
    bounds = narrow(ours(seller), ours(buyer, "buyer"), width, width).bounds
    assert bounds.width <= width
    return bounds


def holds(bounds, values, slack=0):
    return all(
        low <= x * (1 + slack) and x * (1 - slack) <= high for (low, high), x in zip(bounds, values, strict=True)
    )


def on_prices(sides, prices):
    """The curves' own bounds, without the rounded markets' help."""
    answers = [[side.answer(price) for price in sorted(own)] for side, own in zip(sides, prices, strict=True)]
    rule = attained(answers, [R(1, 3)], R(0))
    first, second = (
        dual_bound(*(minorant(*side, alpha) for side in zip(sides, answers, strict=True)))
        for alpha in (R(0), rule.multiplier)
    )
    return Bounds(Enclosure(rule.first_best, first), Enclosure(rule.second_best, second))


@cache
def random_market(seed):
    random = Random(seed)
    seller, buyer = plain.random_prior(random), plain.random_prior(random)
    return seller.text, buyer.text, [R(value) for value in plain.first_and_second_best(seller, buyer)]


def test_two_uniform_priors_have_myerson_and_satterthwaites_ratio():
    bounds = enclosed("-4 - 3*uniform", "uniform(-7,-4)", SIX_DIGITS)
    assert holds([*bounds, bounds.ratio], [R(1, 2), R(27, 64), R(27, 32)])


@pytest.mark.parametrize(
    ("alpha", "c", "width"), [("9", "1e-6", "1/500"), ("1", "1/100", "1e-6"), ("1/3", "5", "1e-6")]
)
def test_section_6_has_appendix_ds_closed_forms(alpha, c, width):
    bounds = enclosed(*[f"section6({alpha},{c})"] * 2, R(width))
    with ctx.workprec(128):
        first, second, _ = map(enclose, closed_forms(as_arb(R(alpha)), as_arb(R(c)), 128))
    assert all(holds(bounds, ends) for ends in zip(first, second, strict=True))


@pytest.mark.parametrize("seed", [1, 2])
def test_random_pairs_agree_with_a_quadrature_to_six_digits(seed):
    seller, buyer, values = random_market(seed)
    assert holds(enclosed(seller, buyer, SIX_DIGITS), values, R(1, 10**8))


@pytest.mark.parametrize("seed", range(1, 7))
def test_every_grid_gives_true_bounds(seed):
    """A few prices leave out much of the tails, and put corners and modes inside cells."""
    (seller, buyer, values), random = random_market(seed), Random(seed)
    for _ in range(20):
        grids = [{sign * R(random.randint(-50, 150), 100) for _ in range(random.randint(1, 12))} for sign in (1, -1)]
        assert holds(on_prices((ours(seller), ours(buyer).mirrored()), grids), values, R(1, 10**8))


@pytest.mark.parametrize("prior", [plain.beta(0.5, 0.75), plain.moved(plain.lognormal(0, 1.5), 1.5, -1)])
def test_the_polygon_lies_below_the_curve_of_an_irregular_prior(prior):
    side, alpha, prices = ours(prior.text), 3, [i / 64 for i in range(1, 64)]
    polygon = minorant(side, [side.answer(R(i, 8)) for i in range(1, 8)], R(alpha))
    corners = list(accumulate(polygon.edges, lambda a, e: (a[0] + e.mass, a[1] + e.cost), initial=(0, polygon.start)))
    surplus = integrate.quad(prior.cdf, prior.marks[0], prices[0], points=[x for x in prior.marks[1:] if x < 0])[0]
    for before, price in pairwise(prices):
        surplus, share = surplus + integrate.quad(prior.cdf, before, price)[0], prior.cdf(price)
        height = max(y + edge.score * (R(share) - x) for (x, y), edge in zip(corners, polygon.edges, strict=False))
        assert height <= (1 + alpha) * price * share - surplus + 1e-7


def test_finite_markets_lie_within_the_bounds_of_any_prices_and_equal_those_of_their_values():
    random, binding = Random(6), 0
    for _ in range(150):
        weights = ({R(random.randint(-6, 10), 4): R(random.randint(1, 9)) for _ in range(6)} for _ in range(2))
        seller, buyer = ({value: w / sum(side.values()) for value, w in side.items()} for side in weights)
        true, sides = second_best(seller, buyer), (Finite(seller), Finite(buyer).mirrored())
        grids = [{R(random.randint(-20, 20), 8) for _ in range(random.randint(1, 12))} for _ in sides]
        assert holds(on_prices(sides, grids), (true.first_best, true.second_best))
        assert on_prices(sides, [side.corners for side in sides]) == ((true.first_best,) * 2, (true.second_best,) * 2)
        binding += true.second_best < true.first_best
    assert binding > 50


def test_a_long_finite_prior_beside_a_named_one_gets_its_values_back():
    """It is the uniform prior rounded up, which costs at most one step."""
    seller = Finite({R(i, 1201): R(1, 1201) for i in range(1, 1202)})
    bounds = narrow(seller, ours("uniform"), R(1, 10**4), R(1, 10**4)).bounds
    assert bounds.width <= R(1, 10**4)
    assert R(9, 64) - R(1, 1201) < bounds.second_best.low < R(9, 64)


def test_a_heavy_tail_on_either_side_is_followed_far_enough():
    """Against a seller at 2, a pareto(5/4) buyer gains 4·2^(−1/4), and a seller of infinite mean is no obstacle."""
    value = R(4 * 2**-0.25)
    for sides in (Finite({R(2): R(1)}), ours("pareto(5/4)")), (ours("-pareto(5/4)"), Finite({R(-2): R(1)})):
        bounds = narrow(*sides, SIX_DIGITS, SIX_DIGITS).bounds
        assert holds(bounds, (value, value), R(1, 10**12)) and bounds.first_best.high < value * (1 + SIX_DIGITS)
    assert holds(enclosed("pareto(1/2)", "pareto(3/2)", R(1, 100))[:1], [R(1)])


def test_bounds_that_contradict_each_other_are_never_reported():
    one = Bounds(Enclosure(R(2), R(3)), Enclosure(R(1), R(2)))
    with pytest.raises(ArithmeticError, match="do not meet"):
        common(one, one._replace(second_best=Enclosure(R(5, 2), R(3))))
