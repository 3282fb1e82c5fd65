"""The regular sequences over some ratios, numbered in dictionary order with every prefix before its extensions."""

from bisect import bisect_right
from itertools import accumulate

from ..balls import Real
from ..objections import require
from .steps import Ratio

MAX_CASES = 10**9


def may_follow(alpha: Real, earlier: Ratio, later: Ratio) -> bool:
    """φ does not fall from one index to the next."""
    if later.rent is None:
        return True
    return earlier.rent is not None and earlier.rent <= later.rent + 1 + alpha


class Sequences:
    """A sequence is a list of positions in the ascending list of ratios."""

    def __init__(self, alpha: Real, ratios: list[Ratio], max_length: int) -> None:
        # Ratio i may be followed by exactly those from least[i] on, and least[i] never falls.
        self.least: list[int] = []
        j = 0
        for i, ratio in enumerate(ratios):
            while j < i and not may_follow(alpha, ratio, ratios[j]):
                j += 1
            self.least.append(j)

        # starts[d][i] counts the sequences that share a prefix of length d and go on with a ratio before i.
        self.starts = [list(range(len(ratios) + 1))]
        while len(self.starts) < max_length:
            deeper = self.starts[0]
            self.starts.insert(0, [0, *accumulate(1 + deeper[-1] - deeper[j] for j in self.least)])
            require(self.starts[0][-1] <= MAX_CASES, f"the claim has more than {MAX_CASES:,} cases, the limit")
        self.count = self.starts[0][-1]

    def at(self, index: int) -> list[int]:
        sequence: list[int] = []
        for starts in self.starts:
            index += starts[self.least[sequence[-1]]] if sequence else 0
            sequence.append(bisect_right(starts, index) - 1)
            index -= starts[sequence[-1]] + 1
            if index < 0:
                break
        return sequence

    def index_of(self, sequence: list[int]) -> int | None:
        """The inverse of `at`, or None if this is not one of the sequences."""
        index, least = -1, 0
        for starts, i in zip(self.starts, sequence, strict=False):
            index += starts[i] - starts[least] + 1
            least = self.least[i]
        return index if self.at(index) == sequence else None
