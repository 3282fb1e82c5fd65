"""Bounds on FB and SB whose distance falls as 1/n², from each side's answers to n rising prices.

Buying from the cheapest share u of the sellers costs the Lagrangian C(u) = G(u) + α·u·s(u), where s(u) is their
highest cost and G(u) their total cost. docs/distributions.md has the argument, and numbers its steps as here.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from .arithmetic import ONE, ZERO, FastStruct, Rational
from .distributions import NEVER, Answer, Distribution
from .second_best import Block, Line, iron, rule_line


class Attained(NamedTuple):
    first_best: Rational  # the gains of some rule
    second_best: Rational  # those of a rule without a deficit
    multiplier: Rational


class Dip(FastStruct):
    """Between two prices, C lies above two lines, which meet near (share, height)."""

    share: Rational
    height: Rational
    depth: Rational  # below the chord
    low: Rational  # the slope of the first line
    high: Rational | None  # that of the second, if there is one


class Minorant(NamedTuple):
    """A convex polygon below C."""

    start: Rational  # its height at u = 0
    edges: list[Block]
    dips: list[Dip | None]  # of each cell that may hold a cost


def rounded_down(number: Rational, scale: int) -> Rational:
    return Rational(number * scale // 1, scale)


def pooled_types(answers: Sequence[Answer]) -> list[Block]:
    """The cells as types. Up to each, the shares are not overstated, nor the costs and payments understated."""
    totals = [(ZERO, ZERO, ZERO)]
    for price, _, (least, most), surplus, _ in answers:
        if least > totals[-1][0]:
            rent = surplus.low * rounded_down(least / most, max(least.denominator, most.denominator))
            totals.append((least, price * least - rent, rent))
    return [Block(1, b[0] - a[0], b[1] - a[1], b[2] - a[2]) for a, b in pairwise(totals)]


def attained(sides: Sequence[Sequence[Answer]], guesses: Iterable[Rational], tolerance: Rational) -> Attained:
    """Step 1: mix a rule that overspends with one that does not, so that the budget balances.

    The search ends when no better mixture could add `tolerance`·FB. Guesses around the multiplier shorten it.
    """
    sellers, buyers = map(pooled_types, sides)
    efficient = rule_line(iron(sellers, ZERO), iron(buyers, ZERO), False)
    if efficient.budget >= 0:
        return Attained(efficient.gains, efficient.gains, ZERO)
    over, under, untried = efficient, Line(ZERO, ZERO), iter(guesses)
    alpha, ceiling = ZERO, efficient.gains
    while True:
        crossing = (over.gains - under.gains) / (under.budget - over.budget)
        mixed = under.gains + crossing * under.budget
        if ceiling - mixed <= tolerance * efficient.gains:
            return Attained(efficient.gains, mixed, alpha)
        alpha = next(untried, None) or crossing
        rule = rule_line(iron(sellers, alpha), iron(buyers, alpha), False)
        over, under = (rule, under) if rule.budget < 0 else (over, rule)
        ceiling = rule.gains + alpha * rule.budget


def line(answer: Answer, alpha: Rational, share: Rational) -> Rational:
    """At most C(share), if s(share) is at least the price."""
    return (1 + alpha) * answer.price * share - answer.surplus.high


def dip(prior: Distribution, left: Answer, right: Answer, alpha: Rational) -> Dip | None:
    start, end = left.up_to.high, right.below.high
    if start >= end:
        return None
    sparsity = prior.sparsity(left, right) if alpha else NEVER  # At α = 0 the density has no part in C.
    low = (1 + alpha) * left.price + alpha * start * (sparsity or NEVER).low
    first, last = line(left, alpha, start) + low * (end - start), line(right, alpha, end)  # the two lines at `end`
    if sparsity is None:
        return Dip(end, first, last - first, low, None)
    high = (1 + alpha) * right.price + alpha * end * sparsity.high
    # Both lines hold throughout, so the place where they meet may be rounded.
    part = rounded_down(min(ONE, max(ZERO, (last - first) / ((high - low) * (end - start)))), 2**30)
    back = part * (end - start)
    return Dip(end - back, min(first - low * back, last - high * back), (last - first) * (1 - part), low, high)


def minorant(prior: Distribution, answers: Sequence[Answer], alpha: Rational) -> Minorant:
    """Step 2. The corners end segments that together lie below all of C, so their lower hull does too."""
    keenest, dips = answers[0], [dip(prior, left, right, alpha) for left, right in pairwise(answers)]
    corners = [(u, line(keenest, alpha, u) - alpha * keenest.surplus.high) for u in (ZERO, keenest.below.high)]
    corners += [(u, line(answer, alpha, u)) for answer in answers for u in (answer.below.low, answer.up_to.high)]
    corners += [(each.share, each.height) for each in dips if each]
    corners += [(ONE, line(answers[-1], alpha, ONE))]
    corners.sort()
    lowest = corners[:1] + [after for before, after in pairwise(corners) if before[0] < after[0]]
    steps = [Block(1, b[0] - a[0], b[1] - a[1], ZERO) for a, b in pairwise(lowest)]
    return Minorant(lowest[0][1], iron(steps, ZERO), dips)


def dual_bound(seller: Minorant, buyer: Minorant) -> Rational:
    """Step 3: at least gains + α·budget, for every monotone rule."""
    return rule_line(seller.edges, buyer.edges, False).gains - seller.start - buyer.start
