"""Algorithm 2, zero-based and incremental, for rationals and balls alike.

Copying a row changes H by q − β·F(b−1), where q = F(t−1) + y·f(t) is the mass that trades. Raising x(t,b)
changes H at the rate (1+α)(b−t)·f(t) − α·F(t−1). So a step costs O(1), amortised.
"""

from typing import NamedTuple

from .arithmetic import ONE, ZERO, Number
from .reals import Typed


class Type(NamedTuple):
    """What a ratio r says about its seller type."""

    name: str
    hazard: Number  # 1/r = f(s)/F(s−1)
    markup: Number | None  # φ(s) − (1+α)·s = α·r, None for ∞


def seller_type(ratio: Typed, alpha: Typed) -> Type:
    hazard = ZERO if ratio.infinite or ratio.exact == 0 else 1 / ratio.value()  # r = 0 only begins a state
    if alpha.exact == 0:
        return Type(ratio.name, hazard, ZERO)
    if ratio.infinite:
        return Type(ratio.name, hazard, None if alpha.value() > 0 else ZERO)
    return Type(ratio.name, hazard, alpha.value() * ratio.value())


Mass = tuple[Number, Number, Number | None]  # F(s−1), f(s), α·r_s
Rung = tuple[int, Number, Number, Number]  # a threshold, its rate, and the deficit repaid at y = 0 and y = 1
Move = tuple[str, int, Number, Number]  # kind, t, y, and the rate (clear step) or H (copy step)

GOES_ON = ("clear", "copy")


class Stage:
    """A run that is ready for buyer value b.

    The stages of one run share `masses`, and `following` overwrites its end. So a stage stays usable only
    until an earlier stage is continued differently, which is all that a depth-first walk needs.
    """

    __slots__ = ("alpha", "b", "beta", "cost", "deficit", "masses", "rungs", "t", "total", "unit", "y")

    def __init__(self, alpha: Number, beta: Number, masses: list[Mass], t: int, y: Number, H: Number) -> None:
        self.alpha, self.beta, self.masses, self.t, self.y = alpha, beta, masses, t, y
        self.b = len(masses) + 1
        below, mass, _ = masses[-1]
        self.total = below + mass  # F(b−2)
        self.cost = beta * self.total
        below, mass, _ = masses[t]
        self.unit = below + mass  # equation (6) divides by F at the last clear threshold
        self.deficit = self.cost - H - below - y * mass  # −H after copying, if type b−1 had no mass
        self.rungs: list[Rung] = []  # those that do not depend on r_{b−1}, kept for the next sibling

    def move(self, newest: Type) -> Move:
        deficit = self.deficit + self.cost * newest.hazard
        if deficit <= ZERO:
            return "copy", self.t, self.y, -deficit
        for t, rate, entry, repaid in self.rungs:
            if deficit <= repaid:
                return "clear", t, (deficit - entry) / rate, rate

        alpha, b, rungs = self.alpha, self.b, self.rungs
        repaid = rungs[-1][3] if rungs else ZERO
        for t in range(self.t + len(rungs), b):
            below, mass, markup = self.masses[t] if t < b - 1 else self.mass_of(newest)
            margin = (ONE + alpha) * (b - t)
            if markup is None or margin <= markup:
                return "fail-virtual", t, ZERO, ZERO
            rate = margin * mass - alpha * below
            entry = repaid if t > self.t else -rate * self.y
            repaid = entry + rate
            if t < b - 1:
                rungs.append((t, rate, entry, repaid))
            if deficit <= repaid:
                return "clear", t, (deficit - entry) / rate, rate
        return "fail-exhausted", b - 1, ZERO, ZERO

    def mass_of(self, newest: Type) -> Mass:
        return self.total, self.total * newest.hazard, newest.markup

    def following(self, newest: Type, move: Move) -> "Stage | None":
        kind, t, y, H = move
        if kind not in GOES_ON:
            return None
        self.masses[self.b - 1 :] = [self.mass_of(newest)]
        return Stage(self.alpha, self.beta, self.masses, t, y, H if kind == "copy" else ZERO)


def clear_stage(alpha: Number, beta: Number, y: Number, ratios: list[Type], one: Number = ONE) -> Stage:
    """The stage after the clear state (y; ratios), whose threshold is given the index 0."""
    first, *rest = ratios
    mass = one if first.name == "0" else one * first.hazard / (1 + first.hazard)
    masses: list[Mass] = [(one - mass, mass, first.markup)]
    total = one
    for later in rest:
        masses.append((total, total * later.hazard, later.markup))
        total = total * (1 + later.hazard)
    return Stage(alpha, beta, masses, 0, y, ZERO)


def base_stage(alpha: Number, beta: Number, one: Number = ONE) -> Stage:
    return clear_stage(alpha, beta, one * beta / (1 + alpha), [Type("0", ZERO, ZERO)], one)


def phi_falls(alpha: Number, earlier: Type, later: Type) -> bool:
    """Whether `later` directly after `earlier` breaks regularity."""
    if earlier.markup is None or later.markup is None:
        return later.markup is not None
    return earlier.markup - later.markup > 1 + alpha
