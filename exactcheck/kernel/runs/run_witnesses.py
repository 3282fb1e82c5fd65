"""Findings about Section 5, each shown by one sequence at β = 1/2.

The records are those of the sequence's prefixes, as in an enumeration, and then the finding's name.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

from ..balls import Real
from ..claims import Claim, Tally
from ..enumerations.cases import Prefix, empty_prefix, order, spell_exact, wrong_case
from ..enumerations.sequences import may_follow
from ..enumerations.steps import SUCCESS, Ratio, Step, base_flat, read_ratio
from ..objections import Invalid, clip, require, require_equal
from ..rationals import Rational, rational
from ..records import Fields, expect, read, spell

MAX_LENGTH, MAX_CLAIM_CHARACTERS = 50, 2000
HALF = Rational(1, 2)


class Example(Fields):
    finding: str
    alpha: str
    ratios: list[str]


class Trace(NamedTuple):
    """Both runs on r_1..r_{k+1}, neither of which fails."""

    alpha: Rational
    ratios: list[Ratio]
    prefix: Prefix  # before the last step
    long: Step
    short: Step
    before: int  # the long threshold at b = k+1
    short_before: int  # the short threshold at b = k


Values = dict[str, object]


def D_and_K(trace: Trace) -> tuple[Real, Real]:
    stationary = trace.prefix.stationary
    if stationary is None:
        raise Invalid("the run is not threshold-stationary on two or more ratios")
    return stationary.D, stationary.long.after(trace.alpha, HALF, trace.ratios[-1].growth).x


def negative_D(trace: Trace) -> Values:
    D, K = D_and_K(trace)
    require(D < 0 and K < 1, f"𝒟 = {clip(D)} and K = {clip(K)}")
    return {"𝒟": D, "K": K}


def short_run_has_moved(before: int) -> Callable[[Trace], Values]:
    def check(trace: Trace) -> Values:
        require(trace.before == before and trace.long[1] >= 2, "the long run is outside the proposition's case")
        require(trace.short_before > 0, "the short run is still at threshold 0 at b = k")
        return {"long threshold at b = k+2": trace.long[1], "short threshold at b = k": trace.short_before}

    return check


def minimiser_outside_lemma(trace: Trace) -> Values:
    _, K = D_and_K(trace)
    steps = pairwise(rational(ratio.name) for ratio in trace.ratios)
    require(all(trace.alpha * (r - later) == 1 + trace.alpha for r, later in steps), "φ is not constant")
    require(K > 1 and trace.long[1] < 2, "the output is not one with K > 1 and t < 2")
    return {"K": K, "t": trace.long[1]}


def changed_sequence_irregular(trace: Trace) -> Values:
    """The proof lowers the last ratio until the short run's recursion (7) gives exactly 1."""
    stationary, alpha = trace.prefix.stationary, trace.alpha
    if stationary is None or trace.long[1] != 1 or trace.short[1] != 0:
        raise Invalid("this is not a turning point at which the short run stays at threshold 0")
    short = stationary.short
    without_mass = short.after(alpha, HALF, Rational(1)).x
    require(without_mass < 1, "no last ratio makes the short run's x equal 1")
    changed = HALF * short.F / ((1 + alpha) * (short.b + 1) * (1 - without_mass))
    require(alpha * (rational(trace.ratios[-2].name) - changed) > 1 + alpha, "the changed sequence is regular")
    return {"the last ratio becomes": changed}


def incomparable_at_one(trace: Trace) -> Values:
    (_, t, y, _, _), (_, short_t, short_y, _, _) = trace.long, trace.short
    require(trace.before == 1 == t, "the long run is not at threshold 1 on its last two steps")
    require(order(t, y, short_t, short_y) == "incomparable", "the outputs are comparable")
    return {"long (t, y)": f"({t}, {y})", "short (t, y)": f"({short_t}, {short_y})"}


def undominated_at_zero(trace: Trace) -> Values:
    """Only (y′; r_1) could dominate (y; 0, r_1). Its threshold is b−1, which the test forbids if α·r_1 ≥ 1+α."""
    require(len(trace.ratios) == 1 and trace.long[1] == 0, "the output is not of the form (y; 0, r_1)")
    rent = trace.ratios[0].rent
    require(rent is None or rent >= 1 + trace.alpha, "the virtual-value test does not rule out the state (y′; r_1)")
    return {"output": f"({trace.long[2]}; 0, {trace.ratios[0].name})"}


def G_not_strict(trace: Trace) -> Values:
    G_1 = 1 / (1 + trace.alpha)
    G_2 = base_flat(trace.alpha, Rational(1)).after(trace.alpha, Rational(1), trace.ratios[0].growth).x
    require(len(trace.ratios) == 1 and G_2 <= G_1, "G_2 > G_1, or there is more than one ratio")
    return {"G_1": G_1, "G_2": G_2}


FINDINGS: dict[str, tuple[str, Callable[[Trace], Values]]] = {
    "negative-D": ("without K ≥ 1, 𝒟 can be negative on a regular sequence", negative_D),
    "short-run-leaves-zero": ("under Proposition 5.6 the short run can leave threshold 0", short_run_has_moved(0)),
    "minimiser-outside-lemma": ("constant φ with K > 1 need not output t ≥ 2", minimiser_outside_lemma),
    "short-run-not-stationary": ("under Proposition 5.9 the short run can leave threshold 0", short_run_has_moved(1)),
    "changed-sequence-irregular": ("Proposition 5.9's changed sequence can be irregular", changed_sequence_irregular),
    "incomparable-at-one": ("at t = 1 the long and short outputs can be incomparable", incomparable_at_one),
    "undominated-at-zero": ("an output at threshold 0 can be undominated", undominated_at_zero),
    "G-not-strict": ("G_b need not rise strictly", G_not_strict),
}


class RunWitness(Claim):
    scope = "A witness establishes its one finding, and nothing about the paper's main theorem."

    def __init__(self, claim: str) -> None:
        require(len(claim) <= MAX_CLAIM_CHARACTERS, f"the claim is longer than {MAX_CLAIM_CHARACTERS:,} characters")
        self.example = example = read(claim, Example)
        require(example.finding in FINDINGS, f"unknown finding {clip(ascii(example.finding))}")
        require(1 <= len(example.ratios) <= MAX_LENGTH, f"a witness needs 1 to {MAX_LENGTH} ratios")
        self.alpha = rational(example.alpha)
        require(self.alpha > 0 or (self.alpha == 0 and example.finding == "G-not-strict"), "α must be positive")
        self.ratios = [
            read_ratio(name if name == "inf" else str(rational(name)), self.alpha) for name in example.ratios
        ]
        require(all(may_follow(self.alpha, *pair) for pair in pairwise(self.ratios)), "the sequence is not regular")
        self.cases = len(self.ratios) + 1
        self.title = FINDINGS[example.finding][0]
        self.words = f"As α = {example.alpha}, β = 1/2, r = ({', '.join(example.ratios)}) shows, {self.title}."

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        held = list(lines)
        require_equal("the number of records", len(held), self.cases)
        following = empty_prefix(self.alpha, HALF)
        thresholds = [(0, 0)]
        for record, ratio in enumerate(self.ratios):
            prefix = following
            expected, _, long, short = prefix.case(ratio, spell_exact)
            if held[record] != expected:
                raise wrong_case(held[record], expected, record)
            require(long[0] in SUCCESS and short[0] in SUCCESS, "a run fails", record)
            thresholds.append((long[1], short[1]))
            following = prefix.extend(ratio, long, short)
        finding = self.example.finding
        expect(held[-1], spell({"finding": finding}), self.cases - 1, "the closing record")
        values = FINDINGS[finding][1](Trace(self.alpha, self.ratios, prefix, long, short, *thresholds[-2]))
        return Tally(cases=self.cases, values={name: clip(value) for name, value in values.items()})
