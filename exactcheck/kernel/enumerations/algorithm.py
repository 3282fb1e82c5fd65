"""The paper's mathematics: Algorithm 2 from the base state, Definition 5.2, recursion (7), 𝒟 and K.

Seller types count from 0, and r_s = F(s−1)/f(s). A row x(·, b) is 1 below its threshold t, y at t, and 0 above.
Put C(n) = F(0) + … + F(n−1). Let q(b) = F(t−1) + y·f(t) be the mass that trades at buyer value b, and put
Q(b) = q(1) + … + q(b−1). Then the sums in equation (4) collapse to

    H(b) = gain(t) + y·slope(t) − owed(b)

    gain(t)  = ((1+α)(b−t) + α)·F(t−1) + C(t) − C(t₀)
    slope(t) = (1+α)(b−t)·f(t) − α·F(t−1)
    owed(b)  = β·C(b) + α·Q(b) − C(t₀)

To see this, sum each term of (4) against f(s): b−s gives C(b), (b−s)·x(s,b) gives C(t) + (b−t)·q(b), the sum over s′
gives C(t−1) + y·F(t−1), and the sum over b′ gives Q(b).

The last clear step was at b₀, with threshold t₀. Taking C(t₀) from both gain and owed changes no H, and keeps older
ratios out of gain. Equation (6) is (H(b) − H(b₀))/F(t₀). As H(b₀) = 0 and masses are in units of F(t₀), H is its Ĥ.
"""

from functools import lru_cache

from msgspec import Struct

from ..balls import Real
from ..rationals import ONE, ZERO

# How a step ends. It fails if a threshold does not pass the virtual-value test, or if the thresholds are exhausted.
CLEAR, COPY, FAIL_VIRTUAL, FAIL_EXHAUSTED, FAILED_EARLIER = range(5)
# How the long run's output stands to the short run's.
DOMINATED, EQUAL, DOMINATING, INCOMPARABLE = range(4)


# The classes below only name their fields. Their options make them quick to build, and equal only to themselves.
class Ratio(Struct, eq=False, gc=False):
    """What the algorithm needs of r_s."""

    growth: Real  # 1 + 1/r_s, which is F(s)/F(s−1)
    rent: Real | None  # This is α·r_s, so that φ(s) = (1+α)·s + rent. None stands for ∞.


class Threshold(Struct, eq=False, gc=False):
    """A threshold t that passes the virtual-value test at buyer value b."""

    distance: int  # b − t
    below: Real  # F(t−1)
    F: Real  # F(t)
    C: Real  # C(t) − C(t₀)
    gain: Real
    slope: Real
    full: Real  # gain + slope, which is Ĥ(b) + owed(b) at y = 1


class Run(Struct, eq=False, gc=False):
    """Algorithm 2 after its step at b−1. The step at b will read r_{b−1}."""

    ratios: tuple[Ratio, ...]  # r_1, …, r_{b−2}
    t: int  # This is also t₀, because only a clear step moves the threshold.
    y: Real
    threshold: Threshold  # t at buyer value b
    owed_so_far: Real  # This is owed(b) without its term β·F(b−1), which is not known until r_{b−1} is read.
    beta_F: Real  # This is β·F(b−2). The missing term is this times 1 + 1/r_{b−1}.


class Step(Struct, eq=False, gc=False):
    """The row x(·, b), on which Ĥ(b) = c0 + slope(t)·y. A step that fails has only an outcome and a t."""

    outcome: int
    t: int = 0
    y: Real = ZERO
    c0: Real = ZERO  # gain(t) − owed(b)
    threshold: Threshold | None = None


class Recursion(Struct, eq=False, gc=False):
    """Recursion (7) at b. Its x_b solves H(b) = 0 at threshold 0, even if that takes x_b past 1."""

    b: int
    x: Real
    F: Real  # F(b−1)
    owed: Real  # β·C(b) + α·(x_1 + … + x_{b−1})


class Stationary(Struct, eq=False, gc=False):
    """A run that is still at threshold 0 after r_1, …, r_k, where k ≥ 1."""

    long: Recursion  # on r_1, …, r_k, at b = k+1
    short: Recursion  # on r_2, …, r_k, at b = k
    D: Real  # 𝒟, which does not depend on r_{k+1}


class Algorithm:
    """Algorithm 2 at one α and one β. A threshold depends on its arguments alone, so `memory` of them are kept."""

    def __init__(self, alpha: Real, beta: Real, memory: int = 0) -> None:
        self.alpha, self.beta = alpha, beta
        self.base_y = beta / (1 + alpha)  # The base state is ω₀ = (β/(1+α); 0).
        self.first_threshold = lru_cache(memory)(self.derive_first_threshold)
        self.next_threshold = lru_cache(memory)(self.derive_next_threshold)

    def start(self) -> Run:
        """The run in the base state, about to take its step at b = 2. F(0) = 1, and it owes β·F(0) + α·q(1) so far."""
        return Run((), 0, self.base_y, self.first_threshold(2, None), self.beta + self.alpha * self.base_y, self.beta)

    def threshold(self, distance: int, below: Real, F: Real, C: Real) -> Threshold:
        weight, mass = (1 + self.alpha) * distance, F - below
        gain = (weight + self.alpha) * below + C
        slope = weight * mass - self.alpha * below
        return Threshold(distance, below, F, C, gain, slope, gain + slope)

    def derive_first_threshold(self, distance: int, ratio: Ratio | None) -> Threshold:
        """t₀, whose ratio is None if t₀ = 0. It passed the virtual-value test at a smaller b, so it passes now."""
        return self.threshold(distance, 1 / ratio.growth if ratio else ZERO, ONE, ZERO)

    def derive_next_threshold(self, previous: Threshold, ratio: Ratio) -> Threshold | None:
        """t from t−1 and r_t, or None if t fails the virtual-value test, which it does if (1+α)·b ≤ φ(t)."""
        distance = previous.distance - 1
        if ratio.rent is None or (1 + self.alpha) * distance <= ratio.rent:
            return None
        return self.threshold(distance, previous.F, previous.F * ratio.growth, previous.C + previous.F)

    def step(self, run: Run | None, ratio: Ratio) -> Step:
        """One pass through Algorithm 2's loop, at the b for which `ratio` is r_{b−1}. A run that has failed is None.

        The paper first tries the copied row, and searches only if Ĥ < 0 there. Here the search comes first. The
        row (t, y = 1) is the row (t+1, y = 0), and Ĥ rises with y, so the old row has Ĥ ≥ 0 exactly if the root is not
        beyond it. The slope is positive at t₀ by the virtual-value test, and at a later t because Ĥ < 0 at y = 0 and
        Ĥ ≥ 0 at y = 1.

        The paper calls a copied row with Ĥ = 0 clear. It is a COPY here, since it changes neither t₀ nor any later Ĥ.
        """
        if run is None:
            return Step(FAILED_EARLIER)
        t, threshold, owed = run.t, run.threshold, run.owed_so_far + run.beta_F * ratio.growth
        while owed > threshold.full:  # Ĥ < 0 even at y = 1, so the search goes on.
            if threshold.distance == 1:
                return Step(FAIL_EXHAUSTED, t)
            t += 1
            # The last threshold is t = b−1. Its ratio is the new one, and the threshold before it has distance 2.
            following = self.next_threshold(threshold, run.ratios[t - 1] if threshold.distance > 2 else ratio)
            if following is None:
                return Step(FAIL_VIRTUAL, t)
            threshold = following
        c0 = threshold.gain - owed
        y = -c0 / threshold.slope
        if t > run.t or y > run.y:
            return Step(CLEAR, t, y, c0, threshold)
        return Step(COPY, t, run.y, c0, threshold)

    def advance(self, run: Run | None, ratio: Ratio, step: Step) -> Run | None:
        """The run after `step`. The step's t becomes t₀, so owed now subtracts C(t), and F(t) is the new unit."""
        if run is None or (threshold := step.threshold) is None:
            return None
        ratios, beta_F = (*run.ratios, ratio), run.beta_F * ratio.growth
        traded = step.y * (threshold.F - threshold.below) + threshold.below  # q(b)
        owed_so_far = run.owed_so_far + beta_F + self.alpha * traded - threshold.C
        first = self.first_threshold(threshold.distance + 1, ratios[step.t - 1] if step.t else None)
        return Run(ratios, step.t, step.y, first, owed_so_far / threshold.F, beta_F / threshold.F)

    def recursion(self, previous: Recursion, growth: Real) -> Recursion:
        """Recursion (7), summed from its start: (1+α)·b·x_b = β·C(b) + α·(x_1 + … + x_{b−1})."""
        b, F = previous.b + 1, previous.F * growth
        owed = previous.owed + self.beta * F + self.alpha * previous.x
        return Recursion(b, owed / ((1 + self.alpha) * b), F, owed)

    def stationary(self, previous: Stationary | None, run: Run) -> Stationary:
        """Equation (15) for a run at threshold 0. At k = 1 there is no `previous`.

        Its p_{k+2} is the long x_{k+1} of recursion (7), and its p_{k+1} is the short x_k.
        """
        k, first, last = len(run.ratios), run.ratios[0], run.ratios[-1]
        base = Recursion(1, self.base_y, ONE, self.beta)
        long = self.recursion(previous.long if previous else base, last.growth)
        short = self.recursion(previous.short, last.growth) if previous else base
        short_weight, long_weight = (k + 1) * (1 + self.alpha) - 1, (k + 2) * (1 + self.alpha) - 1
        return Stationary(long, short, first.growth * short_weight * short.x + 1 - long_weight * long.x)

    def K(self, stationary: Stationary, ratio: Ratio) -> Real:
        """K is the x_{k+2} of recursion (7), where `ratio` is r_{k+1}."""
        return self.recursion(stationary.long, ratio.growth).x


def H(step: Step, threshold: Threshold) -> Real:
    """Ĥ(b) on the row that a step leaves."""
    return step.c0 + threshold.slope * step.y


def order(t: int, y: Real, short_t: int, short_y: Real) -> int:
    """Definition 5.2, for the long output (y; r_t, …, r_n) and the short one, which has not read r_1.

    A short threshold of i ≥ 1 starts its list at r_{i+1}. A threshold of 0 starts it at r_0 = 0, which equals no other
    ratio, so (0, r_2, …, r_n) is a suffix of no long list, and has the long list as a suffix exactly if t ≥ 2.
    """
    if short_t == 0:
        return DOMINATING if t >= 2 else INCOMPARABLE
    if t != short_t + 1:
        return DOMINATED if t <= short_t else DOMINATING
    return DOMINATED if y < short_y else DOMINATING if y > short_y else EQUAL
