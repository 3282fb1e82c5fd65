"""Why 1/2 cannot be improved: Section 6's ratio as an enclosure, or a certified market below a given ratio."""

from argparse import ArgumentParser, Namespace

from exactcheck.decimals import brief
from exactcheck.errors import InputError
from exactcheck.produce.markets import tight, tight_below
from exactcheck.trade.tightness import DIGITS

from .markets import as_json, print_guarantee, print_headline
from .options import add_output
from .output import emit, paragraph, say
from .sending import print_how_to_send

EXAMPLES = ("--alpha 9 --c 1e-30", "--below 0.55 --out market-below-0.55")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--alpha", metavar="A", help="α > 0 of Section 6's family")
    parser.add_argument("--c", metavar="C", help="c > 0 as in that section's text (the appendix's c is α times it)")
    parser.add_argument("--below", metavar="X", help="find a finite market whose exact ratio is below X > 1/2")
    add_output(parser, "with --below: write the market's certificate")


def execute(arguments: Namespace) -> int:
    family = [arguments.alpha, arguments.c]
    if arguments.below is not None and family == [None, None]:
        market = tight_below(arguments.below, out=arguments.out, key=arguments.key)
        if arguments.json:
            emit(as_json(market))
            return 0
        paragraph(f"A market with {len(market.buyers)} types a side: {market.notes[0]}.")
        print_headline(market)
        say(f"The kernel has checked the exact ratio, and it is below {arguments.below.strip()}.", "")
        print_guarantee()
        if market.public_key:
            print_how_to_send(arguments.out, market.public_key, arguments.key)
        return 0
    if None in family or arguments.below is not None or arguments.out is not None:
        raise InputError("give either --alpha A and --c C, or --below X; only the second takes --out")
    ratio = tight(arguments.alpha, arguments.c)
    if arguments.json:
        emit({"ratio": ratio})
    else:
        say(f"SB/FB lies in {brief(ratio, DIGITS)}")
        paragraph(
            "SB is Appendix D's closed form, with α·c for its c. By the Coq theorem section_6_second_best, the "
            "paper's rule gains that, and no feasible mechanism with integrable payments gains more. By "
            "section_6_limit, SB/FB tends to β*(α) as c falls to 0. `verify --coq` checks both, for any integrals "
            "that obey stated rules. That Borel integrals do is argued outside Coq. Coq checks neither our formula "
            "for FB, an incomplete Beta function, nor this evaluation. `tight --below X` gives a finite market that "
            "the kernel checks in full."
        )
    return 0
