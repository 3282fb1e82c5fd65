"""The search for a region cover: bisect z = 1/(1+α) and w_i = r_i/(1+r_i) until every box is settled."""

from collections import Counter, deque
from functools import cache, reduce
from itertools import pairwise
from math import prod
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_poly

from exactcheck.errors import Unfinished
from exactcheck.trade.arithmetic import HALF, ONE, ZERO, Number, Rational, as_arb
from exactcheck.trade.greedy import phi_falls, seller_type
from exactcheck.trade.reals import exactly
from exactcheck.trade.truncation import Truncation, no_ratios

from .statements import Statement, line

Interval = tuple[Rational, Rational]
Box = tuple[Interval, ...]

MAX_BOXES = 400_000
MAX_ASPECT = 16
TINY = fmpq(1, 2**200)


class Counterexample(NamedTuple):
    alpha: Rational
    ratios: list[Rational]
    D: Number
    K: Number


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
        self.span = cache(lambda interval: as_arb(interval[0]).union(as_arb(interval[1])))

    def enclosures(self, z: Interval) -> dict[str, list[arb]]:
        middle, radius = (fmpq(str(number)) for number in ((z[0] + z[1]) / 2, (z[1] - z[0]) / 2))

        def taylor(poly: fmpq_poly) -> arb:
            value, error, order = poly(middle), fmpq(0), 1
            while poly := poly.derivative() * radius / order:
                error, order = error + abs(poly(middle)), order + 1
            return arb(value - error).union(arb(value + error))

        return {reason: list(map(taylor, form)) for reason, form in self.forms.items()}

    def margin(self, reason: str | int, box: Box) -> arb:
        """Positive where the reason holds. An integer i stands for φ falling from r_i to r_{i+1}."""
        if isinstance(reason, int):
            (z, z_high), (low, high), (next_low, next_high) = box[0], box[reason], box[reason + 1]
            least = (1 - z_high) * (low - next_high) - (1 - low) * (1 - next_high)
            return as_arb(least).union(as_arb((1 - z) * (high - next_low) - (1 - high) * (1 - next_low)))
        value, *rest = self.over(box[0])[reason]
        for interval, coefficient in zip(box[1:], rest, strict=False):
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
            middle = (box[axis][0] + box[axis][1]) / 2
            return self.margin(nearest, (*box[:axis], (middle, middle), *box[axis + 1 :])).rad()

        # Chasing one reason can halve a few coordinates for ever, so none may get far ahead of the widest.
        widths = [high - low for low, high in box]
        return min((axis for axis, width in enumerate(widths) if width * MAX_ASPECT >= max(widths)), key=width_without)

    def counterexample(self, box: Box) -> Counterexample | None:
        z, *w = ((low + high) / 2 for low, high in box)
        alpha, ratios = 1 / z - 1, [share / (1 - share) for share in w]
        types = [seller_type(exactly(ratio), exactly(alpha)) for ratio in ratios]
        if any(phi_falls(alpha, *pair) for pair in pairwise(types)):
            return None
        truncation = reduce(Truncation.extended, types[:-1], no_ratios(alpha, HALF))
        D, K = truncation.D(), truncation.K(types[-1])
        return Counterexample(alpha, ratios, D, K) if D < 0 and (K >= 1 or not self.assume_K) else None


def halve(box: Box, axis: int) -> list[Box]:
    low, high = box[axis]
    return [(*box[:axis], part, *box[axis + 1 :]) for part in pairwise((low, (low + high) / 2, high))]


def find_cover(k: int, low: Rational, high: Rational, assume_K: bool = True) -> Statement | Counterexample:
    """Breadth first, so that a false statement meets its counterexample before the budget runs out."""
    search, space = Search(k, assume_K), ((1 / (1 + high), 1 / (1 + low)), *[(ZERO, ONE)] * (k + 1))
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
    records, stack = [], [space]
    while stack:
        box = stack.pop()
        step = steps[box]
        records.append(line(box=",".join(f"{start}..{end}" for start, end in box), step=step))
        stack += halve(box, step)[::-1] if isinstance(step, int) else []
    leaves = Counter(steps.values())
    counts = {"irregular": leaves["irregular"], "small_K": leaves["K<1"], "positive_D": leaves["D>0"]}
    return Statement("region-cover", {"k": k, "alpha_from": str(low), "alpha_to": str(high), **counts}, records)
