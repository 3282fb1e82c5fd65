"""The regular sequences over some ratios, numbered in dictionary order with every prefix before its extensions."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate

from ..balls import Real
from ..objections import Invalid, require
from ..rationals import ONE, ZERO
from .algorithm import Ratio

MAX_CASES = 10**9


def read_ratio(name: str, alpha: Real, read_number: Callable[[str], Real]) -> Ratio:
    if name == "inf":
        return Ratio(ONE, None if alpha > 0 else ZERO)
    value = read_number(name)
    require(value > 0, "a ratio must be positive")
    return Ratio(1 + 1 / value, alpha * value)


def may_follow(alpha: Real, earlier: Ratio, later: Ratio) -> bool:
    """Whether φ(i) ≤ φ(i+1) when r_i is `earlier` and r_{i+1} is `later`."""
    return later.rent is None or (earlier.rent is not None and earlier.rent <= later.rent + 1 + alpha)


class Sequences:
    """A sequence is a list of positions in the ascending list of ratios."""

    def __init__(self, alpha: Real, ratios: list[Ratio], max_length: int) -> None:
        # least[i] is the first ratio that may follow ratio i, and all later ones may too. It is at most i, since
        # a ratio may follow itself.
        self.least = [bisect_left(ratios, True, 0, i, key=partial(may_follow, alpha, r)) for i, r in enumerate(ratios)]

        # After a prefix of length d, starts[d][j] − starts[d][i] sequences go on with one of the ratios i, …, j−1, if
        # those may follow it. The table is built from the greatest d down: ratio i stands for one sequence, and for
        # that sequence's extensions by the ratios from least[i] on.
        self.starts = [list(range(len(ratios) + 1))]
        while len(self.starts) < max_length:
            deeper = self.starts[0]
            self.starts.insert(0, [0, *accumulate(1 + deeper[-1] - deeper[j] for j in self.least)])
            require(self.starts[0][-1] <= MAX_CASES, f"the claim has more than {MAX_CASES:,} cases, the limit")
        self.count = self.starts[0][-1]

    def at(self, index: int) -> list[int]:
        """The sequence with this number, counted from 0."""
        sequence: list[int] = []
        for starts in self.starts:
            index += starts[self.least[sequence[-1]]] if sequence else 0
            sequence.append(bisect_right(starts, index) - 1)
            index -= starts[sequence[-1]] + 1
            if index < 0:
                break
        return sequence

    def onwards(self, first: int) -> Iterator[tuple[int, tuple[int, ...], int]]:
        """Each sequence from number `first` on, as its number, its prefix and its last position.

        The caller takes one sequence for each record, so to take one past the last raises Invalid.
        """
        *start, last = self.at(min(first, self.count - 1))
        prefix, longest_prefix, end = tuple(start), len(self.starts) - 1, len(self.least)
        for index in range(first, self.count):
            yield index, prefix, last
            if len(prefix) < longest_prefix:
                prefix, last = (*prefix, last), self.least[last]
            else:
                last += 1
                while last == end and prefix:
                    prefix, last = prefix[:-1], prefix[-1] + 1
        raise Invalid(f"the claim has only {self.count:,} cases", max(first, self.count))

    def index_of(self, sequence: list[int]) -> int | None:
        """The inverse of `at`, or None if this is not one of the sequences."""
        index = bisect_left(range(self.count - 1), sequence, key=self.at)
        return index if self.at(index) == sequence else None
