"""Equation (4) at β = 1/2, term by term, for a seller with the masses f on 0, 1, 2, …"""

from collections.abc import Callable

from ..objections import clip, require
from ..rationals import ZERO, Rational

BETA = Rational(1, 2)

Rule = Callable[[int, int], Rational]  # It gives x(s, b), the probability that s trades with b.


def H(alpha: Rational, f: list[Rational], x: Rule, b: int) -> Rational:
    total = ZERO
    for s, mass in enumerate(f[:b]):
        rents = sum(x(between, b) + x(s, between) for between in range(s + 1, b))
        total += mass * ((b - s) * ((1 + alpha) * x(s, b) - BETA) - alpha * rents)
    return total


def rate(alpha: Rational, f: list[Rational], s: int, b: int) -> Rational:
    """((1+α)·b − φ(s))·f(s), the coefficient of x(s, b) in H(b)."""
    return (1 + alpha) * (b - s) * f[s] - alpha * sum(f[:s])


def least_H(alpha: Rational, f: list[Rational], rows: list[list[Rational]]) -> Rational:
    """The least H(b) over all b ≥ 1, which must not be negative. `rows` are x(·,1), x(·,2), …, and the last repeats.

    Past the last row and the last seller, H is affine in b, so one more value gives its slope.
    """

    def x(s: int, b: int) -> Rational:
        return rows[min(b, len(rows)) - 1][s] if s < len(f) else ZERO

    *values, further = (H(alpha, f, x, b) for b in range(1, max(len(f), len(rows)) + 2))
    require(min(values) >= 0, f"some H(b) is negative: {clip(min(values))}")
    require(further >= values[-1], "H(b) falls without bound")
    return min(values)
