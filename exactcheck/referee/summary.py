"""The verdict in five lines. A sentence appears only if the evidence for it reproduced in this run."""

from exactcheck.display.words import plural
from exactcheck.kernel.markets.market import Market
from exactcheck.parameters import parameter

from .evidence import Established
from .notes import Consequence
from .statuses import Finding, Row, in_order, listing

MAIN, LOWER_BOUND, UPPER_BOUND = "Theorem 1.1", "Theorem 5.12", "Theorem 6.2"
SECTION_6 = "Proposition 6.1"  # its rows begin here, and are the last
ROUTE = ("lemma_4_4_repaired", "theorem_5_12_by_algorithm_2")  # the Coq theorems that follow the paper's plan
STRICT = ("more_than_half",)
CHECKED_LETTER = "docs/report.md"


def truth(established: Established, rows: dict[str, Row]) -> str:
    if rows[MAIN].standing == "proved":
        more = " It also checked that SB > FB/2 whenever FB > 0, against the informal Theorem 1.1. We omit that proof."
        strict = more if established.proves(STRICT) else ""
        return (
            "The theorem is true: SB ≥ FB/2 for all priors on [0, 1], and no larger constant holds. Coq, a proof "
            "assistant, checked our proof, from the definition of a mechanism, with bounded payments for "
            f"the lower bound and finite priors for tightness.{strict}"
        )
    markets = max((piece.cases or 0 for piece in rows[LOWER_BOUND].evidence if piece.shows == "checked"), default=0)
    return (
        "We ship a proof of the theorem for the proof assistant Coq. It was not checked this time: the checked "
        f"letter is {CHECKED_LETTER} in exactcheck's source. Here SB ≥ FB/2 holds on all {markets:,} markets tried."
    )


def printed_proof(findings: list[Finding]) -> str:
    def places(consequence: Consequence) -> str:
        return listing(list(dict.fromkeys(f.subject for f in findings if f.consequence == consequence)))

    faults = {"breaks at": places("breaks the route"), "needs repairs in": places("local repair")}
    said = ", and ".join(f"{words} {numbers}" for words, numbers in faults.items() if numbers)
    return f"As printed, its argument {said}." if said else "We confirmed only minor faults in it."


def repaired_proof(established: Established, serious: list[Finding]) -> str:
    if not (established.proves(ROUTE) and all(finding.repair_checked for finding in serious)):
        return "We offer repairs. This time Coq has not checked that they complete the proof."
    return (
        "The paper's plan holds once it is repaired: Coq checked rounding, duality, a new ironing lemma and Algorithm "
        "2, each by our own proof. That route uses an induction of ours, and none of Propositions 5.1, 5.4, 5.6 and "
        "5.9 or Lemmas 5.7 and 5.8."
    )


def tightness(established: Established, rows: dict[str, Row], section_6: list[Row]) -> str:
    if all(row.standing == "proved" for row in section_6):
        return (
            "Its example is right. For the paper's own priors, and integrable payments, Coq checked the "
            "optimal rule, the formula for SB, and both orders of limits."
        )
    if rows[UPPER_BOUND].standing == "proved":
        return "Coq checked tightness on finite markets of our own, but not all of Section 6."
    claims = [audit.statement for audit in established.audits.values() if audit.verdict == "valid"]
    _, worst = min((claim.ratio, claim.title) for claim in claims if isinstance(claim, Market) and claim.ratio)
    return f"Its formulas hold on our samples, which is no proof. We certify {worst}."


def this_run(established: Established) -> str:
    valid = sum(audit.verdict == "valid" for audit in established.audits.values())
    of = "" if valid == len(established.audits) else f"{valid} of "
    count = plural(len(established.audits), "certificate")
    finite = f"Our program exactcheck also verified {of}{count}, which hold exact examples and identities."
    if established.coq is None:
        return f"{finite} It did not run Coq: {parameter('coq', True)} does."
    if established.coq.verdict != "valid":
        return f"{finite} Coq's check did not succeed, so no Coq theorem counts."
    return f"{finite} No program can check that Coq's statements say what the paper says."


def summarise(established: Established, statements: list[Row], findings: list[Finding], complete: bool) -> list[str]:
    rows = {row.number: row for row in statements}
    section_6 = statements[statements.index(rows[SECTION_6]) :]
    serious = in_order((f for f in findings if f.confirmed and f.consequence != "nothing"), statements)
    upper = [finding for finding in serious if rows[finding.subject] in section_6]
    lower = [finding for finding in serious if finding not in upper]
    no_verdict = "Some evidence did not reproduce, so this report gives no verdict on"
    second_half = tightness(established, rows, section_6) if complete else f"{no_verdict} Section 6."
    return [
        truth(established, rows) if complete else f"{no_verdict} the main theorem.",
        f"The first half, Sections 3 to 5, is on the lower bound. {printed_proof(lower)}",
        repaired_proof(established, lower),
        f"The second half, Section 6, is on tightness. {printed_proof(upper)} {second_half}",
        this_run(established),
    ]
