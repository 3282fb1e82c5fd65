"""The small examples behind the findings."""

import json
from typing import NamedTuple

from exactcheck.trade.arithmetic import HALF, Rational
from exactcheck.trade.second_best import Prior, second_best

from .enumeration import Enumerator
from .markets import market_statement
from .statements import Statement, line


class Run(NamedTuple):
    alpha: str
    ratios: str

    def witness(self, finding: str) -> Statement:
        names = self.ratios.split(",")
        tree = Enumerator(self.alpha, names, len(names), HALF, balls=False)
        indices = (tree.index_of(names[:length]) for length in range(1, len(names) + 1))
        records = [tree.records(index, 1)[0][0] for index in indices if index is not None]
        claim: dict[str, object] = {"finding": finding, "alpha": self.alpha, "ratios": names}
        return Statement("run-witness", claim, [*records, line(finding=finding)])


def prior(text: str) -> Prior:
    return {Rational(value): Rational(mass) for value, mass in (pair.split(":") for pair in text.split())}


class Priors(NamedTuple):
    seller: str
    buyer: str


class Markets(NamedTuple):
    parameter: str
    priors: list[Priors]

    def witness(self, finding: str) -> Statement:
        markets = [market_statement(second_best(prior(seller), prior(buyer))) for seller, buyer in self.priors]
        claim = {"finding": finding, "parameter": self.parameter, "markets": [market.claim for market in markets]}
        records = [record for market in markets for record in market.records]
        return Statement("market-witness", dict(claim), [*records, line(finding=finding, parameter=self.parameter)])


class Numbers:
    def __init__(self, **given: object) -> None:
        self.given = given

    def witness(self, finding: str) -> Statement:
        claim = {"finding": finding} | self.given
        return Statement("formula-witness", claim, [json.dumps(claim, separators=(",", ":"))])


IRREGULAR = Priors("0:7/10 1:1/10 2:1/5", "1:1/3 3:2/3")
IRONED = IRREGULAR._replace(seller="0:247/352 1:39/352 2:3/16")
BINDING = Priors("0:10/31 1:1/31 2:10/31 3:5/31 4:5/31", "3:1/4 5:3/4")  # its multiplier is 4/25
BINDING_IRONED = BINDING._replace(seller="0:595/1767 1:70/1767 2:28/93 3:5/31 4:5/31")
FINE, COARSE = Priors("1/16:2/3 9/16:1/3", "5/16:1/3 13/16:2/3"), Priors("1/8:2/3 5/8:1/3", "1/4:1/3 3/4:2/3")

EXAMPLES: dict[str, Run | Markets | Numbers] = {
    "coarser-grid-loses-more": Markets("1/8", [FINE, COARSE]),
    "sums-omit-atoms": Markets("1/4", [Priors("1/4:3/4 3/4:1/4", "1/2:1/4 1:3/4")]),
    "sums-omit-seller-atom": Markets("1/4", [Priors("0:3/4 1/2:1/4", "1/4:1/4 3/4:3/4")]),
    "type-without-mass": Numbers(alpha="1", seller=["1/2", "0", "1/2"]),
    "ironing-raises-ratio": Markets("1", [IRREGULAR, IRONED]),
    "ironing-at-own-multiplier": Markets("4/25", [BINDING, BINDING_IRONED]),
    "ironed-Phi-below": Markets("1", [IRREGULAR, IRONED]),
    "equivalence-23-fails": Markets("1", [IRREGULAR, IRONED]),
    "trade-above-diagonal": Markets("1", [Priors("0:1/2 1:1/2", "0:1/2 1:1/2")]),
    "H-hides-loss": Markets("1", [Priors("0:1/2 1:1/2", "0:1")]),
    "shift-breaks-monotonicity": Numbers(alpha="1", seller=["1/2", "1/2"], rows=[["1/4", "0"], ["3/4", "3/4"]], b=2),
    "G-not-strict": Run("0", "inf"),
    "negative-D": Run("4", "4,3"),
    "short-run-leaves-zero": Run("1/4", "5,1/3,1/3"),
    "expansion-13-differs": Run("1/4", "5,1/3,1/3"),
    "raising-phi-changes-K": Run("1", "1,1/10"),
    "minimiser-outside-lemma": Run("1", "11/5,1/5"),
    "short-run-not-stationary": Run("1/2", "1,1/4,1"),
    "changed-sequence-irregular": Run("2", "13/8,1/8"),
    "no-ratio-to-lower": Run("1", "1/10,1/10"),
    "last-residual-is-zero": Run("1", "1/10,1/10"),
    "incomparable-at-one": Run("1", "1/10,1"),
    "undominated-at-zero": Run("1", "2"),
    "density-with-gap": Numbers(atom="1/2", low="7/10", high="4/5"),
}
