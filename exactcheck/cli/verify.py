"""Audit certificates: signature, digests, and every field of every record."""

from argparse import ArgumentParser, Namespace
from collections import Counter

from exactcheck.audit.audits import Audit
from exactcheck.audit.verify import Verification, verify
from exactcheck.display.words import plural
from exactcheck.kernel.claims import Tally, worst
from exactcheck.kernel.enumerations.enumeration import Enumeration

from .audits import as_json, print_details, print_exceptions, print_hypotheses, print_problems
from .coq import HELP, NOT_CHECKED, coq_json, coq_progress, established, print_coq
from .options import add_signers, add_workers
from .output import EXIT_CODES, emit, paragraph, progress_bar, say
from .overview import for_overview, print_overview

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
    parser.add_argument("--details", action="store_true", help="list every certificate, with its claim in full")


def print_certificates(audits: list[Audit], details: bool, every_problem: bool) -> None:
    width = min(40, max((len(audit.name) for audit in audits), default=0))
    for audit in audits:
        if audit.problems:
            print_problems(audit, every_problem)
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
    return ". Of the certificates, ".join(meanings)


def print_scope(audits: list[Audit], details: bool) -> None:
    """What the certificates that were listed one by one establish, and what they do not."""
    whole = [(audit, audit.statement) for audit in audits if audit.statement and not audit.problems]
    enumerations = [(audit, claim) for audit, claim in whole if isinstance(claim, Enumeration)]
    if enumerations:
        total = Tally()
        for audit, _ in enumerations:
            total.add(audit.tally)
        if not details:
            paragraph(f"Each enumeration claims, on every regular sequence over its ratios: {Enumeration.ASSERTS}")
        say("Cases under each hypothesis:")
        print_hypotheses(total)
        if total.counterexamples and all(c.given.beta != "1/2" for a, c in enumerations if a.tally.counterexamples):
            say("The paper asserts these statements at β = 1/2, so a counterexample at another β is no fault in it.")
    if not details and (steps := {step for _, claim in whole for step in claim.glue}):
        say(f"The identity certificates leave {plural(len(steps), 'distinct step')} to the reader.")
    for scope in dict.fromkeys(claim.scope for _, claim in whole):
        paragraph(scope)


def print_signers(audits: list[Audit]) -> None:
    """Trusted keys of one origin share a line."""
    signers = Counter(audit.signer for audit in audits if audit.signer)
    trusted: dict[str, list[str]] = {}
    for signer, count in signers.items():
        if signer.trusted:
            trusted.setdefault(signer.origin, []).append(f"{count:,} by {signer.key_name}")
        else:
            say(f"Signer of {plural(count, 'certificate')}: {signer.description}")
    for origin, keys in trusted.items():
        paragraph(f"Signed with {origin}: {', '.join(keys)}.", hanging="  ", widest=80)


def print_verdict(verification: Verification) -> None:
    verdict, opened = verification.verdict, sum(bool(audit.manifest) for audit in verification.certificates)
    checked = [plural(opened, "certificate"), plural(verification.cases, "record")]
    checked += [plural(len(verification.coq.theorems), "Coq theorem")] if verification.coq else []
    why = "" if verdict == "valid" else f"; {meaning(verification)}"
    say(f"{verdict.upper()}: {', '.join(checked)} checked{why}.")


def print_verification(verification: Verification, arguments: Namespace) -> None:
    audits, coq = verification.certificates, verification.coq
    details = arguments.details or len(audits) == 1
    overview = [] if details else for_overview(audits)
    in_overview = set(map(id, overview))
    listed = [audit for audit in audits if id(audit) not in in_overview]
    print_overview(overview)
    print_certificates(listed, details or bool(overview), arguments.details)
    if coq:
        print_coq(coq, arguments.details)
    if listed:
        say("")
    print_scope(listed, details or bool(overview))
    if not details:
        print_signers(audits)
        say("--details gives each claim in full, and the steps left to the reader.")
    if coq and coq.verdict == "valid":
        paragraph(established(coq))
    if coq and arguments.paths and not verification.found_coq_sources:
        paragraph("No copy of the Coq sources lies at or below PATH, so --coq took the package's own.")
    if not coq and (verification.found_coq_sources or not arguments.paths):
        paragraph(NOT_CHECKED)
    print_verdict(verification)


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
        print_verification(result, arguments)
    return EXIT_CODES[result.verdict]
