"""The regular sequences over some ratios, numbered in dictionary order with every prefix before its extensions."""

from itertools import accumulate

from .balls import Real
from .objections import require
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

        # sizes[d][i] counts a sequence of length d+1 that ends in ratio i, with all its extensions.
        self.sizes = [[1] * len(ratios)]
        while len(self.sizes) < max_length:
            totals = [0, *accumulate(self.sizes[0])]
            self.sizes.insert(0, [1 + totals[-1] - totals[j] for j in self.least])
            require(sum(self.sizes[0]) <= MAX_CASES, f"the claim has more than {MAX_CASES:,} cases, the limit")
        self.count = sum(self.sizes[0])

    def at(self, index: int) -> list[int]:
        sequence, i = [], 0
        for sizes in self.sizes:
            while index >= sizes[i]:
                index -= sizes[i]
                i += 1
            sequence.append(i)
            if index == 0:
                break
            index, i = index - 1, self.least[i]
        return sequence
