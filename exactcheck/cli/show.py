"""Print a certificate's claim and signer, a market's priors, or one case as equations."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from exactcheck.audit.audits import Audit
from exactcheck.audit.show import checked_record, open_one
from exactcheck.decimals import as_decimal, brief, decimal
from exactcheck.display.files import save
from exactcheck.display.mechanism import not_for_csv, prior_as_csv
from exactcheck.display.numbers import with_decimal
from exactcheck.display.words import plural
from exactcheck.errors import InputError
from exactcheck.inputs.numbers import parse_ratios
from exactcheck.kernel.claims import worst
from exactcheck.kernel.markets.market import Market
from exactcheck.kernel.objections import clip
from exactcheck.produce.recorded_priors import checked_priors
from exactcheck.produce.runs import Failure
from exactcheck.trade.arithmetic import ZERO, Enclosure, Rational
from exactcheck.trade.second_best import Prior

from .audits import print_details, print_exceptions, print_problems
from .equations import ORDERS, failure_in_words, state
from .options import add_signers
from .output import EXIT_CODES, emit, paragraph, progress_bar, say, say_command, table
from .sending import typed

EXAMPLES = ("shipped:alpha-1", "shipped:alpha-1 --ratios 2,1/20", "shipped:market-below-0.55 --priors my-copy")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("path", metavar="PATH", help="a certificate, or shipped:NAME")
    parser.add_argument("--ratios", metavar="R,R,...", help="the case to write out")
    parser.add_argument("--priors", metavar="DIR", help="write a market's priors there, as seller.csv and buyer.csv")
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


def summary(prior: Prior) -> dict[str, Any]:
    mean = sum((value * mass for value, mass in prior.items()), ZERO)
    return {"types": len(prior), "lowest": min(prior), "highest": max(prior), "mean": mean}


def beside_decimal(number: Rational) -> str:
    """A long fraction comes after its decimal, which is what a reader can take in."""
    return with_decimal(number) if len(str(number)) <= 30 else f"≈{decimal(number, 12)}, exactly {clip(number)}"


def print_market(audit: Audit, market: Market, priors: dict[str, Prior]) -> None:
    rows = []
    for side, prior in priors.items():
        about = summary(prior)
        low, high, mean = (as_decimal(about[key], 12, 20) for key in ("lowest", "highest", "mean"))
        rows.append((side, f"{plural(len(prior), 'value')} from {low} to {high}, mean {mean}"))
    numbers = {"first best": market.first_best, "second best": market.second_best, "ratio SB/FB": market.ratio}
    rows += [(name, beside_decimal(number)) for name, number in numbers.items() if number is not None]
    rows += [("priors", audit.tally.values["priors"])] if "priors" in audit.tally.values else []
    rows += [("signer", audit.signer.description)] if audit.signer else []
    say(f"{audit.name}: {market.title}")
    table(rows, "  ")
    say("")
    paragraph(
        "The kernel has checked that the recorded mechanism is Bayesian incentive compatible, interim individually "
        "rational and strongly budget balanced, and that no such mechanism gains more. `exactcheck verify` also "
        "requires a trusted signer. --priors DIR writes the priors out."
    )


def write_priors(priors: dict[str, Prior], folder: str) -> list[str]:
    """The auditor's own priors may have these very names, so nothing is replaced."""
    paths = [os.path.join(folder, f"{side}.csv") for side in priors]
    if taken := next(filter(os.path.lexists, paths), None):
        raise InputError(f"cannot write {taken}: it exists; choose another folder")
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use {folder} as a folder: {error.strerror}") from None
    for path, prior in zip(paths, priors.values(), strict=True):
        save(path, prior_as_csv(prior), not_for_csv)
    return paths


def execute(arguments: Namespace) -> int:
    audit = open_one(arguments.path, arguments.signer)
    if arguments.priors is not None and not audit.problems and not isinstance(audit.statement, Market):
        raise InputError(f"--priors writes the priors of a market, but this certificate's kind is {audit.kind}")
    record = None
    if arguments.ratios is not None and not audit.problems:
        record = checked_record(audit, [ratio.name for ratio in parse_ratios(arguments.ratios, "--ratios", balls=True)])
    with progress_bar("checking") as progress:
        priors = checked_priors(audit, progress)
    paths = write_priors(priors, arguments.priors) if priors and arguments.priors is not None else []
    if arguments.json:
        about = {"name": audit.name, "kind": audit.kind, "claim": audit.claim}
        signer, problems = audit.signer and audit.signer.description, [p.message for p in audit.problems]
        summaries = {side: summary(prior) for side, prior in priors.items()} if priors else None
        emit(about | {"signer": signer, "record": record, "priors": summaries, "problems": problems})
    elif audit.problems:
        print_problems(audit)
    elif priors and isinstance(audit.statement, Market):
        print_market(audit, audit.statement, priors)
        if paths:
            say("", f"Wrote {paths[0]} and {paths[1]}")
            say_command("To solve it again:  ", f"exactcheck solve {typed(paths[0])} {typed(paths[1])}")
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
