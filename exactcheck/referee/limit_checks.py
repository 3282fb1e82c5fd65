"""Checks of Section 6 that run now, in balls. Agreement of two enclosures is evidence, not equality."""

from collections.abc import Callable
from typing import Any

from flint import acb, arb, ctx

from exactcheck.produce.markets import tight
from exactcheck.trade.arithmetic import HALF, Rational, as_arb
from exactcheck.trade.frontier import frontier
from exactcheck.trade.tightness import closed_forms

from .check import check, confirm

PARAMETERS = [(Rational(alpha), Rational(c)) for alpha, c in (("1/2", "2"), ("2", "1/10"), ("5", "1/1000"))]
BITS = 128


def integral(integrand: Callable[[Any], Any], low: arb | int, high: arb | int) -> arb:
    """The integrand must be infinite or NaN on a ball where it is not analytic. A pole does that, and `Family.tail`
    does it on its branch cut."""
    complex_ball: Any = acb
    value: arb = complex_ball.integral(lambda b, _: integrand(b), low, high).real
    return value


def agree(left: arb, right: arb) -> bool:
    return bool(abs(left - right) < arb(10) ** -20)


class Family:
    """Section 6's buyer. The seller is 1 − buyer."""

    def __init__(self, alpha: Rational, c: Rational) -> None:
        self.alpha, self.c = as_arb(alpha), as_arb(c)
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
    "For three of Section 6's markets and the rule x(s,b) = (1 − s/2)·b², the four terms of Proposition 6.1's Λ add up "
    "to Proposition 3.1's, to 20 places. None of them is 0."
)
def endpoint_budget() -> int:
    return on_every_family(budgets_agree)


def budgets_agree(family: Family) -> bool:
    general, terms = budgets(family)
    return agree(general, sum(terms, arb(0))) and all(abs(term) > arb(10) ** -10 for term in terms)


def budgets(family: Family) -> tuple[arb, list[arb]]:
    """Λ_gen, and the four terms. In u = 1 − s the seller has the buyer's prior, and the rule is (1+u)/2 times b². So
    each double integral is a product."""

    def inside(function: Callable[[Any], Any]) -> arb:
        return integral(lambda u: function(u) * family.density(u), 0, 1)

    atom = family.atom
    sells, buys = inside(lambda u: (1 + u) / 2), inside(lambda b: b**2)
    virtual_S = inside(lambda u: (1 - family.virtual(u)) * (1 + u) / 2)
    virtual_B = inside(lambda b: family.virtual(b) * b**2)
    paid = (atom + sells) * (atom * 2 / 3 + inside(lambda b: b**3 - b**3 / 3))
    received = (atom + buys) * (atom * 3 / 4 + inside(lambda u: (1 - u) * (1 + u) / 2 + u / 2 + u**2 / 4))
    interior = virtual_B * sells - buys * virtual_S
    return paid - received, [atom**2, atom * virtual_B, atom * (sells - virtual_S), interior]


@check(
    "At c = 10^−4000 and α = 1, 9 and 99, the closed forms' SB/FB is within 10^−20 of β*(α), the reciprocal of "
    "Lemma 5.5's limit. It exceeds 1/2 by less than 1/(1+α)²."
)
def ratio_approaches_half() -> int:
    alphas = [Rational(alpha) for alpha in (1, 9, 99)]
    for alpha in alphas:
        ratio, star = tight(alpha, "1e-4000"), frontier(alpha)
        near = max(ratio.high - star.low, star.high - ratio.low) < Rational(1, 10**20)
        confirm(near and HALF < ratio.low <= ratio.high < HALF + 1 / (1 + alpha) ** 2, alpha)
    return len(alphas)


@check(
    "At three values of c, the paper's FB(c) and SB(c) agree to 20 places with integration over the limiting priors, "
    "and with the closed forms at α = 10^40. At that α and c = 10^−1000, SB/FB lies between 0.9996 and 0.9997."
)
def other_order_gives_one() -> int:
    values = [Rational(c) for c in ("1/1000", "1/10", "2")]
    for c in values:
        with ctx.workprec(4 * BITS):
            confirm(limiting_forms_hold(as_arb(c)), c)
    ratio = tight("1e40", "1e-1000")
    confirm(Rational("0.9996") < ratio.low and ratio.high < Rational("0.9997"), "c = 10^−1000")
    return len(values) + 1


def limiting_forms_hold(c: arb) -> bool:
    atom, gap = c / (1 + c), c / (1 + 2 * c)
    printed = 2 * c * gap * (1 + 1 / c).log(), 2 * c * atom * (1 + 1 / (2 * c)).log(), gap
    first_best = integral(lambda b: c**2 / ((c + b) * (c + 1 - b)), 0, 1)
    gains = atom**2 + 2 * atom * integral(lambda u: u * c / (c + u) ** 2, gap, 1)
    large_alpha = closed_forms(arb(10) ** 40, c, 4 * BITS)
    return all(map(agree, printed, (first_best, gains))) and all(map(agree, printed, large_alpha))


@check("For three (α, c), Section 6's buyer has φ_B(1/2) = −(α·c + 1/2)/α, and certainly not −(c + 1/2)/α.")
def appendix_c_is_rescaled() -> int:
    return on_every_family(virtual_value_has_alpha_c)


def virtual_value_has_alpha_c(family: Family) -> bool:
    alpha, c, half = family.alpha, family.c, as_arb(HALF)
    value = family.virtual(acb(half)).real
    return agree(value, -(alpha * c + half) / alpha) and bool(value != -(c + half) / alpha)
