"""An enumeration is valid when its lines are, byte for byte, the ones that the claim determines."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import pairwise

from flint import ctx

from ..balls import PRECISIONS, Real, decide, short_real
from ..claims import Claim, Least, Tally
from ..objections import Undecided, clip, require
from ..rationals import rational
from ..records import Fields, read
from .algorithm import CLEAR, COPY, DOMINATED, Ratio
from .sequences import Sequences, read_ratio
from .spelling import ORDERS, wrong_case
from .walk import Observation, Walk

# A claim's "characters" are those of α, β and its longest ratio together.
MAX_RATIOS, MAX_LENGTH = 1000, 2000
MAX_RECORD = 500_000  # Length × characters bounds the size of a record.
MAX_CLAIM = 900_000  # Ratios × characters bounds the work of reading a claim.
LIGHT = 200_000  # Up to this length² × characters, it is cheap to reach the deepest case.

# These are the names under which cases are counted.
# PROPOSITIONS maps the threshold before the last step to the proposition that covers it.
RUNS, TRUNCATION, COPIES = "theorem_5_10", "truncation_inequality", "copy_steps"
PROPOSITIONS: dict[int | None, str] = {0: "proposition_5_6", 1: "proposition_5_9"}
BEYOND = "beyond_both"
DOMINANCE = (*PROPOSITIONS.values(), BEYOND)


class Parameters(Fields):
    """The claim as a manifest gives it: one α, one β, and the ratios of which sequences are made."""

    alpha: str
    beta: str
    ratios: list[str]
    max_length: int


Grid = Parameters  # The pickles of release 0.2 call it so.


def fault(observed: Observation) -> str | None:
    """How a case contradicts the claim, if it does."""
    if observed.outcome not in (CLEAR, COPY):
        return "Algorithm 2 fails"
    if observed.D_is_negative:
        return "𝒟 < 0 although K ≥ 1"
    if observed.t < 2 or observed.order == DOMINATED:
        return None
    if observed.order is None:
        return "the short run fails"
    return f"the long output is {ORDERS[observed.order]}, not dominated"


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
        self.given = given = read(claim, Parameters)
        require(1 <= len(given.ratios) <= MAX_RATIOS, f"a claim needs 1 to {MAX_RATIOS:,} ratios")
        require(1 <= given.max_length <= MAX_LENGTH, f"max_length must be 1 to {MAX_LENGTH:,}")
        characters = len(given.alpha) + len(given.beta) + max(map(len, given.ratios))
        record_size, claim_size = given.max_length * characters, len(given.ratios) * characters
        require(record_size <= MAX_RECORD, f"length × characters is {record_size:,}; the limit is {MAX_RECORD:,}")
        require(claim_size <= MAX_CLAIM, f"ratios × characters is {claim_size:,}; the limit is {MAX_CLAIM:,}")
        self.light, self.record_size = given.max_length * record_size <= LIGHT, record_size
        require(self.light or not self.balls, f"in balls, length² × characters is limited to {LIGHT:,}")
        require(len(set(given.ratios)) == len(given.ratios), "a ratio is listed twice")
        self.sequences = decide(self.validated_sequences)
        self.cases = self.sequences.count
        self.walks: dict[int, Walk] = {}  # There is one for each precision, and it outlasts a call of `check`.

        at = f"α = {clip(given.alpha)}, β = {clip(given.beta)}"
        self.title = f"{at}: {self.cases:,} regular sequences to length {given.max_length}"
        self.title += ", in balls" if self.balls else ""
        self.words = (
            f"At {at}, on each of the {self.cases:,} regular sequences of length 1 to {given.max_length} over "
            f"{{{', '.join(map(clip, given.ratios))}}}: {self.ASSERTS}"
        )

    def inputs(self) -> tuple[Real, Real, list[Ratio]]:
        """The claim's α, β and ratios. In balls, they are enclosed at the current precision."""
        read_number: Callable[[str], Real] = short_real if self.balls else rational
        alpha, beta = read_number(self.given.alpha), read_number(self.given.beta)
        require(alpha >= 0, "α must not be negative")
        return alpha, beta, [read_ratio(name, alpha, read_number) for name in self.given.ratios]

    def validated_sequences(self) -> Sequences:
        alpha, beta, ratios = self.inputs()
        require(0 < beta <= 1, "β must lie in (0, 1]")
        require(all(low.growth > high.growth for low, high in pairwise(ratios)), "the ratios must ascend")
        return Sequences(alpha, ratios, self.given.max_length)

    def walk(self, bits: int) -> Walk:
        """The walk whose balls have this many bits. It is made when it is first needed."""
        if bits not in self.walks:
            alpha, beta, ratios = self.inputs()
            named = list(zip(self.given.ratios, ratios, strict=True))
            self.walks[bits] = Walk(alpha, beta, named, self.balls, self.record_size + bits, self.given.max_length)
        return self.walks[bits]

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        walk, seen = self.walk(PRECISIONS[0]), defaultdict(list)
        # zip must ask for a line first. Then the lines are read to their end, and `onwards` refuses one too many.
        for found, (index, prefix, last) in zip(lines, self.sequences.onwards(first), strict=False):
            line, observed = walk.case(prefix, last)
            if found != line:
                raise wrong_case(found, line, index)
            seen[observed].append(index)
        return self.tally(seen)

    def names_at(self, index: int) -> str:
        return ",".join(self.given.ratios[i] for i in self.sequences.at(index))

    def place(self, index: int) -> str:
        return f"α = {clip(self.given.alpha)}, ratios ({clip(self.names_at(index))})"

    def tally(self, seen: Mapping[Observation, list[int]], undecided: int = 0) -> Tally:
        """Count the records that were checked. `seen` lists the accepted ones by what they show, earliest first."""
        tally = Tally(cases=undecided, undecided=undecided)
        for observed, indices in seen.items():
            count, first = len(indices), indices[0]
            # Both propositions assume that α > 0.
            result = BEYOND if self.given.alpha == "0" else PROPOSITIONS.get(observed.t_before, BEYOND)
            tally.cases += count
            tally.counts[RUNS] += count
            tally.counts[COPIES] += count * (observed.outcome == COPY)
            tally.counts[TRUNCATION] += count * (observed.D is not None)
            tally.counts[result] += count * (observed.outcome in (CLEAR, COPY) and observed.t >= 2)
            if why := fault(observed):
                tally.counterexamples += count
                tally.faults = {why: self.place(first)} | tally.faults
            if observed.D and (not tally.smallest or observed.D[0] < tally.smallest.low):
                tally.smallest = Least(*observed.D, self.place(first))
        return tally


class BallEnumeration(Enumeration):
    """The same claim where inputs may be irrational, so that records hold cells."""

    balls = True

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        """A case that we cannot decide is reported only at the end, because a later record may still be wrong."""
        seen, left_open, objection = defaultdict(list), 0, None
        # Here too, zip must ask for a line first.
        for found, (index, prefix, last) in zip(lines, self.sequences.onwards(first), strict=False):
            if found.endswith('"undecided"}') and found == f'{{"r":"{self.names_at(index)}","step":"undecided"}}':
                left_open += 1  # The writer could not decide this case, so nothing is derived.
                continue
            try:
                # Every case starts at the lowest precision, so its fate does not depend on the cases before it.
                line, observed = decide(partial(self.case, index, prefix, last))
            except Undecided as undecided:
                names = self.names_at(index)
                require(found.startswith(f'{{"r":"{names}",'), f"this is not the record of ({clip(names)})", index)
                objection = objection or Undecided(f"ratios ({clip(names)}): {undecided}")
                continue
            if found != line:
                raise wrong_case(found, line, index)
            seen[observed].append(index)
        if objection:
            raise objection
        return self.tally(seen, left_open)

    def case(self, index: int, prefix: tuple[int, ...], last: int) -> tuple[str, Observation]:
        """The first record also names α and β, because cells alone would fit a claim that differs by 10^−20."""
        ending = "" if index else f',"alpha":"{self.given.alpha}","beta":"{self.given.beta}"'
        return self.walk(ctx.prec).case(prefix, last, ending)
