"""A market whose second best has been certified, and the grids that its values may lie on."""

from typing import NamedTuple

from ..objections import require
from ..rationals import ONE, Rational

MAX_VALUE = 20

Prior = dict[Rational, Rational]  # It maps each value to its probability.


class Certified(NamedTuple):
    seller: Prior
    buyer: Prior
    first_best: Rational
    second_best: Rational
    multiplier: Rational  # Lemma 4.1's infimum is attained at this α.


def on_grid(market: Certified, step: Rational, top: int) -> None:
    values = (*market.seller, *market.buyer)
    require(all(0 <= v <= top and (v / step).denominator == 1 for v in values), "a value is not on the grid")


def on_integer_grid(market: Certified) -> None:
    on_grid(market, ONE, MAX_VALUE)


def on_dyadic_grid(market: Certified, step: Rational) -> None:
    require(step.numerator == 1 and step.denominator.bit_count() == 1, "the step is not a power of 1/2")
    on_grid(market, step, 1)


def without_gaps(prior: Prior, whose: str) -> list[Rational]:
    """The masses f(0), f(1), … of a prior whose values are 0, 1, 2, … without a gap."""
    require(sorted(prior) == list(range(len(prior))), f"the {whose}'s values are not 0, 1, 2, …")
    return [prior[value] for value in sorted(prior)]
