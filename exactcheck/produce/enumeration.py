"""An enumeration's cases: their limits, their numbering, and the records of any stretch of them."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice, pairwise

from flint import ctx

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import Given, parse_alpha, parse_ratios, parse_share
from exactcheck.parameters import parameter
from exactcheck.trade.arithmetic import MAX_BITS, TooWide, ladder
from exactcheck.trade.greedy import phi_falls, seller_type
from exactcheck.trade.reals import NamedReal

from .walk import WalkInputs, walkers

MAX_RATIOS, MAX_LENGTH, MAX_CASES = 1000, 2000, 10**9
MAX_CHARACTERS, MAX_WEIGHT, MAX_BREADTH, MAX_BALL_DEPTH = 200_000, 500_000, 900_000, 200_000


@dataclass
class Outcome:
    """What the producer saw in a stretch of cases."""

    counterexamples: int = 0
    faults: dict[str, str] = field(default_factory=dict)  # each way in which the claim fails, and its first case
    undecided: int = 0


class Enumerator:
    def __init__(self, alpha: Given, ratios: str | Iterable[Given], max_length: int, beta: Given, balls: bool) -> None:
        self.alpha, self.beta = parse_alpha(alpha, balls), parse_share(beta, parameter("beta"), balls)
        self.max_length, self.balls = max_length, balls
        distinct = set(parse_ratios(ratios, parameter("ratios"), balls))
        self.check_limits(distinct)
        finite = sorted((ratio.bounds(), ratio) for ratio in distinct if not ratio.infinite)
        self.ratios = [ratio for _, ratio in finite] + [ratio for ratio in distinct if ratio.infinite]
        try:
            if any(low.high >= high.low for (low, _), (high, _) in pairwise(finite)):
                raise TooWide
            self.next_from = self.first_successors()
        except TooWide:
            raise InputError(f"two ratios, or two values of φ, cannot be told apart at {MAX_BITS:,} bits") from None

        # below[n][i]: how many sequences of length 1..n begin with a ratio from position i on.
        self.below = [[0] * (len(self.ratios) + 1)]
        for _ in range(max_length):
            counts = [0]
            for start in reversed(self.next_from):
                counts.append(counts[-1] + 1 + self.below[-1][start])
            self.below.append(counts[::-1])
            if counts[-1] > MAX_CASES:
                advice = f"{parameter('max_length', len(self.below) - 2)} is the most for these ratios"
                raise InputError(f"that is more than {MAX_CASES:,} cases, the limit; {advice}")
        self.cases = self.below[-1][0]
        self.inputs = WalkInputs(
            self.alpha, self.beta, (*self.ratios,), (*self.next_from,), max_length, balls, self.weight
        )

    def check_limits(self, ratios: set[NamedReal]) -> None:
        if not 1 <= self.max_length <= MAX_LENGTH:
            raise InputError(f"{parameter('max_length')} must be between 1 and {MAX_LENGTH:,}, not {self.max_length}")
        if len(ratios) > MAX_RATIOS:
            raise InputError(f"{len(ratios):,} ratios are past the limit of {MAX_RATIOS:,}")
        characters = len(self.alpha.name + self.beta.name) + max(len(ratio.name) for ratio in ratios)
        self.weight = self.max_length * characters
        allowed = min(MAX_CHARACTERS, MAX_WEIGHT // self.max_length, MAX_BREADTH // len(ratios))
        allowed = min(allowed, MAX_BALL_DEPTH // self.max_length**2) if self.balls else allowed
        if characters > allowed:
            raise InputError(
                f"the numbers are too long for this length: α, β and the longest ratio have {characters:,} "
                f"characters together, and the limit here is {allowed:,}"
            )

    def first_successors(self) -> list[int]:
        with ctx.workprec(MAX_BITS):
            alpha, types = self.alpha.value(), [seller_type(ratio, self.alpha) for ratio in self.ratios]
            starts = [len(types) - 1] * len(types)
            start = len(types) - 1
            for i in reversed(range(len(types))):
                start = min(start, i)
                while start and not phi_falls(alpha, types[i], types[start - 1]):
                    start -= 1
                starts[i] = start
        return starts

    def claim(self) -> dict[str, object]:
        names = [ratio.name for ratio in self.ratios]
        return {"alpha": self.alpha.name, "beta": self.beta.name, "ratios": names, "max_length": self.max_length}

    def path_to(self, index: int) -> list[int]:
        path, start = [], 0
        for counts in reversed(self.below):
            i = max(i for i in range(start, len(self.ratios)) if counts[start] - counts[i] <= index)
            path.append(i)
            index -= counts[start] - counts[i] + 1
            if index < 0:
                break
            start = self.next_from[i]
        return path

    def index_of(self, names: list[str]) -> int | None:
        positions = {ratio.name: i for i, ratio in enumerate(self.ratios)}
        index, start = -1, 0
        for depth, name in enumerate(names):
            if depth >= self.max_length or positions.get(name, -1) < start:
                return None
            counts = self.below[self.max_length - depth]
            index += counts[start] - counts[positions[name]] + 1
            start = self.next_from[positions[name]]
        return index

    def records(self, first: int, count: int) -> tuple[list[str], Outcome]:
        """Cases `first` to `first + count − 1`. Each is the same whichever stretch it falls in."""
        lines: list[str] = []
        faults: dict[str, str] = {}
        undecided, walker = 0, walkers(self.inputs)
        while len(lines) < count:
            before, path = len(lines), self.path_to(first + len(lines))
            for level, attempt in enumerate(ladder(self.balls)):
                # A higher precision settles the one stubborn case, and the walk then drops back.
                with ctx.workprec(attempt.bits), suppress(TooWide):
                    lines.extend(islice(walker(level).records(path, faults), 1 if level else count - before))
                if len(lines) > before:
                    break
            else:
                names = ",".join(self.ratios[i].name for i in path)
                lines.append(f'{{"r":"{names}","step":"undecided"}}')
                undecided += 1
        if self.balls:
            lines = [line.replace('"[', "[").replace(']"', "]") for line in lines]
        if self.balls and first == 0 and not lines[0].endswith('"undecided"}'):
            lines[0] = f'{lines[0][:-1]},"alpha":"{self.alpha.name}","beta":"{self.beta.name}"}}'
        return lines, Outcome(len(faults), {why: names for names, why in reversed(faults.items())}, undecided)
