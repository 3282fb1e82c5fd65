"""Algorithm 2 from the base state, read off equation (4) with F(0) = 1.

Let C(n) = F(0) + … + F(n−1), let q(b) = F(t−1) + y·f(t) be the mass that trades at buyer value b, and let
Q(b) = q(1) + … + q(b−1). For a row with threshold t and fraction y, the sums in equation (4) collapse to

    H(b) = gain(t) + y·slope(t) − owed
    gain(t)  = ((1+α)(b−t) + α)·F(t−1) + C(t)
    slope(t) = (1+α)(b−t)·f(t) − α·F(t−1)
    owed     = β·C(b) + α·Q(b)

H is 0 at the last clear step and the threshold t₀ has not moved since, so equation (6) is Ĥ = H/F(t₀).
"""

from typing import NamedTuple

from ..balls import Real, real
from ..objections import require
from ..rationals import ONE, ZERO


class Ratio(NamedTuple):
    name: str
    growth: Real  # 1 + 1/r = F(s)/F(s−1)
    rent: Real | None  # α·r, None for ∞


def read_ratio(name: str, alpha: Real) -> Ratio:
    if name == "inf":
        return Ratio(name, ONE, None if alpha > 0 else ZERO)
    value = real(name)
    require(value > 0, "a ratio must be positive")
    return Ratio(name, 1 + 1 / value, alpha * value if alpha > 0 else ZERO)


Seller = tuple[int, Real, Real, Real, Real | None]  # s, F(s−1), f(s), C(s), α·r_s
Option = tuple[int, Real, Real, Real]  # t, gain(t), slope(t), gain(t) + slope(t)
Step = tuple[str, int, Real, Real, Real]  # kind, t, y, and H = c₀ + c₁·y (a copy step has H in c₀)

SUCCESS = ("clear", "copy")
FAILED_EARLIER: Step = ("failed-earlier", 0, ZERO, ZERO, ZERO)


class Row:
    """A run about to treat buyer value b: all that is known before r_{b−1} is read."""

    __slots__ = ("C", "F", "Q", "alpha", "b", "beta", "blocked", "copied", "options", "owed", "sellers", "share",
                 "t", "unit", "y")  # fmt: skip

    def __init__(self, alpha: Real, beta: Real, y: Real, sellers: tuple[Seller, ...], Q: Real) -> None:
        """`sellers` runs from the threshold to b−2."""
        self.alpha, self.beta, self.y, self.sellers, self.Q = alpha, beta, y, sellers, Q
        self.t, below, mass, _, _ = sellers[0]
        self.unit = below + mass  # F(t₀)
        last, below, mass, C, _ = sellers[-1]
        self.b = last + 2
        self.F = below + mass  # F(b−2)
        self.C = C + self.F  # C(b−1)
        self.owed = beta * self.C + alpha * Q  # lacks only β·F(b−1) …
        self.share = beta * self.F  # … which is this times 1 + 1/r_{b−1}

        # The thresholds that the search can reach, up to the first that fails the virtual-value test.
        self.options: list[Option] = []
        self.blocked: int | None = None
        for seller in sellers:
            option = self.option(seller)
            if option is None:
                self.blocked = seller[0]
                break
            self.options.append(option)
        # The current threshold passed its test at a smaller b, so it is the first option.
        _, gain, slope, _ = self.options[0]
        self.copied = gain + y * slope

    def option(self, seller: Seller) -> Option | None:
        t, below, mass, C, rent = seller
        weight = (ONE + self.alpha) * (self.b - t)
        if rent is None or weight <= rent:  # (1+α)·b ≤ φ(t)
            return None
        gain = (weight + self.alpha) * below + C
        slope = weight * mass - self.alpha * below
        return t, gain, slope, gain + slope

    def newest(self, ratio: Ratio) -> Seller:
        return self.b - 1, self.F, self.F * (ratio.growth - ONE), self.C, ratio.rent

    def step(self, ratio: Ratio) -> Step:
        """Copy if H ≥ 0. Otherwise take the least threshold at which H reaches 0 by y = 1.

        H < 0 where the search enters that threshold, so slope > 0 and y lies in (0, 1].
        """
        owed = self.owed + self.share * ratio.growth
        if owed <= self.copied:
            return "copy", self.t, self.y, self.copied - owed, ZERO
        for t, gain, slope, full in self.options:
            if owed <= full:
                return "clear", t, (lack := owed - gain) / slope, -lack, slope
        if self.blocked is not None:
            return "fail-virtual", self.blocked, ZERO, ZERO, ZERO
        option = self.option(self.newest(ratio))
        if option is None:
            return "fail-virtual", self.b - 1, ZERO, ZERO, ZERO
        t, gain, slope, full = option
        if owed <= full:
            return "clear", t, (lack := owed - gain) / slope, -lack, slope
        return "fail-exhausted", t, ZERO, ZERO, ZERO

    def after(self, ratio: Ratio, step: Step) -> "Row | None":
        kind, t, y, _, _ = step
        if kind not in SUCCESS:
            return None
        sellers = (*self.sellers, self.newest(ratio))[t - self.t :]
        _, below, mass, _, _ = sellers[0]
        return Row(self.alpha, self.beta, y, sellers, self.Q + below + y * mass)


def base_row(alpha: Real, beta: Real) -> Row:
    """The run after ω₀ = (β/(1+α); 0)."""
    y = beta / (1 + alpha)
    return Row(alpha, beta, y, ((0, ZERO, ONE, ZERO, ZERO),), y)


class Flat(NamedTuple):
    """The run held at threshold 0 even past y = 1. Solving H(b) = 0 there gives recursion (7)'s x_b."""

    b: int
    x: Real
    F: Real  # F(b−1)
    owed: Real  # β·C(b) + α·(x_1 + … + x_{b−1})

    def after(self, alpha: Real, beta: Real, growth: Real) -> "Flat":
        F = self.F * growth
        owed = self.owed + beta * F + alpha * self.x
        return Flat(self.b + 1, owed / ((1 + alpha) * (self.b + 1)), F, owed)


def base_flat(alpha: Real, beta: Real) -> Flat:
    return Flat(1, beta / (1 + alpha), ONE, beta)
