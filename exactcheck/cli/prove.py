"""Make the certificates that hold for every length, or for whole regions of reals."""

from argparse import ArgumentParser, Namespace

from exactcheck.errors import InputError
from exactcheck.produce.prove import DEFAULT_ALPHA, prove

from .options import add_output
from .output import emit, paragraph, progress_bar, say, say_command, table
from .sending import print_how_to_send

EXAMPLES = ("--out my-proofs", "--cover 2 --alpha 1/10..10", "--cover 1 --without-hypothesis")


def add_arguments(parser: ArgumentParser) -> None:
    add_output(parser, "write each certificate to a folder under DIR (default: check them and keep none)")
    parser.add_argument("--cover", type=int, metavar="K", help="make only the region cover for this k")
    parser.add_argument("--alpha", metavar="LO..HI", help="with --cover: the interval of α (default: 1/4..4)")
    parser.add_argument("--without-hypothesis", action="store_true", help="search a cover without assuming K ≥ 1")


def execute(arguments: Namespace) -> int:
    if arguments.alpha is not None and arguments.cover is None and not arguments.without_hypothesis:
        raise InputError("--alpha goes with --cover; the identity certificates hold for every α > 0")
    alpha, assume_K = arguments.alpha or DEFAULT_ALPHA, not arguments.without_hypothesis
    with progress_bar("proving") as progress:
        result = prove(
            arguments.out, cover=arguments.cover, alpha=alpha, assume_K=assume_K, key=arguments.key, progress=progress
        )
    found = result.counterexample
    if arguments.json:
        emit(
            {
                "verdict": "counterexample" if found else "valid",
                "certificates": [{"name": name, "claim": c.words, "glue": c.glue} for name, c in result.claims.items()],
                "counterexample": found and found._asdict(),
                "public_key": result.public_key,
            }
        )
    elif found:
        ratios = ",".join(map(str, found.ratios))
        say(
            f"COUNTEREXAMPLE: at α = {found.alpha} the regular sequence ({ratios}) has 𝒟 = {found.D} and K = {found.K}."
        )
        if found.K < 1:
            say("So the hypothesis K ≥ 1 is needed. This does not contradict the paper.")
        say_command("To see it: ", f"exactcheck run --alpha {found.alpha} --ratios {ratios}")
    else:
        table((name, claim.title) for name, claim in result.claims.items())
        scopes = dict.fromkeys(claim.scope for claim in result.claims.values())
        paragraph(f"The kernel accepts each of these. {' '.join(scopes)}")
        if result.public_key:
            print_how_to_send(arguments.out, result.public_key, arguments.key)
        else:
            say("Nothing was written; --out DIR keeps them.")
    return 5 if found else 0
