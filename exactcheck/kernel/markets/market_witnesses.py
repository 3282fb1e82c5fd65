"""Findings about Sections 3 and 4, each shown by one or two small markets.

The records are those of each market, as in a market certificate, and then the finding's name and parameter.
"""

from collections.abc import Callable, Iterable
from itertools import combinations, pairwise

from ..claims import Claim, Tally
from ..objections import clip, require, require_equal
from ..rationals import ZERO, Rational, rational
from ..records import Fields, expect, read, spell
from .market import Market, Solved, Summary, partial_sums, virtual_costs

MAX_TYPES, MAX_CHARACTERS = 20, 20_000
Prior = dict[Rational, Rational]
Values = dict[str, object]


class Example(Fields):
    finding: str
    parameter: str  # α, or the step of a grid
    markets: list[Summary]


def on_grid(market: Solved, step: Rational, top: Rational | int) -> None:
    values = (*market.seller, *market.buyer)
    require(all(0 <= v <= top and (v / step).denominator == 1 for v in values), "a value is not on the grid")


def on_dyadic_grid(market: Solved, step: Rational) -> None:
    require(step.numerator == 1 and step.denominator.bit_count() == 1, "the step is not a power of 1/2")
    on_grid(market, step, 1)


def curves(prior: Prior, alpha: Rational) -> tuple[list[Rational], list[Rational], list[Rational]]:
    """The quantiles, Φ, and its convex envelope (Definition 4.2), which is the least of the chords."""
    require(sorted(prior) == list(range(len(prior))), "the seller's values are not 0, 1, 2, …")
    q, Phi = partial_sums(prior[s] for s in sorted(prior)), virtual_costs(sorted(prior.items()), alpha)
    envelope = list(Phi)
    for i, m, j in combinations(range(len(q)), 3):
        envelope[m] = min(envelope[m], Phi[i] + (Phi[j] - Phi[i]) * (q[m] - q[i]) / (q[j] - q[i]))
    return q, Phi, envelope


def slopes(q: list[Rational], curve: list[Rational]) -> list[Rational]:
    return [(high - low) / (right - left) for (left, low), (right, high) in pairwise(zip(q, curve, strict=True))]


def check_ironed(alpha: Rational, market: Solved, ironed: Solved) -> None:
    on_grid(market, Rational(1), MAX_TYPES)
    require(market.buyer == ironed.buyer, "the two markets have different buyers")
    (q, _, envelope), (ironed_q, ironed_Phi, _) = curves(market.seller, alpha), curves(ironed.seller, alpha)
    require(slopes(q, envelope) == slopes(ironed_q, ironed_Phi), "the second seller's φ is not the first's ironed φ")


def ironing_raises_ratio(alpha: Rational, market: Solved, ironed: Solved) -> Values:
    check_ironed(alpha, market, ironed)
    require(market.second_best != ironed.second_best, "ironing leaves SB unchanged")
    rises = ironed.second_best * market.first_best > market.second_best * ironed.first_best
    require(rises, "ironing does not raise the ratio")
    return {
        "SB": market.second_best,
        "SB/FB": market.second_best / market.first_best,
        "ironed SB": ironed.second_best,
        "ironed SB/FB": ironed.second_best / ironed.first_best,
    }


def ironed_Phi_below(alpha: Rational, market: Solved, ironed: Solved) -> Values:
    """The ironed Φ may mean the ironed seller's own Φ at the same s, or the envelope at the same quantile."""
    check_ironed(alpha, market, ironed)
    (q, Phi, envelope), (_, own, _) = curves(market.seller, alpha), curves(ironed.seller, alpha)
    by_value = [s for s in range(len(q) - 1) if own[s + 1] < Phi[s + 1]]
    require(bool(by_value), "the ironed seller's Φ is nowhere below Φ")
    s = by_value[0]
    at = next(i for i in range(len(q)) if envelope[i] < Phi[i])  # exists, since the two sellers differ
    return {
        f"Φ({s})": Phi[s + 1],
        f"the ironed seller's Φ({s})": own[s + 1],
        f"Φ at the quantile {q[at]}": Phi[at],
        "the envelope there": envelope[at],
    }


def pooled(prior: Prior, step: Rational, upwards: bool) -> Prior:
    coarse: Prior = {}
    for value, mass in prior.items():
        point = step * int(-(-value // step) if upwards else value // step)
        coarse[point] = coarse.get(point, ZERO) + mass
    return coarse


def coarser_grid_loses_more(step: Rational, fine: Solved, coarse: Solved) -> Values:
    on_dyadic_grid(fine, step / 2)
    is_pooled = (coarse.seller, coarse.buyer) == (pooled(fine.seller, step, True), pooled(fine.buyer, step, False))
    require(is_pooled, "the second market is not the first on the coarser grid")
    require(0 not in fine.seller and 1 not in fine.buyer, "the printed sums would leave out an atom")
    require(fine.second_best > coarse.second_best + step, "the second best falls by at most one step")
    return {"SB on the finer grid": fine.second_best, "SB on the coarser grid": coarse.second_best}


def sums_omit_atoms(step: Rational, market: Solved) -> Values:
    """If one posted price serves every efficient pair that the sums keep, their ratio is 1 on every finer grid."""
    on_dyadic_grid(market, step)
    kept = [(s, b) for s in market.seller for b in market.buyer if 0 < s < b < 1]
    require(bool(kept) and max(s for s, _ in kept) <= min(b for _, b in kept), "no posted price serves the kept pairs")
    require(market.second_best < market.first_best, "the true ratio is 1 too")
    return {"ratio of the printed sums": 1, "true SB/FB": market.second_best / market.first_best}


def trade_above_diagonal(alpha: Rational, market: Solved) -> Values:
    """Both sides of equation (3) for x ≡ 1 on the grid 0..W, at β = 1/2."""
    on_grid(market, Rational(1), MAX_TYPES)
    beta, top = Rational(1, 2), max(*market.seller, *market.buyer)
    gains = sum((b - s) * f * g for s, f in market.seller.items() for b, g in market.buyer.items())
    # With certain trade the buyer pays the lowest value, 0, and the seller gets the highest, so Λ = −W.
    left = gains - alpha * top - beta * market.first_best
    right = sum(
        f * g * ((b - s) * (1 + alpha - beta) - 2 * alpha * (b - s - 1))
        for s, f in market.seller.items()
        for b, g in market.buyer.items()
        if s < b
    )
    require(left != right, "the two sides of equation (3) agree")
    return {"left side": left, "right side": right}


# Each finding in words, what its parameter is, how many markets it takes, and its check.
FINDINGS: dict[str, tuple[str, str, int, Callable[..., Values]]] = {
    "ironing-raises-ratio": ("ironing the seller can change SB and raise SB/FB", "α", 2, ironing_raises_ratio),
    "ironed-Phi-below": ("the ironed Φ can lie strictly below Φ", "α", 2, ironed_Phi_below),
    "coarser-grid-loses-more": (
        "SB can fall by more than 2^−M on the coarser grid",
        "2^−M",
        2,
        coarser_grid_loses_more,
    ),
    "sums-omit-atoms": ("the sums before Lemma 3.4 can give ratio 1 where it is less", "2^−M", 1, sums_omit_atoms),
    "trade-above-diagonal": ("equation (3) can fail for a rule that trades at s ≥ b", "α", 1, trade_above_diagonal),
}


class MarketWitness(Claim):
    scope = "A witness establishes its one finding, and nothing about the paper's main theorem."

    def __init__(self, claim: str) -> None:
        self.example = example = read(claim, Example)
        require(example.finding in FINDINGS, f"unknown finding {clip(ascii(example.finding))}")
        self.title, symbol, count, self.finding = FINDINGS[example.finding]
        require_equal("the number of markets", len(example.markets), count)
        self.markets = [Market(spell(summary)) for summary in example.markets]
        self.parameter = rational(example.parameter)
        require(self.parameter > 0, "the parameter must be positive")
        self.cases = sum(market.cases for market in self.markets) + 1
        require(self.cases <= 2 * MAX_TYPES, f"a witness has at most {2 * MAX_TYPES} records")
        self.words = f"As the records show at {symbol} = {clip(self.parameter)}, {self.title}."

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        held = list(lines)
        require_equal("the number of records", len(held), self.cases)
        require(sum(map(len, held)) <= MAX_CHARACTERS, f"a witness has at most {MAX_CHARACTERS:,} characters")
        solved = []
        for market in self.markets:
            solved.append(market.solved(held[first : first + market.cases], first))
            first += market.cases
        closing = spell({"finding": self.example.finding, "parameter": self.example.parameter})
        expect(held[-1], closing, self.cases - 1, "the closing record")
        values: Values = {f"market {n}": market.priors() for n, market in enumerate(solved, 1)}
        values |= self.finding(self.parameter, *solved)
        return Tally(cases=self.cases, values={name: clip(value) for name, value in values.items()})
