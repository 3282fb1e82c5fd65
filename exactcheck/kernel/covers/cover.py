"""A region cover: for one k and all real α in an interval, regular and K ≥ 1 imply 𝒟 > 0 (at β = 1/2).

The coordinates are z = 1/(1+α) and w_i = r_i/(1+r_i) in [0, 1], so that r = ∞ is w = 1 and F(m) = 1/(w_1⋯w_m).
The records are a bisection tree in preorder. Each box comes from its parent, so the leaves cover the space.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from flint import arb, ctx, fmpq, fmpq_poly

from ..balls import to_arb
from ..claims import Claim, Tally
from ..objections import Invalid, Undecided, clip, require, require_equal
from ..rationals import ONE, ZERO, Rational, rational
from ..records import Fields, read

MAX_K, MAX_DEPTH, MAX_LEAVES, MAX_Z_INTERVALS, MAX_CLAIM_CHARACTERS = 8, 200, 250_000, 4000, 400
# We may halve a leaf further, so that its verdict does not depend on how tightly one version of Arb multiplies.
SPARE_DEPTH, SPARE_TOTAL = 8, 20_000
CACHED = 4 * MAX_Z_INTERVALS  # An interval of z is evaluated for two reasons, and so may its halves be.
REST = "The later records, if any, were not checked"


class Interval(NamedTuple):
    low: Rational
    high: Rational

    def middle(self) -> Rational:
        return (self.low + self.high) / 2


Box = tuple[Interval, ...]  # The sides are those of z, w_1, w_2, …, in that order.
Reason = Literal["irregular", "K<1", "D>0"]
Form = list[fmpq_poly]  # A form stands for Σ_m form[m](z)·F(m).


class Region(Fields):
    k: int
    alpha_from: str
    alpha_to: str
    irregular: int
    small_K: int
    positive_D: int


class Node(Fields):
    box: str
    step: int | Reason  # An inner node names the coordinate that it halves, and a leaf says why it is settled.


def recursion_7(b: int, shift: int, size: int) -> Form:
    """The x_b/z of recursion (7), as a form. With a shift of 1 it is the short run's, times 1 + 1/r_1."""
    form = [fmpq_poly([0])] * size
    for j in range(1, b + 1):
        form = [coefficient * fmpq_poly([1, fmpq(-1, j)]) for coefficient in form]
        form[j - 1 + shift] += fmpq(1, 2 * j)
    return form


@cache
def forms(k: int) -> dict[str, Form]:
    """The form that each reason says is positive: 1 − K, and 𝒟 by equation (15)."""
    z = fmpq_poly([0, 1])
    slack = [-z * coefficient for coefficient in recursion_7(k + 2, 0, k + 2)]
    pairs = zip(recursion_7(k, 1, k + 1), recursion_7(k + 1, 0, k + 1), strict=True)
    D = [(k + 1 - z) * short - (k + 2 - z) * long for short, long in pairs]
    return {"K<1": [slack[0] + 1, *slack[1:]], "D>0": [D[0] + 1, *D[1:]]}


def as_fmpq(value: Rational) -> fmpq:
    return fmpq(int(value.numerator), int(value.denominator))


@lru_cache(maxsize=CACHED)
def ball(interval: Interval) -> arb:
    return to_arb(interval.low).union(to_arb(interval.high))


@lru_cache(maxsize=CACHED)
def coefficient_balls(k: int, reason: str, z: Interval) -> list[arb]:
    """Enclose each coefficient of a form over the interval of z, by expanding it about the midpoint."""
    low, high = map(as_fmpq, z)
    centred = (coefficient(fmpq_poly([(low + high) / 2, (high - low) / 2])) for coefficient in forms(k)[reason])
    return [arb(poly[0]) + arb(0, 1) * sum(abs(poly[j]) for j in range(1, len(poly))) for poly in centred]


@contextmanager
def fresh_balls() -> Iterator[None]:
    """Work at 128 bits, and keep no ball afterwards: another thread may have lowered the precision meanwhile."""
    try:
        with ctx.workprec(128):
            yield
    finally:
        ball.cache_clear()
        coefficient_balls.cache_clear()


def is_certain(reason: Reason, box: Box) -> bool:
    """Whether the reason certainly holds on the whole box."""
    z, *w = box
    if reason == "irregular":
        # φ falls if r_i − r_{i+1} > 1/(1−z). That is hardest at the least r_i, the greatest r_{i+1} and the greatest z.
        # With u = w_i and v = w_{i+1}, that difference is (u − v)/((1 − u)(1 − v)).
        return any((1 - z.high) * (u.low - v.high) > (1 - u.low) * (1 - v.high) for u, v in pairwise(w))
    # Horner's rule gives the form times w_1⋯w_m. That has the form's sign, and stays finite as a ratio tends to 0.
    value, *later = coefficient_balls(len(w) - 1, reason, z)
    for coefficient, interval in zip(later, w, strict=False):  # 𝒟 has no F(k+1), so it leaves the last w unused.
        value = value * ball(interval) + coefficient
    return value.is_finite() and value > 0


def holds_at(reason: Reason, point: list[Rational]) -> bool:
    """Whether the reason holds at one point. No ball is used, so the answer no is certain too."""
    if reason == "irregular":
        return is_certain(reason, tuple(Interval(x, x) for x in point))
    z, *w = map(as_fmpq, point)
    value, *later = (coefficient(z) for coefficient in forms(len(w) - 1)[reason])
    for coefficient, factor in zip(later, w, strict=False):
        value = value * factor + coefficient
    return value > 0


def halves(box: Box, axis: int) -> list[Box]:
    cuts = (box[axis].low, box[axis].middle(), box[axis].high)
    return [(*box[:axis], Interval(*half), *box[axis + 1 :]) for half in pairwise(cuts)]


def check_leaf(reason: Reason, box: Box, record: int, spare: int = SPARE_DEPTH) -> int:
    """Show the reason on the box, halving it at most `spare` deep, and return how many bisections that took."""
    if is_certain(reason, box):
        return 0
    centre = [side.middle() for side in box]
    if not holds_at(reason, centre):
        point = clip(", ".join(map(str, centre)))
        raise Invalid(f"the leaf says {reason}, but that is false at (z, w) = ({point})", record)
    if not spare:
        raise Undecided(f"record {record + 1:,}: the balls do not show {reason} on the whole leaf. {REST}")
    return 1 + sum(check_leaf(reason, half, record, spare - 1) for half in halves(box, spare % len(box)))


class Cover(Claim):
    scope = "A cover holds for its one k and its interval of α, and establishes nothing beyond them."

    def __init__(self, claim: str) -> None:
        require(len(claim) <= MAX_CLAIM_CHARACTERS, f"the claim is longer than {MAX_CLAIM_CHARACTERS} characters")
        self.region = region = read(claim, Region)
        low, high = rational(region.alpha_from), rational(region.alpha_to)
        require(1 <= region.k <= MAX_K, f"k must be 1 to {MAX_K}")
        require(0 < low <= high, "α needs an interval of positive numbers")
        self.leaves = {"irregular": region.irregular, "K<1": region.small_K, "D>0": region.positive_D}
        counts = self.leaves.values()
        require(min(counts) >= 0 and 1 <= sum(counts) <= MAX_LEAVES, f"a cover needs 1 to {MAX_LEAVES:,} leaves")
        self.space: Box = (Interval(1 / (1 + high), 1 / (1 + low)), *[Interval(ZERO, ONE)] * (region.k + 1))
        self.cases = 2 * sum(self.leaves.values()) - 1
        self.title = f"k = {region.k}, every real α in [{low}, {high}]: regular and K ≥ 1 imply 𝒟 > 0"
        self.words = f"At β = 1/2 and for all real r_1, …, r_{region.k + 1} in (0, ∞], with {self.title}."

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        tally, waiting, spent = Tally(), [(self.space, 0)], 0
        z_intervals: set[Interval] = set()  # They are limited, because each new one costs as much as many leaves.
        with fresh_balls():
            for record, line in enumerate(lines):
                require(bool(waiting), "the tree is already complete", record)
                node, (box, depth) = read(line, Node, record), waiting.pop()
                require_equal("the box", node.box, ",".join(f"{low}..{high}" for low, high in box), record)
                if isinstance(node.step, int):
                    require(0 <= node.step < len(box), f"there is no coordinate {clip(node.step)}", record)
                    require(depth < MAX_DEPTH, f"the tree is deeper than the limit of {MAX_DEPTH}", record)
                    waiting += [(half, depth + 1) for half in reversed(halves(box, node.step))]
                else:
                    z, *_ = box
                    z_intervals.add(z)
                    require(len(z_intervals) <= MAX_Z_INTERVALS, "the leaves have too many intervals of z", record)
                    spent += check_leaf(node.step, box, record)
                    if spent > SPARE_TOTAL:
                        raise Undecided(f"the leaves need more than {SPARE_TOTAL:,} further bisections. {REST}")
                    tally.counts[node.step] += 1
                tally.cases += 1
        require(not waiting, f"the leaves do not cover the space: {len(waiting)} boxes are left open")
        for reason, count in self.leaves.items():
            require_equal(f"the number of leaves with {reason}", count, tally.counts[reason])
        tally.values["leaves"] = ", ".join(f"{count:,} {reason}" for reason, count in self.leaves.items())
        return tally
