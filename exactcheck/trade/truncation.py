"""Single-ratio truncation: recursion (7), K, 𝒟 and the dominance order."""

from typing import NamedTuple

from .arithmetic import ONE, Number
from .greedy import Type


def recursion_7(alpha: Number, beta: Number, b: int, previous: Number, F: Number) -> Number:
    """x_b from x_{b−1} and F(b−1), continued past 1 if need be."""
    return previous + (beta * F - previous) / (b * (1 + alpha))


class Truncation(NamedTuple):
    """Recursion (7) after r_1..r_k, on the long sequence and on the short one."""

    alpha: Number
    beta: Number
    k: int
    p_long: Number  # x_{k+1}
    p_short: Number  # x_k
    F: Number  # the long F(k)
    F_1: Number

    def extended(self, newest: Type) -> "Truncation":
        alpha, beta, k, p_long, p_short, F, F_1 = self
        F = F * (1 + newest.hazard)
        F_1 = F_1 if k else F
        p_long = recursion_7(alpha, beta, k + 2, p_long, F)
        return Truncation(alpha, beta, k + 1, p_long, recursion_7(alpha, beta, k + 1, p_short, F / F_1), F, F_1)

    def K(self, last: Type) -> Number:
        return recursion_7(self.alpha, self.beta, self.k + 2, self.p_long, self.F * (1 + last.hazard))

    def D(self) -> Number:
        """Equation (15). It does not depend on the last ratio."""
        weight = (self.k + 1) * (1 + self.alpha)
        return 1 + self.F_1 * (weight - 1) * self.p_short - (weight + self.alpha) * self.p_long


def no_ratios(alpha: Number, beta: Number, one: Number = ONE) -> Truncation:
    return Truncation(alpha, beta, 0, one * beta / (1 + alpha), one * 0, one, one)


def compare_outputs(t: int, y: Number, short_t: int, short_y: Number) -> str:
    """Definition 5.2: how the long output stands to the short one."""
    if short_t == 0:  # the short state holds r₀ = 0 where the long one holds r₁ > 0
        return "incomparable" if t < 2 else "dominating"
    if surplus := short_t + 1 - t:  # both lists end one sequence, and the long one has this many more ratios
        return "dominated" if surplus > 0 else "dominating"
    if y < short_y:
        return "dominated"
    return "equal" if y <= short_y else "dominating"
