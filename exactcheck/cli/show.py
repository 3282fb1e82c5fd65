"""Print a certificate's claim and signer, or write one case out as equations."""

from argparse import ArgumentParser, Namespace
from typing import Any

from exactcheck.audit.show import checked_record, open_one
from exactcheck.decimals import brief
from exactcheck.inputs.numbers import parse_ratios
from exactcheck.kernel.claims import worst
from exactcheck.produce.runs import Failure
from exactcheck.trade.arithmetic import Enclosure, Rational

from .audits import print_details, print_exceptions, print_problems
from .equations import ORDERS, failure_in_words, state
from .options import add_signers
from .output import EXIT_CODES, emit, say

EXAMPLES = ("shipped:alpha-1", "shipped:alpha-1 --ratios 2,1/20")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("path", metavar="PATH", help="a certificate, or shipped:NAME")
    parser.add_argument("--ratios", metavar="R,R,...", help="the case to write out")
    add_signers(parser)


def written(number: str | list[str]) -> str:
    return number if isinstance(number, str) else brief(Enclosure(*map(Rational, number)), 17)


def print_case(record: dict[str, Any]) -> None:
    ratios, kind = record["r"].split(","), record["step"]
    b = len(ratios) + 1
    say("", f"Case ({', '.join(ratios)}), last step b = {b}")
    if kind == "undecided":
        return
    if kind == "failed-earlier":
        say("  long run:      has failed at an earlier step")
    elif kind.startswith("fail-"):
        say(f"  long run:      {failure_in_words(Failure(b, record['t'], kind.removeprefix('fail-')))}")
    else:
        t, y = record["t"], written(record["y"])
        if kind == "copy":
            say(f"  copy step:     Ĥ = {written(record['H'])} ≥ 0, so t = {t} and y = {y} stay")
        else:
            say(f"  clear step:    Ĥ = {written(record['c0'])} + {written(record['c1'])}·y = 0 at threshold t = {t}")
            say(f"                 y = {y}")
        say(f"  long output:   {state(y, ['0', *ratios][t:])}")
    if short := record["short"]:
        say(f"  short output:  {state(written(short['y']), ['0', *ratios[1:]][short['t'] :])}, threshold {short['t']}")
    else:
        say("  short run:     fails")
    if record["order"]:
        say(f"  comparison:    {ORDERS[record['order']]}")
    if "D" in record:
        say(f"  equation (15): 𝒟 = {written(record['D'])}", f"  recursion (7): K = {written(record['K'])}")


def execute(arguments: Namespace) -> int:
    audit = open_one(arguments.path, arguments.signer)
    record = None
    if arguments.ratios is not None and not audit.problems:
        record = checked_record(audit, [ratio.name for ratio in parse_ratios(arguments.ratios, "--ratios", balls=True)])
    if arguments.json:
        about = {"name": audit.name, "kind": audit.kind, "claim": audit.claim}
        signer, problems = audit.signer and audit.signer.description, [p.message for p in audit.problems]
        emit(about | {"signer": signer, "record": record, "problems": problems})
    elif audit.problems:
        print_problems(audit)
    else:
        say(f"{audit.name}: {audit.kind}")
        print_details(audit)
        if record:
            print_case(record)
            print_exceptions(audit.tally)
        checked = "Only this record has" if record and not audit.tally.undecided else "No record has"
        say("", f"{checked} been checked. `exactcheck verify` audits the whole certificate.")
    if audit.problems or audit.tally.undecided:
        return EXIT_CODES[worst(problem.verdict for problem in audit.problems)]
    return 0
