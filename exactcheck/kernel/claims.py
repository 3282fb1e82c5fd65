"""What every kind of certificate has in common: a claim, a tally of what was checked, and a verdict."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from .rationals import Rational

Verdict = Literal["invalid", "incomplete", "counterexample", "untrusted", "valid"]
WORST_FIRST: tuple[Verdict, ...] = ("invalid", "incomplete", "counterexample", "untrusted", "valid")


class Least(NamedTuple):
    """A smallest value, known to lie in [low, high], and the case that has it."""

    low: Rational
    high: Rational
    case: str


@dataclass
class Tally:
    """What a stretch of records established."""

    cases: int = 0
    undecided: int = 0
    counterexamples: int = 0
    faults: dict[str, str] = field(default_factory=dict)  # This maps each way of failing to its first case.
    counts: Counter[str] = field(default_factory=Counter)
    smallest: Least | None = None  # An enumeration gives its least 𝒟 among the cases with K ≥ 1.
    values: dict[str, str] = field(default_factory=dict)  # These are shown to the reader, and decide nothing.

    def add(self, later: "Tally") -> None:
        """Count in a stretch that comes later. Where both name a case, the earlier one stays."""
        self.cases += later.cases
        self.undecided += later.undecided
        self.counterexamples += later.counterexamples
        self.faults = later.faults | self.faults
        self.counts.update(later.counts)
        self.values.update(later.values)
        if later.smallest and (not self.smallest or later.smallest.low < self.smallest.low):
            self.smallest = later.smallest


class Claim:
    """One kind of statement. A subclass is built from the JSON of a manifest's claim, which it validates."""

    cases: int  # The claim calls for exactly this many records.
    title: str  # This states the claim in one line.
    words: str  # This states it in full.
    scope: str  # This says what a valid certificate does not establish.
    glue: tuple[str, ...] = ()  # These steps of the argument are left to the reader.
    divisible = False  # If true, `check` takes any stretch of the records. Otherwise it needs them all at once.
    light = True  # If false, a stretch can be costly to reach, so the earlier records should be accepted first.

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        """Check the records numbered `first` onwards, or raise Invalid or Undecided.

        If the claim is divisible, every line is read before Undecided is raised. So the worst outcome of the
        stretches is the same wherever they are cut.
        """
        raise NotImplementedError

    def verdict(self, tally: Tally) -> Verdict:
        if tally.undecided or tally.cases != self.cases:
            return "incomplete"
        return "counterexample" if tally.counterexamples else "valid"


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict that wins. Nothing checked is not a pass."""
    return min(verdicts, key=WORST_FIRST.index, default="incomplete")
