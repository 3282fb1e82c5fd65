"""The small examples behind the findings."""

from exactcheck.produce.markets import market_statement
from exactcheck.trade.arithmetic import HALF, Rational
from exactcheck.trade.second_best import Prior, second_best
from exactcheck.trade.statements import Statement, line

from .enumeration import Enumerator

RUNS = {
    "negative-D": ("4", "4,3"),
    "short-run-leaves-zero": ("1/4", "5,1/3,1/3"),
    "minimiser-outside-lemma": ("1", "11/5,1/5"),
    "short-run-not-stationary": ("1/2", "1,1/4,1"),
    "changed-sequence-irregular": ("2", "13/8,1/8"),
    "incomparable-at-one": ("1", "1/10,1"),
    "undominated-at-zero": ("1", "2"),
    "G-not-strict": ("0", "inf"),
}

IRREGULAR = ("0:7/10 1:1/10 2:1/5", "1:1/3 3:2/3")
IRONED = ("0:247/352 1:39/352 2:3/16", IRREGULAR[1])
FINE, COARSE = ("1/16:2/3 9/16:1/3", "5/16:1/3 13/16:2/3"), ("1/8:2/3 5/8:1/3", "1/4:1/3 3/4:2/3")
MARKETS = {
    "ironing-raises-ratio": ("1", [IRREGULAR, IRONED]),
    "ironed-Phi-below": ("1", [IRREGULAR, IRONED]),
    "coarser-grid-loses-more": ("1/8", [FINE, COARSE]),
    "sums-omit-atoms": ("1/4", [("1/4:3/4 3/4:1/4", "1/2:1/4 1:3/4")]),
    "trade-above-diagonal": ("1", [("0:1/2 1:1/2", "0:1/2 1:1/2")]),
}


def prior(text: str) -> Prior:
    return {Rational(value): Rational(mass) for value, mass in (pair.split(":") for pair in text.split())}


def run_witness(finding: str, alpha: str, ratios: str) -> Statement:
    names = ratios.split(",")
    tree = Enumerator(alpha, names, len(names), HALF, balls=False)
    indices = (tree.index_of(names[:length]) for length in range(1, len(names) + 1))
    records = [tree.records(index, 1)[0][0] for index in indices if index is not None]
    return Statement(
        "run-witness", {"finding": finding, "alpha": alpha, "ratios": names}, [*records, line(finding=finding)]
    )


def market_witness(finding: str, parameter: str, priors: list[tuple[str, str]]) -> Statement:
    markets = [market_statement(second_best(prior(seller), prior(buyer))) for seller, buyer in priors]
    claim: dict[str, object] = {"finding": finding, "parameter": parameter, "markets": [m.claim for m in markets]}
    records = [record for market in markets for record in market.records]
    return Statement("market-witness", claim, [*records, line(finding=finding, parameter=parameter)])


def all_witnesses() -> dict[str, Statement]:
    runs = {finding: run_witness(finding, *example) for finding, example in RUNS.items()}
    return runs | {finding: market_witness(finding, *example) for finding, example in MARKETS.items()}
