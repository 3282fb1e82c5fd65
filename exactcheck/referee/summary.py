"""The verdict in five lines. A sentence appears only if the evidence for it reproduced in this run."""

from collections.abc import Iterable

from exactcheck.display.words import plural
from exactcheck.kernel.markets.market import Market

from .evidence import Established
from .notes import Consequence
from .statuses import Finding, Row, listing

MAIN, LOWER_BOUND = "Theorem 1.1", "Theorem 5.12"


def subjects(findings: Iterable[Finding], rows: dict[str, Row]) -> list[str]:
    """In the paper's order."""
    return sorted({finding.subject for finding in findings}, key=list(rows).index)


def truth(established: Established, rows: dict[str, Row]) -> str:
    if rows[MAIN].standing == "proved":
        return (
            "The theorem is true: SB ≥ FB/2 for all priors on [0, 1], and no larger constant holds. Coq checked our "
            "own proof of it in this run, from the definition of a mechanism."
        )
    markets = max((piece.cases or 0 for piece in rows[LOWER_BOUND].evidence if piece.shows == "checked"), default=0)
    claims = [audit.statement for audit in established.audits.values() if audit.verdict == "valid"]
    _, worst = min((claim.ratio, claim.title) for claim in claims if isinstance(claim, Market) and claim.ratio)
    shipped = " Our Coq proof of it is shipped, and was not checked in this run." if rows[MAIN].coq else ""
    return (
        f"Nothing that we found contradicts the theorem, SB ≥ FB/2, but this run does not prove it.{shipped} The "
        f"bound holds on all {markets:,} markets tried, and we certify {worst}."
    )


def printed_proof(breaks: list[Finding], rows: dict[str, Row]) -> str:
    if not breaks:
        return "This run confirms no finding that breaks the printed proof."
    first = {finding.subject: finding for finding in reversed(breaks)}
    places = [f"{number}: {first[number].headline} ({first[number].id})" for number in subjects(breaks, rows)]
    return f"The printed proof does not hold as it stands. It breaks at {listing(places)}."


def smaller_faults(local: list[Finding], minor: list[Finding], rows: dict[str, Row]) -> str:
    repairs = f"Local repairs are needed in {listing(subjects(local, rows))}. " if local else ""
    return f"{repairs}We also list {plural(len(minor), 'minor point')}, on which nothing later depends."


def repairs(breaks: list[Finding], local: list[Finding], rows: dict[str, Row]) -> str:
    """A place counts only if Coq has a theorem for every finding there."""
    by_hand = subjects((finding for finding in breaks + local if not finding.coq), rows)
    groups = {
        "a proof that avoids": breaks,
        "replacement proofs of": [finding for finding in local if rows[finding.subject].standing != "refuted"],
        "a corrected": [finding for finding in local if rows[finding.subject].standing == "refuted"],
    }
    places = {words: [n for n in subjects(group, rows) if n not in by_hand] for words, group in groups.items()}
    what = "; ".join(f"{words} {listing(numbers)}" for words, numbers in places.items() if numbers)
    rest = f" Our repair of {listing(by_hand)} has no machine-checked proof." if by_hand else ""
    if what and all(finding.repair_checked for finding in breaks + local if finding.coq):
        return f"Coq checked these repairs: {what}.{rest}"
    shipped = f" We ship Coq sources for these: {what}.{rest}" if what else ""
    return f"Coq checked no repair in this run.{shipped}"


def this_run(established: Established) -> str:
    valid = sum(audit.verdict == "valid" for audit in established.audits.values())
    passed = sum(isinstance(result, int) for result in established.results.values())
    runs = established.count("runs")
    of = "" if valid == len(established.audits) else f"{valid} of "
    finite = (
        f"This run verified {of}{plural(len(established.audits), 'certificate')}"
        + (f", with {runs:,} runs of Algorithm 2 of which none fails," if runs else "")
        + f" and passed {plural(passed, 'check')} on finite samples."
    )
    if established.coq is None:
        return f"{finite} It did not run Coq: --coq does."
    if established.coq.verdict != "valid":
        return f"{finite} Coq's check did not succeed, so no Coq theorem counts."
    theorems = plural(len(established.coq.theorems), "theorem")
    return f"{finite} Coq checked {theorems}; whether they say what the paper says is for you to read."


def summarise(established: Established, statements: list[Row], findings: list[Finding], complete: bool) -> list[str]:
    def confirmed(consequence: Consequence) -> list[Finding]:
        return [finding for finding in findings if finding.consequence == consequence and finding.confirmed]

    rows = {row.number: row for row in statements}
    breaks, local = confirmed("breaks the route"), confirmed("local repair")
    no_verdict = "Some evidence did not reproduce, so this report gives no verdict on the main theorem."
    return [
        truth(established, rows) if complete else no_verdict,
        printed_proof(breaks, rows),
        smaller_faults(local, confirmed("nothing"), rows),
        repairs(breaks, local, rows),
        this_run(established),
    ]
