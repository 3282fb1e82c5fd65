"""The theorem on markets: `solve` for two priors, and `tight` for the two families that approach 1/2."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from exactcheck.display.numbers import brief
from exactcheck.errors import InputError, Unfinished
from exactcheck.inputs.numbers import Given, parse_rational, parse_real
from exactcheck.inputs.priors import Columns, Source, read_prior
from exactcheck.inputs.priors.limits import check_size
from exactcheck.inputs.priors.reading import Account
from exactcheck.trade.arithmetic import HALF, Enclosure, Rational
from exactcheck.trade.frontier import frontier
from exactcheck.trade.second_best import Offer, Prior, SecondBest, second_best
from exactcheck.trade.tightness import MAX_SCALES, Scales, fewest_scales, geometric_market, section_6_ratio

from .seal import Destination
from .statements import Statement, line


@dataclass(frozen=True)
class Accounts:
    seller: Account
    buyer: Account


@dataclass(frozen=True)
class Solution(SecondBest):
    guarantee: Enclosure  # β*(α) at this market's multiplier
    notes: list[str]
    read: Accounts | None  # None for a market of our own making
    public_key: str | None  # if a certificate was written


def market_statement(market: SecondBest) -> Statement:
    def fields(offer: Offer) -> dict[str, object]:
        return {key: getattr(offer, key) for key in ("value", "mass", "ironed", "trade", "payment")}

    priors = "".join(f"{offer.value} {offer.mass}\n" for offer in market.sellers + market.buyers)
    claim = {
        "sellers": len(market.sellers),
        "buyers": len(market.buyers),
        "priors_sha256": hashlib.sha256(priors.encode()).hexdigest(),
        "first_best": str(market.first_best),
        "second_best": str(market.second_best),
    }
    records = [line(multiplier=market.multiplier, tie=market.tie, mean_payment=market.mean_payment)]
    records += [line(**fields(offer)) for offer in market.sellers]
    records += [line(**fields(offer), sure=offer.sure, tied=offer.tied) for offer in market.buyers]
    return Statement("market", claim, records)


def solved(seller: Prior, buyer: Prior, destination: Destination, notes: list[str], read: Accounts | None) -> Solution:
    check_size(seller, buyer)
    market = second_best(seller, buyer)
    destination.deliver(market_statement(market))
    guarantee = frontier(market.multiplier)
    return Solution(**vars(market), guarantee=guarantee, notes=notes, read=read, public_key=destination.public_key)


def solve(
    seller: Source,
    buyer: Source,
    *,
    seller_columns: Columns = None,
    buyer_columns: Columns = None,
    decimal_comma: bool = False,
    skip_missing: bool = False,
    out: str | Path | None = None,
    key: str | Path | None = None,
) -> Solution:
    """The exact second best, confirmed by the kernel.

    A prior is a file, a list or array of observed values, or a mapping from values to weights.
    """
    sellers = read_prior(seller, "seller", seller_columns, decimal_comma, skip_missing)
    buyers = read_prior(buyer, "buyer", buyer_columns, decimal_comma, skip_missing)
    notes = list(dict.fromkeys(sellers.notes + buyers.notes))  # one file may serve both sides
    return solved(sellers.prior, buyers.prior, Destination(out, key), notes, Accounts(sellers.account, buyers.account))


def market_below(target: Rational) -> Scales:
    if target <= HALF:
        raise InputError(
            f"no market is below {brief(target)}: by the paper's main theorem SB/FB ≥ 1/2 in every market. "
            "Markets come arbitrarily close, so choose X > 1/2"
        )
    if scales := fewest_scales(target):
        return scales
    raise InputError(
        f"a market below {brief(target)} exists, but this family needs more than {MAX_SCALES} types a side for "
        "it, which is past the size limit. X = 0.503 is within it"
    )


def tight_below(target: Given, *, out: str | Path | None = None, key: str | Path | None = None) -> Solution:
    """A finite market whose exact ratio is below `target`."""
    bound = parse_rational(target, "--below")
    n, M, m = market_below(bound)
    note = f"buyer values {M}^−j for j = 0..{n - 1}, with P(b ≥ {M}^−j) = {m}^−({n - 1}−j); the seller is 1 − buyer"
    solution = solved(*geometric_market(n, M, m), Destination(out, key), [note], None)
    if solution.second_best >= bound * solution.first_best:
        raise Unfinished("the market that the search chose is not below the target")
    return solution


def tight(alpha: Given, c: Given) -> Enclosure:
    """SB/FB of Section 6's family, from its closed forms, to 30 decimal places."""
    parameters = parse_real(alpha, "--alpha", balls=True), parse_real(c, "--c", balls=True)
    for flag, number in zip(("--alpha", "--c"), parameters, strict=True):
        if number.infinite or number.bounds().low <= 0:
            raise InputError(f"{flag} must be positive and finite in Section 6's family")
    return section_6_ratio(*parameters)
