"""The public Python API. Every other module is internal, and may change between releases."""

from exactcheck.audit.verify import verify
from exactcheck.errors import InputError, Unfinished
from exactcheck.produce.certify import certify
from exactcheck.produce.hunt import hunt
from exactcheck.produce.markets import solve, tight, tight_below
from exactcheck.produce.prove import prove
from exactcheck.produce.runs import run
from exactcheck.referee.report import referee
from exactcheck.trade.arithmetic import Enclosure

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
