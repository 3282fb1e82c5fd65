"""Priors as distribution functions: the named families in balls, and a finite prior in rationals."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from flint import arb, ctx

from .arithmetic import ONE, ZERO, Enclosure, Rational, TooWide, as_arb, enclose
from .second_best import Prior

PRECISIONS = (96, 320, 1200)
GOOD_BITS = 40
MAX_EXPONENT = 1024  # Arb can hold exp(−10³⁰), and a rational cannot


class Acceptance(NamedTuple):
    """How a trader answers a price. An atom at the price counts in the first bound, and not in the second."""

    least: Rational  # at most the probability of not losing at this price
    most: Rational  # at least the probability of gaining at this price


def rational_bounds(quantity: Callable[[], arb]) -> Enclosure:
    """Of a quantity that is not negative. More bits are tried where a difference has cancelled."""
    for bits in PRECISIONS:
        with ctx.workprec(bits):
            ball = quantity()
        if ball.rel_accuracy_bits() >= GOOD_BITS:
            break
    if ball.is_zero():
        return Enclosure(ZERO, ZERO)
    if abs(ball) < arb(2) ** -MAX_EXPONENT:
        return Enclosure(ZERO, ONE / 2**MAX_EXPONENT)
    if abs(ball) < arb(2) ** MAX_EXPONENT:
        with ctx.workprec(PRECISIONS[0]):
            low, high = enclose(ball)
        return Enclosure(max(ZERO, low), high)
    raise TooWide


@dataclass(frozen=True)
class Continuous:
    """A prior on [low, high]. `cdf` is continuous there, so cdf(low) and 1 − cdf(high) are the only atoms."""

    low: Rational
    high: Rational | None
    cdf: Callable[[Rational], arb]
    excess: Callable[[Rational], arb] = lambda _: arb("nan")  # E(value − x)₊ for x > low, if there is no `high`

    @property
    def corners(self) -> list[Rational]:
        return [self.low] if self.high is None else [self.low, self.high]

    def acceptance(self, price: Rational, buys: bool) -> Acceptance:
        if price < self.low or (self.high is not None and price > self.high):
            return Acceptance(ONE, ONE) if buys == (price < self.low) else Acceptance(ZERO, ZERO)
        try:
            least, most = rational_bounds(lambda: 1 - self.cdf(price) if buys else self.cdf(price))
        except TooWide:
            least, most = ZERO, ONE
        keenest, last = (self.high, self.low) if buys else (self.low, self.high)
        return Acceptance(ONE if price == last else least, ZERO if price == keenest else min(ONE, most))


class Finite:
    def __init__(self, prior: Prior) -> None:
        self.corners = sorted(prior)
        self.low, self.high = self.corners[0], self.corners[-1]
        self.sums = list(accumulate((prior[value] for value in self.corners), initial=ZERO))

    def acceptance(self, price: Rational, buys: bool) -> Acceptance:
        below, up_to = self.sums[bisect_left(self.corners, price)], self.sums[bisect_right(self.corners, price)]
        return Acceptance(1 - below, 1 - up_to) if buys else Acceptance(up_to, below)


Distribution = Continuous | Finite


def uniform(a: Rational, b: Rational) -> Continuous:
    return Continuous(a, b, lambda x: as_arb((x - a) / (b - a)))


def beta(a: Rational, b: Rational) -> Continuous:
    def cdf(x: Rational) -> arb:
        if x in (0, 1):
            return as_arb(x)
        return as_arb(x).beta_lower(as_arb(a), as_arb(b), regularized=True)

    return Continuous(ZERO, ONE, cdf)


def exponential(rate: Rational) -> Continuous:
    def excess(x: Rational) -> arb:
        return as_arb(-rate * x).exp() / as_arb(rate)

    return Continuous(ZERO, None, lambda x: -as_arb(-rate * x).expm1(), excess)


def normal_cdf(z: arb) -> arb:
    return (-z / arb(2).sqrt()).erfc() / 2


def lognormal(mu: Rational, sigma: Rational) -> Continuous:
    def score(x: Rational) -> arb:
        return (as_arb(x).log() - as_arb(mu)) / as_arb(sigma)

    def excess(x: Rational) -> arb:
        mean = as_arb(mu + sigma**2 / 2).exp()
        return mean * normal_cdf(as_arb(sigma) - score(x)) - as_arb(x) * normal_cdf(-score(x))

    return Continuous(ZERO, None, lambda x: normal_cdf(score(x)) if x else arb(0), excess)


def equal_revenue(h: Rational) -> Continuous:
    return Continuous(ONE, h, lambda x: as_arb(1 - 1 / x))


def section_6_seller(alpha: Rational, c: Rational) -> Continuous:
    def cdf(s: Rational) -> arb:
        return as_arb(alpha * c / (alpha * c + (1 + alpha) * (1 - s))) ** as_arb(alpha / (1 + alpha))

    return Continuous(ZERO, ONE, cdf)


def section_6_buyer(alpha: Rational, c: Rational) -> Continuous:
    seller = section_6_seller(alpha, c)
    return Continuous(ZERO, ONE, lambda b: 1 - seller.cdf(1 - b))
