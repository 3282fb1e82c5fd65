"""The exact second-best mechanism for two priors."""

import os
from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from exactcheck.display.files import check_target, not_for_markup, save
from exactcheck.display.mechanism import as_csv, not_for_csv
from exactcheck.display.numbers import as_decimal, as_typed, brief, with_decimal
from exactcheck.display.words import plural
from exactcheck.errors import InputError
from exactcheck.inputs.priors.reading import Account, Column
from exactcheck.produce.markets import Accounts, Solution, solve
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.second_best import Offer

from .options import add_output
from .output import emit, paragraph, say, table
from .sending import print_how_to_send

EXAMPLES = (
    "seller.csv buyer.csv",
    "seller.csv buyer.csv --svg trade.svg --csv mechanism.csv --out my-market",
    "survey.csv survey.csv --seller-columns cost --buyer-columns wtp,weight --skip-missing",
)
MAX_ROWS = 20
VALUE_WIDTH = 20  # a float that Python has printed fits


def add_arguments(parser: ArgumentParser) -> None:
    prior = "CSV or TSV: a value and a probability, count or weight on each row, or a column of observed values"
    parser.add_argument("seller", metavar="SELLER", help=prior)
    parser.add_argument("buyer", metavar="BUYER", help="the same for the buyer; it may be the same file")
    for side in ("seller", "buyer"):
        columns = f"the {side}'s columns, by name or by number from 1; without WEIGHT each row is one observation"
        parser.add_argument(f"--{side}-columns", metavar="VALUE[,WEIGHT]", help=columns)
    parser.add_argument("--decimal-comma", action="store_true", help="read 12,5 as 25/2, and 1.250 as 1250")
    parser.add_argument("--skip-missing", action="store_true", help="leave out rows whose number is empty or NA")
    parser.add_argument("--csv", metavar="FILE", help="write the whole mechanism, with a row for each type")
    parser.add_argument("--svg", metavar="FILE", help="draw who trades with whom, against the first best")
    add_output(parser, "write a signed market certificate")


def as_json(market: Solution) -> dict[str, object]:
    return vars(market) | {
        "ratio": market.ratio,
        "sellers": list(map(vars, market.sellers)),
        "buyers": list(map(vars, market.buyers)),
        "read": market.read and asdict(market.read),
    }


def print_account(side: str, account: Account, types: int) -> None:
    def named(column: Column | None) -> str:
        return f"column {column.number}" + (f" {column.name[:60]!r}" if column.name else "") if column else ""

    weights = f"weights in {named(account.weight_column)}" if account.weighted else "one observation a row"
    header = f"header on line {account.header_line}" if account.header_line else "no header"
    reasons = ", ".join(f"{count:,} {why.replace('_', ' ')}" for why, count in account.dropped.items())
    low, high = (as_typed(end, account.decimal_values, 8, VALUE_WIDTH) for end in (account.lowest, account.highest))
    dropped = f"{account.rows_dropped:,} dropped" + (f" ({reasons})" if reasons else "")
    say(
        f"{side:8}{account.source}: values in {named(account.value_column)}, {weights}, {header}",
        f"{'':8}{plural(account.rows_used, 'row')} used, {dropped}; "
        f"{plural(types, 'value')} from {low} to {high}, mean {as_decimal(account.mean, 6, 12)}",
    )


def print_headline(market: Solution) -> None:
    ratio = "undefined: there are no gains from trade" if market.ratio is None else with_decimal(market.ratio)
    table(
        [
            ("first best", with_decimal(market.first_best)),
            ("second best", with_decimal(market.second_best)),
            ("ratio SB/FB", ratio),
            ("multiplier α", with_decimal(market.multiplier)),
            ("guarantee", "1/2, by the paper's theorem; `verify --coq` checks our proof of it"),
            ("at this α", f"β*(α) = {brief(market.guarantee)}, by our unrefereed argument, which is not in Coq"),
        ]
    )


def amount(number: Rational, decimals: bool) -> str:
    """A computed number, in the style of those that it was computed from."""
    return as_decimal(number, 6, 10) if decimals else brief(number, 6, 14)


def in_decimals(read: Accounts) -> bool:
    return read.seller.decimal_values or read.buyer.decimal_values


def print_side(name: str, own: list[Offer], other: list[Offer], read: Accounts) -> None:
    """`other` is the other side from its best type down."""
    sign, pays = ("b ≥", "receives") if name == "seller" else ("s ≤", "pays")
    ours, theirs = (read.seller, read.buyer) if name == "seller" else (read.buyer, read.seller)

    def partners(count: int) -> str:
        return f"{sign} {as_typed(other[count - 1].value, theirs.decimal_values, 8, VALUE_WIDTH)}"

    def row(offer: Offer) -> tuple[str, ...]:
        return (
            as_typed(offer.value, ours.decimal_values, 8, VALUE_WIDTH),
            amount(offer.mass, ours.decimal_weights),
            amount(offer.ironed, in_decimals(read)),
            amount(offer.trade, theirs.decimal_weights),
            amount(offer.payment, in_decimals(read)),
            partners(offer.sure) if offer.sure else "-",
            partners(offer.tied) if offer.tied > offer.sure else "-",
        )

    shown = own if len(own) <= MAX_ROWS else [own[i * (len(own) - 1) // (MAX_ROWS - 1)] for i in range(MAX_ROWS)]
    say("")
    table([(name, "mass", "ironed φ", "P(trade)", pays, "trades with", "else ties with"), *map(row, shown)])
    if len(shown) < len(own):
        say(f"({len(shown)} of {len(own):,} types; --csv FILE or --json has them all)")


def print_market(market: Solution, read: Accounts) -> None:
    print_account("seller", read.seller, len(market.sellers))
    print_account("buyer", read.buyer, len(market.buyers))
    say(*(f"note: {note}" for note in market.notes), "")
    print_headline(market)
    print_side("seller", market.sellers, market.buyers[::-1], read)
    print_side("buyer", market.buyers, market.sellers, read)
    say("")
    paragraph(
        "φ is the virtual value weighted by α, as in Definition 4.1. A pair trades if the buyer's ironed φ is the "
        f"higher, and with probability {brief(market.tie)} if they tie. The payments shown are interim: at each pair "
        f"of reports the buyer hands the seller (pays + receives − {amount(market.mean_payment, in_decimals(read))}). "
        "The kernel has checked incentives, participation, budget balance and optimality."
    )


def is_same_file(one: str, other: str) -> bool:
    both_exist = os.path.exists(one) and os.path.exists(other)
    return os.path.samefile(one, other) if both_exist else os.path.realpath(one) == os.path.realpath(other)


def check_targets(arguments: Namespace) -> None:
    """Before the work, so that a refusal leaves no certificate behind, and never costs the user a prior."""
    taken = {"the seller's prior": arguments.seller, "the buyer's prior": arguments.buyer}
    taken |= {"the certificate's folder": arguments.out, "your key": arguments.key}
    for flag, path, objection in ("--svg", arguments.svg, not_for_markup), ("--csv", arguments.csv, not_for_csv):
        if not path:
            continue
        if clash := next((what for what, other in taken.items() if other and is_same_file(path, other)), None):
            raise InputError(f"cannot write {path}: it is {clash}")
        taken[f"also given to {flag}"] = path
        folder = os.path.dirname(path) or "."
        if os.path.exists(folder) or not (arguments.out and is_same_file(folder, arguments.out)):  # --out makes it
            check_target(path, objection)


def execute(arguments: Namespace) -> int:
    check_targets(arguments)
    market = solve(
        arguments.seller,
        arguments.buyer,
        seller_columns=arguments.seller_columns,
        buyer_columns=arguments.buyer_columns,
        decimal_comma=arguments.decimal_comma,
        skip_missing=arguments.skip_missing,
        out=arguments.out,
        key=arguments.key,
    )
    if arguments.csv:
        save(arguments.csv, as_csv(market), not_for_csv)
    if arguments.svg:
        from exactcheck.display.market_picture import who_trades

        save(arguments.svg, who_trades(market))
    if arguments.json:
        emit(as_json(market))
    elif market.read:
        print_market(market, market.read)
        say(*(f"Wrote {path}" for path in (arguments.csv, arguments.svg) if path))
        if market.public_key:
            print_how_to_send(arguments.out, market.public_key, arguments.key)
    return 0
