"""Checks of Sections 3 and 4 that run now. Each returns how many cases met its hypothesis."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice, pairwise
from random import Random
from typing import Any, NamedTuple

from exactcheck.produce.markets import Solution, solve
from exactcheck.produce.runs import run
from exactcheck.trade.arithmetic import HALF, ONE, ZERO, Rational
from exactcheck.trade.tightness import geometric_market

from .check import check, confirm
from .literal import G, H, Masses, Rule, Sample, first_best, ironed_phi, is_regular, lagrangian, ratios_of, sample_runs
from .programs import Constraint, interim_monotone, maximin, maximum, pointwise_monotone, table
from .repairs import repaired_ironing


class Priors(NamedTuple):
    seller: Masses
    buyer: Masses


class Solved(NamedTuple):
    seller: Masses
    buyer: Masses
    market: Solution


def sample_markets(count: int, size: int = 4, least: int = 0) -> Iterator[Priors]:
    """Priors on 0..size−1 from a fixed seed, with gaps if `least` is 0, tilted so that the budget often binds."""
    random = Random(3849)

    def side() -> Masses:
        weights = [Rational(random.choice((least, 1, 1, 2, 9, 30)) + (i == 0)) for i in range(size)]
        return [weight / sum(weights) for weight in weights]

    return (Priors(side(), side()[::-1]) for _ in range(count))


def solve_finite(seller: Mapping[Any, Rational], buyer: Mapping[Any, Rational]) -> Solution:
    market = solve(seller, buyer)
    assert isinstance(market, Solution)  # Only a named prior gives enclosures.
    return market


def solution(seller: Masses, buyer: Masses) -> Solution:
    return solve_finite(*(dict(enumerate(side)) for side in (seller, buyer)))


def best_lagrangian(alpha: Rational, seller: Masses, buyer: Masses) -> Rational:
    return maximum(table(seller, buyer, lagrangian(alpha, seller, buyer)), interim_monotone(seller, buyer))


def binding_markets(markets: Iterator[Priors]) -> Iterator[Solved]:
    """Those in which the second best falls short of the first."""
    solved = (Solved(seller, buyer, solution(seller, buyer)) for seller, buyer in markets)
    return (example for example in solved if example.market.multiplier > 0)


def irregular_markets(count: int) -> list[Solved]:
    """Those whose seller has mass at each of five types, and is irregular at the market's own multiplier."""
    markets = binding_markets(sample_markets(1000, 5, least=1))
    irregular = (each for each in markets if not is_regular(each.market.multiplier, ratios_of(each.seller)))
    return list(islice(irregular, count))


def general_budget(seller: Masses, buyer: Masses, x_S: list[Rational], x_B: list[Rational]) -> Rational:
    """Proposition 3.1's Λ_gen, where x_S is constant on each (s−1, s] and x_B on each [b, b+1)."""
    paid = sum((mass * (b * x_B[b] - sum(x_B[:b])) for b, mass in enumerate(buyer)), ZERO)
    return paid - sum(mass * (s * x_S[s] + sum(x_S[s + 1 :])) for s, mass in enumerate(seller))


@check(
    "On sample markets with four values a side and SB < FB, Λ_gen equals Λ_D on the rules that are constant between "
    "the values. Under that budget, the program has the SB that is certified from the definition of a mechanism."
)
def program_gives_second_best() -> int:
    markets = list(islice(binding_markets(sample_markets(800)), 20))
    for seller, buyer, market in markets:
        gains, both = (table(seller, buyer, lagrangian(alpha, seller, buyer)) for alpha in (ZERO, ONE))
        deficit = {}
        for s, b in gains:  # Λ_gen is linear, so take the rule that trades in this cell alone
            x_S, x_B = [buyer[b] * (i == s) for i in range(4)], [seller[s] * (j == b) for j in range(4)]
            deficit[s, b] = -general_budget(seller, buyer, x_S, x_B)
        best = maximum(gains, [*interim_monotone(seller, buyer), Constraint(deficit)])
        confirm(best == market.second_best and all(deficit[c] == gains[c] - both[c] for c in gains), seller, buyer)
    return len(markets)


@check(
    "We round sample priors on multiples of 1/12 to a coarser grid, and solve that market. Extended in steps, its "
    "rule is monotone and has Λ ≥ 0 under the original priors."
)
def extension_is_feasible() -> int:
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
        monotone = all(low <= high for side in (x_B, x_S[::-1]) for low, high in pairwise(side))
        confirm(monotone and general_budget(seller, buyer, x_S, x_B) >= 0, seller, buyer, step)
    return len(cases)


@check(
    "On sample markets with SB < FB, the greatest Lagrangian equals SB at the market's multiplier α, and is no "
    "smaller at α/2 and 2α. Some of the sellers are irregular."
)
def duality() -> int:
    markets = [*islice(binding_markets(sample_markets(400)), 8), *irregular_markets(4)]
    for seller, buyer, market in markets:
        at, *others = (best_lagrangian(market.multiplier * factor, seller, buyer) for factor in (ONE, HALF, 2))
        confirm(at == market.second_best <= min(others), seller, buyer)
    return len(markets)


@check(
    "For sample sellers whose lowest value is 1, the greatest Lagrangian less FB/2 is that of the shifted market, "
    "times the probability that b ≥ 1."
)
def shift_loses_nothing() -> int:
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


@check(
    "On sample markets the greatest Lagrangian is the same whether a rule must be monotone in each report, or only "
    "its interim probabilities must be."
)
def pointwise_suffices() -> int:
    markets = list(sample_markets(20))
    for n, (seller, buyer) in enumerate(markets, 1):
        objective = table(seller, buyer, lagrangian(Rational(n, 5), seller, buyer))
        over_both = maximum(objective, pointwise_monotone(list(objective)))
        confirm(over_both == best_lagrangian(Rational(n, 5), seller, buyer), seller, buyer)
    return len(markets)


@check(
    "On sample sellers with 5 types that are irregular at their market's multiplier, the slopes of the convex "
    "envelope never fall, and they are the ironed values with which the market's second best is certified."
)
def ironing_is_the_envelope() -> int:
    markets = irregular_markets(12)
    for seller, buyer, market in markets:
        slopes = ironed_phi(market.multiplier, seller)
        confirm(slopes == sorted(slopes) == [offer.ironed for offer in market.sellers], seller, buyer)
    return len(markets)


@check(
    "For sample sellers that ironing changes, some of them with gaps, the seller of the repaired lemma is regular, "
    "and its FB is smaller by at most 1 against each buyer value. Against a sample buyer, its greatest Lagrangian is "
    "no larger."
)
def repaired_ironing_loses_little() -> int:
    cases = 0
    for n, (seller, buyer) in enumerate(sample_markets(16), 1):
        alpha = Rational(n, 6)
        ironed = repaired_ironing(alpha, seller)
        if ironed == seller[: len(ironed)]:
            continue
        confirm(min(ironed) > 0 and is_regular(alpha, ratios_of(ironed)), alpha, seller)
        for b in range(max(len(seller), len(ironed)) + 1):
            certain = [ZERO] * b + [ONE]
            confirm(first_best(ironed, certain) >= first_best(seller, certain) - 1, alpha, seller, b)
        confirm(best_lagrangian(alpha, ironed, buyer) <= best_lagrangian(alpha, seller, buyer), alpha, seller, buyer)
        cases += 1
    return cases


class RuleAndSeller(NamedTuple):
    """With a buyer on the same six values."""

    alpha: Rational
    beta: Rational
    seller: Masses
    buyer: Masses
    x: Rule

    def buyers(self) -> list[Masses]:
        return [self.buyer, *([Rational(b == point) for b in range(6)] for point in range(6))]

    def objective(self, buyer: Masses) -> Rational:
        weights = table(self.seller, buyer, lagrangian(self.alpha, self.seller, buyer))
        return sum((self.x[cell] * weights[cell] for cell in weights), ZERO) - self.beta * first_best(
            self.seller, buyer
        )

    def coefficients(self) -> list[Rational]:
        return [H(self.alpha, self.beta, self.seller, self.x, b) for b in range(6)]


def sample_rules(count: int) -> Iterator[RuleAndSeller]:
    """From a fixed seed, with x(s,b) = 0 for s ≥ b."""
    random = Random(4)
    for seller, buyer in sample_markets(count, 6):
        alpha, beta = Rational(random.randint(0, 9), 6), Rational(random.randint(1, 9), 18)
        x: Rule = defaultdict(Rational, {(s, b): Rational(random.randint(0, 9), 9) for b in range(6) for s in range(b)})
        yield RuleAndSeller(alpha, beta, seller, buyer, x)


@check(
    "Equation (3) holds for sample priors on six values, and for each buyer with a single value, under sample rules "
    "with x(s,b) = 0 for s ≥ b."
)
def buyerwise_decomposition() -> int:
    cases = [(sample, buyer) for sample in sample_rules(40) for buyer in sample.buyers()]
    for sample, buyer in cases:
        right = sum(mass * value for mass, value in zip(buyer, sample.coefficients(), strict=True))
        confirm(sample.objective(buyer) == right, sample.alpha, sample.beta, sample.seller, buyer)
    return len(cases)


@check(
    "Equivalence (5) holds for sample sellers on six values and sample rules with x(s,b) = 0 for s ≥ b. We try a "
    "sample buyer and each buyer with a single value, and both outcomes occur."
)
def each_buyer_value_decides() -> int:
    outcomes = []
    for sample in sample_rules(60):
        outcomes.append(min(sample.coefficients()) >= 0)
        confirm(outcomes[-1] == (min(map(sample.objective, sample.buyers())) >= 0), sample.alpha, sample.seller)
    confirm(len(set(outcomes)) == 2, "only one outcome occurred")
    return len(outcomes)


def runs_at_the_edge() -> Iterator[Sample]:
    """Where φ = 4(1+α) from type 1 on, only type 0 can trade up to b = 4. So the run fails just if β·G_4 > 1."""
    for alpha in (Rational(1, n) for n in (3, 4, 6, 10)):
        ratios = tuple(steps * (1 + alpha) / alpha for steps in (3, 2, 1))
        yield from (Sample(alpha, factor / G(alpha, ratios, 4), ratios) for factor in (ONE, Rational(1001, 1000)))


@check(
    "On regular sellers with four values, Algorithm 1 fails by b = 4 exactly when no monotone rule has H ≥ 0 up to "
    "there. We try a sample at β = 1/2, 9/10 and 99/100, and constant φ on both sides of the β at which it begins to "
    "fail. Both outcomes occur."
)
def greedy_is_maximin() -> int:
    outcomes = []
    for alpha, beta, ratios in (*sample_runs(75, (HALF, Rational(9, 10), Rational(99, 100))), *runs_at_the_edge()):
        if len(ratios) >= 3:
            outcomes.append(run(alpha, ratios[-3:], beta=beta).verdict == "fail")
            confirm(beta < 1 and outcomes[-1] == (maximin(alpha, beta, ratios[-3:]) < 0), alpha, beta, ratios[-3:])
    confirm(len(set(outcomes)) == 2, "only one outcome occurred")
    return len(outcomes)


@check(
    "On sample markets, and on a family whose SB/FB tends to 1/2, the certified SB is at least β*(α)·FB, which is at "
    "least FB/2. Here α is the market's multiplier, and β*(α) the reciprocal of Lemma 5.5's limit."
)
def half_is_guaranteed() -> int:
    markets = [solution(*market) for market in sample_markets(300, 8)]
    markets += [solve_finite(*geometric_market(n, M, M - 1)) for n in (2, 5, 20, 60) for M in (3, 10, 30)]
    with_gains = [market for market in markets if market.first_best]
    for market in with_gains:
        confirm(
            market.second_best / market.first_best >= market.guarantee.high and market.guarantee.low >= HALF,
            market.ratio,
        )
    return len(with_gains)
