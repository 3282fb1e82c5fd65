"""TRUSTED. Decides whether records establish a claim. No I/O, no floats, and nothing else from exactcheck."""

from collections.abc import Callable

from .claims import Claim
from .covers.cover import Cover
from .enumerations.enumeration import BallEnumeration, Enumeration
from .identities.lemmas import Proof
from .markets.market import Market
from .markets.market_witnesses import MarketWitness
from .objections import Invalid, clip
from .runs.failure import FailingRun
from .runs.run_witnesses import RunWitness

KINDS: dict[str, Callable[[str], Claim]] = {
    "rational-enumeration": Enumeration,
    "ball-enumeration": BallEnumeration,
    "market": Market,
    "failing-run": FailingRun,
    "run-witness": RunWitness,
    "market-witness": MarketWitness,
    "identity": Proof,
    "region-cover": Cover,
}


def read_claim(kind: str, claim: str) -> Claim:
    if kind not in KINDS:
        raise Invalid(f"unknown kind {clip(ascii(kind))}; this version knows {', '.join(KINDS)}")
    return KINDS[kind](claim)
