"""What this run established. A status comes only from a kernel verdict, from Coq's, or from a check that ran."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal

from exactcheck.audit.audits import OBJECTIONS, Audit
from exactcheck.audit.coq import CoqAudit
from exactcheck.audit.shipped import PREFIX
from exactcheck.certificate.shards import read_shard, unpack
from exactcheck.decimals import decimal
from exactcheck.errors import InputError, Unfinished
from exactcheck.kernel.enumerations.enumeration import Enumeration
from exactcheck.kernel.identities.lemmas import Proof
from exactcheck.kernel.markets.market import Market
from exactcheck.kernel.witnesses.markets import MarketWitness
from exactcheck.kernel.witnesses.witness import listed
from exactcheck.trade.arithmetic import Rational

from .check import Disagreement
from .listed_checks import CHECKS
from .notes import COUNTS, PLACEHOLDER, Entry, Enumerated, Witness
from .worked_examples import EXAMPLES, in_braces

Status = Literal["refuted", "gap", "proved", "checked", "cited", "unchecked"]
BY_COQ = "exactcheck verify --coq"


@dataclass(frozen=True)
class Evidence:
    shows: Status | None  # None if it settles only a part of the statement, or did not reproduce
    summary: str
    command: str
    reproduced: bool = True
    cases: int | None = None
    glue: tuple[str, ...] = ()
    table: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class Theorem:
    """A shipped Coq theorem."""

    name: str
    checked: bool  # in this run
    statement: str | None  # only if it was checked


@dataclass
class Established:
    """The audits of the pinned certificates, Coq's audit if it was asked for, and the checks that have run."""

    audits: dict[str, Audit]
    shipped_theorems: list[str] = field(default_factory=list)
    coq: CoqAudit | None = None
    results: dict[str, int | str] = field(default_factory=dict)  # of each check: its cases, or why it did not pass
    examples: dict[str, dict[str, str]] = field(default_factory=dict)  # the values of each worked example

    def valid(self, name: str) -> Audit | None:
        audit = self.audits.get(name)
        return audit if audit and audit.verdict == "valid" else None

    def count(self, cases: str, only: str | None = None) -> int:
        """The enumerated cases at β = 1/2 that met a hypothesis."""
        audits = filter(None, map(self.valid, [only] if only else self.audits))
        chosen = [a for a in audits if isinstance(a.statement, Enumeration) and a.statement.given.beta == "1/2"]
        return sum(audit.tally.counts[COUNTS[cases]] for audit in chosen)

    def theorems(self, names: tuple[str, ...]) -> list[Theorem]:
        """None of them unless all are shipped, since a part of the list need not say what the whole does."""
        accepted = self.coq.theorems if self.coq and self.coq.verdict == "valid" else []
        checked = {theorem.name: theorem.statement for theorem in accepted}
        shipped = set(names) <= set(self.shipped_theorems)
        return [Theorem(name, name in checked, checked.get(name)) for name in names if shipped]

    def proves(self, names: tuple[str, ...]) -> bool:
        theorems = self.theorems(names)
        return bool(theorems) and all(theorem.checked for theorem in theorems)


def missing(name: str) -> Evidence:
    summary = f"The certificate {name} is missing or does not verify."
    return Evidence(None, summary, f"exactcheck verify {PREFIX}{name}", False)


def certificate(established: Established, name: str, counts: bool) -> Evidence:
    audit, command = established.valid(name), f"exactcheck verify {PREFIX}{name}"
    if not (audit and (claim := audit.statement)):
        return missing(name)
    if isinstance(claim, Market):
        return Evidence("checked" if counts else None, f"Certified: {claim.title}.", command, cases=1)
    return Evidence("proved" if counts and isinstance(claim, Proof) else None, claim.words, command, glue=claim.glue)


def enumerated(established: Established, source: Enumerated) -> Evidence:
    command = f"exactcheck verify {PREFIX}{source.only}" if source.only else "exactcheck verify"
    if cases := established.count(source.cases, source.only):
        return Evidence("checked", f"In the certified enumerations: {source.holds}", command, cases=cases)
    return Evidence(None, f"Not exercised by any certificate that verifies: {source.holds}", command, False)


def live(established: Established, name: str, command: str, shows: Status | None) -> Evidence:
    """A check that runs now, outside the kernel."""
    if name not in established.results:
        try:
            established.results[name] = CHECKS[name].run() or "no case met the hypothesis"
        except (Disagreement, Unfinished) as error:
            established.results[name] = f"it does not hold at {error}"
    result, described = established.results[name], CHECKS[name].text
    if isinstance(result, str):
        return Evidence(None, f"{described} This check did not pass: {result}.", command, False)
    return Evidence(shows, described, command, cases=result)


def for_statement(established: Established, entry: Entry) -> list[Evidence]:
    command = f'exactcheck referee --only "{entry.number}"'
    pieces = [certificate(established, name, True) for name in entry.certificates]
    pieces += [live(established, name, command, "checked") for name in entry.checks]
    pieces += [enumerated(established, entry.enumerated)] if entry.enumerated else []
    pieces += [certificate(established, name, False) for name in entry.related]
    if entry.cited:
        pieces.append(Evidence("cited", f"Taken from {entry.cited}, as the paper cites it.", command))
    if established.proves(entry.coq):
        pieces.insert(0, Evidence("proved", "Coq checked our proof of it in this run.", BY_COQ))
    return pieces


def priors_in(audit: Audit, witness: MarketWitness) -> dict[str, str]:
    """Each market's two priors, as the kernel reads them from the records."""
    shards = audit.manifest.shards if audit.manifest else []
    records = (line for shard in shards for line in unpack(read_shard(audit.folder, shard), shard))
    priors = {}
    for n, market in enumerate(witness.markets, 1):
        solved = market.solved(list(islice(records, market.cases)), 0)
        for side, prior in ("seller", solved.seller), ("buyer", solved.buyer):
            priors[f"{side} {n}"] = in_braces(sorted(prior.items()))
    return priors


def values_of(audit: Audit) -> dict[str, str]:
    """What the kernel recomputed, and the inputs that it took from the claim."""
    claim, values = audit.statement, {}
    example = getattr(claim, "example", None)
    if isinstance(claim, MarketWitness):
        values = dict.fromkeys(("α", "parameter"), claim.example.parameter) | priors_in(audit, claim)
    elif ratios := getattr(example, "ratios", None):
        values = {"α": getattr(example, "alpha", ""), "r": listed("∞" if r == "inf" else r for r in ratios)}
    return values | audit.tally.values


def filled_in(witness: Witness, values: dict[str, str], finding: str, command: str) -> Evidence:
    """The witness's text and table, with the values that this run recomputed."""

    def value(placeholder: re.Match[str]) -> str:
        rounded, key = placeholder.groups()
        try:
            return (decimal(Rational(values[key])) if rounded else values[key]).replace("-", "−")
        except (KeyError, ValueError):
            lacks = f"{witness.certificate or witness.example} has no {'number' if rounded else 'value'}"
            raise InputError(
                f"findings.toml, {finding}: {lacks} {placeholder[0]}; it has {', '.join(values)}"
            ) from None

    table = tuple(tuple(PLACEHOLDER.sub(value, cell) for cell in row) for row in witness.table)
    return Evidence(None, PLACEHOLDER.sub(value, witness.text), command, table=table)


def for_finding(established: Established, witness: Witness, finding: str) -> Evidence:
    command = f"exactcheck referee --only {finding}"
    if witness.check:
        return live(established, witness.check, command, None)
    if name := witness.example:
        try:
            if name not in established.examples:
                established.examples[name] = {key: str(value) for key, value in EXAMPLES[name]().items()}
        except Disagreement as error:
            return Evidence(None, f"The example {name} did not reproduce: {error}.", command, False)
        return filled_in(witness, established.examples[name], finding, command)
    name = str(witness.certificate)
    if audit := established.valid(name):
        with suppress(*OBJECTIONS):  # its files may have changed since the audit
            return filled_in(witness, values_of(audit), finding, f"exactcheck verify {PREFIX}{name}")
    return missing(name)
