"""The second best of two priors: exact for finite ones, and enclosed for named distributions."""

import os
import re
import sys
from argparse import ArgumentParser, Namespace

from exactcheck.display.files import check_target, is_same_file, not_for_markup, save
from exactcheck.display.mechanism import as_csv, not_for_csv
from exactcheck.errors import InputError
from exactcheck.inputs.named_priors import KNOWN
from exactcheck.inputs.typed_priors import Named, is_typed, parse_typed
from exactcheck.produce.markets import AIM, WIDTH, Enclosed, Solution, solve

from .markets import as_json, print_enclosed, print_solution
from .options import add_output
from .output import EXIT_CODES, emit, progress_bar, say
from .sending import print_how_to_send

EXAMPLES = (
    "uniform uniform",
    '"beta(2,3)" "exponential(1)" --width 1e-6 --svg trade.svg',
    '"5 - truncated(exponential(1),0,5)" "10*beta(2,2)"',
    '"{0: 7/10, 1: 3/10}" buyer.csv --csv mechanism.csv --out my-market',
    "survey.csv survey.csv --seller-columns cost --buyer-columns wtp,weight --skip-missing",
)


def add_arguments(parser: ArgumentParser) -> None:
    prior = (
        "a CSV or TSV file of values with weights, or of observed values, or a prior in quotes. "
        f"The known priors are {KNOWN}"
    )
    # This is argparse's test for a word that begins with a minus and is no flag. We add priors such as -uniform(0,1).
    parser._negative_number_matcher = re.compile(r"-\d*\.?\d+$|-(?!-).*(?:[(\[{]|uniform)", re.IGNORECASE)
    parser.add_argument("seller", metavar="SELLER", help=prior)
    parser.add_argument("buyer", metavar="BUYER", help="the same for the buyer; it may be the same file")
    for side in ("seller", "buyer"):
        columns = f"the {side}'s columns, by name or by number from 1; without WEIGHT each row is one observation"
        parser.add_argument(f"--{side}-columns", metavar="VALUE[,WEIGHT]", help=columns)
    parser.add_argument("--decimal-comma", action="store_true", help="read 12,5 as 25/2, and 1.250 as 1250")
    parser.add_argument("--skip-missing", action="store_true", help="leave out rows whose number is empty or NA")
    missing = "leave out rows whose number is one of these, as in --missing=Unsold,-99; non-numeric means any text"
    parser.add_argument("--missing", metavar="WORD,...", action="append", help=missing)
    width = f"the most by which the ends of the ratio's enclosure may differ (default: {WIDTH}, and {AIM} if quick)"
    parser.add_argument("--width", metavar="W", help=width)
    parser.add_argument("--csv", metavar="FILE", help="write the whole mechanism, with a row for each type")
    parser.add_argument("--svg", metavar="FILE", help="draw who trades with whom, against the first best")
    add_output(parser, "write a signed market certificate, or with a named prior two for its rounded markets")


def check_targets(arguments: Namespace) -> None:
    """Before the work, so that a refusal leaves no certificate behind, and never costs the user a prior."""
    for side in ("seller", "buyer"):
        text = getattr(arguments, side)
        if arguments.csv and is_typed(text) and isinstance(parse_typed(text, side), Named):
            raise InputError(
                f"--csv lists the types of a finite market, and the {side} is continuous. For the rounded one, give "
                "--out DIR, and `exactcheck show DIR/lower --priors FOLDER` then writes priors that --csv takes"
            )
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
    with progress_bar("solving") as progress:
        market = solve(
            arguments.seller,
            arguments.buyer,
            seller_columns=arguments.seller_columns,
            buyer_columns=arguments.buyer_columns,
            decimal_comma=arguments.decimal_comma,
            skip_missing=arguments.skip_missing,
            missing=arguments.missing and ",".join(arguments.missing),
            width=arguments.width,
            out=arguments.out,
            key=arguments.key,
            progress=progress,
        )
    if arguments.csv and isinstance(market, Solution):
        save(arguments.csv, as_csv(market), not_for_csv)
    if arguments.svg:
        from exactcheck.display.market_picture import who_trades

        save(arguments.svg, who_trades(market))
    if arguments.json:
        emit(as_json(market))
    else:
        if isinstance(market, Enclosed):
            print_enclosed(market)
        elif market.read and market.read.seller and market.read.buyer:
            print_solution(market, market.read.seller, market.read.buyer)
        say(*(f"Wrote {path}" for path in (arguments.csv, arguments.svg) if path))
        if market.public_key:
            print_how_to_send(arguments.out, market.public_key, arguments.key)
    if isinstance(market, Enclosed) and not market.width_reached:
        say(f"exactcheck: incomplete: {market.obstacle}", file=sys.stderr)
        return EXIT_CODES["incomplete"]
    return 0
