"""Algorithm 2 from the base state, read off equation (4).

Let C(n) = F(0) + … + F(n−1), let q(b) = F(t−1) + y·f(t) be the mass that trades at buyer value b, and let
Q(b) = q(1) + … + q(b−1). For a row with threshold t and fraction y, the sums in equation (4) collapse to

    H(b) = gain(t) + y·slope(t) − owed
    gain(t)  = ((1+α)(b−t) + α)·F(t−1) + C(t) − C(t₀)
    slope(t) = (1+α)(b−t)·f(t) − α·F(t−1)
    owed     = β·C(b) + α·Q(b) − C(t₀)

where t₀ is the threshold of the last clear step, at which H was 0. Masses are in units of F(t₀), so H is
equation (6)'s Ĥ, and gain and slope depend only on α, b−t and r_{t₀}..r_t.
"""

from functools import lru_cache, partial
from typing import NamedTuple

from msgspec import Struct

from ..balls import Real, real
from ..objections import require
from ..rationals import ONE, ZERO
from . import algorithm

SUCCESS = ("clear", "copy")


class Parts(Struct, eq=False, gc=False):
    """Named fields that are quick to make. Such a value equals only itself, and is never part of a cycle."""


class Ratio(algorithm.Ratio):
    name: str


def read_ratio(name: str, alpha: Real) -> Ratio:
    if name == "inf":
        return Ratio(ONE, None if alpha > 0 else ZERO, name)
    value = real(name)
    require(value > 0, "a ratio must be positive")
    return Ratio(1 + 1 / value, alpha * value, name)


class Threshold(Parts):
    """A threshold t, as buyer value b sees it."""

    distance: int  # b − t
    below: Real  # F(t−1)
    mass: Real  # f(t)
    F: Real  # F(t)
    C: Real  # C(t) − C(t₀)
    gain: Real
    slope: Real
    full: Real  # gain + slope
    c1: str = ""  # the slope as records spell it, once one has


def threshold(alpha: Real, distance: int, below: Real, F: Real, C: Real) -> Threshold:
    weight, mass = (1 + alpha) * distance, F - below
    gain = (weight + alpha) * below + C
    slope = weight * mass - alpha * below
    return Threshold(distance, below, mass, F, C, gain, slope, gain + slope)


def first_threshold(alpha: Real, distance: int, ratio: Ratio | None) -> Threshold:
    """t₀, whose ratio is None if t₀ = 0. It passed the virtual-value test at a smaller b, so it passes now."""
    return threshold(alpha, distance, 1 / ratio.growth if ratio else ZERO, ONE, ZERO)


def next_threshold(alpha: Real, last: Threshold, ratio: Ratio) -> Threshold | None:
    """The threshold after `last`, or None if it fails the virtual-value test."""
    if ratio.rent is None or (1 + alpha) * (last.distance - 1) <= ratio.rent:  # (1+α)·b ≤ φ(t)
        return None
    return threshold(alpha, last.distance - 1, last.F, last.F * ratio.growth, last.C + last.F)


class Thresholds:
    """The two functions above at one α. Many rows ask the same of them, so each remembers `room` answers."""

    def __init__(self, alpha: Real, room: int) -> None:
        self.alpha = alpha
        self.first = lru_cache(room)(partial(first_threshold, alpha))
        self.next = lru_cache(room)(partial(next_threshold, alpha))


class Step(Parts):
    kind: str
    t: int = 0
    y: Real = ZERO
    lack: Real = ZERO  # owed − gain(t)
    at: Threshold | None = None  # t, or None if the step fails


FAILED_EARLIER = Step("failed-earlier")


class Row(Parts):
    """A run about to treat buyer value b: all that is known before r_{b−1} is read."""

    thresholds: Thresholds
    ratios: tuple[Ratio, ...]  # r_1..r_{b−2}
    t: int
    y: Real
    at: Threshold  # t, which is t₀
    owed: Real  # lacks only β·F(b−1) …
    share: Real  # … which is this, β·F(b−2), times 1 + 1/r_{b−1}

    def step(self, ratio: Ratio) -> Step:
        """Solve H = 0 at the least threshold where H reaches 0 by y = 1. If the old row is there already, copy it.

        The slope is positive: at t₀ by the virtual-value test, and later because H < 0 where the search enters.
        """
        t, at, owed = self.t, self.at, self.owed + self.share * ratio.growth
        while owed > at.full:
            if at.distance == 1:
                return Step("fail-exhausted", t)
            t += 1
            following = self.thresholds.next(at, self.ratios[t - 1] if at.distance > 2 else ratio)
            if following is None:
                return Step("fail-virtual", t)
            at = following
        lack = owed - at.gain
        y = lack / at.slope
        if t > self.t or y > self.y:
            return Step("clear", t, y, lack, at)
        return Step("copy", t, self.y, lack, at)

    def after(self, ratio: Ratio, step: Step) -> "Row | None":
        """The row for b+1, unless the step fails. Its threshold becomes t₀: C(t) comes off, and F(t) is the unit."""
        if (at := step.at) is None:
            return None
        ratios, share = (*self.ratios, ratio), self.share * ratio.growth
        owed = self.owed + share + self.thresholds.alpha * (at.below + step.y * at.mass) - at.C
        first = self.thresholds.first(at.distance + 1, ratios[step.t - 1] if step.t else None)
        return Row(self.thresholds, ratios, step.t, step.y, first, owed / at.F, share / at.F)


def base_row(thresholds: Thresholds, beta: Real) -> Row:
    """The run after ω₀ = (β/(1+α); 0)."""
    y = beta / (1 + thresholds.alpha)
    return Row(thresholds, (), 0, y, thresholds.first(2, None), beta + thresholds.alpha * y, beta)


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
