"""A long run beside its short run, and the paper's quantities that compare them, at β = 1/2."""

from itertools import accumulate, pairwise
from typing import NamedTuple

from ..objections import require
from ..rationals import ONE, ZERO, Rational, rational
from .coefficient import BETA, H


class State(NamedTuple):
    t: int
    y: Rational

    def allocation(self, s: int) -> Rational:
        return ONE if s < self.t else self.y if s == self.t else ZERO


def growth(ratio: str) -> Rational:
    """The factor 1 + 1/r by which F grows at a type with the ratio r."""
    return ONE if ratio == "inf" else 1 + 1 / rational(ratio)


def cumulative(ratios: list[str]) -> list[Rational]:
    """The sums F(0), F(1), … of the seller with these ratios, scaled so that F(0) = 1."""
    return list(accumulate(map(growth, ratios), lambda F, factor: F * factor, initial=ONE))


def masses(ratios: list[str]) -> list[Rational]:
    return [F - before for before, F in pairwise([ZERO, *cumulative(ratios)])]


def recursion_7(alpha: Rational, ratios: list[str]) -> Rational:
    """The x_b of recursion (7) after all the ratios. Unlike a run, the recursion goes on when x_b passes 1."""
    x = ZERO
    for b, F in enumerate(cumulative(ratios), 1):
        x += (BETA * F - x) / (b * (1 + alpha))
    return x


class Trace(NamedTuple):
    """Both runs on r_1..r_{k+1}, neither of which fails.

    So long[-1] is the state at b = k+2 and long[-2] at k+1, while short[-1] is at b = k+1 and short[-2] at k.
    """

    alpha: Rational
    ratios: list[str]
    long: list[State]  # These are the states after b = 1..k+2.
    short: list[State]  # These are the states after b = 1..k+1.

    @property
    def k(self) -> int:
        return len(self.ratios) - 1

    def require_stationary(self) -> None:
        require(self.k >= 1 and self.long[-2].t == 0, "the run is not threshold-stationary on two or more ratios")

    def require_case(self, before: int) -> None:
        """Require that the long run's last step goes from the threshold `before` to one of at least 2.

        That is the case of Proposition 5.6 if `before` is 0, and of Proposition 5.9 if it is 1.
        """
        require(self.long[-2].t == before and self.long[-1].t >= 2, "the long run is outside the proposition's case")

    def K(self) -> Rational:
        return recursion_7(self.alpha, self.ratios)

    def D(self) -> Rational:
        """The 𝒟 of equation (15), with both p from recursion (7)."""
        alpha, k = self.alpha, self.k
        p, short_p = recursion_7(alpha, self.ratios[:-1]), recursion_7(alpha, self.ratios[1:-1])
        return growth(self.ratios[0]) * ((k + 1) * (1 + alpha) - 1) * short_p + 1 - ((k + 2) * (1 + alpha) - 1) * p

    def residual(self, weight: Rational, b: int) -> Rational:
        """Proposition 5.9's Q_b, with `weight` in the place of (b−1)(1+α)."""
        r, long, short = rational(self.ratios[0]), self.long[b - 1].allocation(1), self.short[b - 2].allocation(0)
        return (weight - self.alpha * r) / r * (1 - long) - (1 + 1 / r) * weight * (1 - short)

    def Q(self, b: int) -> Rational:
        return self.residual((b - 1) * (1 + self.alpha), b)

    def artificial_H(self) -> Rational:
        """The short run's H(k+1), with the long output, one index lower, as its last row."""
        rows = [*self.short[:-1], State(self.long[-1].t - 1, self.long[-1].y)]
        return H(self.alpha, masses(self.ratios[1:]), lambda s, b: rows[b - 1].allocation(s), self.k + 1)
