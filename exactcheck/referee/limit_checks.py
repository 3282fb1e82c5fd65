"""Checks of Section 6 that run now, in balls. Agreement of two enclosures is evidence, not equality."""

from collections.abc import Callable
from typing import Any

from flint import acb, arb, ctx

from exactcheck.produce.markets import tight
from exactcheck.trade.arithmetic import HALF, Rational, as_arb
from exactcheck.trade.frontier import frontier
from exactcheck.trade.tightness import closed_forms

from .check import check, confirm

PARAMETERS = [(Rational(alpha), Rational(c)) for alpha in ("1/2", "2", "5") for c in ("1/1000", "1/10", "2")]
BITS = 128


def integral(integrand: Callable[[Any], Any], low: arb | int, high: arb | int) -> arb:
    """Every integrand here is analytic wherever the real part of ε + b and of ε + 1 − b is positive, which
    `Family.tail` enforces."""
    complex_ball: Any = acb
    value: arb = complex_ball.integral(lambda b, _: integrand(b), low, high).real
    return value


def agree(left: arb, right: arb) -> bool:
    return bool(abs(left - right) < arb(10) ** -20)


class Family:
    """Section 6's buyer. The seller is 1 − buyer."""

    def __init__(self, alpha: Rational, c: Rational) -> None:
        self.alpha, self.c = as_arb(alpha), as_arb(c)
        self.first_best, self.second_best, self.gap = closed_forms(self.alpha, self.c, BITS)
        self.atom = self.tail(acb(1)).real

    def tail(self, b: Any) -> Any:
        """1 − F_B(b), as printed."""
        base = self.alpha * self.c + (1 + self.alpha) * b
        return (self.alpha * self.c / base) ** (self.alpha / (1 + self.alpha)) if base.real > 0 else acb("nan")

    def density(self, b: Any) -> Any:
        return self.alpha * self.tail(b) / (self.alpha * self.c + (1 + self.alpha) * b)

    def virtual(self, b: Any) -> Any:
        return b - self.tail(b) / self.density(b)


def on_every_family(holds: Callable[[Family], bool]) -> int:
    for alpha, c in PARAMETERS:
        with ctx.workprec(BITS):
            confirm(holds(Family(alpha, c)), alpha, c)
    return len(PARAMETERS)


@check(
    "For nine pairs (α, c), integration with proved error bounds agrees with the paper's formulas for FB and SB to 20 "
    "places. At the multiplier of the paper's rule, which trades only at s = 0 or b = 1, no other trade pays."
)
def closed_forms_hold() -> int:
    return on_every_family(boundary_rule_is_right)


def boundary_rule_is_right(family: Family) -> bool:
    atom, gap = family.atom, family.gap
    first_best = integral(lambda b: family.tail(b) * family.tail(1 - b), 0, 1)
    gains = atom**2 + 2 * atom * integral(lambda b: b * family.density(b), gap, 1)
    multiplier = -gap / family.virtual(acb(gap)).real
    # The interior's Lagrangian weight is linear in b − s, so its two extremes decide.
    interior = [
        b - s + multiplier * (family.virtual(acb(b)) + family.virtual(acb(1 - s)) - 1).real for s, b in ((0, 1), (0, 0))
    ]
    return agree(first_best, family.first_best) and agree(gains, family.second_best) and all(w < 0 for w in interior)


@check(
    "For nine of Section 6's markets and the paper's rule, Proposition 6.1's Λ agrees to 20 places with Proposition "
    "3.1's, and with 0."
)
def endpoint_budget() -> int:
    return on_every_family(budgets_agree)


def budgets_agree(family: Family) -> bool:
    atom, gap = family.atom, family.gap
    virtual = atom**2 + 2 * atom * integral(lambda b: family.virtual(b) * family.density(b), gap, 1)
    # x_B is 0 below the gap, `atom` above it, and `top` at b = 1. The seller receives x_S − the mirrored payment.
    top = family.tail(acb(gap)).real
    paid = atom * (top - atom * (1 - gap)) + atom * gap * (top - atom)
    traded = atom * top + atom * (top - atom)
    return agree(virtual, 2 * paid - traded) and agree(virtual, arb(0))


@check(
    "At c = 10^−4000 and α = 1, 9 and 99, the paper's formula for SB/FB is within 10^−20 of β*(α), the reciprocal of "
    "Lemma 5.5's limit. It exceeds 1/2 by less than 1/(1+α)²."
)
def ratio_approaches_half() -> int:
    alphas = [Rational(alpha) for alpha in (1, 9, 99)]
    for alpha in alphas:
        ratio, star = tight(alpha, "1e-4000"), frontier(alpha)
        near = max(ratio.high - star.low, star.high - ratio.low) < Rational(1, 10**20)
        confirm(near and HALF < ratio.low <= ratio.high < HALF + 1 / (1 + alpha) ** 2, alpha)
    return len(alphas)


@check("For nine (α, c), Section 6's buyer has φ_B(1/2) = −(α·c + 1/2)/α, and certainly not −(c + 1/2)/α.")
def appendix_c_is_rescaled() -> int:
    return on_every_family(virtual_value_has_alpha_c)


def virtual_value_has_alpha_c(family: Family) -> bool:
    alpha, c, half = family.alpha, family.c, as_arb(HALF)
    value = family.virtual(acb(half)).real
    return agree(value, -(alpha * c + half) / alpha) and bool(value != -(c + half) / alpha)
