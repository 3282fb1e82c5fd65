"""The verdict in five lines. A sentence appears only if the evidence for it reproduced in this run."""

from collections.abc import Iterable

from exactcheck.display.words import plural
from exactcheck.kernel.markets.market import Market

from .evidence import Established
from .notes import Consequence
from .statuses import Finding, Row, in_order, listing

MAIN, LOWER_BOUND = "Theorem 1.1", "Theorem 5.12"
ROUTE = ("lemma_4_4_repaired", "theorem_5_12_by_algorithm_2")  # the Coq theorems that follow the paper's route
STRICT = ("more_than_half",)
CHECKED_LETTER = "docs/report.md"


def subjects(findings: Iterable[Finding]) -> list[str]:
    return list(dict.fromkeys(finding.subject for finding in findings))


def truth(established: Established, rows: dict[str, Row]) -> str:
    if rows[MAIN].standing == "proved":
        strict = " It also checked that SB > FB/2 whenever FB > 0." if established.proves(STRICT) else ""
        return (
            "The theorem is true: SB ≥ FB/2 for all priors on [0, 1], and no larger constant holds. Coq, a proof "
            f"assistant, checked our proof in this run, from the definition of a mechanism.{strict}"
        )
    markets = max((piece.cases or 0 for piece in rows[LOWER_BOUND].evidence if piece.shows == "checked"), default=0)
    claims = [audit.statement for audit in established.audits.values() if audit.verdict == "valid"]
    _, worst = min((claim.ratio, claim.title) for claim in claims if isinstance(claim, Market) and claim.ratio)
    shipped = (
        "We ship a proof of the theorem, SB ≥ FB/2, for the proof assistant Coq. The Coq proofs were not checked in "
        f"this run: the checked letter is {CHECKED_LETTER} in exactcheck's source. "
    )
    return (
        f"{shipped if rows[MAIN].coq else ''}In this run SB ≥ FB/2 holds on all {markets:,} markets tried, and we "
        f"certify {worst}."
    )


def printed_proof(established: Established, breaks: list[Finding]) -> str:
    if not breaks:
        return "This run confirms no finding that breaks the printed proof."
    places = [f"{n} ({', '.join(f.id for f in breaks if f.subject == n)})" for n in subjects(breaks)]
    broken = f"The proof as printed breaks at {listing(places)}."
    if not (established.theorems(ROUTE) and all(finding.coq for finding in breaks)):
        return broken
    if established.proves(ROUTE) and all(finding.repair_checked for finding in breaks):
        return (
            f"{broken} With that lemma repaired, and the local repairs, our assessment changes: the paper's own "
            "route holds. Coq checked that route, with our own proof of each step."
        )
    return f"{broken} We give repairs, with which our Coq sources follow the paper's own route to the theorem."


def smaller_faults(local: list[Finding], minor: list[Finding]) -> str:
    repairs = f"Local repairs are needed in {listing(subjects(local))}. " if local else ""
    return f"{repairs}We also list {plural(len(minor), 'minor point')}, on which nothing later depends."


def repairs(serious: list[Finding], rows: dict[str, Row]) -> str:
    """A place counts only if Coq has a theorem for every finding there."""
    by_hand = subjects(finding for finding in serious if not finding.coq)
    in_coq = [number for number in subjects(serious) if number not in by_hand]
    false = [number for number in in_coq if rows[number].standing == "refuted"]
    groups = {"a corrected": false, "our own proofs of": [n for n in in_coq if n not in false]}
    what = ", and ".join(f"{words} {listing(numbers)}" for words, numbers in groups.items() if numbers)
    rest = f" Our repair of {listing(by_hand)} has no machine-checked proof." if by_hand else ""
    if what and all(finding.repair_checked for finding in serious if finding.coq):
        return f"Coq checked {what}.{rest}"
    shipped = f" We ship Coq sources for {what}.{rest}" if what else ""
    return f"Coq checked no repair in this run.{shipped}"


def this_run(established: Established) -> str:
    valid = sum(audit.verdict == "valid" for audit in established.audits.values())
    passed = sum(isinstance(result, int) for result in established.results.values())
    runs = established.count("runs")
    of = "" if valid == len(established.audits) else f"{valid} of "
    finite = (
        f"This run verified {of}{plural(len(established.audits), 'certificate')} (files of exact calculations)"
        + (f", with {runs:,} runs of Algorithm 2 of which none fails," if runs else "")
        + f" and passed {plural(passed, 'check')} on finite samples."
    )
    if established.coq is None:
        return f"{finite} It did not run Coq: --coq does."
    if established.coq.verdict != "valid":
        return f"{finite} Coq's check did not succeed, so no Coq theorem counts."
    return f"{finite} Whether Coq's statements say what the paper says is for you to read."


def summarise(established: Established, statements: list[Row], findings: list[Finding], complete: bool) -> list[str]:
    def confirmed(consequence: Consequence) -> list[Finding]:
        return in_order((f for f in findings if f.consequence == consequence and f.confirmed), statements)

    rows = {row.number: row for row in statements}
    breaks, local = confirmed("breaks the route"), confirmed("local repair")
    no_verdict = "Some evidence did not reproduce, so this report gives no verdict on the main theorem."
    return [
        truth(established, rows) if complete else no_verdict,
        printed_proof(established, breaks),
        smaller_faults(local, confirmed("nothing")),
        repairs(breaks + local, rows),
        this_run(established),
    ]
