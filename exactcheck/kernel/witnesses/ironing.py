"""What two markets must show, for each finding about Lemma 4.4. The second has the first's seller, ironed at α."""

from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

from ..markets.market import partial_sums, virtual_costs
from ..objections import clip, require
from ..rationals import Rational
from .grid import Certified, Prior, on_integer_grid, without_gaps
from .witness import Values, listed


class Curve(NamedTuple):
    """Definition 4.2's points (q_s, Φ(q_s)), for s = −1, 0, 1, …"""

    q: list[Rational]
    Phi: list[Rational]

    def slopes(self) -> list[Rational]:
        steps = zip(pairwise(self.q), pairwise(self.Phi), strict=True)
        return [(high - low) / (right - left) for (left, right), (low, high) in steps]

    def envelope(self) -> "Curve":
        """The convex envelope. At each point it is the least height of a chord that passes that point."""
        q, Phi, least = self.q, self.Phi, list(self.Phi)
        for i, m, j in combinations(range(len(q)), 3):
            least[m] = min(least[m], Phi[i] + (Phi[j] - Phi[i]) * (q[m] - q[i]) / (q[j] - q[i]))
        return Curve(q, least)


def curve(seller: Prior, alpha: Rational) -> Curve:
    return Curve(partial_sums(without_gaps(seller, "seller")), virtual_costs(sorted(seller.items()), alpha))


class Ironing(NamedTuple):
    """The ironed Φ may mean the envelope, at the same quantile, or the ironed seller's own Φ, at the same s."""

    original: Curve
    envelope: Curve
    ironed: Curve


def check_ironed(alpha: Rational, market: Certified, ironed_market: Certified) -> Ironing:
    on_integer_grid(market)
    require(market.buyer == ironed_market.buyer, "the two markets have different buyers")
    original, own = curve(market.seller, alpha), curve(ironed_market.seller, alpha)
    envelope = original.envelope()
    require(envelope.slopes() == own.slopes(), "the second seller's φ is not the first's ironed φ")
    return Ironing(original, envelope, own)


def ironing_raises_ratio(alpha: Rational, market: Certified, ironed_market: Certified) -> Values:
    curves = check_ironed(alpha, market, ironed_market)
    require(market.second_best != ironed_market.second_best, "ironing leaves SB unchanged")
    rises = ironed_market.second_best * market.first_best > market.second_best * ironed_market.first_best
    require(rises, "ironing does not raise the ratio")
    return {
        "φ": listed(curves.original.slopes()),
        "ironed φ": listed(curves.ironed.slopes()),
        "SB": market.second_best,
        "SB/FB": market.second_best / market.first_best,
        "ironed SB": ironed_market.second_best,
        "ironed SB/FB": ironed_market.second_best / ironed_market.first_best,
    }


def ironing_at_own_multiplier(alpha: Rational, market: Certified, ironed_market: Certified) -> Values:
    require(alpha == market.multiplier, f"α is not the first market's multiplier, {clip(market.multiplier)}")
    return ironing_raises_ratio(alpha, market, ironed_market)


def ironed_Phi_below(alpha: Rational, market: Certified, ironed_market: Certified) -> Values:
    original, envelope, own = check_ironed(alpha, market, ironed_market)
    points = range(len(original.q))
    lower = [i for i in points if own.Phi[i] < original.Phi[i]]
    require(bool(lower), "the ironed seller's Φ is nowhere below Φ")
    for_seller = min(lower)
    # The two sellers differ, so the first is irregular, and its envelope lies below its Φ somewhere.
    for_envelope = next(i for i in points if envelope.Phi[i] < original.Phi[i])
    return {
        f"Φ({for_seller - 1})": original.Phi[for_seller],
        f"the ironed seller's Φ({for_seller - 1})": own.Phi[for_seller],
        f"Φ at the quantile {original.q[for_envelope]}": original.Phi[for_envelope],
        "the envelope there": envelope.Phi[for_envelope],
    }


def equivalence_23_fails(alpha: Rational, market: Certified, ironed_market: Certified) -> Values:
    """Equivalence (23) says that Φ(s) ≤ the ironed Φ(s) exactly when Σ_{t ≤ s} t·F(t) ≥ the ironed seller's sum."""
    original, envelope, own = check_ironed(alpha, market, ironed_market)
    sums, own_sums = (list(accumulate(t * F for t, F in enumerate(side.q, -1))) for side in (original, own))

    def first_failure(other: Curve, reading: str) -> int:
        failures = [i for i, Phi in enumerate(original.Phi) if (Phi <= other.Phi[i]) != (sums[i] >= own_sums[i])]
        require(bool(failures), f"equivalence (23) holds with {reading}")
        return min(failures)

    for_seller = first_failure(own, "the ironed seller's Φ")
    for_envelope = first_failure(envelope, "the envelope")
    return {
        "s": for_seller - 1,
        "Φ": original.Phi[for_seller],
        "ironed Φ": own.Phi[for_seller],
        "sum": sums[for_seller],
        "ironed sum": own_sums[for_seller],
        "s for the envelope": for_envelope - 1,
    }
