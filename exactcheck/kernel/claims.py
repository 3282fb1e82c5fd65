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
    faults: dict[str, str] = field(default_factory=dict)  # each way in which the claim fails, and its first case
    counts: Counter[str] = field(default_factory=Counter)
    smallest: Least | None = None
    values: dict[str, str] = field(default_factory=dict)

    def add(self, later: "Tally") -> None:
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

    cases: int  # how many records the claim calls for
    title: str  # the claim in one line
    words: str  # the claim in full
    scope: str  # what a valid certificate does not establish
    glue: tuple[str, ...] = ()  # steps left to the reader
    divisible = False  # whether `check` may start at any record
    light = True  # whether starting there is cheap, even before the earlier records have been accepted

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        """Check the records numbered `first` onwards, or raise Invalid or Undecided."""
        raise NotImplementedError

    def verdict(self, tally: Tally) -> Verdict:
        if tally.undecided or tally.cases != self.cases:
            return "incomplete"
        return "counterexample" if tally.counterexamples else "valid"


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict that wins. Nothing checked is not a pass."""
    return min(verdicts, key=WORST_FIRST.index, default="incomplete")
