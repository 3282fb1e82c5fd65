"""TRUSTED. The kernel decides whether records establish a claim.

It uses no I/O, no float, and nothing else from exactcheck.
"""

from collections.abc import Callable

from .claims import Claim
from .covers.cover import Cover
from .enumerations.enumeration import BallEnumeration, Enumeration
from .identities.lemmas import Proof
from .markets.market import Market
from .objections import clip, require
from .runs.failure import FailingRun
from .witnesses.formulas import FormulaWitness
from .witnesses.markets import MarketWitness
from .witnesses.runs import RunWitness

KINDS: dict[str, Callable[[str], Claim]] = {
    "rational-enumeration": Enumeration,
    "ball-enumeration": BallEnumeration,
    "market": Market,
    "failing-run": FailingRun,
    "run-witness": RunWitness,
    "market-witness": MarketWitness,
    "formula-witness": FormulaWitness,
    "identity": Proof,
    "region-cover": Cover,
}


def read_claim(kind: str, claim: str) -> Claim:
    require(kind in KINDS, f"unknown kind {clip(ascii(kind))}; this version knows {', '.join(KINDS)}")
    return KINDS[kind](claim)
