"""An enumeration is valid when its lines are, byte for byte, the ones that the claim determines."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

from flint import ctx

from ..balls import PRECISIONS, Real, cell, decide, real, spell_cell
from ..claims import Claim, Least, Tally
from ..objections import Invalid, Undecided, clip, require
from ..rationals import Rational, rational
from ..records import Fields, read
from .cases import Case, Facts, Prefix, empty_prefix, wrong_case
from .sequences import Sequences
from .steps import FAILED_EARLIER, SUCCESS, Ratio, read_ratio

MAX_RATIOS = 1000
MAX_LENGTH = 2000
MAX_WEIGHT = 500_000  # length × characters of α, β and the longest ratio: it bounds the size of a record
MAX_BREADTH = 900_000  # ratios × those characters: it bounds the work of reading a claim
LIGHT = 200_000  # length² × those characters, up to which reaching the deepest case is cheap
THRESHOLD_MEMORY, TAIL_MEMORY = 10**6, 45 * 10**6  # roughly, the bytes that remembered results may take

# The names under which cases are counted. PROPOSITIONS goes by the threshold before the last step.
RUNS, TRUNCATION, COPIES = "theorem_5_10", "truncation_inequality", "copy_steps"
PROPOSITIONS: dict[int | None, str] = {0: "proposition_5_6", 1: "proposition_5_9"}
BEYOND = "beyond_both"
DOMINANCE = (*PROPOSITIONS.values(), BEYOND)

UNDECIDED = Facts("undecided", None, 0, None, None, False)


class Grid(Fields):
    alpha: str
    beta: str
    ratios: list[str]
    max_length: int


def fault(facts: Facts) -> str | None:
    """How a case contradicts the claim, if it does."""
    if facts.kind not in SUCCESS:
        return "Algorithm 2 fails"
    if facts.D_is_negative:
        return "𝒟 < 0 although K ≥ 1"
    if facts.t < 2 or facts.order == "dominated":
        return None
    return f"the long output is {facts.order}, not dominated" if facts.order else "the short run fails"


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
        self.light, self.weight = grid.max_length * weight <= LIGHT, weight
        self.roots: dict[int, tuple[Prefix, list[Ratio]]] = {}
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

    def excess(self, index: int) -> Invalid:
        return Invalid(f"the claim has only {self.cases:,} cases", index)

    def root(self) -> tuple[Prefix, list[Ratio]]:
        """The empty prefix and the ratios, at the current precision. What they remember serves later stretches too."""
        if ctx.prec not in self.roots:
            alpha, beta, ratios = self.inputs()
            size = self.weight + ctx.prec
            spell: Callable[[Any], str] = spell_cell if self.balls else Rational.__str__  # a quarter faster than `str`
            thresholds, tails = THRESHOLD_MEMORY // size, TAIL_MEMORY // (size * (len(ratios) + 3))
            self.roots[ctx.prec] = empty_prefix(alpha, beta, spell, thresholds, tails), ratios
        return self.roots[ctx.prec]

    def derive(self, index: int) -> Iterator[Case]:
        """The cases from number `index` on. To ask for one past the last is invalid."""
        least, max_length = self.sequences.least, self.grid.max_length
        if index >= self.cases:
            raise self.excess(index)
        *ancestors, start = self.sequences.at(index)
        (prefix, ratios), stack = self.root(), []
        for i in ancestors:
            stack.append((prefix, i + 1))
            prefix = prefix.extend(ratios[i], prefix.long.step(ratios[i]) if prefix.long else FAILED_EARLIER)
        stack.append((prefix, start))
        while stack:
            prefix, start = stack.pop()
            if len(stack) + 1 == max_length:
                for ratio in ratios[start:]:
                    yield prefix.case(ratio)
            elif start < len(ratios):
                yield (case := prefix.case(ratios[start]))
                stack += (prefix, start + 1), (prefix.extend(ratios[start], case.long), least[start])
        raise self.excess(self.cases)

    def expected(self, lines: Iterable[str], first: int) -> Iterator[tuple[str, Case]]:
        """Each line, with the case that the claim puts there."""
        return zip(lines, self.derive(first), strict=False)

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        seen: defaultdict[Facts, list[int]] = defaultdict(list)
        tally = Tally()
        with ctx.workprec(PRECISIONS[0]):
            for index, (found, case) in enumerate(self.expected(lines, first), first):
                if found != case.line:
                    raise wrong_case(found, case.line, index)
                seen[case.facts].append(index)
            for facts, indices in seen.items():  # in order of first appearance
                tally.add(self.tally(facts, len(indices), indices[0]))
        return tally

    def place(self, index: int) -> str:
        return f"α = {clip(self.grid.alpha)}, ratios ({clip(self.names_at(index))})"

    def tally(self, facts: Facts, count: int, first: int) -> Tally:
        """For `count` cases with the same facts, of which number `first` is the first."""
        if facts is UNDECIDED:
            return Tally(cases=count, undecided=count)
        tally = Tally(cases=count)
        tally.counts[RUNS] = count
        tally.counts[COPIES] = count * (facts.kind == "copy")
        tally.counts[TRUNCATION] = count * (facts.D is not None)
        result = BEYOND if self.grid.alpha == "0" else PROPOSITIONS.get(facts.before, BEYOND)  # they assume α > 0
        tally.counts[result] = count * (facts.kind in SUCCESS and facts.t >= 2)
        if why := fault(facts):
            tally.counterexamples, tally.faults = count, {why: self.place(first)}
        if facts.D is not None:
            low, high = (facts.D, facts.D) if isinstance(facts.D, Rational) else cell(facts.D)
            tally.smallest = Least(low, high, self.place(first))
        return tally


class BallEnumeration(Enumeration):
    """The same claim where inputs may be irrational, so that records hold enclosures."""

    balls = True

    def expected(self, lines: Iterable[str], first: int) -> Iterator[tuple[str, Case]]:
        """A record may also leave its case undecided."""
        derived: Iterator[Case] = iter(())
        for index, found in enumerate(lines, first):
            if index >= self.cases:
                raise self.excess(index)
            if found.endswith('"undecided"}') and found == f'{{"r":"{self.names_at(index)}","step":"undecided"}}':
                with suppress(Undecided):
                    next(derived, None)
                yield found, Case(found, UNDECIDED, FAILED_EARLIER)
                continue
            try:
                case = next(derived)
            except (Undecided, StopIteration):
                case, derived = self.restart(index)
            line = case.line.replace('"[', "[").replace(']"', "]")  # a cell is an array, and has no quotes round it
            if index == 0:  # cells alone would also fit a claim that differs by 10^−20
                line = f'{line[:-1]},"alpha":"{self.grid.alpha}","beta":"{self.grid.beta}"}}'
            yield found, Case(line, case.facts, case.long)

    def restart(self, index: int) -> tuple[Case, Iterator[Case]]:
        """Case number `index` and those after it. Raises the precision until that one is decided, and keeps it."""
        for bits in PRECISIONS[PRECISIONS.index(ctx.prec) :]:
            ctx.prec = bits
            with suppress(Undecided):
                derived = self.derive(index)
                return next(derived), derived
        raise Undecided(f"ratios ({clip(self.names_at(index))}): undecided at {ctx.prec:,} bits")
