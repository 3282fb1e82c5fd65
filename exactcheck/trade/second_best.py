"""The exact second-best mechanism of two finite priors: SB is the least, over α ≥ 0, of the ironed Lagrangian."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from exactcheck.summaries import Summarised

from .arithmetic import ZERO, FastStruct, Rational

Prior = Mapping[Rational, Rational]  # value → positive probability


class Block(FastStruct):
    """Neighbouring types that are ironed together. A buyer is a seller whose cost is −b."""

    types: int
    mass: Rational
    cost: Rational  # Σ f·s
    rent: Rational  # Σ gap·F, the information rent that serving them adds
    score: Rational = ZERO  # their ironed virtual cost


class Line(NamedTuple):
    """A rule's gains from trade and its Λ. Its Lagrangian is gains + α·budget."""

    gains: Rational
    budget: Rational


@dataclass(frozen=True, repr=False)
class Offer(Summarised):
    """What the mechanism does with one type. It trades for sure with the other side's `sure` best types, and
    with the tie probability with the next `tied − sure`. `trade` and `payment` are interim."""

    value: Rational
    mass: Rational
    ironed: Rational
    trade: Rational
    payment: Rational
    sure: int
    tied: int


@dataclass(frozen=True, repr=False)
class SecondBest(Summarised):
    """At the profile (s, b) the buyer pays the seller: buyer's payment + seller's payment − mean_payment."""

    first_best: Rational
    second_best: Rational
    multiplier: Rational
    tie: Rational
    mean_payment: Rational
    sellers: list[Offer]
    buyers: list[Offer]

    @property
    def ratio(self) -> Rational | None:
        return self.second_best / self.first_best if self.first_best else None


def single_types(side: list[tuple[Rational, Rational]]) -> list[Block]:
    blocks, below, previous = [], ZERO, side[0][0]
    for cost, mass in side:
        blocks.append(Block(1, mass, cost * mass, (cost - previous) * below))
        below, previous = below + mass, cost
    return blocks


def iron(types: list[Block], alpha: Rational) -> list[Block]:
    stack: list[Block] = []
    for block in types:
        count, mass, cost, rent = block.types, block.mass, block.cost, block.rent
        while True:
            score = (cost + alpha * (cost + rent)) / mass
            if not stack or stack[-1].score < score:
                break
            top = stack.pop()
            count, mass, cost, rent = count + top.types, mass + top.mass, cost + top.cost, rent + top.rent
        stack.append(Block(count, mass, cost, rent, score))
    return stack


def partners(own: list[Block], other: list[Block], on_ties: bool) -> list[int]:
    """For each block, how many blocks of the other side it trades with."""
    counts, n = [], len(other)
    for block in own:
        bar = -block.score
        while n and (other[n - 1].score > bar if on_ties else other[n - 1].score >= bar):
            n -= 1
        counts.append(n)
    return counts


def rule_line(sellers: list[Block], buyers: list[Block], on_ties: bool) -> Line:
    gains = rents = ZERO
    for own, other in ((sellers, buyers), (buyers, sellers)):
        reach = list(accumulate((block.mass for block in other), initial=ZERO))
        for block, n in zip(own, partners(own, other, on_ties), strict=True):
            gains -= block.cost * reach[n]
            rents += block.rent * reach[n]
    return Line(gains, gains - rents)


def offers(
    side: list[tuple[Rational, Rational]], own: list[Block], other: list[Block], tie: Rational, bonus: Rational
) -> list[Offer]:
    """The least payments that keep each type truthful, plus `bonus`."""
    reach = list(accumulate((block.mass for block in other), initial=ZERO))
    count = list(accumulate((block.types for block in other), initial=0))
    terms = []
    for block, sure, tied in zip(own, partners(own, other, False), partners(own, other, True), strict=True):
        terms += [
            (block.score, reach[sure] + tie * (reach[tied] - reach[sure]), count[sure], count[tied])
        ] * block.types
    result: list[Offer] = []
    utility = bonus
    for (cost, mass), (score, trade, sure, tied) in zip(reversed(side), reversed(terms), strict=True):
        if result:
            utility += (result[-1].value - cost) * result[-1].trade
        result.append(Offer(cost, mass, score, trade, cost * trade + utility, sure, tied))
    return result[::-1]


def second_best(seller: Prior, buyer: Prior) -> SecondBest:
    asks, bids = sorted(seller.items()), sorted((-value, mass) for value, mass in buyer.items())
    seller_types, buyer_types = single_types(asks), single_types(bids)

    # The dual is convex and piecewise linear. Intersect a falling and a rising supporting line until a
    # multiplier is reached at which trading on ties overspends and not trading on them does not.
    alpha, rising, first_best = ZERO, Line(ZERO, ZERO), None
    while True:
        sellers, buyers = iron(seller_types, alpha), iron(buyer_types, alpha)
        strict = rule_line(sellers, buyers, False)
        first_best = strict.gains if first_best is None else first_best
        if strict.budget < 0:
            falling = strict
        elif (weak := rule_line(sellers, buyers, True)).budget <= 0 or alpha == 0:
            break
        else:
            rising = weak
        alpha = (falling.gains - rising.gains) / (rising.budget - falling.budget)

    tie = strict.budget / (strict.budget - weak.budget) if alpha and strict.budget else ZERO
    surplus = strict.budget + tie * (weak.budget - strict.budget)  # goes to the seller, as in Proposition 3.1
    seller_offers = offers(asks, sellers, buyers, tie, surplus)
    buyer_offers = [
        Offer(-o.value, o.mass, -o.ironed, o.trade, -o.payment, o.sure, o.tied)
        for o in reversed(offers(bids, buyers, sellers, tie, ZERO))
    ]
    mean_payment = sum((offer.mass * offer.payment for offer in buyer_offers), ZERO)
    gains = strict.gains + tie * (weak.gains - strict.gains)
    return SecondBest(first_best, gains, alpha, tie, mean_payment, seller_offers, buyer_offers)
