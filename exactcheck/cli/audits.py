"""An audit in words and in JSON."""

from exactcheck.audit.audits import Audit
from exactcheck.display.numbers import with_decimal
from exactcheck.display.words import plural
from exactcheck.kernel.claims import Tally
from exactcheck.kernel.enumerations.enumeration import COPIES, DOMINANCE, RUNS, TRUNCATION
from exactcheck.trade.arithmetic import Enclosure

from .output import paragraph, say, table

HYPOTHESES = {
    RUNS: "runs of Algorithm 2 (Theorem 5.10)",
    TRUNCATION: "threshold-stationary with K ≥ 1 (𝒟 ≥ 0)",
    DOMINANCE[0]: "output t ≥ 2, under Proposition 5.6",
    DOMINANCE[1]: "output t ≥ 2, under Proposition 5.9 only",
    DOMINANCE[2]: "output t ≥ 2, beyond both",
    COPIES: "ending in a copy step",
}


def print_problems(audit: Audit, every: bool = False) -> None:
    shown = audit.problems if every else audit.problems[:5]
    for problem in shown:
        place = [audit.name, problem.file, f"line {problem.line}" if problem.line else None]
        say(f"{problem.verdict.upper()}  {', '.join(filter(None, place))}")
        say(*(f"  {line}" for line in problem.message.split("\n")))
    if more := len(audit.problems) - len(shown):
        say(f"  and {plural(more, 'more problem')}, which `verify --details` lists")


def print_details(audit: Audit) -> None:
    if audit.statement:
        paragraph(audit.statement.words, "  claim:  ")
    if audit.signer:
        paragraph(audit.signer.description, "  signer: ")
    if audit.statement and not audit.problems:
        for name, value in audit.tally.values.items():
            paragraph(f"{name}: {value}", "  ", "    ")
        if audit.statement.glue:
            say(f"  {plural(len(audit.statement.glue), 'step')} left to the reader:")
        for number, step in enumerate(audit.statement.glue, 1):
            paragraph(step, f"    {number}. ")


def print_exceptions(tally: Tally) -> None:
    if tally.undecided:
        say(f"  {plural(tally.undecided, 'case')} undecided in ball arithmetic, which is not a pass")
    if tally.counterexamples:
        say(f"  {plural(tally.counterexamples, 'counterexample')} to the claim. The first of each kind:")
        say(*(f"    {case}: {fault}" for fault, case in sorted(tally.faults.items())))


def print_hypotheses(tally: Tally) -> None:
    rows = [
        (label, f"{tally.counts[key]:,}" if tally.counts[key] else "not exercised") for key, label in HYPOTHESES.items()
    ]
    if least := tally.smallest:
        rows.append(
            (
                "smallest 𝒟 under its hypothesis",
                f"{with_decimal(Enclosure(least.low, least.high), 30)} at {least.case}",
            )
        )
    table(rows, "  ")


def as_json(audit: Audit) -> dict[str, object]:
    least = audit.tally.smallest
    return {
        "name": audit.name,
        "kind": audit.kind,
        "claim": audit.claim,
        "verdict": audit.verdict,
        "cases": audit.cases,
        "signer": audit.signer and audit.signer.description,
        "counts": dict(audit.tally.counts),
        "smallest_D": least and (least.low if least.low == least.high else [least.low, least.high]),
        "undecided": audit.tally.undecided,
        "counterexamples": audit.tally.counterexamples,
        "faults": audit.tally.faults,
        "values": audit.tally.values,
        "glue": audit.statement.glue if audit.statement else [],
        "problems": [{"message": p.message, "file": p.file, "line": p.line} for p in audit.problems],
    }
