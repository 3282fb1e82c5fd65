"""Algorithm 2, zero-based and incremental, for rationals and balls alike.

Copying a row changes H by q − β·F(b−1), where q = F(t−1) + y·f(t) is the mass that trades. Raising x(t,b)
changes H at the rate (1+α)(b−t)·f(t) − α·F(t−1). So a step costs O(1), amortised.
Masses are in units of F(t₀), as in equation (6), where t₀ is the threshold of the last clear step.
"""

from collections.abc import Callable
from functools import lru_cache, partial

from msgspec.structs import replace

from .arithmetic import ONE, ZERO, FastStruct, Number
from .reals import NamedReal


class Type(FastStruct):
    """What a ratio r says about its seller type."""

    name: str
    hazard: Number  # 1/r = f(s)/F(s−1)
    markup: Number | None  # φ(s) − (1+α)·s = α·r, None for ∞


def seller_type(ratio: NamedReal, alpha: NamedReal) -> Type:
    hazard = ZERO if ratio.infinite or ratio.exact == 0 else 1 / ratio.value()  # r = 0 only begins a state
    if alpha.exact == 0:
        return Type(ratio.name, hazard, ZERO)
    if ratio.infinite:
        return Type(ratio.name, hazard, None if alpha.value() > 0 else ZERO)
    return Type(ratio.name, hazard, alpha.value() * ratio.value())


class Threshold(FastStruct):
    """A threshold t, as buyer value b sees it."""

    below: Number  # F(t−1)
    mass: Number  # f(t)
    total: Number  # F(t)
    margin: Number  # (1+α)(b−t), which the virtual-value test wants above the markup
    markup: Number | None
    rate: Number
    entry: Number  # what the thresholds from t₀ to t−1 add to H, when each goes from 0 to 1
    repaid: Number  # the same, with t
    note: str = ""  # the caller's own, to keep with a threshold that is remembered
    passed: bool = False

    def test(self) -> bool:
        self.passed = self.markup is not None and self.markup < self.margin
        return self.passed


NextThreshold = Callable[[Threshold | None, Type, int], Threshold]


def next_threshold(alpha: Number, one: Number, lower: Threshold | None, seller: Type, distance: int) -> Threshold:
    """The threshold above `lower`, or that of t₀, where `distance` is b − t."""
    if lower:
        below, mass, entry = lower.total, lower.total * seller.hazard, lower.repaid
    else:
        below = ZERO if seller.name == "0" else one / (1 + seller.hazard)
        mass, entry = one - below, ZERO
    margin = (1 + alpha) * distance
    rate = margin * mass - alpha * below
    return Threshold(below, mass, below + mass if lower else one, margin, seller.markup, rate, entry, entry + rate)


class Move(FastStruct):
    kind: str
    t: int
    y: Number = ZERO
    H: Number = ZERO  # Ĥ of a copied row, or a clear step's Ĥ at y = 0
    threshold: Threshold | None = None  # None if the run fails


class Stage(FastStruct):
    """A run that is ready for buyer value b.

    The stages of one run share `types`, and `following` overwrites its end. So a stage stays usable only
    until an earlier stage is continued differently, which is all that a depth-first walk needs.
    """

    find: NextThreshold
    types: list[Type]
    b: int
    t: int
    y: Number
    first: Threshold
    cost: Number  # β·F(b−2)
    surplus: Number  # H after copying, if type b−1 had no mass
    deficit: Number  # −H, if moreover y were 0

    def move(self, newest: Type) -> Move:
        t, threshold, demand = self.t, self.first, self.cost * newest.hazard
        if demand <= self.surplus:
            return Move("copy", t, self.y, self.surplus - demand, threshold)
        deficit = self.deficit + demand
        while threshold.passed or threshold.test():
            if deficit <= threshold.repaid:
                left = deficit - threshold.entry
                return Move("clear", t, left / threshold.rate, -left, threshold)
            t += 1
            distance = self.b - t
            if not distance:
                return Move("fail-exhausted", t - 1)
            threshold = self.find(threshold, self.types[t] if distance > 1 else newest, distance)
        return Move("fail-virtual", t)

    def fork(self) -> "Stage":
        """A copy that can be continued without harm to this one's descendants."""
        return replace(self, types=self.types[:])

    def following(self, newest: Type, move: Move) -> "Stage | None":
        if move.threshold is None:
            return None
        self.types[self.b - 1 :] = [newest]
        cost = (self.cost + self.cost * newest.hazard) / move.threshold.total
        return stage(self.find, self.types, move.t, move.y, cost, move.H if move.kind == "copy" else None)


def stage(find: NextThreshold, types: list[Type], t: int, y: Number, cost: Number, H: Number | None) -> Stage:
    """The stage after a row whose H is given, or is None after a clear step."""
    b = len(types) + 1
    first = find(None, types[t], b - t)
    surplus = first.below + y * first.mass - cost
    if H is not None:
        surplus += H
    return Stage(find, types, b, t, y, first, cost, surplus, first.rate * y - surplus)


def clear_stage(alpha: Number, beta: Number, y: Number, types: list[Type], one: Number = ONE, memory: int = 0) -> Stage:
    """The stage after the clear state (y; types), whose threshold is given the index 0. `memory` is a cache size."""
    cost = one * beta
    for later in types[1:]:
        cost *= 1 + later.hazard
    return stage(lru_cache(memory)(partial(next_threshold, alpha, one)), list(types), 0, y, cost, None)


def base_stage(alpha: Number, beta: Number, one: Number = ONE, memory: int = 0) -> Stage:
    return clear_stage(alpha, beta, one * beta / (1 + alpha), [Type("0", ZERO, ZERO)], one, memory)


def phi_falls(alpha: Number, earlier: Type, later: Type) -> bool:
    """Whether `later` directly after `earlier` breaks regularity."""
    if earlier.markup is None or later.markup is None:
        return later.markup is not None
    return earlier.markup - later.markup > 1 + alpha
