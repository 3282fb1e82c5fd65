"""Checks of Sections 3 and 4 that run now. Each returns how many cases met its hypothesis."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from random import Random

from exactcheck.produce.markets import Solution, solve
from exactcheck.produce.runs import run
from exactcheck.trade.arithmetic import HALF, ONE, ZERO, Rational
from exactcheck.trade.tightness import geometric_market

from .literal import H, Masses, Rule, confirm, first_best, lagrangian, sample_runs
from .programs import interim_monotone, maximin, maximum, pointwise_monotone, table


def sample_markets(count: int, size: int = 4) -> Iterator[tuple[Masses, Masses]]:
    """Seeded priors on 0..size−1, often irregular and with gaps, tilted so that the budget often binds."""
    random = Random(3849)

    def side() -> Masses:
        weights = [Rational(random.choice((0, 1, 1, 2, 9, 30)) + (i == 0)) for i in range(size)]
        return [weight / sum(weights) for weight in weights]

    return ((side(), side()[::-1]) for _ in range(count))


def solution(seller: Masses, buyer: Masses) -> Solution:
    return solve(*(dict(enumerate(side)) for side in (seller, buyer)))  # type: ignore[arg-type]


def best_lagrangian(alpha: Rational, seller: Masses, buyer: Masses) -> Rational:
    return maximum(table(seller, buyer, lagrangian(alpha, seller, buyer)), interim_monotone(seller, buyer))


def binding_markets(count: int) -> list[tuple[Masses, Masses, Solution]]:
    """Those in which the second best falls short of the first."""
    solved = ((seller, buyer, solution(seller, buyer)) for seller, buyer in sample_markets(40 * count))
    return [market for market in solved if market[2].multiplier > 0][:count]


def program_gives_second_best() -> int:
    """On seeded 4 × 4 markets with SB < FB, an exact LP over monotone rules with Λ ≥ 0 has the value that the
    kernel certifies from the definitions of BIC, IR and budget balance."""
    markets = binding_markets(20)
    for seller, buyer, market in markets:
        gains, both = (table(seller, buyer, lagrangian(alpha, seller, buyer)) for alpha in (ZERO, ONE))
        deficit = {cell: gains[cell] - both[cell] for cell in gains}
        confirm(
            maximum(gains, [*interim_monotone(seller, buyer), (deficit, ZERO)]) == market.second_best, seller, buyer
        )
    return len(markets)


def extension_is_feasible() -> int:
    """Seeded measures on multiples of 1/12 are rounded to a grid and solved. The step extension is monotone, and
    Proposition 3.1's Λ is ≥ 0 under the original measures."""
    cases = [(market, step) for market in sample_markets(40, 13) for step in (2, 3, 4)]
    for (seller, buyer), step in cases:
        up, down = [-(-s // step) * step for s in range(13)], [b // step * step for b in range(13)]
        coarse = [
            [sum((mass for mass, to in zip(side, moved, strict=True) if to == point), ZERO) for point in range(13)]
            for side, moved in ((seller, up), (buyer, down))
        ]
        market = solution(*coarse)
        # A grid point without mass copies its less favoured neighbour, as in the proof of Corollary 3.2.
        x_S = [next((o.trade for o in market.sellers if o.value >= s), ZERO) for s in up]
        x_B = [next((o.trade for o in market.buyers[::-1] if o.value <= b), ZERO) for b in down]
        paid = sum(mass * (b * x_B[b] - sum(x_B[:b])) for b, mass in enumerate(buyer))
        received = sum(mass * (s * x_S[s] + sum(x_S[s + 1 :])) for s, mass in enumerate(seller))
        monotone = all(low <= high for side in (x_B, x_S[::-1]) for low, high in pairwise(side))
        confirm(monotone and paid >= received, seller, buyer, step)
    return len(cases)


def duality() -> int:
    """On seeded markets with SB < FB, an exact LP gives max L = SB at the certified α, and ≥ SB at α/2 and 2α."""
    markets = binding_markets(12)
    for seller, buyer, market in markets:
        at, *others = (best_lagrangian(market.multiplier * factor, seller, buyer) for factor in (ONE, HALF, 2))
        confirm(at == market.second_best <= min(others), seller, buyer)
    return len(markets)


def shift_loses_nothing() -> int:
    """For seeded sellers whose lowest type is 1, max L − FB/2 is P(b ≥ 1) times that of the shifted market."""
    markets = list(sample_markets(15, 3))
    for seller, buyer in markets:
        moved, whole = [ZERO, *seller], [Rational(1, 3), *(mass * Rational(2, 3) for mass in buyer)]
        before = best_lagrangian(ONE, moved, whole) - first_best(moved, whole) / 2
        confirm(
            before == Rational(2, 3) * (best_lagrangian(ONE, seller, buyer) - first_best(seller, buyer) / 2),
            seller,
            buyer,
        )
    return len(markets)


def pointwise_suffices() -> int:
    """On seeded markets, exact LPs give the same max L over 𝓡₁ and 𝓡₂."""
    markets = list(sample_markets(20))
    for n, (seller, buyer) in enumerate(markets, 1):
        objective = table(seller, buyer, lagrangian(Rational(n, 5), seller, buyer))
        over_both = maximum(objective, pointwise_monotone(list(objective)))
        confirm(over_both == best_lagrangian(Rational(n, 5), seller, buyer), seller, buyer)
    return len(markets)


def buyerwise_decomposition() -> int:
    """Equation (3), for seeded priors and rules with x(s,b) = 0 for s ≥ b, and for each one-point buyer."""
    random, cases = Random(4), 0
    for seller, mixed in sample_markets(40, 6):
        alpha, beta = Rational(random.randint(0, 9), 3), Rational(random.randint(1, 9), 9)
        x: Rule = defaultdict(Rational, {(s, b): Rational(random.randint(0, 9), 9) for b in range(6) for s in range(b)})
        for buyer in (mixed, *([Rational(b == point) for b in range(6)] for point in range(6))):
            left = sum(
                x[cell] * weight for cell, weight in table(seller, buyer, lagrangian(alpha, seller, buyer)).items()
            )
            right = sum(mass * H(alpha, beta, seller, x, b) for b, mass in enumerate(buyer))
            confirm(left - beta * first_best(seller, buyer) == right, alpha, beta, seller, buyer)
            cases += 1
    return cases


def greedy_is_maximin() -> int:
    """On seeded regular sellers with 4 types at β = 1/2, 9/10 and 1, the greedy rule fails by b = 4 exactly when an
    exact max-min LP is negative. Both outcomes occur."""
    outcomes = []
    for alpha, beta, ratios in sample_runs(90, (HALF, Rational(9, 10), ONE)):
        if len(ratios) >= 3:
            outcomes.append(run(alpha, ratios[-3:], beta=beta).verdict == "fail")
            confirm(outcomes[-1] == (maximin(alpha, beta, ratios[-3:]) < 0), alpha, beta, ratios[-3:])
    confirm(len(set(outcomes)) == 2, "only one outcome occurred")
    return len(outcomes)


def half_is_guaranteed() -> int:
    """SB ≥ β*(α)·FB ≥ FB/2, with SB certified by the kernel, on seeded markets and on the finite tight family."""
    markets = [solution(*market) for market in sample_markets(300, 8)]
    markets += [solve(*geometric_market(n, M, M - 1)) for n in (2, 5, 20, 60) for M in (3, 10, 30)]  # type: ignore[arg-type]
    with_gains = [market for market in markets if market.first_best]
    for market in with_gains:
        confirm(
            market.second_best / market.first_best >= market.guarantee.high and market.guarantee.low >= HALF,
            market.ratio,
        )
    return len(with_gains)
