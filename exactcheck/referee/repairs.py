"""The two repairs that the letter proves, written out so that they can be tried on samples and examples."""

from itertools import accumulate, pairwise, product

from exactcheck.trade.arithmetic import HALF, ONE, ZERO, Rational

from .literal import Masses, Ratios, algorithm_1, masses


def repaired_ironing(alpha: Rational, f: Masses) -> Masses:
    """The seller whose G(s) is the largest q with E(q) ≤ (1+α)·s·q − G(0) − … − G(s−1), for α > 0 and f(0) > 0."""
    F = list(accumulate(f))
    points = [(ZERO, ZERO), *((F[s], (1 + alpha) * s * F[s] - sum(F[:s])) for s in range(len(f)))]
    G: list[Rational] = []
    while ONE not in G:
        heights = [(q, Phi - ((1 + alpha) * len(G) * q - sum(G))) for q, Phi in points]
        below = [(q, height) for q, height in heights if height <= 0]
        above = [(q, height) for q, height in heights if height > 0]
        # The envelope E is the least of the chords, so it leaves the line at a point or where a chord crosses it.
        crossings = [q + (far - q) * low / (low - high) for (q, low), (far, high) in product(below, above)]
        G.append(max([q for q, _ in below] + crossings))
    return [later - earlier for earlier, later in pairwise([ZERO, *G])]


def traded_masses(alpha: Rational, ratios: Ratios, lowest_mass: Rational) -> list[Rational]:
    """What the rows b = 0, 1, 2, … of a run trade, if the seller's lowest type has this mass."""
    f = masses(ratios)
    return [ZERO, *(lowest_mass * (sum(f[:t]) + y * f[t]) for t, y in algorithm_1(alpha, HALF, ratios).states)]


def lead(alpha: Rational, long: list[Rational], short: list[Rational], b: int) -> Rational:
    """Δ_b, from the masses that the two runs trade, where the long run has F(0) = 1."""
    return HALF - alpha * (sum(long[: b + 1]) - sum(short[:b]))
