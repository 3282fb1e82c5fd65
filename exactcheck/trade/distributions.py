"""Priors, as the answers that a seller gives to prices. A buyer is a seller whose cost is −b."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from flint import arb, ctx

from exactcheck.errors import Unfinished

from .arithmetic import ONE, ZERO, Enclosure, Rational, as_arb, enclose
from .second_best import Prior

PRECISIONS = (96, 320, 1200, 2400)  # A truncation divides by as little as the floor, so the last passes twice its bits.
GOOD_BITS = 56
MAX_EXPONENT = 1024  # Arb can hold exp(−10³⁰), and a rational cannot
FLOOR = ONE / 2**MAX_EXPONENT
TINY = as_arb(FLOOR)
NEVER, ALWAYS = Enclosure(ZERO, ZERO), Enclosure(ONE, ONE)

End = Rational | None  # None if there is no bound


class Answer(NamedTuple):
    price: Rational
    below: Enclosure  # P(cost < price)
    up_to: Enclosure  # P(cost ≤ price)
    surplus: Enclosure  # E(price − cost)₊
    sparsity: Enclosure | None = None  # 1/density, if that is positive and finite


class Family(NamedTuple):
    """A prior on [low, high], with a density inside. So cdf(low) and 1 − cdf(high) are the only atoms.

    `at(y)` is the cdf, the density f, and an antiderivative of y·f. The last vanishes at an infinite end, unless the
    mean is infinite.
    """

    low: End
    high: End
    at: Callable[[Rational], tuple[arb, arb, arb]]
    turn: Enclosure | None = None  # f is monotone on each side of this value, or else throughout
    infinite_mean: bool = False


def rational_bounds(ball: arb, factor: Rational = ONE) -> Enclosure:
    """Of factor·ball, where neither is negative."""
    if ball.is_zero():
        return NEVER
    low, high = (ZERO, FLOOR) if abs(ball) < TINY else enclose(ball)
    return Enclosure(factor * max(ZERO, low), factor * high)


@dataclass(frozen=True)
class Continuous:
    """shift + scale·Y, for a Y of the family, on condition that this lies in [low, high]."""

    family: Family
    low: End
    high: End
    shift: Rational = ZERO
    scale: Rational = ONE

    def moved(self, shift: Rational, scale: Rational) -> "Continuous":
        """The prior of shift + scale·value, where the scale is not 0."""
        low, high = (None if end is None else shift + scale * end for end in (self.low, self.high))
        low, high = (low, high) if scale > 0 else (high, low)
        return Continuous(self.family, low, high, shift + scale * self.shift, scale * self.scale)

    def mirrored(self) -> "Continuous":
        return self.moved(ZERO, -ONE)

    def truncated(self, low: End, high: End) -> "Continuous | None":
        """None if that leaves no interval, or a probability below the floor."""
        low = max((end for end in (low, self.low) if end is not None), default=None)
        high = min((end for end in (high, self.high) if end is not None), default=None)
        if low is not None and high is not None and low >= high:
            return None
        prior = replace(self, low=low, high=high)
        return prior if abs(prior.constants[1]) > TINY else None

    @property
    def corners(self) -> list[Rational]:
        """Two values or more for a grid to start from, with the atoms among them."""
        ends = [end for end in (self.low, self.high) if end is not None] or [self.shift]
        return ends if len(ends) == 2 else [ends[0] + step * self.scale for step in (-1, 0, 1)]

    @property
    def surplus_is_infinite(self) -> bool:
        return self.low is None and self.family.infinite_mean

    def standard(self, value: Rational) -> Rational:
        return (value - self.shift) / self.scale

    def cut(self, end: End, is_top: bool) -> arb:
        """The family's probability below the cut at this end, which is Y's top or bottom. An atom there is kept."""
        if end is None or self.standard(end) == (self.family.high if is_top else self.family.low):
            return arb(int(is_top))
        return self.family.at(self.standard(end))[0]

    @cached_property
    def constants(self) -> tuple[arb, arb, arb]:
        """The cut at `low`, the signed probability from there to `high`, and the constant of the surplus's integral."""
        with ctx.workprec(PRECISIONS[-1]):
            start = self.cut(self.low, is_top=self.scale < 0)
            total = self.cut(self.high, is_top=self.scale > 0) - start
            if self.low is None:
                return start, total, arb(0)
            cdf, _, moment = self.family.at(y := self.standard(self.low))
            return start, total, as_arb(y) * (cdf - start) - moment

    def inside(self, price: Rational) -> Answer:
        """More bits are tried where a difference has cancelled, or will: few refuse a price far above the mean."""
        (start, total, constant), y = self.constants, self.standard(price)
        is_first, is_last = price == self.low, price == self.high
        for bits in PRECISIONS[-1:] if is_last else PRECISIONS:
            with ctx.workprec(bits):
                cdf, density, moment = self.family.at(y)
                is_cut = is_first and y not in (self.family.low, self.family.high)
                share = arb(0) if is_cut else (cdf - start) / total
                # The surplus is the integral of the share, taken by parts.
                surplus = arb(0) if is_first else (as_arb(y) * (cdf - start) - moment - constant) / abs(total)
                balls = share, 1 - share, surplus
                if bits < PRECISIONS[-1] and any(ball.rel_accuracy_bits() < GOOD_BITS for ball in balls):
                    continue
                if not all(ball.is_finite() for ball in balls):
                    break
                least, most = rational_bounds(share)
                chance, sparsity = Enclosure(least, min(ONE, most)), abs(total) / density
                return Answer(
                    price,
                    NEVER if is_first else chance,
                    ALWAYS if is_last else chance,
                    rational_bounds(surplus, abs(self.scale)),
                    rational_bounds(sparsity, abs(self.scale)) if sparsity > TINY and sparsity * TINY < 1 else None,
                )
        raise Unfinished(f"{PRECISIONS[-1]:,} bits do not enclose this prior's distribution function")

    @cached_property
    def last_surplus(self) -> Enclosure:
        assert self.high is not None  # Only a price above it asks.
        return self.inside(self.high).surplus

    def answer(self, price: Rational) -> Answer:
        if self.low is not None and price < self.low:
            return Answer(price, NEVER, NEVER, NEVER)
        if self.high is not None and price > self.high:
            return Answer(price, ALWAYS, ALWAYS, Enclosure(*(end + price - self.high for end in self.last_surplus)))
        return self.inside(price)

    def sparsity(self, left: Answer, right: Answer) -> Enclosure | None:
        """Bounds on 1/density between two prices. Where it is monotone, they are its values at those."""
        if left.sparsity is None or right.sparsity is None:
            return None
        if turn := self.family.turn:
            first, last = sorted((self.standard(left.price), self.standard(right.price)))
            if first < turn.high and turn.low < last:
                return None
        return Enclosure(min(left.sparsity.low, right.sparsity.low), max(left.sparsity.high, right.sparsity.high))

    def dearest_below(self, price: End) -> End:
        """The least upper bound of the costs below a price, which is above `low`."""
        return min((end for end in (price, self.high) if end is not None), default=None)

    def between(self, left: Rational, right: Rational, parts: int) -> list[Rational]:
        return [left + (right - left) * i / parts for i in range(1, parts)]


class Finite:
    def __init__(self, prior: Prior) -> None:
        self.prior, self.corners = prior, sorted(prior)
        self.low, self.high = self.corners[0], self.corners[-1]
        self.sums = list(accumulate((prior[value] for value in self.corners), initial=ZERO))
        self.moments = list(accumulate((value * prior[value] for value in self.corners), initial=ZERO))

    def mirrored(self) -> "Finite":
        return Finite({-value: mass for value, mass in self.prior.items()})

    def answer(self, price: Rational) -> Answer:
        cheaper, willing = bisect_left(self.corners, price), bisect_right(self.corners, price)
        numbers = self.sums[cheaper], self.sums[willing], price * self.sums[cheaper] - self.moments[cheaper]
        return Answer(price, *(Enclosure(number, number) for number in numbers))

    def sparsity(self, left: Answer, right: Answer) -> None:
        return None

    def dearest_below(self, price: End) -> End:
        return self.high if price is None else self.corners[bisect_left(self.corners, price) - 1]

    def between(self, left: Rational, right: Rational, parts: int) -> list[Rational]:
        values = self.corners[bisect_right(self.corners, left) : bisect_left(self.corners, right)]
        step = len(values) // max(parts, 1) + 1
        return values[step - 1 :: step]


Distribution = Continuous | Finite
