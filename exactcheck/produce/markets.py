"""The theorem on markets: `solve` for two priors, and `tight` for the two families that approach 1/2."""

import hashlib
from dataclasses import dataclass
from decimal import ROUND_CEILING
from pathlib import Path

from exactcheck.audit.workers import Progress
from exactcheck.decimals import as_decimal, brief, decimal
from exactcheck.errors import InputError, Unfinished
from exactcheck.inputs.named_priors import parse_number
from exactcheck.inputs.numbers import Given, as_text, parse_rational, parse_real, quoted
from exactcheck.inputs.priors import Account, Columns, Missing, Source
from exactcheck.inputs.priors.limits import check_size
from exactcheck.inputs.typed_priors import Named, Side, read_side
from exactcheck.parameters import parameter
from exactcheck.summaries import Summarised
from exactcheck.trade.arithmetic import HALF, ONE, ZERO, Enclosure, Rational
from exactcheck.trade.distributions import MAX_EXPONENT, Distribution, Finite
from exactcheck.trade.frontier import frontier
from exactcheck.trade.narrowing import Narrowed, narrow
from exactcheck.trade.second_best import Offer, Prior, SecondBest, second_best
from exactcheck.trade.tightness import MAX_SCALES, Scales, fewest_scales, geometric_market, section_6_ratio

from .draft import refuse_occupied
from .seal import Destination
from .statements import Statement, line

WIDTH, AIM = ONE / 100, ONE / 10_000  # If no width is given, the first is required and the second is tried.
BOUNDS = ("lower", "upper")  # the folders of the two markets that enclose a continuous one
NO_BRACKET = (
    "the ratios SB/FB of the certificates lower and upper bracket nothing, and the true ratio may lie outside both. "
    "Tell their receiver so"
)


@dataclass(frozen=True, repr=False)
class Accounts(Summarised):
    seller: Account | None  # None for a named prior
    buyer: Account | None


@dataclass(frozen=True, repr=False)
class Names(Summarised):
    seller: str | None  # None for a finite prior
    buyer: str | None


@dataclass(frozen=True, repr=False)
class Solution(SecondBest):
    guarantee: Enclosure  # β*(α) at this market's multiplier
    notes: list[str]
    read: Accounts | None  # None for a market of our own making
    public_key: str | None  # if a certificate was written


@dataclass(frozen=True, repr=False)
class Enclosed(Summarised):
    """A market with a continuous prior. What only a finite market has is None."""

    first_best: Enclosure
    second_best: Enclosure
    ratio: Enclosure | None  # None without gains from trade
    width: Rational  # that was asked for
    width_reached: bool
    named: Names
    lower: SecondBest
    upper: SecondBest
    tail: Rational  # at least E(b − the grid's highest price)₊ + E(its lowest price − s)₊
    notes: list[str]
    read: Accounts
    public_key: str | None
    multiplier: None = None
    guarantee: None = None
    tie: None = None
    mean_payment: None = None
    sellers: None = None
    buyers: None = None
    rounded_ratio: Enclosure | None = None  # what `lower`, `upper` and `tail` alone give
    obstacle: str | None = None  # why the width was not reached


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


def solved(
    seller: Prior,
    buyer: Prior,
    destination: Destination,
    notes: list[str],
    read: Accounts | None,
    progress: Progress | None = None,
) -> Solution:
    check_size(seller, buyer)
    done = progress or (lambda *_: None)
    done(0, 3)
    market = second_best(seller, buyer)
    done(1, 3)
    statement = market_statement(market)
    done(2, 3)
    destination.deliver(statement)
    done(3, 3)
    guarantee = frontier(market.multiplier)
    return Solution(**vars(market), guarantee=guarantee, notes=notes, read=read, public_key=destination.public_key)


class Steps:
    """Progress, in points of the grids. How many grids are needed is known only at the end."""

    def __init__(self, progress: Progress | None) -> None:
        self.progress, self.done = progress, 0

    def begin(self, points: int) -> None:
        if self.progress:
            self.progress(self.done, self.done + 2 * points)
        self.done += points


def as_distribution(side: Side) -> Distribution:
    if isinstance(side, Named):
        return side.distribution
    check_size(side.prior, {ZERO: ONE})
    return Finite(side.prior)


def refuse_infinite_gains(seller: Side, buyer: Side) -> None:
    for name, side, sign in ("seller", seller, ONE), ("buyer", buyer, -ONE):
        if isinstance(side, Named) and side.distribution.moved(ZERO, sign).surplus_is_infinite:
            raise InputError(
                f"the first best is infinite, so SB/FB is undefined: the {name} {quoted(side.name)} has the mean "
                f"{'-' if name == 'seller' else ''}∞. Choose a shape above 1, or truncate it"
            )


def obstacle(narrowed: Narrowed, width: Rational) -> str | None:
    if not narrowed.ratio or narrowed.ratio.high - narrowed.ratio.low <= width:
        return None
    start = f"the width {as_decimal(width, 6, 6)} is out of reach: the enclosure holds, but"
    if narrowed.too_rare:
        return f"{start} the gains depend on probabilities below 2^-{MAX_EXPONENT}, which are only known to be so small"
    start = f"{start} it would need a grid past the limit"
    if narrowed.within_reach >= HALF:
        return start
    return f"{start}. {parameter('width', decimal(narrowed.within_reach, 1, ROUND_CEILING))} should be within reach"


def enclosed(
    seller: Side, buyer: Side, asked: Rational | None, destination: Destination, progress: Progress | None
) -> Enclosed:
    steps, width = Steps(progress), asked or WIDTH
    narrowed = narrow(as_distribution(seller), as_distribution(buyer), width, asked or AIM, steps.begin)
    bracket, why_not = narrowed.bracket, obstacle(narrowed, width)
    statements = dict(zip(BOUNDS, map(market_statement, (bracket.lower, bracket.upper)), strict=True))
    # The larger goes first, so that a refusal for its size leaves no half of the pair behind.
    for name in sorted(BOUNDS, key=lambda name: -sum(map(len, statements[name].records))):
        steps.begin(len(statements[name].records))
        destination.deliver(statements[name], name)
    steps.begin(0)
    return Enclosed(
        first_best=narrowed.bounds.first_best,
        second_best=narrowed.bounds.second_best,
        ratio=narrowed.ratio,
        width=width,
        width_reached=why_not is None,
        named=Names(*(side.name if isinstance(side, Named) else None for side in (seller, buyer))),
        lower=bracket.lower,
        upper=bracket.upper,
        tail=bracket.tail,
        notes=seller.notes + buyer.notes + [NO_BRACKET] * bool(destination.folders),
        read=Accounts(*(None if isinstance(side, Named) else side.account for side in (seller, buyer))),
        public_key=destination.public_key,
        rounded_ratio=bracket.bounds.ratio,
        obstacle=why_not,
    )


def solve(
    seller: Source,
    buyer: Source,
    *,
    seller_columns: Columns = None,
    buyer_columns: Columns = None,
    decimal_comma: bool = False,
    skip_missing: bool = False,
    missing: Missing = None,
    width: Given | None = None,
    out: str | Path | None = None,
    key: str | Path | None = None,
    progress: Progress | None = None,
) -> Solution | Enclosed:
    """The second best: exact and confirmed by the kernel for finite priors, and else enclosed to the ratio's `width`.

    A prior is a file, a name such as "uniform(0,1)", a list or array of observed values, or a mapping from values to
    weights.
    """
    wanted = None if width is None else parse_number(as_text(width, parameter("width")), parameter("width"))
    if wanted is not None and wanted <= 0:
        raise InputError(f"{parameter('width')} must be positive, such as 1/1000, not {brief(wanted)}")
    sellers = read_side(seller, "seller", seller_columns, decimal_comma, skip_missing, missing)
    buyers = read_side(buyer, "buyer", buyer_columns, decimal_comma, skip_missing, missing)
    if isinstance(sellers, Named) or isinstance(buyers, Named):
        refuse_infinite_gains(sellers, buyers)
        if out is not None:
            refuse_occupied(Path(out))
        return enclosed(sellers, buyers, wanted, Destination(out, key, BOUNDS), progress)
    notes = list(dict.fromkeys(sellers.notes + buyers.notes))  # one file may serve both sides
    read = Accounts(sellers.account, buyers.account)
    return solved(sellers.prior, buyers.prior, Destination(out, key), notes, read, progress)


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
    bound = parse_rational(target, parameter("target"))
    n, M, m = market_below(bound)
    note = f"buyer values {M}^−j for j = 0..{n - 1}, with P(b ≥ {M}^−j) = {m}^−({n - 1}−j); the seller is 1 − buyer"
    solution = solved(*geometric_market(n, M, m), Destination(out, key), [note], None)
    if solution.second_best >= bound * solution.first_best:
        raise Unfinished("the market that the search chose is not below the target")
    return solution


def tight(alpha: Given, c: Given) -> Enclosure:
    """SB/FB of Section 6's family, from its closed forms, to 30 decimal places."""
    numbers = parse_real(alpha, parameter("alpha"), balls=True), parse_real(c, parameter("c"), balls=True)
    for name, number in zip(("alpha", "c"), numbers, strict=True):
        if number.infinite or number.bounds().low <= 0:
            raise InputError(f"{parameter(name)} must be positive and finite in Section 6's family")
    return section_6_ratio(*numbers)
