"""The public Python API. Every other module is internal, and may change between releases."""

from exactcheck.certify import certify
from exactcheck.errors import InputError, Unfinished
from exactcheck.hunt import hunt
from exactcheck.markets import solve, tight, tight_below
from exactcheck.prove import prove
from exactcheck.referee.report import referee
from exactcheck.trade.arithmetic import Enclosure
from exactcheck.trade.runs import run
from exactcheck.verify import verify

__all__ = [
    "Enclosure",
    "InputError",
    "Unfinished",
    "certify",
    "hunt",
    "prove",
    "referee",
    "run",
    "solve",
    "tight",
    "tight_below",
    "verify",
]
