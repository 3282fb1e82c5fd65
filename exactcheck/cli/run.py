"""One run of Algorithm 2 beside its truncation: every step, 𝒟, K and the dominance comparison."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from exactcheck.decimals import brief
from exactcheck.display.numbers import with_decimal
from exactcheck.kernel.objections import clip
from exactcheck.produce.runs import Failure, Run, Step, run
from exactcheck.trade.arithmetic import MAX_BITS

from .equations import ORDERS, equation, failure_in_words, state
from .options import add_parameters
from .output import EXIT_CODES, emit, fits, paragraph, say, table

EXAMPLES = (
    "--alpha 1 --ratios 2,1/20",
    '--alpha "sqrt(2)" --ratios 1..11/10,pi --balls',
    '--alpha 1 --from "9/76;1/10" --ratios 1',
)


def add_arguments(parser: ArgumentParser) -> None:
    add_parameters(parser, "r_1,...,r_{k+1}; inf is allowed, and with --balls an interval such as 1..11/10")
    parser.add_argument("--from", dest="start", metavar='"Y;R,R"', help="start from this clear state, not from ω₀")
    parser.add_argument("--allow-irregular", action="store_true", help="run even if φ falls somewhere")
    parser.add_argument("--svg", metavar="FILE", help="draw the allocation staircases")


def columns(steps: list[Step], failure: Failure | None) -> list[tuple[str, str, str, str]]:
    rows = [(str(step.b), str(step.t), brief(step.y), equation(step, brief)) for step in steps]
    return rows + ([(str(failure.b), str(failure.t), "fail", "")] if failure else [])


def print_steps(result: Run) -> None:
    heading = ("b", "t", "y", "clear-step equation Ĥ = 0")
    long = columns(result.steps, result.failure)
    if result.start:
        table([heading, *long])
        return
    # The short run is one row down, so that steps which read the same ratio stand side by side.
    blank = ("", "", "", "")
    short = [blank, *columns(result.short_steps, result.short_failure)]
    long += [blank] * (len(short) - len(long))
    short += [blank] * (len(long) - len(short))
    titles = ("", "", "long run", "", "│", "", "", "short run", "")
    rows = [titles, *((*left, "│", *right) for left, right in zip([heading, *long], [heading, *short], strict=True))]
    if fits(rows):
        table(rows)
    else:
        table([titles[:4], heading, *filter(any, long), blank, titles[5:], heading, *filter(any, short)])


def print_conclusions(result: Run) -> None:
    ratios = list(map(clip, result.ratios))
    for name, steps, failure, read in (
        ("long", result.steps, result.failure, ["0", *ratios]),
        ("short", result.short_steps, result.short_failure, ["0", *ratios[1:]]),
    ):
        if failure:
            say(f"The {'' if result.start else name + ' '}run {failure_in_words(failure)}.")
        elif not result.start and len(steps) == len(read):
            say(f"{name + ' output':12} = {state(brief(steps[-1].y), read[steps[-1].t :])}")
    if result.D is not None and result.K is not None:
        say(f"𝒟 = {with_decimal(result.D)}", f"K = {with_decimal(result.K)}")
        if result.K_at_least_1 is False:
            say("K < 1, so the truncation inequality claims nothing here.")
        elif result.D_at_least_0 is not None:
            sign = "≥" if result.D_at_least_0 else "<"
            claimed = result.beta == "1/2" and not result.irregularity
            say(f"K ≥ 1 and 𝒟 {sign} 0." + ("" if claimed else " The paper's claim needs β = 1/2 and regularity."))
    elif result.start:
        say("Truncation is defined from the base state only.")
    elif not result.undecided:
        say("𝒟 and K are given only for a threshold-stationary run on two or more ratios.")
    if result.order:
        outside = "" if result.steps[-1].t >= 2 else " (domination is expected only for t ≥ 2)"
        paragraph(f"Comparison: {ORDERS[result.order]}{outside}.")
    if result.undecided:
        paragraph(f"UNDECIDED: up to {MAX_BITS:,} bits, the balls do not settle {result.undecided}.")


def execute(arguments: Namespace) -> int:
    result = run(
        arguments.alpha,
        arguments.ratios,
        beta=arguments.beta,
        start=arguments.start,
        balls=arguments.balls,
        allow_irregular=arguments.allow_irregular,
    )
    if arguments.svg:
        from exactcheck.display.files import save
        from exactcheck.display.pictures import staircases

        save(arguments.svg, staircases(result))
    if arguments.json:
        fields = asdict(result)
        keys = ("verdict", "steps", "short_steps", "failure", "short_failure", "irregularity", "undecided")
        emit({key: fields[key] for key in keys} | {"truncation": {key: fields[key] for key in ("D", "K", "order")}})
    else:
        ratios = clip(", ".join(result.ratios))
        start = f", from {clip(result.start)} with its threshold as index 0" if result.start else ""
        say(f"Algorithm 2 at α = {clip(result.alpha)}, β = {clip(result.beta)} on ({ratios}){start}")
        say(*([f"Not known to be regular: {result.irregularity}."] if result.irregularity else []), "")
        print_steps(result)
        say("")
        print_conclusions(result)
    return EXIT_CODES[result.verdict]
