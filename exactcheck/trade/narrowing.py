"""A market with a continuous prior, enclosed to a given width.

Every grid gives true bounds. So the estimates here, floats among them, only choose the next grid, and when to give up.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from itertools import accumulate, chain, pairwise
from math import cbrt, ceil, sqrt
from typing import NamedTuple

from .arithmetic import ONE, ZERO, Enclosure, Rational
from .curves import Minorant, attained, dual_bound, minorant, rounded_down
from .distributions import Answer, Distribution, Finite
from .rounding import Bounds, Bracket, Grid
from .second_best import second_best

FIRST_POINTS, QUICK_POINTS, MAX_ROUNDED_POINTS = 200, 600, 2000  # of the grid that the two sides share
MAX_POINTS, AIM_POINTS = 60_000, 4000  # of both sides' own grids together
MAX_SIZE = 10**7  # the points times the bits of a sum's denominator, without its factors 2, which cost little
COARSE_POINTS = 2000  # An estimate from fewer can mislead.
MAX_ROUNDS, MAX_PARTS = 20, 32
MIN_WIDTH = Rational(1, 10**12)  # Below it, the width of the balls would begin to count.

Begin = Callable[[int], None]  # is told the size of each piece of work as it begins


class Narrowed(NamedTuple):
    bracket: Bracket
    bounds: Bounds
    ratio: Enclosure | None
    too_rare: bool  # Whether the floor on probabilities stands in the way of the width.
    within_reach: Rational  # an estimate of the narrowest width that can be had


def common(one: Bounds, other: Bounds) -> Bounds:
    first, second = (Enclosure(max(a.low, b.low), min(a.high, b.high)) for a, b in zip(one, other, strict=True))
    second = Enclosure(second.low, min(second.high, first.high))
    if first.low > first.high or second.low > second.high:
        raise ArithmeticError("two enclosures of one market do not meet")
    return Bounds(first, second)


def posted_price_is_first_best(seller: Distribution, buyer: Distribution) -> bool:
    """In a market with gains: whether no seller who can gain is above a buyer who can. The buyer is mirrored."""
    ask = seller.dearest_below(None if buyer.low is None else -buyer.low)
    bid = buyer.dearest_below(None if seller.low is None else -seller.low)
    return ask is not None and bid is not None and ask <= -bid


def errors(own: Minorant, other: Minorant) -> list[Rational]:
    """About what each cell adds to the dual bound: its dip, times the share of partners whose scores tie with it."""
    scores = [edge.score for edge in other.edges]
    reach = list(accumulate((edge.mass for edge in other.edges), initial=ZERO))

    def partners(low: Rational, high: Rational | None) -> Rational:
        return reach[bisect_right(scores, -low)] - reach[0 if high is None else bisect_left(scores, -high)]

    return [max(ZERO, dip.depth) * partners(dip.low, dip.high) if dip else ZERO for dip in own.dips]


def split(prior: Distribution, answers: list[Answer], parts: list[int]) -> list[Answer]:
    finer = answers[:1]
    for (left, right), count in zip(pairwise(answers), parts, strict=True):
        finer += [*map(prior.answer, prior.between(left.price, right.price, min(count, MAX_PARTS))), right]
    return finer


class Narrowing:
    """A grid for each side, with the best bounds so far."""

    def __init__(self, grid: Grid, aim: Rational, begin: Begin) -> None:
        self.sides, self.answers, self.aim, self.begin = grid.sides, list(grid.answers()), aim, begin
        self.bounds, self.multiplier = Bounds(grid.first_best, Enclosure(ZERO, grid.first_best.high)), ZERO
        self.measure()

    @property
    def points(self) -> int:
        return sum(map(len, self.answers))

    def measure(self) -> None:
        self.begin(self.points)
        guesses = [self.multiplier * (1 + step * ONE / 256) for step in (-1, 1)]
        rule = attained(self.answers, guesses, self.aim / 20)
        self.multiplier = rounded_down(rule.multiplier, 2**64)
        self.curves = [
            [minorant(*side, alpha) for side in zip(self.sides, self.answers, strict=True)]
            for alpha in (ZERO, self.multiplier)
        ]
        first, second = (dual_bound(*pair) for pair in self.curves)
        found = Bounds(Enclosure(rule.first_best, first), Enclosure(rule.second_best, second))
        self.bounds = common(self.bounds, found)

    def roots(self, side: int) -> list[float]:
        """The cube root of what each cell adds to the width. A cut in k divides that by k²."""
        if isinstance(self.sides[side], Finite):
            return [0] * (len(self.answers[side]) - 1)
        both = zip(*(errors(pair[side], pair[1 - side]) for pair in self.curves), strict=True)
        return [cbrt(float(min(ONE, (a + b) / 2 / self.bounds.first_best.high))) for a, b in both]

    def omits_values(self, side: int) -> bool:
        """A finite prior has no density. Its error ends when the grid has all its values."""
        return isinstance(self.sides[side], Finite) and any(self.curves[0][side].dips)

    def pursue(self, width: Rational, limit: int) -> Rational:
        """Cut the cells until the ratio has this width, or that would need more points than the limit.

        It returns about the narrowest width that half those points would give, or else the present width.
        """
        for _ in range(MAX_ROUNDS):
            if self.bounds.width <= width or self.points > limit:
                break
            roots, omits = [self.roots(0), self.roots(1)], [self.omits_values(0), self.omits_values(1)]
            total, error = (sum(root**power for root in chain(*roots)) for power in (1, 3))
            if 20 * error < self.bounds.width and not any(omits):  # The cells are not the cause.
                break
            # With points in proportion to the roots, n of them give the width total³/n². That is too much where
            # scores are nearly flat, so the present width is heeded too.
            constant = min(total**3, float(self.bounds.width) * self.points**2)
            needed = sqrt(constant / min(float(max(width, MIN_WIDTH)), 2 / 3 * error)) if error else 0
            if (needed > limit or width < MIN_WIDTH) and self.points > COARSE_POINTS:
                return min(self.bounds.width, max(MIN_WIDTH, 2 * width, Rational(constant / (limit / 2) ** 2)))
            step = min(limit, needed if needed < 10 * self.points else min(needed / 6, 8 * self.points))
            for side, prior in enumerate(self.sides):
                parts = [ceil(step * root / total) if root else 4 * omits[side] for root in roots[side]]
                self.answers[side] = split(prior, self.answers[side], parts)
            self.measure()
        return self.bounds.width


def is_too_rare(grid: Grid, width: Rational) -> bool:
    return 4 * grid.blur > max(width, MIN_WIDTH) * grid.first_best.high


def first_grid(seller: Distribution, buyer: Distribution, width: Rational) -> Grid:
    """One that has found where the gains are, and leaves out too little of them to matter."""
    grid = Grid(seller, buyer)
    for points in range(FIRST_POINTS, MAX_ROUNDED_POINTS + 1, FIRST_POINTS):
        grid.refine(points)
        low, high = grid.first_best
        if high <= max(2 * low, 4 * grid.blur):
            break
    grid.lengthen(max(width, MIN_WIDTH) * low / 100)
    return grid


def narrow(
    seller: Distribution, buyer: Distribution, width: Rational, aim: Rational, begin: Begin = lambda _: None
) -> Narrowed:
    """Bounds whose ratio has the `width` if that is within reach, and the narrower `aim` if that comes cheaply."""
    grid = first_grid(seller, buyer, aim)
    found = grid.first_best.low
    odd_part = found.denominator // (found.denominator & -found.denominator)
    points = min(MAX_POINTS, MAX_SIZE // odd_part.bit_length())
    narrowing = Narrowing(grid, aim, begin) if found and not is_too_rare(grid, ONE) else None
    # On n points the rounded markets alone give a width of about 12/n.
    grid.refine(min(points, MAX_ROUNDED_POINTS, QUICK_POINTS if aim < width else int(12 / width)))
    solved = []
    for market in grid.markets():
        begin(len(grid.points))
        solved.append(second_best(*market))
    bracket = Bracket(solved[0], solved[1], grid.tail)
    bounds, within_reach = bracket.bounds, bracket.bounds.width
    if narrowing:
        narrowing.pursue(aim, min(points, AIM_POINTS))
        within_reach = narrowing.pursue(width, points)
        bounds = common(bounds, narrowing.bounds)
    ratio = bounds.ratio
    if ratio and posted_price_is_first_best(*grid.sides):
        bounds, ratio = Bounds(bounds.first_best, bounds.first_best), Enclosure(ONE, ONE)
    return Narrowed(bracket, bounds, ratio, is_too_rare(grid, width), min(within_reach, bounds.width))
