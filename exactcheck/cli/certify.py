"""Enumerate every regular sequence over some ratios, and write a signed certificate."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from dataclasses import asdict

from exactcheck.display.words import plural
from exactcheck.kernel.objections import clip
from exactcheck.produce.certify import certify

from .options import add_parameters, add_signing_key, add_workers
from .output import EXIT_CODES, emit, progress_bar, say
from .sending import print_how_to_send

EXAMPLES = (
    "--alpha 1 --ratios 1/20,1/2,1,3,inf --max-length 5 --out my-certificate",
    "--alpha 1/2 --beta 1 --ratios 1/2,4,6 --max-length 3 --out has-a-counterexample",
)


def add_arguments(parser: ArgumentParser) -> None:
    add_parameters(parser, "the set of ratios that sequences draw on; inf is allowed")
    parser.add_argument("--max-length", required=True, type=int, metavar="L", help="the longest sequence")
    parser.add_argument("--out", required=True, metavar="DIR", help="a new folder, or unfinished work to resume")
    add_signing_key(parser)
    add_workers(parser)


def execute(arguments: Namespace) -> int:
    with progress_bar("certifying") as bar:
        announced = arguments.json

        def progress(done: int, total: int) -> None:
            nonlocal announced
            if not announced:
                announced = True
                say(f"Certifying {plural(total, 'case')}" + (f", {done:,} of them finished earlier." if done else "."))
                with suppress(BrokenPipeError):
                    sys.stdout.flush()
            if bar:
                bar(done, total)

        result = certify(
            arguments.alpha,
            arguments.ratios,
            arguments.max_length,
            arguments.out,
            beta=arguments.beta,
            balls=arguments.balls,
            key=arguments.key,
            jobs=arguments.jobs,
            scheduler=arguments.scheduler,
            progress=progress,
        )
    if arguments.json:
        emit({"verdict": result.verdict} | asdict(result))
        return EXIT_CODES[result.verdict]
    if result.undecided:
        say(f"INCOMPLETE: {plural(result.undecided, 'case')} stayed undecided in ball arithmetic.")
    if result.counterexamples:
        say(f"COUNTEREXAMPLE: the claim fails in {plural(result.counterexamples, 'case')}. The first of each kind:")
        say(*(f"  ratios ({clip(names)}): {fault}" for fault, names in sorted(result.faults.items())))
        say("The paper asserts the claim only at β = 1/2.")
    if result.verdict == "valid":
        say("No case contradicts the claim. That is finite evidence, from the producer alone until it is checked.")
    print_how_to_send(arguments.out, result.public_key, arguments.key)
    return EXIT_CODES[result.verdict]
