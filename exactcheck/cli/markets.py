"""A solved market in words and in JSON: exact for finite priors, and enclosed for continuous ones."""

import shutil
from dataclasses import asdict
from decimal import ROUND_CEILING

from exactcheck.decimals import as_decimal, brief, decimal
from exactcheck.display.numbers import as_typed, with_decimal
from exactcheck.display.words import plural
from exactcheck.inputs.priors import Account, Column
from exactcheck.produce.markets import BOUNDS, Enclosed, Solution
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.second_best import Offer, SecondBest

from .output import paragraph, printable, say, table, table_width

MAX_ROWS = 20
VALUE_WIDTH = 20  # A float that Python has printed fits.
NO_GAINS = "undefined: there are no gains from trade"

Rows = list[tuple[str, ...]]


def in_short(market: SecondBest) -> dict[str, object]:
    return {key: getattr(market, key) for key in ("first_best", "second_best", "multiplier")}


def as_json(market: Solution | Enclosed) -> dict[str, object]:
    fields = vars(market) | {"ratio": market.ratio, "read": market.read and asdict(market.read)}
    if isinstance(market, Solution):
        return fields | {"sellers": list(map(vars, market.sellers)), "buyers": list(map(vars, market.buyers))}
    return fields | {"named": vars(market.named), "lower": in_short(market.lower), "upper": in_short(market.upper)}


def print_account(side: str, account: Account, types: int | None) -> None:
    def named(column: Column | None) -> str:
        return f"column {column.number}" + (f" {column.name[:60]!r}" if column.name else "") if column else ""

    weights = f"weights in {named(account.weight_column)}" if account.weighted else "one observation a row"
    header = f"header on line {account.header_line}" if account.header_line else "no header"
    reasons = ", ".join(f"{count:,} {why.replace('_', ' ')}" for why, count in account.dropped.items())
    low, high = (as_typed(end, account.decimal_values, 8, VALUE_WIDTH) for end in (account.lowest, account.highest))
    dropped = f"{account.rows_dropped:,} dropped" + (f" ({reasons})" if reasons else "")
    count = plural(types, "value") if types else "values"
    values = f"{count} from {low} to {high}, mean {as_decimal(account.mean, 6, 12)}"
    if not account.value_column:
        say(f"{side:8}as typed: {values}")
        return
    say(
        f"{side:8}{account.source}: values in {named(account.value_column)}, {weights}, {header}",
        f"{'':8}{plural(account.rows_used, 'row')} used, {dropped}; {values}",
    )


def print_headline(market: Solution) -> None:
    table(
        [
            ("first best", with_decimal(market.first_best)),
            ("second best", with_decimal(market.second_best)),
            ("ratio SB/FB", NO_GAINS if market.ratio is None else with_decimal(market.ratio)),
            ("multiplier α", with_decimal(market.multiplier)),
            ("guarantee", f"β*(α) = {brief(market.guarantee)}"),
        ]
    )


def print_guarantee() -> None:
    paragraph(
        "The guarantee: every finite market with this multiplier has SB ≥ β*(α)·FB, where SB is the value of "
        "Corollary 3.2's program. That is the Coq theorem guarantee_at_multiplier. This run did not check the theorem; "
        "`verify --coq` does. The kernel, and not Coq, checked that α is this market's multiplier, and Arb encloses "
        "β*(α)."
    )


def amount(number: Rational, decimals: bool, digits: int = 6) -> str:
    """A computed number, in the style of those that it was computed from."""
    return as_decimal(number, digits, digits + 4) if decimals else brief(number, digits, 2 * digits + 2)


def rows_of(name: str, shown: list[Offer], other: list[Offer], ours: Account, theirs: Account, short: bool) -> Rows:
    """`other` is the other side from its best type down."""
    sign, pays = ("b ≥", "receives") if name == "seller" else ("s ≤", "pays")
    decimals, digits = ours.decimal_values or theirs.decimal_values, 3 if short else 6

    def value(offer: Offer, account: Account) -> str:
        return as_typed(offer.value, account.decimal_values, *((5, 8) if short else (8, VALUE_WIDTH)))

    def row(offer: Offer) -> tuple[str, ...]:
        return (
            value(offer, ours),
            amount(offer.mass, ours.decimal_weights, digits),
            amount(offer.ironed, decimals, digits),
            amount(offer.trade, theirs.decimal_weights, digits),
            amount(offer.payment, decimals, digits),
            f"{sign} {value(other[offer.sure - 1], theirs)}" if offer.sure else "-",
            f"{sign} {value(other[offer.tied - 1], theirs)}" if offer.tied > offer.sure else "-",
        )

    rows = [(name, "mass", "ironed φ", "P(trade)", pays, "trades with", "else ties with"), *map(row, shown)]
    return [tuple(map(printable, cells)) for cells in rows]


def fitted(full: Rows, short: Rows) -> list[Rows]:
    """Fewer digits if they still tell the types apart, and else several tables that each begin with the type."""
    width = shutil.get_terminal_size().columns
    if table_width(full) > width >= table_width(short) and len({row[0] for row in short}) == len(short):
        return [short]
    tables = [[row[:2] for row in full]]
    for column in range(2, len(full[0])):
        wider = [(*begun, row[column]) for begun, row in zip(tables[-1], full, strict=True)]
        if table_width(wider) <= width:
            tables[-1] = wider
        else:
            tables.append([(row[0], row[column]) for row in full])
    return tables


def print_side(name: str, own: list[Offer], other: list[Offer], ours: Account, theirs: Account) -> None:
    shown = own if len(own) <= MAX_ROWS else [own[i * (len(own) - 1) // (MAX_ROWS - 1)] for i in range(MAX_ROWS)]
    for rows in fitted(*(rows_of(name, shown, other, ours, theirs, short) for short in (False, True))):
        say("")
        table(rows)
    if len(shown) < len(own):
        say(f"({len(shown)} of {len(own):,} types; --csv FILE or --json has them all)")


def print_solution(market: Solution, seller: Account, buyer: Account) -> None:
    print_account("seller", seller, len(market.sellers))
    print_account("buyer", buyer, len(market.buyers))
    say(*(f"note: {note}" for note in market.notes), "")
    print_headline(market)
    print_side("seller", market.sellers, market.buyers[::-1], seller, buyer)
    print_side("buyer", market.buyers, market.sellers, buyer, seller)
    say("")
    mean_payment = amount(market.mean_payment, seller.decimal_values or buyer.decimal_values)
    paragraph(
        "φ is the virtual value weighted by α, as in Definition 4.1. A pair trades if the buyer's ironed φ is the "
        f"higher, and with probability {brief(market.tie)} if they tie. The payments shown are interim: at each pair "
        f"of reports the buyer hands the seller (pays + receives − {mean_payment}). "
        "The kernel has checked incentives, participation, budget balance and optimality."
    )
    say("")
    print_guarantee()


def print_enclosed(market: Enclosed) -> None:
    for side in ("seller", "buyer"):
        if account := getattr(market.read, side):
            print_account(side, account, None)
        else:
            say(f"{side:8}{getattr(market.named, side)}")
    say(*(f"note: {note}" for note in market.notes), "")
    ratio, digits = NO_GAINS, 6
    if market.ratio:
        width = market.ratio.high - market.ratio.low
        digits = min(20, max(6, len(str(1 // width)) + 1)) if width else 6
        ratio = f"{brief(market.ratio, digits)}, of width at most {decimal(width, 2, ROUND_CEILING)}"
        ratio = ratio if width else f"exactly {brief(market.ratio)}"
    first_best, second_best = brief(market.first_best, digits), brief(market.second_best, digits)
    table([("first best", first_best), ("second best", second_best), ("ratio SB/FB", ratio)])
    say("")
    rows: Rows = [("market", "types", "first best", "second best", "multiplier α")]
    for name, bound in zip(BOUNDS, (market.lower, market.upper), strict=True):
        types = f"{len(bound.sellers):,} × {len(bound.buyers):,}"
        rows.append((name, types, *(amount(x, True) for x in (bound.first_best, bound.second_best, bound.multiplier))))
    table(rows)
    say("")
    tail = decimal(market.tail, 3, ROUND_CEILING)
    capped = f" It also caps the values, so {tail} is added to its FB, and 1+α times that to its SB."
    alone = f" Together they put the ratio in {brief(market.rounded_ratio, 4)}." if market.rounded_ratio else ""
    paragraph(
        "The kernel has checked the first and second best of these two finite markets, and the certificates that --out "
        "writes establish only that. The lower market has the seller rounded up and the buyer down, and the upper "
        f"market the reverse.{capped if market.tail else ''}{alone} Their own two ratios bracket nothing."
    )
    say("")
    paragraph(
        "Neither the kernel nor Coq has checked that they enclose your market, or the enclosures at the top. Those "
        "rest on Arb's bounds for the distributions, on exact arithmetic, and on the argument in docs/distributions.md "
        "in exactcheck's source."
    )
