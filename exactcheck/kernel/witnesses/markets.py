"""`market-witness`: a finding about Section 3 or 4, shown by one or two small markets.

The records are those of each market, as in a market certificate, and then the finding's name and parameter.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..markets.market import Market, Mechanism, Summary
from ..objections import clip, require, require_equal
from ..rationals import rational
from ..records import Fields, expect, read, spell
from . import ironing, objective, rounding
from .grid import Certified
from .witness import Values, Witness

MAX_RECORDS, MAX_CHARACTERS = 40, 20_000


class Finding(NamedTuple):
    title: str
    check: Callable[..., Values]  # It takes the parameter, and then the markets.
    markets: int
    parameter: str = "α"
    reading: str = ""  # It says how we read the paper, where that leaves a choice.


SAME_GRID = " The ironed seller is the one on the same grid whose φ is the ironed φ."
EITHER_PHI = f"{SAME_GRID} The ironed Φ may be that seller's own, or Definition 4.2's envelope."

FINDINGS = {
    "coarser-grid-loses-more": Finding(
        "SB can fall by more than 2^−M on the coarser grid", rounding.coarser_grid_loses_more, 2, "2^−M"
    ),
    "sums-omit-atoms": Finding(
        "read so that they omit b = 1, the sums before Lemma 3.4 can give ratio 1 where it is less",
        rounding.sums_omit_atoms,
        1,
        "2^−M",
        " That reading gives b_{j−1} the mass of [b_{j−1}, b_j), as the rounding before Lemma 3.3 does. With the "
        "mass of J_j, as printed beside the sums, they keep b = 1, and this witness says nothing.",
    ),
    "sums-omit-seller-atom": Finding(
        "the sums before Lemma 3.4 omit s = 0, and so can give ratio 1 where it is less",
        rounding.sums_omit_seller_atom,
        1,
        "2^−M",
        " This holds on every strictly finer grid, whether b_{j−1} has the mass of J_{j−1} or of J_j.",
    ),
    "ironing-raises-ratio": Finding(
        "ironing the seller can change SB and raise SB/FB", ironing.ironing_raises_ratio, 2, reading=SAME_GRID
    ),
    "ironing-at-own-multiplier": Finding(
        "ironing the seller at the market's own multiplier can change SB and raise SB/FB",
        ironing.ironing_at_own_multiplier,
        2,
        reading=SAME_GRID,
    ),
    "ironed-Phi-below": Finding(
        "the ironed Φ can lie strictly below Φ", ironing.ironed_Phi_below, 2, reading=EITHER_PHI
    ),
    "equivalence-23-fails": Finding("equivalence (23) can fail", ironing.equivalence_23_fails, 2, reading=EITHER_PHI),
    "trade-above-diagonal": Finding(
        "equation (3) can fail for a rule that trades at s ≥ b",
        objective.trade_above_diagonal,
        1,
        reading=" The rule is x ≡ 1 on all of 0..W, at β = 1/2. Λ_D counts trade with types without mass too, so "
        "if the market has any, the failure may go through them alone.",
    ),
    "H-hides-loss": Finding(
        "equivalence (5) can fail for a rule that trades at s ≥ b",
        objective.H_hides_loss,
        1,
        reading=" The rule trades with each of the seller's types at every b, and β = 1/2.",
    ),
}


class Example(Fields):
    finding: str
    parameter: str  # This is α, or the step of a grid.
    markets: list[Summary]


class MarketWitness(Witness):
    def __init__(self, claim: str) -> None:
        self.example = example = read(claim, Example)
        require(example.finding in FINDINGS, f"unknown finding {clip(ascii(example.finding))}")
        self.finding = finding = FINDINGS[example.finding]
        require_equal("the number of markets", len(example.markets), finding.markets)
        self.markets = [Market(spell(summary)) for summary in example.markets]
        self.parameter = rational(example.parameter)
        require(self.parameter > 0, "the parameter must be positive")
        self.cases = sum(market.cases for market in self.markets) + 1
        require(self.cases <= MAX_RECORDS, f"a witness has at most {MAX_RECORDS} records")
        self.title = finding.title
        shown = f"As the records show at {finding.parameter} = {clip(self.parameter)}"
        self.words = f"{shown}, {finding.title}.{finding.reading}"

    def check_finding(self, records: list[str]) -> Values:
        require(sum(map(len, records)) <= MAX_CHARACTERS, f"a witness has at most {MAX_CHARACTERS:,} characters")
        values: dict[str, object] = {}
        certified, first = [], 0
        for n, market in enumerate(self.markets, 1):
            solved = market.solved(records[first : first + market.cases], first)
            multiplier = rational(read(records[first], Mechanism).multiplier)
            certified.append(Certified(solved.seller, solved.buyer, solved.first_best, solved.second_best, multiplier))
            values |= {f"market {n}": solved.priors(), f"FB {n}": solved.first_best, f"SB {n}": solved.second_best}
            if solved.first_best:
                values[f"ratio {n}"] = solved.second_best / solved.first_best
            values[f"multiplier {n}"] = multiplier
            first += market.cases
        closing = spell({"finding": self.example.finding, "parameter": self.example.parameter})
        expect(records[-1], closing, self.cases - 1, "the closing record")
        return {**values, **self.finding.check(self.parameter, *certified)}
