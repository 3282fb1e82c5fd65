"""Looking for a regular sequence on which Algorithm 2 fails."""

from dataclasses import dataclass
from pathlib import Path

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import Given, parse_rational
from exactcheck.kernel.runs.failure import MAX_LENGTH
from exactcheck.parameters import parameter
from exactcheck.summaries import Summarised
from exactcheck.trade.arithmetic import Enclosure, Rational
from exactcheck.trade.frontier import failing_length, locate

from .failure import failing_run
from .seal import Destination

DEFAULT_BUDGET = 200_000
MAX_PARAMETER_CHARACTERS, MAX_CHARACTERS = 1900, 10_000_000


@dataclass(frozen=True, repr=False)
class Hunt(Summarised):
    verdict: str  # "counterexample", "valid" (β ≤ β*) or "incomplete" (the budget ran out)
    alpha: Rational
    beta: Rational
    beta_star: Enclosure
    length: int | None = None  # the failing sequence is r_i = (length + 1 − i)·(1+α)/α
    arithmetic: str | None = None
    public_key: str | None = None  # if a certificate was written


def hunt(
    alpha: Given,
    beta: Given,
    *,
    max_length: int = DEFAULT_BUDGET,
    out: str | Path | None = None,
    key: str | Path | None = None,
) -> Hunt:
    """Above β*(α), a failing run that the kernel has confirmed. Only then is a certificate written."""
    multiplier, target = parse_rational(alpha, parameter("alpha")), parse_rational(beta, parameter("beta"))
    if multiplier < 0 or not 0 < target <= 1:
        raise InputError(f"{parameter('alpha')} must be at least 0, and {parameter('beta')} must lie in (0, 1]")
    if len(f"{multiplier}{target}") > MAX_PARAMETER_CHARACTERS:
        raise InputError(f"α and β are limited to {MAX_PARAMETER_CHARACTERS:,} characters together")
    if not 1 <= max_length <= MAX_LENGTH:
        raise InputError(f"{parameter('max_length')} must be between 1 and {MAX_LENGTH:,}")
    star, above = locate(multiplier, target)
    if not above:
        return Hunt("valid", multiplier, target, star)
    destination = Destination(out, key)
    length = failing_length(multiplier, target, max_length)
    if length is None:
        return Hunt("incomplete", multiplier, target, star)
    if length * len(str(multiplier)) > MAX_CHARACTERS:
        raise InputError(f"the failing sequence has {length:,} ratios, too many to write out for so long an α")
    statement = failing_run(multiplier, target, length)
    destination.deliver(statement)
    arithmetic = str(statement.claim["arithmetic"])
    return Hunt("counterexample", multiplier, target, star, length, arithmetic, destination.public_key)
