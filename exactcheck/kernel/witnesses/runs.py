"""`run-witness`: a finding about Section 5, shown by one sequence at β = 1/2.

The records are those of the sequence's prefixes, as in an enumeration, and then the finding's name.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple, cast

from ..enumerations.sequences import may_follow, read_ratio
from ..enumerations.spelling import wrong_case
from ..enumerations.walk import Walk
from ..objections import Invalid, clip, require
from ..rationals import Rational, rational
from ..records import Fields, expect, read, spell
from . import run_findings as checks
from .coefficient import BETA
from .trace import State, Trace
from .witness import Values, Witness, listed, require_short

MAX_LENGTH = 50


class Finding(NamedTuple):
    title: str
    check: Callable[[Trace], Values]


FINDINGS = {
    "G-not-strict": Finding("G_b need not rise strictly", checks.G_not_strict),
    "negative-D": Finding("without K ≥ 1, 𝒟 can be negative on a regular sequence", checks.negative_D),
    "short-run-leaves-zero": Finding(
        "under Proposition 5.6 the short run can leave threshold 0", partial(checks.short_run_has_moved, before=0)
    ),
    "expansion-13-differs": Finding("expansion (13) need not be the short run's Ĥ", checks.expansion_13_differs),
    "raising-phi-changes-K": Finding("raising φ_0 alone does not keep K fixed", checks.raising_phi_changes_K),
    "minimiser-outside-lemma": Finding("constant φ with K > 1 need not output t ≥ 2", checks.minimiser_outside_lemma),
    "short-run-not-stationary": Finding(
        "under Proposition 5.9 the short run can leave threshold 0", partial(checks.short_run_has_moved, before=1)
    ),
    "changed-sequence-irregular": Finding(
        "Proposition 5.9's changed sequence can be irregular", checks.changed_sequence_irregular
    ),
    "no-ratio-to-lower": Finding(
        "the turning point can be b = 2, where Proposition 5.9's r* does not exist", checks.no_ratio_to_lower
    ),
    "last-residual-is-zero": Finding(
        "Proposition 5.9's Q_{k+2} can be 0 while the difference of the two Ĥ is not", checks.last_residual_is_zero
    ),
    "incomparable-at-one": Finding(
        "at t = 1 the long and short outputs can be incomparable", checks.incomparable_at_one
    ),
    "undominated-at-zero": Finding("an output at threshold 0 can be undominated", checks.undominated_at_zero),
}


class Example(Fields):
    finding: str
    alpha: str
    ratios: list[str]


class RunWitness(Witness):
    def __init__(self, claim: str) -> None:
        require_short(claim)
        self.example = example = read(claim, Example)
        require(example.finding in FINDINGS, f"unknown finding {clip(ascii(example.finding))}")
        require(1 <= len(example.ratios) <= MAX_LENGTH, f"a witness needs 1 to {MAX_LENGTH} ratios")
        self.alpha = rational(example.alpha)
        require(self.alpha > 0 or (self.alpha == 0 and example.finding == "G-not-strict"), "α must be positive")
        self.ratios = [read_ratio(name, self.alpha, rational) for name in example.ratios]
        require(all(may_follow(self.alpha, *pair) for pair in pairwise(self.ratios)), "the sequence is not regular")
        self.cases = len(self.ratios) + 1
        self.title = FINDINGS[example.finding].title
        self.words = f"As α = {example.alpha}, β = 1/2, r = {listed(example.ratios)} shows, {self.title}."

    def check_finding(self, records: list[str]) -> Values:
        long = [State(0, BETA / (1 + self.alpha))]
        short: list[State] = []
        walk = Walk(self.alpha, BETA, [*zip(self.example.ratios, self.ratios, strict=True)], cells=False, size=1000)
        for record in range(len(self.ratios)):
            line, _ = walk.case(tuple(range(record)), record)
            if records[record] != line:
                raise wrong_case(records[record], line, record)
            runs = walk.reach(tuple(range(record + 1)))
            for states, run in ((long, runs.long), (short, runs.short.run)):
                if run is None:
                    raise Invalid("a run fails", record)
                states.append(State(run.t, cast(Rational, run.y)))
        expect(records[-1], spell({"finding": self.example.finding}), self.cases - 1, "the closing record")
        return FINDINGS[self.example.finding].check(Trace(self.alpha, self.example.ratios, long, short))
