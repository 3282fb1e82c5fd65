"""Two finite markets that enclose a continuous one: Section 3's rounding, done both ways.

docs/distributions.md has the argument. The enclosure holds on every grid, so the choice of the grid decides nothing.
"""

from bisect import insort
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from .arithmetic import ONE, ZERO, Enclosure, Rational
from .distributions import Acceptance, Continuous, Distribution, rational_bounds
from .second_best import Prior, SecondBest, second_best

FIRST_POINTS, MAX_POINTS = 200, 50_000
MAX_SIZE = 2 * 10**7  # the points times the bits of the first best
MAX_CORNERS = 1000  # a finite prior with more values is rounded like a continuous one
SPARE_BITS = 32


class Point(NamedTuple):
    price: Rational
    seller: Acceptance
    buyer: Acceptance


class Cell(NamedTuple):
    gap: Rational  # what the cell adds to the distance between the bounds on FB
    left: Point
    right: Point | None  # None for the tail of a buyer without a bound


class Bracket(NamedTuple):
    """The two solved markets, and what the true buyer may be worth above the grid."""

    lower: SecondBest
    upper: SecondBest
    tail: Rational
    points: int

    @property
    def first_best(self) -> Enclosure:
        return Enclosure(self.lower.first_best, self.upper.first_best + self.tail)

    @property
    def second_best(self) -> Enclosure:
        high = self.upper.second_best + (1 + self.upper.multiplier) * self.tail
        return Enclosure(self.lower.second_best, min(high, self.first_best.high))

    @property
    def ratio(self) -> Enclosure | None:
        """It uses 0 ≤ SB ≤ FB, and not the theorem that SB ≥ FB/2."""
        first, second = self.first_best, self.second_best
        if first.high == 0:
            return None
        return Enclosure(second.low / first.high, second.high / first.low if second.high < first.low else ONE)

    @property
    def width(self) -> Rational:
        return self.ratio.high - self.ratio.low if self.ratio else ZERO


def shortened(number: Rational, scale: int, up: bool) -> Rational:
    """A long fraction as a multiple of 1/scale."""
    if number.denominator <= scale:
        return number
    return Rational(-(-number * scale // 1) if up else number * scale // 1, scale)


def masses(values: Sequence[Rational], sums: list[Rational]) -> Prior:
    steps = (after - before for before, after in pairwise([ZERO, *sums, ONE]))
    return {value: mass for value, mass in zip(values, steps, strict=True) if mass}


def rounded_both_ways(
    prices: Sequence[Rational], answers: Sequence[Acceptance], no_trade: Rational, scale: int
) -> tuple[Prior, Prior]:
    """One side, less keen and then keener. The prices run from its keenest value to the last at which it can trade.

    Whoever refuses them all is given the value `no_trade`. Bounds need not be monotone, but the true function is.
    """
    least = accumulate((shortened(answer.least, scale, up=False) for answer in answers), max)
    most = accumulate((shortened(answer.most, scale, up=True) for answer in reversed(answers[1:])), min)
    return masses([*prices, no_trade], list(least)), masses(prices, list(most)[::-1])


class Grid:
    """Prices from the seller's lowest value to the buyer's highest. FB is the integral of F_S·(1 − F_B) over them."""

    def __init__(self, seller: Distribution, buyer: Distribution) -> None:
        self.seller, self.buyer = seller, buyer
        top = max(seller.low, buyer.low) // 1 + 2 * ONE if buyer.high is None else buyer.high
        self.bottom = min(seller.low, top)
        corners = {self.bottom, top}
        for side in (seller, buyer):
            corners.update(side.corners if len(side.corners) <= MAX_CORNERS else (side.low, side.corners[-1]))
        self.points = [self.point(price) for price in sorted(corners) if self.bottom <= price <= top]
        self.cells: list[Cell] = []  # The worst is the last.
        for left, right in pairwise(self.points):
            self.add_cell(left, right)
        if buyer.high is None:
            self.add_cell(self.points[-1], None)

    def point(self, price: Rational) -> Point:
        return Point(price, self.seller.acceptance(price, buys=False), self.buyer.acceptance(price, buys=True))

    def tail(self, cap: Rational) -> Rational:
        """At least E(b − cap)₊."""
        buyer = self.buyer
        if isinstance(buyer, Continuous) and buyer.high is None:
            return rational_bounds(lambda: buyer.excess(cap)).high
        return ZERO

    def add_cell(self, left: Point, right: Point | None) -> None:
        if right is None:
            gap = self.tail(left.price)
        else:
            heights = right.seller.most * left.buyer.most - left.seller.least * right.buyer.least
            gap = (right.price - left.price) * heights
        insort(self.cells, Cell(gap, left, right))

    def refine(self, points: int) -> None:
        """Halve the worst cell, or double the grid's length if the tail is worse, until there are so many points."""
        while self.cells and len(self.points) < points:
            _, left, right = self.cells.pop()
            middle = self.point(2 * left.price - self.bottom if right is None else (left.price + right.price) / 2)
            self.points.append(middle)
            self.add_cell(left, middle)
            self.add_cell(middle, right)

    def markets(self) -> list[tuple[Prior, Prior]]:
        """The lower market and the upper market."""
        self.points.sort()
        prices, sellers, buyers = zip(*self.points, strict=True)
        length = prices[-1] - prices[0] or ONE
        # An error of 1/scale in every probability is then far below the gap that the grid leaves.
        gap = sum(cell.gap for cell in self.cells)
        scale = 2 ** (SPARE_BITS + int(length // gap if gap else 0).bit_length())
        dear, cheap = rounded_both_ways(prices, sellers, prices[-1] + length, scale)
        cool, keen = rounded_both_ways(prices[::-1], buyers[::-1], prices[0] - length, scale)
        return [(dear, cool), (cheap, keen)]


def narrow(
    seller: Distribution, buyer: Distribution, width: Rational, begin: Callable[[int], None] = lambda _: None
) -> Bracket:
    """The first bracket whose ratio has this width, or else the one on the largest grid.

    `begin` is told the grid's points as the work on each market begins.
    """
    grid, points = Grid(seller, buyer), FIRST_POINTS
    while True:
        grid.refine(points)
        points = len(grid.points)
        solved = []
        for market in grid.markets():
            begin(points)
            solved.append(second_best(*market))
        bracket = Bracket(solved[0], solved[1], grid.tail(max(grid.points).price), points)
        first_best = bracket.upper.first_best
        limit = min(MAX_POINTS, MAX_SIZE // (first_best.numerator.bit_length() + first_best.denominator.bit_length()))
        if bracket.width <= width or 11 * points > 10 * limit:
            return bracket
        # The width falls as 1/points, once the grid has found where the gains are.
        points = min(limit, 8 * points, int(points * bracket.width / width * 11 // 10))
