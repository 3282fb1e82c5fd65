"""The records of an enumeration: a depth-first walk in which each case costs one step of each run."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import NamedTuple

from flint import ctx

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import Given, parse_alpha, parse_ratios, parse_share
from exactcheck.trade.arithmetic import MAX_BITS, ZERO, Number, TooWide, ladder, spell_enclosure
from exactcheck.trade.greedy import GOES_ON, Move, Stage, base_stage, phi_falls, seller_type
from exactcheck.trade.reals import Typed
from exactcheck.trade.truncation import Truncation, compare_outputs, no_ratios

MAX_RATIOS, MAX_LENGTH, MAX_CASES = 1000, 2000, 10**9
MAX_CHARACTERS, MAX_WEIGHT, MAX_BREADTH, MAX_BALL_DEPTH = 200_000, 500_000, 900_000, 200_000
LONG_GONE: Move = ("failed-earlier", 0, ZERO, ZERO)


@dataclass
class Outcome:
    """What the producer saw in a stretch of cases."""

    counterexamples: int = 0
    faults: dict[str, str] = field(default_factory=dict)  # each way in which the claim fails, and its first case
    undecided: int = 0


class Node(NamedTuple):
    """Both runs after a prefix, and the ratios that may still come next."""

    names: str
    long: Stage | None
    short: Stage | None
    truncation: Truncation | None  # while the long run is at threshold 0
    choices: Iterator[int]


class Enumerator:
    def __init__(self, alpha: Given, ratios: str | Iterable[Given], max_length: int, beta: Given, balls: bool) -> None:
        self.alpha, self.beta = parse_alpha(alpha, balls), parse_share(beta, "--beta", balls)
        self.max_length, self.balls = max_length, balls
        distinct = set(parse_ratios(ratios, "--ratios", balls))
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
                raise InputError(f"that is more than {MAX_CASES:,} cases, the limit; "
                                 f"--max-length {len(self.below) - 2} is the most for these ratios")  # fmt: skip
        self.cases = self.below[-1][0]

    def check_limits(self, ratios: set[Typed]) -> None:
        if not 1 <= self.max_length <= MAX_LENGTH:
            raise InputError(f"--max-length must be between 1 and {MAX_LENGTH:,}, not {self.max_length}")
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
        undecided = 0
        attempts = ladder(self.balls)
        while len(lines) < count:
            before = len(lines)
            for attempt in attempts:
                # A higher rung settles the one stubborn case, and the walk then drops back.
                wanted = count - before if attempt is attempts[0] else 1
                with ctx.workprec(attempt.bits), suppress(TooWide):
                    lines.extend(islice(self.walk(first + before, attempt.one, faults), wanted))
                if len(lines) > before:
                    break
            else:
                names = ",".join(self.ratios[i].name for i in self.path_to(first + before))
                lines.append(f'{{"r":"{names}","step":"undecided"}}')
                undecided += 1
        if self.balls and first == 0 and not lines[0].endswith('"undecided"}'):
            lines[0] = f'{lines[0][:-1]},"alpha":"{self.alpha.name}","beta":"{self.beta.name}"}}'
        return lines, Outcome(len(faults), {why: names for names, why in reversed(faults.items())}, undecided)

    def walk(self, first: int, one: Number, faults: dict[str, str]) -> Iterator[str]:
        alpha, beta = self.alpha.value(), self.beta.value()
        types = [seller_type(ratio, self.alpha) for ratio in self.ratios]
        spell: Callable[[Number], str] = spell_enclosure if self.balls else '"%s"'.__mod__
        path = self.path_to(first)
        silent = len(path) - 1  # the ancestors of the first case belong to an earlier stretch
        descent = iter(path)
        base, short_base = base_stage(alpha, beta, one), base_stage(alpha, beta, one)
        base_move: Move = ("clear", 0, base.y, ZERO)
        stack = [Node("", base, short_base, no_ratios(alpha, beta, one), iter(range(next(descent), len(types))))]
        while stack:
            names, long, short, truncation, choices = stack[-1]
            D = truncation.D() if truncation and names else None
            for i in choices:
                newest = types[i]
                move = long.move(newest) if long else LONG_GONE
                short_move = (short.move(newest) if short else LONG_GONE) if names else base_move
                if silent:
                    silent -= 1
                else:
                    K = truncation.K(newest) if truncation and names else None
                    yield record(names + newest.name, long, move, short_move, D, K, spell, faults)
                if len(stack) < self.max_length:
                    child = long and long.following(newest, move)
                    stack.append(
                        Node(
                            f"{names}{newest.name},",
                            child,
                            short and short.following(newest, short_move) if names else short,
                            truncation.extended(newest) if truncation and child and child.t == 0 else None,
                            iter(range(next(descent, self.next_from[i]), len(types))),
                        )
                    )
                    break
            else:
                stack.pop()


def record(
    names: str,
    stage: Stage | None,
    move: Move,
    short_move: Move,
    D: Number | None,
    K: Number | None,
    spell: Callable[[Number], str],
    faults: dict[str, str],
) -> str:
    """One line of docs/format.md. A case that contradicts the claim is noted in `faults`."""
    kind, t, y, extra = move
    short_kind, short_t, short_y, _ = short_move
    short = f'{{"t":{short_t},"y":{spell(short_y)}}}' if short_kind in GOES_ON else "null"
    fault = None
    if stage is None or kind not in GOES_ON:
        body = (f',"t":{t}' if stage else "") + f',"short":{short},"order":null'
        fault = "Algorithm 2 fails"
    else:
        extra = extra / stage.unit
        equation = f'"c0":{spell(-extra * y)},"c1":{spell(extra)}' if kind == "clear" else f'"H":{spell(extra)}'
        order = f'"{compare_outputs(t, y, short_t, short_y)}"' if short_kind in GOES_ON else "null"
        body = f',"t":{t},"y":{spell(y)},{equation},"short":{short},"order":{order}'
        if t >= 2 and order != '"dominated"':
            fault = "a long output with t ≥ 2 is not dominated"
    if D is not None and K is not None:
        body += f',"D":{spell(D)},"K":{spell(K)}'
        if K >= 1 and D < 0:
            fault = fault or "𝒟 < 0 although K ≥ 1"
    if fault:
        faults[names] = fault
    return f'{{"r":"{names}","step":"{kind}"{body}}}'
