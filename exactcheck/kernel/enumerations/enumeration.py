"""An enumeration is valid when its lines are, byte for byte, the ones that the claim determines."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise

from flint import ctx

from ..balls import PRECISIONS, Real, cell, decide, real, spell_cell
from ..claims import Claim, Least, Tally
from ..objections import Undecided, clip, require
from ..rationals import Rational, rational
from ..records import Fields, read
from .cases import Case, Facts, Prefix, Spell, empty_prefix, spell_exact, wrong_case
from .sequences import Sequences
from .steps import SUCCESS, Ratio, read_ratio

MAX_RATIOS = 1000
MAX_LENGTH = 2000
MAX_WEIGHT = 500_000  # length × characters of α, β and the longest ratio: it bounds the size of a record
MAX_BREADTH = 900_000  # ratios × those characters: it bounds the work of reading a claim
LIGHT = 200_000  # length² × those characters, up to which reaching the deepest case is cheap

# The names under which cases are counted. DOMINANCE is indexed by the threshold before the last step.
RUNS, TRUNCATION, COPIES = "theorem_5_10", "truncation_inequality", "copy_steps"
DOMINANCE = ("proposition_5_6", "proposition_5_9", "beyond_both")


class Grid(Fields):
    alpha: str
    beta: str
    ratios: list[str]
    max_length: int


class Enumeration(Claim):
    """Every regular sequence over the ratios, in exact rationals."""

    ASSERTS = (
        "Algorithm 2 does not fail; 𝒟 ≥ 0 if the run is threshold-stationary and K ≥ 1; "
        "and a long output with t ≥ 2 is dominated by the short output."
    )
    divisible = True
    balls = False
    scope = "A finite check is evidence: it establishes nothing about other α, other ratios or longer sequences."

    def __init__(self, claim: str) -> None:
        self.grid = grid = read(claim, Grid)
        require(1 <= len(grid.ratios) <= MAX_RATIOS, f"a claim needs 1 to {MAX_RATIOS:,} ratios")
        require(1 <= grid.max_length <= MAX_LENGTH, f"max_length must be 1 to {MAX_LENGTH:,}")
        characters = len(grid.alpha) + len(grid.beta) + max(map(len, grid.ratios))
        weight, breadth = grid.max_length * characters, len(grid.ratios) * characters
        require(weight <= MAX_WEIGHT, f"length × characters is {weight:,}; the limit is {MAX_WEIGHT:,}")
        require(breadth <= MAX_BREADTH, f"ratios × characters is {breadth:,}; the limit is {MAX_BREADTH:,}")
        self.light = grid.max_length * weight <= LIGHT
        require(self.light or not self.balls, f"in balls, length² × characters is limited to {LIGHT:,}")
        require(len(set(grid.ratios)) == len(grid.ratios), "a ratio is listed twice")
        if not self.balls:
            for name in (grid.alpha, grid.beta, *(name for name in grid.ratios if name != "inf")):
                rational(name)
        self.sequences = decide(self.validated_sequences)
        self.cases = self.sequences.count

        at = f"α = {clip(grid.alpha)}, β = {clip(grid.beta)}"
        self.title = f"{at}: {self.cases:,} regular sequences to length {grid.max_length}"
        self.title += ", in balls" if self.balls else ""
        self.words = (
            f"At {at}, on each of the {self.cases:,} regular sequences of length 1 to {grid.max_length} over "
            f"{{{', '.join(map(clip, grid.ratios))}}}: {self.ASSERTS}"
        )

    def inputs(self) -> tuple[Real, Real, list[Ratio]]:
        """The claim's numbers, with the irrational ones enclosed at the current precision."""
        alpha, beta = real(self.grid.alpha), real(self.grid.beta)
        require(alpha >= 0, "α must not be negative")
        require(0 < beta <= 1, "β must lie in (0, 1]")
        return alpha, beta, [read_ratio(name, alpha) for name in self.grid.ratios]

    def validated_sequences(self) -> Sequences:
        alpha, _, ratios = self.inputs()
        require(all(low.growth > high.growth for low, high in pairwise(ratios)), "the ratios must ascend")
        return Sequences(alpha, ratios, self.grid.max_length)

    def names_at(self, index: int) -> str:
        return ",".join(self.grid.ratios[i] for i in self.sequences.at(index))

    def derive(self, index: int) -> Iterator[tuple[Case, Prefix]]:
        """The cases from number `index` on, each with the prefix that it extends."""
        alpha, beta, ratios = self.inputs()
        spell: Spell = spell_cell if self.balls else spell_exact
        least, max_length = self.sequences.least, self.grid.max_length
        *ancestors, start = self.sequences.at(index)
        prefix, stack = empty_prefix(alpha, beta), []
        for i in ancestors:
            stack.append((prefix, i + 1))
            prefix = prefix.extend(ratios[i], *prefix.case(ratios[i], str)[2:])
        stack.append((prefix, start))
        while stack:
            prefix, start = stack.pop()
            for i in range(start, len(ratios)):
                case = prefix.case(ratios[i], spell)
                yield case, prefix
                if len(stack) + 1 < max_length:
                    stack += (prefix, i + 1), (prefix.extend(ratios[i], case[2], case[3]), least[i])
                    break

    def restart(self, index: int) -> tuple[tuple[Case, Prefix], Iterator[tuple[Case, Prefix]]]:
        def attempt() -> tuple[tuple[Case, Prefix], Iterator[tuple[Case, Prefix]]]:
            derived = self.derive(index)
            return next(derived), derived

        try:
            return decide(attempt)
        except Undecided as error:
            raise Undecided(f"ratios ({clip(self.names_at(index))}): {error}") from None

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        seen: list[Facts | None] = []
        margins: list[tuple[Rational, Rational, int]] = []
        derived: Iterator[tuple[Case, Prefix]] = iter(())
        with ctx.workprec(PRECISIONS[0]):
            for index, found in enumerate(lines, first):
                if self.balls and found.endswith('"undecided"}') and found == self.undecided_record(index):
                    seen.append(None)
                    derived = iter(())
                    continue
                try:
                    case, prefix = next(derived)
                except (Undecided, StopIteration):
                    require(index < self.cases, f"the claim has only {self.cases:,} cases", index)
                    (case, prefix), derived = self.restart(index)
                expected, facts, _, _ = case
                if self.balls and index == 0:  # cells alone would also fit a claim that differs by 10^−20
                    expected = f'{expected[:-1]},"alpha":"{self.grid.alpha}","beta":"{self.grid.beta}"}}'
                if found != expected:
                    raise wrong_case(found, expected, index)
                seen.append(facts)
                if facts[4] is not None and prefix.stationary:
                    D = prefix.stationary.D
                    low, high = (D, D) if isinstance(D, Rational) else decide(partial(cell, D))
                    margins.append((low, high, index))
        return self.tally(seen, margins, first)

    def undecided_record(self, index: int) -> str | None:
        return f'{{"r":"{self.names_at(index)}","step":"undecided"}}' if index < self.cases else None

    def tally(self, seen: list[Facts | None], margins: list[tuple[Rational, Rational, int]], first: int) -> Tally:
        tally = Tally(cases=len(seen))
        at = f"α = {clip(self.grid.alpha)}, ratios"
        for facts, count in Counter(seen).items():  # in order of first appearance
            if facts is None:
                tally.undecided = count
                continue
            kind, before, past_one, comparison, holds = facts
            compared = kind in SUCCESS and past_one
            tally.counts[RUNS] += count
            tally.counts[COPIES] += count * (kind == "copy")
            tally.counts[TRUNCATION] += count * (holds is not None)
            # Propositions 5.6 and 5.9 assume α > 0.
            tally.counts[DOMINANCE[2 if self.grid.alpha == "0" else before]] += count * compared
            fault = (
                "Algorithm 2 fails" if kind not in SUCCESS
                else "𝒟 < 0 although K ≥ 1" if holds is False
                else "the short run fails" if compared and comparison is None
                else f"the long output is {comparison}, not dominated" if compared and comparison != "dominated"
                else None
            )  # fmt: skip
            if fault:
                names = clip(self.names_at(first + seen.index(facts)))
                tally.add(Tally(counterexamples=count, faults={fault: f"{at} ({names})"}))
        if margins:
            low, high, index = min(margins)
            tally.smallest = Least(low, high, f"{at} ({clip(self.names_at(index))})")
        return tally


class BallEnumeration(Enumeration):
    """The same claim where inputs may be irrational, so that records hold enclosures."""

    balls = True
