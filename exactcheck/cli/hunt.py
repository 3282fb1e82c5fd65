"""Find a regular sequence on which Algorithm 2 fails, or name the theorem by which none exists."""

from argparse import ArgumentParser, Namespace

from exactcheck.decimals import brief
from exactcheck.produce.hunt import DEFAULT_BUDGET, Hunt, hunt

from .options import add_output
from .output import EXIT_CODES, emit, paragraph, say
from .sending import print_how_to_send

EXAMPLES = ("--alpha 1 --beta 3/4 --out a-failing-run", "--alpha 1 --beta 1/2")

RESTS_ON = (
    "No search was made, and there is no certificate. By our Coq theorem `greedy_frontier`, Algorithm 2 fails on no "
    "regular sequence exactly when β ≤ β*(α). `exactcheck verify --coq` checks that theorem, and this run did not. The "
    "comparison of your β with β*(α) is outside Coq: this run made it with Arb's enclosure of the Γ function."
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--alpha", required=True, metavar="A", help="the multiplier α ≥ 0")
    parser.add_argument("--beta", required=True, metavar="B", help="the target β in (0, 1]")
    budget = f"the search's budget (default: {DEFAULT_BUDGET:,} ratios)"
    parser.add_argument("--max-length", type=int, default=DEFAULT_BUDGET, metavar="N", help=budget)
    add_output(parser, "write a certificate of the failing run")


def conclusion(result: Hunt, budget: int) -> str:
    beta = f"β = {brief(result.beta)}"
    if result.verdict == "valid":
        return f"{beta} is at or below it. {RESTS_ON}"
    if result.length is None:
        return (
            f"INCOMPLETE: {beta} is above it, but no sequence r_i = (n+1−i)·(1+α)/α with n ≤ {budget:,} was "
            "found to fail. Near β*(α) the sequence is long; --max-length raises the budget."
        )
    n, step = result.length, (1 + result.alpha) / result.alpha
    how = "exact rationals" if result.arithmetic == "exact" else "ball arithmetic"
    return (
        f"COUNTEREXAMPLE: {beta} is above it, and Algorithm 2 fails on the regular sequence r_i = ({n + 1} − i)·"
        f"{brief(step)} for i = 1..{n}. At b = {n + 1} threshold 0 is not enough, and the virtual-value test rules out "
        f"threshold 1. The kernel has confirmed every step in {how}. The paper claims success only at β = 1/2."
    )


def execute(arguments: Namespace) -> int:
    result = hunt(
        arguments.alpha, arguments.beta, max_length=arguments.max_length, out=arguments.out, key=arguments.key
    )
    if arguments.json:
        reason = RESTS_ON if result.verdict == "valid" else None
        emit(vars(result) | {"cases": result.length or 0, "rests_on": reason})
    else:
        say(f"At α = {brief(result.alpha)} the frontier is β*(α) = {brief(result.beta_star, 30)}")
        paragraph(conclusion(result, arguments.max_length))
        if result.public_key:
            print_how_to_send(arguments.out, result.public_key, arguments.key)
        elif arguments.out:
            say("No certificate was written.")
    return EXIT_CODES[result.verdict]
