"""Audit certificates: signature, digests, and every field of every record."""

import os
from argparse import ArgumentParser, Namespace
from collections import Counter

from exactcheck.audit.coq.sources import PROJECT
from exactcheck.audit.verify import Audit, Verification, verify
from exactcheck.display.words import plural
from exactcheck.kernel.claims import Tally, worst
from exactcheck.kernel.enumerations.enumeration import Enumeration

from .audits import as_json, print_details, print_exceptions, print_hypotheses, print_problems
from .coq import HELP, NOT_CHECKED, coq_json, coq_progress, established, print_coq
from .options import add_signers, add_workers
from .output import EXIT_CODES, emit, paragraph, progress_bar, say

EXAMPLES = ("", "--coq", "shipped:proof-truncation", "my-certificate --signer sender.pub")

MEANINGS = {
    "valid": "every record checks, under a trusted signature",
    "invalid": "at least one certificate is wrong or damaged",
    "incomplete": "something is missing or undecided, so this is not a pass",
    "untrusted": "the mathematics checks, but a signature is missing or unknown; give --signer the sender's .pub file",
    "counterexample": "the records are right, and they contradict the claim",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="*", metavar="PATH", help="a certificate or a folder of them (default: the shipped set)"
    )
    add_signers(parser)
    add_workers(parser)
    parser.add_argument("--coq", action="store_true", help=HELP)
    parser.add_argument("--details", action="store_true", help="print every claim in full")


def print_certificates(audits: list[Audit], details: bool) -> None:
    width = min(40, max((len(audit.name) for audit in audits), default=0))
    for audit in audits:
        if audit.problems:
            print_problems(audit)
        elif details or not audit.statement:
            say(f"{audit.verdict.upper()}  {audit.name}")
        else:
            say(f"{audit.verdict.upper()}  {audit.name:{width}}  {audit.statement.title}")
        if details:
            print_details(audit)
        if audit.verdict != "invalid":
            print_exceptions(audit.tally)


def meaning(verification: Verification) -> str:
    """A fault in the Coq proofs is not laid on the certificates."""
    coq, verdicts = verification.coq, [audit.verdict for audit in verification.certificates]
    meanings = [MEANINGS[worst(verdicts)]] if verdicts or not coq else []
    if coq and coq.verdict != "valid":
        meanings.insert(0, "the Coq proofs were refused" if coq.verdict == "invalid" else "Coq's check did not finish")
    return ". Of the certificates, ".join(meanings) or "Coq accepts every proof"


def print_summary(verification: Verification, details: bool) -> None:
    audits = verification.certificates
    whole = [(audit, audit.statement) for audit in audits if audit.statement and not audit.problems]
    enumerations = [(audit, claim) for audit, claim in whole if isinstance(claim, Enumeration)]
    say("")
    if enumerations:
        total = Tally()
        for audit, _ in enumerations:
            total.add(audit.tally)
        if not details:
            paragraph(f"Each enumeration claims, on every regular sequence over its ratios: {Enumeration.ASSERTS}")
        say("Cases under each hypothesis:")
        print_hypotheses(total)
        if total.counterexamples and all(c.grid.beta != "1/2" for a, c in enumerations if a.tally.counterexamples):
            say("The paper asserts these statements at β = 1/2, so a counterexample at another β is no fault in it.")
    if not details:
        if proofs := [claim.glue for _, claim in whole if claim.glue]:
            steps = len({step for glue in proofs for step in glue})
            say(
                f"The identity certificates leave {plural(steps, 'distinct step')} to the reader; --details lists them."
            )
        for signer, count in Counter(audit.signer.description for audit in audits if audit.signer).items():
            say(f"Signer of {plural(count, 'certificate')}: {signer}")
    verdict, opened = verification.verdict, sum(bool(audit.manifest) for audit in audits)
    checked = [plural(opened, "certificate"), plural(verification.cases, "record")]
    checked += [plural(len(verification.coq.theorems), "Coq theorem")] if verification.coq else []
    say(f"{verdict.upper()}: {', '.join(checked)} checked; {meaning(verification)}.")
    scopes = dict.fromkeys(claim.scope for _, claim in (whole if details or not enumerations else enumerations))
    for scope in scopes:
        paragraph(scope)
    if verification.coq and verification.coq.verdict == "valid":
        paragraph(established(verification.coq))


def execute(arguments: Namespace) -> int:
    with progress_bar("verifying") as progress:
        result = verify(
            *arguments.paths,
            signers=arguments.signer,
            jobs=arguments.jobs,
            scheduler=arguments.scheduler,
            progress=progress,
            coq=arguments.coq,
            coq_progress=coq_progress,
        )
    if arguments.json:
        emit(
            {
                "verdict": result.verdict,
                "cases": result.cases,
                "certificates": list(map(as_json, result.certificates)),
            }
            | ({"coq": coq_json(result.coq)} if result.coq else {})
        )
    else:
        details = arguments.details or len(result.certificates) == 1
        print_certificates(result.certificates, details)
        if result.coq:
            print_coq(result.coq, arguments.details)
        print_summary(result, details)
        copies = (os.path.exists(os.path.join(path, "coq", PROJECT)) for path in arguments.paths)
        if not result.coq and (not arguments.paths or any(copies)):
            paragraph(NOT_CHECKED)
    return EXIT_CODES[result.verdict]
