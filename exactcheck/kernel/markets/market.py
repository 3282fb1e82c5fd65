"""A market's second best: a mechanism that attains it, and a dual bound that no mechanism passes.

The bound is weak duality. Incentives and participation force payments of at least the virtual values, so a
mechanism without a deficit has gains of at most E[x·(φ_B − φ_S)], for any α ≥ 0. Its interim trade probabilities
are monotone, so ironing only raises that sum, and 0 ≤ x ≤ 1 then bounds it by E[(ironed φ_B − ironed φ_S)₊].

Adding two long fractions costs a slow gcd, so the sums are arranged to do that rarely.
"""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import accumulate, groupby, pairwise
from typing import Literal, NamedTuple

from ..claims import Claim, Tally
from ..objections import Invalid, clip, require, require_equal
from ..rationals import ZERO, Rational, rational
from ..records import Fields, read

Score = Literal["value", "ironed"]

MAX_TYPES = 100_000
MAX_SUM_BITS = 6 * 10**8  # This limits all the partial sums of one series together.


class Summary(Fields):
    """The claim as a manifest gives it."""

    sellers: int
    buyers: int
    priors_sha256: str
    first_best: str
    second_best: str


class Mechanism(Fields):
    multiplier: str
    tie: str
    mean_payment: str


class SellerRecord(Fields):
    value: str
    mass: str
    ironed: str
    trade: str
    payment: str


class BuyerRecord(SellerRecord):
    sure: int
    tied: int


class Type(NamedTuple):
    """A seller type, or a buyer type mirrored into one: its value, ironed value and payment are negated."""

    value: Rational
    mass: Rational
    ironed: Rational
    trade: Rational
    payment: Rational
    record: int


class Partners(NamedTuple):
    """How many types of the other side a type trades with: for sure, and for sure or on a tie."""

    sure: int
    sure_or_tied: int


class Solved(NamedTuple):
    """A market whose certificate has been accepted. Each prior maps a value to its probability."""

    seller: dict[Rational, Rational]
    buyer: dict[Rational, Rational]
    first_best: Rational
    second_best: Rational

    def priors(self) -> str:
        seller, buyer = (", ".join(f"{v}: {prior[v]}" for v in sorted(prior)) for prior in (self.seller, self.buyer))
        return f"seller {{{clip(seller)}}}, buyer {{{clip(buyer)}}}"


def bounded(numbers: Iterable[Rational]) -> Iterator[Rational]:
    """Pass the numbers on, up to a total size. One long number in a small file could make every later sum long."""
    bits = 0
    for number in numbers:
        bits += number.numerator.bit_length() + number.denominator.bit_length()
        require(bits <= MAX_SUM_BITS, "the market's sums grow past the size limit")
        yield number


def partial_sums(terms: Iterable[Rational]) -> list[Rational]:
    return list(bounded(accumulate(terms, initial=ZERO)))


def total(terms: list[Rational]) -> Rational:
    """Add by halves, so that a long term takes part in few additions."""
    half = len(terms) // 2
    return total(terms[:half]) + total(terms[half:]) if half else terms[0]


def mean(side: list[Type], values: Iterable[Rational]) -> Rational:
    return partial_sums(own.mass * value for own, value in zip(side, values, strict=True))[-1]


def virtual_cost(prior: list[tuple[Rational, Rational]], alpha: Rational) -> Callable[[int], Rational]:
    """Φ(i) is the sum of φ·f over the first i types, with the true gaps between values as in Corollary 3.2.

    That sum telescopes to Σ value·mass + α·(the i-th value)·F(i).
    """
    values = [ZERO, *(value for value, _ in prior)]
    C, F = partial_sums(value * mass for value, mass in prior), partial_sums(mass for _, mass in prior)
    return cache(lambda i: C[i] + alpha * values[i] * F[i])


def virtual_costs(prior: list[tuple[Rational, Rational]], alpha: Rational) -> list[Rational]:
    return list(bounded(map(virtual_cost(prior, alpha), range(len(prior) + 1))))


def check_ironing(side: list[Type], alpha: Rational) -> None:
    """The ironed values must be the slopes of the greatest convex minorant of Φ.

    They are if they rise, and their running sum never passes Φ, and equals Φ wherever the slope changes or ends.
    """
    Phi, envelope = virtual_cost([(own.value, own.mass) for own in side], alpha), ZERO
    ends = [i for i, own in enumerate(side, 1) if i == len(side) or side[i].ironed != own.ironed]
    for (start, end), at_end in zip(pairwise([0, *ends]), bounded(map(Phi, ends)), strict=True):
        last = side[end - 1]
        envelope += last.ironed * total([own.mass for own in side[start:end]])
        require(envelope == at_end, "an ironed interval does not average the virtual values", last.record)
        require(end == len(side) or last.ironed < side[end].ironed, "the ironed values are not monotone", last.record)
    envelopes = accumulate(own.ironed * own.mass for own in side)
    for own, envelope, cost in zip(side, envelopes, bounded(map(Phi, range(1, len(side) + 1))), strict=True):
        require(envelope <= cost, "the ironed virtual values overstate the virtual cost", own.record)


def check_incentives(side: list[Type]) -> None:
    """Utility is linear in the type, so no gain from either neighbour's report means none from any report."""

    def utility(own: Type, report: Type) -> Rational:
        return report.payment - own.value * report.trade

    truthful = {own.record: utility(own, own) for own in side}
    for record, truth in truthful.items():
        if truth < 0:
            raise Invalid(f"participation fails: this type's utility is {clip(truth)}", record)
    for pair in pairwise(side):
        for own, report in (pair, pair[::-1]):
            if (truth := truthful[own.record]) < (lie := utility(own, report)):
                sides = f"truth gives {clip(truth)}, but its neighbour's report {clip(lie)}"
                raise Invalid(f"incentive compatibility fails\n{sides}", own.record)


def partners_of(side: list[Type], other: list[Type], score: Score) -> Iterator[Partners]:
    """Count each type's partners. Buyers are negated, so a pair gains if its two scores add up to less than 0.

    Both sides ascend in score, so each type has at most as many partners as the one before it.
    """
    sure = tied = len(other)
    for own in side:
        bar = -getattr(own, score)
        while sure and getattr(other[sure - 1], score) >= bar:
            sure -= 1
        while tied > sure and getattr(other[tied - 1], score) > bar:
            tied -= 1
        yield Partners(sure, tied)


def check_trade(side: list[Type], other: list[Type], tie: Rational) -> list[Partners]:
    """The rule trades if the buyer's ironed value is the higher, and with probability `tie` if they are equal."""
    F, found = partial_sums(partner.mass for partner in other), list(partners_of(side, other, "ironed"))
    probability = cache(lambda sure, tied: F[sure] + tie * (F[tied] - F[sure]))
    for own, partners in zip(side, found, strict=True):
        require_equal("the interim trade probability", own.trade, probability(*partners), own.record)
    return found


def positive_part(sellers: list[Type], buyers: list[Type], score: Score) -> Rational:
    """E[(b − s)₊] of the scores. Each type's score is weighted by the mass of the partners with whom b > s."""
    terms = []
    for side, other in ((sellers, buyers), (buyers, sellers)):
        F, weighted = partial_sums(partner.mass for partner in other), (own.mass * getattr(own, score) for own in side)
        # Types with the same partners are added up first. Each member of a group takes the next weighted score.
        for partners, alike in groupby(partners_of(side, other, score)):
            terms.append(F[partners.sure] * total([next(weighted) for _ in alike]))
    return -total(terms)


def read_side(records: list[SellerRecord] | list[BuyerRecord], first: int, sign: int) -> list[Type]:
    side = []
    for number, record in enumerate(records, first):
        fields = (record.value, record.mass, record.ironed, record.trade, record.payment)
        value, mass, ironed, trade, payment = (rational(text, number) for text in fields)
        require(mass > 0, "a type needs a positive mass", number)
        side.append(Type(sign * value, mass, sign * ironed, trade, sign * payment, number))
    side = side[::sign]  # Negated, the buyers ascend from the highest.
    for cheaper, dearer in pairwise(side):
        require(cheaper.value < dearer.value, "the values must ascend", max(cheaper.record, dearer.record))
    require_equal("the total mass", partial_sums(own.mass for own in side)[-1], 1, first + len(side) - 1)
    return side


class Market(Claim):
    scope = "One market is an example: it establishes nothing about any other."

    def __init__(self, claim: str) -> None:
        self.summary = summary = read(claim, Summary)
        sizes = (summary.sellers, summary.buyers)
        require(min(sizes) >= 1 and max(sizes) <= MAX_TYPES, f"each side needs 1 to {MAX_TYPES:,} types")
        self.first_best, self.second_best = rational(summary.first_best), rational(summary.second_best)
        self.cases = 1 + sum(sizes)
        self.ratio = self.second_best / self.first_best if self.first_best else None
        market = f"{summary.sellers:,} × {summary.buyers:,} types"
        self.title = f"a market of {market} without gains from trade"
        if self.ratio is not None:
            units = self.ratio * 10**5 // 1 + 1
            bound = f"< {units // 10**5}.{units % 10**5:05}" if 0 < self.ratio < 1 else f"= {clip(self.ratio)}"
            self.title = f"a market of {market} with SB/FB {bound}"
        self.words = (
            f"In {self.title}, whose priors are in the records, the first best is {clip(self.first_best)}. The "
            "recorded mechanism is Bayesian incentive compatible, interim individually rational and strongly budget "
            f"balanced, it gains {clip(self.second_best)}, and no such mechanism gains more."
        )

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        solved = self.solved(list(lines), first)
        # The priors are shown if they have at most 12 types in all.
        values = {"priors": solved.priors()} if self.cases <= 13 else {}
        return Tally(cases=self.cases, values=values | ({"SB/FB": clip(self.ratio)} if self.ratio else {}))

    def solved(self, lines: list[str], first: int) -> Solved:
        require_equal("the number of records", len(lines), self.cases)
        mechanism = read(lines[0], Mechanism, first)
        alpha, tie = rational(mechanism.multiplier, first), rational(mechanism.tie, first)
        require(alpha >= 0, "the multiplier must not be negative", first)
        require(0 <= tie <= 1, "the probability of trade on a tie must lie in [0, 1]", first)
        split = 1 + self.summary.sellers
        asks = [read(line, SellerRecord, n) for n, line in enumerate(lines[1:split], first + 1)]
        bids = [read(line, BuyerRecord, n) for n, line in enumerate(lines[split:], first + split)]
        sellers, buyers = read_side(asks, first + 1, 1), read_side(bids, first + split, -1)
        priors = "".join(f"{record.value} {record.mass}\n" for record in (*asks, *bids))
        require_equal("priors_sha256", self.summary.priors_sha256, hashlib.sha256(priors.encode()).hexdigest())

        check_ironing(sellers, alpha)
        check_ironing(buyers, alpha)
        check_trade(sellers, buyers, tie)
        thresholds = check_trade(buyers, sellers, tie)
        for buyer, record, expected in zip(buyers, reversed(bids), thresholds, strict=True):
            require_equal("the pair of thresholds", (record.sure, record.tied), tuple(expected), buyer.record)
        require(tie == 0 or any(sure < tied for sure, tied in thresholds), "without a tie, `tie` must be 0", first)

        # The buyer hands the seller P_B(b) + P_S(s) − m. That is balanced at every profile, and it has the
        # recorded interim payments exactly if both average m.
        m = rational(mechanism.mean_payment, first)
        require_equal("mean_payment, by the sellers,", m, mean(sellers, (own.payment for own in sellers)), first)
        require_equal("mean_payment, by the buyers,", m, -mean(buyers, (own.payment for own in buyers)), first)
        check_incentives(sellers)
        check_incentives(buyers)

        gains = -sum(mean(side, (own.value * own.trade for own in side)) for side in (sellers, buyers))
        require_equal("first_best", self.first_best, positive_part(sellers, buyers, "value"))
        require_equal("second_best, as the mechanism's gains,", self.second_best, gains)
        require_equal("second_best, as the dual bound,", self.second_best, positive_part(sellers, buyers, "ironed"))
        seller_prior, buyer_prior = {own.value: own.mass for own in sellers}, {-own.value: own.mass for own in buyers}
        return Solved(seller_prior, buyer_prior, self.first_best, self.second_best)
