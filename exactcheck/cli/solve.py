"""The exact second-best mechanism for two priors."""

from argparse import ArgumentParser, Namespace

from exactcheck.display.numbers import brief, with_decimal
from exactcheck.produce.markets import Solution, solve
from exactcheck.trade.second_best import Offer

from .options import add_output
from .output import emit, paragraph, say, table

EXAMPLES = ("seller.csv buyer.csv", "seller.csv buyer.csv --svg trade.svg --out my-market")
MAX_ROWS = 20


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("seller", metavar="SELLER", help="CSV or TSV: a value and a probability, count or weight "
                        "on each row, or one column of observed values")  # fmt: skip
    parser.add_argument("buyer", metavar="BUYER", help="the same for the buyer")
    parser.add_argument("--svg", metavar="FILE", help="draw who trades with whom, against the first best")
    add_output(parser, "write a signed market certificate")


def as_json(market: Solution) -> dict[str, object]:
    return vars(market) | {
        "ratio": market.ratio,
        "sellers": list(map(vars, market.sellers)),
        "buyers": list(map(vars, market.buyers)),
    }


def print_headline(market: Solution) -> None:
    ratio = "undefined: there are no gains from trade" if market.ratio is None else with_decimal(market.ratio)
    table([
        ("first best", with_decimal(market.first_best)),
        ("second best", with_decimal(market.second_best)),
        ("ratio SB/FB", ratio),
        ("multiplier α", with_decimal(market.multiplier)),
        ("guarantee", f"1/2 by the paper; β*(α) = {brief(market.guarantee)} by this project's unrefereed argument"),
    ])  # fmt: skip


def print_side(name: str, own: list[Offer], other: list[Offer]) -> None:
    """`other` is the other side from its best type down."""
    sign, pays = ("b ≥", "receives") if name == "seller" else ("s ≤", "pays")

    def row(offer: Offer) -> tuple[str, ...]:
        sure = f"{sign} {brief(other[offer.sure - 1].value, 6, 14)}" if offer.sure else "-"
        tied = f"{sign} {brief(other[offer.tied - 1].value, 6, 14)}" if offer.tied > offer.sure else "-"
        numbers = (offer.value, offer.mass, offer.ironed, offer.trade, offer.payment)
        return (*(brief(number, 6, 14) for number in numbers), sure, tied)

    shown = own if len(own) <= MAX_ROWS else [own[i * (len(own) - 1) // (MAX_ROWS - 1)] for i in range(MAX_ROWS)]
    say("")
    table([(name, "mass", "ironed φ", "P(trade)", pays, "trades with", "else ties with"), *map(row, shown)])
    if len(shown) < len(own):
        say(f"({len(shown)} of {len(own):,} types; --json has them all)")


def execute(arguments: Namespace) -> int:
    market = solve(arguments.seller, arguments.buyer, out=arguments.out, key=arguments.key)
    if arguments.svg:
        from exactcheck.display.files import save
        from exactcheck.display.market_picture import who_trades

        save(arguments.svg, who_trades(market))
    if arguments.json:
        emit(as_json(market))
        return 0
    say(*(f"note: {note}" for note in market.notes))
    print_headline(market)
    print_side("seller", market.sellers, market.buyers[::-1])
    print_side("buyer", market.buyers, market.sellers)
    say("")
    paragraph(
        "φ is the virtual value weighted by α, as in Definition 4.1. A pair trades if the buyer's ironed φ is the "
        f"higher, and with probability {brief(market.tie)} if they tie. The payments shown are interim: at each pair "
        f"of reports the buyer hands the seller (pays + receives − {brief(market.mean_payment)}). The kernel has "
        "checked incentives, participation, budget balance and optimality."
    )
    if arguments.out:
        say(f"Wrote the certificate {arguments.out}")
    return 0
