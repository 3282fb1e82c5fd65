"""Two finite markets that enclose a continuous one: Section 3's rounding, done both ways.

docs/distributions.md has the argument. The enclosure holds on every grid, so the choice of the grid decides nothing.
"""

from bisect import insort
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from .arithmetic import ONE, ZERO, Enclosure, Rational
from .distributions import FLOOR, Answer, Distribution
from .second_best import Prior, SecondBest

MAX_CORNERS = 1000  # a finite prior with more values is rounded like a continuous one
SPARE_BITS = 32


class Point(NamedTuple):
    price: Rational
    seller: Answer
    buyer: Answer  # as a seller, to minus the price


class Cell(NamedTuple):
    gap: Rational  # what the cell adds to the distance between the bounds on FB
    left: Point
    right: Point


class Bounds(NamedTuple):
    first_best: Enclosure
    second_best: Enclosure

    @property
    def ratio(self) -> Enclosure | None:
        """It uses 0 ≤ SB ≤ FB, and not the theorem that SB ≥ FB/2."""
        first, second = self
        if first.high == 0:
            return None
        return Enclosure(second.low / first.high, second.high / first.low if second.high < first.low else ONE)

    @property
    def width(self) -> Rational:
        return ratio.high - ratio.low if (ratio := self.ratio) else ZERO


class Bracket(NamedTuple):
    """The two solved markets, and what the true traders may gain beyond the grid's ends."""

    lower: SecondBest
    upper: SecondBest
    tail: Rational

    @property
    def bounds(self) -> Bounds:
        first_best = Enclosure(self.lower.first_best, self.upper.first_best + self.tail)
        high = self.upper.second_best + (1 + self.upper.multiplier) * self.tail
        return Bounds(first_best, Enclosure(self.lower.second_best, min(high, first_best.high)))


def shortened(number: Rational, scale: int, up: bool) -> Rational:
    """A long fraction as a multiple of 1/scale."""
    if number.denominator <= scale:
        return number
    return Rational(-(-number * scale // 1) if up else number * scale // 1, scale)


def masses(values: Sequence[Rational], sums: list[Rational]) -> Prior:
    steps = (after - before for before, after in pairwise([ZERO, *sums, ONE]))
    return {value: mass for value, mass in zip(values, steps, strict=True) if mass}


def rounded_both_ways(
    prices: Sequence[Rational], answers: Sequence[Answer], no_trade: Rational, scale: int
) -> tuple[Prior, Prior]:
    """One side, less keen and then keener. The prices run from its keenest value to the last at which it can trade.

    Whoever refuses them all is given the value `no_trade`. Bounds need not be monotone, but the true function is.
    """
    least = accumulate((shortened(answer.up_to.low, scale, up=False) for answer in answers), max)
    most = accumulate((shortened(answer.below.high, scale, up=True) for answer in reversed(answers[1:])), min)
    return masses([*prices, no_trade], list(least)), masses(prices, list(most)[::-1])


class Grid:
    """Prices from the seller's lowest value to the buyer's highest. FB is the integral of F_S·(1 − F_B) over them."""

    def __init__(self, seller: Distribution, buyer: Distribution) -> None:
        self.sides = seller, buyer.mirrored()
        corners: set[Rational] = set()
        for values in (seller.corners, buyer.corners):
            corners.update(values if len(values) <= MAX_CORNERS else (values[0], values[-1]))
        span = max(corners) - min(corners)
        top = max(corners) + span if buyer.high is None else buyer.high
        bottom = min(corners) - span if seller.low is None else min(seller.low, top)
        self.points = [self.point(price) for price in sorted({bottom, top, *corners}) if bottom <= price <= top]
        self.first, self.last = self.points[0], self.points[-1]
        self.cells: list[Cell] = []  # The worst is the last.
        for left, right in pairwise(self.points):
            self.add_cell(left, right)

    def point(self, price: Rational) -> Point:
        return Point(price, self.sides[0].answer(price), self.sides[1].answer(-price))

    @property
    def length(self) -> Rational:
        return self.last.price - self.first.price

    @property
    def tail(self) -> Rational:
        return self.first.seller.surplus.high + self.last.buyer.surplus.high

    @property
    def blur(self) -> Rational:
        """About what the floor on probabilities adds to the upper bound on FB."""
        is_floored = any(FLOOR in (point.seller.below.high, point.buyer.below.high) for point in self.points)
        return FLOOR * self.length + self.tail if is_floored else ZERO

    @property
    def first_best(self) -> Enclosure:
        """The integral, with each cell at its least and at its most."""
        low = sum(((b.price - a.price) * a.seller.up_to.low * b.buyer.up_to.low for _, a, b in self.cells), ZERO)
        return Enclosure(low, low + sum(cell.gap for cell in self.cells) + self.tail)

    def add_cell(self, left: Point, right: Point) -> None:
        heights = right.seller.below.high * left.buyer.below.high - left.seller.up_to.low * right.buyer.up_to.low
        insort(self.cells, Cell((right.price - left.price) * heights, left, right))

    def lengthen(self, tail: Rational) -> None:
        """Double the length until each side gains at most so much beyond it, or is too rarely there to tell."""
        while self.first.seller.surplus.high > tail and self.first.seller.below.high > FLOOR:
            self.points.append(first := self.point(self.first.price - self.length))
            self.add_cell(first, self.first)
            self.first = first
        while self.last.buyer.surplus.high > tail and self.last.buyer.below.high > FLOOR:
            self.points.append(last := self.point(self.last.price + self.length))
            self.add_cell(self.last, last)
            self.last = last

    def refine(self, points: int) -> None:
        """Halve the worst cell until there are so many points. No tail stays worse than that cell."""
        while self.cells and len(self.points) < points:
            self.lengthen(self.cells[-1].gap)
            _, left, right = self.cells.pop()
            self.points.append(middle := self.point((left.price + right.price) / 2))
            self.add_cell(left, middle)
            self.add_cell(middle, right)

    def answers(self) -> tuple[list[Answer], list[Answer]]:
        """Of each side, from its keenest price."""
        self.points.sort()
        return [point.seller for point in self.points], [point.buyer for point in reversed(self.points)]

    def markets(self) -> list[tuple[Prior, Prior]]:
        """The lower market and the upper market."""
        sellers, buyers = self.answers()
        prices, length = [answer.price for answer in sellers], self.length or ONE
        # An error of 1/scale in every probability is then far below the gap that the grid leaves.
        gap = sum(cell.gap for cell in self.cells)
        scale = 2 ** (SPARE_BITS + int(length // gap if gap else 0).bit_length())
        dear, cheap = rounded_both_ways(prices, sellers, prices[-1] + length, scale)
        cool, keen = rounded_both_ways(prices[::-1], buyers, prices[0] - length, scale)
        return [(dear, cool), (cheap, keen)]
