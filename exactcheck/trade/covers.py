"""The search for a region cover: bisect z = 1/(1+α) and w_i = r_i/(1+r_i) until every box is settled."""

from collections import deque
from functools import cache, reduce
from itertools import pairwise
from math import prod
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_poly

from exactcheck.errors import Unfinished

from .arithmetic import HALF, ONE, ZERO, Enclosure, Number, Rational, as_arb
from .greedy import phi_falls, seller_type
from .reals import exactly
from .truncation import Truncation, no_ratios

Box = tuple[Enclosure, ...]  # z, w_1, w_2, …

MAX_BOXES = 400_000
MAX_ASPECT = 16
TINY = fmpq(1, 2**200)


class Counterexample(NamedTuple):
    alpha: Rational
    ratios: list[Rational]
    D: Number
    K: Number


def middle(side: Enclosure) -> Rational:
    return (side.low + side.high) / 2


def with_side(box: Box, axis: int, low: Rational, high: Rational) -> Box:
    return (*box[:axis], Enclosure(low, high), *box[axis + 1 :])


def linear_forms(k: int) -> dict[str, list[fmpq_poly]]:
    """The coefficients of F(0), F(1), … in 1 − K and in 𝒟, from the closed forms in Proposition 5.6's proof."""
    z, one = fmpq_poly([0, 1]), fmpq_poly([1])

    def product(first: int, last: int) -> fmpq_poly:
        return prod((1 - z / j for j in range(first, last + 1)), start=one)

    K = [z * product(m + 2, k + 2) / (2 * (m + 1)) for m in range(k + 2)]
    J = [(1 - z) * product(m + 2, k + 1) * fmpq(k + 1 - m, 2 * m * (m + 1)) for m in range(1, k + 1)]
    return {"K<1": [1 - K[0], *(-term for term in K[1:])], "D>0": [1 - product(2, k + 2) * fmpq(k + 2, 2), *J]}


class Search:
    def __init__(self, k: int, assume_K: bool) -> None:
        self.forms = {reason: form for reason, form in linear_forms(k).items() if assume_K or reason != "K<1"}
        self.assume_K = assume_K
        self.over = cache(self.enclosures)
        self.span = cache(lambda side: as_arb(side.low).union(as_arb(side.high)))

    def enclosures(self, z: Enclosure) -> dict[str, list[arb]]:
        centre, radius = fmpq(str(middle(z))), fmpq(str(z.high - middle(z)))

        def taylor(poly: fmpq_poly) -> arb:
            value, error, order = poly(centre), fmpq(0), 1
            while poly := poly.derivative() * radius / order:
                error, order = error + abs(poly(centre)), order + 1
            return arb(value - error).union(arb(value + error))

        return {reason: list(map(taylor, form)) for reason, form in self.forms.items()}

    def margin(self, reason: str | int, box: Box) -> arb:
        """Positive where the reason holds. An integer i stands for φ falling from r_i to r_{i+1}."""
        z, *w = box
        if isinstance(reason, int):
            this, following = box[reason : reason + 2]
            least = (1 - z.high) * (this.low - following.high) - (1 - this.low) * (1 - following.high)
            most = (1 - z.low) * (this.high - following.low) - (1 - this.high) * (1 - following.low)
            return as_arb(least).union(as_arb(most))
        value, *rest = self.over(z)[reason]
        for interval, coefficient in zip(w, rest, strict=False):
            value = value * self.span(interval) + coefficient
        return value

    def step(self, box: Box) -> str | int:
        """Why the box is settled, or else the coordinate to halve. Any coordinate would give a correct cover."""
        reasons: list[str | int] = [*self.forms, *range(1, len(box) - 1)]
        margins = {reason: self.margin(reason, box) for reason in reasons}
        for reason, margin in margins.items():
            if margin > 0:
                return reason if isinstance(reason, str) else "irregular"
        nearest = max(reasons, key=lambda reason: (margins[reason].mid() / (margins[reason].rad() + TINY)).mid())

        def width_without(axis: int) -> arb:
            centre = middle(box[axis])
            return self.margin(nearest, with_side(box, axis, centre, centre)).rad()

        # Chasing one reason can halve a few coordinates for ever, so none may get far ahead of the widest.
        widths = [high - low for low, high in box]
        return min((axis for axis, width in enumerate(widths) if width * MAX_ASPECT >= max(widths)), key=width_without)

    def counterexample(self, box: Box) -> Counterexample | None:
        z, *w = map(middle, box)
        alpha, ratios = 1 / z - 1, [share / (1 - share) for share in w]
        types = [seller_type(exactly(ratio), exactly(alpha)) for ratio in ratios]
        if any(phi_falls(alpha, *pair) for pair in pairwise(types)):
            return None
        truncation = reduce(Truncation.extended, types[:-1], no_ratios(alpha, HALF))
        D, K = truncation.D(), truncation.K(types[-1])
        return Counterexample(alpha, ratios, D, K) if D < 0 and (K >= 1 or not self.assume_K) else None


def halve(box: Box, axis: int) -> list[Box]:
    side = box[axis]
    return [with_side(box, axis, *part) for part in pairwise((side.low, middle(side), side.high))]


def whole_space(k: int, low: Rational, high: Rational) -> Box:
    return (Enclosure(1 / (1 + high), 1 / (1 + low)), *[Enclosure(ZERO, ONE)] * (k + 1))


def settle(space: Box, assume_K: bool) -> dict[Box, int | str] | Counterexample:
    """Each box's step. Breadth first, so that a false statement meets its counterexample within the budget."""
    search = Search(len(space) - 2, assume_K)
    steps: dict[Box, int | str] = {}
    waiting = deque([space])
    with ctx.workprec(64):
        while waiting:
            box = waiting.popleft()
            steps[box] = step = search.step(box)
            if isinstance(step, str):
                continue
            if found := search.counterexample(box):
                return found
            if len(steps) + len(waiting) > MAX_BOXES:
                raise Unfinished(f"{MAX_BOXES:,} boxes do not settle this region; try a narrower interval of α")
            waiting += halve(box, step)
    return steps
