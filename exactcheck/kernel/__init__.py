"""TRUSTED. Decides whether records establish a claim. No I/O, no floats, and nothing else from exactcheck."""

from collections.abc import Callable

from .claims import Claim
from .enumeration import BallEnumeration, Enumeration
from .objections import Invalid, clip

KINDS: dict[str, Callable[[str], Claim]] = {
    "rational-enumeration": Enumeration,
    "ball-enumeration": BallEnumeration,
}


def read_claim(kind: str, claim: str) -> Claim:
    if kind not in KINDS:
        raise Invalid(f"unknown kind {clip(ascii(kind))}; this version knows {', '.join(KINDS)}")
    return KINDS[kind](claim)
